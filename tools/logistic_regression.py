"""Logistic regression, by the trainer of the weighted models."""

from collections.abc import Iterable, Sequence

import numpy as np
from numpy.typing import NDArray

from sinhala_g2p.learning.features import Decisions
from sinhala_g2p.learning.fitting import Training, fit_pruned, repeat_important

Example = tuple[Sequence[int], float]  # Its features, numbered from 0, and its importance.


def fit_odds(
    first: Iterable[Example], second: Iterable[Example], training: Training, sizes: Sequence[int]
) -> tuple[float, NDArray[np.float32]]:
    """The log of the prior odds on the second sort, and what each feature adds to it.

    `sizes` are as for `fit_pruned`.
    """
    sides = [list(repeat_important(side)) for side in (first, second)]
    examples = sides[0] + sides[1]
    # An example is one decision, and then the decision of its edge, which has no features.
    features = np.zeros((2 * len(examples), max(len(own) for own, _ in examples)), np.int32)
    for row, (own, _) in zip(features[::2], examples, strict=True):
        row[: len(own)] = np.add(own, 1)
    targets = np.tile(np.array([1, 0], np.float32), (2 * len(examples), 1))
    targets[2 * len(sides[0]) :: 2] = 0, 1
    count = int(features.max())
    data = Decisions(
        labels=3,
        samples=np.arange(0, 2 * len(examples) + 1, 2),
        importance=np.array([weight for _, weight in examples], np.float64),
        firsts=np.tile(np.array([1, 0], np.int32), len(examples)),
        counts=np.tile(np.array([2, 1], np.int32), len(examples)),
        targets=targets,
        features=features,
        spans=np.array([0, *range(count + 1)]),
        choices=np.ones(count, np.int32),
        templates=[],
    )
    links, weights = fit_pruned(data, training, sizes, lambda share: None).weights()
    return float(links[2] + links[6] - links[1] - links[3]), weights
