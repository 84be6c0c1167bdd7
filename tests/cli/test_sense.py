"""Seeded tests of the choice of a reading, judged by cobc, and what a user is told of its assumptions."""
import json
import os
import random
import re
from concurrent.futures import ThreadPoolExecutor

from harness import Case, program as simple_program
from judge import meaning
from layouts import cards
from programs import program

CASES = int(os.environ.get("PROPERTY_CASES", 48))
SCRIBBLES = [".", "*", "/", "(", ")", "'", "-", "|", "$", "*>", "==", "D", "01", "TO", "IF", "NOT", "MOVE", "A", "B.", "+ 1"]


def plain(lines):
    return [f"      {indicator}{text}" for indicator, text in lines]


def littered(dice, lines):
    def scribble(line):
        left, right = (dice.choice(SCRIBBLES) if dice.random() < 0.08 else "" for _ in range(2))
        return f"{left.rjust(dice.choice([0, 0, 6])):<6}{line[6:]:<66}{right}".rstrip()
    return [scribble(line) for line in lines]


# Layouts that no rival knows.
DAMAGES = {
    "two columns to the right": lambda lines: ["  " + line for line in lines],
    "three columns to the left": lambda lines: [line[3:] for line in lines],
    "numbers of eight digits": lambda lines: [f"{n * 10:08}{line[6:]}" for n, line in enumerate(lines, 1)],
    "a listing's line numbers": lambda lines: [f"{n:>4} | {line}" for n, line in enumerate(lines, 1)],
    "quoted in a mail": lambda lines: ["> " + line for line in lines],
    "a name before each card": lambda lines: [f"PAYROLL:{line}" for line in lines],
}


def text_of(lines):
    return "".join(line + "\n" for line in lines)


class Guesses(Case):
    def judge(self, names):
        """How many programs of `truth` come out right. Each of the others must be passed through with a message."""
        self.cobfree("convert", "src", "-o", "out", "--report", "review", status=(0, 1))
        report = {one["path"]: one for one in self.report()["members"]}

        def is_right(name):
            own = [report[path] for path in (f"{name}.cbl", f"{name}B.cpy") if path in report]
            if any(one["status"] in ("refused", "skipped") and one["diagnostics"] for one in own):
                return False
            # Where a damaged text is a valid program as it stands, that is what it says.
            truth = meaning(self.dir / "src" / f"{name}.cbl") or meaning(self.dir / "truth" / f"{name}.cbl")
            flags = ["-free"] if own[0]["status"] == "unchanged" else []
            result = meaning(self.dir / "out" / f"{name}.cbl", *flags)
            if truth is None or (flags and result is None):  # It is no program, or stays as broken as it came.
                return False
            self.assertTrue(result == truth, (self.dir / "src" / f"{name}.cbl").read_text())
            return True
        return sum(ThreadPoolExecutor(os.cpu_count()).map(is_right, names))

    def test_scribbles_in_the_margins_change_no_program(self):
        for seed in range(CASES):
            dice = random.Random(seed)
            statements = program(dice, copies=False)
            files = {f"P{seed}.cbl": plain(cards(dice, statements, 0.03))}
            if seed % 2:  # A short book has less evidence.
                files = {f"P{seed}.cbl": [*plain(cards(dice, statements[:-2], 0.03)), f"           COPY P{seed}B."],
                         f"P{seed}B.cpy": plain(cards(dice, statements[-2:], 0.03))}
            files = {name: text_of(littered(dice, lines)) for name, lines in files.items()}
            self.put("src", files)
            self.put("truth", files)
        # A scribble that could be code is a question, so more members wait here.
        self.assertGreater(self.judge([f"P{seed}" for seed in range(CASES)]), 0.8 * CASES)

    def test_a_layout_that_no_rival_knows_changes_no_program(self):
        for seed in range(CASES):
            dice = random.Random(seed)
            statements = program(dice, copies=False)
            for one in statements:  # Beside an item named D, a shifted indicator is a valid operand.
                one.words = [re.sub(r"^D\b", "E", word) for word in one.words]
            lines = plain(cards(dice, statements, 0.1))
            self.put("truth", {f"P{seed}.cbl": text_of(lines)})
            self.put("src", {f"P{seed}.cbl": text_of(list(DAMAGES.values())[seed % len(DAMAGES)](lines))})
        self.judge([f"P{seed}" for seed in range(CASES)])
        self.assertGreater(self.report()["summary"]["refused"], CASES / 2)

    def test_no_shift_of_a_deck_with_comments_and_tags_changes_its_program(self):
        widths = [*range(-6, 0), *range(1, 19)]  # One more would cut the indicators off, and leave a valid program.
        for seed in range(2 * CASES):
            dice = random.Random(seed)
            statements = program(dice, copies=False)
            for one in statements:
                one.words = [re.sub(r"^D\b", "E", word) for word in one.words]
            lines = plain(cards(dice, statements, 0.1))
            lines.insert(-2, "      *    DISPLAY 'SWITCHED OFF'.")
            lines = [f"{dice.choice(['', '', 'AM0412']):<6}{line[6:]:<66}{dice.choice(['', '', 'FIX00077'])}".rstrip()
                     if seed // len(widths) % 2 else line for line in lines]
            width = widths[seed % len(widths)]
            self.put("truth", {f"P{seed}.cbl": text_of(lines)})
            self.put("src", {f"P{seed}.cbl": text_of(" " * width + line[max(-width, 0):] for line in lines)})
        self.judge([f"P{seed}" for seed in range(2 * CASES)])
        self.assertGreater(self.report()["summary"]["refused"], CASES)


class Assumptions(Case):
    def setUp(self):
        super().setUp()
        starred = simple_program("*          DISPLAY 'A'.\n      * why\n           GOBACK.\n")
        self.put("src", {"mf/A.cbl": starred, "mf/B.cbl": starred, "PLAIN.cbl": simple_program(),
                         "wide/C.cbl": simple_program(f"           DISPLAY {' ' * 50}'PAST THE MARGIN'.\n")})

    def test_each_question_is_asked_once_with_its_answers(self):
        text = self.cobfree("convert", "src", "-o", "out", "--report", "review", status=1).text
        self.assertIn("# taken in 1 member", text)
        self.assertRegex(text, r"(?s)2 members wait for it.*:\n +source.vendor_comments: \[\]\n"
                               r" +source.vendor_comments: \[column-1\]\n")
        report = self.report()
        self.assertEqual([(one["key"], len(one["waiting"])) for one in report["questions"]],
                         [("source.vendor_comments", 2), ("source.right_margin", 0)])
        scanned = json.loads(self.cobfree("scan", "src", "--json").stdout)
        for members in (report["members"], scanned["members"]):
            self.assertEqual([one["assumptions"] for one in members[2:]],
                             [[], [{"key": "source.right_margin", "value": "250", "line": 4}]])
        self.assertIn("2 members wait", self.cobfree("convert", "src", "-o", "out", status=1).text)

    def test_a_run_without_assumptions_passes_once_they_are_answered(self):
        self.assertIn("1 converted and verified, 0 unchanged, 0 skipped, 3 refused",
                      self.cobfree("convert", "src", "-o", "out", "--no-assumptions", status=1).text)
        self.cobfree("convert", "src", "-o", "assumed", "--set", "source.vendor_comments=[]")
        self.put(".", {"p.yaml": self.cobfree("scan", "src", "--suggest-profile").stdout})
        self.cobfree("convert", "src", "-o", "out", "--no-assumptions", "--profile", "p.yaml")
        self.assertEqual(self.tree("out"), self.tree("assumed"))


class Folders(Case):
    WIDE = simple_program(f"           DISPLAY {' ' * 50}'PAST THE MARGIN'.\n")
    # Its period lies in column 73.
    DOUBTFUL = simple_program(f"           IF 1 = 2\n{'               DISPLAY 1':<72}.\n           DISPLAY 2.\n")

    def test_neighbours_have_no_vote_and_each_answer_spares_them(self):
        self.put("src", {"GATE.cbl": self.DOUBTFUL, **{f"W{n}.cbl": self.WIDE for n in range(4)}})
        self.cobfree("convert", "src", "-o", "out", "--report", "review", status=1)
        answers = [one["yaml"] for one in self.report()["questions"][0]["answers"]]
        self.assertEqual(answers, ["source.right_margin: 250", 'overrides: [{source.right_margin: 72, match: ["/GATE.cbl"]}]'])
        for answer, is_comment in zip(answers, (False, True)):
            self.put(".", {"p.yaml": answer})
            self.cobfree("convert", "src", "-o", "out", "--profile", "p.yaml")
            self.assertEqual(b"*>" in self.tree("out")["GATE.cbl"], is_comment)

    def test_a_word_past_the_margin_is_no_tag(self):
        gate = "       class-id Gate".ljust(72, "e") + " public\n           inherits type Door.\n       end class.\n"
        self.assertIn("[ambiguous-format]", self.cobfree("convert", "-", stdin=gate.encode(), status=1).text)

    def test_a_shop_is_given_one_margin(self):
        self.put("src", {"GATE.cbl": self.DOUBTFUL, "PLAIN.cbl": simple_program(), **{f"{n}/W.cbl": self.WIDE for n in range(4)}})
        suggested = self.cobfree("scan", "src", "--suggest-profile").text
        self.assertIn("\n  right_margin: 250\n", suggested)
        self.assertNotIn("overrides", suggested)
