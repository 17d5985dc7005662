"""Learns to tell two sorts of word apart by their runs of letters."""

from array import array
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from sinhala_g2p.learning.features import Decisions
from sinhala_g2p.learning.fitting import Training, fit_pruned, repeat_important
from sinhala_g2p.words.latin import LETTERS
from sinhala_g2p.words.models.contexts import Choices, View, Vote, build_trie
from sinhala_g2p.words.models.weighted import SCALE, WeightedModel

WIDEST = 6
TRAINING = Training(epochs=12, rate=0.3, l1=0.1, l2=0.1, smallest=0.02)


def learn_chooser(
    first: Mapping[str, float], second: Mapping[str, float], sizes: Sequence[int]
) -> WeightedModel:
    """Each word comes with its importance. `sizes` are as for `fit_pruned`.

    It is a logistic regression, stored as a model in which each letter has two silent choices.
    The sum of the second choices' scores is the log of the odds that a word is of the second sort.
    """
    sides = [list(repeat_important(side.items())) for side in (first, second)]
    words = [word for side in sides for word, _ in side]
    times = Counter(gram for word in words for gram in _grams(word))
    numbers = {gram: number for number, gram in enumerate(times, 1)}
    # A word is one decision, and then the decision of its edge, which has no features.
    features = np.zeros((2 * len(words), max(len([*_grams(word)]) for word in words)), np.int32)
    for row, word in zip(features[::2], words, strict=True):
        own = [numbers[gram] for gram in _grams(word)]
        row[: len(own)] = own
    targets = np.tile(np.array([1, 0], np.float32), (2 * len(words), 1))
    targets[2 * len(sides[0]) :: 2] = 0, 1
    data = Decisions(
        labels=3,
        samples=np.arange(0, 2 * len(words) + 1, 2),
        importance=np.array([weight for side in sides for _, weight in side], np.float64),
        firsts=np.tile(np.array([1, 0], np.int32), len(words)),
        counts=np.tile(np.array([2, 1], np.int32), len(words)),
        targets=targets,
        features=features,
        spans=np.array([0, *range(len(numbers) + 1)]),
        choices=np.ones(len(numbers), np.int32),
        templates=[],
    )
    links, weights = fit_pruned(data, TRAINING, sizes, lambda share: None).weights()
    odds = defaultdict(float, zip(numbers, weights.tolist(), strict=True))
    for letter in LETTERS:  # What any word has, such as a first letter, can carry the prior.
        odds["#" + letter] += float(links[2] + links[6] - links[1] - links[3])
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
