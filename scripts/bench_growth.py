"""Inputs of extreme shapes, whose cost must grow no faster than their size."""
from collections.abc import Callable
from typing import NamedTuple

import bench_inputs as inputs

ITEM = [" 01 A PIC X."]
CONTINUED = ['     DISPLAY "'.ljust(66, "A"), *['-    "'.ljust(66, "B")] * 5, '-    "C".']


class Shape(NamedTuple):
    name: str
    size: int
    make: Callable[[int], dict[str, str]]


def book(lines: list[str]) -> str:
    return "".join(f"      {line}".rstrip() + "\n" for line in lines)


def program(lines: list[str]) -> str:
    return book([" PROGRAM-ID. P.", " PROCEDURE DIVISION.", *lines])


def alone(lines: Callable[[int], list[str]]) -> Callable[[int], dict[str, str]]:
    return lambda size: {"P.cbl": program(lines(size))}


def copying(size: int) -> list[str]:
    return [line for n in range(size) for line in (f"     COPY B{n}.", "     EXIT.")]


SHAPES = [
    Shape("an ordinary member", 50_000, lambda size: {"P.cbl": inputs.program(size, 1)}),
    Shape("one continued literal", 20_000, lambda size: {"P.cbl": inputs.long_literal(size)}),
    Shape("empty lines", 30_000, alone(lambda size: [""] * size)),
    Shape("literals on one line", 3_000, alone(lambda size: [" >>SOURCE FREE", " DISPLAY" + " 'A'" * size])),
    Shape("one continued word", 2_000, alone(lambda size: ["     DISPLAY A", *["-    ".ljust(66, "A")] * size])),
    Shape("literals that continue each other", 2_000,
          alone(lambda size: [CONTINUED[0], *['-    "A" "'.ljust(66, "B")] * size, CONTINUED[-1]])),
    Shape("operands of REPLACE", 1_000, alone(
        lambda size: ["     REPLACE", *(f"     =='{n}'== BY ====" for n in range(size)), "     .", *CONTINUED * size])),
    Shape("missing books", 2_000, alone(copying)),
    Shape("books of one program", 500,
          lambda size: {"P.cbl": program(copying(size))} | {f"B{n}.cpy": book(ITEM) for n in range(size)}),
    Shape("a chain of books", 200,
          lambda size: {f"B{n}.cpy": book([f"     COPY B{n + 1}.", *CONTINUED]) for n in range(size)}),
    Shape("programs that share a large book", 500,
          lambda size: {"B0.cpy": book(ITEM * 10 * size)} | {f"P{n}.cbl": program(copying(1)) for n in range(size)}),
    Shape("books of one name", 300, lambda size: {
        f"system{n}/{name}": text for n in range(size)
        for name, text in (("B0.cpy", book(ITEM)), ("P.cbl", program(copying(1))))}),
]
