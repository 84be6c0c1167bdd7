import fcntl
import os
import resource
import subprocess
import time

from harness import COBFREE, FREE, Case, program


class Outputs(Case):
    def setUp(self):
        super().setUp()
        self.put("src", {"lib/A.cbl": program()})

    def convert(self, *words, **more):
        return self.cobfree("convert", "src", "-o", "out", *words, **more).text

    def test_foreign_and_edited_files_are_left_alone(self):
        self.put("out", {"lib/A.cbl": "mine\n"})
        self.assertIn("was not written by cobfree", self.convert(status=1))
        self.convert("--force")
        path = self.dir / "out/lib/A.cbl"
        edited, times = path.read_bytes().replace(b"HI", b"HO"), path.stat()
        path.write_bytes(edited)
        os.utime(path, ns=(times.st_atime_ns, times.st_mtime_ns))
        for _ in range(2):
            self.assertIn("was edited", self.convert(status=1))
        self.assertEqual(path.read_bytes(), edited)

    def test_a_file_that_equals_the_result_is_taken_over(self):
        self.put("out", {"lib/A.cbl": self.cobfree("convert", "src/lib/A.cbl").stdout})
        self.convert()
        self.put("src", {"lib/A.cbl": program(name="Q")})
        self.assertIn("Changed: lib/A.cbl\n", self.convert())

    def test_nothing_is_written_outside(self):
        self.put("elsewhere", {"file": "precious"})
        self.put("src", {"B.cbl": program(), "DECK": "./ ADD NAME=../../elsewhere/file\n" + program()})
        self.put("out", {})
        (self.dir / "out/lib").symlink_to("../elsewhere")
        (self.dir / "out/B.cbl").symlink_to("../elsewhere/file")
        self.assertIn("is a symbolic link", self.convert("--force", status=1))
        (self.dir / "src/link").symlink_to("../out")
        before = self.tree("out")
        self.cobfree("convert", "src", "--in-place", status=1)
        self.assertEqual(self.tree("elsewhere"), {"file": b"precious"})
        self.assertEqual(self.tree("out"), before)

    def test_odd_entries_get_a_sensible_result(self):
        os.mkfifo(self.dir / "src/pipe")
        (self.dir / "src/lib/loop").symlink_to("..")
        odd = os.fsdecode(b"K\xd6LN\n.cbl")
        self.put("src", {odd: program(), ".git/X.cbl": program()})
        for _ in range(2):
            text = self.cobfree("convert", "src", "-o", "src/out", "--report", "src/review", "--verbose").text
        self.assertIn("a pipe", text)
        self.assertIn("a link back", text)
        self.assertEqual(sorted(self.tree("src/out")), [odd, "lib/A.cbl"])
        (self.dir / "src/dangling").symlink_to("nothing")
        self.assertIn("[unreadable]", self.convert(status=1))

    def test_an_unreadable_file_is_refused(self):
        self.put("src", {"SECRET.cbl": program()})
        (self.dir / "src/SECRET.cbl").chmod(0)
        self.dir.chmod(0o777)
        text = self.as_another_user("convert", "src", "-o", "out", status=1).text
        self.assertIn("src/SECRET.cbl: error: cannot read this: Permission denied", text)
        self.assertEqual(list(self.tree("out")), ["lib/A.cbl"])

    def test_two_sources_with_one_name(self):
        self.put("other/src", {"lib/A.cbl": program(name="OTHER")})
        self.assertIn("[name-clash]", self.convert("other/src", status=1))
        self.assertNotIn(b"OTHER", self.tree("out")["src/lib/A.cbl"])

    def test_input_past_the_limits_is_refused_unloaded(self):
        with open(self.dir / "src/HUGE.cbl", "wb") as huge:
            huge.write(b"start")
            huge.truncate(4 << 30)
        self.put("src/" + "d/" * 66, {"A.cbl": program()})
        text = self.convert("-j", 1, "--verbose", status=1,
                            preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_AS, (1 << 30,) * 2))
        self.assertIn("larger than 256 MiB", text)
        self.assertIn("deeper than 64", text)
        with open(self.dir / "out/HUGE.cbl", "rb") as copy:
            self.assertEqual((copy.read(5), copy.seek(0, os.SEEK_END)), (b"start", 4 << 30))

    def test_a_second_run_is_told_of_the_first(self):
        self.convert()
        with open(self.dir / "out/.cobfree/lock") as lock:
            fcntl.flock(lock, fcntl.LOCK_EX)
            self.assertIn("another run", self.convert(status=2))


class InPlace(Case):
    def test_keeps_modes_and_every_different_original(self):
        for name in ("ONE", "TWO", "ONE"):
            self.put("src", {"A.cbl": program(name=name)})
            (self.dir / "src/A.cbl").chmod(0o764)
            self.cobfree("convert", "src", "--in-place")
            self.assertEqual((self.dir / "src/A.cbl").stat().st_mode & 0o777, 0o764)
        backups = {path: text.decode() for path, text in self.tree("src/.cobfree").items() if "backup" in path}
        self.assertEqual(backups, {"backup/A.cbl": program(name="ONE"), "backup-2/A.cbl": program(name="TWO")})

    def test_a_book_that_is_not_listed_stays_fixed_and_is_read_so(self):
        self.put("src", {"A.cbl": program("           COPY B.\n"), "B.cpy": "000100     GOBACK.\n"})
        done = self.cobfree("convert", "src", "--in-place", "--no-backup", "--files-from", "-", "--verbose", stdin=b"src/A.cbl\n")
        self.assertIn("[fixed-island]", done.text)
        self.assertFalse((self.dir / "src/.cobfree/backup").exists())

    def test_a_kill_loses_nothing(self):
        self.put("src", {f"d{n % 7}/M{n}.cbl": program("           DISPLAY 'HI'.\n" * 200, f"M{n}") for n in range(400)})
        before = self.tree("src")
        self.cobfree("convert", "src", "-o", "out")
        after = self.tree("out")
        cut_short = 0
        for trigger in ("d0/M0.cbl", "d1/M1.cbl", "d2/M2.cbl"):
            run = subprocess.Popen([COBFREE, "convert", "src", "--in-place", "-q", "-j", "1"], cwd=self.dir)
            while run.poll() is None and not (self.dir / "src" / trigger).read_text().startswith(FREE):
                time.sleep(0.0002)
            run.kill()
            run.wait()
            now, backups = self.tree("src"), self.tree("src/.cobfree/backup")
            cut_short += any(now[path] == before[path] for path in before)
            for path in before:
                self.assertTrue(now[path] == before[path] or (now[path], backups[path]) == (after[path], before[path]))
        self.assertGreater(cut_short, 0)
        self.put("src", {"d0/.cobfree-tmp-1-1": "half"})
        self.put("src/.cobfree", {"journal": ""})
        self.cobfree("convert", "src", "--in-place")
        self.assertTrue(self.tree("src") == after)
        self.assertTrue(self.tree("src/.cobfree/backup") == before)
