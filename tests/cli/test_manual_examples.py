"""Runs the `sh` blocks of the manual, page by page, beside a copy of the samples."""
import os
import shutil

from harness import COBFREE, PROJECT, SAMPLES, Case
from test_docs import PAGES, blocks

CONVERT = "cobfree convert portfolio -o free"
BILLING, RATING = "programs/BILLING.cbl", "programs/RATING.cbl"


def conflict(tree):
    return (f"sed -i s/MONTHLY/YEARLY/ {tree}/{BILLING}; sed -i 's/MONTHLY/WEEKLY /' portfolio/{BILLING}\n"
            f"cobfree convert portfolio -o {tree} --merge || test -e {tree}/{BILLING}.conflict\n")


def saved(page, language, path):
    return f"cat > {path} <<'END'\n{blocks(PROJECT / 'docs' / page, language)[0]}END\n"


# By the page and the start of a block: what the page says in words has happened before it, and what must hold after it.
SCENES = {
    ("guide", "cobfree convert free --in-place"): (
        saved("guide.md", "yaml", "free/cobfree.yaml"),
        r"test -z $(grep -rl '>>SOURCE\|\[id' free/*/); cobc -free -fsyntax-only -I free/copybooks free/programs/*.cbl"),
    ("formatting", "cobfree check"): (CONVERT, "cobfree format free --check"),
    ("rewriting", "cobfree convert free"): (CONVERT, f"grep -q ^0001 back/{BILLING}"),
    ("running", "cobfree convert portfolio --in-place"): ("cp -r portfolio was", "diff -r --exclude=.cobfree was portfolio"),
    ("running", "cobfree convert free"): (CONVERT, ""),
    ("running", "cobfree convert - "): ("exec <<<'000100     COPY A.' >pasted", "grep -qx '    COPY A.' pasted"),
    ("two-trees", f"cobfree resolve free {BILLING}"): (
        conflict("free") + f"sed -i 's/YEARLY/WEEKLY AND YEARLY/' free/{BILLING}", f"test ! -e free/{BILLING}.conflict"),
    ("two-trees", f"cobfree resolve free {RATING}"): (
        f"mkdir free/rating; mv free/{RATING} free/rating; echo '*> Moved.' >> free/rating/RATING.cbl\n"
        f"{CONVERT} --merge || true", f"{CONVERT} --merge; test ! -e free/{RATING}"),
    ("two-trees", "cobfree convert free"): ("", f"grep -q CR-2041 upload/{BILLING}; test ! -e upload/copybooks"),
    ("two-trees", "git config"): (
        "cp -r portfolio repository; cd repository\n" + saved("two-trees.md", "gitattributes", ".gitattributes")
        + "git init -q -b main; git add .; git commit -qm Import",
        f"git switch -qc old; sed -i 's/GOBACK/EXIT PROGRAM/' {RATING}; git commit -qam Change; git switch -q main\n"
        "cobfree convert . --in-place --no-backup; git commit -qam Convert; git diff --exit-code HEAD~ -- programs >shown || "
        f"test ! -s shown; git merge -qm Merge old; grep -q '^    EXIT PROGRAM' {RATING}"),
    ("command-line", "cobfree merge"): (
        f"cp portfolio/{RATING} base.cbl; cp out/{RATING} ours.cbl; sed 's/GOBACK/STOP RUN/' base.cbl > theirs.cbl",
        "grep -q '^    STOP RUN' ours.cbl"),
    ("command-line", "cobfree status"): ("cobfree convert portfolio -o tree --merge", ""),
    ("command-line", "cobfree resolve"): (conflict("tree"), f"grep -q WEEKLY tree/{BILLING}"),
    ("command-line", "cobfree restore"): ("cobfree convert portfolio --in-place", f"grep -q ^0001 portfolio/{BILLING}"),
}


class Examples(Case):
    def play(self, page):
        """Returns what was printed, and the scenes that were used."""
        environment = os.environ | {"PATH": f"{COBFREE.parent}:{os.environ['PATH']}", "GIT_CONFIG_GLOBAL": os.devnull}
        environment |= {f"GIT_{who}_{what}": "test" for who in ("AUTHOR", "COMMITTER") for what in ("NAME", "EMAIL")}
        shutil.copytree(SAMPLES, self.dir / page.stem / "portfolio")
        printed, used = "", set()
        for block in blocks(page, "sh"):
            key = next((key for key in SCENES if key[0] == page.stem and block.startswith(key[1])), None)
            before, after = SCENES.get(key, ("", ""))
            with self.subTest(page=page.name, block=block):
                script = f"{before}\n{block}{after}"
                printed += self.run_tool("bash", "-euo", "pipefail", "-c", script, cwd=page.stem, env=environment).text
            used |= {key} - {None}
        return printed, used

    def test_the_commands_of_each_page_run(self):
        self.assertEqual(set().union(*(self.play(page)[1] for page in PAGES)), set(SCENES))

    def test_the_guide_shows_what_is_printed(self):
        page = PROJECT / "docs/guide.md"
        self.assertLessEqual(set("".join(blocks(page, "text")).splitlines()), set(self.play(page)[0].splitlines()))
