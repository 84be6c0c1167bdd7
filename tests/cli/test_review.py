"""Approvals on the command line, what a run ends with, and copybooks that are not the shop's."""
import json
import re

from harness import BROKEN, FREE, Case, as_cards, program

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

    def like_places(self, *places):
        """A member with one warning of the same text between each pair of these lines."""
        self.put("src", {"L.cbl": program("".join(f"           DISPLAY {n}.\n-INC A\n           DISPLAY {n + 1}.\n"
                                                  for n in places))})
        count = self.unapproved()
        return count, [one["line"] for one in self.report()["objections"]]

    def test_a_like_place_takes_over_no_approval_and_no_objection(self):
        self.like_places(10)
        self.approve("--standing")
        self.assertEqual(self.like_places(15), (0, []))  # Alone, it may have other neighbours.
        self.assertEqual(self.like_places(5, 10), (1, []))
        self.put(".", {"ok.txt": ""})
        self.approve("--rule", "debugging", "--rule", "amendment-id", "--rule", "library-include", "--standing")
        self.approve("--code", "precompiler")
        self.approve("--code", "library-include", "--line", 5)
        self.assertEqual([self.like_places(*places) for places in ([10], [5], [10, 5], [5, 10])],
                         [(1, []), (0, []), (1, []), (1, [])])
        self.approve("--code", "library-include", "--line", 8, "--object", "Not here")
        self.assertEqual([self.like_places(*places) for places in ([10], [5], [10, 5], [11], [5, 11])],
                         [(1, [5]), (0, []), (1, [5]), (1, [5]), (2, [5, 8])])

    def test_no_layout_ends_an_objection_but_another_text_does(self):
        body = "AM0001     DISPLAY 'A LITERAL THAT TAKES UP MOST OF A CARD'\nAM0002         'AND ONE THAT NEEDS ANOTHER'.\n"
        self.put("src", {"J.cbl": program(body)})
        self.unapproved()
        self.approve("--member", "J.cbl", "--line", 5, "--object", "Wrong ticket")
        for words, text, count in ((["--set=target.indent=4"], body, 1), (["--profile=modern"], body, 1),
                                   ([], body.replace("    'AND", "'AND"), 1), ([], body.replace("AM0002", "AM0003"), 0)):
            self.put("src", {"J.cbl": program(text)})
            self.cobfree("convert", "src", "--report", "review", "--approvals", "ok.txt", *words)
            self.assertEqual(self.report()["summary"]["objections"], count, words)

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


class Uploads(Case):
    def setUp(self):
        super().setUp()
        self.put("host", {"P.cbl": numbered(program(BODY + "           DISPLAY 1.\n" * 9 + "           GOBACK.\n"), 100),
                          "SAME.cbl": program(BODY), "CARDS.cbl": as_cards(program()), "JOB.jcl": "//JOB\n//STEP\n",
                          "logo.bin": b"\0" * 99})
        self.cobfree("convert", "host", "-o", "tree", "--merge", WARNS)
        self.put(".", {"ok.txt": ""})

    def edit(self, name, old, new):
        self.put("tree", {name: self.tree("tree")[name].replace(old, new)})

    def upload(self, status):
        self.cobfree("convert", "tree", "-o", "up", "--like", "host", "--changed-only", "--report", "review", "--approvals",
                     "ok.txt", "--require-approval", status=status)
        return {one["path"]: (one["unapproved"], one["diff"], one["output"]) for one in self.report()["members"]}

    def test_each_hunk_of_any_file_is_an_item_and_the_patch_leads_from_the_host(self):
        self.assertEqual(set(self.upload(0).values()), {(0, None, "omitted")})
        self.edit("P.cbl", b"    GOBACK.\n", b"")
        self.edit("P.cbl", b"'A'", b"'B'")
        self.edit("JOB.jcl", b"STEP", b"NEXT")
        self.put("tree", {"NEW.cbl": FREE + "GOBACK.\n"})
        self.assertEqual({name: count for name, (count, _, _) in self.upload(1).items() if count},
                         {"P.cbl": 2, "JOB.jcl": 1, "NEW.cbl": 1})
        self.put("sent", self.tree("host") | self.tree("up"))
        self.check_patch("host", "sent")
        self.cobfree("approve", "review", "ok.txt", "--by", "A")
        self.upload(0)
        self.edit("CARDS.cbl", b"HI", b"HO")
        self.edit("logo.bin", b"\0", b"\1")
        self.assertEqual({name: one[:2] for name, one in self.upload(1).items() if one[0]},
                         {"CARDS.cbl": (1, "decoded.diff"), "logo.bin": (1, "decoded.diff")})
        self.assertRegex((self.dir / "review/decoded.diff").read_text(), r"\n- +DISPLAY 'HI'. *\n\+ +DISPLAY 'HO'.")


class Ending(Case):
    def test_a_large_run_says_each_thing_once_and_a_later_one_names_every_error(self):
        self.put("src", {f"B{n}.cbl": BROKEN * 4 + f"           EXEC SQL INCLUDE I{n} END-EXEC.\n" for n in range(40)})
        self.put("src", {f"I{n}.cpy": "000100 01 A PIC X.\n" for n in range(9)} | {f"W{n}.cbl": program(BODY) for n in range(30)})
        done = self.cobfree("convert", "src", "-o", "out", WARNS, status=1)
        lines = (done.stderr + done.stdout).decode().splitlines()
        self.assertLess(len(lines), 22)
        self.assertLessEqual(max(map(len, lines)), 120)
        self.assertEqual(re.findall(r"(?m)^\S+ error: .* \[(.*)\]$", done.text), ["unclosed-literal", "caller-stays"])
        self.assertEqual(re.findall(r"(?m)^(?:error|warning) +(\S+)", done.text),
                         ["unclosed-literal", "caller-stays", "precompiler"])
        self.assertEqual(lines[-1], "79 files: 30 converted and verified, 0 unchanged, 0 skipped, 49 refused")
        later = self.cobfree("convert", "src", "-o", "out", WARNS, status=1).text
        self.assertEqual((len(re.findall(r"src/B\d+", later)), "src/W" in later), (40, False))
        said = self.cobfree("convert", "src", "-o", "out", WARNS, "--verbose", status=1).text
        self.assertEqual(said.count("[precompiler]"), 30)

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
