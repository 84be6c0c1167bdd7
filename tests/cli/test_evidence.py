import hashlib
import json
import os

from harness import BROKEN, FREE, SAMPLES, Case, as_cards, program


class Report(Case):
    def test_the_patch_applies_and_reverses(self):
        text = program()
        self.put("src", self.tree(SAMPLES) | {
            "crlf.cbl": text.replace("\n", "\r\n") + "\x1a", "cr.cbl": text.replace("\n", "\r"), "open.cbl": text[:-1],
            'a "b"\\\t\n.cbl': text, "sp ace.cbl": "\ufeff" + text, os.fsdecode(b"\xd6.cbl"): text, "-x.cbl": text})
        self.cobfree("convert", "src", "-o", "out", "--report", "review")
        self.check_patch("src", "out")
        self.assertEqual(self.cobfree("convert", "src", "--diff").stdout, self.tree("review")["review.patch"])

    def test_the_audit_trail(self):
        self.put("src", {"A.cbl": program(), "BAD one.cbl": BROKEN, "HOST": as_cards(program())})
        self.cobfree("convert", "src", "-o", "out", "--report", "review", status=1)
        report = self.report()
        self.assertEqual((report["version"], report["summary"]["refused"], report["profile"]["target"]["max_line"]),
                         (1, 1, 255))
        for member in report["members"]:
            for side, key in (("src", "input_sha256"), ("out", "output_sha256")):
                self.assertEqual(member[key], hashlib.sha256(self.tree(side)[member["path"]]).hexdigest())
        self.assertEqual([member["diff"] for member in report["members"]], ["review.patch", None, "decoded.diff"])
        files = self.tree("review")
        self.assertIn(b"-       PROGRAM-ID. P.", files["decoded.diff"])
        self.assertNotIn(b"HOST", files["review.patch"])
        run, = json.loads(files["report.sarif"])["runs"]
        result, = run["results"]
        self.assertEqual(run["tool"]["driver"]["rules"][result["ruleIndex"]]["id"], "unclosed-literal")
        place = result["locations"][0]["physicalLocation"]
        self.assertEqual((place["artifactLocation"]["uri"], place["region"]),
                         ("BAD%20one.cbl", {"startLine": 2, "startColumn": 20}))


class Verify(Case):
    def setUp(self):
        super().setUp()
        self.cobfree("convert", SAMPLES, "-o", "out")
        self.good = (self.dir / "out/programs/BILLING.cbl").read_text()

    def verify(self, text, *words, **more):
        self.put("out", {"programs/BILLING.cbl": text})
        return self.cobfree("verify", SAMPLES, "out", *words, **more).text

    def test_passes_a_true_and_a_reindented_conversion(self):
        self.assertIn("4 the same", self.verify(self.good))
        lines = self.good.splitlines(keepends=True)[1:]
        moved = FREE + "".join("\t" + line.lstrip().replace(" TO ", "\n  to ") for line in lines)
        self.assertIn("The compiler agrees on 4", self.verify(moved, "--compiler", "cobc"))

    def test_shows_a_difference_in_both_files(self):
        text = self.verify(self.good.replace('"TOTAL ', '"Total '), "--accept-lost-comments", status=1)
        self.assertIn("out/programs/BILLING.cbl:27:13: error: the program differs", text)
        self.assertIn("programs/BILLING.cbl:27:20: note: the original has it here", text)

    def test_tells_a_lost_comment_from_a_changed_program(self):
        for lost, code in (("*> DATE-WRITTEN. MARCH 1987.\n", "[comment-lost]"), ("*> [id1:AM0412]", "[id-lost]")):
            self.assertIn(code, self.verify(self.good.replace(lost, ""), status=1))
            self.verify(self.good.replace(lost, ""), "--accept-lost-comments")

    def test_knows_the_traps(self):
        self.assertIn("reads line 1 as fixed form", self.verify(self.good.lstrip(), status=1))
        self.put("out", {"copybooks/POLICY.cpy": (SAMPLES / "copybooks/POLICY.cpy").read_bytes()})
        self.assertIn("POLICY is still in fixed form", self.verify(self.good, status=1))

    def test_lists_what_is_missing_on_either_side(self):
        (self.dir / "out/jcl/BILLRUN.jcl").rename(self.dir / "out/EXTRA")
        text = self.verify(self.good, status=1)
        self.assertRegex(text, "BILLRUN.jcl: error: this member is missing from the converted side")
        self.assertRegex(text, "EXTRA: error: this member is missing from the original side")

    def test_compares_across_encodings(self):
        self.put(".", {"HOST": as_cards(program("           DISPLAY 'Ö'.\n"))})
        for number, sets in enumerate(([], ["--set", "target.encoding=utf-8"])):
            page = "--set=source.encoding=ibm-037"
            self.put(".", {f"{number}.cbl": self.cobfree("convert", "HOST", page, *sets).stdout})
            self.cobfree("verify", "HOST", f"{number}.cbl", page)


class Compiler(Case):
    def cross_check(self, files, *words, compiler="cobc", **more):
        self.put("src", files)
        self.cobfree("convert", "src", "-o", "out", "--report", "review", "--compiler", compiler, *words, **more)
        return tuple(self.report()["summary"]["cross_check"].values())

    def test_agrees_with_books_in_reach(self):
        files = self.tree(SAMPLES) | {"$(odd) -name.cbl": program("           COPY lower.\n"),
                                      "x/LOWER": as_cards("           GOBACK.\n           EJECT\n")}
        self.assertEqual(self.cross_check(files), (6, 0, 0))

    def test_an_original_that_it_cannot_read_is_never_passed(self):
        self.assertEqual(self.cross_check({"A.cbl": program("           COPY GONE.\n")}, status=1), (0, 0, 1))

    def test_a_disagreement_refuses_the_member(self):
        # This compiler finds one more word in a text with a directive.
        self.put(".", {"other": "#!/bin/sh\ncobc \"$@\" && for f; do grep -qs SOURCE \"$f\" && echo MORE; done; true\n"})
        (self.dir / "other").chmod(0o755)
        self.assertEqual(self.cross_check({"A.cbl": program()}, compiler="./other", status=1), (0, 1, 0))
        self.assertEqual(self.tree("out"), self.tree("src"))

    def test_a_compiler_that_hangs_or_says_nothing_proves_nothing(self):
        for body in ("sleep 60", "true"):
            self.put(".", {"fake": f"#!/bin/sh\n{body}\n"})
            (self.dir / "fake").chmod(0o755)
            self.assertEqual(self.cross_check({"A.cbl": program()}, "--compiler-timeout", 1, compiler="./fake", status=1),
                             (0, 0, 1))
