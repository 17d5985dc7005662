"""Orders in which to show words to a speaker, after section 5 of Kominek and Black 2006.

A passive strategy needs only the words. An active one is active learning: each answer goes to a
Default & Refine learner, and the next word is one that would test or refine its rules. Most of them
seek letter n-grams that are common in the list, and that the speaker has not yet seen.
"""

import random
from array import array
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence

import numpy as np

from sinhala_g2p.learning.default_refine import DefaultRefineLearner
from sinhala_g2p.rules.alphabet import BOUNDARY
from sinhala_g2p.rules.lexicon_entry import LexiconEntry
from sinhala_g2p.words.models.chains import Chains

MAX_NGRAM_LENGTH = 5
MAX_UNCERTAIN_RULE_USES = 8  # A rule that has decided more letters needs no further test.
WORTH_DECAY = 0.5  # What each further use of a rule multiplies the worth of testing it by.
MAX_ACTIVE_WORDS = 2000  # An active choice is slow, so the rest of a long list is in greedy order.


def _ngrams(word: str) -> set[str]:
    """Return a word's n-grams, in which a BOUNDARY stands for each of its ends."""
    padded = BOUNDARY + word + BOUNDARY
    ngrams = {
        padded[start : start + length]
        for length in range(1, MAX_NGRAM_LENGTH + 1)
        for start in range(len(padded) - length + 1)
    }
    return ngrams - {BOUNDARY}


def _by_length(words: Iterable[str]) -> list[str]:
    return sorted(words, key=lambda word: (len(word), word))


class WordSelector:
    """Chooses the next word from a list, knowing which n-grams the speaker has seen."""

    def __init__(self, words: Sequence[str]) -> None:
        self._words = _by_length(set(words))
        self._word_indexes = {word: index for index, word in enumerate(self._words)}
        self._word_costs = np.sqrt([len(word) for word in self._words])

        # An inverted index: the indexes of the words that have each n-gram, shortest word first.
        # A long list has millions of n-grams, and arrays take far less memory than lists.
        postings: dict[str, array[int]] = defaultdict(lambda: array("i"))
        for index, word in enumerate(self._words):
            for ngram in _ngrams(word):
                postings[ngram].append(index)
        self._postings = dict(postings)
        self._letters = [BOUNDARY, *(ngram for ngram in postings if len(ngram) == 1)]
        self._extensions: dict[str, list[str]] = {}  # What `_extensions_of` has found so far.

        # Three stable sorts give the reverse order of `_priority`, without a tuple for each n-gram.
        self._ngrams_best_last = sorted(postings, reverse=True)
        self._ngrams_best_last.sort(key=self._frequency)
        self._ngrams_best_last.sort(key=len, reverse=True)
        self.reset()

    def reset(self) -> None:
        """Forget every word that has been shown."""
        self._ngram_stack = self._ngrams_best_last.copy()
        self._is_available = np.ones(len(self._words), bool)
        self._seen_ngrams: set[str] = set()

    def mark_shown(self, word: str, *, is_seen: bool = True) -> None:
        """Never offer this word again. If the speaker skipped it, its n-grams are still unseen."""
        if word in self._word_indexes:
            self._is_available[self._word_indexes[word]] = False
        if is_seen:
            self._seen_ngrams.update(_ngrams(word))

    def greedy(self) -> Iterator[str]:
        """Yield all the remaining words in the order of `next_greedy`."""
        while word := self.next_greedy():
            self.mark_shown(word)
            yield word

    def next_greedy(self) -> str | None:
        """Return a word with the commonest of the shortest unseen n-grams, or else any word."""
        while self._ngram_stack:
            ngram = self._ngram_stack[-1]
            if ngram not in self._seen_ngrams and (word := self._shortest_word_with(ngram)):
                return word
            self._ngram_stack.pop()
        if not self._is_available.any():
            return None
        return self._words[self._is_available.argmax()]

    def next_as_in_paper(self, chains: Chains) -> str | None:
        """Return the shortest word with the best wanted n-gram, as in the paper's section 5.1."""
        for ngram in sorted(self._wanted_ngrams(chains), key=self._priority):
            if word := self._shortest_word_with(ngram):
                return word
        return None

    def next_active(self, chains: Chains) -> str | None:
        """Return the word whose n-grams are worth the most, for the square root of its length.

        The paper takes the shortest word for one n-gram, but short words are often irregular.
        This also seeks words that test a rule which rests on few letters.
        """
        worths = dict.fromkeys(sorted(self._wanted_ngrams(chains)), 1.0)
        for letter, chain in chains.items():
            for rule in chain[1:]:  # The first is the default.
                ngram = rule.left + letter + rule.right
                if ngram in self._postings and 0 < rule.uses <= MAX_UNCERTAIN_RULE_USES:
                    worths[ngram] = worths.get(ngram, 0) + WORTH_DECAY ** (rule.uses - 1)
        scores = np.zeros(len(self._words))
        for ngram, worth in worths.items():
            postings = self._postings[ngram]
            scores[np.asarray(postings)] += worth * len(postings)
        scores *= np.where(self._is_available, 1 / self._word_costs, 0)
        return self._words[scores.argmax()] if scores.any() else None

    def _frequency(self, ngram: str) -> int:
        """Return the number of words that have an n-gram."""
        return len(self._postings[ngram])

    def _priority(self, ngram: str) -> tuple[int, int, str]:
        """Return a sort key that puts short n-grams first, and among those the common ones."""
        return len(ngram), -self._frequency(ngram), ngram

    def _shortest_word_with(self, ngram: str) -> str | None:
        """Return, of the shortest available words with an n-gram, the one with the most to show."""
        indexes = np.asarray(self._postings[ngram])
        words = [self._words[index] for index in indexes[self._is_available[indexes]]]
        shortest = [word for word in words if len(word) == len(words[0])]
        return max(shortest, key=self._unseen_frequency, default=None)

    def _unseen_frequency(self, word: str) -> int:
        return sum(map(self._frequency, _ngrams(word) - self._seen_ngrams))

    def _wanted_ngrams(self, chains: Chains) -> set[str]:
        """Return the unseen n-grams that are single letters, or add one to a rule's context."""
        contexts = {
            rule.left + letter + rule.right for letter, chain in chains.items() for rule in chain
        }
        contexts.add("")
        extensions = {ngram for context in contexts for ngram in self._extensions_of(context)}
        return extensions - self._seen_ngrams

    def _extensions_of(self, context: str) -> list[str]:
        """Return the words' n-grams that add one letter to either end of a context."""
        if context not in self._extensions:
            ngrams = [letter + context for letter in self._letters]
            ngrams += [context + letter for letter in self._letters]
            self._extensions[context] = [ngram for ngram in ngrams if ngram in self._postings]
        return self._extensions[context]


def _shuffled(words: Sequence[str], seed: int) -> list[str]:
    order = sorted(words)
    random.Random(seed).shuffle(order)
    return order


# The passive strategies. Each takes the words and a random seed, and gives the words in order.
PASSIVE_STRATEGIES: dict[str, Callable[[Sequence[str], int], Iterable[str]]] = {
    "random": _shuffled,
    "alphabetical": lambda words, seed: sorted(words),
    "reverse": lambda words, seed: sorted(words, reverse=True),
    "length": lambda words, seed: _by_length(words),
    "ngram": lambda words, seed: WordSelector(words).greedy(),
}
ACTIVE_STRATEGIES = {
    "active": WordSelector.next_active,
    "active-paper": WordSelector.next_as_in_paper,
}


def select_actively(
    selector: WordSelector,
    learner: DefaultRefineLearner,
    answer: Callable[[str], LexiconEntry | None],
    strategy: str,
) -> Iterator[str]:
    """Yield words by an active strategy, and teach the learner each one that `answer` knows."""
    choose_next = ACTIVE_STRATEGIES[strategy]
    for _ in range(MAX_ACTIVE_WORDS):
        word = choose_next(selector, learner.chains) or selector.next_greedy()
        if word is None:
            return
        selector.mark_shown(word)
        if entry := answer(word):
            learner.add(entry)
        yield word
    yield from selector.greedy()
