"""Parses the rows of a phonemizer's lexicon, which allows more than a lexicon to learn from does.

    කර          k a r ə         a word and its phonemes
    Zoom        suːm            the same without spaces
    Jorge       හෝහේ            a respelling
    New York    niu joːk        a phrase, whose words are said in turn

An entry for one word that is said as one goes to the pronouncer. Any other is a `PhraseEntry`,
which the grammar finds.
"""

import re
import unicodedata
from collections.abc import Callable, Collection
from typing import NamedTuple

from sinhala_g2p.errors import G2PError
from sinhala_g2p.files.tables.column_names import has_header_word
from sinhala_g2p.files.tables.key_values import KeyValueRow
from sinhala_g2p.rules.lexicon_entry import LexiconEntry
from sinhala_g2p.words.ipa import PhonemeSplitter
from sinhala_g2p.words.language import Language
from sinhala_g2p.words.lexicon import MAX_ENTRY_LENGTH, MAX_QUOTED_LENGTH, entry_parser

MAX_PHRASE_WORDS = 20

_WORD_SEPARATOR = "|"  # Between words whose phonemes have spaces, as in `--format tsv`.
# The letters of IPA, and its marks of stress and length. Other modifier letters, such as the one in
# Hawaiʻi, are common in names.
_IPA_CHARACTER = "[\u0250-\u02afˈˌː]"
_RESPELT_WORD = re.compile(r"[^\s.-]+")  # Initials may have dots, and a compound a hyphen.

Phonemes = tuple[str, ...]


class PhraseEntry(NamedTuple):
    """Something that is written as several words, or is said as several."""

    written: str  # With one space between its words.
    words: tuple[LexiconEntry, ...]  # Each that is said, spelt as `normalize` is to write it.


class UserEntryParser:
    """Parses rows for one language. `say` gives the phonemes of a word in its letters."""

    def __init__(
        self, language: Language, inventory: Collection[str], say: Callable[[str], Phonemes]
    ) -> None:
        self._language = language
        self._inventory = inventory
        self._say = say
        self._parse_spaced = entry_parser(language, inventory)
        self._splitter = PhonemeSplitter(inventory, language.mapping("aliases"))

    def parse(self, row: KeyValueRow) -> LexiconEntry | PhraseEntry:
        try:
            return self._parse_spaced(row)
        except G2PError:
            is_too_long = max(len(row.key), len(row.value)) > MAX_ENTRY_LENGTH
            if is_too_long or not row.key or not row.value or _is_header(row):
                raise
        try:
            return self._parse_other(row)
        except G2PError as error:
            raise G2PError(f"{row.location}: {error}") from None

    def _parse_other(self, row: KeyValueRow) -> LexiconEntry | PhraseEntry:
        """Parse a row that is not one word and its phonemes with spaces between them."""
        written = unicodedata.normalize("NFC", row.key).split()
        spellings = written
        if self._language.script.is_in(row.value):
            self._refuse_phonemes_as_key(row.key)
            respelling = _RESPELT_WORD.findall(row.value)
            readings = [self._say_respelling(word) for word in respelling]
            if len(readings) != len(written):
                spellings = respelling
        else:
            readings = self._split_ipa(row.value, len(written))
            if len(readings) != len(written):
                spellings = [" ".join(written)]
                readings = [sum(readings, ())]

        if not readings or not all(readings):
            raise G2PError("expected a word, a tab, and its phonemes or a respelling")
        if max(len(written), len(readings)) > MAX_PHRASE_WORDS:
            raise G2PError(f"the entry is over the limit of {MAX_PHRASE_WORDS} words")
        words = tuple(map(LexiconEntry, spellings, readings))
        if len(written) == len(words) == 1:
            return words[0]
        return PhraseEntry(" ".join(written), words)

    def _say_respelling(self, word: str) -> Phonemes:
        if not self._language.script.is_word(word):
            quoted = repr(word[:MAX_QUOTED_LENGTH])
            raise G2PError(f"{quoted} is not a word in {self._language.name} letters")
        return self._say(word)

    def _split_ipa(self, typed: str, written_count: int) -> list[Phonemes]:
        """Return the phonemes of each word.

        Bars stand between the words. With no bar, spaces do, if that gives as many as are written.
        """
        typed = typed.strip("/[]")  # As dictionaries print it.
        words = typed.split(_WORD_SEPARATOR)
        if len(words) == 1 and len(typed.split()) == written_count:
            words = typed.split()
        try:
            return [tuple(self._splitter.split(word)) for word in words]
        except G2PError as error:
            advice = f"use those that `inventory` lists, or {self._language.name} letters"
            raise G2PError(f"{error}; {advice}") from None

    def _refuse_phonemes_as_key(self, key: str) -> None:
        """Raise an error for a row whose columns are swapped, which looks like a respelling."""
        parts = key.split()
        is_spaced = len(parts) > 1 and all(part in self._inventory for part in parts)
        if is_spaced or re.search(_IPA_CHARACTER, key):
            quoted = repr(key[:MAX_QUOTED_LENGTH])
            raise G2PError(f"{quoted} looks like phonemes; put the word in the first column")


def _is_header(row: KeyValueRow) -> bool:
    """Return whether a row names the columns, though it could be read as IPA or as a respelling."""
    return has_header_word(row.value) and (row.value.isascii() or has_header_word(row.key))
