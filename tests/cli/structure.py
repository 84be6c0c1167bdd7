"""The statements of a program and their nesting, as cobfree finds them and as GnuCOBOL does."""
import re
import subprocess
import tempfile
from pathlib import Path

from harness import COBFREE
from judge import COBC

STRING_OR_COMMENT = re.compile(r'''"(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)+'|/\*.*?\*/|[{}]''', re.S)
# What cobc names in the same way, but is no statement.
OTHERS = {"Entry", "Section", "Paragraph", "WHEN", "last"}


def row(line, verb, parent):
    """cobc gives a statement that may have no operand the line of the word after it."""
    return None if verb in ("GOBACK", "NEXT") else int(line), verb, int(parent)


def ours(path):
    """For each statement its line, its verb, and the number of the one that governs it; None if anything is not certain."""
    done = subprocess.run([COBFREE.parent / "cobfree-structure", path], capture_output=True, text=True, check=True)
    return None if "doubt" in done.stdout else [row(*line.split()) for line in done.stdout.splitlines()]


def compilers(path):
    """The same from the comments and braces of the C code; None if the program does not compile."""
    # cobc overlooks a DEBUGGING MODE that is spread over lines.
    flags = ["-fdebugging-line"] if re.search(r"(?s)\bDEBUGGING\b.*\bMODE\b", path.read_text()) else []
    with tempfile.TemporaryDirectory(prefix="cobfree-judge-") as folder:
        done = subprocess.run([*COBC, "-C", "-w", "-fno-remove-unreachable", "-fno-constant-folding", *flags,
                               "-o", f"{folder}/p.c", path], capture_output=True, timeout=120)
        if done.returncode != 0:
            return None
        code = Path(folder, "p.c").read_text(encoding="latin-1")
    statements, open_ones, depth = [], [], 0
    for part in STRING_OR_COMMENT.findall(code):
        # The statements of WHEN OTHER have no braces, so an EVALUATE counts as a pair of them.
        depth += {"{": 1, "}": -1, "/* End EVALUATE */": -1}.get(part, 0)
        named = re.match(r"/\* Line: (\d+) +: ([\w-]+)", part)
        if part == "/* Program exit */" or (named and named[2] in ("Section", "Paragraph")):
            open_ones = []
        if named and named[2] not in OTHERS:
            open_ones = [one for one in open_ones if one[0] < depth]
            statements.append(row(named[1], named[2], open_ones[-1][1] if open_ones else -1))
            open_ones.append((depth, len(statements) - 1))
            depth += named[2] == "EVALUATE"
    return statements
