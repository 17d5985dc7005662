"""The values that a `Phonemizer` returns."""

import unicodedata
from dataclasses import dataclass, field
from itertools import pairwise

from sinhala_g2p._native.text import PronunciationFactory

_IPA_STRESS_MARKS = {0: "", 1: "ˈ", 2: "ˌ"}
_ZERO_WIDTH_JOINER = "\u200d"
_DOTTED_CIRCLE = "◌"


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
    _text: str = field(default="", repr=False)  # What `str` gives.
    _marked: str = field(default="", repr=False)  # What `as_marked` gives.

    def __str__(self) -> str:
        return self._text


# Makes a `Pronunciation` from its marked notation, its text, its source and any confidence. It is
# in the extension, since `analyze` needs one for each distinct word.
make_pronunciation = PronunciationFactory(Pronunciation)


def as_marked(pronunciation: Pronunciation) -> str:
    """Return the phonemes with spaces between them, and with the marks of syllables and stress."""
    return pronunciation._marked


def as_stressed(pronunciation: Pronunciation) -> str:
    """Return the syllables with dots between them, and with IPA's marks of stress."""
    pairs = zip(pronunciation.syllables, pronunciation.stress, strict=True)
    return ".".join([_IPA_STRESS_MARKS[stress] + syllable for syllable, stress in pairs])


@dataclass(frozen=True, slots=True)
class Item:
    """A word, a mark of punctuation, an expression that is read as words, or foreign text."""

    start: int
    end: int
    """With `start`, the item's offsets in the input, in characters."""
    text: str
    kind: str
    """Such as "word", "punctuation", "number" or "foreign". docs/library.md lists them all."""
    words: tuple[str, ...]
    """The spoken words, as `normalize` writes them."""
    pronunciations: tuple[Pronunciation, ...]
    """One for each spoken word."""
    boundary: str | None = None
    """Which of "sentence" and "phrase" ends with this item, or None if neither does."""


@dataclass(frozen=True, slots=True)
class Step:
    """A rule that fired, and what it changed."""

    rule: str
    before: tuple[str, ...]
    after: tuple[str, ...]
    reasons: tuple[str, ...] = ()
    """The clauses or grammar rules that applied, with their locations, or what decided a model."""

    def __str__(self) -> str:
        change = f"{' '.join(self.before)}  →  {' '.join(self.after)}"
        return _make_symbols_visible("\n    ".join([self.rule, change, *self.reasons]))


def _make_symbols_visible(text: str) -> str:
    """Name each joiner that stands alone, and give each such combining mark a circle to sit on."""
    text = text.replace(f" {_ZERO_WIDTH_JOINER} ", " ZWJ ")
    characters = []
    for previous, character in pairwise("\n" + text):
        if previous == " " and unicodedata.category(character).startswith("M"):
            characters.append(_DOTTED_CIRCLE)
        characters.append(character)
    return "".join(characters)


@dataclass(frozen=True, slots=True)
class Sentence:
    """A sentence, or a phrase of a long one, with all that a voice needs to say it."""

    start: int
    """Its offset from the start of the whole text, as are `end` and those of its items."""
    end: int
    text: str
    spoken: str
    """The text as `normalize` writes it."""
    phonemes: str
    """The text as `phonemize` writes it."""
    items: tuple[Item, ...]
    ending: str
    """One of "statement", "question" and "exclamation", or "phrase" for a cut inside a sentence."""
    pause: float | None = None
    """The seconds of silence that the text asks for after it. Plain text asks for none."""
