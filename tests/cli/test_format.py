"""`format`, and `target.layout: tidy`. $PROPERTY_CASES asks for more random programs."""
import os
import random

from harness import FREE, Case, as_cards
from judge import meanings
from layouts import fixed_form, free_form
from nesting import Maker
from programs import program as random_program

CASES = int(os.environ.get("PROPERTY_CASES", 120))
HEAD = "PROGRAM-ID. P.\nPROCEDURE DIVISION.\n"


def on_cards(text):
    return "".join(f"{number:06} {line}\n" for number, line in enumerate(text.splitlines(), 1))


class Format(Case):
    def assert_formats(self, before, after, *words):
        """Also checks that a second run changes nothing."""
        for text in (before, after):
            given, wanted = (one if isinstance(one, bytes) else one.encode() for one in (text, after))
            self.assertEqual(self.cobfree("format", "-", *words, stdin=given).stdout.decode("latin-1"), wanted.decode("latin-1"))

    def test_random_programs_get_their_indentation_back(self):
        for step, when in ((4, "indented"), (2, "level"), (3, "indented")):
            wanted = {}
            for seed in range(CASES):
                dice = random.Random(seed)
                lines = Maker(dice, when == "level").program(dice.randint(1, 3))
                self.put(f"t{step}", {f"F{seed}.cbl": FREE + "".join(text + "\n" for _, text in lines),
                                      f"C{seed}.cbl": on_cards("".join("    " * min(level, 1) + text + "\n"
                                                                       for level, text in lines))})
                wanted[f"F{seed}.cbl"] = FREE + "".join(" " * step * level + text + "\n" for level, text in lines)
                wanted[f"C{seed}.cbl"] = on_cards("".join(" " * (step * level + (4 - step if level else 0)) + text + "\n"
                                                          for level, text in lines))
            self.cobfree("format", f"t{step}", "--set", f"layout.indent={step}", "--set", f"layout.when={when}")
            for name, text in self.tree(f"t{step}").items():
                if name[0] == "F" or max(map(len, wanted[name].splitlines())) <= 72:
                    self.assertEqual(text.decode(), wanted[name], name)
            self.cobfree("check", f"t{step}", "--strict")

    def test_the_compiler_reads_random_programs_the_same(self):
        for seed in range(CASES // 3):
            dice = random.Random(seed)
            text = dice.choice([fixed_form, free_form])(dice, random_program(dice, copies=False))
            for folder in ("old", "new"):
                self.put(f"{folder}/{seed}", {"P.cbl": text})
        self.cobfree("format", "new")
        self.cobfree("format", "new", "--check")
        old, new = self.tree("old"), self.tree("new")
        changed = [name for name in old if old[name] != new[name]]
        self.assertGreater(len(changed), len(old) / 2)
        for name in changed:
            self.assertEqual(meanings(self.dir / "new" / name), meanings(self.dir / "old" / name), name)

    def test_pictures(self):
        ragged = FREE + "01 R.\n  05 LONG-NAME PIC X.\n 05 B   PIC 9\n      VALUE 1.\n  05 C REDEFINES B PIC X.\n"
        start = FREE + "01 R.\n    05 LONG-NAME"
        self.assert_formats(ragged, start + " PIC X.\n    05 B         PIC 9\n         VALUE 1.\n    05 C REDEFINES B PIC X.\n")
        self.assert_formats(ragged, start + " PIC X.\n    05 B   PIC 9\n         VALUE 1.\n    05 C REDEFINES B PIC X.\n",
                            "--set", "layout.picture_column=keep")
        self.assert_formats(ragged, start + "     PIC X.\n    05 B             PIC 9\n         VALUE 1.\n"
                            "    05 C REDEFINES B PIC X.\n", "--set", "layout.picture_column=22")
        self.assert_formats(FREE + "01 R.\n  05 A      PIC X.\n  05 BB     PIC X.\n   77 C PIC X.\n",
                            FREE + "01 R.\n    05 A    PIC X.\n    05 BB   PIC X.\n77 C PIC X.\n")

    def test_what_stays_and_what_moves_along(self):
        fixed = ("  *> A COMMENT\n  >>D DISPLAY 0\n      >>SOURCE FIXED\n                DISPLAY 'ISLAND'\n       >>SOURCE FREE\n"
                 "  DISPLAY 'A'-\n   'B'.\n REPLACE ==A\n   B== BY ==C==.\n")
        self.assert_formats(FREE + HEAD + "  EXEC SQL\n     COMMIT\n  END-EXEC *> NEAR\n  DISPLAY 1     *> APART\n" + fixed,
                            FREE + HEAD + "    EXEC SQL\n       COMMIT\n    END-EXEC *> NEAR\n    DISPLAY 1   *> APART\n" + fixed)

    def test_no_line_comes_to_look_like_a_card_with_a_tag(self):
        def nested(words, last):
            return f"{FREE}{HEAD}    IF A = 1\n    IF B = 1\n    {words:<60}{last}\n    CONTINUE.\n"

        self.put(".", {"P.cbl": nested("IF C =", "130"), "Q.cbl": nested("MOVE 1 TO A", "B12")})
        self.cobfree("format", "P.cbl")
        self.assertIn(f"\n{'            IF C =':<72}130\n", self.tree(".")["P.cbl"].decode())
        self.assertIn("would look like a card", self.cobfree("format", "Q.cbl", status=1).text)
        self.cobfree("check", "P.cbl", "Q.cbl")

    def test_cards_keep_their_margins_and_their_storage(self):
        def cards(indent):
            lines = ["PROGRAM-ID. P.", "PROCEDURE DIVISION.", "    IF 1 = 1", " " * indent + "DISPLAY 'Ä'.", "    IF 1 = 1",
                     "    DISPLAY '" + "X" * 50 + "'."]
            return "".join(f"{number:06} {line:65}AM0412\n" for number, line in enumerate(lines, 1))
        self.assert_formats(as_cards(cards(4)), as_cards(cards(8)))
        self.assert_formats(cards(12).replace("\n", "\r\n")[:-2], cards(8).replace("\n", "\r\n")[:-2])
        self.assert_formats("        01 A PIC 9. \x1a\r\n", "       01 A PIC 9. \x1a\r\n")
        self.assert_formats(cards(4).encode("utf-16"), cards(8).encode("utf-16"))

    def test_a_paragraph_stays_if_a_part_of_it_would_come_to_mislead(self):
        text = FREE + HEAD + "P1.\n        IF 1 = 1\n            DISPLAY 1.\n"
        text += "*> cobfree: off\n        DISPLAY 2.\n*> cobfree: on\n"
        self.assert_formats(text + "P2.\n  GOBACK.\n", text + "P2.\n    GOBACK.\n")

    def test_a_paragraph_stays_if_formatting_a_neighbour_would_hide_a_bug(self):
        text = FREE + HEAD + "P1.\n        DISPLAY 0.\n  IF 1 = 1\n    DISPLAY 1.\n    DISPLAY 2.\n"
        self.assert_formats(text, text)

    def test_a_book_that_suits_callers_in_two_forms_goes_on_suiting_them(self):
        self.put("t", {"P.cbl": FREE + "PROGRAM-ID. P.\nDATA DIVISION.\nWORKING-STORAGE SECTION.\nCOPY B.\n",
                       "B.cpy": "       01 R.\n         05 A PIC X.\n"})
        self.cobfree("format", "t")
        self.assertEqual(self.tree("t")["B.cpy"], b"       01 R.\n           05 A PIC X.\n")

    def test_a_member_that_cannot_be_read_comes_back_as_it_is(self):
        text = FREE + HEAD + "  DISPLAY 1\n<<<<<<< HEAD\n  GOBACK.\n"
        self.assertEqual(self.cobfree("format", "-", stdin=text.encode(), status=1).stdout.decode(), text)

    def test_the_patch_gives_the_result(self):
        text = FREE + HEAD + "  DISPLAY 1.\n" + "    DISPLAY 2.\n" * 20 + "  GOBACK."
        self.put("a", {"P.cbl": text})
        self.put("b", {"P.cbl": text})
        patch = self.cobfree("format", "a", "--diff").stdout
        self.assertEqual(patch.count(b"\n@@"), 2)
        self.run_tool("git", "apply", stdin=patch, cwd="a")
        self.cobfree("format", "b")
        self.assertEqual(self.tree("a"), self.tree("b"))
        self.assertEqual([path.name for path in (self.dir / "b").iterdir()], ["P.cbl"])

    def test_columns_stay_or_go_right_together(self):
        self.assert_formats(FREE + HEAD + "  MOVE 1    TO A *> ONE\n  MOVE 2222 TO B *> TWO\n               C\n",
                            FREE + HEAD + "    MOVE 1    TO A *> ONE\n    MOVE 2222 TO B *> TWO\n                 C\n")
        self.assert_formats(FREE + "01 R.\n  05  A      PIC X   VALUE 'A'.\n  05  BB     COMP-2\n                     VALUE 1.\n",
                            FREE + "01 R.\n    05  A    PIC X   VALUE 'A'.\n    05  BB   COMP-2\n                     VALUE 1.\n")

    def test_comment_lines_and_copies_take_the_level_of_their_place(self):
        self.assert_formats(FREE + "  01 R.\n*> ITEMS\n COPY A.\n  05 B PIC X. *> ONE\n              *> MORE\n  COPY C.\n",
                            FREE + "01 R.\n    *> ITEMS\n    COPY A.\n    05 B PIC X. *> ONE\n                *> MORE\nCOPY C.\n")
        self.assert_formats(FREE + "  *> FIRST\n  01 R PIC X.\n", FREE + "*> FIRST\n01 R PIC X.\n")
        self.assert_formats(FREE + HEAD + "  IF 1 = 1\n  COPY A.\n  END-IF.\n",
                            FREE + HEAD + "    IF 1 = 1\n        COPY A.\n    END-IF.\n")
        unended = FREE + HEAD + "  IF 1 = 1\n  COPY A.\n  DISPLAY 1.\n"
        self.assert_formats(unended, unended)

    def test_a_joined_line_keeps_its_marks_and_is_in_the_patch(self):
        long = "    DISPLAY '" + "X" * 50 + "'"
        text = FREE + HEAD + f"{long} *> [id1:AM1]\n      UPON SYSERR *> WHY\n{long} *> INSIDE\n      UPON SYSERR.\n"
        wanted = FREE + HEAD + f"{long} UPON SYSERR *> WHY [id1:AM1]\n{long} *> INSIDE\n      UPON SYSERR.\n"
        self.assert_formats(text, wanted, "--set", "layout.width=100")
        self.assert_formats(text, text, "--set", "layout.width=70")
        self.put("a", {"P.cbl": text})
        self.run_tool("git", "apply", stdin=self.cobfree("format", "a", "--diff", "--set", "layout.width=100").stdout, cwd="a")
        self.assertEqual(self.tree("a")["P.cbl"].decode(), wanted)

    def test_only_reserved_words_change_their_case(self):
        code = "    {} 'MOVE' {} A({} LENGTH(B))\n    EXEC SQL SELECT 1 END-EXEC\n    {} DFHVALUE(OPEN) {} A.\n"
        self.assert_formats(FREE + HEAD + code.format("MOVE", "TO", "FUNCTION", "MOVE", "TO"),
                            FREE + "program-id. P.\nprocedure division.\n" + code.format("move", "to", "function", "move", "to"),
                            "--set", "layout.keywords=lower")

    def test_random_modern_results_verify_and_their_patch_applies(self):
        for seed in range(CASES // 3):
            dice = random.Random(seed)
            self.put(f"old/{seed}", {"P.cbl": fixed_form(dice, random_program(dice, copies=False))})
        self.cobfree("convert", "old", "-o", "new", "--profile", "modern", "--report", "review")
        self.cobfree("format", "new", "--check", "--profile", "modern")
        self.cobfree("verify", "old", "new")
        self.run_tool("git", "apply", "../review/review.patch", cwd="old")
        self.assertEqual(self.tree("old"), self.tree("new"))


class Tidy(Case):
    HOST = HEAD + "    DISPLAY 1\n    DISPLAY 2\n    DISPLAY 3\n    DISPLAY 4\n    IF 1 = 1\n    DISPLAY 5.\n"

    def night(self, text, *words):
        self.put("host", {"P.cbl": on_cards(text)})
        self.cobfree("convert", "host", "-o", "free", "--merge", *words)

    def edit(self, old, new):
        self.put("free", {"P.cbl": self.tree("free")["P.cbl"].decode().replace(old, new)})

    def test_a_line_of_the_tree_follows_an_if_that_the_host_puts_around_it(self):
        self.put(".", {"cobfree.yaml": "target: {layout: tidy}\n"})
        self.night(self.HOST)
        self.edit("    DISPLAY 3\n", "    DISPLAY 'TREE'\n    DISPLAY 3\n")
        self.night(self.HOST.replace("    DISPLAY 1", "    IF 2 = 2\n    DISPLAY 1"))
        self.assertIn(b"\n        DISPLAY 'TREE'\n", self.tree("free")["P.cbl"])
        self.cobfree("format", "free", "--check")

    def test_an_edited_output_takes_the_new_layout_and_an_upload_sends_only_the_edit(self):
        self.night(self.HOST)
        self.edit("DISPLAY 2", "DISPLAY 7")
        self.night(self.HOST, "--set", "target.layout=tidy")
        self.assertIn(b"\n        DISPLAY 5.", self.tree("free")["P.cbl"])
        self.cobfree("convert", "free", "-o", "up", "--to", "fixed", "--like", "host")
        self.assertEqual(self.tree("up")["P.cbl"].decode(), on_cards(self.HOST.replace("DISPLAY 2", "DISPLAY 7")))

    def test_the_modern_look_lasts_through_a_merge_and_is_not_sent(self):
        host = self.HOST.replace("DISPLAY 4", "DISPLAY '" + "X" * 50 + "'\n      UPON SYSERR")
        self.night(host, "--profile", "modern")
        self.edit("display 1", "display 7")
        self.night(host := host.replace("DISPLAY 5", "DISPLAY 6"))
        self.assertIn(b"' upon syserr\n    if 1 = 1\n        display 6.", self.tree("free")["P.cbl"])
        self.cobfree("convert", "free", "-o", "up", "--like", "host", "--profile", "ibm")
        self.assertEqual(self.tree("up")["P.cbl"].decode(), on_cards(host.replace("DISPLAY 1", "DISPLAY 7")))


class CutOver(Case):
    def test_no_line_moves_twice_and_a_missing_period_is_refused(self):
        self.put("t", {"P.cbl": on_cards(HEAD + "    GOBACK.\n"),
                       "Q.cbl": on_cards(HEAD + "    DISPLAY 1\nLAST-ONE.\n    GOBACK.\n")})
        self.cobfree("convert", "t", "--in-place", "--set", "target.indent=2")
        before = self.tree("t")
        for _ in range(2):
            done = self.cobfree("convert", "t", "--in-place", "--set", "target.indent=2", "--set", "target.directive=none",
                                status=1)
            self.assertIn("Q.cbl: error", done.text)
            self.assertEqual(self.tree("t"), {**before, "P.cbl": before["P.cbl"].removeprefix(FREE.encode())})
