"""Times cobfree beside cp and cut, in one run, and prints the ratios. Exits with 1 if one misses its bound."""
import argparse
import os
import shutil
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

import bench_inputs as inputs

PORTFOLIO_BYTES = 280_000_000


@dataclass
class Job:
    command: list[str | Path]
    fresh: bool = True  # Whether it starts without the output of the job before.
    seconds: float = float("inf")
    megabytes: float = 0


def run(job: Job, scratch: Path) -> None:
    # Each job gets new folders, and none is deleted meanwhile: ext4 is slow to hand out inodes that were just freed.
    if job.fresh:
        for name in ("out", "report"):
            retire(scratch / name, scratch / "retired")
    os.sync()
    peak = scratch / "peak"
    start = time.perf_counter()
    subprocess.run(["/usr/bin/time", "-f", "%M", "-o", peak, *job.command], cwd=scratch, check=True,
                   stdout=subprocess.DEVNULL)
    job.seconds = min(job.seconds, time.perf_counter() - start)
    job.megabytes = max(job.megabytes, int(peak.read_text()) * 1024 / 1e6)


def retire(folder: Path, attic: Path) -> None:
    """Moves `folder` out of the way, and gives back the space of its large files."""
    if folder.exists():
        attic.mkdir(exist_ok=True)
        subprocess.run(["find", folder, "-type", "f", "-size", "+8k", "-exec", "chmod", "u+w", "{}", "+",
                        "-exec", "truncate", "-s", "0", "{}", "+"], check=True)
        folder.rename(Path(tempfile.mkdtemp(dir=attic)) / "old")


def make_jobs(cobfree: Path, model: Path, scratch: Path) -> dict[str, Job]:
    def convert(source: Path, *more: str, fresh: bool = True) -> Job:
        return Job([cobfree, "convert", source, "-o", "out", "-q", *more], fresh)

    count = 10 * max(1, round(PORTFOLIO_BYTES / inputs.size_of(model) / 10))
    plain = inputs.copies(model, scratch / "plain", count)
    small = inputs.small_members(scratch / "small", 100_000)
    print(f"{count} copies: {inputs.size_of(plain) / 1e6:.0f} MB in "
          f"{sum(path.is_file() for path in plain.rglob('*'))} files, on {os.cpu_count()} processors", flush=True)
    return {
        "cp": Job(["cp", "-r", plain, "out"]),
        "cut": Job(["find", plain, "-type", "f", "-exec", "cut", "-c8-72", "{}", "+"]),
        "convert": convert(plain),
        "nightly": convert(plain, fresh=False),
        "ebcdic": convert(inputs.copies(model, scratch / "ebcdic", count, ebcdic=True)),
        "report": convert(plain, "--report", "report"),
        "tenth": convert(inputs.copies(model, scratch / "tenth", count // 10)),
        "member": convert(inputs.write(scratch / "member" / "M.cbl", inputs.program(50_000, 1))),
        "member x10": convert(inputs.write(scratch / "member10" / "M.cbl", inputs.program(500_000, 1))),
        "literal": convert(inputs.write(scratch / "literal" / "M.cbl", inputs.long_literal(20_000))),
        "literal x10": convert(inputs.write(scratch / "literal10" / "M.cbl", inputs.long_literal(200_000))),
        "small cp": Job(["cp", "-r", small, "out"]),
        "small": convert(small),
        "small nightly": convert(small, fresh=False),
    }


def report(jobs: dict[str, Job]) -> bool:
    def ratio(one: str, other: str) -> float:
        return jobs[one].seconds / jobs[other].seconds

    rows: list[tuple[str, float, float | None]] = [
        ("convert and verify, against cp -r", ratio("convert", "cp"), 3),
        ("the same, against the bare cut", ratio("convert", "cut"), 1),
        ("nothing changed, against cp -r", ratio("nightly", "cp"), 1),
        ("EBCDIC, against plain text", ratio("ebcdic", "convert"), 2),
        ("with --report, against without", ratio("report", "convert"), 5),
        ("ten times the portfolio", ratio("convert", "tenth"), 12),
        ("ten times the member", ratio("member x10", "member"), 12),
        ("ten times one continued literal", ratio("literal x10", "literal"), 12),
        ("peak memory, MB", jobs["convert"].megabytes, 100),
        ("peak memory with --report, MB", jobs["report"].megabytes, 100),
        ("100,000 small members, against cp -r", ratio("small", "small cp"), None),
        ("the same with nothing changed", ratio("small nightly", "small cp"), None),
        ("their peak memory, MB", max(jobs["small"].megabytes, jobs["small nightly"].megabytes), None),
    ]
    print("  ".join(f"{name}: {job.seconds:.3f} s" for name, job in jobs.items()))
    for title, value, bound in rows:
        verdict = "" if bound is None else f"at most {bound}: {'holds' if value <= bound else 'MISSED'}"
        print(f"{title:<40}{value:8.2f}   {verdict}")
    return all(bound is None or value <= bound for _, value, bound in rows)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("cobfree", type=Path)
    parser.add_argument("folder", type=Path, nargs="?", help="the members to copy; by default, generated ones")
    parser.add_argument("--rounds", type=int, default=5)
    options = parser.parse_args()
    if options.folder and not (options.folder.is_dir() and inputs.size_of(options.folder)):
        parser.error(f"{options.folder} is no folder with members")
    scratch = Path(tempfile.mkdtemp(prefix="cobfree-bench-"))
    try:
        jobs = make_jobs(options.cobfree.resolve(), options.folder or inputs.generated(scratch / "model"), scratch)
        for number in range(options.rounds):
            for name, job in jobs.items():
                if number < 2 or not name.startswith("small"):
                    run(job, scratch)
        return 0 if report(jobs) else 1
    finally:
        shutil.rmtree(scratch)


if __name__ == "__main__":
    sys.exit(main())
