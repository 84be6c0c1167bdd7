"""The work of scripts/check-grammar. Only programs with a complaint are given to the compiler."""
import json
import subprocess
import sys
from pathlib import Path
from typing import Any

COMPLAINTS = {"dialect", "suspect-text", "not-understood", "margin-cuts-text"}
FORMATS: dict[str, list[str]] = {"fixed": [], "free": ["-free"]}


def compiles(folder: Path, member: dict[str, Any]) -> bool:
    books = {f"-I{(folder / one['target']).parent}" for one in member["references"] if one["kind"] == "copy" and one["target"]}
    reading = member["reading"]
    flags = [*FORMATS[reading["format"]], f"-ftext-column={min(reading['right_margin'], 255)}", *sorted(books)]
    return any(subprocess.run(["cobc", "-fsyntax-only", "-w", f"-std={dialect}", *flags, folder / member["path"]],
                              capture_output=True, timeout=120).returncode == 0 for dialect in ("default", "ibm", "mf"))


def main(cobfree: str, folders: list[str]) -> int:
    left = 0
    for folder in map(Path, folders):
        scanned = json.loads(subprocess.run([cobfree, "scan", folder, "--json"], capture_output=True).stdout)
        programs = [one for one in scanned["members"] if one["kind"] == "program"]
        doubted = [one for one in programs if any(said["code"] in COMPLAINTS for said in one["diagnostics"])]
        wronged = [one for one in doubted if one["reading"]["format"] in FORMATS and compiles(folder, one)]
        for one in wronged:
            said = next(said for said in one["diagnostics"] if said["code"] in COMPLAINTS)
            print(f"{folder / one['path']}:{said['line']}: {said['message']}")
        print(f"{folder}: {len(programs)} programs, {len(doubted)} with a place left over, {len(wronged)} of which cobc compiles")
        left += len(wronged)
    return 1 if left else 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1], sys.argv[2:]))
