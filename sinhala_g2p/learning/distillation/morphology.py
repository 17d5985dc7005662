"""Cuts a word into other words and endings, by what a list of the language's words has."""

from collections import Counter
from collections.abc import Mapping
from typing import NamedTuple

SHORTEST = 3
LONGEST = 16
HEADS = 0.3  # The weight of all the first parts of compounds, against that of all the words.
STRAY = 1e-5  # The weight of a unit that is in no morph.


class Cuts(NamedTuple):
    """For each place in a word, the probability that a further word or an ending starts there."""

    words: list[float]
    endings: list[float]
    spans: list[tuple[int, int]]  # [place]: the likeliest morph that holds it


class Morphs:
    """A word's weight grows with its count, and an ending's with the words that take it."""

    def __init__(self, counts: Mapping[str, int]) -> None:
        self._counts = counts
        self.endings = Counter(word[cut:] for word in counts for cut in self._stem_ends(word))
        heads = Counter(word[:cut] for word in counts for cut in self._head_ends(word))
        words = {w: n**0.75 for w, n in counts.items() if len(w) >= SHORTEST}
        total = sum(words.values())
        self._words = {word: weight / total for word, weight in words.items()}
        # The weight that one word gives to a head and to an ending.
        self._head, self._ending = HEADS / max(heads.total(), 1), 1 / max(self.endings.total(), 1)
        self._first, self._later = self._words.copy(), self._words.copy()
        for head, count in heads.items():
            self._first[head] = self._words.get(head, 0) + count * self._head
        for ending, count in self.endings.items():
            self._later[ending] = self._words.get(ending, 0) + count * self._ending

    def _stem_ends(self, word: str) -> list[int]:
        return [cut for cut in range(SHORTEST, len(word)) if self._counts.get(word[:cut], 0) > 1]

    def _head_ends(self, word: str) -> list[int]:
        cuts = range(2, len(word) - SHORTEST)
        return [cut for cut in cuts if self._counts.get(word[cut:], 0) > 2]

    def _weights(self, word: str) -> dict[tuple[int, int], float]:
        """Of the morphs in a word, by their places. A new word counts as if it were listed."""
        size = len(word)
        found = {}
        for start in range(size):
            table = self._later if start else self._first
            for end in range(start + 1, min(start + LONGEST, size - (not start)) + 1):
                if weight := table.get(word[start:end]):
                    found[start, end] = weight
        if word not in self._counts:
            for cut in self._head_ends(word):
                found[0, cut] = found.get((0, cut), 0) + self._head
            for cut in self._stem_ends(word):
                found[cut, size] = found.get((cut, size), 0) + self._ending
        return found

    def cut(self, word: str) -> Cuts:
        """The forward-backward algorithm, over every way but that of the word as a whole."""
        size = len(word)
        edges = [(start, end, weight) for (start, end), weight in self._weights(word).items()]
        edges = sorted(edges + [(at, at + 1, STRAY) for at in range(size)])
        before, after = [1.0] + [0.0] * size, [0.0] * size + [1.0]
        for start, end, weight in edges:
            before[end] += before[start] * weight
        for start, end, weight in reversed(edges):
            after[start] += after[end] * weight

        words, endings = [0.0] * (size + 2), [0.0] * (size + 2)
        best = [(0.0, at, at + 1) for at in range(size)]
        for start, end, weight in edges:
            share = before[start] * weight * after[end] / before[size]
            if share > 0.01 and weight != STRAY:
                as_word = share * self._words.get(word[start:end], 0) / weight
                words[start] += as_word
                endings[start] += share - as_word
                for at in range(start, end):
                    best[at] = max(best[at], (share, start, end))
        return Cuts(words, endings, [(start, end) for _, start, end in best])
