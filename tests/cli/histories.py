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
PROFILES = [[], ["--set", "target.indent=2"], ["--set", "target.newline=crlf"], ["--profile", "micro-focus"],
            ["--profile", "gnucobol"], ["--set", "target.layout=tidy"]]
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


def with_words(cards, slot, words):
    """The other cards keep their numbers and their stamps."""
    lines = cards.splitlines(keepends=True)
    first, last = (next(at for at, line in enumerate(lines) if f"{word} {slot}" in line) for word in ("OPEN", "SHUT"))
    old = {int(re.search(r"WORD (\d+)", line)[1]): line for line in lines[first:last] if "WORD" in line}
    inside = [old.get(word, f"           DISPLAY 'WORD {word}'\n") for word in words]
    return "".join(lines[:first + 1] + inside + [line for line in lines[first + 1:last] if "WORD" not in line] + lines[last:])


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
    uploaded: frozenset = frozenset()  # What the uploads have changed that no night has dealt with yet.
    host_is_new: bool = False  # Since the last night that took it in.


class History:
    def __init__(self, seed, folder):
        self.dice, self.folder, self.counts, self.log = random.Random(seed), Path(folder), Counter(), []
        self.word, self.profile, self.excluded, self.typed, self.copies = 0, [], [], set(), set()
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
        return ["convert", "host", "-o", "tree", "--merge", "--prune", *self.profile, *self.excluded]

    def status(self):
        return {one["path"]: one for one in json.loads(self.run("status", "host", "tree", "--json",
                                                                statuses=(0, 1)).stdout)["members"]}

    def git(self, *words):
        done = subprocess.run(["git", "-c", "user.name=A", "-c", "user.email=a@example.invalid", *words], cwd=self.folder,
                              capture_output=True, text=True)
        assert done.returncode == 0, done.stdout + done.stderr

    def commit(self):
        self.git("init", "--template=", "-b", "main", "tree")
        self.git("-C", "tree", "add", "-A")
        self.git("-C", "tree", "commit", "--allow-empty", "-m", "The tree")

    def sent(self, *words):
        """The files of an upload, by their paths."""
        self.run("convert", "tree", "-o", "up", "--like", "host", "--profile", "ibm", *words, statuses=(0, 1))
        for member in self.members:
            member.uploaded |= {key for key in member.base if member.tree[key] != member.base[key]}
        return {str(path.relative_to(self.folder / "up")) for path in (self.folder / "up").rglob("*.c*")
                if ".cobfree" not in path.parts}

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
        """Nobody could tell an upload that the host has changed again from one that it never got, so it does not."""
        keys = [] if "order" in member.uploaded else [slot for slot in (*SLOTS, *SLOTS[0] * 7) if slot not in member.uploaded]
        if not keys:
            return
        before, member.host_is_new = member.host, True
        member.host = self.changed(before, member.base, keys + ["order"] * (not member.uploaded))
        text = self.read(f"host/{member.path}")
        for slot in SLOTS:
            text = with_words(text, slot, member.host[slot])
        anew = not member.uploaded and (member.host["order"] != before["order"] or self.dice.random() < 0.5)
        self.write(f"host/{member.path}", on_cards(member.host, self.dice.choice([10, 100])) if anew else text)

    def edit_in_the_tree(self, member):
        keys = ["order", *SLOTS, *SLOTS[0] * 7]
        if member.held:
            keys = [slot for slot in SLOTS if member.held[1][slot] == member.base[slot]]
        if not keys:
            return
        before, member.tree = self.read(f"tree/{member.place}"), self.changed(member.tree, member.base, keys)
        note = "note" + self.dice.choice(SLOTS)
        if not member.held and self.dice.random() < 0.4 and not any(one[note] for one in (member.base, member.host, member.tree)):
            member.tree = {**member.tree, note: self.words(1)}
        self.save(member, member.tree)
        member.touched |= self.read(f"tree/{member.place}") != before

    def new_path(self, member):
        number = self.words(1)[0]
        return f"moved{number}/{self.dice.choice([Path(member.path).name, f'R{number}.cbl'])}"

    def move_in_the_tree(self, member):
        """Only a member that nobody has edited may be followed unasked. Until people say, neither file is sent."""
        self.remove_copies()
        place = self.new_path(member)
        (self.folder / "tree" / place).parent.mkdir()
        for suffix in ("", ".conflict") if (self.folder / f"tree/{member.place}.conflict").exists() else ("",):
            (self.folder / f"tree/{member.place}{suffix}").rename(self.folder / f"tree/{place}{suffix}")
        member.place = place
        if self.status().get(member.path, {}).get("tree") != "gone":
            assert member.tree == member.base or member.uploaded, "an edited member was followed"
            self.counts["moves followed"] += 1
            return self.night(member)
        assert not {member.path, place} & self.sent()
        self.run("resolve", "tree", member.path, "--moved-to", place)
        self.counts["moves named"] += 1

    def copy_in_the_tree(self, member):
        place = self.new_path(member)
        self.write(f"tree/{place}", self.read(f"tree/{member.place}"))
        self.copies.add(place)

    def remove_copies(self):
        for place in self.copies:
            (self.folder / "tree" / place).unlink()
        self.copies = set()

    def delete_in_the_tree(self, member):
        """A copy takes the member's place only if it is the base."""
        self.night(member)
        if member.held:
            return
        (self.folder / "tree" / member.place).unlink()
        member.tree, listed = member.base, self.status()
        if heirs := self.copies - set(listed):
            (member.place,), self.copies = heirs, self.copies - heirs
        elif listed[member.path]["conflict"]:
            # A copy that an earlier upload has sent is a member of its own.
            waiting = {place for place in self.copies if listed[place]["conflict"]}
            assert waiting and not ({member.path} | waiting) & self.sent()
            self.run("resolve", "tree", member.path, "--take", "host")
        self.night(member)

    def move_on_the_host(self, member):
        self.night(member)
        if member.held:
            return
        self.remove_copies()
        old, path = member.path, self.new_path(member)
        (self.folder / "host" / path).parent.mkdir()
        (self.folder / "host" / old).rename(self.folder / "host" / path)
        member.path = path
        if self.dice.random() < 0.5:
            self.edit_on_the_host(member)
        self.run(*self.night_words(), statuses=(0, 1))
        if not (self.folder / "tree" / path).exists():
            assert parse(self.read(f"tree/{member.place}")) == member.tree and not {old, path} & self.sent()
            self.run("resolve", "tree", old, "--moved-to", path)
            self.counts["moves of the host named"] += 1
        # An output that was only formatted is not cobfree's to remove.
        (self.folder / "tree" / member.place).unlink(missing_ok=True)
        member.place = path
        self.night(member)

    def copy_on_the_host(self, member):
        """It gets an output of its own, which goes with it."""
        path = self.new_path(member)
        self.write(f"host/{path}", self.read(f"host/{member.path}"))
        self.night(member)
        assert parse(self.read(f"tree/{path}")) == member.host
        (self.folder / "host" / path).unlink()
        self.night(member)
        assert not (self.folder / "tree" / path).exists()

    def miss_in_a_download(self, member):
        """Its edits and its place are still known when it comes back."""
        self.night(member)
        if member.held:
            return
        (self.folder / "host" / member.path).rename(self.folder / "aside")
        self.run(*self.night_words(), statuses=(0, 1))
        assert member.path not in self.sent()
        (self.folder / "aside").rename(self.folder / "host" / member.path)
        self.night(member)

    def format_the_tree(self, _):
        self.run("format", "tree")
        for member in self.members:
            member.touched = True

    def night(self, _):
        self.profile = self.dice.choice(PROFILES) if self.dice.random() < 0.2 else []
        if self.dice.random() < 0.3 and not self.copies and all(one.host == one.base and not one.held for one in self.members):
            self.excluded = [] if self.excluded else ["--exclude", "BOOK.cpy"]
        done = self.run(*self.night_words(), statuses=(0, 1))
        self.follow_night(complete=True)
        for member in self.members:
            if member.host_is_new and not member.held:
                member.uploaded, member.host_is_new = frozenset(), False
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
        listed = self.status()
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
        if member:
            self.settle_one(member)

    def settle_one(self, member):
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
        """One in four is never brought to the host. An upload that is, is the base from then on."""
        listed, arrives = self.status(), self.dice.random() < 0.75
        sent = self.sent(*["--stamp", f"CR{self.words(1)[0]}X"] * (self.dice.random() < 0.4))
        assert sent <= {"BOOK.cpy", *self.copies, *(one.path for one in self.members)}
        assert (self.folder / "up/BOOK.cpy").read_bytes() == BOOK.encode()
        for member in self.members:
            state = listed.get(member.path, {"host": "same", "tree": "same"})
            if member.path not in sent:
                assert member.held or state["host"] == "changed" or member.host_is_new, f"{member.path} was kept back"
                continue
            text, old = self.read(f"up/{member.path}"), self.read(f"host/{member.path}")
            assert not member.held and parse(text) == (member.tree if member.host == member.base else member.host)
            assert member.host == member.base or text == old, "a change of the host was undone"
            assert state["host"] != "same" or (text != old) == (state["tree"] == "changed"), "status and the upload disagree"
            if text != old:
                member.uploaded |= {"order"} if "display" in text + old else {"stamps"}
            if text != old and arrives:
                self.counts["edits sent"] += 1
                member.host, member.base, member.host_is_new = member.tree, member.tree, True
                self.write(f"host/{member.path}", text)

    def clone(self, _):
        self.commit()
        (self.folder / "tree").rename(self.folder / "first")
        self.git("clone", "--template=", "-c", f"core.autocrlf={self.dice.choice(['true', 'false'])}", "first", "tree")
        shutil.rmtree(self.folder / "first")

    def work_on_two_branches(self, _):
        """Each branch edits or settles another member."""
        self.commit()
        for member, switch in zip(self.members, (["-C", "other"], ["main"])):
            self.git("-C", "tree", "switch", *switch)
            (self.settle_one if member.held else self.edit_in_the_tree)(member)
            self.commit()
        self.git("-C", "tree", "merge", "-m", "Both", "other")

    def check(self):
        book = (self.folder / "tree/BOOK.cpy").read_bytes()
        for member in self.members:
            text = (self.folder / "tree" / member.place).read_bytes()
            assert parse(text.decode()) == member.tree, f"{member.place} is not {member.tree}:\n{text.decode()}"
            assert text in self.typed and (b"FIXED" in text or b"FREE" in book) or compiles(text, book), text.decode()

    def play(self):
        weights = {self.edit_on_the_host: 25, self.edit_in_the_tree: 25, self.night: 18, self.night_on_a_full_disk: 5,
                   self.night_that_is_killed: 5, self.upload: 10, self.move_in_the_tree: 3, self.copy_in_the_tree: 1,
                   self.delete_in_the_tree: 1, self.move_on_the_host: 2, self.copy_on_the_host: 0.5, self.miss_in_a_download: 1,
                   self.format_the_tree: 2, self.clone: 2, self.work_on_two_branches: 0, self.settle: 0}
        for number in range(STEPS + 1):
            weights[self.settle] = 60 * any(one.held for one in self.members)
            weights[self.work_on_two_branches] = 1 + 5 * any(one.held for one in self.members)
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
