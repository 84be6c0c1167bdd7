"""Runs the files of tests/examples. docs/architecture.md has their format."""
import re
import shlex
import subprocess

from harness import COBFREE, PROJECT, Case

EXAMPLES = sorted((PROJECT / "tests" / "examples").glob("*/*.txt"))


def sections(path):
    """Each section as its kind, the rest of its heading, and its text."""
    parts = re.split(r"^--- (\w+) (.*)\n", path.read_text(), flags=re.M)
    return list(zip(parts[1::3], parts[2::3], parts[3::3]))


def as_bytes(text, ways):
    """`ways` may name an encoding, `cards` for records of 80 bytes, and `escaped` for \\xNN."""
    encoding = next((way for way in ways if way not in ("cards", "escaped")), "utf-8")
    lines = [line.encode(encoding) for line in text.split("\n")[:-1]]
    if "escaped" in ways:
        escape = re.escape("\\x".encode(encoding)) + b"(..)"
        lines = [re.sub(escape, lambda match: bytes.fromhex(match[1].decode(encoding)), line) for line in lines]
    return b"".join(line.ljust(80, " ".encode(encoding)) if "cards" in ways else line + b"\n" for line in lines)


def outcome(words, folder):
    """The exit status, and the place and code of each message."""
    done = subprocess.run([COBFREE, *shlex.split(words)], cwd=folder, capture_output=True, timeout=60)
    said = re.findall(r"^(\S+?(?::\d+)?)(?::\d+)?: \w+: .* \[([a-z0-9-]+)\]$", done.stderr.decode(errors="replace"), re.M)
    return "".join(line + "\n" for line in [f"exit {done.returncode}", *(f"{place} {code}" for place, code in said)])


class Examples(Case):
    def play(self, example):
        folder = self.dir / example.parent.name / example.stem
        self.assertIn("run", [kind for kind, _, _ in sections(example)])
        for kind, heading, text in sections(example):
            name, *ways = heading.split()
            if kind == "file":
                self.put(folder, {name: as_bytes(text, ways)})
            elif kind == "remove":
                (folder / name).unlink()
            elif kind == "run":
                self.assertEqual(outcome(heading, folder), text)
            else:
                self.assertEqual(kind, "expect")
                self.assertEqual((folder / name).read_bytes().decode("latin-1"), as_bytes(text, ways).decode("latin-1"))

    def test_each_example(self):
        self.assertGreater(len(EXAMPLES), 0)
        for example in EXAMPLES:
            with self.subTest(f"{example.parent.name}/{example.name}"):
                self.play(example)

    def test_some_test_expects_each_code(self):
        expected = {line.split()[-1] for example in EXAMPLES for kind, _, text in sections(example) if kind == "run"
                    for line in text.splitlines()}
        for path in (PROJECT / "tests").glob("*/*"):
            if path.suffix in (".cpp", ".py"):
                expected |= set(re.findall(r"(?:\d:\d+ |\[)([a-z0-9-]+)", path.read_text()))
        self.assertEqual(set(self.cobfree("explain").text.split()[::2]) - expected, set())
