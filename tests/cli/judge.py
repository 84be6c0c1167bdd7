"""GnuCOBOL as the judge: two texts are the same program if it makes the same C of them. $COBC names another cobc."""
import os
import re
import shlex
import subprocess
import tempfile
from pathlib import Path

COBC = shlex.split(os.environ.get("COBC", "cobc"))
DEBUGGING = ["-fdebugging-line", "-D", "DEBUGGING-LINES"]
# Strings stay. Comments, which name lines, and the time of the compilation go.
NOISE = re.compile(rb'("(?:[^"\\\n]|\\.)*")|/\*.*?\*/|#define +COB_(?:MODULE_|SOURCE_FILE)[^\n]*', re.S)


def meaning(path, *flags):
    """The C code of the program at `path`, whose books lie beside it; None if it does not compile."""
    with tempfile.TemporaryDirectory(prefix="cobfree-judge-") as folder:
        done = subprocess.run([*COBC, "-C", "-w", *flags, "-o", f"{folder}/p.c", path.name], cwd=path.parent,
                              capture_output=True, timeout=120)
        if done.returncode != 0:
            return None
        return [NOISE.sub(rb"\1", part.read_bytes()).split() for part in sorted(Path(folder).iterdir())]


def meanings(path, *flags):
    """The program's meaning with its debugging lines off, and with them on."""
    return [meaning(path, *flags, *mode) for mode in ([], DEBUGGING)]
