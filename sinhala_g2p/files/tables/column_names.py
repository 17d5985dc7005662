"""Recognises the names that people give to the columns of lexicons and word lists.

The English names are here. Each language adds its own in `language.tsv`: `header_words` for any
column, and `count_headers` for a column of counts.
"""

import re
from functools import cache

from sinhala_g2p.files.language_data import setting_of_every_language

_ENGLISH_NAMES = (
    # For the words.
    "(head)?words?|spellings?|graphemes?|orth(ograph[a-z]+)?|tokens?|terms?|lemmas?|entry|text"
    # For their pronunciations.
    "|phon[a-z]+|pron(unciations?)?|transcriptions?|readings?|ipa|sampa|arpabet|symbols?"
    # For abbreviations.
    "|short|long|abbreviations?|expansions?|spoken|written"
    # For counts.
    "|counts?|freq[a-z]*"
)
_NAME_OF_WORDS = r"(?i)\W*(head)?(word|token|term|lemma|spelling|grapheme)s?\W*"
_NAME_OF_PHONEMES = r"(?i)\W*(phon|pron|ipa|transcr)"
_ENGLISH_NAME_OF_COUNTS = "count|freq|occur|^n$"


def normalize_column_name(cell: str) -> str:
    """Return a column's name in the form in which names are compared: bare and in lower case."""
    return " ".join(cell.strip().strip('"').split()).casefold()


def has_header_word(cell: str) -> bool:
    """Return whether a cell has a word that is usual in headers, such as `word` or `IPA`."""
    return bool(_header_word_pattern().search(cell))


def names_words(cell: str) -> bool:
    """Return whether a cell, if it is in a header, can only name the column of words."""
    return bool(re.fullmatch(_NAME_OF_WORDS, cell))


def names_phonemes(cell: str) -> bool:
    """Return whether a cell, if it is in a header, names a column of pronunciations."""
    return bool(re.match(_NAME_OF_PHONEMES, cell))


def names_counts(cell: str) -> bool:
    """Return whether a cell, if it is in a header, names a column of counts."""
    return bool(_name_of_counts_pattern().search(cell))


@cache
def _header_word_pattern() -> re.Pattern[str]:
    # An English name has to be a whole word. The others are stems, which can take suffixes.
    english = f"(?<![a-z])({_ENGLISH_NAMES})(?![a-z])"
    stems = map(re.escape, setting_of_every_language("header_words"))
    return re.compile("|".join([english, *stems]), re.IGNORECASE)


@cache
def _name_of_counts_pattern() -> re.Pattern[str]:
    patterns = [_ENGLISH_NAME_OF_COUNTS, *setting_of_every_language("count_headers")]
    return re.compile("|".join(patterns), re.IGNORECASE)
