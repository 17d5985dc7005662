"""Orders in which to show words to a speaker, after section 5 of Kominek and Black 2006."""

import random
from array import array
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence

import numpy as np

from sinhala_g2p.learning.refining import Learner
from sinhala_g2p.rules.syntax import BOUNDARY, LexiconEntry
from sinhala_g2p.words.models.chains import Chains

LONGEST_GRAM = 5
WELL_TESTED = 8  # The letters that a rule must have decided.
MOST_GUIDED = 2000  # Each such choice is slow, so the rest of a long list is in greedy order.


def _shuffled(words: Sequence[str], seed: int) -> list[str]:
    order = sorted(words)
    random.Random(seed).shuffle(order)
    return order


# Those that need no learner. Each takes the words and a seed.
STRATEGIES: dict[str, Callable[[Sequence[str], int], Iterable[str]]] = {
    "random": _shuffled,
    "alphabetical": lambda words, seed: sorted(words),
    "reverse": lambda words, seed: sorted(words, reverse=True),
    "length": lambda words, seed: sorted(words, key=lambda word: (len(word), word)),
    "ngram": lambda words, seed: Selector(words).greedy(),
}


def _grams(word: str) -> set[str]:
    padded = BOUNDARY + word + BOUNDARY
    spans = ((at, at + n) for n in range(1, LONGEST_GRAM + 1) for at in range(len(padded) - n + 1))
    return {padded[start:end] for start, end in spans} - {BOUNDARY}


class Selector:
    """Knows which n-grams the speaker has seen, and how common the others are."""

    def __init__(self, words: Sequence[str]) -> None:
        self._words = sorted(set(words), key=lambda word: (len(word), word))
        self._numbers = {word: number for number, word in enumerate(self._words)}
        # The numbers of the words that have each n-gram. A long list has millions of n-grams.
        holders: dict[str, array[int]] = defaultdict(lambda: array("i"))
        for number, word in enumerate(self._words):
            for gram in _grams(word):
                holders[gram].append(number)
        self._holders = dict(holders)
        self._letters = [BOUNDARY, *(gram for gram in holders if len(gram) == 1)]
        self._longer: dict[str, list[str]] = {}  # What `_longer_than` has found so far.
        # Three stable sorts give the reverse order of `_rank`, without a tuple for each n-gram.
        self._ranked = sorted(holders, reverse=True)
        self._ranked.sort(key=lambda gram: len(holders[gram]))
        self._ranked.sort(key=len, reverse=True)
        self._costs = np.sqrt([len(word) for word in self._words])
        self.reset()

    def reset(self) -> None:
        self._queue = self._ranked.copy()
        self._is_waiting = np.ones(len(self._words), bool)
        self._seen: set[str] = set()

    def _rank(self, gram: str) -> tuple[int, int, str]:
        return len(gram), -len(self._holders[gram]), gram

    def take(self, word: str, *, is_seen: bool = True) -> None:
        """A word that was skipped is not offered again, but its n-grams are still wanted."""
        if word in self._numbers:
            self._is_waiting[self._numbers[word]] = False
        self._seen.update(_grams(word) if is_seen else ())

    def greedy(self) -> Iterator[str]:
        while word := self.next_greedy():
            self.take(word)
            yield word

    def next_greedy(self) -> str | None:
        """A word for the commonest of the shortest unseen n-grams."""
        while self._queue:
            if self._queue[-1] not in self._seen and (word := self._shortest_with(self._queue[-1])):
                return word
            self._queue.pop()
        return self._words[self._is_waiting.argmax()] if self._is_waiting.any() else None

    def _shortest_with(self, gram: str) -> str | None:
        """Of the shortest words that have it, the one with the most that is unseen."""
        numbers = np.asarray(self._holders[gram])
        words = [self._words[number] for number in numbers[self._is_waiting[numbers]]]
        return max(
            (word for word in words if len(word) == len(words[0])),
            key=lambda word: sum(len(self._holders[g]) for g in _grams(word) - self._seen),
            default=None,
        )

    def _wanted(self, chains: Chains) -> set[str]:
        """The unseen n-grams that are a letter longer than a context of the rules."""
        contexts = {""} | {r.left + c + r.right for c, chain in chains.items() for r in chain}
        return {gram for context in contexts for gram in self._longer_than(context)} - self._seen

    def _longer_than(self, context: str) -> list[str]:
        """Return the words' n-grams that add one letter to either end of a context."""
        if context not in self._longer:
            grams = [gram for c in self._letters for gram in (c + context, context + c)]
            self._longer[context] = [gram for gram in grams if gram in self._holders]
        return self._longer[context]

    def next_as_in_paper(self, chains: Chains) -> str | None:
        grams = sorted(self._wanted(chains), key=self._rank)
        return next(filter(None, map(self._shortest_with, grams)), None)

    def next_active(self, chains: Chains) -> str | None:
        """The word with the most of what is wanted, for the root of its length.

        The paper takes the shortest word for one n-gram, but short words are often irregular.
        This also seeks words that test a rule which rests on few letters.
        """
        worth = dict.fromkeys(sorted(self._wanted(chains)), 1.0)
        for letter, chain in chains.items():
            for rule in chain[1:]:
                gram = rule.left + letter + rule.right
                if gram in self._holders and 0 < rule.uses <= WELL_TESTED:
                    worth[gram] = worth.get(gram, 0) + 0.5 ** (rule.uses - 1)
        scores = np.zeros(len(self._words))
        for gram, share in worth.items():
            scores[np.asarray(self._holders[gram])] += share * len(self._holders[gram])
        scores *= self._is_waiting / self._costs
        return self._words[scores.argmax()] if scores.any() else None


ACTIVE = {"active": Selector.next_active, "active-paper": Selector.next_as_in_paper}


def select_actively(
    selector: Selector,
    learner: Learner,
    answer: Callable[[str], LexiconEntry | None],
    strategy: str,
) -> Iterator[str]:
    """Each answer goes to the learner, whose rules then guide the next choice."""
    for _ in range(MOST_GUIDED):
        word = ACTIVE[strategy](selector, learner.chains) or selector.next_greedy()
        if word is None:
            return
        selector.take(word)
        if entry := answer(word):
            learner.add(entry)
        yield word
    yield from selector.greedy()
