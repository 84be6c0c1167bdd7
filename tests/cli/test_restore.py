"""`restore` undoes a migration, whatever happened on the way."""
import os
import random
import resource
import shutil

from harness import Case
from judge import meaning

CASES = int(os.environ.get("PROPERTY_CASES", "25"))
BOOKS = {"P.cbl": ["A", "LATE"], "Q.cbl": ["B"], "A.cpy": ["B"], "B.cpy": [], "LATE.cpy": []}


def supplied(name, version):
    lines = [" IDENTIFICATION DIVISION.", f" PROGRAM-ID. {name[0]}.", " PROCEDURE DIVISION."] if name.endswith("cbl") else []
    lines += ["* A COMMENT", f'     DISPLAY "{name} {version}".', *(f"     COPY {book}." for book in BOOKS[name])]
    lines += ["* PADDING, SO THAT A FULL DISK STOPS SOME MEMBERS ONLY"] * (len(name) % 3 * 8)
    return "".join(f"{n * 100:06}{line}\n" for n, line in enumerate(lines, 1)).encode()


class Restore(Case):
    def meanings(self, folder):
        return [meaning(self.dir / folder / name) for name in ("P.cbl", "Q.cbl")]

    def in_place(self, *words, **more):
        return self.cobfree("convert", "src", "--in-place", *words, **more)

    def play(self, dice):
        """Returns the last texts that were supplied, and the members that were edited after their last run."""
        last = {name: supplied(name, 0) for name in BOOKS if name != "LATE.cpy"}
        edited = set()
        self.put("src", last)
        self.in_place()
        for step in range(dice.randint(1, 6)):
            before, name = self.tree("src"), dice.choice(sorted(last))
            event = dice.choice(["run", "run", "back", "full", "late", "host", "edit"])
            if event in ("run", "back", "full"):
                size = dice.choice([300, 700]) if event == "full" else resource.RLIM_INFINITY
                self.in_place(*(["--to", "fixed"] if event == "back" else []), status=(0, 1, 2),
                              preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (size, size)))
            elif event == "edit":
                self.put("src", {name: before[name] + b"           DISPLAY 'EDIT %d'.\n" % step})
                edited.add(name)
            else:
                name = "LATE.cpy" if event == "late" else name
                self.put("src", {name: supplied(name, dice.randint(0, 2))})
                last[name] = self.tree("src")[name]
                edited.discard(name)
                self.in_place()
            for name in [name for name in edited if event != "edit" and self.tree("src")[name] != before[name]]:
                last[name] = before[name]
                edited.remove(name)
        return last, edited

    def test_any_history_is_undone_and_the_tree_still_builds(self):
        compiled = 0
        for seed in range(CASES):
            with self.subTest(seed):
                shutil.rmtree(self.dir / "src", ignore_errors=True)
                last, edited = self.play(random.Random(seed))
                before, meant = self.tree("src"), self.meanings("src")
                compiled += all(meant)
                mixed = any(b">>SOURCE" in text for text in last.values())  # Then a book may have to stay converted.
                self.cobfree("restore", "src", status=1 if edited else (0, 1) if mixed else 0)
                self.assertTrue(all(new == old for new, old in zip(self.meanings("src"), meant) if old))
                for name, text in self.tree("src").items():
                    may_stay = [before[name]] if edited or mixed else []
                    self.assertIn(text, may_stay if name in edited else [last[name], *may_stay])
                self.cobfree("restore", "src", "--force", status=(0, 1) if mixed else 0)
                kept = [path.read_bytes() for path in (self.dir / "src/.cobfree").glob("undone*/*")]
                self.assertTrue(all(before[name] in [*kept, self.tree("src")[name]] for name in edited))
                self.assertTrue(mixed or self.tree("src") == last)
        self.assertGreater(compiled, 0)

    def test_a_caller_that_stays_keeps_its_books_and_theirs(self):
        self.put("src", {name: supplied(name, 0) for name in BOOKS})
        self.in_place()
        self.put("src", {"P.cbl": self.tree("src")["P.cbl"] + b"    GOBACK.\n"})
        text = self.cobfree("restore", "src", status=1).text
        self.assertIn("B.cpy: error: this member is left as it is, since A.cpy stays", text)
        self.assertEqual(self.tree("src")["Q.cbl"], supplied("Q.cbl", 0))
        self.assertTrue(all(self.meanings("src")))

    def test_a_backup_that_cannot_be_used_is_an_error(self):
        self.put("src", {"lib/B.cpy": supplied("B.cpy", 0)})
        self.in_place()
        backup = self.dir / "src/.cobfree/backup/lib/B.cpy"
        for path in (self.dir, *self.dir.rglob("*")):
            path.chmod(0o777)
        backup.parent.chmod(0)
        self.assertIn("[bad-backup]", self.as_another_user("restore", "src", status=1).text)
        backup.parent.chmod(0o777)
        backup.write_text("other")
        self.assertIn("changed after it was saved", self.cobfree("restore", "src", status=1).text)
        backup.unlink()
        self.assertIn("[bad-backup]", self.cobfree("restore", "src", "--force", status=1).text)
