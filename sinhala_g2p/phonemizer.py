"""The library's one entry point."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any

from sinhala_g2p.errors import G2PError
from sinhala_g2p.files.language_data import DEFAULT_LANGUAGE
from sinhala_g2p.files.loading import FileLoader
from sinhala_g2p.results import Item, Pronunciation, Step, as_marked, make_pronunciation
from sinhala_g2p.text.reader import Reader, TraceRow, restore
from sinhala_g2p.words.settings import Path, make_settings
from sinhala_g2p.words.transcriber import SYLLABLE_MARK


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
        respell: Whether the default model says a common misspelling as the word that was meant.
        english: Whether to say words in Latin letters, which are otherwise foreign.
        punctuation: What text output does with each mark: "keep", "separate" or "drop".

    Raises:
        G2PError: If an argument or a file cannot be used.
    """

    def __init__(
        self,
        lang: str = DEFAULT_LANGUAGE,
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
        respell: bool = True,
        english: bool = False,
        punctuation: str = "keep",
    ) -> None:
        settings = make_settings(
            lang=lang,
            model=model,
            lexicon=lexicon,
            phoneset=phoneset,
            abbreviations=abbreviations,
            foreign=foreign,
            aspirates=aspirates,
            stress=stress,
            phoneme_separator=phoneme_separator,
            syllable_separator=syllable_separator,
            word_separator=word_separator,
            respell=respell,
            english=english,
            punctuation=punctuation,
        )
        self._open(Reader(settings, FileLoader()))

    def _open(self, reader: Reader) -> None:
        self._reader = reader
        self._read, self._phonemes = reader.read, reader.phonemes
        self._is_strict = reader.settings.foreign == "error"
        self._normalized = reader.running(has_phonemes=False)

    @property
    def inventory(self) -> tuple[str, ...]:
        """Every symbol that the phone set can give as a phoneme."""
        return tuple(dict.fromkeys(self._reader.transcriber.inventory.values()))

    def phonemize(self, text: str) -> str:
        """The text with its words as phonemes, and its punctuation and white space in place."""
        if self._is_strict:
            self._reader.refuse_foreign(text)
        return self._read(self._phonemes, text)

    def normalize(self, text: str) -> str:
        """The text with its numbers, abbreviations and symbols written out as words."""
        if self._is_strict:
            self._reader.refuse_foreign(text)
        return self._read(self._normalized, text)

    def analyze(self, text: str) -> list[Item]:
        """The text as items, which hold every character that is not white space."""
        if self._is_strict:
            self._reader.refuse_foreign(text)
        return self._reader.analyze(text)

    def stream(self, lines: Iterable[str]) -> Iterator[str]:
        """Phonemize each line as it is asked for. The results have no line ending."""
        if isinstance(lines, str):
            raise TypeError("stream takes an iterable of lines; for one string, use phonemize")
        return (self.phonemize(line.rstrip("\r\n")) for line in lines)

    def pronounce(self, word: str) -> Pronunciation:
        """The phonemes, syllables and stress of a word, or of all that a number is read as."""
        said = [said for item in self.analyze(word) for said in item.pronunciations]
        if len(said) == 1:
            return said[0]
        return make_pronunciation(
            SYLLABLE_MARK.join(map(as_marked, said)),
            " ".join(map(str, said)),
            said[0].source if said else self._reader.pronouncer.model.source,
        )

    def alternatives(self, word: str, limit: int = 5) -> list[Pronunciation]:
        """The likeliest readings of a word, best first, each with its confidence."""
        if limit < 1:
            raise G2PError(f"limit is {limit}; it must be at least 1")
        reader = self._reader
        keys = [row.key for row in self._spoken_rows(word)]
        if len(keys) == 1:
            return list(map(reader.pronunciation, reader.pronouncer.alternatives(keys[0], limit)))
        confidence = 1.0
        for key in keys:
            confidence *= reader.pronouncer.alternatives(key, 1)[0].confidence or 0.0
        return [replace(self.pronounce(word), confidence=confidence)] if keys else []

    def explain(self, word: str) -> list[Step]:
        """Each rule that fired on a word, and what it changed."""
        rows = self._spoken_rows(word)
        keys = tuple(row.key for row in rows)
        lines = dict.fromkeys(row.line for row in rows if row.kind != "word" or not row.chosen)
        steps = []
        if keys not in ((word,), ()):
            steps.append(Step("Normaliser", (word,), keys, tuple(filter(None, lines))))
        for row in rows:
            changes = self._reader.pronouncer.explain(row.key, row.chosen, row.line)
            steps += [Step(*change) for change in changes]
        return steps

    def _spoken_rows(self, text: str) -> list[TraceRow]:
        if self._is_strict:
            self._reader.refuse_foreign(text)
        return [row for row in self._reader.rows(text) if row.is_said]

    def __getstate__(self) -> dict[str, Any]:
        return self._reader.state()

    def __setstate__(self, state: Mapping[str, Any]) -> None:
        self._open(restore(state))


def wrap_reader(reader: Reader) -> Phonemizer:
    """For the package's own use, as is `reader_of`."""
    phonemizer = Phonemizer.__new__(Phonemizer)
    phonemizer._open(reader)
    return phonemizer


def reader_of(phonemizer: Phonemizer) -> Reader:
    return phonemizer._reader
