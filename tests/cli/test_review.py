"""Approvals on the command line, what a run ends with, and copybooks that are not the shop's."""
import json

from harness import BROKEN, FREE, Case, program

BODY = "AM0001     DISPLAY 'A'.\n      D    DISPLAY 'TRACE'.\n           EXEC SQL COMMIT END-EXEC.\n"
WARNS = "--set=target.exec_blocks=free"


def numbered(text, step):
    return "".join(f"{n * step:06}{line[6:]}\n" if line[0] == " " else line + "\n" for n, line in enumerate(text.splitlines(), 1))


class Approvals(Case):
    def setUp(self):
        super().setUp()
        self.put("src", {"a/P.cbl": numbered(program(BODY), 100), "b/P.cbl": program(BODY), "PLAIN.cbl": program()})
        self.put(".", {"ok.txt": ""})
        self.assertEqual(self.unapproved(), 6)

    def unapproved(self):
        self.cobfree("convert", "src", "-o", "out", "--report", "review", "--approvals", "ok.txt", WARNS)
        count = self.report()["summary"]["unapproved"]
        self.cobfree("convert", "src", "-o", "other", "--approvals", "ok.txt", "--require-approval", WARNS,
                     status=int(count > 0))
        return count

    def approve(self, *words, **more):
        return self.cobfree("approve", "review", "ok.txt", "--by", "A\tReviewer", *words, **more).text

    def test_the_options_select_and_nothing_is_added_twice(self):
        for words, left in ((["--rule", "debugging", "--member", "a"], 5), (["--code", "precompiler"], 3), ([], 0)):
            self.approve(*words)
            self.assertEqual(self.unapproved(), left)
        self.assertIn("0 approvals added", self.approve())
        self.assertEqual(len((self.dir / "ok.txt").read_text().splitlines()), 6)
        self.assertIn("did you mean debugging", self.approve("--rule", "debuging", status=2))

    def test_an_approval_lasts_until_its_text_changes(self):
        self.approve()
        self.put("src", {"a/P.cbl": numbered("      * NEW\n" + program(BODY), 10)})
        self.assertEqual(self.unapproved(), 0)
        self.put("src",
                 {"a/P.cbl": program(BODY.replace("TRACE", "OTHER").replace("AM0001", "AM0002")), "c/P.cbl": program(BODY)})
        self.assertEqual(self.unapproved(), 5)

    def test_a_standing_approval_covers_later_changes_but_no_later_warning(self):
        self.approve("--standing")
        self.put("src", {"c/P.cbl": program(BODY)})
        self.assertEqual(self.unapproved(), 1)
        self.approve("--standing", "--member", "c", status=2)

    def test_version_1_is_read_as_people_save_it(self):
        text = "# Settled in March\r\n\r\nstanding-1\trule\tdebugging\tZo\u00eb\t2026-03-01\r\n" \
               "approved-1\tb/P.cbl\tcode\tprecompiler\t20cc3916febc4bb914cb\tZo\u00eb\t2026-03-02"
        for encoding in ("utf-8-sig", "utf-16"):
            self.put(".", {"ok.txt": text.encode(encoding)})
            self.assertEqual(self.unapproved(), 3)
            self.assertIn("Zo\u00eb: 3 approvals, from 2026-03-01 to 2026-03-02", (self.dir / "review/sheet.html").read_text())

    def test_a_damaged_line_is_an_error_with_its_place(self):
        good = "standing-1\trule\tdebugging\tA\t2026-03-01\n"
        for bad in ("<<<<<<< HEAD", good[:-4], good.replace("\t", " "), good.replace("-1", "-3", 1), good.replace("rule", "x"),
                    "approved-1\tP.cbl\trule\tisland\t12ab\tA\t2026-03-01"):
            self.put(".", {"ok.txt": good + bad})
            self.assertIn("ok.txt:2: ", self.cobfree("convert", "src", "-o", "new", "--approvals", "ok.txt", status=2).text)
            self.assertIn("ok.txt:2: ", self.approve(status=2))
        self.assertFalse((self.dir / "new").exists())

    def test_each_place_of_a_warning_is_an_item_even_with_the_same_text(self):
        self.put("src", {"L.cbl": program("-INC A\n")})
        self.unapproved()
        self.approve("--standing")
        self.put("src", {"L.cbl": program("-INC A\n-INC A\n-INC B\n")})
        self.assertEqual(self.unapproved(), 2)

    def test_approvals_of_release_1_2_0_keep_a_gate_open_until_a_newer_one_comes(self):
        self.put("src", {"L.cbl": program("-INC A\n-INC B\n"), "W.cbl": program("           DISPLAY '" + "X" * 70 + "'.\n")})
        self.unapproved()
        self.approve()
        lines = (self.dir / "ok.txt").read_text().splitlines(keepends=True)
        self.put(".", {"ok.txt": ""})
        self.approve("--member", "L.cbl", "--line", "5", "--code", "library-include")
        later = [(self.dir / "ok.txt").read_text(), *(line for line in lines if "reading-chosen" in line)]
        self.put(".", {"ok.txt": "".join(line.replace("approved-2", "approved-1") for line in lines if line not in later)})
        self.assertEqual(self.unapproved(), 0)
        self.approve("--member", "W.cbl")
        self.assertEqual(self.unapproved(), 1)

    def test_only_its_author_withdraws_an_objection(self):
        self.approve("--rule", "debugging", "--member", "a", "--object", "Too\nchatty")
        self.assertIn("1 item has an objection", self.approve())
        self.cobfree("approve", "review", "ok.txt", "--by", "Other", "--withdraw")
        self.assertEqual(self.unapproved(), 1)
        self.assertEqual([(one["path"], one["rule"], one["reason"]) for one in self.report()["objections"]],
                         [("a/P.cbl", "debugging", "Too\nchatty")])
        for words, left in ((["--withdraw"], 0), (["--rule", "debugging", "--member", "a", "--object", "Too\nchatty"], 1)):
            self.approve(*words)
            self.assertEqual(self.unapproved(), left)
        self.assertEqual([path.name for path in self.dir.glob(".*")], [])


class Ending(Case):
    def test_a_large_run_ends_with_a_short_table_by_cause(self):
        self.put("src", {f"B{n}.cbl": BROKEN * 4 + f"           EXEC SQL INCLUDE I{n} END-EXEC.\n" for n in range(9)})
        self.put("src", {f"I{n}.cpy": "000100 01 A PIC X.\n" for n in range(9)} | {f"W{n}.cbl": program(BODY) for n in range(30)})
        lines = self.cobfree("convert", "src", "-o", "out", WARNS, status=1)
        self.assertLess(len(lines.text.splitlines()), 30)
        self.assertEqual([line.split()[1:3] for line in lines.stdout.decode().splitlines()[-3:]],
                         [["unclosed-literal", "9"], ["caller-stays", "9"], ["precompiler", "30"]])

    def test_every_remedy_says_what_to_do(self):
        for code in self.cobfree("explain").text.split()[::2]:
            self.assertNotIn("Remedy:\n  Nothing", self.cobfree("explain", code).text)


class Vendors(Case):
    def setUp(self):
        super().setUp()
        self.put("src", {"P.cbl": program("           COPY DFHAID.\n           DISPLAY 1.\n           COPY OURS.\n")})

    def islands(self, *words):
        before = self.tree("vendor")
        self.cobfree("convert", "src", "-o", "out", "--report", "review", "--prune", *words)
        self.assertEqual((self.tree("vendor"), [one["path"] for one in self.report()["members"]]),
                         (before, list(self.tree("out"))))
        return self.report()["summary"]["islands"]

    def test_a_book_that_reads_the_same_in_both_forms_needs_no_island(self):
        for text, islands in (("           DISPLAY 2.\n", 1), ("000100     DISPLAY 2.\n", 2), (FREE + "DISPLAY 2.\n", 1),
                              ("           COPY INNER.\n", 2)):
            self.put("vendor", {"DFHAID.cpy": text, "INNER.cpy": "      * A COMMENT\n"})
            self.assertEqual(self.islands("-I", "vendor"), islands, text)
        self.cobfree("convert", "src", "-o", "out", "-I", "nowhere", status=2)

    def test_the_compiler_gets_them_also_through_the_profile(self):
        self.put("vendor", {"DFHAID.cpy": "000100     DISPLAY 2.\n", "OURS": "           DISPLAY 3.\n"})
        self.put("site", {"site.yaml": "members:\n  copy_folders: [../vendor]\n"})
        self.assertEqual(self.islands("--profile", "site/site.yaml", "--compiler", "cobc"), 1)
        self.assertEqual(self.report()["summary"]["cross_check"]["agreed"], 1)
        self.assertIn("1 file: 1 the same", self.cobfree("verify", "src", "out", "-I", "vendor", "--compiler", "cobc").text)
        self.cobfree("convert", "src", "--in-place", "-I", "vendor")
        self.assertEqual((self.tree("src"), (self.dir / "vendor/.cobfree").exists()), (self.tree("out"), False))

    def test_a_folder_of_the_source_changes_nothing(self):
        self.put("src", {"copy/OURS.cpy": "000100     DISPLAY 3.\n"})
        self.assertEqual(self.islands("-I", "src/copy"), 1)

    def test_islands_that_touch_are_one_and_an_include_gets_none(self):
        self.put("src", {"P.cbl": program("           COPY A.\n      * WHY\n\n           COPY B.\n           DISPLAY 1.\n"
                                          "           EXEC SQL INCLUDE SQLCA END-EXEC.\n")})
        self.assertEqual(self.islands(WARNS), 1)
        self.cobfree("convert", "out", "--check", WARNS)

    def test_scan_misses_no_routine_of_a_runtime(self):
        names = ("SYSTEM", "C$SLEEP", "CEE3ABD", "OURS")
        self.put("src", {"P.cbl": program("".join(f"           CALL '{name}'.\n" for name in names))})
        self.assertRegex(self.cobfree("scan", "src").text, r"Called, but not found +OURS \(1\)\n")

    def test_scan_tells_them_from_the_missing(self):
        self.assertEqual(self.cobfree("scan", "src", "--missing").text, "OURS\tmissing\t1\tP.cbl\nDFHAID\tvendor\t1\tP.cbl\n")
        self.assertRegex(self.cobfree("scan", "src").text, r"Missing copybooks +OURS \(1\)\nVendors' copybooks +DFHAID")
        self.put("vendor", {"DFHAID.cpy": "           DISPLAY 2.\n"})
        member, = json.loads(self.cobfree("scan", "src", "--json", "-I", "vendor").stdout)["members"]
        self.assertEqual([(one["vendor"], one["outside"]) for one in member["references"]],
                         [(True, "vendor/DFHAID.cpy"), (False, None)])
