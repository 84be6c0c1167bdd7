"""cobfree.exe under Wine. scripts/release runs these, with $ORDINARY_COBFREE as the program for this machine."""
import json
import os
import pty
import re
import signal
import subprocess
import time
from pathlib import Path

import test_examples
from harness import COBFREE, FREE, SAMPLES, Case, program

ORDINARY = os.environ["ORDINARY_COBFREE"]
STAND_IN = COBFREE.parent / "stand-in.exe"
PAIR = {"programs/A.cbl": program(), "programs/B.cbl": program(name="B")}


def on_drive(path):
    return "Z:" + str(path).replace("/", "\\")


def scratch_folders():
    return list(Path(os.environ["WINEPREFIX"]).glob("drive_c/users/**/Temp/cobfree*"))


def wait_for(condition):
    deadline = time.monotonic() + 60
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.05)


class Examples(test_examples.Examples):
    # That one warns of names that would be one file on Windows. Here they are an error, which `Paths` tests. Wine has no cobc.
    examples = [example for example in test_examples.EXAMPLES
                if example.name != "names-that-clash.txt" and "--compiler cobc" not in example.read_text()]


class Paths(Case):
    def converted(self, folder):
        return sorted(name for name, content in self.tree(folder).items() if content.startswith(FREE.encode()))

    def test_every_spelling_of_a_folder(self):
        self.put("my src", PAIR)
        share = Path(os.environ["WINEPREFIX"]) / "dosdevices" / "unc" / "host" / "share"
        share.parent.mkdir(parents=True, exist_ok=True)
        share.unlink(missing_ok=True)
        share.symlink_to(self.dir)
        whole = on_drive(self.dir)
        for number, start in enumerate([".\\", "Z:", whole + "\\", whole[2:] + "/", f"\\\\?\\{whole}\\", "\\\\host\\share\\",
                                        "\\\\?\\UNC\\host\\share\\", "MY SRC\\programs\\..\\..\\"]):
            with self.subTest(start):
                self.cobfree("convert", start + "my src\\", "-o", f"{start}deep\\out{number}")
                self.assertEqual(self.converted(f"deep/out{number}"), sorted(PAIR))
        self.cobfree("convert", 'my src"', "-o", "quoted")
        self.assertEqual(self.converted("quoted"), sorted(PAIR))

    def test_the_source_is_never_the_output(self):
        self.put("q", PAIR)
        before = self.tree("q")
        for output in ("Q", on_drive(self.dir / "Q") + "\\", "q\\programs\\.."):
            self.assertIn("would replace the source", self.cobfree("convert", "q", "-o", output, "--force", status=2).text)
        self.assertIn("a folder of its own", self.cobfree("convert", "q", "-o", "new", "--report", "NEW", status=2).text)
        self.assertEqual(self.tree("q"), before)

    def test_long_foreign_and_reserved_names(self):
        names = ["/".join(["a-folder-with-a-long-name" * 2] * 7) + "/P.cbl", "Löhne/給与.cbl", "CON.cbl", "AUX.cpy", "nul/COM1.cbl"]
        self.put("Quellé", {name: program() for name in names})
        self.assertIn("5 converted", self.cobfree("convert", "Quellé", "-o", "出力", "--report", "review").text)
        self.assertEqual(self.converted("出力"), sorted(names))
        self.assertEqual([member["path"] for member in self.report()["members"]], sorted(names))
        self.assertTrue(self.cobfree("convert", "Quellé\\CON.cbl").stdout.startswith(FREE.encode()))

    def test_wildcards_in_operands_but_not_in_options(self):
        self.put("src", {**PAIR, "programs/C.cblold": program(), "old/D[1].CBL": program()})
        self.cobfree("convert", "src\\*\\*.cbl", "-o", "out", "--exclude", "B*")
        self.assertEqual((sorted(self.tree("out")), self.converted("out")),
                         (["A.cbl", "B.cbl", "D[1].CBL"], ["A.cbl", "D[1].CBL"]))
        self.cobfree("convert", "src", "-o", "tree", "--exclude", "programs\\*")
        self.assertEqual(self.converted("tree"), ["old/D[1].CBL"])
        self.assertIn("cannot read src/*.none", self.cobfree("convert", "src\\*.none", "-o", "out", status=2).text)

    def test_lists_places_and_messages_take_either_separator(self):
        self.put("src", PAIR)
        for number, line in enumerate(["programs/A.cbl", "programs\\A.cbl", "src\\programs\\A.cbl", "PROGRAMS\\a.CBL",
                                       on_drive(self.dir / "src/programs/A.cbl")]):
            with self.subTest(line):
                self.cobfree("convert", "src", "-o", f"out{number}", "--files-from", "-", stdin=line.encode() + b"\r\n")
                self.assertEqual(list(self.tree(f"out{number}")), ["programs/A.cbl"])
        self.assertEqual(self.cobfree("locate", "src", ".\\out0", "src\\programs\\A.cbl:4").stdout, b"./out0/programs/A.cbl:5\n")
        message = on_drive(self.dir / "out0/programs/A.cbl") + ":5: error: x\r\n"
        self.assertEqual(self.cobfree("locate", "out0", "src", stdin=message.encode()).stdout,
                         b"src/programs/A.cbl:4: error: x\r\n")

    def test_a_profile_is_found_and_extends_another(self):
        self.put(".", {"base.yaml": "target: {indent: 3}\n", "site/cobfree.yaml": "extends: ..\\base.yaml\n",
                       "site/src/A.cbl": program()})
        done = self.cobfree("convert", "site\\src", "-o", "out")
        self.assertIn("Profile: site/cobfree.yaml", done.text)
        self.run_tool(ORDINARY, "convert", "site/src", "-o", "expected")
        self.assertEqual(self.tree("out"), self.tree("expected"))
        self.assertIn(b"\n   IDENTIFICATION", self.tree("out")["A.cbl"])

    def test_names_that_differ_only_in_case(self):
        self.put("one", {"RATE.cbl": program()})
        self.put("two", {"rate.cbl": program(name="OTHER")})
        self.assertIn("[name-clash]",
                      self.cobfree("convert", "one\\RATE.cbl", "two\\rate.cbl", "-o", "out", "--force", status=1).text)
        self.assertEqual(list(self.tree("out")), ["RATE.cbl"])
        self.assertNotIn(b"OTHER", self.tree("out")["RATE.cbl"])
        self.cobfree("convert", "two", "-o", "out", "--prune")
        # Wine does not carry out a renaming that changes only the case.
        self.assertEqual([(name.lower(), b"OTHER" in text) for name, text in self.tree("out").items()], [("rate.cbl", True)])
        self.cobfree("convert", "two", "-o", "out", "--check")

    def test_a_stored_name_cannot_lead_out_of_the_folder(self):
        self.put("src", {"A.cbl": program(), "..\\victim.cbl": program()})
        self.run_tool(ORDINARY, "convert", "src", "-o", "out")
        (self.dir / "out/..\\victim.cbl").rename(self.dir / "victim.cbl")
        (self.dir / "src/..\\victim.cbl").unlink()
        self.cobfree("convert", "src", "-o", "out", "--prune")
        self.assertTrue((self.dir / "victim.cbl").exists())


class Files(Case):
    def test_standard_streams_keep_every_byte(self):
        text = (program() + "      * \x1a\xe9\n").replace("\n", "\r\n").encode("latin-1")
        result = self.cobfree("convert", "-", stdin=text).stdout
        self.assertEqual(result, self.run_tool(ORDINARY, "convert", "-", stdin=text).stdout)
        self.assertIn(b"\x1a\xe9\r\n", result)

    def test_in_place_and_back_with_a_read_only_member(self):
        self.put("src", PAIR)
        member = self.dir / "src/programs/A.cbl"
        member.chmod(0o444)
        before = self.tree("src")
        self.cobfree("convert", "src", "-o", "out")
        self.assertEqual((self.dir / "out/programs/A.cbl").stat().st_mode & 0o222, 0)
        self.cobfree("convert", "src", "-o", "out", "--set", "target.indent=2")
        self.assertNotIn("warning", self.cobfree("convert", "src", "--in-place", "--set", "target.indent=2").text)
        self.assertEqual((self.tree("src"), member.stat().st_mode & 0o222), (self.tree("out"), 0))
        self.cobfree("restore", "src")
        self.assertEqual((self.tree("src"), member.stat().st_mode & 0o222), (before, 0))

    def hold(self, path, milliseconds):
        holder = subprocess.Popen(["wine", STAND_IN, "hold", path, str(milliseconds)], cwd=self.dir, stdout=subprocess.PIPE)
        self.addCleanup(holder.communicate)
        self.addCleanup(holder.kill)
        self.assertEqual(holder.stdout.readline().strip(), b"held")

    def test_a_file_that_is_held_for_a_moment_is_waited_for(self):
        self.put("src", PAIR)
        self.hold("src/programs/A.cbl", 1500)
        self.assertIn("2 converted", self.cobfree("convert", "src", "--in-place").text)

    def test_a_file_that_stays_held_is_left_as_it_was(self):
        self.put("src", PAIR)
        self.hold("src/programs/A.cbl", 600_000)
        self.assertRegex(self.cobfree("convert", "src", "--in-place", status=1).text, r"A.cbl: error: .*\[write-failed\]")
        self.assertEqual(sorted(self.tree("src")), sorted(PAIR))
        self.assertEqual(self.tree("src")["programs/A.cbl"], PAIR["programs/A.cbl"].encode())

    def test_an_output_its_bases_and_its_approvals_move_between_the_systems(self):
        self.put("src", {str(path.relative_to(SAMPLES)): path.read_bytes() for path in SAMPLES.rglob("*.*")})
        night = ["convert", "src", "-o", "out", "--merge", "--report", "review"]
        member = "programs/TWO.cbl"
        body = "".join(f"           DISPLAY '{word}'.\n" for word in "ABCDEFGH")
        self.put("src", {member: program(body)})
        self.cobfree(*night)
        self.cobfree("approve", "review", "signed\\all.txt", "--by", "Zoë")
        self.run_tool(ORDINARY, *night, "--approvals", "signed", "--require-approval")
        self.assertIn("Zoë", (self.dir / "signed/all.txt").read_text())
        self.put("out", {member: self.tree("out")[member].replace(b"'A'", b"'OURS'")})
        for command, old, new in ((ORDINARY, "'D'", "'FIRST'"), (COBFREE, "'H'", "'SECOND'")):
            body = body.replace(old, new)
            self.put("src", {member: program(body)})
            self.run_tool(command, *night)
        self.assertEqual(re.findall(rb"'(\w\w+)'", self.tree("out")[member]), [b"OURS", b"FIRST", b"SECOND"])
        self.assertNotIn("\\", json.dumps([one["path"] for one in self.report()["members"]]))

    def test_the_other_commands_say_what_they_say_on_linux(self):
        self.put("src", {str(path.relative_to(SAMPLES)): path.read_bytes() for path in SAMPLES.rglob("*.*")})
        self.run_tool(ORDINARY, "convert", "src", "-o", "out")
        member = "programs/BILLING.cbl"
        self.put("theirs", {"B.cbl": self.tree("src")[member].replace(b"STOP RUN", b"GOBACK  ")})
        for words in (["scan", "src", "--json"], ["diff", f"out/{member}", "theirs/B.cbl"], ["logical", f"src/{member}"],
                      ["locate", "src", "out", "--json"], ["profile", "show", "ibm"], ["explain"], ["convert", "src", "--diff"]):
            with self.subTest(words[0]):
                expected = self.run_tool(ORDINARY, *words, status=(0, 1))
                self.assertEqual(self.cobfree(*words, status=expected.returncode).stdout, expected.stdout)
        self.cobfree("convert", "out", "-o", "back", "--to", "fixed", "--like", "src")
        self.assertEqual(self.tree("back"), self.tree("src"))
        self.cobfree("merge", f"src/{member}", f"out/{member}", "theirs\\B.cbl")
        self.assertIn(b"GOBACK", self.tree("out")[member])

    def test_a_console_shows_colour_and_any_letter(self):
        self.put("src", {"Löhne.cbl": "       PROGRAM-ID. BAD.\n           DISPLAY 'OPEN\n"})
        screen, console = pty.openpty()
        run = subprocess.Popen([COBFREE, "convert", "src", "--check"], cwd=self.dir, stdin=console, stdout=console,
                               stderr=console,
                               env={**os.environ, "TERM": "xterm", "NO_COLOR": ""})
        self.assertEqual(run.wait(60), 1)
        shown = os.read(screen, 1 << 16).decode()
        os.close(screen)
        os.close(console)
        self.assertIn("Löhne.cbl", shown)
        self.assertRegex(shown, r"\[[0-9;]*31m")


class Children(Case):
    def start(self, *words, hangs=False, console=None):
        self.put("src", {"A.cbl": program()})
        extra = {"STAND_IN_LOG": on_drive(self.dir / "log"), "WINEPATH": on_drive(STAND_IN.parent),
                 "STAND_IN_TICKS": on_drive(self.dir / "ticks") if hangs else ""}
        run = subprocess.Popen([COBFREE, "convert", "src", "-o", "out", "--compiler", "stand-in", *words], cwd=self.dir,
                               env={**os.environ, **extra}, stdin=console or subprocess.DEVNULL, text=True,
                               stdout=console or subprocess.DEVNULL, stderr=console or subprocess.PIPE)
        self.addCleanup(run.kill)
        return run

    def expect_nothing_left(self):
        def ticks_stop():
            size = (self.dir / "ticks").stat().st_size
            time.sleep(0.5)
            return (self.dir / "ticks").stat().st_size == size
        wait_for(ticks_stop)
        self.assertEqual(scratch_folders(), [])

    def test_arguments_reach_the_compiler_as_they_are(self):
        words = ['-DA="b c"', "-IC:\\my books\\", "-Dé=%PATH%&^", '-Dq=\\"']
        self.put(".", {"p.yaml": json.dumps({"compiler": {"arguments": words}})})
        run = self.start("--profile", "p.yaml")
        said = run.communicate(timeout=60)[1]
        self.assertEqual(run.returncode, 0, said)
        self.assertIn("\t".join(words), (self.dir / "log").read_text(encoding="utf-16-le"))

    def test_the_time_limit_ends_the_compiler_and_its_children(self):
        run = self.start("--compiler-timeout", "1", hangs=True)
        self.assertIn("did not end in time", run.communicate(timeout=60)[1])
        self.expect_nothing_left()

    def test_a_second_run_is_locked_out_and_ctrl_c_clears_up(self):
        keyboard, console = pty.openpty()
        self.addCleanup(os.close, keyboard)
        self.addCleanup(os.close, console)
        run = self.start(hangs=True, console=console)
        wait_for((self.dir / "ticks").exists)
        self.assertIn("another run of cobfree", self.cobfree("convert", "src", "-o", "OUT", status=2).text)
        run.send_signal(signal.SIGINT)  # Wine makes Ctrl-C of it.
        run.communicate(timeout=60)
        self.assertNotEqual(run.returncode, 0)
        self.expect_nothing_left()
        self.cobfree("convert", "src", "-o", "out")

    def test_a_kill_ends_the_children_and_the_next_run_clears_up(self):
        run = self.start(hangs=True)
        wait_for((self.dir / "ticks").exists)
        run.kill()
        run.communicate(timeout=60)
        self.assertEqual(len(scratch_folders()), 1)
        self.start().communicate(timeout=60)
        self.expect_nothing_left()
