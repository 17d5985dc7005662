"""`Phonemizer`, the library's entry point, which is a thin front for `text.reader.Reader`."""

import reprlib
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any

from sinhala_g2p.errors import G2PError
from sinhala_g2p.files.language_data import DEFAULT_LANGUAGE
from sinhala_g2p.files.loading import FileLoader
from sinhala_g2p.results import Item, Pronunciation, Sentence, Step, as_marked, make_pronunciation
from sinhala_g2p.text.reader import Reader, restore
from sinhala_g2p.text.sentences import SentenceStream
from sinhala_g2p.words.settings import Path, make_settings
from sinhala_g2p.words.transcriber import SYLLABLE_MARK

_Table = Path | Mapping[str, str | Sequence[str]]


class Phonemizer:
    """Turns text into phonemes. It pickles with its files, and threads can share it.

    Args:
        lang: The language's code.
        model: The name of one of the language's models, or the path of a rule file or a
            learned model.
        lexicon: Words or phrases with their phonemes or a respelling, which win over our own
            readings. In a list of several lexicons, the later wins.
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
        markup: What texts are marked up in, if anything: "markdown", "html" or "ssml". It does not
            apply to the methods that take one word.
        spelling: How spoken words are written: "written", "standard", or a romanisation of that
            which the language has, such as "iso15919".
        units: Further units and currencies, and how they are read.

    Raises:
        G2PError: If an argument or a file cannot be used.
    """

    def __init__(
        self,
        lang: str = DEFAULT_LANGUAGE,
        model: Path = "default",
        lexicon: _Table | Sequence[_Table] | None = None,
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
        markup: str | None = None,
        spelling: str = "written",
        units: _Table | None = None,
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
            markup=markup,
            spelling=spelling,
            units=units,
        )
        self._open(Reader(settings, FileLoader()))

    def _open(self, reader: Reader) -> None:
        self._reader = reader
        self._word_reader = reader.plain
        self._refuses_foreign = reader.settings.foreign == "error"
        # These are looked up only once, since on a short text the lookups would be felt.
        self._read = reader.read
        self._phonemes_output = reader.phonemes
        self._normalized_output = reader.running_text(has_phonemes=False)

    @property
    def inventory(self) -> tuple[str, ...]:
        """Every symbol that the phone set can give as a phoneme."""
        return tuple(dict.fromkeys(self._reader.transcriber.inventory.values()))

    def phonemize(self, text: str) -> str:
        """Return a text with its words as phonemes, and its punctuation and white space kept."""
        if self._refuses_foreign:
            self._reader.refuse_foreign(text)
        return self._read(self._phonemes_output, text)

    def normalize(self, text: str) -> str:
        """Return a text with its numbers, abbreviations and symbols written out as words."""
        if self._refuses_foreign:
            self._reader.refuse_foreign(text)
        return self._read(self._normalized_output, text)

    def analyze(self, text: str) -> list[Item]:
        """Return a text as items, which hold every character that is not white space."""
        if self._refuses_foreign:
            self._reader.refuse_foreign(text)
        return self._reader.analyze(text)

    def stream(self, lines: Iterable[str]) -> Iterator[str]:
        """Phonemize each line as it is asked for. The results have no line ending.

        Each line is a text of its own. For markup that runs over several lines, use `sentences`.
        """
        if isinstance(lines, str):
            raise TypeError("stream takes an iterable of lines; for one string, use phonemize")
        return self._phonemize_lines(enumerate(lines))

    def _phonemize_lines(self, lines: Iterable[tuple[int, object]]) -> Iterator[str]:
        for index, line in lines:
            if not isinstance(line, str):
                raise TypeError(f"item {index} of the lines is {reprlib.repr(line)}, not a str")
            yield self.phonemize(line.rstrip("\r\n"))

    def sentences(
        self, text: str | Iterable[str], *, max_syllables: int | None = None
    ) -> Iterator[Sentence]:
        """Yield each sentence of a text as soon as more text cannot change it.

        Args:
            text: A string, or its chunks, which may be cut anywhere.
            max_syllables: If given, a longer sentence is cut into phrases at its best places.
        """
        stream = self.sentence_stream(max_syllables=max_syllables)
        return stream.read_all([text] if isinstance(text, str) else text)

    def sentence_stream(self, *, max_syllables: int | None = None) -> SentenceStream:
        """Return a stream that does the work of `sentences` for callbacks and `async` code.

        Its `feed(chunk)` and `close()` each return a list of the sentences that are finished.
        """
        return SentenceStream(self._reader, max_syllables)

    def pronounce(self, word: str) -> Pronunciation:
        """Return the phonemes, syllables and stress of a word, or of all that a number says."""
        if self._refuses_foreign:
            self._word_reader.refuse_foreign(word)
        parts = [part for item in self._word_reader.analyze(word) for part in item.pronunciations]
        if len(parts) == 1:
            return parts[0]
        marked = SYLLABLE_MARK.join(map(as_marked, parts))
        text = " ".join(map(str, parts))
        source = parts[0].source if parts else self._reader.pronouncer.model.source
        return make_pronunciation(marked, text, source)

    def alternatives(self, word: str, limit: int = 5) -> list[Pronunciation]:
        """Return the likeliest readings of a word, best first, each with its confidence.

        Text that is read as several words has one reading, with the product of their confidences.
        """
        if limit < 1:
            raise G2PError(f"limit is {limit}; it must be at least 1")
        pronouncer = self._reader.pronouncer
        if self._refuses_foreign:
            self._word_reader.refuse_foreign(word)
        keys = [row.key for row in self._reader.rows(word) if row.has_phonemes]
        if not keys:
            return []
        if len(keys) == 1:
            readings = pronouncer.alternatives(keys[0], limit)
            return [self._reader.pronunciation(reading, keys[0]) for reading in readings]
        confidence = 1.0
        for key in keys:
            best, *_ = pronouncer.alternatives(key, 1)
            confidence *= best.confidence or 0.0
        return [replace(self.pronounce(word), confidence=confidence)]

    def explain(self, word: str) -> list[Step]:
        """Return each rule that fired on a word or a longer text, and what it changed.

        Each word's steps end in its reading among its neighbours. If the text is read as other
        words, the first step has the tree of grammar rules that matched it, with one of its
        `reasons` for each rule.
        """
        from sinhala_g2p.text.explanations import explain_text  # Most programs do not need it.

        if self._refuses_foreign:
            self._word_reader.refuse_foreign(word)
        return explain_text(self._word_reader, word)

    def __getstate__(self) -> dict[str, Any]:
        return self._reader.state()

    def __setstate__(self, state: Mapping[str, Any]) -> None:
        self._open(restore(state))


def wrap_reader(reader: Reader) -> Phonemizer:
    """Return a phonemizer that uses an existing reader. Only the package itself may call this."""
    phonemizer = Phonemizer.__new__(Phonemizer)
    phonemizer._open(reader)
    return phonemizer


def reader_of(phonemizer: Phonemizer) -> Reader:
    """Return the reader that a phonemizer uses. Only the package itself may call this."""
    return phonemizer._reader
