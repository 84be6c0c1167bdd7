"""Random edits of scopes on both sides of a merge, against a model that shares no code with cobfree, and against cobc.

    COBFREE=build/cobfree python3 tests/cli/scopes.py FIRST COUNT
"""
import itertools
import os
import random
import subprocess
import sys
import tempfile
from collections import Counter
from dataclasses import dataclass, replace
from pathlib import Path

COBFREE = Path(os.environ["COBFREE"]).resolve()
FLAGS = 3


@dataclass(frozen=True)
class Line:
    number: int
    kind: str
    period: bool = False

    def text(self):
        """Each line but an ELSE or END-IF can be known again by its words."""
        words = {"show": f"DISPLAY 'S{self.number}'", "if": f"IF F({self.number % FLAGS + 1}) = 1 OR N = {self.number}",
                 "else": "ELSE", "end": "END-IF", "next": f"IF N NOT = {self.number} NEXT SENTENCE END-IF",
                 "jump": f"IF N NOT = {self.number} GO TO LAST-ONE END-IF", "header": f"P{self.number}"}[self.kind]
        return " " * 4 * (self.kind != "header") + words + "." * self.period


def conditions(lines):
    """For each line, the IFs and ELSEs that it lies under and the NEXT SENTENCEs that skip it. None if that is no COBOL."""
    found, scopes, skips = {}, [], []
    for before, line in zip([Line(0, "header", True), *lines], lines):
        closes = line.kind in ("else", "end")
        if before.kind in ("if", "else") and (closes or before.period) or line.kind == "header" and not before.period:
            return None
        while line.kind == "else" and scopes and len(scopes[-1]) == 2:
            scopes.pop()
        if closes and not scopes:
            return None
        found[line.number] = frozenset(itertools.chain(skips, *scopes))
        if line.kind == "if":
            scopes.append([line.number])
        elif line.kind == "else":
            scopes[-1].append(line.number)
        elif line.kind == "end":
            scopes.pop()
        elif line.kind == "next":
            skips.append(line.number)
        if line.period:
            scopes, skips = [], []
    return found if lines[-1].period and lines[-1].kind not in ("if", "else") else None


def edited(lines, dice, numbers):
    """One edit that leaves a program."""
    while True:
        new, at = list(lines), dice.randrange(len(lines))
        kind = dice.choice(["period", "period", "if", "if", "else", "end", "next", "jump", "header", "show", "remove", "remove"])
        if kind == "period":
            new[at] = replace(new[at], period=not new[at].period or new[at].kind == "header")
        elif kind == "remove":
            del new[at]
        else:
            new.insert(at, Line(next(numbers), kind, kind == "header" or (kind == "show" and dice.random() < 0.3)))
            if kind == "if" and dice.random() < 0.5:
                new.insert(min(at + dice.randint(2, 7), len(new)), Line(next(numbers), "end"))
        if new and new != lines and conditions(new):
            return new


def spelled(lines):
    head = ["IDENTIFICATION DIVISION.", "PROGRAM-ID. P.", "DATA DIVISION.", "WORKING-STORAGE SECTION.", "01 N PIC 9999 VALUE 0.",
            "01 FLAGS.", f"   05 F PIC 9 OCCURS {FLAGS}.", "PROCEDURE DIVISION.", "    ACCEPT FLAGS.", "FIRST-ONE."]
    return "".join(f"{line}\n" for line in ["       >>SOURCE FORMAT IS FREE", *head, *map(Line.text, lines), "LAST-ONE.",
                                            "    STOP RUN."])


def together(base, ours, theirs):
    """The lines that both edits give. Where both add lines at one place, cobfree must find a conflict."""
    known, lines = {line.number: line for line in base}, []
    added = {number: [] for number in (0, *known)}
    for side in (ours, theirs):
        last = 0
        for line in side:
            last = line.number if line.number in known else last
            added[last] += [line] * (line.number not in known)
    for number in added:
        own = [line for line in ours + theirs if line.number == number]
        lines += [own[1] if own[0] == known[number] else own[0]] if len(own) == 2 else []
        lines += added[number]
    return lines


def meant(base, ours, theirs, lines):
    """The conditions that the two edits give each line. One that a side has added keeps those that this side has added."""
    before, one, other, now = map(conditions, (base, ours, theirs, lines))
    wanted = {}
    for number in now:
        if number in before:
            wanted[number] = (one[number] & other[number] | (one[number] | other[number]) - before[number]) & set(now)
        else:
            side = one if number in one else other
            own = set(side) - set(before)
            wanted[number] = now[number] - own | side[number] & own
    return wanted


def printed(lines, wanted, flags):
    kinds, done, words = {line.number: line.kind for line in lines}, set(), []
    for line in lines:
        under = wanted[line.number]
        ifs, elses = (sorted((one for one in under if kinds[one] == kind), key=list(kinds).index) for kind in ("if", "else"))
        negated = {max((one for one in wanted[number] if kinds[one] == "if"), key=list(kinds).index) for number in elses}
        if all((flags[one % FLAGS] == "1") != (one in negated) for one in ifs) and not under & done:
            if line.kind == "jump":
                break
            done |= {line.number} if line.kind == "next" else set()
            words += [f"S{line.number}"] * (line.kind == "show")
    return words


def play(seed):
    dice, numbers = random.Random(seed), itertools.count(1)
    base = [Line(next(numbers), "show", dice.random() < 0.2) for _ in range(13)] + [Line(next(numbers), "show", True)]
    for _ in range(dice.randint(0, 6)):
        base = edited(base, dice, numbers)
    ours, theirs = base, base
    for _ in range(dice.randint(1, 2)):
        ours, theirs = edited(ours, dice, numbers), edited(theirs, dice, numbers)
    with tempfile.TemporaryDirectory() as folder:
        for name, lines in (("base", base), ("ours", ours), ("theirs", theirs)):
            Path(folder, f"{name}.cbl").write_text(spelled(lines))
        story = "\n".join([f"seed {seed}", *map(spelled, (base, ours, theirs))])
        done = subprocess.run([COBFREE, "merge", "base.cbl", "ours.cbl", "theirs.cbl"], cwd=folder, capture_output=True)
        if done.returncode != 0:
            return Counter(["in doubt" if b"governs" in done.stderr else "conflict"])
        lines = together(base, ours, theirs)
        # Both sides may have written the same ELSE or END-IF, or have removed different ones of two.
        if Path(folder, "ours.cbl").read_text() != spelled(lines):
            assert Counter(spelled(lines).split()).keys() == Counter(Path(folder, "ours.cbl").read_text().split()).keys(), story
            return Counter(["alike lines"])
        assert conditions(lines), story
        wanted = meant(base, ours, theirs, lines)
        subprocess.run(["cobc", "-x", "-w", "-o", "program", "ours.cbl"], cwd=folder, check=True)
        for flags in map("".join, itertools.product("01", repeat=FLAGS)):
            ran = subprocess.run(["./program"], cwd=folder, input=flags, capture_output=True, text=True, check=True)
            assert ran.stdout.split() == printed(lines, wanted, flags), f"{story}\nwith {flags}: {ran.stdout.split()}"
    return Counter(["clean"])


if __name__ == "__main__":
    print(dict(sum((play(seed) for seed in range(int(sys.argv[1]), int(sys.argv[1]) + int(sys.argv[2]))), Counter())))
