"""What earlier releases stored.

Each archive has a source, its profile, an OUT and a report. `twice` was converted in place before and after a book
arrived, and `twice-supplied` has the texts that it was given.
"""
from harness import PROJECT, Case


class Release100(Case):
    def setUp(self):
        super().setUp()
        self.run_tool("tar", "-xzf", PROJECT / "tests/released/1.0.0.tar.gz")

    def test_its_profile_outputs_and_report_are_taken_over(self):
        before = self.tree("out")
        self.put("src", {"B.cpy": "000100     EXIT.\n"})
        self.put("review", {"notes.txt": "mine"})
        text = self.cobfree("convert", "src", "-o", "out", "--profile", "site.yaml", "--report", "review").text
        self.assertIn("Changed: B.cpy\n", text)
        self.assertEqual(self.tree("out")["A.cbl"], before["A.cbl"])
        self.assertNotEqual(self.report()["program"]["version"], "1.0.0")
        self.assertEqual(self.tree("review")["notes.txt"], b"mine")
        self.check_patch("src", "out")

    def test_its_outputs_and_pages_go_with_their_source(self):
        (self.dir / "src/A.cbl").unlink()
        self.cobfree("convert", "src", "-o", "out", "--prune", "--report", "review")
        self.assertEqual((list(self.tree("out")), len(self.tree("review/members"))), (["B.cpy"], 1))

    def test_its_latest_backups_are_restored(self):
        self.cobfree("restore", "work")
        self.assertEqual(self.tree("work"), self.tree("src") | {"B.cpy": b"000100     STOP RUN.\n"})

    def test_two_runs_are_undone_although_it_read_a_member_otherwise(self):
        self.cobfree("restore", "twice")
        self.assertEqual(self.tree("twice"), self.tree("twice-supplied"))

    def test_a_later_run_on_its_results_is_undone_too(self):
        self.cobfree("convert", "twice", "--in-place", "--to", "fixed", status=(0, 1))
        self.cobfree("restore", "twice")
        self.assertEqual(self.tree("twice"), self.tree("twice-supplied"))

    def test_an_edit_of_its_result_is_noticed(self):
        for name in ("ODD.cbl", "A.cbl"):
            self.put("twice", {name: self.tree("twice")[name] + b"    DISPLAY 7.\n"})
            self.assertIn(f"{name}: error: the output is left alone", self.cobfree("restore", "twice", status=1).text)

    def test_an_edited_member_gets_the_generation_that_it_is_nearest_to(self):
        self.put("work", {"B.cpy": self.cobfree("convert", "src/B.cpy").stdout + b"*> mine\n"})
        self.cobfree("restore", "work", "--force")
        self.assertEqual(self.tree("work"), self.tree("src"))


class Release111(Case):
    def setUp(self):
        super().setUp()
        self.run_tool("tar", "-xzf", PROJECT / "tests/released/1.1.1.tar.gz")

    def test_its_outputs_and_report_are_taken_over(self):
        self.put("src", {"B.cpy": "000100     EXIT.\n"})
        night = ("convert", "src", "-o", "out", "--profile", "site.yaml", "--report", "review", "--compiler", "cobc")
        self.assertIn("Changed: B.cpy\n", self.cobfree(*night).text)
        self.assertEqual(self.report()["summary"]["cross_check"]["agreed"], 3)
        self.check_patch("src", "out")

    def test_its_two_runs_are_undone(self):
        self.cobfree("restore", "twice")
        self.assertEqual(self.tree("twice"), self.tree("twice-supplied"))


class Release120Review(Case):
    def test_its_report_can_be_approved_and_its_approvals_cover_what_they_did(self):
        self.run_tool("tar", "-xzf", PROJECT / "tests/released/1.2.0-review.tar.gz")
        self.cobfree("approve", "review", "again.txt", "--by", "A Reviewer")
        old, new = ([line[10:-10] for line in (self.dir / name).read_text().splitlines()]
                    for name in ("approvals.txt", "again.txt"))
        self.assertEqual(new, old)
        night = ("convert", "src", "-o", "out", "--report", "review", "--approvals", "approvals.txt", "--require-approval",
                 "--set=target.exec_blocks=free")
        self.assertRegex(self.cobfree(*night, status=1).text, r"; 1 of \d+ items not approved")
        self.assertIn("1 approval added", self.cobfree("approve", "review", "approvals.txt", "--by", "A Reviewer").text)
        self.cobfree(*night)


class Release130(Case):
    """Its tree has edits in SQL, LONG and DOUBT, none in BOOK and QUIET, and an open conflict in BOTH."""

    def setUp(self):
        super().setUp()
        self.run_tool("tar", "-xzf", PROJECT / "tests/released/1.3.0.tar.gz")
        self.before = self.tree("free")

    def night(self, *words, **more):
        return self.cobfree("convert", "host", "-o", "free", "--merge", "--report", "review", "--approvals", "approvals.txt",
                            *words, **more)

    def test_members_move_to_dual_form_with_their_edits(self):
        self.night(status=1)
        tree = self.tree("free")
        self.assertIn(b"           DISPLAY 'EDITED'.\n           EXEC SQL", tree["SQL.cbl"])
        self.assertEqual(tree["BOOK.cpy"], b"      *>A BOOK\n           DISPLAY 'BOOK'.\n")
        self.assertRegex(tree["LONG.cbl"], b"(?s)^000100 IDENTIFICATION.*'EDITED'")
        self.assertIn("approved", self.report()["summary"])
        self.put("host", {"LONG.cbl": self.tree("host")["LONG.cbl"].replace(b"LAST", b"FIX ")})
        self.night(status=1)
        self.assertRegex(self.tree("free")["LONG.cbl"], b"(?s)'EDITED'.*'FIX '")

    def test_its_report_can_be_approved_and_objected_to_and_its_approvals_still_count(self):
        self.cobfree("approve", "review", "again.txt", "--by", "A Reviewer")
        old, new = ({line.split("\t")[4] for line in (self.dir / name).read_text().splitlines()}
                    for name in ("approvals.txt", "again.txt"))
        self.assertLessEqual(old, new)
        self.cobfree("approve", "review", "approvals.txt", "--by", "B", "--code", "merge-conflict", "--object", "Not yet")
        self.night("--set=source.right_margin=72", "--set=target.exec_blocks=free", status=1)
        self.assertGreater(self.report()["summary"]["approved"], 0)
        self.assertEqual([(one["path"], one["reason"]) for one in self.report()["objections"]], [("BOTH.cbl", "Not yet")])

    def test_a_member_that_now_waits_keeps_its_last_output(self):
        self.assertIn("2 members wait", self.night(status=1).text)
        for name in ("DOUBT.cbl", "QUIET.cbl", "BOTH.cbl", "BOTH.cbl.conflict"):
            self.assertEqual(self.tree("free")[name], self.before[name])
        self.cobfree("resolve", "free", "BOTH.cbl", "--take", "host")
        self.night("--set", "source.right_margin=72")
        self.assertEqual(self.tree("free")["DOUBT.cbl"], self.before["DOUBT.cbl"])
        self.cobfree("convert", "free", "-o", "up", "--to", "fixed", "--like", "host", "--changed-only")
        self.assertEqual(list(self.tree("up")), ["DOUBT.cbl", "LONG.cbl", "SQL.cbl"])
