"""What the recognisers find. None of it depends on the language."""

from typing import NamedTuple


class Number(NamedTuple):
    whole: int
    decimals: str = ""


class Digits(NamedTuple):
    """Read one by one, as a telephone number is."""

    digits: str


class Fraction(NamedTuple):
    numerator: int
    denominator: int
    whole: int | None = None
    glyph: str = ""


class Date(NamedTuple):
    year: int | None
    month: int
    day: int


class Time(NamedTuple):
    hour: int
    minute: int = 0
    second: int = 0


class Series(NamedTuple):
    """Numbers that make no whole, each with the text that stands before it."""

    parts: list[tuple[str, "Expression"]]


class Range(NamedTuple):
    template: str
    low: "Expression"
    high: "Expression"


class Phrase(NamedTuple):
    """Any other row of the language's `wording.tsv`, with what fills it."""

    template: str
    parts: dict[str, "Expression"]


# A string stands for words that are already known.
Expression = Number | Digits | Fraction | Date | Time | Series | Range | Phrase | str


class Reading(NamedTuple):
    """A stretch of text and what replaces it."""

    start: int
    end: int
    kind: str
    spoken: str
