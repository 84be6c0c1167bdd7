"""Nothing that a run writes lets anyone read text of a member that they could not read in the source."""
import os
import stat
import unittest

from harness import Case, program

SECRET = program("           DISPLAY 'HUNTER2'.\n           COPY GONE.\n           EJECT HUNTER2\n")


class Privacy(Case):
    def setUp(self):
        super().setUp()
        self.addCleanup(os.umask, os.umask(0o022))
        self.put("src", {"pay/P.cbl": SECRET, "OPEN.cbl": program()})

    def readable(self, search=stat.S_IXOTH, read=stat.S_IROTH):
        return [str(path.relative_to(self.dir)) for top in ("out", "review") for path in (self.dir / top).rglob("*")
                if path.is_file() and b"HUNTER2" in path.read_bytes() and path.stat().st_mode & read
                and all((self.dir / up).stat().st_mode & search for up in path.relative_to(self.dir).parents[:-1])]

    def night(self):
        self.cobfree("convert", "src", "-o", "out", "--report", "review", "--merge")

    def test_what_becomes_private_later_is_closed_by_the_next_run(self):
        for private, mode in (("src/pay/P.cbl", 0o600), ("src/pay", 0o700), ("src", 0o700)):
            with self.subTest(private):
                self.run_tool("rm", "-rf", "out", "review")
                self.night()
                self.assertIn("out/pay/P.cbl", self.readable())
                (self.dir / private).chmod(mode)
                self.night()
                self.assertEqual(self.readable(), [])
                self.run_tool("chmod", "-R", "go+rX", "src")

    def test_a_folder_that_holds_other_files_keeps_its_mode(self):
        (self.dir / "src").chmod(0o700)
        self.put("out", {"NOTES": "mine"})
        self.night()
        self.assertEqual((self.readable(), stat.S_IMODE((self.dir / "out").stat().st_mode)), ([], 0o755))

    def test_other_members_stay_open(self):
        (self.dir / "src/pay/P.cbl").chmod(0o600)
        self.night()
        self.assertEqual(stat.S_IMODE((self.dir / "out/OPEN.cbl").stat().st_mode), 0o644)

    @unittest.skipUnless(os.geteuid() == 0, "only root can give a file to any group")
    def test_a_group_keeps_its_rights_only_where_the_result_belongs_to_it(self):
        (self.dir / "src/pay/P.cbl").chmod(0o640)
        self.night()
        self.assertIn("review/review.patch", self.readable(stat.S_IXGRP, stat.S_IRGRP))
        os.chown(self.dir / "src/pay/P.cbl", -1, 4242)
        self.night()
        self.assertEqual(self.readable(stat.S_IXGRP, stat.S_IRGRP), [])
