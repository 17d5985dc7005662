"""Trains the weights of windows, which `windows.pxi` describes, to make the right word cheapest.

The search without them gives each example its best few paths, and the right path is added to those.
A softmax over each example's paths is then fitted with an L1 penalty, so that few weights are kept.
"""

from array import array
from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from sinhala_g2p._native.transliteration import (
    COSTS_PER_NAT,
    TypingModel,
    pack_window_weights,
    window_hashes,
)
from tools.typing_models.channel import Example

MAX_LAG = 14  # In nats. A right path that costs so much more than the best is taken for a slip.
BASE_WEIGHT = 0.8  # What the cost of a path without the weights counts for in the softmax.
L1_PENALTY = 0.08
L2_PENALTY = 0.4
ITERATIONS = 60
LEARNING_RATE = 0.35
MAX_WEIGHT = 127

Step = tuple[int, int, int]  # A position in the typed letters, a keying and a unit.
Path = tuple[int, Sequence[Step]]  # With its cost.
Floats = NDArray[np.float64]


class Lists(NamedTuple):
    """The rival paths of all the examples, as flat arrays. The right path is an example's first."""

    example_of_path: NDArray[np.int64]
    example_weights: Floats
    path_costs: Floats  # In nats.
    path_of_step: NDArray[np.int64]
    step_keyings: NDArray[np.int64]
    step_windows: NDArray[np.uint64]  # [step, window]: its hash


def train_windows(
    model: TypingModel,
    examples: Mapping[Example, int],
    right_path_of: Callable[[Example], Path | None],
    bucket_count: int,
) -> bytes:
    """Return the packed weights for a model that has none."""
    lists = list_rivals(model, examples, right_path_of)
    return pack_window_weights(fit_weights(lists), bucket_count)


def list_rivals(
    model: TypingModel,
    examples: Mapping[Example, int],
    right_path_of: Callable[[Example], Path | None],
) -> Lists:
    """Return each example's right path and its rivals, less the steps that they all share."""
    example_of_path, path_of_step, keyings, positions = (array("q") for _ in range(4))
    example_weights: list[float] = []
    costs: list[int] = []
    hashes = array("Q")
    position_count = 0
    for example, count in examples.items():
        found = model.best_paths(example.typed)
        right = [path for path in found if _units_of(path) == example.units]
        rivals = [path for path in found if path not in right]
        best = right[0] if right else right_path_of(example)
        if not best or not rivals or best[0] > found[0][0] + MAX_LAG * COSTS_PER_NAT:
            continue
        shared = set(best[1]).intersection(*(steps for _, steps in rivals))
        for cost, steps in best, *rivals:
            for position, keying, _ in sorted(set(steps) - shared):
                path_of_step.append(len(costs))
                keyings.append(keying)
                positions.append(position_count + position)
            example_of_path.append(len(example_weights))
            costs.append(cost)
        example_weights.append(count**0.5)
        hashes += window_hashes(example.typed)
        position_count += len(example.typed) + 1
    return Lists(
        np.array(example_of_path),
        np.array(example_weights),
        np.array(costs) / COSTS_PER_NAT,
        np.array(path_of_step),
        np.array(keyings),
        np.array(hashes).reshape(position_count, -1)[np.array(positions)],
    )


def _units_of(path: Path) -> str:
    return "".join(chr(unit) for _, _, unit in path[1])


def fit_weights(lists: Lists) -> list[tuple[int, int, int]]:
    """Return each window's hash, keying and weight, with the most useful first."""
    hashes, windows = np.unique(lists.step_windows, return_inverse=True)
    keying_count = int(lists.step_keyings.max()) + 1
    keys = windows.reshape(lists.step_windows.shape) * keying_count + lists.step_keyings[:, None]
    feature_keys, features = np.unique(keys, return_inverse=True)
    features = features.reshape(keys.shape)

    # This is proximal AdaGrad, on the whole set at once.
    weights = np.zeros(len(feature_keys))
    squares = np.full(len(feature_keys), 1e-2)
    for _ in range(ITERATIONS):
        gradient = _gradient(lists, features, weights) + L2_PENALTY * weights
        squares += gradient**2
        rates = LEARNING_RATE / np.sqrt(squares)
        weights -= rates * gradient
        weights = np.sign(weights) * np.maximum(np.abs(weights) - rates * L1_PENALTY, 0)

    costs = np.round(weights / BASE_WEIGHT * COSTS_PER_NAT).clip(-MAX_WEIGHT, MAX_WEIGHT)
    usefulness = np.abs(costs) * np.sqrt(np.bincount(features.ravel()))
    order = np.argsort(-usefulness, kind="stable")[: np.count_nonzero(costs)]
    window, keying = np.divmod(feature_keys[order], keying_count)
    columns = hashes[window], keying, costs[order].astype(np.int64)
    return list(zip(*(column.tolist() for column in columns), strict=True))


def _gradient(lists: Lists, features: NDArray[np.int64], weights: Floats) -> Floats:
    """Return the gradient of the right paths' negative log likelihood."""
    examples = lists.example_of_path
    is_right = np.diff(examples, prepend=-1) == 1
    corrections = np.bincount(lists.path_of_step, weights[features].sum(axis=1), len(examples))
    costs = BASE_WEIGHT * lists.path_costs + corrections
    odds = np.exp(np.minimum.reduceat(costs, np.flatnonzero(is_right))[examples] - costs)
    shares = odds / np.bincount(examples, odds)[examples]
    by_path = (is_right - shares) * lists.example_weights[examples]
    by_feature = np.repeat(by_path[lists.path_of_step], features.shape[1])
    return np.bincount(features.ravel(), by_feature, len(weights)).astype(np.float64)
