"""The words that the scanner must know, to tell which text the normaliser needs to see."""

# As in `chunk.pxd`.
BEFORE = 1  # May bear on what follows it.
AFTER = 2  # May bear on what precedes it.
DOTTED = 4  # Starts an abbreviation if a dot follows.
TRIGGER = 8  # Always needs the normaliser.
BETWEEN = 16  # May bear on what follows it, if a trigger precedes it.
SECOND = 32  # May bear on what precedes it, if that does so too.


class Cues:
    """Flags by folded word, and by the start of a word."""

    def __init__(self) -> None:
        self.words: dict[str, int] = {}
        self.stems: dict[str, int] = {}
        # The folded word, ASCII word or other character that some short form starts with.
        self.openers: set[str] = set()

    def add(self, key: str, flags: int, *, stem: bool = False) -> None:
        table = self.stems if stem else self.words
        table[key] = table.get(key, 0) | flags
