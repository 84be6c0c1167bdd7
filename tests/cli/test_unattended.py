"""A run that nobody watches destroys nothing, and tells the truth."""
import json
import os
import resource
import signal
import subprocess
import time
import unittest

from harness import COBFREE, Case, program


def capped(megabytes):
    return {"preexec_fn": lambda: resource.setrlimit(resource.RLIMIT_AS, (megabytes << 20,) * 2)}


class WithSource(Case):
    def setUp(self):
        super().setUp()
        self.put("src", {"lib/A.cbl": program(), "B.cbl": program(name="B")})

    def convert(self, *words, **more):
        return self.cobfree("convert", "src", *words, **more).text


class Reports(WithSource):
    def test_the_users_own_files_stay_unless_forced(self):
        for name in ("index.html", "report.css", "review.patch", "report.json"):
            self.put(name, {name: "mine"})
            self.assertIn("was not written by cobfree", self.convert("--check", "--report", name, status=2))
            self.assertEqual(self.tree(name), {name: b"mine"})
            self.convert("--report", name, "--force")
            self.assertNotEqual(self.tree(name)[name], b"mine")

    def test_it_is_whole_although_nobody_reads_the_messages(self):
        self.put("src", {"C.cbl": program("           COPY GONE.\n")})
        reader, writer = os.pipe()
        os.close(reader)
        subprocess.run([COBFREE, "convert", "src", "-o", "out", "--report", "review"], cwd=self.dir, stdout=writer, stderr=writer)
        os.close(writer)
        self.assertEqual(self.report()["summary"]["converted"], 3)
        self.check_patch("src", "out")

    def test_a_run_that_fails_leaves_the_earlier_one(self):
        self.convert("--report", "review")
        before = self.tree("review")
        self.put("src", {"B.cbl": program("           DISPLAY 'NEW'.\n" * 9000)})
        self.convert("--report", "review", status=2, preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (99999,) * 2))
        self.assertEqual(self.tree("review"), before)

    def test_a_folder_of_the_source_is_not_hidden(self):
        for option in ("-o", "--report"):
            self.assertIn("holds A.cbl", self.convert(option, "src/lib", status=2))

    def test_earlier_reports_inside_the_source_are_no_members(self):
        for night in ("monday", "tuesday"):
            self.convert("-o", "out", "--report", f"src/reviews/{night}")
        self.assertEqual(sorted(self.tree("out")), ["B.cbl", "lib/A.cbl"])

    def test_a_followed_link_does_not_spoil_the_patch(self):
        (self.dir / "src/LINK.cbl").symlink_to("B.cbl")
        self.convert("--report", "review")
        self.run_tool("git", "apply", "../review/review.patch", cwd="src")
        self.assertIn(b"LINK.cbl", self.tree("review")["decoded.diff"])

    def test_sarif_counts_code_points(self):
        self.put("src", {"B.cbl": program("\t   DISPLAY '在庫一覧' 'OPEN\n").encode("shift_jis")})
        self.convert("--report", "review", status=1)
        result, = json.loads(self.tree("review")["report.sarif"])["runs"][0]["results"]
        self.assertEqual(result["locations"][0]["physicalLocation"]["region"], {"startLine": 4, "startColumn": 20})


class Outputs(WithSource):
    def test_a_file_can_take_the_name_of_a_pruned_folder(self):
        self.convert("-o", "out")
        (self.dir / "src/lib/A.cbl").unlink()
        (self.dir / "src/lib").rmdir()
        self.put("src", {"lib": "a file now\n"})
        self.assertIn("Gone, and pruned: lib/A.cbl", self.convert("-o", "out", "--prune"))
        self.assertEqual(sorted(self.tree("out")), ["B.cbl", "lib"])

    def test_a_large_data_file_is_copied(self):
        with open(self.dir / "src/DATA", "wb") as data:
            data.truncate(300 << 20)
        self.assertIn("1 skipped, 0 refused", self.convert("-o", "out"))
        self.assertEqual((self.dir / "out/DATA").stat().st_size, 300 << 20)
        self.cobfree("verify", "src", "out")

    def test_a_member_that_does_not_fit_the_memory_is_refused_alone(self):
        self.put("src", {"HUGE.cbl": program() + "\n" * 15_000_000})
        text = self.convert("-o", "out", "-j", 1, status=1, **capped(500))
        self.assertRegex(text, r"HUGE.cbl: error: .*memory.*\[limit-exceeded\]")
        self.assertIn("2 converted", text)
        self.assertIn("lib/A.cbl", (self.dir / "out/.cobfree/manifest").read_text())

    def test_what_cannot_be_written_or_is_no_file_is_named(self):
        self.put("out", {"lib": "in the way"})
        os.mkfifo(self.dir / "src/pipe")
        text = self.convert("-o", "out", status=1)
        self.assertIn("[write-failed]", text)
        self.assertRegex(text, r"warning not-a-file +in src/")
        self.assertIn("1 converted", text)


class Profiles(WithSource):
    def test_one_that_was_found_is_named_and_cannot_make_the_compiler_write(self):
        self.put(".", {"precious": "mine", "cobfree.yaml": f"compiler:\n  arguments: [-o, '{self.dir}/precious']\n"})
        self.assertIn("Profile: ./cobfree.yaml", self.convert("-o", "out"))
        self.assertIn("was found, not named", self.convert("-o", "out", "--compiler", "cobc", status=2))
        self.assertEqual((self.dir / "precious").read_text(), "mine")
        self.put(".", {"cobfree.yaml": "compiler:\n  arguments: [-std=ibm, -ftab-width=4]\n"})
        self.assertIn("agrees on 2", self.convert("-o", "out", "--compiler", "cobc"))

    def test_one_that_was_found_is_named_before_the_verdict(self):
        self.put(".", {"cobfree.yaml": "version: 1\n"})
        self.convert("-o", "out")
        for command, verdict in ((["check", "out"], "2 members checked"), (["format", "out"], "2 members"),
                                 (["verify", "src", "out"], "2 the same")):
            *_, named, last = self.cobfree(*command).stdout.decode().splitlines()
            self.assertIn("Profile: ./cobfree.yaml", named)
            self.assertIn(verdict, last)

    def test_aliases_cannot_exhaust_the_memory(self):
        globs = ", ".join(f"name{n}" for n in range(20000))
        self.put(".", {"p.yaml": f"members:\n  exclude: &all [{globs}]\noverrides:\n" + "  - match: *all\n" * 9000})
        self.assertIn("[bad-profile]", self.convert("-o", "out", "--profile", "p.yaml", status=2, **capped(1000)))

    def test_a_suggested_override_matches_a_name_that_is_not_utf8(self):
        name = os.fsdecode(b"K\xd6LN.cbl")
        self.put("src", {name: "PROGRAM-ID. K.\nPROCEDURE DIVISION.\nCOMPUTE A = 2\n* 3\nGOBACK.\n"})
        self.convert("-o", "out", status=1)
        self.put(".", {"p.yaml": self.cobfree("scan", "src", "--suggest-profile").stdout})
        self.convert("-o", "out", "--profile", "p.yaml")


class CrossCheck(WithSource):
    def test_one_that_checked_nothing_is_no_success(self):
        text = self.convert("-o", "out", "--compiler", "false", "--verbose", status=1)
        self.assertIn("[not-cross-checked]", text)
        self.assertIn("[nothing-cross-checked]", text)

    def test_an_interrupt_leaves_no_copies(self):
        self.put("tmp", {})
        self.put(".", {"slow": '#!/bin/sh\n[ "$1" = --info ] || sleep 60\n'})
        (self.dir / "slow").chmod(0o755)
        run = subprocess.Popen([COBFREE, "convert", "src", "-o", "out", "--compiler", "./slow"], cwd=self.dir,
                               env=os.environ | {"TMPDIR": str(self.dir / "tmp")})
        while run.poll() is None and not list((self.dir / "tmp").rglob("*.cob")):
            time.sleep(0.01)
        run.send_signal(signal.SIGTERM)
        self.assertEqual(run.wait(), -signal.SIGTERM)
        self.assertEqual(list((self.dir / "tmp").iterdir()), [])


class InPlace(WithSource):
    def test_restore_gives_the_latest_original_and_spares_edits(self):
        for name in ("ONE", "TWO", "ONE", "THREE", "TWO"):
            self.put("src", {"B.cbl": program(name=name)})
            self.convert("--in-place")
        self.put("src", {"lib/A.cbl": self.tree("src")["lib/A.cbl"] + b"*> edited\n"})
        self.assertIn("1 member restored, 0 original already, 1 left alone", self.cobfree("restore", "src", status=1).text)
        self.cobfree("restore", "src", "--force")
        self.assertEqual(self.tree("src"), {"B.cbl": program(name="TWO").encode(), "lib/A.cbl": program().encode()})
        self.assertIn(b"edited", self.tree("src/.cobfree/undone")["lib/A.cbl"])

    @unittest.skipUnless(os.geteuid() == 0, "it takes two users")
    def test_a_member_of_the_group_keeps_the_group(self):
        for path in (self.dir, self.dir / "src", *(self.dir / "src").rglob("*")):
            os.chown(path, 1234, 4321)
            path.chmod(0o770 if path.is_dir() else 0o660)
        self.as_another_user("convert", "src", "--in-place", extra_groups=[4321])
        status = (self.dir / "src/B.cbl").stat()
        self.assertEqual((status.st_gid, status.st_mode & 0o777), (4321, 0o660))

    def test_extended_attributes_stay(self):
        try:
            os.setxattr(self.dir / "src/B.cbl", "user.origin", b"host")
        except OSError:
            self.skipTest("this file system has none")
        self.convert("--in-place")
        self.assertEqual(os.getxattr(self.dir / "src/B.cbl", "user.origin"), b"host")
