"""What one rule says, once it is parsed."""

from typing import NamedTuple

LONGEST_SIDE = 7  # Of a target or an output.

Symbols = frozenset[str]


class Repeat(NamedTuple):
    """A pattern that may be absent, or with `many` may also come again and again."""

    pattern: tuple["Element", ...]
    many: bool


class Choice(NamedTuple):
    options: tuple["Pattern", ...]


Element = Symbols | Repeat | Choice
Pattern = tuple[Element, ...]


class Clause(NamedTuple):
    """`target -> output / left _ right`. A number in the output copies a symbol of the target."""

    target: tuple[Symbols, ...]
    output: tuple[str | int, ...]
    left: Pattern
    right: Pattern
    place: str
    text: str

    @property
    def keeps(self) -> bool:
        return self.output == tuple(range(len(self.target)))


class Rule(NamedTuple):
    """Clauses that read the same input. At each position the first that fits applies."""

    name: str
    clauses: list[Clause]
