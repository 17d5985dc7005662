"""Trains the reranker, a log-linear model of which candidate of a typed word is the right one."""

from collections.abc import Callable, Iterator, Sequence
from itertools import accumulate
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import minimize
from scipy.sparse import csr_array

from sinhala_g2p._native.transliteration import (
    COSTS_PER_NAT,
    FEATURE_COUNT,
    TypingModel,
    list_candidates,
)

# The weight of a nat of the first pass. It is below 1 because that model is too sure of itself.
FIRST_PASS_WEIGHT = 0.6
L2_PENALTY = 4
ITERATIONS = 60

_Floats = NDArray[np.float64]


class TypedSentence(NamedTuple):
    typed: str
    words: list[str]  # The right ones, in the language's own letters.


class Candidate(NamedTuple):
    cost: float  # That of the first pass, in nats.
    features: list[int]
    is_right: bool


def find_choices(
    model: TypingModel, sentences: Sequence[TypedSentence], say: Callable[[str], str]
) -> Iterator[list[Candidate]]:
    """Yield the candidates of each word that has both a right one and a wrong one.

    A candidate is right if it is said as some word of the sentence is, so no alignment is needed.
    """
    lines = list_candidates(model, [sentence.typed.encode() for sentence in sentences])
    for sentence, columns in zip(sentences, lines, strict=True):
        said = set(map(say, sentence.words))
        for column in columns:
            candidates = [
                Candidate(cost / COSTS_PER_NAT, features, say(text) in said)
                for text, cost, features in column
            ]
            if len({candidate.is_right for candidate in candidates}) == 2:
                yield candidates


def train_reranker(choices: Sequence[Sequence[Candidate]]) -> bytes:
    """Return the packed weights that make the right candidates likeliest, with an L2 penalty."""
    candidates = [candidate for choice in choices for candidate in choice]
    sizes = list(map(len, choices))
    starts = np.cumsum([0, *sizes[:-1]])
    features = _feature_matrix(candidates)
    first_pass = FIRST_PASS_WEIGHT * np.array([candidate.cost for candidate in candidates])
    is_right = np.array([candidate.is_right for candidate in candidates])

    def loss_and_gradient(weights: _Floats) -> tuple[float, _Floats]:
        costs = first_pass + features @ weights
        odds = np.exp(np.repeat(np.minimum.reduceat(costs, starts), sizes) - costs)
        totals = np.add.reduceat(odds, starts)
        right_totals = np.add.reduceat(odds * is_right, starts)
        loss = np.log(totals / right_totals).sum() + L2_PENALTY / 2 * np.square(weights).sum()
        slopes = odds * (is_right / np.repeat(right_totals, sizes) - 1 / np.repeat(totals, sizes))
        return loss, features.T @ slopes + L2_PENALTY * weights

    start = np.zeros(FEATURE_COUNT)
    options = {"maxiter": ITERATIONS}
    found = minimize(loss_and_gradient, start, jac=True, method="L-BFGS-B", options=options)
    return _pack(found.x)


def _feature_matrix(candidates: Sequence[Candidate]) -> csr_array:
    """Return how often each candidate has each feature."""
    columns = np.concatenate([candidate.features for candidate in candidates])
    row_starts = list(accumulate((len(each.features) for each in candidates), initial=0))
    shape = len(candidates), FEATURE_COUNT
    return csr_array((np.ones(len(columns)), columns, row_starts), shape=shape)


def _pack(weights: _Floats) -> bytes:
    """Return some weights as `reranker.pxi` reads them, on the scale of the first pass's costs."""
    limits = np.iinfo(np.int8)
    costs = np.round(weights / FIRST_PASS_WEIGHT * COSTS_PER_NAT).clip(limits.min, limits.max)
    return bytes(costs.astype(np.int8).tobytes())
