"""The host's members and a converted tree, both edited. GnuCOBOL and git judge."""
import difflib
import os
import random
import resource
import shutil
import time

from harness import COBFREE, FREE, PROJECT, Case, as_cards, program
from judge import meaning

CASES = int(os.environ.get("PROPERTY_CASES", "12"))
TODAY = time.strftime("%y%m%d")
HEAD = ["IDENTIFICATION DIVISION.", "PROGRAM-ID. P.", "AUTHOR. THE BILLING", "    TEAM.", "PROCEDURE DIVISION."]


def cards_of(statement):
    """A statement is its number, a word that edits change, and its kind."""
    number, word, kind = statement
    text = f"{word} {number}"
    return {"plain": [f"     DISPLAY '{text}'"],
            "noted": [f"* ABOUT {number}", "", f"     DISPLAY '{text}'"],
            "long": [f"     DISPLAY '{text}".ljust(66, "."), "* BETWEEN", f"-    'REST {number}'"],
            "split": [f"     DISPLAY {number}", f"         '{text}'"],
            "debug": [f"D    DISPLAY '{text}'"],
            "copy": ["     COPY MISSING.", f"     DISPLAY '{text}'"]}[kind]


def member(statements, step=100):
    lines = [" " + line for line in HEAD] + [card for one in statements for card in cards_of(one)] + ["     GOBACK."]
    return "".join(f"{'AM0412' if 'REST' in line else f'{n * step:06}'}{line}\n" for n, line in enumerate(lines, 1)).encode()


def some_statements(dice, count=30):
    return [(n * 10, "OLD", dice.choice(["plain", "plain", "noted", "long", "split", "debug", "copy"])) for n in range(1, count)]


class TwoTrees(Case):
    def setUp(self):
        super().setUp()
        self.put("books", {"MISSING.cpy": "      * A COMMENT\n"})

    def free(self, text, *words):
        return self.cobfree("convert", "-", *words, stdin=text).stdout

    def meaning(self, text):
        self.put("books", {"P.cbl": text})
        result = [meaning(self.dir / "books/P.cbl", *flags) for flags in ([], ["-fdebugging-line", "-D", "DEBUGGING-LINES"])]
        self.assertNotIn(None, result, text.decode())
        return result

    def same(self, one, other, *words):
        self.put("pair", {"a.cbl": one, "b.cbl": other})
        self.assertEqual(self.cobfree("diff", "pair/a.cbl", "pair/b.cbl", *words, status=(0, 1)).text, "")

    def merge(self, base, ours, theirs, *words, status=0):
        self.put("m", {"base.cbl": base, "ours.cbl": ours, "theirs.cbl": theirs})
        self.said = self.cobfree("merge", "m/base.cbl", "m/ours.cbl", "m/theirs.cbl", *words, status=status).text
        return self.tree("m")["ours.cbl"]

    def night(self, *words, **more):
        return self.cobfree("convert", "host", "-o", "out", "--merge", *words, **more).text

    def histories(self):
        """Each has its dice, the first statements, and edits of each side that lie apart."""
        for seed in range(CASES):
            dice = random.Random(seed)
            first = some_statements(dice)
            places = dice.sample(first[1::3], 6)
            yield dice, first, edits_at(dice, places[:3], "OURS"), edits_at(dice, places[3:], "THEIRS")


def edits_at(dice, places, word):
    """What stands for each of these statements afterwards."""
    return [{one[0]: dice.choice([[(one[0], word, one[2])], [],
                                  [one, (one[0] + 1, word, dice.choice(["long", "debug", "copy"]))]])}
            for one in places]


def edited(statements, *edits):
    for change in edits:
        statements = [new for one in statements for new in change.get(one[0], [one])]
    return statements


FORMS = [[], ["--profile", "iso2023"], ["--profile", "micro-focus"], ["--set", "target.max_line=50"],
         ["--set", "target.continuation=concatenate", "--set", "target.indent=3"], ["--profile", "amendment-columns"]]


class Diff(TwoTrees):
    def test_no_form_differs_from_its_source(self):
        for dice, first, *_ in self.histories():
            for form in FORMS:
                free = self.free(member(first), *form)
                self.same(member(first, 10), free, *form)
                self.same(as_cards(member(first).decode()), self.free(free, "--to", "fixed"), *form)
            texts = [self.cobfree("diff", "--textconv", "-", stdin=text).stdout for text in (member(first),
                                                                                             self.free(member(first)))]
            self.assertEqual(texts[0], texts[1])

    def test_a_change_shows_in_free_form_with_the_numbers_of_each_side(self):
        first = [(n, "OLD", "long" if n == 1 else "plain") for n in range(1, 10)]
        self.put("old", {"P.cbl": member(first), "gone.jcl": "//A JOB\n"})
        self.put("new", {"P.cbl": self.free(member(edited(first, {7: [(7, "NEW", "plain")]}))), "a b.bin": b"\0\1\2\3"})
        lines = [f"     DISPLAY 'OLD {n}'" for n in (4, 5, 6, 8, 9)]
        self.assertEqual(self.cobfree("diff", "old", "new", status=1).stdout.decode().splitlines(), [
            "--- old/P.cbl", "+++ new/P.cbl", "@@ -11,7 +11,7 @@", *lines[:3], "-    DISPLAY 'OLD 7'", "+    DISPLAY 'NEW 7'",
            *lines[3:],
            "     GOBACK.", 'Files /dev/null and "new/a b.bin" differ', "--- old/gone.jcl", "+++ /dev/null", "@@ -1,1 +0,0 @@",
            "-//A JOB"])

    def test_textconv_never_fails(self):
        self.put(".", {"cobfree.yaml": "no: profile", "odd.cbl": b"\0\xff'"})
        self.assertEqual(self.cobfree("diff", "--textconv", "odd.cbl").stdout, b"\0\xff'")


class Merge(TwoTrees):
    def test_edits_apart_merge_in_any_forms(self):
        for dice, first, ours, theirs in self.histories():
            both = member(edited(first, *ours, *theirs))
            form = dice.choice(FORMS[:5])
            for converted in ("o", "t", "ot", "bo", "bt", "bot", ""):
                texts = [self.free(text, *form) if side in converted else text for side, text in
                         zip("bot", (member(first), member(edited(first, *ours)), member(edited(first, *theirs), 10)))]
                merged = self.merge(*texts, *form)
                self.same(merged, both, *form)
                self.assertEqual(b"FREE" in merged[:40], converted in ("o", "t", "ot", "bot"), converted)
            self.assertEqual(self.meaning(self.merge(member(first), self.free(member(edited(first, *ours))),
                                                     member(edited(first, *theirs)))), self.meaning(both))

    def test_lines_that_the_other_side_left_keep_their_bytes(self):
        first = [(1, "OLD", "copy"), (2, "OLD", "plain"), (3, "OLD", "plain")]
        ours = self.free(member(first)).replace(b"'OLD 1'", b"  'OLD 1'\t")
        self.assertEqual(self.merge(member(first), ours, member(first).replace(b"OLD 3", b"NEW 3")),
                         ours.replace(b"OLD 3", b"NEW 3"))

    def test_edits_of_one_statement_or_literal_conflict(self):
        base = program("           CALL 'S' USING\n" + "".join(f"               A{n}\n" for n in range(9))).encode()
        long = member([(1, "OLD", "long")])
        for text, here, there in ((base, b"A1", b"A7"), (long, b"OLD", b"REST")):
            merged = self.merge(text, self.free(text).replace(here, b"X" * len(here)), text.replace(there, b"Y" * len(there)),
                                status=1)
            self.assertRegex(merged, rb"(?s)\n<{7} .*XX.*\n={7}\n.*YY.*\n>{7} ")

    def test_the_same_edit_on_both_sides_is_one(self):
        first = [(n, "OLD", "plain") for n in range(9)]
        ours = self.free(member(edited(first, {4: [first[4]] * 2})))
        self.assertEqual(self.merge(member(first), ours, member(edited(first, {4: [first[4]] * 2}))), ours)

    def test_a_new_copy_gets_an_island_unless_its_book_is_known(self):
        base = program("           DISPLAY 1.\n").encode()
        sides = base, self.free(base), base + b"           COPY B.\n"
        self.assertIn(b"IS FIXED\n           COPY B.\n       >>SOURCE FORMAT IS FREE\n",
                      self.merge(*sides, "--name", "lib/P.cbl"))
        self.put("copy", {"B.cpy": FREE + "DISPLAY 2.\n"})
        self.assertEqual(self.merge(*sides, "--name", "lib/P.cbl"), sides[1] + b"    COPY B.\n")

    def test_an_edit_that_cannot_be_read_leaves_ours_untouched(self):
        first = [(n, "OLD", "plain") for n in range(9)]
        for card in (b"000150     DISPLAY 'RAW'", b"      * A COMMENT ON A CARD, SO TO SAY.", b"    DISPLAY 'OPEN",
                     b"           DISPLAY 'RAW'".ljust(72) + b"AM041200"):
            ours = self.free(member(first)).replace(b"'OLD 1'\n", b"'OLD 1'\n" + card + b"\n")
            self.assertEqual(self.merge(member(first), ours, member(first[:-1]), status=2), ours)
            self.assertRegex(self.said, r"ours.cbl:9:\d+: error: .*(\[unreadable-edit\]|\[unclosed-literal\])")

    def test_edits_that_change_each_others_meaning_are_not_merged(self):
        base = (FREE + "PROCEDURE DIVISION.\n" + "".join(f"    DISPLAY {n}\n" for n in range(9)) + "    GOBACK.\n").encode()
        ours = base.replace(b"    DISPLAY 1\n", b"    IF A = 1\n").replace(b"    DISPLAY 7\n", b"    END-IF\n")
        self.assertEqual(self.merge(base, ours, base.replace(b"DISPLAY 4", b"DISPLAY 4."), status=2), ours)
        self.assertIn("[merge-failed]", self.said)


class Git(TwoTrees):
    def git(self, *words, **more):
        return self.run_tool("git", "-c", "user.name=A", "-c", "user.email=a@example.invalid", *words, cwd="repo", **more).text

    def commit(self, branch, start, text):
        self.git("checkout", "-q", "-B", branch, *([start] if start else []))
        self.put("repo", {"lib/P.cbl": text})
        self.git("add", ".")
        self.git("commit", "-qm", branch)

    def test_merge_rebase_and_cherry_pick_cross_the_conversion(self):
        for _, first, ours, theirs in self.histories():
            shutil.rmtree(self.dir / "repo", ignore_errors=True)
            self.put("repo", {".gitattributes": "*.cbl merge=cobfree diff=cobfree\n"})
            self.git("init", "-q")
            self.git("config", "merge.cobfree.driver", f"{COBFREE} merge %O %A %B --name %P")
            self.git("config", "diff.cobfree.textconv", f"{COBFREE} diff --textconv")
            self.commit("start", "", member(first))
            self.commit("old", "start", member(edited(first, *theirs)))
            self.commit("converted", "start", self.free(member(first)))
            self.commit("new", "converted", self.free(member(edited(first, *ours))))
            self.assertEqual(self.git("diff", "start", "converted"), "")
            for here, *command in (("new", "merge", "old"), ("old", "merge", "new"), ("old", "rebase", "new"),
                                   ("new", "rebase", "old"), ("new", "cherry-pick", "old"), ("old", "cherry-pick", "new")):
                self.git("checkout", "-q", "--detach", here)
                self.git(*command)
                merged = self.tree("repo")["lib/P.cbl"]
                self.same(merged, member(edited(first, *ours, *theirs)))
                self.assertEqual(merged.startswith(FREE.encode()), (here, command[0]) != ("old", "cherry-pick"))


class Night(TwoTrees):
    FIRST = [(n, "OLD", "plain") for n in range(9)]

    def start(self, *words):
        self.put("host", {"P.cbl": member(self.FIRST), "Q.cbl": program()})
        self.cobfree("convert", "host", "-o", "out", *words)

    def replace(self, folder, old, new, name="P.cbl"):
        self.assertIn(old, self.tree(folder)[name])
        self.put(folder, {name: self.tree(folder)[name].replace(old, new)})

    def test_any_nights_bring_all_edits_together_although_some_fail(self):
        for dice, first, ours, theirs in self.histories():
            shutil.rmtree(self.dir / "out", ignore_errors=True)
            self.put("host", {"P.cbl": member(first)})
            self.night()
            on_host, in_tree = first, first
            for here, there in zip(ours, theirs):
                in_tree = edited(in_tree, here)
                self.put("out", {"P.cbl": self.free(member(in_tree))})
                on_host, in_tree = edited(on_host, there), edited(in_tree, there)
                self.put("host", {"P.cbl": member(on_host, dice.choice([10, 100]))})
                size = dice.randint(1, 3000)
                self.night(status=(0, 1, 2), preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (size, size)))
                self.night()
                self.same(self.tree("out")["P.cbl"], member(in_tree))
            self.assertIn("Nothing is new", self.night())
            self.assertEqual(len(list((self.dir / "out/.cobfree/bases").iterdir())), 1)

    def test_a_run_that_is_cut_short_after_a_merge_does_not_merge_twice(self):
        self.start("--merge")
        self.replace("out", b"OLD 1", b"TREE 1")
        self.replace("host", b"'OLD 7'\n", b"'OLD 7'\n           DISPLAY 'HOST'\n")
        shutil.copytree(self.dir / "out/.cobfree", self.dir / "state")
        self.assertIn("0 refused, 1 edited and merged\n", self.night())
        merged = self.tree("out")
        shutil.copytree(self.dir / "state", self.dir / "out/.cobfree", dirs_exist_ok=True)
        self.night()
        self.assertEqual(self.tree("out"), merged)

    def test_a_conflict_stays_until_it_is_resolved_and_a_later_change_is_not_lost(self):
        self.start("--merge")
        self.replace("out", b"OLD 1", b"TREE 1")
        self.replace("host", b"OLD 1", b"HOST 1")
        mine = self.tree("out")["P.cbl"]
        for _ in range(2):
            self.assertIn("[merge-conflict]", self.night("--report", "review", status=1))
            self.assertEqual(self.tree("out")["P.cbl"], mine)
            self.assertEqual([(one["output"], one["output_sha256"]) for one in self.report()["members"]][0], ("conflict", None))
        self.assertIn("open conflict",
                      self.cobfree("convert", "out", "-o", "up", "--to", "fixed", "--like", "host", status=1).text)
        self.replace("host", b"OLD 7", b"HOST 7")
        self.put("out", {"P.cbl": self.tree("out")["P.cbl.conflict"]})
        self.assertIn("conflict marker", self.cobfree("resolve", "out", "P.cbl", status=1).text)
        self.put("out", {"P.cbl": mine.replace(b"TREE", b"BOTH")})
        self.assertIn("later change", self.night(status=1))
        self.cobfree("resolve", "out", "out/P.cbl")
        self.night()
        self.assertEqual(self.tree("out"), {"P.cbl": mine.replace(b"TREE", b"BOTH").replace(b"OLD 7", b"HOST 7"),
                                            "Q.cbl": self.free(program().encode())})
        self.cobfree("resolve", "out", "P.cbl", status=1)

    def test_an_output_without_a_base_stays_until_the_host_changes(self):
        self.start()
        self.replace("out", b"OLD 1", b"TREE 1")
        self.replace("out", b"HI", b"TREE", "Q.cbl")
        self.replace("host", b"HI", b"HOST", "Q.cbl")
        self.assertIn("1 edited and kept, 1 in conflict", self.night(status=1))
        self.assertRegex(self.tree("out")["Q.cbl.conflict"], rb"(?s)<<< .*TREE.*===.*HOST.*>>> ")
        self.replace("host", b"OLD 7", b"HOST 7")
        self.assertIn("1 edited and merged, 1 in conflict", self.night(status=1))

    def test_the_folders_of_earlier_releases_can_start(self):
        for release in ("1.0.0", "1.1.1"):
            self.put(release, {})
            self.run_tool("tar", "-xzf", PROJECT / f"tests/released/{release}.tar.gz", cwd=release)
            night = ("convert", "src", "-o", "out", "--merge", "--profile", "site.yaml")
            self.replace(f"{release}/out", b"PROGRAM-ID", b"*> MINE\nPROGRAM-ID", "A.cbl")
            self.assertIn("1 edited and kept", self.cobfree(*night, cwd=release).text)
            self.put(f"{release}/src", {"A.cbl": self.tree(f"{release}/src")["A.cbl"] + b"000600     DISPLAY 'HOST'.\n"})
            self.assertIn("Merged: A.cbl", self.cobfree(*night, cwd=release).text)

    def test_an_unreadable_edit_a_refused_member_and_a_removed_one_cost_no_edit(self):
        self.start("--merge")
        self.replace("out", b"'OLD 1'\n", b"'OLD 1'\n000150     DISPLAY 'RAW'\n")
        mine = self.tree("out")["P.cbl"]
        self.replace("host", b"OLD 7", b"HOST 7")
        self.assertIn("out/P.cbl:9:1: this line cannot be read: it is in fixed form", self.night(status=1))
        self.replace("host", b"HOST 7'", b"HOST 7")
        self.night(status=1)
        (self.dir / "host/P.cbl").unlink()
        for words in ([], ["--prune"]):
            self.assertIn("[stale-output]", self.night(*words))
        self.assertEqual(self.tree("out")["P.cbl"], mine)

    def test_an_edited_caller_follows_its_book_into_an_island_and_out(self):
        self.put("host", {"P.cbl": member([*self.FIRST, (9, "OLD", "copy")]), "MISSING.cpy": "      * A COMMENT\n"})
        self.night()
        self.replace("out", b"OLD 1", b"TREE 1")
        mine = self.tree("out")["P.cbl"]
        self.night("--exclude", "MISSING.cpy")
        self.assertIn(b"IS FIXED\n           COPY MISSING.", self.tree("out")["P.cbl"])
        self.night()
        self.assertEqual(self.tree("out")["P.cbl"], mine)

    def test_other_files_merge_by_lines(self):
        self.put("host", {"Q.cbl": program(), "run.jcl": "".join(f"//STEP{n} EXEC PGM=P\n" for n in range(9))})
        self.night()
        self.replace("out", b"STEP1", b"MINE", "run.jcl")
        self.replace("host", b"STEP7", b"HOST", "run.jcl")
        self.night()
        self.assertEqual(self.tree("out")["run.jcl"], self.tree("host")["run.jcl"].replace(b"STEP1", b"MINE"))


def described(text):
    return b"".join((len(line) + 4).to_bytes(2, "big") + b"\0\0" + line.encode("cp037") for line in text.splitlines())


STORAGES = {
    "lines": (str.encode, lambda data: data.decode().splitlines()),
    "crlf": (lambda text: text.replace("\n", "  \r\n").encode() + b"\x1a", lambda data: data.decode().split("\r\n")),
    "utf-16": (lambda text: text.encode("utf-16"), lambda data: data.decode("utf-16").splitlines()),
    "records": (as_cards, lambda data: [data[at:at + 80].decode("cp037") for at in range(0, len(data), 80)]),
    "rdw": (described, lambda data: [line[:-2] for line in (data + b"..").decode("cp037").split("\0\0")]),
    "ibm-i": (lambda text: "".join(f"{n:04}00260101{' ' * 6 if line[0] == '0' else line[:6]}{line[6:]}\n"
                                   for n, line in enumerate(text.splitlines(), 1)).encode(),
              lambda data: data.decode().splitlines()),
}


class Like(TwoTrees):
    def upload(self, *words, **more):
        self.cobfree("convert", "tree", "-o", "up", "--to", "fixed", "--like", "host", *words, **more)
        return self.tree("up")["P.cbl"]

    def test_only_the_cards_of_an_edit_differ(self):
        for dice, first, ours, _ in self.histories():
            for name, (store, lines_of) in STORAGES.items():
                form, host = dice.choice(FORMS), store(member(first).decode())
                self.put("host", {"P.cbl": host})
                self.put("tree", {"P.cbl": self.free(host, *form)})
                self.assertEqual(self.upload(*form), host, name)
                self.put("tree", {"P.cbl": self.free(member(edited(first, ours[0])), *form)})
                result = self.upload(*form)
                self.same(result, member(edited(first, ours[0])), *form, "--set", f"amendments.ignore={TODAY}")
                steps = difflib.SequenceMatcher(None, lines_of(host), lines_of(result), autojunk=False).get_opcodes()
                self.assertLessEqual(sum(max(b - a, d - c) for kind, a, b, c, d in steps if kind != "equal"), 4, name)

    def test_a_new_card_gets_a_number_where_there_is_room(self):
        first = [(1, "OLD", "plain"), (2, "OLD", "plain")]
        self.put("tree", {"P.cbl": self.free(member([(1, "NEW", "plain"), first[1], (3, "NEW", "split")]))})
        for step, numbers in ((100, [b"000600", b"000700", b"000730", b"000760"]),
                              (1, [b"000006", b"000007", b" " * 6, b" " * 6])):
            self.put("host", {"P.cbl": member(first, step)})
            self.assertEqual([line[:6] for line in self.upload().splitlines()[5:9]], numbers)

    def test_comment_entries_indentation_and_terminal_format(self):
        terminal = "PROGRAM-ID. P.\n* WHY\nPROCEDURE DIVISION.\n    DISPLAY 1.\n    GOBACK.\n".encode()
        for host, old, new in ((member([]), b"THE BILLING", b"THE CLAIMS"),
                               (terminal, b"DISPLAY 1", b"DISPLAY 2"), (terminal, b"WHY", b"HOW")):
            self.put("host", {"P.cbl": host})
            self.put("tree", {"P.cbl": self.free(host).replace(old, new)})
            self.assertEqual(self.upload(), host.replace(old, new))
        self.put("host", {"P.cbl": member([])})
        self.put("tree", {"P.cbl": self.free(member([])).replace(b"    GOBACK", b"        GOBACK")})
        self.assertEqual(self.upload(), member([]))

    def test_a_character_that_the_host_lacks_refuses_the_member(self):
        self.put("host", {"P.cbl": as_cards(program())})
        self.put("tree",
                 {"P.cbl": self.free(program().encode()).replace(b"HI", "\u20ac".encode()), "NEW.cbl": FREE + "GOBACK.\n"})
        text = self.cobfree("convert", "tree", "-o", "up", "--to", "fixed", "--like", "host", "--verbose", status=1).text
        self.assertIn("[unmappable-character]", text)
        self.assertIn("[no-namesake]", text)


class Hunks(Case):
    def test_a_hunk_has_each_sides_own_line_numbers(self):
        self.put(".", {"old/A.cpy": "000100     MOVE 1 TO A.\n000200*WHY\n", "new/A.cpy": FREE + "    MOVE 2 TO A.\n*>WHY\n"})
        self.assertEqual(self.cobfree("diff", "old", "new", status=1).text,
                         "--- old/A.cpy\n+++ new/A.cpy\n@@ -1,2 +2,2 @@\n-    MOVE 1 TO A.\n+    MOVE 2 TO A.\n *>WHY\n")

    def test_binary_files_and_those_of_one_side_are_named(self):
        self.put(".", {"old/A.bin": "\0a", "old/B.txt": "", "new/A.bin": "\0b"})
        self.assertEqual(self.cobfree("diff", "old", "new", status=1).text,
                         "Files old/A.bin and new/A.bin differ\nFiles old/B.txt and /dev/null differ\n")
