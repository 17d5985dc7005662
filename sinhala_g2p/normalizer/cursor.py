"""What a recogniser can see of its surroundings."""

from typing import NamedTuple

from sinhala_g2p.normalizer.expressions import Reading
from sinhala_g2p.normalizer.grammar import Grammar


class Following(NamedTuple):
    """The word after an expression."""

    bracket: str  # One that closes before the word.
    is_glued: bool
    word: str
    key: str
    end: int
    roles: set[str]


NOTHING = Following("", False, "", "", 0, set())


class Cursor:
    """One pass over one run."""

    __slots__ = ("carried", "grammar", "has_equals", "last", "previous", "text")

    def __init__(self, text: str, grammar: Grammar) -> None:
        self.text = text
        self.grammar = grammar
        self.has_equals = "=" in text
        self.previous: list[str] = []  # The folded words since the last number, nearest first.
        self.last: Reading | None = None  # The latest reading, until a word follows it.
        self.carried: tuple[set[str], list[str]] | None = None  # The last number's context.

    def heard(self, words: list[str]) -> None:
        self.previous = [*map(self.grammar.fold, words[:-4:-1]), *self.previous[:2]]

    def before(self) -> tuple[set[str], list[str]]:
        """The roles of the words before, and those words.

        In "from 8.30 to 9.30" the second number has the context of the first.
        """
        previous = self.previous
        if self.carried and len(previous) < 2 and (not previous or self._links(previous[0])):
            return self.carried
        return self.grammar.before.of(previous), previous

    def _links(self, key: str) -> bool:
        return "link" in self.grammar.after.of([key])

    def following(self, at: int) -> Following:
        grammar = self.grammar
        match = grammar.following.match(self.text, at)
        if not match:
            return NOTHING
        bracket, gap, word, second = match.groups()
        key = word if word in grammar.suffixes else grammar.fold(word)
        roles = grammar.after.of((key, grammar.fold(second)) if second else (key,))
        return Following(bracket, gap in ("", "-"), word, key, match.end(3), roles)
