"""A model of the host and an edited tree, for random histories. It shares no code with cobfree.

A program is an order of paragraphs, and for each slot between two fixed statements some statements and a comment. So a
merge is decided slot by slot, and the model knows each result and each conflict.

    COBFREE=build/cobfree python3 tests/cli/histories.py FIRST COUNT
"""
import functools
import json
import os
import random
import re
import resource
import shutil
import subprocess
import sys
import tempfile
import time
from collections import Counter
from dataclasses import dataclass
from pathlib import Path

COBFREE = Path(os.environ["COBFREE"]).resolve()
PARAGRAPHS = {"ALPHA": "01", "BETA": "23", "GAMMA": "45"}
SLOTS = "".join(PARAGRAPHS.values())
FREE = "       >>SOURCE FORMAT IS FREE"
BOOK = '000100* A BOOK\n000200 01  A PIC X(3) VALUE "AAA".\n'
PROFILES = [[], ["--set", "target.indent=2"], ["--set", "target.newline=crlf"], ["--profile", "micro-focus"]]
STEPS = 14


def lines_of(program, comment):
    lines = ["IDENTIFICATION DIVISION.", "PROGRAM-ID. P.", "DATA DIVISION.", "WORKING-STORAGE SECTION.", "    COPY BOOK.",
             "PROCEDURE DIVISION."]
    for name in program["order"]:
        lines.append(f"{name}.")
        for slot in PARAGRAPHS[name]:
            lines += [f"    DISPLAY 'OPEN {slot}'", *(f"    DISPLAY 'WORD {word}'" for word in program[slot]),
                      *(f"{comment} NOTE {note}" for note in program["note" + slot]), f"    DISPLAY 'SHUT {slot}'"]
        lines.append("    CONTINUE.")
    return [*lines, "LAST-PARA.", "    STOP RUN."]


def on_cards(program, step):
    return "".join(f"{n * step:06}{line if line[0] == '*' else ' ' + line}\n" for n, line in enumerate(lines_of(program, "*"), 1))


def in_free_form(program, island, lower, indent):
    lines = [FREE]
    for line in lines_of(program, "*>"):
        if "COPY" in line and island:
            lines += [">>SOURCE FORMAT IS FIXED", f"       {line}", FREE]
        else:
            lines.append((line.replace("DISPLAY", "display") if lower else line).replace("    ", " " * indent))
    return "\n".join(lines) + "\n"


def parse(text):
    """Every word and note of `text` must stand in a slot of its own paragraph."""
    program, name, slot = {"order": ()}, None, None
    for header, kind, value in re.findall(r"(ALPHA|BETA|GAMMA)\.|(OPEN|SHUT|WORD|NOTE) (\d+)", text):
        if header:
            name = header
            program["order"] += (name,)
        elif kind == "OPEN":
            assert value in PARAGRAPHS[name] and value not in program and slot is None, text
            slot, program[value], program["note" + value] = value, (), ()
        elif kind == "SHUT":
            assert value == slot, text
            slot = None
        else:
            program[slot if kind == "WORD" else "note" + slot] += (int(value),)
    return program


def clashes(base, tree, host):
    return {key for key in base if len({base[key], tree[key], host[key]}) == 3}


def merged(base, tree, host):
    """The tree wins a clash."""
    return {key: host[key] if tree[key] == base[key] else tree[key] for key in base}


@functools.lru_cache(maxsize=4096)
def compiles(text, book):
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "P.cbl").write_bytes(text)
        Path(folder, "BOOK.cpy").write_bytes(book)
        return subprocess.run(["cobc", "-fsyntax-only", "-w", "P.cbl"], cwd=folder).returncode == 0


@dataclass
class Member:
    path: str
    place: str
    base: dict
    host: dict
    tree: dict
    held: tuple = ()  # In a conflict: the tree's and the host's program at that time.
    touched: bool = False


class History:
    def __init__(self, seed, folder):
        self.dice, self.folder, self.counts, self.log = random.Random(seed), Path(folder), Counter(), []
        self.word, self.profile, self.excluded, self.typed = 0, [], [], set()
        self.members = []
        for path in ("P.cbl", "lib/Q.cbl"):
            first = {"order": tuple(PARAGRAPHS), **{slot: self.words() for slot in SLOTS}, **{"note" + one: () for one in SLOTS}}
            self.members.append(Member(path, path, first, first, first))
            self.write(f"host/{path}", on_cards(first, 100))
        self.write("host/BOOK.cpy", BOOK)
        self.run(*self.night_words())

    def words(self, least=0):
        self.word += 2
        return (self.word, self.word + 1)[:self.dice.randint(least, 2)]

    def write(self, name, text):
        (self.folder / name).parent.mkdir(parents=True, exist_ok=True)
        (self.folder / name).write_text(text)

    def read(self, name):
        return (self.folder / name).read_text()

    def run(self, *words, statuses=(0,), **more):
        done = subprocess.run([COBFREE, *words], cwd=self.folder, capture_output=True, text=True, **more)
        self.log.append(f"{words}: {done.returncode} {done.stderr}")
        assert done.returncode in statuses, done.stdout
        return done

    def night_words(self):
        return ["convert", "host", "-o", "tree", "--merge", *self.profile, *self.excluded]

    def save(self, member, program, suffix=""):
        name = f"tree/{member.place}"
        text = in_free_form(program, "FIXED" in self.read(name), self.dice.random() < 0.4, self.dice.choice([4, 4, 6]))
        self.write(name + suffix, text)
        self.typed.add(text.encode())

    def changed(self, program, base, keys):
        """An edit, or the back-out of one."""
        key = self.dice.choice(keys)
        if self.dice.random() < 0.25:
            key = self.dice.choice([one for one in keys if program[one] != base[one]] or keys)
            return {**program, key: base[key]}
        return {**program, key: tuple(self.dice.sample(list(PARAGRAPHS), 3)) if key == "order" else self.words()}

    # The steps.

    def edit_on_the_host(self, member):
        member.host = self.changed(member.host, member.base, ["order", *SLOTS, *SLOTS[0] * 7])
        self.write(f"host/{member.path}", on_cards(member.host, self.dice.choice([10, 100])))

    def edit_in_the_tree(self, member):
        keys = ["order", *SLOTS, *SLOTS[0] * 7]
        if member.held:
            keys = [slot for slot in SLOTS if member.held[1][slot] == member.base[slot]]
        if not keys:
            return
        member.tree, member.touched = self.changed(member.tree, member.base, keys), True
        note = "note" + self.dice.choice(SLOTS)
        if not member.held and self.dice.random() < 0.4 and not any(one[note] for one in (member.base, member.host, member.tree)):
            member.tree = {**member.tree, note: self.words(1)}
        self.save(member, member.tree)

    def move_in_the_tree(self, member):
        place = f"moved{self.words(1)[0]}/{Path(member.path).name}"
        (self.folder / "tree" / place).parent.mkdir()
        for suffix in ("", ".conflict") if (self.folder / f"tree/{member.place}.conflict").exists() else ("",):
            (self.folder / f"tree/{member.place}{suffix}").rename(self.folder / f"tree/{place}{suffix}")
        member.place = place

    def night(self, _):
        if self.dice.random() < 0.2:
            self.profile = self.dice.choice(PROFILES)
        if self.dice.random() < 0.3 and all(one.host == one.base and not one.held for one in self.members):
            self.excluded = [] if self.excluded else ["--exclude", "BOOK.cpy"]
        done = self.run(*self.night_words(), statuses=(0, 1))
        self.follow_night(complete=True)
        assert done.returncode == any(one.held for one in self.members)

    def night_on_a_full_disk(self, _):
        size = self.dice.randint(1, 1500)
        self.run(*self.night_words(), statuses=(0, 1, 2),
                 preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (size, size)))
        self.follow_night(complete=False)

    def night_that_is_killed(self, _):
        with subprocess.Popen([COBFREE, *self.night_words()], cwd=self.folder, stdout=subprocess.DEVNULL,
                              stderr=subprocess.DEVNULL) as process:
            # The journal appears with the first write.
            while process.poll() is None and not (self.folder / "tree/.cobfree/journal").exists():
                pass
            time.sleep(self.dice.random() / 2000)
            process.kill()
        self.counts["kills that hit"] += process.returncode < 0
        self.follow_night(complete=False)

    def follow_night(self, complete):
        """`status` says how far the night came, and the tree must agree with that."""
        listed = {one["path"]: one for one in json.loads(self.run("status", "host", "tree", "--json",
                                                                  statuses=(0, 1)).stdout)["members"]}
        for member in self.members:
            state = listed.get(member.path, {"host": "same", "conflict": False})
            clash = clashes(member.base, member.tree, member.host)
            if state["conflict"] and not member.held:
                assert clash, f"a needless conflict in {member.path}"
                member.held, member.touched = (member.tree, member.host), False
                self.counts["conflicts"] += 1
            elif not state["conflict"] and state["host"] == "same":
                assert not clash, f"a conflict was missed in {member.path}"
                assert not member.held or not member.touched or member.tree == member.host
                self.counts["merges"] += member.base not in (member.host, member.tree)
                member.tree, member.base, member.held = merged(member.base, member.tree, member.host), member.host, ()
            else:
                assert bool(member.held) == state["conflict"] and (member.held or not complete)

    def settle(self, member):
        member = next((one for one in (member, *self.members) if one.held), None)
        if not member:
            return
        then, host = member.held
        clash = clashes(member.base, then, host)
        result = merged(then, member.tree, merged(member.base, then, host))
        ways = ["output"] + ([] if member.touched else ["markers"]) + ([] if "order" in clash else ["host", "tree"])
        way = self.dice.choice(ways)
        if way == "host":
            result |= {key: host[key] for key in clash}
        if way in ("output", "markers"):
            settled = {key: self.dice.choice([then[key], host[key], member.base[key], host[key]
                                              if key == "order" else self.words()])
                       for key in clash}
            result |= settled
            # Paragraphs that both sides have moved stand between the markers as a whole.
            self.save(member, result if way == "markers" or "order" in clash else member.tree | settled,
                      ".conflict" if way == "markers" else "")
        self.run("resolve", "tree", self.dice.choice([member.path, f"tree/{member.place}"]),
                 *(["--take", way] * (way in ("host", "tree"))))
        self.counts[f"settled: {way}"] += 1
        assert not (self.folder / f"tree/{member.place}.conflict").exists()
        # A comment beside a conflict may stand between the markers, and then goes with its side.
        actual = parse(self.read(f"tree/{member.place}"))
        result |= {f"note{key}": host[f"note{key}"] for key in clash
                   if way == "host" and actual[f"note{key}"] == host[f"note{key}"]}
        member.base, member.tree, member.held = host, result, ()

    def upload(self, _):
        self.run("convert", "tree", "-o", "up", "--to", "fixed", "--like", "host", "--profile", "ibm", statuses=(0, 1))
        sent = {str(path.relative_to(self.folder / "up")) for path in (self.folder / "up").rglob("*.c*")
                if ".cobfree" not in path.parts}
        assert sent <= {"BOOK.cpy", *(one.path for one in self.members)} and self.read("up/BOOK.cpy") == BOOK
        for member in self.members:
            if member.path not in sent:
                assert member.held or self.is_changed_on_the_host(member), f"{member.path} was kept back"
                continue
            text = self.read(f"up/{member.path}")
            assert not member.held and parse(text) == (member.tree if member.host == member.base else member.host)
            assert member.host == member.base or text == self.read(f"host/{member.path}"), "a change of the host was undone"
            self.counts["edits sent"] += parse(text) != member.host
            member.host = parse(text)
            self.write(f"host/{member.path}", text)

    def is_changed_on_the_host(self, member):
        """The model does not know letter case, which is a change too."""
        listed = json.loads(self.run("status", "host", "tree", "--json", statuses=(0, 1)).stdout)["members"]
        return member.host != member.base or any(one["path"] == member.path and one["host"] == "changed" for one in listed)

    def clone(self, _):
        def git(*words):
            subprocess.run(["git", "-c", "user.name=A", "-c", "user.email=a@example.invalid", *words], cwd=self.folder,
                           check=True, capture_output=True)
        git("init", "--template=", "tree")
        git("-C", "tree", "add", "-A")
        git("-C", "tree", "commit", "--allow-empty", "-m", "The tree")
        (self.folder / "tree").rename(self.folder / "first")
        git("clone", "--template=", "first", "tree")
        shutil.rmtree(self.folder / "first")

    def check(self):
        book = (self.folder / "tree/BOOK.cpy").read_bytes()
        for member in self.members:
            text = (self.folder / "tree" / member.place).read_bytes()
            assert parse(text.decode()) == member.tree, f"{member.place} is not {member.tree}:\n{text.decode()}"
            assert text in self.typed and (b"FIXED" in text or b"FREE" in book) or compiles(text, book), text.decode()

    def play(self):
        weights = {self.edit_on_the_host: 25, self.edit_in_the_tree: 25, self.night: 18, self.night_on_a_full_disk: 5,
                   self.night_that_is_killed: 5, self.upload: 7, self.move_in_the_tree: 3, self.clone: 1, self.settle: 0}
        for number in range(STEPS + 1):
            weights[self.settle] = 60 * any(one.held for one in self.members)
            step = self.night if number == STEPS else self.dice.choices(list(weights), list(weights.values()))[0]
            member = self.members[self.dice.random() < 0.2]
            self.log.append(f"{step.__name__} {member}")
            self.counts[step.__name__] += 1
            step(member)
            self.check()


def play(seed):
    """Returns what happened, counted."""
    with tempfile.TemporaryDirectory() as folder:
        history = History(seed, folder)
        try:
            history.play()
        except AssertionError as error:
            raise AssertionError("\n".join([f"history {seed}", *history.log, str(error)])) from error
        return history.counts


if __name__ == "__main__":
    print(dict(sum((play(seed) for seed in range(int(sys.argv[1]), int(sys.argv[1]) + int(sys.argv[2]))), Counter())))
