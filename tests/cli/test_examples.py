"""Runs the files of tests/examples. Each says what it shows, and then has sections, which are carried out in order:

    A bar starts no word, so it starts a comment.
    --- file in/P.cbl
               GOBACK. | that's all
    --- run convert in -o out
    exit 0
    in/P.cbl:1 reading-chosen
    --- expect out/P.cbl
           >>SOURCE FORMAT IS FREE
        GOBACK. *> that's all

`run` is followed by the exit status, and by the place and code of each message. `remove PATH` deletes a file. After the
name of a file may stand an encoding (`cp037`), `cards` for records of 80 bytes, and `escaped` to write bytes as `\\xNN`.
"""
import os
import re
import shlex

from harness import PROJECT, Case, program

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


def messages_of(text):
    """The place and code of each message."""
    return re.findall(r"^(\S+?(?::\d+)?)(?::\d+)?: \w+: .* \[([a-z0-9-]+)\]$", text, re.M)


class Examples(Case):
    examples = EXAMPLES

    def setUp(self):
        super().setUp()
        self.raised = set()

    def hear(self, done):
        """The exit status of a run and its messages, as an example has them."""
        said = messages_of(done.stderr.decode(errors="replace"))
        self.raised |= {code for _, code in said}
        return sorted([f"exit {done.returncode}", *(f"{place} {code}" for place, code in said)])

    def cobfree(self, *words, **more):
        return super().cobfree(*words, *["--verbose"] * (words[0] == "convert" and "-q" not in words), **more)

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
                done = self.cobfree(*shlex.split(heading), cwd=folder, status=(0, 1, 2))
                self.assertEqual(self.hear(done), sorted(text.splitlines()))
            else:
                self.assertEqual(kind, "expect")
                self.assertEqual((folder / name).read_bytes().decode("latin-1"), as_bytes(text, ways).decode("latin-1"))

    def test_each_example(self):
        self.assertGreater(len(self.examples), 0)
        for example in self.examples:
            with self.subTest(f"{example.parent.name}/{example.name}"):
                self.play(example)


class Codes(Examples):
    test_each_example = None

    def run_what_no_example_can(self):
        """These need a compiler, a pipe, or a user who lacks rights."""
        self.put(".", {"src/A.cbl": program("000100     GOBACK.\n"),
                       "picky": '#!/bin/sh\ncase "$*" in *-free*) exit 1;; esac\nexec cobc "$@"\n'})
        for path in (self.dir, self.dir / "picky", self.dir / "src"):
            path.chmod(0o777)
        self.hear(self.cobfree("convert", "src", "--check", "--compiler", "false", status=1))
        self.hear(self.cobfree("convert", "src", "-o", "dual", "--to", "dual", "--compiler", "./picky", status=1))
        self.cobfree("convert", "src", "-o", "tree", "--merge")
        self.put(".", {"tree/A.cbl": program("           STOP RUN.\n")})
        (self.dir / "tree/.cobfree").chmod(0o555)
        self.hear(self.as_another_user("convert", "tree", "-o", "up", "--like", "src", "--verbose"))
        (self.dir / "tree/.cobfree").chmod(0o755)
        (self.dir / "tree/A.cbl").rename(self.dir / "tree/B.cbl")
        self.hear(self.cobfree("convert", "src", "-o", "tree", "--merge", status=1))
        self.put("src", {"SECRET.cbl": program()})
        (self.dir / "src/SECRET.cbl").chmod(0)
        os.mkfifo(self.dir / "src/pipe")
        self.hear(self.as_another_user("convert", "src", "--in-place", "--verbose", status=1))

    def test_the_program_raises_each_code(self):
        Examples.test_each_example(self)
        self.run_what_no_example_can()
        # Only root can hand a file of a foreign group to another user. Without that, tests/output plays such a disk.
        unreachable = set() if os.geteuid() == 0 else {"limited-file-system"}
        self.assertEqual(set(self.cobfree("explain").text.split()[::2]) - self.raised, unreachable)
