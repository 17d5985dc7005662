"""Unsupervised morphological segmentation, from nothing but a list of words and their counts.

A morph is a listed word, an ending or a head. An ending is what follows a listed word inside
another word, and a head is what precedes one. So with `sun`, `flower` and `flowers` in the list,
`s` is an ending, and `sunflowers` is `sun + flowers` or `sun + flower + s`.

It is a unigram model: the weight of a segmentation is the product of its morphs' weights. The
forward-backward algorithm sums over all segmentations, for the probability of each boundary.
"""

from collections import Counter
from collections.abc import Mapping
from typing import NamedTuple

MIN_WORD_LENGTH = 3  # Of a word that can be a morph.
MIN_HEAD_LENGTH = 2
MAX_MORPH_LENGTH = 16
MIN_COUNT_BEFORE_ENDING = 2  # A word that is listed less often shows no ending.
MIN_COUNT_AFTER_HEAD = 3
COUNT_EXPONENT = 0.75  # Flattens the words' counts.
TOTAL_HEAD_WEIGHT = 0.3  # Of all the heads together. All the words have 1, as do all the endings.
UNEXPLAINED_WEIGHT = 1e-5  # Of a single unit that is in no morph.
MIN_POSTERIOR = 0.01  # A morph that is less likely is ignored.


class MorphSpan(NamedTuple):
    """Where a morph lies in a word."""

    start: int
    end: int


class MorphBoundaries(NamedTuple):
    """The evidence that the segmentations of a word give about each position in it.

    The lists of probabilities have two further items of 0, so they can be read past the word's end.
    """

    word_starts: list[float]  # The probability that a listed word starts there.
    ending_starts: list[float]  # The probability that any other morph does.
    best_morphs: list[MorphSpan]  # The likeliest morph that covers it.


class _Arc(NamedTuple):
    """A step through a word, over a morph or an unexplained unit."""

    start: int
    end: int
    weight: float


class MorphSegmenter:
    """Segments words into the morphs of a word list.

    A word's weight grows with its count, and that of a head or an ending with the number of words
    that have it.
    """

    def __init__(self, counts: Mapping[str, int]) -> None:
        self._counts = counts
        self.ending_counts = Counter(
            word[position:] for word in counts for position in self._ending_starts(word)
        )
        head_counts = Counter(
            word[:position] for word in counts for position in self._head_ends(word)
        )
        flattened = {
            word: count**COUNT_EXPONENT
            for word, count in counts.items()
            if len(word) >= MIN_WORD_LENGTH
        }
        total = sum(flattened.values()) or 1
        self._word_weights = {word: count / total for word, count in flattened.items()}

        # The weight that a head or an ending gets from each word that has it.
        self._weight_per_head = TOTAL_HEAD_WEIGHT / max(head_counts.total(), 1)
        self._weight_per_ending = 1 / max(self.ending_counts.total(), 1)
        # The morphs that can start a word, and those that can come later in one.
        self._initial_weights = self._with_words(head_counts, self._weight_per_head)
        self._later_weights = self._with_words(self.ending_counts, self._weight_per_ending)

    def _with_words(self, counts: Counter[str], weight_per_count: float) -> dict[str, float]:
        """Return the weights of the listed words, with those of some further morphs added."""
        weights = self._word_weights.copy()
        for morph, count in counts.items():
            weights[morph] = weights.get(morph, 0) + count * weight_per_count
        return weights

    def _ending_starts(self, word: str) -> list[int]:
        """Return the positions in a word at which a listed prefix ends."""
        return [
            position
            for position in range(MIN_WORD_LENGTH, len(word))
            if self._counts.get(word[:position], 0) >= MIN_COUNT_BEFORE_ENDING
        ]

    def _head_ends(self, word: str) -> list[int]:
        """Return the positions in a word at which a listed suffix starts."""
        return [
            position
            for position in range(MIN_HEAD_LENGTH, len(word) - MIN_WORD_LENGTH)
            if self._counts.get(word[position:], 0) >= MIN_COUNT_AFTER_HEAD
        ]

    def _arcs(self, word: str) -> list[_Arc]:
        """Return every step through a word, in order, except the word itself as one morph.

        A word that is not listed gives weight to its own heads and endings, as if it were.
        """
        length = len(word)
        weights: dict[tuple[int, int], float] = {}
        for start in range(length):
            morph_weights = self._initial_weights if start == 0 else self._later_weights
            max_end = length - 1 if start == 0 else length
            for end in range(start + 1, min(start + MAX_MORPH_LENGTH, max_end) + 1):
                if weight := morph_weights.get(word[start:end]):
                    weights[start, end] = weight
        if word not in self._counts:
            for end in self._head_ends(word):
                weights[0, end] = weights.get((0, end), 0) + self._weight_per_head
            for start in self._ending_starts(word):
                weights[start, length] = weights.get((start, length), 0) + self._weight_per_ending
        arcs = [_Arc(start, end, weight) for (start, end), weight in weights.items()]
        arcs += [_Arc(start, start + 1, UNEXPLAINED_WEIGHT) for start in range(length)]
        return sorted(arcs)

    def segment(self, word: str) -> MorphBoundaries:
        """Return how likely a morph is to start at each position of a word."""
        length = len(word)
        arcs = self._arcs(word)
        forward = [1.0] + [0.0] * length
        for start, end, weight in arcs:
            forward[end] += forward[start] * weight
        backward = [0.0] * length + [1.0]
        for start, end, weight in reversed(arcs):
            backward[start] += backward[end] * weight

        word_starts = [0.0] * (length + 2)
        ending_starts = [0.0] * (length + 2)
        best_morphs = [MorphSpan(position, position + 1) for position in range(length)]
        if forward[length] == 0:  # It has underflowed, over dozens of unexplained units.
            return MorphBoundaries(word_starts, ending_starts, best_morphs)
        best_posteriors = [0.0] * length
        for start, end, weight in arcs:
            posterior = forward[start] * weight * backward[end] / forward[length]
            if posterior <= MIN_POSTERIOR or weight == UNEXPLAINED_WEIGHT:
                continue
            # A morph can be both a word and an ending, and then each has its share.
            as_word = posterior * self._word_weights.get(word[start:end], 0) / weight
            word_starts[start] += as_word
            ending_starts[start] += posterior - as_word
            for position in range(start, end):
                if posterior >= best_posteriors[position]:
                    best_posteriors[position] = posterior
                    best_morphs[position] = MorphSpan(start, end)
        return MorphBoundaries(word_starts, ending_starts, best_morphs)
