"""Gives the common English words, and the units of measure, their costs."""

import math

from wordfreq import top_n_list, word_frequency

from sinhala_g2p._native.transliteration import NUMBER
from sinhala_g2p.files.language_data import language_codes
from sinhala_g2p.words.language import load_language
from tools.typing_models.channel import as_cost

WORD_COUNT = 24_000
UNIT_PROBABILITY = math.exp(-5)  # That of each unit of measure, beside a number.
# Short units that are more often a suffix, as the k of 5k is.
_SUFFIX_LIKE_UNITS = {"k", "t", "d", "a", "da", "ha", "in", "mi"}


def english_costs() -> dict[str | tuple[str, str], int]:
    """Return the cost of each word, and of each unit as a pair with `NUMBER`."""
    costs: dict[str | tuple[str, str], int] = {}
    for word in top_n_list("en", WORD_COUNT):
        if word.isascii() and word.isalpha():
            costs[word] = as_cost(word_frequency(word, "en"))
    for unit in sorted(_latin_units() - _SUFFIX_LIKE_UNITS):
        costs[NUMBER, unit] = as_cost(UNIT_PROBABILITY)
    return costs


def _latin_units() -> set[str]:
    rows = [row for code in language_codes() for row in load_language(code).rows("units.tsv")]
    spellings = {written.lower().rstrip(".") for row in rows for written in row[0].split()}
    return {written for written in spellings if written.isascii() and written.isalpha()}
