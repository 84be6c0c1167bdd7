"""Checks on the NIST corpus, which is not part of the project. $SHARED names the folder that has it."""
import os
import re
import struct
import sys
from pathlib import Path

from harness import COBFREE, PROJECT, Case, as_cards
from judge import COBC
from structure import compilers, ours

SHARED = Path(os.environ["SHARED"]).resolve()
NIST = SHARED / "corpus" / "nist"


def as_rdw(text):
    return b"".join(struct.pack(">HH", len(line) + 4, 0) + line.encode("cp037") for line in text.splitlines())


class Corpus(Case):
    def assert_same_to_compiler(self, tree):
        done = self.run_tool(sys.executable, SHARED / "tools/same-to-compiler", NIST, tree, "--copy", "copy", "--syntax")
        self.assertIn("211 of 211", done.text)

    def test_there_and_back(self):
        self.cobfree("convert", NIST, "-o", "out", "--report", "review", "--round-trip", "--compiler", "cobc")
        report = self.report()
        self.assertLessEqual(report["summary"]["islands"], 10)
        self.assertEqual([member["path"] for member in report["members"] if member["path"].endswith((".CBL", ".SUB"))
                          and any(one["code"] == "not-cross-checked" for one in member["diagnostics"])], [])
        self.assert_same_to_compiler("out")
        self.check_patch(NIST, "out")
        self.cobfree("verify", NIST, "out")
        self.cobfree("convert", "out", "-o", "back", "--to", "fixed")
        self.assert_same_to_compiler("back")
        self.assertEqual([path for path, text in self.tree("back").items() if b">>SOURCE" in text], [])

    def test_dual_form(self):
        self.cobfree("convert", NIST, "-o", "dual", "--to", "dual", "--report", "review", status=(0, 1))
        refused = [member["path"] for member in self.report()["members"] if member["status"] == "refused"]
        self.assertLessEqual(len(refused), 10)
        self.assert_same_to_compiler("dual")
        done = self.run_tool(sys.executable, SHARED / "tools/same-to-compiler", NIST, "dual", "--copy", "copy", "--free",
                             status=(0, 1))
        for path in re.findall(r"^(\S+): ", done.text, re.M):
            self.assertTrue(any(one == path or Path(one).stem in (NIST / path).read_text() for one in refused), path)

    def test_format_changes_no_program_in_any_form(self):
        for form in ("free", "dual", "fixed"):
            self.cobfree("convert", NIST, "-o", form, "--to", form, status=(0, 1))
            counts = re.search(r"of (\d+) sentences.*: (\d+) whose", self.cobfree("format", form).text)
            self.assertLess(100 * int(counts[2]), int(counts[1]))
            self.cobfree("format", form, "--check")
            self.cobfree("check", form)
            self.cobfree("verify", NIST, form)
        self.assert_same_to_compiler("free")

    def test_other_shapes_are_read_right(self):
        self.run_tool(sys.executable, SHARED / "tools/reshape", COBFREE, NIST)

    def test_scribbles_change_no_program(self):
        self.run_tool(sys.executable, SHARED / "tools/litter", COBFREE, NIST)

    def test_the_grammar_follows_every_program(self):
        # Some programs of the corpus have placeholders that were never filled in, and do not compile.
        self.assertIn(", 0 of which cobc compiles", self.run_tool(PROJECT / "scripts/check-grammar", NIST).text)

    def test_the_structure_is_the_compilers(self):
        # cobc sets no braces around a lone NOT ON EXCEPTION, or in an inline PERFORM that does not loop.
        unbraced = {"IC222A": {"CALL"}, "NC102A": {"PERFORM"}}
        compared = 0
        for member in sorted([*NIST.rglob("*.CBL"), *NIST.rglob("*.SUB")]):
            path = member
            if re.search(r"^.{6}[ Dd].*\b(COPY|REPLACE)\b", path.read_text(), re.M | re.I):
                # cobfree expands nothing, so both get the preprocessor's text. Only in debugging mode does cobc keep all of it.
                text = self.run_tool(*COBC, "-E", "-w", "-I", NIST / "copy", path, status=(0, 1)).stdout.decode()
                text = re.sub(r"(SOURCE-COMPUTER\.\s+\S+)\.", r"\1 WITH DEBUGGING MODE.", re.sub(r"(?m)^#.*\n", "", text))
                self.put(".", {"P.cbl": "       >>SOURCE FORMAT IS FREE\n" + text})
                path = self.dir / "P.cbl"
            truth, found = compilers(path), ours(path)
            if truth is None:
                continue
            compared += 1
            with self.subTest(member=member.name):
                self.assertEqual([row[:2] for row in found], [row[:2] for row in truth])
                odd = [(one[2], other[2]) for one, other in zip(found, truth) if one != other]
                self.assertEqual({found[parent][1] for parent, _ in odd}, unbraced.get(member.stem, set()))
                self.assertEqual([found[parent][2] for parent, _ in odd], [outer for _, outer in odd])
        self.assertGreater(compared, 195)

    def test_every_profile_is_deterministic_and_stable(self):
        for line in self.cobfree("profile", "list").text.splitlines():
            name = line.split()[0]
            for source, output, jobs in ((NIST, "one", 1), (NIST, "eight", 8), (f"one-{name}", "again", 2)):
                # gcobol takes no DEBUGGING MODE in free form, and COBOL 4J no island, so their profiles refuse some programs.
                self.cobfree("convert", source, "-o", f"{output}-{name}", "-j", jobs, "--profile", name,
                             status=1 if name in ("gcobol", "cobol4j") else 0)
                self.assertTrue(self.tree(f"{output}-{name}") == self.tree(f"one-{name}"), f"{output}-{name}")

    def test_every_way_of_saving_gives_the_same_text(self):
        members = {path: text.decode("ascii") for path, text in self.tree(NIST).items() if not path.endswith(".DAT")}
        ways = {"plain": str.encode, "cards": as_cards, "rdw": as_rdw, "utf16": lambda text: text.encode("utf-16"),
                "crlf": lambda text: text.replace("\n", "\r\n").encode()}
        for way, save in ways.items():
            self.put(way, {path: save(text) for path, text in members.items()})
            # Some literals have brackets, so the code page of EBCDIC must be named.
            page = ["--set", "source.encoding=ibm-037"] if way in ("cards", "rdw") else []
            self.cobfree("convert", way, "-o", f"out-{way}", *page, "--set", "target.encoding=utf-8", "--set",
                         "target.newline=lf")
            # Nothing copies this file, and it has no word of COBOL, so it is passed through.
            expected = {**self.tree("out-plain"), "copy/KP010": save(members["copy/KP010"])}
            self.assertEqual([path for path, text in self.tree(f"out-{way}").items() if text != expected[path]], [], way)
