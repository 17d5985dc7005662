"""The teacher's features of an unwritten vowel, from a word list and an English dictionary.

Each feature is categorical. Its value is a tuple of a few bucketed counts and facts, and the
teacher learns a weight for each value that it meets. The small numbers in the tuples are only the
limits of buckets. Here a word is a string of the symbols of its units, and a vowel follows its
consonant.

The teacher learns from words that are all listed. So a word that is not listed is counted as if it
were listed once, since its features would otherwise mean something else.
"""

import math
from collections import Counter
from collections.abc import Hashable, Iterator, Mapping
from functools import cache

from sinhala_g2p.learning.distillation.loanwords import LoanwordMatch, LoanwordMatcher
from sinhala_g2p.learning.distillation.morphology import MorphBoundaries, MorphSegmenter
from sinhala_g2p.learning.language_problem import UnitInventory

# How many features each group has, in their order.
FREQUENCY_FEATURE_COUNT = 14
BOUNDARY_FEATURE_COUNT = 6
LOANWORD_FEATURE_COUNT = 3
FEATURE_COUNT = FREQUENCY_FEATURE_COUNT + BOUNDARY_FEATURE_COUNT + LOANWORD_FEATURE_COUNT

PARADIGM_SIZE = 48  # So many of the commonest endings are tried on a stem.
MIN_STEM_LENGTH = 3
MAX_ENDING_LENGTH = 7
COMMON_MORPH_COUNT = 30  # A morph that occurs more often is itself the value of a feature.
COMMON_ENDING_COUNT = 300
NGRAM_LENGTHS = (4, 5, 6)  # Of the starts of a compound's second part.
MAX_COUNT_BUCKET = 7
COMMON_WORD_BUCKET = 3

# The values of a feature that does not apply.
FIRST_SYLLABLE = "first syllable"
TOO_NEAR_END = "too near the end"
RARE_MORPH = "rare morph"
NO_LOANWORD = "no loanword"

FeatureValues = tuple[Hashable, ...]


@cache
def _count_bucket(count: int) -> int:
    """Return a count on a logarithmic scale, where each bucket is three times the one before."""
    return min(int(math.log(count + 1, 3) + 0.4), MAX_COUNT_BUCKET)


def _probability_bucket(probability: float) -> int:
    """Return 0 for a tiny probability, and otherwise which fifth it lies in, from 1."""
    if probability <= 0.02:
        return 0
    return 1 + int(probability * 4.99)


class VowelFeatureExtractor:
    """Finds the features of the unwritten vowels in any word, given the counts of a word list."""

    def __init__(
        self, counts: Mapping[str, int], inventory: UnitInventory, loanwords: LoanwordMatcher
    ) -> None:
        self._counts = counts
        self._loanwords = loanwords
        self._alphabet = inventory.alphabet
        self._unwritten_vowel = self._alphabet.encode([inventory.unwritten_vowel])
        self._long_vowel = self._alphabet.encode([inventory.long_vowel])
        self._vowels = frozenset(self._alphabet.encode(inventory.vowels))
        self._segmenter = MorphSegmenter(counts)
        # These two count distinct words, however common each is.
        self._prefix_counts = Counter(
            word[:end] for word in counts for end in range(1, len(word) + 1)
        )
        self._inner_ngram_counts = Counter(
            word[start : start + length]
            for word in counts
            for length in NGRAM_LENGTHS
            for start in range(1, len(word) - length + 1)
        )
        endings = Counter(ending for word in counts for ending in self._possible_endings(word))
        self._commonest_endings = [ending for ending, _ in endings.most_common(PARADIGM_SIZE)]

    def _possible_endings(self, word: str) -> Iterator[str]:
        """Yield the suffixes that follow a consonant, and start with a vowel or are empty."""
        for start in range(max(MIN_STEM_LENGTH, len(word) - MAX_ENDING_LENGTH), len(word) + 1):
            ending = word[start:]
            if word[start - 1] not in self._vowels and (not ending or ending[0] in self._vowels):
                yield ending

    def _vowel_positions(self, word: str) -> list[int]:
        return [position for position, unit in enumerate(word) if unit == self._unwritten_vowel]

    def features(self, word: str) -> Iterator[FeatureValues]:
        """Yield the values of all the features, for each unwritten vowel of a word."""
        positions = self._vowel_positions(word)
        if not positions:
            return
        boundaries = self._segmenter.segment(word)
        loanword = self._loanwords.find(self._alphabet.decode(word))
        for position in positions:
            yield (
                *self._frequency_features(word, position),
                *self._boundary_features(word, position, boundaries),
                *self._loanword_features(word, position, loanword),
            )

    def paradigms(self, word: str) -> Iterator[bytes]:
        """Yield for each unwritten vowel which other endings the stem before it is listed with.

        That tells a verb from a noun. There is a byte of 0 or 1 for each of the commonest endings.
        """
        for position in self._vowel_positions(word):
            stem, own_ending = word[:position], word[position:]
            is_listed = [
                ending != own_ending and stem + ending in self._counts
                for ending in self._commonest_endings
            ]
            yield bytes(is_listed).ljust(PARADIGM_SIZE, b"\0")

    def _word_bucket(self, spelling: str, word: str) -> int:
        """Return how common a spelling is as a whole word, taking `word` to be listed."""
        return _count_bucket(self._counts.get(spelling, 1 if spelling == word else 0))

    def _prefix_bucket(self, prefix: str, word: str) -> int:
        """Return how many words start with a prefix, taking `word` to be listed."""
        count = self._prefix_counts.get(prefix, 0)
        if word not in self._counts and word.startswith(prefix):
            count += 1
        return _count_bucket(count)

    def _inner_ngram_bucket(self, word: str, start: int, length: int) -> int:
        """Return how often one of a word's n-grams occurs inside words, taking it to be listed."""
        count = self._inner_ngram_counts.get(word[start : start + length], 0)
        if word not in self._counts and start > 1:
            count += 1
        return _count_bucket(count)

    def _frequency_features(self, word: str, position: int) -> FeatureValues:
        """Return the features of how common the word's parts and its other spellings are."""
        if position < 2:
            return (FIRST_SYLLABLE,) * FREQUENCY_FEATURE_COUNT
        return (
            *self._compound_features(word, position),
            *self._casual_spelling_features(word, position),
            *self._stem_features(word, position),
        )

    def _compound_features(self, word: str, position: int) -> Iterator[Hashable]:
        """Yield the features of whether the vowel's syllable starts a compound's second part."""
        syllable_start = position - 1
        head, rest = word[:syllable_start], word[syllable_start:]
        head_as_word = self._word_bucket(head, word)
        rest_as_word = self._word_bucket(rest, word)
        yield min(len(rest), 7), rest_as_word
        yield min(len(rest), 6) // 2, rest_as_word // 2, head_as_word // 2, position > 3

        longest_common_word = 0  # That the rest starts with.
        for length in range(MIN_STEM_LENGTH, len(rest) + 1):
            if self._word_bucket(rest[:length], word) >= COMMON_WORD_BUCKET:
                longest_common_word = length
        yield min(longest_common_word, 7), head_as_word // 2

        # A second part starts many words, and occurs inside few.
        for length in NGRAM_LENGTHS:
            if length <= len(rest):
                as_prefix = self._prefix_bucket(rest[:length], word)
                yield as_prefix, self._inner_ngram_bucket(word, syllable_start, length)
            else:
                yield TOO_NEAR_END

        # After a first part, words go on in many ways, and few of them with this syllable.
        head_as_prefix = self._prefix_bucket(head, word)
        stem_as_prefix = self._prefix_bucket(word[: position + 1], word)
        yield head_as_prefix - stem_as_prefix, head_as_prefix // 2

    def _casual_spelling_features(self, word: str, position: int) -> Iterator[Hashable]:
        """Yield the features of whether the word is a casual spelling of one with a long vowel."""
        stem, rest = word[: position + 1], word[position + 1 :]
        long_stem = word[:position] + self._long_vowel
        as_written = self._word_bucket(word, word)
        as_long = self._word_bucket(long_stem + rest, word)
        yield as_long - as_written, as_long > 0, not rest
        yield as_long > as_written, word[position - 1], rest[:1]

        lead_as_prefix = self._prefix_bucket(long_stem, word) - self._prefix_bucket(stem, word)
        yield lead_as_prefix, min(position, 8) // 2
        lead_as_word = self._word_bucket(long_stem, word) - self._word_bucket(stem, word)
        yield lead_as_word, min(len(rest), 2)

    def _stem_features(self, word: str, position: int) -> Iterator[Hashable]:
        """Yield the features of whether a stem ends with the vowel, or with the next consonant."""
        units_after = len(word) - position - 1
        yield self._word_bucket(word[: position + 1], word), min(units_after, 3)
        if units_after > 1:
            closed_stem_as_word = self._word_bucket(word[: position + 2], word)
            yield closed_stem_as_word, min(position, 6)
            yield closed_stem_as_word > 1, word[position + 1]
        else:
            yield TOO_NEAR_END
            yield TOO_NEAR_END

    def _boundary_features(
        self, word: str, position: int, boundaries: MorphBoundaries
    ) -> Iterator[Hashable]:
        """Yield the features of which morphs start beside the vowel, and where it is in its own."""
        word_starts, ending_starts = boundaries.word_starts, boundaries.ending_starts
        yield _probability_bucket(word_starts[position - 1]), position > 1
        for start in position - 1, position + 1, position + 2:
            yield _probability_bucket(word_starts[start]), _probability_bucket(ending_starts[start])

        start, end = boundaries.best_morphs[position]
        yield min(position - start, 5), min(end - position, 5), start > 0
        morph = word[start:end]
        count = max(self._counts.get(morph, 0), self._segmenter.ending_counts[morph])
        yield (morph, position - start) if count > COMMON_MORPH_COUNT else RARE_MORPH

    def _loanword_features(
        self, word: str, position: int, loanword: LoanwordMatch | None
    ) -> FeatureValues:
        """Return the features of how English says the vowel, and how good the match is."""
        if loanword is None or position not in loanword.is_reduced:
            return (NO_LOANWORD,) * LOANWORD_FEATURE_COUNT
        is_reduced = loanword.is_reduced[position]
        rest = word[loanword.end :]
        if not rest:
            remainder = "nothing"
        elif self._segmenter.ending_counts[rest] > COMMON_ENDING_COUNT:
            remainder = "an ending"
        else:
            remainder = "unexplained"
        is_last = position + 1 == len(word)
        is_closed_syllable = not is_last and word[position + 2 : position + 3] not in self._vowels
        ends_in_vowel = word[loanword.end - 1] in self._vowels
        return (
            (is_reduced, remainder, min(loanword.length, 8)),
            (is_reduced, remainder, is_closed_syllable, position < 3, loanword.length > 4),
            (is_reduced, remainder != "unexplained", ends_in_vowel, loanword.length > 5),
        )
