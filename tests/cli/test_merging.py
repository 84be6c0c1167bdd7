"""What a merge makes of moves, comments, IDs, letter case and indentation, and what it does for git."""
from harness import COBFREE, FREE, Case


def free(*lines):
    return FREE + "".join(line + "\n" for line in ("PROCEDURE DIVISION.", *lines))


def paragraphs(order, **more):
    return free(*(line for name in order for line in (f"*> ABOUT {name}", f"PARA-{name}.", "    ADD 1 TO N",
                                                      *more.get(name, []), "    CONTINUE.")))


class Merging(Case):
    def merge(self, base, ours, theirs, *words, status=0):
        self.put(".", {"base.cbl": base, "ours.cbl": ours, "theirs.cbl": theirs})
        self.said = self.cobfree("merge", "base.cbl", "ours.cbl", "theirs.cbl", *words, status=status).text
        return (self.dir / "ours.cbl").read_bytes().decode("latin-1")

    def either_way(self, base, one, other, result):
        self.assertEqual(self.merge(base, one, other), result)
        self.assertEqual(self.merge(base, other, one), result)

    def conflict(self, base, one, other):
        for sides in ((one, other), (other, one)):
            self.assertIn("\n=======\n", self.merge(base, *sides, status=1))


class Moves(Merging):
    def test_an_edit_follows_its_paragraph(self):
        edit = {"B": ["    DISPLAY 'B'"]}
        for order in ("BACDE", "ACDEB", "EDCBA"):
            self.either_way(paragraphs("ABCDE"), paragraphs(order), paragraphs("ABCDE", **edit), paragraphs(order, **edit))

    def test_moves_in_different_places_and_the_same_move_merge(self):
        self.either_way(paragraphs("ABCDE"), paragraphs("BACDE"), paragraphs("ABCED"), paragraphs("BACED"))
        edit = {"A": ["    DISPLAY 'A'"]}
        self.either_way(paragraphs("ABC"), paragraphs("BCA"), paragraphs("BCA", **edit), paragraphs("BCA", **edit))

    def test_paragraphs_that_a_move_only_passes_may_come_and_go(self):
        self.either_way(paragraphs("ABCDE"), paragraphs("BCDEA"), paragraphs("ABXCE"), paragraphs("BXCEA"))

    def test_a_move_conflicts_with_a_deletion_another_move_and_a_paragraph_where_it_cuts(self):
        for other in ("BCDE", "BACDE", "AXBCDE"):
            self.conflict(paragraphs("ABCDE"), paragraphs("BCDAE"), paragraphs(other))

    def test_records_and_the_paragraphs_of_two_programs_are_told_apart(self):
        def group(records, first, second):
            units = [("ONE", records, first), ("TWO", "AB", second)]
            return FREE + "".join(
                f"IDENTIFICATION DIVISION.\nPROGRAM-ID. {name}.\nDATA DIVISION.\nWORKING-STORAGE SECTION.\n" +
                "".join(f"01 R-{one.upper()}.\n    05 FILLER PIC X.\n" + "    05 MORE PIC 9.\n" * one.islower()
                        for one in order) +
                text.removeprefix(FREE) + f"END PROGRAM {name}.\n" for name, order, text in units)
        plain, swapped, edited = paragraphs("AB"), paragraphs("BA"), paragraphs("AB", A=["    DISPLAY 1"])
        self.either_way(group("AB", plain, plain), group("BA", swapped, plain), group("aB", plain, edited),
                        group("Ba", swapped, edited))


class Remarks(Merging):
    BASE = free("    MOVE A TO B", "    MOVE C TO D", "    GOBACK.")

    def test_one_line_takes_the_code_of_one_side_and_all_else_of_the_other(self):
        for dressed, result in (("        move C to D", "        move X to D"),
                                ("    MOVE C TO D *> why", "    MOVE X TO D *> why"),
                                ("    MOVE C TO D *> [id73:AM04]", "    MOVE X TO D *> [id73:AM04]")):
            self.either_way(self.BASE, self.BASE.replace("    MOVE C TO D", dressed), self.BASE.replace(" C ", " X "),
                            self.BASE.replace("    MOVE C TO D", result))
        self.either_way(self.BASE, self.BASE.replace("TO D", "TO D *> why"), self.BASE.replace("C TO D", "X TO D *> [id1:AM04]"),
                        self.BASE.replace("C TO D", "X TO D *> why [id1:AM04]"))

    def test_the_same_on_cards(self):
        def cards(code, tag=""):
            return f"000100 PROCEDURE DIVISION.\n{('000200     ' + code).ljust(72) + tag}".rstrip() + "\n000300     GOBACK.\n"
        self.either_way(cards("MOVE A TO B"), cards("MOVE X TO B"), cards("MOVE A TO B", "AM0412"),
                        cards("MOVE X TO B", "AM0412"))

    def test_a_comment_outlasts_the_lines_beside_it(self):
        commented = free("    MOVE A TO B *> first", "*> second", "    MOVE C TO D", "    GOBACK.")
        self.either_way(self.BASE, commented, free("    PERFORM ALL-MOVES", "    GOBACK."),
                        free("    *> first", "*> second", "    PERFORM ALL-MOVES", "    GOBACK."))
        self.either_way(self.BASE, commented, self.BASE.replace("    MOVE C", "    ADD 1 TO N\n    MOVE C"),
                        commented.replace("*> second", "    ADD 1 TO N\n*> second"))

    def test_a_comment_that_both_have_added_stands_once(self):
        commented = self.BASE.replace("    MOVE C", "*> why\n    MOVE C")
        rewritten = free("    PERFORM ALL-MOVES", "*> why", "    GOBACK.")
        self.either_way(self.BASE, commented, rewritten, rewritten)

    def test_comments_of_both_sides_stay(self):
        base = self.BASE.replace("    MOVE C", "*> old\n*> older\n    MOVE C")
        ours = base.replace("*> older", "*> mine\n*> older")
        self.assertEqual(self.merge(base, ours, base.replace("*> older", "*> yours\n*> older")),
                         ours.replace("mine", "mine\n*> yours"))
        self.either_way(base, ours, self.BASE, self.BASE.replace("    MOVE C", "*> mine\n    MOVE C"))

    def test_two_changes_of_one_comment_or_id_conflict(self):
        for remark in ("*> {}", "*> [id73:{}]"):
            self.conflict(*(self.BASE.replace("TO D", "TO D " + remark.format(word)) for word in ("OLD1", "ONE1", "TWO1")))

    def test_code_on_lines_that_touch_conflicts(self):
        self.conflict(self.BASE, self.BASE.replace(" A ", " X "), self.BASE.replace(" C ", " Y "))

    def test_the_letter_case_of_a_name_that_leaves_the_program_is_code(self):
        base = FREE + "IDENTIFICATION DIVISION.\nPROGRAM-ID. PAY.\nPROCEDURE DIVISION.\n    GOBACK.\n"
        self.conflict(base, base.replace("PAY", "pay"), base.replace("PAY.", "PAY IS INITIAL."))

    def test_no_literal_changes_its_length(self):
        ours = (self.BASE + "*> GEPR\u00dcFT\n").encode()
        self.merge(self.BASE, ours, self.BASE.replace(" A ", " '\u00d6' ").encode("latin-1"), status=2)
        self.assertIn("would change its length", self.said)


class Driver(Merging):
    BASE = free(*(f"    DISPLAY {n}" for n in range(9)), "    GOBACK.")

    def git(self, *words, **more):
        return self.run_tool("git", "-c", "user.name=A", "-c", "user.email=a@example.invalid",
                             "-c", f"merge.cobfree.driver={COBFREE} merge %O %A %B --name %P --marker-size %L",
                             "-c", f"diff.cobfree.textconv={COBFREE} diff --textconv", *words, **more).text

    def commit(self, files):
        self.put(".", files)
        self.git("add", "-A")
        self.git("commit", "-qm", "A change")

    def start(self, files, attributes=""):
        self.git("init", "-qb", "main")
        self.commit({".gitattributes": f"*.cbl merge=cobfree diff=cobfree {attributes}\n", **files})

    def test_what_cannot_be_verified_never_looks_merged(self):
        ours = self.BASE.replace("DISPLAY 1", "IF A = 1").replace("DISPLAY 7", "END-IF")
        self.assertRegex(self.merge(self.BASE, ours, self.BASE.replace("4", "4."), "--name", "P.cbl", status=1),
                         r"=======\n.*4\.\n")
        broken = self.BASE.replace("4", "'OPEN")
        self.assertEqual(self.merge(self.BASE, ours, broken, "--name", "P.cbl", status=1), ours.replace("4", "'OPEN"))
        self.put(".", {"cobfree.yaml": "no: profile"})
        self.assertEqual(self.merge(self.BASE, ours, broken, "--name", "P.cbl", status=1), ours.replace("4", "'OPEN"))

    def test_a_criss_cross_merge(self):
        self.start({"P.cbl": self.BASE}, "conflict-marker-size=12")
        for branch in ("left", "right"):
            self.git("checkout", "-qb", branch, "main")
            self.commit({"P.cbl": self.BASE.replace("4", f"'{branch}'")})
            self.git("tag", f"{branch}-first")
        settled = self.BASE.replace("4", "'BOTH'")
        for branch, other, later in (("left", "right", "1"), ("right", "left", "7")):
            self.git("checkout", "-q", branch)
            self.git("merge", f"{other}-first", status=1)
            self.assertIn("\n" + "=" * 12 + "\n", (self.dir / "P.cbl").read_text())
            self.commit({"P.cbl": settled.replace(later, f"'{branch}'")})
        self.git("merge", "left", "-m", "Both")
        self.assertEqual((self.dir / "P.cbl").read_text(), settled.replace("1", "'left'").replace("7", "'right'"))

    def test_textconv_reads_a_blob_with_the_profile_of_its_folder(self):
        cards = "000100 PROCEDURE DIVISION.\n000200X    DISPLAY 'OFF'.\n000300     GOBACK.\n"
        self.start({"cobfree.yaml": "overrides:\n  - match: ['old/**']\n    source: {comment_indicators: X}\n",
                    "old/P.cbl": cards})
        self.commit({"old/P.cbl": cards.replace("000", "001", 1).replace("GOBACK", "STOP RUN")})
        self.assertTrue(self.git("diff", "HEAD^").endswith("*>X    DISPLAY 'OFF'.\n-    GOBACK.\n+    STOP RUN.\n"))

    def test_textconv_shows_a_directive_that_is_missing_or_misplaced(self):
        self.start({"P.cbl": self.BASE})
        for text, fault in ((self.BASE.removeprefix(FREE), "missing"), (self.BASE.lstrip(), "misplaced")):
            self.put(".", {"P.cbl": text})
            self.assertIn(f"+[the SOURCE directive is {fault}", self.git("diff"))

    def test_in_place_leaves_what_git_decodes(self):
        cards = "       PROCEDURE DIVISION.\n           GOBACK.\n".encode("cp037")
        self.start({"P.cbl": cards, "B.cpy": cards}, "working-tree-encoding=IBM037")
        self.assertIn("working-tree-encoding", self.cobfree("convert", ".", "--in-place", status=1).text)
        self.assertEqual([self.tree(".")[name] == cards for name in ("P.cbl", "B.cpy")], [True, False])
