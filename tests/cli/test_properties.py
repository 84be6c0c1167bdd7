"""Seeded properties of whole runs. $PROPERTY_CASES asks for more cases."""
import os
import random
import subprocess

from harness import COBFREE, FREE, Case, as_cards
from judge import COBC, meanings
from layouts import cards
from programs import program

CASES = int(os.environ.get("PROPERTY_CASES", 48))


def numbered(lines, left=lambda n: f"{n * 100:06}"):
    return "".join(f"{left(n)}{indicator}{text}".rstrip() + "\n" for n, (indicator, text) in enumerate(lines, 1))


def with_tabs(text, width):
    def retab(line):
        blanks = (len(line) - len(line.lstrip(" "))) // width * width
        return "\t" * (blanks // width) + line[blanks:]
    return "".join(map(retab, text.splitlines(True)))


def marked(lines, marks):
    return "".join(marks.get(indicator, indicator) + text + "\n" for indicator, text in lines)


# Each reading: the room for text, whether it can continue a line, and how it writes the lines.
READINGS = {
    "tabs of 4": (65, True, lambda lines: with_tabs(numbered(lines, lambda n: " " * 6), 4)),
    "tabs of 8": (65, True, lambda lines: with_tabs(numbered(lines, lambda n: " " * 6), 8)),
    "a wide margin": (150, False, numbered),
    "IBM i": (65, True, lambda lines: numbered(lines, lambda n: f"{n * 100:06}190405      ")),
    "offsets": (65, True, lambda lines: numbered(lines, lambda n: f"{n * 8:06}")),
    "records": (65, True, lambda lines: as_cards(numbered(lines))),
    "trimmed": (65, True, lambda lines: marked(lines, {})),
    "terminal": (110, False, lambda lines: marked(lines, {" ": "", "D": "\\D"})),
    "X/Open": (70, False, lambda lines: marked(lines, {" ": "", "D": "D "})),
    "free": (150, False, lambda lines: marked(lines, {" ": "", "D": ">>D ", "*": "*>", "/": "*>"})),
    "free, indented like fixed": (150, False, lambda lines: marked(lines, {" ": " " * 7, "D": " " * 7 + ">>D ",
                                                                           "*": " " * 7 + "*>", "/": " " * 7 + "*>"})),
}


class Readings(Case):
    def test_a_program_in_any_reading_comes_out_right_or_is_refused(self):
        right = tried = 0
        for seed in range(2 * CASES):
            dice = random.Random(seed)
            name, (room, continues, write) = list(READINGS.items())[seed % len(READINGS)]
            statements = [one for one in program(dice, copies=False)
                          if continues or (not one.entry and all(len(word) < room - 12 for word in one.words))]
            lines = cards(dice, statements, 0.03, room)
            if not continues and any(indicator == "-" for indicator, _ in lines):
                continue
            self.put(".", {"truth/P.cbl": numbered(lines), "src/P.cbl": write(lines)})
            truth = meanings(self.dir / "truth/P.cbl", f"-ftext-column={room + 7}")
            if None in truth:
                continue
            tried += 1
            page = ["--set=source.encoding=ibm-037"] if name == "records" else []
            done = subprocess.run([COBFREE, "convert", "src", "-o", "out", *page], cwd=self.dir, capture_output=True, text=True)
            if done.returncode == 1 and "1 refused" in done.stdout:
                continue
            right += 1
            flags = ["-free"] if "1 unchanged" in done.stdout else []
            with self.subTest(seed=seed, reading=name):
                self.assertTrue(meanings(self.dir / "out/P.cbl", *flags) == truth, f"{done.stderr}{write(lines)}")
        self.assertGreater(right, max(0.9 * tried, CASES))


class Trees(Case):
    def member(self, dice, lines, free, refused):
        if refused:
            lines = [*lines, ">>D DISPLAY X'" + "41" * 40 + "'" if free else "DISPLAY 'A'*> no blank before it"]
        if free:
            return FREE + "".join(line + "\n" for line in lines)
        return "".join(f"{dice.choice(['000100', 'AM0001'])}     {line}\n      *why\n" for line in lines)

    def portfolio(self, dice, free):
        books = [f"books{n % 2}/B{n}.cpy" for n in range(4)]
        files = {}
        for number, path in enumerate([*books, "P0.cbl", "P1.cbl"]):
            head = ["PROGRAM-ID. P.", "PROCEDURE DIVISION."] if path not in books else []
            copies = [f"COPY B{n}." for n in range(min(number, len(books))) if dice.random() < 0.4]
            files[path] = self.member(dice, [*head, *copies, f"DISPLAY '{path}'."], free, dice.random() < 0.15)
        return files

    def words(self, folder, name):
        done = self.run_tool(*COBC, "-E", "-w", "-Ibooks0", "-Ibooks1", name, cwd=folder)
        return [word for line in done.stdout.splitlines() if not line.startswith(b"#") for word in line.split()]

    def test_a_tree_builds_whatever_is_excluded_refused_or_unwritable(self):
        self.dir.chmod(0o777)
        changed = 0
        for seed in range(CASES):
            dice = random.Random(seed)
            form = dice.choice(["free", "free", "fixed", "dual"])
            files = self.portfolio(dice, form == "fixed")
            for folder in (f"old{seed}", f"new{seed}"):
                self.put(folder, files)
            for folder in ("", "books0", "books1"):
                (self.dir / f"new{seed}" / folder).chmod(0o555 if folder and dice.random() < 0.25 else 0o777)
            excluded = [f"--exclude={path}" for path in files if dice.random() < 0.15]
            self.as_another_user("convert", f"new{seed}", "--in-place", "--to", form, *excluded, status=(0, 1))
            changed += self.tree(f"new{seed}") != self.tree(f"old{seed}")
            for name in ("P0.cbl", "P1.cbl"):
                with self.subTest(seed=seed, member=name):
                    self.assertEqual(self.words(f"new{seed}", name), self.words(f"old{seed}", name))
        self.assertGreater(changed, CASES / 2)
