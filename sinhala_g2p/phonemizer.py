"""The library's one entry point."""

import os
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any

from sinhala_g2p.errors import G2PError
from sinhala_g2p.results import SYLLABLE, Item, Pronunciation, Step, make_pronunciation
from sinhala_g2p.text.analysis import analyze, refuse_foreign
from sinhala_g2p.text.reader import Reader, restore
from sinhala_g2p.words.files import Files
from sinhala_g2p.words.lexicon import entry_parser
from sinhala_g2p.words.settings import FOREIGN_POLICIES, Path, Settings, path_or_rows
from sinhala_g2p.words.tables import Row


class Phonemizer:
    """Turns text into phonemes. It pickles with its files, and threads can share it.

    Args:
        lang: The language's code.
        model: The name of one of the language's models, or the path of a rule file or a
            learned model.
        lexicon: Words and their phonemes, which win over everything else.
        phoneset: The name of a phone set, or the path of a table from IPA to other symbols.
        abbreviations: Further abbreviations and how they are read.
        foreign: What to do with text that cannot be said: "keep", "drop" or "error".
        aspirates: Whether to keep aspirated stops apart from plain ones.
        stress: Whether text output marks stress.
        phoneme_separator: What text output has between phonemes, if not the phone set's own.
        syllable_separator: What it has between syllables.
        word_separator: What it has between words, if not the white space of the input.

    Raises:
        G2PError: If an argument or a file cannot be used.
    """

    def __init__(
        self,
        lang: str = "si",
        model: Path = "default",
        lexicon: Path | Mapping[str, str | Sequence[str]] | None = None,
        phoneset: Path = "ipa",
        *,
        abbreviations: Path | Mapping[str, str] | None = None,
        foreign: str = "keep",
        aspirates: bool = False,
        stress: bool = False,
        phoneme_separator: str | None = None,
        syllable_separator: str = "",
        word_separator: str | None = None,
    ) -> None:
        if foreign not in FOREIGN_POLICIES:
            raise G2PError(f"foreign is {foreign!r}; choose {', '.join(FOREIGN_POLICIES)}")
        settings = Settings(
            lang,
            os.fsdecode(model),
            path_or_rows(lexicon, "lexicon"),
            os.fsdecode(phoneset),
            path_or_rows(abbreviations, "abbreviations"),
            foreign,
            aspirates,
            stress,
            phoneme_separator,
            syllable_separator,
            word_separator,
        )
        self._open(Reader(settings, Files()))

    @classmethod
    def _of(cls, reader: Reader) -> "Phonemizer":
        phonemizer = cls.__new__(cls)
        phonemizer._open(reader)
        return phonemizer

    def _open(self, reader: Reader) -> None:
        self._reader = reader
        self._is_strict = reader.settings.foreign == "error"
        self._say = reader.phonemize if reader.speaker.writer.layout else reader.scanner.say

    @property
    def inventory(self) -> tuple[str, ...]:
        """Every symbol that the phone set can give as a phoneme."""
        return tuple(dict.fromkeys(self._reader.speaker.writer.inventory.values()))

    def phonemize(self, text: str) -> str:
        """The text with its words as phonemes, and its punctuation and white space in place."""
        if self._is_strict:
            self._check(text)
        return self._say(text)

    def normalize(self, text: str) -> str:
        """The text with its numbers, abbreviations and symbols written out as words."""
        self._check(text)
        return self._reader.normalize(text)

    def analyze(self, text: str) -> list[Item]:
        """The text as items, which hold every character that is not white space."""
        self._check(text)
        return analyze(self._reader, text)

    def stream(self, lines: Iterable[str]) -> Iterator[str]:
        """Phonemize each line as it is asked for. The results have no line ending."""
        if isinstance(lines, str):
            raise TypeError("stream takes an iterable of lines; for one string, use phonemize")
        return (self.phonemize(line.rstrip("\r\n")) for line in lines)

    def pronounce(self, word: str) -> Pronunciation:
        """The phonemes, syllables and stress of a word, or of all that a number is read as."""
        if self._reader.is_plain_word(word):
            return self._reader.speaker.pronounce(word, 0)
        said = [said for item in self.analyze(word) for said in item.pronunciations]
        return make_pronunciation(
            SYLLABLE.join(part._marked for part in said),
            " ".join(map(str, said)),
            said[0].source if said else self._reader.speaker.model.source,
        )

    def alternatives(self, word: str, limit: int = 5) -> list[Pronunciation]:
        """The likeliest readings of a word, best first, each with its confidence."""
        if limit < 1:
            raise G2PError(f"limit is {limit}; it must be at least 1")
        words = self._spoken_words(word)
        if len(words) == 1:
            return self._reader.speaker.alternatives(words[0], limit)
        confidence = 1.0
        for part in words:
            confidence *= self._reader.speaker.alternatives(part, 1)[0].confidence or 0.0
        return [replace(self.pronounce(word), confidence=confidence)] if words else []

    def explain(self, word: str) -> list[Step]:
        """Each rule that fired on a word, and what it changed."""
        words = self._spoken_words(word)
        steps = [] if words in ([word], []) else [Step("Normaliser", (word,), tuple(words))]
        return steps + [step for part in words for step in self._reader.speaker.explain(part)]

    def _from_phonemes(self, phonemes: str | Sequence[str]) -> Pronunciation:
        speaker = self._reader.speaker
        typed = phonemes if isinstance(phonemes, str) else " ".join(phonemes)
        entry = entry_parser(speaker.language, speaker.inventory)(Row("phonemes", "-", typed))
        return speaker.from_symbols(speaker.alphabet.encode(entry.phonemes), "lexicon")

    def _spoken_words(self, text: str) -> list[str]:
        self._check(text)
        reader = self._reader
        pieces = reader.pieces(text)
        return [
            w for piece in pieces for w in ([piece.entry] if piece.entry else reader.words(piece))
        ]

    def _check(self, text: str) -> None:
        if self._is_strict and self._reader.scanner.say_counting(text)[2]:
            refuse_foreign(self._reader, text)

    def __getstate__(self) -> dict[str, Any]:
        return self._reader.state()

    def __setstate__(self, state: Mapping[str, Any]) -> None:
        self._open(restore(state))
