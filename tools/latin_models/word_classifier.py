"""Learns to tell two sorts of word apart by their runs of letters."""

from array import array
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence

from sinhala_g2p.learning.fitting import Training
from sinhala_g2p.words.latin import LETTERS
from sinhala_g2p.words.models.contexts import Choices, View, Vote, build_trie
from sinhala_g2p.words.models.weighted import SCALE, WeightedModel
from tools.logistic_regression import Example, fit_odds

WIDEST = 6
TRAINING = Training(epochs=12, rate=0.3, l1=0.1, l2=0.1, smallest=0.02)


def learn_chooser(
    first: Mapping[str, float], second: Mapping[str, float], sizes: Sequence[int]
) -> WeightedModel:
    """Each word comes with its importance. `sizes` are as for `fit_pruned`.

    It is a logistic regression, stored as a model in which each letter has two silent choices.
    The sum of the second choices' scores is the log of the odds that a word is of the second sort.
    """
    grams = dict.fromkeys(gram for word in (*first, *second) for gram in _grams(word))
    numbers = {gram: number for number, gram in enumerate(grams)}

    def examples(words: Mapping[str, float]) -> Iterator[Example]:
        return (([numbers[gram] for gram in _grams(word)], words[word]) for word in words)

    prior, weights = fit_odds(examples(first), examples(second), TRAINING, sizes)
    odds = defaultdict(float, zip(numbers, weights.tolist(), strict=True))
    for letter in LETTERS:  # What any word has, such as a first letter, can carry the prior.
        odds["#" + letter] += prior
    return _as_model(odds)


def _grams(word: str) -> Iterator[str]:
    padded = f"#{word}#"
    for width in range(1, WIDEST + 1):
        grams = (padded[at : at + width] for at in range(len(padded) + 1 - width))
        yield from (gram for gram in grams if gram != "#")


def _as_model(odds: Mapping[str, float]) -> WeightedModel:
    choices = Choices({letter: [(), ()] for letter in LETTERS})
    view = View({letter: letter for letter in LETTERS})
    votes: dict[str, list[Vote]] = {}
    for gram, weight in odds.items():
        if abs(weight) >= TRAINING.smallest:
            context = "".join(chr(view.numbers.get(letter, 1)) for letter in gram)
            label = choices.first[gram.rstrip("#")[-1]] + 1
            votes[context] = [(gram.endswith("#"), label, round(weight * SCALE))]
    view.trie = build_trie(votes)
    return WeightedModel("", {}, choices, [view], array("h", [0] * choices.scored**2))
