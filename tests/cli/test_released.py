"""What release 1.0.0 stored. The archive has a source, its profile, an OUT, a report, and a folder converted in place twice."""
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
        self.assertIn("0 new, 1 changed, 0 gone; 1 written", text)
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
