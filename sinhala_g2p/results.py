"""The values that a `Phonemizer` returns."""

import unicodedata
from dataclasses import dataclass, field
from itertools import pairwise

from sinhala_g2p._native.text import Pronunciations
from sinhala_g2p.words.transcriber import PRIMARY_MARK, SECONDARY_MARK, SYLLABLE_MARK


@dataclass(frozen=True, slots=True)
class Pronunciation:
    """One way to say a word. `str` gives it as `phonemize` would write it."""

    phonemes: tuple[str, ...]
    syllables: tuple[str, ...]
    stress: tuple[int, ...]
    """For each syllable: 1 for primary stress, 2 for secondary and 0 for none."""
    source: str
    """Which of "lexicon", "rules" and "model" gave it."""
    confidence: float | None = field(default=None, compare=False)
    """From 0 to 1. Only `alternatives` works it out."""
    _text: str = field(default="", repr=False)
    _marked: str = field(default="", repr=False)

    def __str__(self) -> str:
        return self._text


# Takes the marked notation, the text, the source and perhaps the confidence.
make_pronunciation = Pronunciations(Pronunciation)


def as_marked(said: Pronunciation) -> str:
    """In the notation of `Transcriber.marked`."""
    return said._marked


def as_stressed(said: Pronunciation) -> str:
    """The syllables with dots between them, and IPA's marks of stress."""
    pairs = zip(said.syllables, said.stress, strict=True)
    return ".".join([("", "ˈ", "ˌ")[stress] + syllable for syllable, stress in pairs])


def as_syllables(said: Pronunciation) -> list[list[str]]:
    """The phonemes of each syllable."""
    parts = said._marked.replace(PRIMARY_MARK, "").replace(SECONDARY_MARK, "").split(SYLLABLE_MARK)
    return list(filter(None, map(str.split, parts)))


@dataclass(frozen=True, slots=True)
class Item:
    """A word, a mark of punctuation, an expression that is read as words, or foreign text."""

    start: int
    end: int
    text: str
    kind: str
    words: tuple[str, ...]
    """The spoken words, as `normalize` writes them."""
    pronunciations: tuple[Pronunciation, ...]
    """One for each spoken word."""
    boundary: str | None = None
    """If one ends with this item, "sentence" or "phrase"."""


@dataclass(frozen=True, slots=True)
class Step:
    """A rule that fired, and what it changed."""

    rule: str
    before: tuple[str, ...]
    after: tuple[str, ...]
    reasons: tuple[str, ...] = ()
    """The clauses that applied, with their file and line, or the contexts that decided."""

    def __str__(self) -> str:
        change = f"{' '.join(self.before)}  →  {' '.join(self.after)}"
        text = "\n    ".join([self.rule, change, *self.reasons]).replace(" \u200d ", " ZWJ ")
        # A sign that stands alone gets a circle to sit on.
        return "".join(
            "◌" + now if before == " " and unicodedata.category(now)[0] == "M" else now
            for before, now in pairwise("\n" + text)
        )
