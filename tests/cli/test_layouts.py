"""Odd but legal layouts mean the same to the compiler after conversion.

One seeded round for each target; with $LAYOUT_SECONDS, rounds with new seeds for that long.
"""
import itertools
import os
import random
import shutil
import time
from collections import Counter
from concurrent.futures import ThreadPoolExecutor

from harness import Case
from judge import meanings
from layouts import fixed_form, free_form
from programs import BOOK, program

PROGRAMS_A_ROUND = 12
# What a member may be refused for. Anything else is a fault of cobfree's.
FAIR_REFUSALS = {"cannot-express", "debugging-needed"}
# The ISO profiles count on a compiler that follows the standard where cobc does not; these keys make up for that.
AS_COBC = ["compiler.floating_is_concatenation=true", "compiler.directives_in_copy=false"]
TARGETS = [("free", "gnucobol"), ("free", "gnucobol", "target.continuation=floating"),
           ("free", "gnucobol", "target.continuation=concatenate", "target.indent=3"),
           ("free", "micro-focus", "target.debugging=floating"),
           ("free", "iso2002", *AS_COBC), ("free", "iso2023", *AS_COBC), ("fixed", "gnucobol"), ("fixed", "ibm"),
           ("fixed", "gnucobol", "target.sequence_numbers=true"), ("dual", "gnucobol"), ("dual", "ibm")]


class Layouts(Case):
    def play(self, seed, tally):
        dice = random.Random(seed)
        form, profile, *settings = TARGETS[seed % len(TARGETS)]
        settings.append(f"target.max_line={dice.choice([60, 72, 80, 120, 255])}")
        lay_out = {"free": [fixed_form] * 5 + [free_form], "fixed": [free_form], "dual": [fixed_form, free_form]}[form]
        style = dice.choice(lay_out)
        members = {f"P{n}.cbl": style(dice, program(dice)) for n in range(PROGRAMS_A_ROUND)}
        folder = self.dir / str(seed)
        self.put(folder / "src", members | {"BOOK.cpy": style(dice, BOOK)})
        command = ["convert", "src", "-o", "out", "--report", "review", "--to", form, "--profile", profile,
                   *(f"--set={one}" for one in settings)]
        self.cobfree(*command, cwd=folder, status=(0, 1))
        report = {one["path"]: one for one in self.report(folder / "review")["members"]}
        verdicts = ThreadPoolExecutor(os.cpu_count()).map(lambda name: self.judge(folder, report, name, form), members)
        for name, verdict in zip(members, verdicts):
            tally[verdict] += 1
            if verdict not in ("same", "refused", "not legal"):
                with self.subTest(seed=seed, member=name):
                    self.fail(f"{verdict}\n{' '.join(command)}\n{members[name]}\n{(folder / 'out' / name).read_text()}")
        shutil.rmtree(folder)

    def judge(self, folder, report, name, form):
        before = meanings(folder / "src" / name)
        if None in before:
            return "not legal"
        errors = [one for one in report[name]["diagnostics"] if one["severity"] == "error"]
        if any(one["code"] not in FAIR_REFUSALS for one in errors):
            return f"refused: {errors}"
        for flags in [[], ["-free"]] if form == "dual" and not errors else [[]]:
            if meanings(folder / "out" / name, *flags) != before:
                return f"the compiler reads it differently {flags}"
        return "refused" if errors else "same"

    def test_the_compiler_reads_the_same_program(self):
        seconds, tally = int(os.environ.get("LAYOUT_SECONDS", 0)), Counter()
        end = time.monotonic() + seconds
        first = int(os.environ.get("LAYOUT_SEED", time.time() if seconds else 0))
        for seed in itertools.count(first) if seconds else range(first, first + len(TARGETS)):
            self.play(seed, tally)
            if seconds and time.monotonic() > end:
                print(f"seeds {first} to {seed}: {tally['same']} the same, {tally['refused']} refused fairly, "
                      f"{tally['not legal']} not legal, of {tally.total()}")
                break
        self.assertGreater(tally["same"], tally.total() / 2, tally)
