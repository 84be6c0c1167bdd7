"""Times cobfree beside cp, in one run, and prints the ratios. Exits with 1 if one misses its bound."""
import argparse
import math
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import bench_growth
import bench_inputs as inputs
import bench_review

PORTFOLIO_BYTES = 150_000_000

# A title, a figure, and its bound if it has one.
Row = tuple[str, float, float | None]


@dataclass
class Job:
    command: list[str | Path]
    fresh: bool = True  # Whether it starts without the output of the job before.
    given: Path = Path(os.devnull)  # Its standard input.
    seconds: float = math.inf
    megabytes: float = 0


def retire(folder: Path, attic: Path) -> None:
    """Moves `folder` out of the way, and gives back the space of its large files."""
    if folder.is_file():
        folder.unlink()
    elif folder.exists():
        attic.mkdir(exist_ok=True)
        subprocess.run(["find", folder, "-type", "f", "-size", "+8k", "-exec", "chmod", "u+w", "{}", "+",
                        "-exec", "truncate", "-s", "0", "{}", "+"], check=True)
        folder.rename(Path(tempfile.mkdtemp(dir=attic)) / "old")


@dataclass
class Bench:
    cobfree: Path
    scratch: Path
    rounds: int

    def convert(self, source: Path, *more: str, fresh: bool = True) -> Job:
        return Job([self.cobfree, "convert", source, "-o", "out", "-q", *more], fresh)

    def run(self, job: Job) -> None:
        # Each job gets new folders, and none is deleted meanwhile: ext4 is slow to hand out inodes that were just freed.
        for name in ("out", "report", "upload") if job.fresh else ():
            retire(self.scratch / name, self.scratch / "retired")
        os.sync()
        peak = self.scratch / "peak"
        start = time.perf_counter()
        with job.given.open("rb") as given:
            done = subprocess.run(["/usr/bin/time", "-q", "-f", "%M", "-o", peak, *job.command], cwd=self.scratch,
                                  stdin=given, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE)
        job.seconds = min(job.seconds, time.perf_counter() - start)
        job.megabytes = max(job.megabytes, int(peak.read_text()) * 1024 / 1e6)
        # A real portfolio may have members that are refused.
        if done.returncode > 1:
            print(done.stderr.decode(errors="replace"), file=sys.stderr)
            sys.exit(2)

    def time(self, *jobs: Job, rounds: int | None = None) -> None:
        for job in jobs * (rounds or self.rounds):
            self.run(job)

    def portfolio(self, name: str, model: Path) -> Iterator[Row]:
        count = math.ceil(PORTFOLIO_BYTES / inputs.size_of(model))
        source = inputs.copies(model, self.scratch / "source", count)
        copy, first = Job(["cp", "-r", source, "out"]), self.convert(source)
        reported = self.convert(source, "--report", "report")
        night = self.convert(source, "--report", "report", fresh=False)
        upload = Job([self.cobfree, "convert", "out", "-o", "upload", "-q", "--to", "fixed", "--like", source], False)
        diff = Job([self.cobfree, "diff", source, "out"], False)
        verify, scan = Job([self.cobfree, "verify", source, "out", "-q"], False), Job([self.cobfree, "scan", source], False)
        self.time(copy, first, reported, night, diff, upload, verify, scan)
        merging = self.convert(source, "--report", "report", "--merge", fresh=False)
        self.run(self.convert(source, "--report", "report", "--merge"))
        status = Job([self.cobfree, "status", source, "out"], False)
        self.time(merging, status)
        check = Job([self.cobfree, "check", "out", "-q"], False)
        formatting = Job([self.cobfree, "format", "out", "-q"], False)
        modern = Job([self.cobfree, "format", "out", "-q", "--profile", "modern"], False)
        self.time(self.convert(source), check, formatting, self.convert(source), modern)
        print(f"{name}, {count} times: {inputs.size_of(source) / 1e6:.0f} MB, which cp -r takes {copy.seconds:.2f} s for")
        retire(source, self.scratch / "retired")
        yield "convert and verify, against cp -r", first.seconds / copy.seconds, 3
        yield "with --report, against without", reported.seconds / first.seconds, 5
        yield "an unchanged night with --report, against cp -r", night.seconds / copy.seconds, 1.5
        yield "the same with --merge, against cp -r", merging.seconds / copy.seconds, 1.5
        yield "status, against cp -r", status.seconds / copy.seconds, 1.5
        yield "diff of the two trees, against the conversion", diff.seconds / first.seconds, 2
        yield "--like, against the conversion", upload.seconds / first.seconds, 2
        yield "check, against the conversion", check.seconds / first.seconds, 1
        yield "format, against the conversion", formatting.seconds / first.seconds, 2
        yield "the same under the profile modern", modern.seconds / first.seconds, 2
        yield "verify, against the conversion", verify.seconds / first.seconds, None
        yield "scan, against the conversion", scan.seconds / first.seconds, None
        yield "peak memory, MB", max(job.megabytes for job in (first, reported, night)), 100
        yield "the same of verify", verify.megabytes, 100
        yield "the same of scan", scan.megabytes, None

    def one_member(self) -> Iterator[Row]:
        """As an editor or git calls it."""
        print("One member of 2,000 lines")
        for name, edited in (("base", -1), ("host", 100), ("tree", 600)):
            lines = [f"     DISPLAY '{name if n == edited else n}'." for n in range(2000)]
            inputs.write(self.scratch / "one" / name / "P.cbl", bench_growth.program(lines))
        base, host, tree = (self.scratch / "one" / name / "P.cbl" for name in ("base", "host", "tree"))
        copy, stream = Job(["cp", base, "out"]), Job([self.cobfree, "convert", "-"], given=base)
        merge = Job([self.cobfree, "merge", base, "out/P.cbl", host], False)
        self.time(copy, stream, self.convert(tree.parent), merge)
        for title, job in (("convert from standard input", stream), ("merge", merge)):
            yield f"{title}, against cp", job.seconds / copy.seconds, None
            yield "its peak memory, MB", job.megabytes, None

    def cross_check(self, model: Path) -> Iterator[Row]:
        first, night = self.convert(model, "--compiler", "cobc"), self.convert(model, "--compiler", "cobc", fresh=False)
        self.time(first, night, night, rounds=1)
        yield "an unchanged night with --compiler, against the first", night.seconds / first.seconds, 0.1

    def scale(self, model: Path) -> Iterator[Row]:
        print("Scale")
        plain, tenth = (inputs.copies(model, self.scratch / f"copies{count}", count) for count in (10, 1))
        whole, part = self.convert(plain), self.convert(tenth)
        host = self.convert(inputs.copies(model, self.scratch / "ebcdic", 10, ebcdic=True))
        self.time(whole, part, host)
        yield "ten times the portfolio", whole.seconds / part.seconds, 12
        yield "EBCDIC, against plain text", host.seconds / whole.seconds, 2
        small = inputs.small_members(self.scratch / "small", 100_000)
        copy, first, night = Job(["cp", "-r", small, "out"]), self.convert(small), self.convert(small, fresh=False)
        self.time(copy, first, night, rounds=1)
        yield "100,000 small members, against cp -r", first.seconds / copy.seconds, None
        yield "the same with nothing changed", night.seconds / copy.seconds, None
        yield "their peak memory, MB", max(first.megabytes, night.megabytes), None

    def growth(self) -> Iterator[Row]:
        print("Ten times the size")
        for number, shape in enumerate(bench_growth.SHAPES):
            seconds = []
            for size in (shape.size, 10 * shape.size):
                source = self.scratch / f"shape{number}-{size}"
                for path, text in shape.make(size).items():
                    inputs.write(source / path, text)
                jobs = [self.convert(source), Job([self.cobfree, "verify", source, "out"], False),
                        Job([self.cobfree, "scan", source])]
                self.time(*jobs)
                seconds.append([job.seconds for job in jobs])
            yield shape.name, max(large / small for small, large in zip(*seconds)), 15

    def edits(self) -> Iterator[Row]:
        """A member of alike lines, with an edit in every thousand on each side."""
        costs = []
        for size in (100_000, 1_000_000):
            folder = self.scratch / f"alike{size}"
            for name, word, start in (("base", "", size), ("host", "HOST", 100), ("tree", "TREE", 600)):
                lines = [f"     DISPLAY '{word}{n}'." if n % 1000 == start else "     ADD 1 TO A." for n in range(size)]
                inputs.write(folder / name / "P.cbl", bench_growth.program(lines))
            jobs = [Job([self.cobfree, "diff", folder / "base", "out"], False),
                    Job([self.cobfree, "convert", "out", "-o", "upload", "-q", "--to", "fixed", "--like", folder / "base"],
                        False),
                    Job([self.cobfree, "merge", folder / "base/P.cbl", "out/P.cbl", folder / "host/P.cbl"], False)]
            self.time(self.convert(folder / "tree"), *jobs)
            costs.append([cost for job in jobs for cost in (job.seconds, job.megabytes)])
        yield "diff, --like and merge of alike lines: time and memory", max(large / small for small, large in zip(*costs)), 15

    def tagged_edits(self) -> Iterator[Row]:
        """Each line of a member is edited, and has an ID of its own."""
        seconds = []
        for size in (10_000, 100_000):
            folder = self.scratch / f"tagged{size}"
            for name in ("host", "tree"):
                lines = [f"     DISPLAY '{name} {n}'.".ljust(66) + f"T{n * 7919 % size:06}X" for n in range(size)]
                inputs.write(folder / name / "P.cbl", bench_growth.program(lines))
            upload = Job([self.cobfree, "convert", "out", "-o", "upload", "-q", "--to", "fixed", "--like", folder / "host"],
                         False)
            self.time(self.convert(folder / "tree"), upload)
            seconds.append(upload.seconds)
        yield "--like of edited lines with IDs", seconds[1] / seconds[0], 15

    def review(self) -> Iterator[Row]:
        source = self.scratch / "changes"
        for number in range(10_000):
            lines = [f"D    DISPLAY 'TRACE {number} {n}'." for n in range(10)]
            inputs.write(source / f"app{number % 100}/P{number}.cbl", bench_growth.program(lines))
        self.run(self.convert(source, "--report", "report"))
        print("A review of 10,000 members and 100,000 changes")
        os.sync()
        page = self.scratch / "report/changes.html"
        yield "the slowest key press, seconds", min(bench_review.slowest_key(page) for _ in range(self.rounds)), 0.2

    def rows(self, folders: list[Path]) -> Iterator[Row]:
        for folder in folders:
            yield from self.portfolio(folder.name, folder)
        yield from self.one_member()
        if folders:
            return
        for number, kind in enumerate(inputs.KINDS):
            yield from self.portfolio(kind, inputs.generated(self.scratch / f"model{number}", kind))
        yield from self.cross_check(self.scratch / "model0")
        yield from self.scale(self.scratch / "model0")
        yield from self.growth()
        yield from self.edits()
        yield from self.tagged_edits()
        yield from self.review()


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("cobfree", type=Path)
    parser.add_argument("folders", type=Path, nargs="*", help="portfolios to time; by default, generated ones")
    parser.add_argument("--rounds", type=int, default=5)
    options = parser.parse_intermixed_args()
    for folder in options.folders:
        if not (folder.is_dir() and inputs.size_of(folder)):
            parser.error(f"{folder} is no folder with members")
    missed = False
    with tempfile.TemporaryDirectory(prefix="cobfree-bench-") as scratch:
        bench = Bench(options.cobfree.resolve(), Path(scratch), options.rounds)
        for title, value, bound in bench.rows([folder.resolve() for folder in options.folders]):
            verdict = "" if bound is None else f"at most {bound}: {'holds' if value <= bound else 'MISSED'}"
            missed = missed or (bound is not None and value > bound)
            print(f"  {title:<56}{value:8.2f}   {verdict}", flush=True)
    return 1 if missed else 0


if __name__ == "__main__":
    sys.exit(main())
