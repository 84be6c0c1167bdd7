import json
import re

from harness import FREE, SAMPLES, Case, program

LONG = "           DISPLAY '" + "A" * 52 + "\n      * between\n000300-    'B'.\n"


class Locate(Case):
    def setUp(self):
        super().setUp()
        steps = "".join(f"{n:04}00 STEP-{n}.\n" + (LONG if n % 3 else "\n      D    EXIT.\n") for n in range(10, 40))
        self.put("src", self.tree(SAMPLES) | {"my lib/P.cbl": program(steps + "           COPY GONE.\n       LAST-STEP.\n")})
        self.cobfree("convert", "src", "-o", "free")

    def locate(self, *words, **more):
        return self.cobfree("locate", *words, **more).stdout.decode()

    def paragraphs(self, folder):
        lines = (self.dir / folder / "my lib/P.cbl").read_text().splitlines()
        return [f"{folder}/my lib/P.cbl:{n}" for n, line in enumerate(lines, 1) if re.search(r"STEP(-\d+)?\.", line)]

    def test_every_paragraph_is_found_again_in_both_directions(self):
        self.cobfree("convert", "free", "-o", "back", "--to", "fixed")
        self.cobfree("convert", "src", "-o", "dual", "--to", "dual")
        self.cobfree("convert", "src", "-o", "iso", "--profile", "iso2023")
        self.assertEqual(len(self.paragraphs("src")), 31)
        for pair in (("src", "free"), ("free", "back"), ("src", "dual"), ("src", "iso")):
            for one, other in (pair, pair[::-1]):
                self.assertEqual(self.locate(one, other, *self.paragraphs(one)).splitlines(), self.paragraphs(other))

    def test_a_deleted_or_copied_paragraph_misleads_no_other(self):
        body = "           MOVE SPACES TO TEXT-1.\n           PERFORM READ-NEXT.\n"
        self.put("a", {"my lib/P.cbl": program("".join(f"       STEP-{n}.\n{body}" for n in range(40)))})
        self.put("b",
                 {"my lib/P.cbl": program("".join(f"       STEP-{n}.\n{body * (1 + (n == 9))}" for n in range(40) if n != 3))})
        self.assertEqual(self.locate("b", "a", *self.paragraphs("b")).splitlines(),
                         self.paragraphs("a")[:3] + self.paragraphs("a")[4:])

    def test_joined_dropped_and_numbered_lines(self):
        self.put(".", {"a.cbl": program(LONG + "       >>SOURCE FIXED\n\n000400     GOBACK.\n")})
        self.put(".", {"b.cbl": self.cobfree("convert", "a.cbl").stdout})
        self.assertEqual(json.loads(self.locate("a.cbl", "b.cbl", "--json"))["members"][0]["lines"], [2, 3, 4, 5, 6, 5, 7, 7, 8])
        self.assertEqual(self.locate("a.cbl", "b.cbl", "a.cbl:#400", "a.cbl:#000300"), "b.cbl:8\nb.cbl:5\n")

    def test_a_place_that_is_not_there_is_an_error(self):
        for place in ("GONE.cbl:1", "my lib/P.cbl:9999", "my lib/P.cbl:#77"):
            self.assertEqual(self.locate("src", "free", place, status=1), "")
        self.locate("src", "free", "my lib/P.cbl", status=2)

    def test_the_filter_touches_places_alone(self):
        lines = {"src/my lib/P.cbl:4: error: at 12:30, in other.c:4": "free/my lib/P.cbl:5: error: at 12:30, in other.c:4",
                 "in file included from ./src/my lib/P.cbl:4:": "in file included from free/my lib/P.cbl:5:",
                 "\x1b[01m\x1b[Ksrc/my lib/P.cbl:4:8:\x1b[m": "\x1b[01m\x1b[Kfree/my lib/P.cbl:5:8:\x1b[m",
                 "src/my lib/P.cbl(4): warning\r": "free/my lib/P.cbl(5): warning\r",
                 "free/my lib/P.cbl:4: not under FROM": "free/my lib/P.cbl:4: not under FROM"}
        self.assertEqual(self.locate("src", "free", stdin="\n".join(lines).encode()), "\n".join(lines.values()))


class PlacesInMessages(Case):
    def setUp(self):
        super().setUp()
        self.put("free", {"my lib/A.cpy": FREE + "    MOVE 1 TO A.\n    EXIT.\n", "NEW.cpy": FREE + "EXIT.\n",
                          ".cobfree/manifest": ""})
        self.put("TO", {"my lib/A.cpy": "000100     MO\n000200-    VE 1\n000300-    \n000400      TO A.\n000500     EXIT.\n"})

    def rewritten(self, line):
        return self.cobfree("locate", "free", "TO", stdin=line.encode()).text

    def test_are_found_as_compilers_write_them(self):
        self.assertEqual(self.rewritten("my lib/A.cpy:3: error: x"), "TO/my lib/A.cpy:5: error: x")
        self.assertEqual(self.rewritten("in 'my lib/A.cpy(2)' and my lib/A.cpy:3"),
                         "in 'TO/my lib/A.cpy(1)' and TO/my lib/A.cpy:5")
        self.assertEqual(self.rewritten("\x1b[01mmy lib/A.cpy:3:"), "\x1b[01mTO/my lib/A.cpy:5:")

    def test_the_line_after_the_last_is_the_last(self):
        self.assertEqual(self.rewritten("my lib/A.cpy:4:"), "TO/my lib/A.cpy:5:")

    def test_all_else_stays_as_it_is(self):
        for line in ("my lib/A.cpy:9:", "my lib/A.cpy:0:", "my lib/A.cpy:3x", "B.cpy:1:", "NEW.cpy:2:", "at 12:30"):
            self.assertEqual(self.rewritten(line), line)

    def test_a_member_without_a_namesake_says_why(self):
        self.assertIn("TO/NEW.cpy cannot be read", self.cobfree("locate", "free", "TO", "NEW.cpy:1", status=1).text)

    def test_our_own_files_are_no_members(self):
        for folder in ("free", "TO"):
            self.put(folder, {".cobfree/B.cpy": FREE + "EXIT.\n"})
        members = json.loads(self.cobfree("locate", "free", "TO", "--json").stdout)["members"]
        self.assertEqual([one["path"] for one in members], ["my lib/A.cpy"])

    def test_needs_two_of_a_kind(self):
        self.cobfree("locate", "free/NEW.cpy", "TO", status=2)
        self.cobfree("locate", "free", "nothing", status=2)
