"""The portfolios that scripts/bench times."""
import random
import shutil
from collections.abc import Callable
from pathlib import Path

BOOKS = 200
HEAD = [" IDENTIFICATION DIVISION.", " PROGRAM-ID. BENCH.", " AUTHOR. GENERATED.", " DATA DIVISION.",
        " WORKING-STORAGE SECTION."]


def cards(lines: list[str], tagged: int = 40) -> str:
    """Numbered card images, one in `tagged` with an amendment ID."""
    return "".join(f"{f'AM{n % 9999:04}' if n % tagged == 0 else f'{n % 1_000_000:06}'}{text:<66}BENCH\n"
                   for n, text in enumerate(lines, 1))


def program(size: int, seed: int, copied: int = 0) -> str:
    """About `size` lines, in the proportions of ordinary business code."""
    dice = random.Random(seed)
    lines = HEAD + [f"     COPY BOOK{n}." for n in dice.sample(range(BOOKS), copied)]
    for n in range(size // 4):
        lines.append(f" 01  FIELD-{n:<20} PIC X({dice.randrange(1, 60)}) VALUE SPACES.")
    lines.append(" PROCEDURE DIVISION.")
    while len(lines) < size:
        one, other = (f"FIELD-{dice.randrange(size // 4 + 1)}" for _ in range(2))
        lines += [f" STEP-{len(lines)}.", "* WHAT THIS STEP IS FOR, IN A LINE OR SO.", f"     IF {one} = \"READY\"",
                  f"         MOVE {one} TO {other}", "     ELSE", "         PERFORM REPORT-FAULT", "     END-IF",
                  f"     ADD 1 TO {other}."]
        if dice.random() < 0.05:
            lines += ['     DISPLAY "A MESSAGE THAT GOES ON'.ljust(66, "."), '-    "AND ON".']
    return cards(lines)


def long_literal(parts: int) -> str:
    lines = [" PROCEDURE DIVISION.", '     DISPLAY "'.ljust(66, "A")] + ['-    "'.ljust(66, "B")] * parts
    return cards(HEAD + lines + ['-    "C".'])


def write(path: Path, text: str, encoding: str = "utf-8") -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(text.encode(encoding))


def unnumbered(text: str) -> str:
    return "".join(((line[:6] if line.startswith("AM") else " " * 6) + line[6:72]).rstrip() + "\n" for line in text.splitlines())


def translated(text: str, remark: str, word: str) -> str:
    return unnumbered(text).replace("WHAT THIS STEP IS FOR, IN A LINE OR SO.", remark).replace("READY", word)


def japanese(text: str) -> str:
    return translated(text, "この段落で請求金額を計算する　（月次）", "完了")


# Each kind of portfolio: the books that a program copies, the encoding, and how it differs from numbered cards.
KINDS: dict[str, tuple[int, str, Callable[[str], str]]] = {
    "numbered cards": (3, "ascii", lambda text: text),
    "no numbers, many COPY statements": (40, "ascii", unnumbered),
    "tabs and CRLF": (3, "ascii", lambda text: unnumbered(text).replace("\n" + " " * 8, "\n\t").replace("\n", "\r\n")),
    "accents in Latin-1": (3, "latin-1", lambda text: translated(text, "Cálculo do prêmio, após a revisão.", "PRÊT")),
    "kanji in Shift-JIS": (3, "shift_jis", japanese),
    "kanji in UTF-8": (3, "utf-8", japanese),
}


def generated(folder: Path, kind: str) -> Path:
    copied, encoding, restyle = KINDS[kind]
    for n in range(BOOKS):
        write(folder / "books" / f"BOOK{n}.cpy", restyle(cards([f" 01  BOOK{n}-{i} PIC X(8)." for i in range(30)])), encoding)
    for n in range(200):
        write(folder / f"system{n % 8}" / f"P{n}.cbl", restyle(program(200 + 7 * n, n, copied)), encoding)
    return folder


def small_members(folder: Path, count: int) -> Path:
    text = program(30, 0)
    for n in range(count):
        write(folder / f"library{n // 1000}" / f"S{n}.cbl", text)
    return folder


def size_of(folder: Path) -> int:
    return sum(path.stat().st_size for path in folder.rglob("*") if path.is_file())


def copies(model: Path, folder: Path, count: int, ebcdic: bool = False) -> Path:
    """`count` copies of `model`; if `ebcdic`, with each file that fits cards as 80-byte records."""
    for path in sorted(path for path in model.rglob("*") if path.is_file()):
        data = path.read_bytes()
        lines = data.decode("latin-1").removesuffix("\n").split("\n")
        if ebcdic and all(len(line) <= 80 for line in lines):
            data = "".join(line.ljust(80) for line in lines).encode("cp037")
        target = folder / "copy0" / path.relative_to(model)
        target.parent.mkdir(parents=True, exist_ok=True)
        target.write_bytes(data)
    for n in range(1, count):
        shutil.copytree(folder / "copy0", folder / f"copy{n}")
    return folder
