"""`verify` against GnuCOBOL's C output, on small edits of a converted program."""
import os
import random
import re

from harness import Case
from judge import meaning

CASES = int(os.environ.get("PROPERTY_CASES", "400"))
PROGRAM = """\
IDENTIFICATION DIVISION.
PROGRAM-ID. Rates.
ENVIRONMENT DIVISION.
INPUT-OUTPUT SECTION.
FILE-CONTROL.
    SELECT PAY ASSIGN TO PAYFILE.
DATA DIVISION.
FILE SECTION.
FD PAY.
01 PAY-REC PIC X(20).
WORKING-STORAGE SECTION.
01 TEXT-1 PIC X(80) VALUE "A, B".
01 SHARED-1 PIC X EXTERNAL.
01 CUST.
    05 AMOUNT PIC S9(4)V99 VALUE -1.5.
01 GRID.
    05 ROW-1 OCCURS 3. 10 CELL PIC 9 OCCURS 3.
01 A PIC S9(4). 01 B PIC S9(4). 01 I PIC 9.
COPY BOOK REPLACING ==:P:== BY ==WS==.
PROCEDURE DIVISION.
MAIN-1.
    XML GENERATE TEXT-1 FROM CUST
    MOVE X"4a4B" TO TEXT-1(1:2), WS-X
    MOVE CELL(1,2) TO A,B; MOVE CELL (I, I + 1) TO A
    COMPUTE A = B * 2 + (A - 1) / 3 ** I
    COMPUTE A = FUNCTION MAX(A, -1, B - 2, (I))
    IF A >= B AND I = 1 OR A < 2 DISPLAY 'IT''S' A END-IF
    CALL "Sub" USING A, B
    GOBACK.
"""
BOOK = "       01 :P:-X PIC X.\n"
EDITS = [
    (r"[A-Za-z][\w-]*", lambda word: word.swapcase()),
    (r"[A-Za-z][\w-]*", lambda word: word.lower()),
    (r" +", lambda _: ""),
    (r" ", lambda _: "\n  "),
    (r" ", lambda _: ", "),
    (r"[,;]", lambda _: " "),
    (r"==|[-+*/=<>(),;:.]", lambda sign: sign + " "),
    (r"==|[-+*/=<>(),;:.]", lambda sign: " " + sign),
    (r'"[^"]*"', lambda literal: literal.replace('"', "'")),
    (r"\n", lambda _: "\n\f\n"),
    (r"\n", lambda _: "\n    EJECT\n"),
    (r"\n", lambda _: " *> added\n"),
]


class VerifyEdits(Case):
    def meaning(self):
        """The C code also spells names that only the messages of a failed run show."""
        parts = meaning(self.dir / "out/P.cbl")
        return parts and [[re.sub(rb'(?i)"PAY"|\bh_PAY\b', lambda m: m[0].upper(), word) for word in part] for part in parts]

    def test_it_passes_nothing_wrongly_and_rejects_little_wrongly(self):
        self.put("src", {"P.cbl": "".join(f"       {line}\n" for line in PROGRAM.splitlines()), "BOOK.cpy": BOOK})
        self.cobfree("convert", "src", "-o", "out")
        header, text = self.tree("out")["P.cbl"].decode().split("\n", 1)
        truth, dice = self.meaning(), random.Random(int(os.environ.get("PROPERTY_SEED", "1")))
        self.assertIsNotNone(truth)
        passed_wrongly, rejected_wrongly, alike = [], [], 0
        for _ in range(CASES):
            pattern, change = dice.choice(EDITS)
            at = dice.choice(list(re.finditer(pattern, text)))
            before = text[:at.start()]
            self.put("out", {"P.cbl": f"{header}\n{before}{change(at[0])}{text[at.end():]}"})
            same = self.meaning() == truth
            passed = self.cobfree("verify", "src", "out", status=(0, 1)).returncode == 0
            alike += same
            if same != passed:
                (passed_wrongly if passed else rejected_wrongly).append(before[-20:] + change(at[0]) + text[at.end():][:12])
        self.assertEqual(passed_wrongly, [])
        self.assertLess(len(rejected_wrongly), CASES / 100, rejected_wrongly)
        self.assertTrue(CASES / 4 < alike < CASES * 0.9)

    def verdict(self, files, name, old, new, *words):
        self.put("src", files)
        self.cobfree("convert", "src", "-o", "out", "--force", *words)
        self.assertIn(old.encode(), self.tree("out")[name])
        self.put("out", {name: self.tree("out")[name].replace(old.encode(), new.encode())})
        return self.cobfree("verify", "src", "out", "--accept-lost-comments", *words, status=(0, 1)).returncode

    def test_the_names_in_a_book_count_if_a_caller_makes_xml(self):
        for statement, status in (("XML GENERATE T FROM CUST", 1), ("DISPLAY CUST", 0)):
            files = {"P.cbl": f"       PROGRAM-ID. P.\n       DATA DIVISION.\n       WORKING-STORAGE SECTION.\n       COPY B.\n"
                              f"       PROCEDURE DIVISION.\n           {statement}.\n",
                     "B.cpy": "       01 CUST.\n           05 AMOUNT PIC 9.\n"}
            self.assertEqual(self.verdict(files, "B.cpy", "AMOUNT", "amount"), status)

    def test_a_comma_is_a_decimal_point_where_it_may_be_one(self):
        self.assertEqual(self.verdict({"B.cpy": "           MOVE 1 TO A(1,2).\n"}, "B.cpy", "1,2", "1, 2"), 1)

    def test_option_cards_count(self):
        files = {"P.cbl": "       CBL TRUNC(BIN)\n       PROGRAM-ID. P.\n"}
        self.assertEqual(self.verdict(files, "P.cbl", "BIN", "OPT"), 1)
        self.assertEqual(self.verdict(files, "P.cbl", " [listing]", ""), 0)
        self.assertEqual(self.verdict(files, "P.cbl", " [listing]", "", "--profile", "ibm", "--set=target.form=free"), 1)
