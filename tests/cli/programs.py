"""Random valid programs, as statements of words that have no layout yet."""
from dataclasses import dataclass

TEXT = "ABCXYZabcxyz0189     .,;*>-$&=()/'\"|"


@dataclass
class Statement:
    words: list
    area_a: bool = False
    debugging: bool = False
    entry: bool = False  # A comment-entry: its words after the first are lines of free text.


def is_literal(word):
    return word[-1] in "\"'"


def literal(dice, longest=150, kinds="   XZN"):
    kind, quote = dice.choice(kinds).strip(), dice.choice("\"\"'")
    size = dice.choice([1, 3, 9, 30, dice.randint(50, 66), dice.randint(1, longest), longest])
    size = min(size, longest)
    if kind == "X":
        return f"X{quote}{''.join(dice.choices('0123456789ABCDEF', k=2 * (size // 2 + 1)))}{quote}"
    value = "".join(dice.choices(TEXT.replace(quote, "") if kind == "Z" else TEXT, k=size))
    return kind + quote + value.replace(quote, quote * 2) + quote


def separated(dice, words):
    """`words`, some with a comma or semicolon that stands for a blank."""
    return [word + dice.choice(["", "", "", ",", ";"]) for word in words[:-1]] + words[-1:]


def data_entry(dice, number):
    name = ["01", f"ITEM-{number}"]
    return Statement(name + dice.choice([
        ["PIC", "X(400)", "VALUE", literal(dice, 300, "   XZ")],
        ["PIC", "X(200)", "VALUE", "ALL", literal(dice, 90, " ")],
        ["PICTURE", "IS", dice.choice(["$$$,$$9.99", "**,**9.99", "99/99/99", "-(5)9", "+ZZ9.9"])],
        ["PIC", "S9(4)V99", "VALUE", "-12.5"],
    ]) + ["."], area_a=True)


def imperative(dice):
    operand = dice.choice(["A", "B", "D", "3", "A-RATHER-LONG-NAME-OF-A-FIELD"])
    return dice.choice([
        ["DISPLAY", *separated(dice, [literal(dice), operand, literal(dice, 40)])],
        ["MOVE", literal(dice, 280), "TO", "TEXT-1"],
        ["COMPUTE", "A", "=", operand, dice.choice(["*", "/", "**", "-"]), "(", "B", "+", "D", ")", "*", "10"],
        ["COMPUTE", "A", "=", "FUNCTION", "MAX(", "A" + dice.choice(["", ",", ",", ";"]), dice.choice("-+"), "B",
         *dice.choice([[], ["+", "1,", "(", "D", ")"]]), ")"],
        ["MOVE", "CELL", "(", "A,", "B", ")", "TO", *separated(dice, ["A", "D"])],
        ["CALL", '"' + "SUB" * dice.randint(1, 10) + '"', "USING", literal(dice, 70, " ")],
        ["IF", "TEXT-1", "=", literal(dice, 70, " X"), "ADD", "1", "TO", "D", "END-IF"],
        ["DISPLAY", literal(dice, 50, " "), "&", literal(dice, 50, " ")],
    ])


def nested(dice, depth, last=True):
    """Statements, some of which govern others. Only the `last` of a branch may leave its scope for an outer word to end."""
    def body(may_stay_open):
        count = dice.randint(1, 2)
        return [one for n in range(count) for one in nested(dice, depth - 1, may_stay_open and n == count - 1)]

    def branches(opener, words, terminator, optional=True):
        # What is left open before a branch could take that branch for its own, so only the last one may be.
        stays_open = last and optional and dice.random() < 0.3
        parts = [opener]
        for n, word in enumerate(words):
            parts += ([word] if word else []) + body(n == len(words) - 1 and terminator != "END-PERFORM" and stays_open)
        return parts + ([] if stays_open else [[terminator]])

    kind = dice.randrange(9) if depth > 0 else None
    if kind in (0, 1):
        return branches(["IF", "A", dice.choice("<=>"), "1"], [None, ["ELSE"]][:kind + 1], "END-IF")
    if kind == 2:
        whens = [["WHEN", "1"], ["WHEN", "2", "WHEN", "3"], ["WHEN", "OTHER"]]
        return branches(["EVALUATE", "B"], whens[:dice.randint(1, 3)], "END-EVALUATE")
    if kind == 3:
        loop = dice.choice([["2", "TIMES"], ["CELL", "(", "1", "2", ")", "TIMES"],
                            ["WITH", "TEST", "AFTER", "UNTIL", "A", ">", "1"],
                            ["VARYING", "D", "FROM", "1", "BY", "1", "UNTIL", "D", ">", "2"]])
        return branches(["PERFORM", *loop], [None], "END-PERFORM", optional=False)
    if kind == 4:
        phrases = [[*dice.choice([[], ["ON"]]), "SIZE", "ERROR"], ["NOT", "ON", "SIZE", "ERROR"]]
        return branches(["SUBTRACT", "1", "FROM", "B"], phrases[:dice.randint(1, 2)], "END-SUBTRACT")
    if kind == 5:
        return [dice.choice([["PERFORM", "LAST-1"], ["PERFORM", "LAST-1", "B", "TIMES"], ["COMMIT"], ["ROLLBACK"]])]
    return [imperative(dice)]


def manipulation(dice):
    old, new = literal(dice, 80, " "), literal(dice, 80, " ")
    return dice.choice([
        [["COPY", "BOOK", "."], ["DISPLAY", literal(dice, 100, " ")]],
        [["COPY", "BOOK", "REPLACING", "==", '"OLD"', "==", "BY", "==", new, "A", "==", "==:P:==", "BY", "==ITEM==", "."]],
        [["REPLACE", "==", old, "==", "BY", "==", new, "==", "."], ["DISPLAY", old], ["REPLACE", "OFF", "."]],
    ])


BOOK = [Statement(["DISPLAY", '"OLD"']), Statement(["ADD", "1", "TO", "B"])]


def program(dice, copies=True):
    statements = [Statement(["IDENTIFICATION", "DIVISION", "."], True), Statement(["PROGRAM-ID", ".", "P", "."], True)]
    if dice.random() < 0.4:
        statements.append(Statement(["AUTHOR.", "O'NEILL, OF THE", "BILLING DIVISION."][:dice.randint(2, 3)], True, entry=True))
    head = [["ENVIRONMENT", "DIVISION", "."], ["CONFIGURATION", "SECTION", "."],
            ["SOURCE-COMPUTER", ".", "HOST", "WITH", "DEBUGGING", "MODE", "."]] if dice.random() < 0.3 else []
    head += [["DATA", "DIVISION", "."], ["WORKING-STORAGE", "SECTION", "."], ["01", "TEXT-1", "PIC", "X(300)", "."],
             *(["01", name, "PIC", "S9(4)", "."] for name in ("A", "B", "D", "A-RATHER-LONG-NAME-OF-A-FIELD")),
             ["01", "GRID", ".", "05", "ROW-1", "OCCURS", "3", ".", "10", "CELL", "PIC", "9", "OCCURS", "3", "."]]
    statements += [Statement(words, True) for words in head] + [data_entry(dice, n) for n in range(dice.randint(0, 3))]
    statements += [Statement(["PROCEDURE", "DIVISION", "."], True), Statement(["MAIN-1", "."], True)]
    for _ in range(dice.randint(2, 8)):
        if copies and dice.random() < 0.2:
            statements += [Statement(words) for words in manipulation(dice)]
        elif dice.random() < 0.3:
            *parts, final = nested(dice, 3)
            statements += [Statement(words) for words in [*parts, final + ["."]]]
        else:
            statements.append(Statement(imperative(dice), debugging=dice.random() < 0.2))
    return statements + [Statement(["GOBACK", "."]), Statement(["LAST-1", "."], True), Statement(["EXIT", "."])]
