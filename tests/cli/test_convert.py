import os
import pty
import subprocess

from harness import BROKEN, COBFREE, FREE, SAMPLES, Case, as_cards, program


class Samples(Case):
    def printed(self, tree, *flags):
        self.run_tool("cobc", "-x", "-w", "-Icopybooks", *flags, "-o", self.dir / "billing", "programs/BILLING.cbl",
                      "programs/RATING.cbl", cwd=tree)
        return self.run_tool(self.dir / "billing").text

    def test_print_the_same_before_and_after_and_back(self):
        self.cobfree("convert", SAMPLES, "-o", "out", "--strict", "--round-trip")
        self.cobfree("convert", "out", "-o", "back", "--to", "fixed")
        for flags, line in (([], "TOTAL                    $466.50"), (["-fdebugging-line"], "TRACE: RATE 1.85")):
            before = self.printed(SAMPLES, *flags)
            self.assertIn(line, before)
            self.assertEqual(self.printed("out", *flags), before)
            self.assertEqual(self.printed("back", *flags), before)

    def test_convert_alike_for_any_jobs_and_only_once(self):
        for line in self.cobfree("profile", "list").text.splitlines():
            name = line.split()[0]
            for source, output, jobs in ((SAMPLES, "one", 1), (SAMPLES, "eight", 8), (f"one-{name}", "again", 2)):
                self.cobfree("convert", source, "-o", f"{output}-{name}", "-j", jobs, "--profile", name)
                self.assertEqual(self.tree(f"{output}-{name}"), self.tree(f"one-{name}"))


class Convert(Case):
    def test_a_refusal_stops_no_other_member(self):
        self.put("src", {"A.cbl": program(), "BAD.cbl": BROKEN})
        done = self.cobfree("convert", "src", "-o", "out", status=1)
        self.assertIn(b"src/BAD.cbl:2:20: error:", done.stderr)
        self.assertIn(b"1 converted and verified, 0 unchanged, 0 skipped, 1 refused", done.stdout)
        self.assertEqual(self.tree("out")["BAD.cbl"].decode(), BROKEN)
        self.assertTrue(self.tree("out")["A.cbl"].decode().startswith(FREE))

    def test_a_file_or_standard_input_goes_to_standard_output(self):
        self.put(".", {"A.cbl": "000100 GOBACK.\n"})
        self.assertEqual(self.cobfree("convert", "A.cbl").text, FREE + "GOBACK.\n")
        self.assertEqual(self.cobfree("convert", "-", stdin=b"000100 GOBACK.\n").text, FREE + "GOBACK.\n")
        self.assertEqual(self.cobfree("convert", "-", stdin=BROKEN.encode(), status=1).stdout.decode(), BROKEN)
        self.assertEqual(self.cobfree("logical", "A.cbl").text, "GOBACK.\n")

    def test_several_sources_go_each_under_its_name(self):
        self.put(".", {"a/P.cbl": program("           COPY B.\n"), "b/B.cpy": "           GOBACK.\n", "C.cbl": program()})
        self.assertNotIn("island", self.cobfree("convert", "a/", "b", "C.cbl", "-o", "out").text)
        self.assertEqual(list(self.tree("out")), ["C.cbl", "a/P.cbl", "b/B.cpy"])

    def test_a_profile_above_the_source_is_found(self):
        self.put(".", {"cobfree.yaml": "target:\n  indent: 2\n", "src/A.cbl": "000100 GOBACK.\n"})
        self.assertEqual(self.cobfree("convert", "src/A.cbl").text, FREE + "  GOBACK.\n")
        self.assertEqual(self.cobfree("convert", "src/A.cbl", "--profile", "gnucobol").text, FREE + "GOBACK.\n")

    def test_strict_refuses_a_member_with_a_warning(self):
        self.put("src", {"A.cbl": "       CBL APOST\n" + program()})
        self.assertEqual(self.cobfree("convert", "src", "-o", "out", "-q").text, "")
        self.cobfree("convert", "src", "-o", "out", "--strict", status=1)
        self.assertEqual(self.tree("out"), self.tree("src"))

    def test_a_bad_command_line_writes_nothing(self):
        self.put("src", {"A.cbl": program()})
        for words, says in ((["--set", "target.indnt=1"], "target.indent"), (["--profile", "iso2020"], "iso20"),
                            (["--exclud", "x"], "--exclude"), (["-j", "0"], "--jobs"), (["nowhere"], "nowhere"),
                            (["--in-place"], "together"), (["--to", "wide"], "fixed"), (["-v"], "convert --help"),
                            (["--compiler", "no-such-cobc"], "cannot find the compiler")):
            self.assertIn(says, self.cobfree("convert", "src", "-o", "out", *words, status=2).text)
            self.assertFalse((self.dir / "out").exists())
        self.assertIn("--in-place", self.cobfree("convert", "src", "-o", "src/", status=2).text)
        self.assertIn("-o OUT", self.cobfree("convert", "src", status=2).text)

    def test_a_deck_becomes_a_folder(self):
        deck = "./ ADD NAME=MAIN\n" + program("           COPY B.\n") + "./ ADD NAME=B\n           GOBACK.\n./ ENDUP\n"
        self.put("src", {"TEXT.txt": deck, "HOST": as_cards(deck)})
        self.assertNotIn("island", self.cobfree("convert", "src", "-o", "out").text)
        self.assertEqual(list(self.tree("out/TEXT")), ["B", "MAIN"])
        self.assertEqual(self.tree("out/HOST"), self.tree("out/TEXT"))

    def test_colour_appears_on_a_terminal_only(self):
        self.put("src", {"A.cbl": "000100 GOBACK.\n"})
        self.assertNotIn("\x1b", self.cobfree("convert", "src", "--diff").text)
        for no_colour, expected in (("", True), ("1", False)):
            ours, theirs = pty.openpty()
            subprocess.run([COBFREE, "convert", "src", "--diff"], cwd=self.dir, stdout=theirs, stderr=theirs,
                           env={"TERM": "xterm", "NO_COLOR": no_colour}, check=True)
            # A terminal hands its text on in parts, and at its leisure.
            os.write(theirs, b"<end>")
            shown = b""
            while not shown.endswith(b"<end>"):
                shown += os.read(ours, 4096)
            os.close(ours)
            os.close(theirs)
            self.assertEqual(b"\x1b[32m+GOBACK." in shown, expected)
