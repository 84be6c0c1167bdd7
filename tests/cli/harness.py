"""What the end-to-end tests share: a scratch folder, and the program that $COBFREE names."""
import json
import os
import shutil
import subprocess
import tempfile
import unittest
from pathlib import Path

COBFREE = Path(os.environ["COBFREE"])
PROJECT = Path(__file__).resolve().parents[2]
SAMPLES = PROJECT / "samples" / "portfolio"
FREE = "       >>SOURCE FORMAT IS FREE\n"
BROKEN = "       PROGRAM-ID. BAD.\n           DISPLAY 'OPEN\n"


def program(body="           DISPLAY 'HI'.\n", name="P"):
    return f"       IDENTIFICATION DIVISION.\n       PROGRAM-ID. {name}.\n       PROCEDURE DIVISION.\n{body}"


def as_cards(text):
    return "".join(line.ljust(80) for line in text.splitlines()).encode("cp037")


class Case(unittest.TestCase):
    maxDiff = 4000

    def setUp(self):
        scratch = tempfile.TemporaryDirectory(prefix="cobfree-test-")
        self.addCleanup(scratch.cleanup)
        self.dir = Path(scratch.name)

    def put(self, folder, files):
        (self.dir / folder).mkdir(parents=True, exist_ok=True)
        for name, content in files.items():
            path = self.dir / folder / name
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_bytes(content if isinstance(content, bytes) else content.encode())

    def tree(self, folder):
        root = self.dir / folder
        return {str(path.relative_to(root)): path.read_bytes() for path in sorted(root.rglob("*"))
                if path.is_file() and not {".cobfree", ".git"} & set(path.relative_to(root).parts)}

    def run_tool(self, *command, status=0, stdin=b"", cwd=".", **more):
        done = subprocess.run([str(word) for word in command], cwd=self.dir / cwd, input=stdin, capture_output=True,
                              timeout=300, **more)
        done.text = (done.stdout + done.stderr).decode(errors="replace")
        self.assertIn(done.returncode, status if isinstance(status, tuple) else [status], f"{command}\n{done.text[-3000:]}")
        return done

    def cobfree(self, *words, **more):
        return self.run_tool(COBFREE, *words, **more)

    def as_another_user(self, *words, **more):
        """Runs cobfree as a user whom permissions bind, which they do not bind root."""
        if not (self.dir / "cobfree").exists():
            shutil.copy(COBFREE, self.dir)
        return self.run_tool("./cobfree", *words, **({"user": 65534, "group": 65534} if os.geteuid() == 0 else {}), **more)

    def report(self, folder="review"):
        return json.loads((self.dir / folder / "report.json").read_text())

    def check_patch(self, source, output, report="review"):
        """Applies the report's patch to a copy of `source`, and takes it back."""
        self.put("patched", self.tree(source))
        self.run_tool("git", "apply", "--whitespace=nowarn", self.dir / report / "review.patch", cwd="patched")
        self.assertTrue(self.tree("patched") == self.tree(output))
        self.run_tool("git", "apply", "--whitespace=nowarn", "-R", self.dir / report / "review.patch", cwd="patched")
        self.assertTrue(self.tree("patched") == self.tree(source))
