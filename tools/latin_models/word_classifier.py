"""Learns to tell two classes of word apart, by a logistic regression over their letter n-grams.

The regression is stored as a weighted model, so that the extension can run it as it runs any other.
In that model each letter has two silent choices, and an n-gram adds its weight to the second choice
of its last letter. So the second choices' scores add up to the log odds of the positive class.
"""

from array import array
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence

from sinhala_g2p._native.rules import BOUNDARY_SYMBOL
from sinhala_g2p._native.words import SCORE_PER_NAT
from sinhala_g2p.learning.training import Hyperparameters
from sinhala_g2p.rules.alphabet import BOUNDARY
from sinhala_g2p.words.latin import LETTERS
from sinhala_g2p.words.models.contexts import Choices, FeatureWeight, View, build_trie
from sinhala_g2p.words.models.weighted import WeightedModel
from tools.logistic_regression import SparseExample, fit_logistic_regression

MAX_NGRAM_LENGTH = 6
HYPERPARAMETERS = Hyperparameters(epochs=12, learning_rate=0.3, l1=0.1, l2=0.1, min_weight=0.02)


def learn_word_classifier(
    negatives: Mapping[str, float], positives: Mapping[str, float], pruning_schedule: Sequence[int]
) -> WeightedModel:
    """Learn from the words of two classes, each of which has its sample weight."""
    ngram_ids: dict[str, int] = {}

    def examples(words: Mapping[str, float]) -> list[SparseExample]:
        found = []
        for word, sample_weight in words.items():
            features = [ngram_ids.setdefault(ngram, len(ngram_ids)) for ngram in _ngrams(word)]
            found.append(SparseExample(features, sample_weight))
        return found

    model = fit_logistic_regression(
        examples(negatives), examples(positives), HYPERPARAMETERS, pruning_schedule
    )
    weights = defaultdict(float, zip(ngram_ids, model.weights.tolist(), strict=True))
    # Every word has exactly one first letter, so those n-grams can carry the intercept.
    for letter in LETTERS:
        weights[BOUNDARY + letter] += model.intercept
    return _as_weighted_model(weights)


def _ngrams(word: str) -> Iterator[str]:
    """Yield a word's n-grams, in which a BOUNDARY stands for each of its ends."""
    padded = BOUNDARY + word + BOUNDARY
    for length in range(1, MAX_NGRAM_LENGTH + 1):
        for start in range(len(padded) - length + 1):
            ngram = padded[start : start + length]
            if ngram != BOUNDARY:
                yield ngram


def _as_weighted_model(weights: Mapping[str, float]) -> WeightedModel:
    choices = Choices({letter: [(), ()] for letter in LETTERS})
    view = View({letter: letter for letter in LETTERS})
    weights_by_context: dict[str, list[FeatureWeight]] = {}
    for ngram, weight in weights.items():
        if abs(weight) < HYPERPARAMETERS.min_weight:
            continue
        context = "".join(chr(view.numbers.get(letter, BOUNDARY_SYMBOL)) for letter in ngram)
        up_to_last_letter = ngram.removesuffix(BOUNDARY)
        right_length = len(ngram) - len(up_to_last_letter)
        second_choice = choices.first_label[up_to_last_letter[-1]] + 1
        weights_by_context[context] = [
            FeatureWeight(right_length, second_choice, round(weight * SCORE_PER_NAT))
        ]
    view.trie = build_trie(weights_by_context)
    no_transitions = array("h", [0] * choices.label_count**2)
    return WeightedModel("", {}, choices, [view], no_transitions)
