import json
import os
import shutil

from harness import BROKEN, SAMPLES, Case, as_cards, program


class Nightly(Case):
    def setUp(self):
        super().setUp()
        self.put("src", {"A.cbl": program("           COPY B.\n"), "B.cpy": "           GOBACK.\n", "C.cbl": program()})
        self.convert()

    def convert(self, *words, **more):
        return self.cobfree("convert", "src", "-o", "out", *words, **more).text

    def test_change_is_judged_by_content(self):
        stamps = {path: path.stat().st_mtime_ns for path in (self.dir / "out").glob("[AB].*")}
        old = (self.dir / "src/C.cbl").stat()
        self.put("src", {"C.cbl": program(name="Q"), "D.cbl": program(), "B.cpy": "           GOBACK.\n"})
        os.utime(self.dir / "src/C.cbl", ns=(old.st_atime_ns, old.st_mtime_ns))
        self.assertIn("Changed: C.cbl\nNew: D.cbl\n", self.convert("--report", "review"))
        self.assertEqual(self.report()["since_last_run"], {"new": ["D.cbl"], "changed": ["C.cbl"], "gone": []})
        self.assertEqual(stamps, {path: path.stat().st_mtime_ns for path in stamps})
        self.cobfree("convert", "src", "-o", "fresh", "--report", "fresh-review")
        self.assertEqual(self.report() | {"since_last_run": None}, self.report("fresh-review"))

    def test_a_member_follows_its_book_and_its_profile(self):
        self.put("src", {"B.cpy": BROKEN})
        for _ in range(2):
            self.assertIn("[fixed-island]", self.convert("--verbose", status=1))
        (self.dir / "src/B.cpy").unlink()
        self.assertIn("Gone: B.cpy\n", self.convert())
        self.assertIn("Changed: A.cbl, C.cbl\n", self.convert("--set", "target.indent=1"))

    def test_check_writes_nothing(self):
        self.convert("--check")
        self.cobfree("convert", "out", "--check")
        self.cobfree("convert", "src", "--check", status=1)
        before = self.tree("out")
        self.put("src", {"C.cbl": program(name="Q")})
        self.assertIn("out/C.cbl is out of date", self.convert("--check", status=1))
        self.assertEqual(self.tree("out"), before)
        self.cobfree("convert", "src", "-o", "nowhere", "--check", status=1)
        self.assertFalse((self.dir / "nowhere").exists())

    def test_prune_removes_only_its_own_unedited_outputs(self):
        self.put("out", {"B.cpy": "edited", "MINE": "mine"})
        shutil.rmtree(self.dir / "src")
        self.put("src", {})
        self.assertIn("src is empty", self.convert("--prune"))
        self.assertEqual(len(self.tree("out")), 4)
        self.put("src", {"C.cbl": program()})
        self.assertIn("Gone, and pruned", self.convert("--prune"))
        self.assertEqual(list(self.tree("out")), ["B.cpy", "C.cbl", "MINE"])

    def test_files_from_resolves_books_against_the_whole_source(self):
        for listing in (b"src/A.cbl\r\n", b"./A.cbl\0", str(self.dir / "src/A.cbl").encode()):
            self.cobfree("convert", "src", "-o", "shard", "--files-from", "-", stdin=listing)
            self.assertEqual(self.tree("shard"), {"A.cbl": self.tree("out")["A.cbl"]})
        self.convert("--files-from", "-", "--prune", stdin=b"A.cbl\n")
        self.assertEqual(len(self.tree("out")), 3)


class Scan(Case):
    def test_references_resolve_in_the_group_first(self):
        self.put("src", {"A.cbl": "".join(f"       {line}\n" for line in (
            "FUNCTION-ID. ONE.", "END FUNCTION ONE.", "FUNCTION-ID. TWO IS PROTOTYPE.", "END FUNCTION TWO.",
            "PROGRAM-ID. A.", "ENVIRONMENT DIVISION.", "REPOSITORY.", "FUNCTION ONE FUNCTION TWO",
            "FUNCTION THREE AS 'x3' FUNCTION PI E INTRINSIC", "FUNCTION ALL INTRINSIC CLASS K.",
            "EXEC SQL INCLUDE B END-EXEC.", "CALL 'P' CALL NAME. COPY GONE.")),
            "F.cbl": "       FUNCTION-ID. F AS 'x3'.\n       FUNCTION-ID. TWO.\n", "P.cbl": program(),
            "b.cpy": "       01 B PIC X.\n", "IDLE.cpy": "       01 C PIC X.\n"})
        member = json.loads(self.cobfree("scan", "src", "--json").stdout)["members"][0]
        self.assertEqual([tuple(one[key] for key in ("kind", "name", "line", "target", "via"))
                          for one in member["references"]],
                         [("repository", "ONE", 8, "A.cbl", "definition"), ("repository", "TWO", 8, "A.cbl", "prototype"),
                          ("repository", "THREE", 9, "F.cbl", "external"), ("repository", "K", 10, None, None),
                          ("copy", "B", 11, "b.cpy", None), ("call", "P", 12, "P.cbl", "external"),
                          ("copy", "GONE", 12, None, None)])
        table = self.cobfree("scan", "src").text
        for row in (r"Missing copybooks +GONE", r"Unused copybooks +IDLE.cpy", r"Need dual form for +precompiler"):
            self.assertRegex(table, row)
        self.assertEqual(os.listdir(self.dir), ["src"])

    def test_the_graph_takes_any_name(self):
        self.put("src", {'a"b\\.cbl': program("           CALL 'X\"'.\n")})
        drawing = self.run_tool("dot", "-Tsvg", stdin=self.cobfree("scan", "src", "--dot").stdout).text
        self.assertIn("X&quot; (missing)", drawing)

    def test_the_suggested_profile_converts_without_a_warning(self):
        self.put("host", {path: as_cards(text.decode()) for path, text in self.tree(SAMPLES).items()})
        self.put("site", {"A.cbl": program("      X    DISPLAY 1.\n      X    GOBACK.\n")})
        self.cobfree("convert", SAMPLES, "-o", "expected")
        for number, source in enumerate((SAMPLES, "host", "site")):
            self.put(".", {"site.yaml": self.cobfree("scan", source, "--suggest-profile").stdout})
            self.cobfree("convert", source, "-o", f"out{number}", "--profile", "site.yaml", "--strict")
        self.assertEqual(self.tree("out0"), self.tree("expected"))
        self.assertEqual(self.tree("out1/programs"), self.tree("expected/programs"))
