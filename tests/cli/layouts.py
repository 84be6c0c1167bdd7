"""Odd but legal layouts of the statements that programs.py makes."""
from programs import is_literal

REMARKS = ["why", "it's so", '"open', "*****", "MOVE A TO B.", "a, b,", "x" * 30]


def attached(dice, words):
    """`words`, with most periods joined to the word before."""
    result = []
    for word in words:
        if word == "." and (dice.random() < 0.8 or result[-1] in ("PROGRAM-ID", "SOURCE-COMPUTER")):
            result[-1] += word
        else:
            result.append(word)
    return result


def quote_of(word):
    bare = word.rstrip(".,;")
    return bare[-1] if bare and is_literal(bare) else ""


def may_part(word, at):
    """Whether a literal may be parted before `at`: inside its text, and not at a quote."""
    quote = quote_of(word)
    return word.index(quote) + 1 < at < word.rindex(quote) and quote not in word[at - 1:at + 1]


class Cards:
    """Lines of fixed form, as (indicator, text from column 8). `oddness` is the chance of each odd choice."""

    def __init__(self, dice, oddness, room=65):
        self.dice, self.oddness, self.room = dice, oddness, room
        self.lines = []
        self.closed = self.after_entry = False

    def odd(self):
        return self.dice.random() < self.oddness

    def open(self, indicator, indent):
        if self.lines and self.lines[-1][0] in " D" and len(self.lines[-1][1]) < 40 and self.closed and self.odd():
            self.lines[-1][1] += " *> " + self.dice.choice(REMARKS[:6])
        if self.odd() and self.odd():
            self.lines.append(self.dice.choice([["*", self.dice.choice(REMARKS)], ["/", ""], [" ", ""]]))
        self.lines.append([indicator, " " * indent])
        self.closed = True

    def add_word(self, word, indicator):
        text = self.lines[-1][1]
        gap = " " * (self.dice.choice([1, 1, 2, 9]) if self.odd() else 1) if text.strip() else ""
        fits = len(text + gap + word) <= self.room
        if text.strip() and word[0] != "$" and (self.odd() if fits else len(word) <= self.room - 4 and not self.odd()):
            self.open(indicator, self.dice.choice([4, 4, 8, max(4, self.room - len(word))]) if len(word) < 50 else 4)
            gap = ""
        while len(self.lines[-1][1] + gap + word) > self.room:
            word, gap = self.add_part(word, gap, indicator), ""
        self.lines[-1][1] += gap + word

    def add_part(self, word, gap, indicator):
        """Fills the line with the start of `word`, and returns the rest as the next line must have it."""
        line, quote = self.lines[-1], quote_of(word)
        room = self.room - len(line[1] + gap)
        cut = next((at for at in range(room, 1, -1) if may_part(word, at)), 0) if quote else room if word.isalpha() else 0
        if cut < 2 or indicator == "D" or (line[1].strip() == "" and line[0] == "-" and cut < 3):
            if line[1].strip() or len(line[1]) > 4:
                self.open(indicator, 4)
                return word
            raise ValueError("this literal cannot be laid out here")
        line[1] += gap + " " * (room - cut if quote else 0) + word[:cut]
        self.closed = False
        self.open("-", self.dice.choice([4, 4, 12]))
        return quote + word[cut:]

    def add(self, statement):
        self.closed = self.lines and not self.after_entry
        self.after_entry = statement.entry
        if statement.entry:
            self.lines += [[" ", " ".join(statement.words[:2])], *([" ", "    " + text] for text in statement.words[2:])]
            return
        long = any(len(word) > self.room - 4 for word in statement.words)
        indicator = "D" if statement.debugging and not long else " "
        self.open(indicator, 0 if statement.area_a else self.dice.choice([4, 4, 7]))
        for word in attached(self.dice, statement.words):
            self.add_word(word, indicator)


def cards(dice, statements, oddness=0.15, room=65):
    while True:
        deck = Cards(dice, oddness, room)
        try:
            for statement in statements:
                deck.add(statement)
            return deck.lines
        except ValueError:
            oddness = max(oddness, 0.05)
            statements = [one for one in statements if one is not statement]


def fixed_form(dice, statements):
    numbered, named, text = dice.random() < 0.5, dice.random() < 0.3, ""
    for number, (indicator, body) in enumerate(cards(dice, statements), 1):
        left = f"AM{dice.randrange(9999):04}" if dice.random() < 0.15 else f"{number * 100:06}" if numbered else ""
        right = f"CR-{dice.randrange(999)}" if dice.random() < 0.1 else "DECK0001" if named else ""
        text += f"{left:<6}{indicator}{body:<65}{right}".rstrip() + "\n"
    return text


def free_form(dice, statements):
    lines = ["       >>SOURCE FORMAT IS FREE"]
    for statement in statements:
        if statement.entry:
            lines.append("*> " + " ".join(statement.words))
            continue
        opening = ">>D " if statement.debugging else ""
        line, width = opening + " " * dice.choice([0, 0, 4, 30]), dice.choice([40, 72, 120, 200])
        for word in attached(dice, statement.words):
            if line.strip() not in ("", ">>D") and word[0] != "$" and (len(line + word) > width or dice.random() < 0.15):
                comments = [" *> " + dice.choice(REMARKS), " *> [id1:AM0412]", " *> [id73:CR-7]"]
                lines.append(line + dice.choice(["", "", "", *comments]))
                if dice.random() < 0.1:
                    lines.append(dice.choice(["", "*> " + " ".join(dice.choices(REMARKS, k=6))]))
                line = opening + " " * dice.choice([0, 1, 8])
            line += (" " if line.strip() else "") + word
        lines.append(line)
    # The compiler drops a line that has a dollar sign in column 7.
    return "".join((" " * 7 if line[6:7] == "$" else "") + line + "\n" for line in lines)
