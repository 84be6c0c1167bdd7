"""Random programs whose nesting is known, because they are made level by level. It shares nothing with the formatter."""


class Maker:
    """Each line is a pair of its level and its text."""

    def __init__(self, dice, when_is_level):
        self.dice, self.when, self.count = dice, 0 if when_is_level else 1, 0

    def simple(self, level):
        return [(level, self.dice.choice(["INITIALIZE N", "DISPLAY 'IF A. B'", "MOVE 2 TO N", "CONTINUE", "PERFORM DONE"]))]

    def statements(self, level, room):
        return [line for _ in range(self.dice.randint(1, 3)) for line in self.statement(level, room)]

    def statement(self, level, room):
        kind = self.dice.choice(["if", "else", "chain", "loop", "evaluate", "phrase"]) if self.dice.random() < room / 5 else ""

        def body(depth):
            return self.statements(level + depth, room - 1)
        if kind == "if":
            return [(level, "IF N = 1"), *body(1), (level, "END-IF")]
        if kind == "else":
            return [(level, "IF N > 1 THEN"), *body(1), (level, "ELSE"), *body(1), (level, "END-IF")]
        if kind == "chain":
            return [(level, "IF N = 1"), *body(1), (level, "ELSE IF N = 2"), *body(1), (level, "END-IF END-IF")]
        if kind == "loop":
            return [(level, "PERFORM 2 TIMES"), *body(1), (level, "END-PERFORM")]
        if kind == "evaluate":
            return [(level, "EVALUATE N"), (level + self.when, "WHEN 1"), (level + self.when, "WHEN 2"), *body(self.when + 1),
                    (level + self.when, "WHEN OTHER"), *body(self.when + 1), (level, "END-EVALUATE")]
        if kind == "phrase":
            return [(level, "SUBTRACT 1 FROM N"), (level + 1, "ON SIZE ERROR"), *body(2), (level + 1, "NOT ON SIZE ERROR"),
                    *body(2), (level, "END-SUBTRACT")]
        return self.simple(level)

    def sentence(self, room):
        lines = self.statements(1, room)
        if self.dice.random() < 0.3:
            lines += [(1, "IF N = 3"), (2, "IF N = 4"), *self.simple(3), (2, "ELSE"), *self.simple(3)]
        return [*lines, (1, ".")] if self.dice.random() < 0.2 else [*lines[:-1], (lines[-1][0], lines[-1][1] + ".")]

    def record(self, level):
        self.count += 1
        head = f"{max(1, 5 * level):02} F{self.count:03}"
        if level == 3 or self.dice.random() < 0.4:
            return [(level, head + " BINARY-LONG."), *[(level + 1, f"88 C{self.count} VALUE 1.")] * self.dice.randint(0, 1)]
        return [(level, head + "."), *(line for _ in range(self.dice.randint(1, 3)) for line in self.record(level + 1))]

    def program(self, room):
        lines = [(0, text) for text in ("IDENTIFICATION DIVISION.", "PROGRAM-ID. P.", "DATA DIVISION.",
                                        "WORKING-STORAGE SECTION.", "77 N PIC 9.")]
        lines += [*self.record(0), *self.record(0), (0, "PROCEDURE DIVISION.")]
        for name in ("FIRST-STEP.", "DONE."):
            lines += [(0, name), *(line for _ in range(self.dice.randint(1, 3)) for line in self.sentence(room))]
        return lines
