"""A small neural network that decides between two choices. It only ever teaches the rules."""

from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

EMBEDDING = 24
HIDDEN = 256
EPOCHS = 10
BATCH = 256
RATE = 4e-3
DECAY = 0.4
DROPPED_UNITS = 0.15
DROPPED_HIDDEN = 0.3

Floats = NDArray[np.float32]
Integers = NDArray[np.int64]
Numbers = NDArray[np.uint16]


class Network:
    """An example is a row of `windows`, the units round a decision, and a row of `clues`.

    A clue is the number of an input that is on.
    """

    def __init__(self, windows: Numbers, clues: Numbers, seed: int) -> None:
        self._windows, self._clues = windows, clues
        self._random = random = np.random.RandomState(seed)
        inputs = windows.shape[1] * EMBEDDING
        start = {
            "units": random.randn(windows.max() + 1, EMBEDDING) * 0.3,
            "first": random.randn(inputs, HIDDEN) / inputs**0.5,
            "clues": np.zeros((clues.max() + 1, HIDDEN)),
            "second": random.randn(HIDDEN, HIDDEN // 2) / HIDDEN**0.5,
            "bias": np.zeros(HIDDEN // 2),
            "last": random.randn(HIDDEN // 2) / HIDDEN**0.5,
        }
        self._weights = {name: values.astype(np.float32) for name, values in start.items()}

    def train(
        self, rows: Integers, targets: Floats, importance: Floats, tick: Callable[[], object]
    ) -> None:
        """AdamW, with a rate that falls to nothing."""
        weights = self._weights
        means, squares = ({name: 0 * values for name, values in weights.items()} for _ in range(2))
        starts = range(0, len(rows), BATCH)
        step = 0
        for _ in range(EPOCHS):
            order = self._random.permutation(rows)
            for start in starts:
                batch = order[start : start + BATCH]
                step += 1
                rate = RATE * min(step / 100, 1) * (1 - step / (EPOCHS * len(starts)))
                for name, slope in self._slopes(batch, targets[batch], importance[batch]).items():
                    means[name] += 0.1 * (slope - means[name])
                    squares[name] += 0.005 * (slope**2 - squares[name])
                    spread = np.sqrt(squares[name] / (1 - 0.995**step)) + 1e-7
                    weights[name] -= rate * (means[name] / spread + DECAY * weights[name])
            tick()

    def logits(self) -> Floats:
        """For every example, the log of the odds on the second choice."""
        parts = np.array_split(np.arange(len(self._windows)), len(self._windows) // 4096 + 1)
        outputs = [self._forward(self._windows[rows], rows, 1)[-1] for rows in parts]
        return np.asarray(np.concatenate(outputs) @ self._weights["last"])

    def _forward(self, windows: Numbers, rows: Integers, kept: Floats | int) -> list[Floats]:
        weights = self._weights
        clues = np.zeros((len(rows), len(weights["clues"])), np.float32)
        clues[np.arange(len(rows))[:, None], self._clues[rows]] = 1
        inputs = weights["units"][windows].reshape(len(rows), -1)
        first = np.maximum(inputs @ weights["first"] + clues @ weights["clues"], 0) * kept
        return [clues, inputs, first, np.maximum(first @ weights["second"] + weights["bias"], 0)]

    def _slopes(self, rows: Integers, targets: Floats, importance: Floats) -> dict[str, Floats]:
        weights, draw = self._weights, self._random.random_sample
        windows = self._windows[rows] * (draw(self._windows[rows].shape) > DROPPED_UNITS)
        kept = ((draw((len(rows), HIDDEN)) > DROPPED_HIDDEN) / (1 - DROPPED_HIDDEN)).astype("f4")
        clues, inputs, first, second = self._forward(windows, rows, kept)
        error = (logistic(second @ weights["last"]) - targets) * importance / BATCH
        at_second = error[:, None] * weights["last"] * (second > 0)
        at_first = at_second @ weights["second"].T * (first > 0) * kept
        at_inputs = (at_first @ weights["first"].T).reshape(-1, EMBEDDING)
        units = np.eye(len(weights["units"]), dtype=np.float32)[windows.ravel()]
        return {
            "units": units.T @ at_inputs,
            "first": inputs.T @ at_first,
            "clues": clues.T @ at_first,
            "second": first.T @ at_second,
            "bias": at_second.sum(0),
            "last": error @ second,
        }


def logistic(logits: Floats) -> Floats:
    return np.asarray((1 + np.tanh(logits / 2)) / 2)
