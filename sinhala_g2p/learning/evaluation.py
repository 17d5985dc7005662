"""Scores a model against a lexicon: word errors by kind, and phoneme errors by edit distance."""

import unicodedata
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Sequence
from functools import cache
from itertools import pairwise
from typing import NamedTuple

from sinhala_g2p.rules.alphabet import Alphabet
from sinhala_g2p.rules.lexicon_entry import LexiconEntry
from sinhala_g2p.words.ipa import is_vowel
from sinhala_g2p.words.language import Language
from sinhala_g2p.words.models.rule_files import read_language_rules
from sinhala_g2p.words.models.rules import CompiledRules

LENGTH_MARK = "ː"

Phonemes = tuple[str, ...]


class PhonemeEdit(NamedTuple):
    """A substitution, or else a deletion or an insertion, which has one side empty."""

    listed: str  # By the lexicon.
    given: str  # By the model.


class WordError(NamedTuple):
    """A word for which the model gave none of the lexicon's readings."""

    word: str
    given: Phonemes
    listed: Phonemes  # The nearest of the lexicon's readings.


class Evaluation(NamedTuple):
    """The scores of a model on a lexicon."""

    words: int
    phonemes: int  # In the nearest listed reading of every word.
    confusions: Counter[PhonemeEdit]
    errors_by_kind: dict[str, list[WordError]]  # The commonest kind comes first.

    @property
    def word_error_count(self) -> int:
        """Return the number of words that the model got wrong."""
        return sum(map(len, self.errors_by_kind.values()))


def evaluate(
    entries: Iterable[LexiconEntry],
    pronounce: Callable[[str], Phonemes],
    fold: Callable[[Phonemes], Phonemes],
) -> Evaluation:
    """Compare what `pronounce` gives with a lexicon, after applying `fold` to both.

    Any listed reading is right, and an error is measured against the nearest.
    """

    @cache
    def composed(phoneme: str) -> str:
        return unicodedata.normalize("NFC", phoneme)

    def comparable(phonemes: Phonemes) -> Phonemes:
        return tuple(map(composed, fold(phonemes)))

    readings_by_word = defaultdict(list)
    for word, phonemes in entries:
        readings_by_word[word].append(phonemes)

    phoneme_count = 0
    confusions: Counter[PhonemeEdit] = Counter()
    errors_by_kind = defaultdict(list)
    for word, readings in readings_by_word.items():
        given = comparable(pronounce(word))
        nearest, edits = _nearest_reading(map(comparable, readings), given)
        phoneme_count += len(nearest)
        confusions.update(edits)
        if edits:
            error = WordError(word, given, nearest)
            errors_by_kind[_kind_of_error(error, edits)].append(error)
    kinds = sorted(errors_by_kind, key=lambda kind: -len(errors_by_kind[kind]))
    sorted_errors = {kind: errors_by_kind[kind] for kind in kinds}
    return Evaluation(len(readings_by_word), phoneme_count, confusions, sorted_errors)


def _nearest_reading(
    readings: Iterable[Phonemes], given: Phonemes
) -> tuple[Phonemes, list[PhonemeEdit]]:
    """Return the first reading that is the fewest edits from `given`, and those edits."""
    edits = {reading: find_edits(reading, given) for reading in readings}
    nearest = min(edits, key=lambda reading: len(edits[reading]))
    return nearest, edits[nearest]


def find_edits(listed: Sequence[str], given: Sequence[str]) -> list[PhonemeEdit]:
    """Return the fewest edits that turn `listed` into `given`, in order."""
    if listed == given:
        return []
    distances = _edit_distances(listed, given)
    edits = []
    i, j = len(listed), len(given)
    while i > 0 or j > 0:
        if i > 0 and j > 0 and listed[i - 1] == given[j - 1]:
            i, j = i - 1, j - 1
        elif i > 0 and j > 0 and distances[i - 1][j - 1] < distances[i][j]:
            i, j = i - 1, j - 1
            edits.append(PhonemeEdit(listed[i], given[j]))
        elif i > 0 and distances[i - 1][j] < distances[i][j]:
            i -= 1
            edits.append(PhonemeEdit(listed[i], ""))
        else:
            j -= 1
            edits.append(PhonemeEdit("", given[j]))
    edits.reverse()
    return edits


def _edit_distances(listed: Sequence[str], given: Sequence[str]) -> list[list[int]]:
    """Return a table whose item `[i][j]` is the Levenshtein distance of `listed[:i], given[:j]`."""
    distances = [list(range(len(given) + 1))]
    for listed_phoneme in listed:
        above = distances[-1]
        row = [above[0] + 1]
        for j, given_phoneme in enumerate(given):
            substitution = above[j] if listed_phoneme == given_phoneme else above[j] + 1
            deletion = above[j + 1] + 1
            insertion = row[j] + 1
            row.append(min(substitution, deletion, insertion))
        distances.append(row)
    return distances


def _kind_of_error(error: WordError, edits: list[PhonemeEdit]) -> str:
    """Return the category under which the report counts a word error."""
    if not error.given:
        return "not said"
    kinds = {_kind_of_edit(edit, error) for edit in edits}
    return kinds.pop() if len(kinds) == 1 else "several kinds"


def _kind_of_edit(edit: PhonemeEdit, error: WordError) -> str:
    """Return the category of a word error that has only edits such as this one."""
    listed, given = edit
    if {listed, given} == {"a", "ə"}:
        return f"{given} for {listed}"
    if not given:
        return "doubling" if _is_doubled_consonant(listed, error.listed) else "a phoneme missing"
    if not listed:
        return "doubling" if _is_doubled_consonant(given, error.given) else "a phoneme added"
    if listed.rstrip(LENGTH_MARK) == given.rstrip(LENGTH_MARK):
        return "vowel length" if is_vowel(listed) else "doubling"
    if is_vowel(listed) != is_vowel(given):
        return "a vowel for a consonant, or the reverse"
    return "another vowel" if is_vowel(listed) else "another consonant"


def _is_doubled_consonant(phoneme: str, reading: Phonemes) -> bool:
    return not is_vowel(phoneme) and (phoneme, phoneme) in pairwise(reading)


def lenient_fold(language: Language) -> Callable[[Phonemes], Phonemes]:
    """Return a function that removes the distinctions that a language's lexicons mark unevenly.

    They are in its `lenient.rules`. A reading with a phoneme that the language lacks is left alone.
    """
    inventory = [*language.phonemes, *language.aspirates]
    rule_set = read_language_rules("lenient.rules", language, inventory)
    alphabet = Alphabet([*inventory, *rule_set.output_symbols])
    rules = CompiledRules(rule_set, alphabet)

    def fold(phonemes: Phonemes) -> Phonemes:
        if not all(phoneme in alphabet.numbers for phoneme in phonemes):
            return phonemes
        return alphabet.decode(rules.run(alphabet.encode(phonemes)))

    return fold
