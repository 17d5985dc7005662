"""A small multilayer perceptron that decides between two choices, as a member of the teacher.

    context units ─ embeddings ─┐
                                ├─ ReLU layer 1 ─ dropout ─ ReLU layer 2 ─ logit
    one-hot features ───────────┘

It is trained on the cross-entropy by AdamW. Backpropagation is written out in NumPy, so that
learning needs no deep-learning framework.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

EMBEDDING_SIZE = 24
EMBEDDING_DEVIATION = 0.3  # Of the initial values.
HIDDEN_SIZE_1 = 256
HIDDEN_SIZE_2 = 128
UNIT_DROPOUT = 0.15  # The share of a context's units that is dropped during training.
HIDDEN_DROPOUT = 0.3
DROPPED_UNIT = 0  # The ID that replaces a dropped unit of a context. No unit has it.

EPOCHS = 10
BATCH_SIZE = 256
PREDICTION_BATCH_SIZE = 4096
PEAK_LEARNING_RATE = 4e-3
WARMUP_STEPS = 100
WEIGHT_DECAY = 0.4
# How fast Adam's two moving averages follow the gradient. Each is 1 less the usual β.
MEAN_UPDATE_RATE = 0.1
SQUARE_UPDATE_RATE = 0.005
ADAM_EPSILON = 1e-7

Floats = NDArray[np.float32]
Ids = NDArray[np.uint16]


class _Activations(NamedTuple):
    """The values that a forward pass computed, with a row for each example."""

    one_hot_features: Floats
    embedded_context: Floats
    hidden_1: Floats  # After any dropout.
    hidden_2: Floats


class BinaryNetwork:
    """Predicts the probability of an example's second choice.

    An example is a row of `contexts`, which has the IDs of the units around its decision, and a row
    of `features`, which has the IDs of the one-hot inputs that are on.
    """

    def __init__(self, contexts: Ids, features: Ids, seed: int) -> None:
        self._contexts = contexts
        self._features = features
        self._random = np.random.RandomState(seed)
        normal = self._random.randn
        context_size = contexts.shape[1] * EMBEDDING_SIZE
        initial_weights = {
            "embeddings": normal(contexts.max() + 1, EMBEDDING_SIZE) * EMBEDDING_DEVIATION,
            "context_to_1": normal(context_size, HIDDEN_SIZE_1) / context_size**0.5,
            "features_to_1": np.zeros((features.max() + 1, HIDDEN_SIZE_1)),
            "1_to_2": normal(HIDDEN_SIZE_1, HIDDEN_SIZE_2) / HIDDEN_SIZE_1**0.5,
            "bias_2": np.zeros(HIDDEN_SIZE_2),
            "2_to_logit": normal(HIDDEN_SIZE_2) / HIDDEN_SIZE_1**0.5,
        }
        self._weights = {
            name: values.astype(np.float32) for name, values in initial_weights.items()
        }

    def train(
        self,
        examples: NDArray[np.int64],
        targets: Floats,
        sample_weights: Floats,
        after_epoch: Callable[[], object],
    ) -> None:
        """Learn from the examples with these indexes. The other arrays have an item for every one.

        The learning rate warms up linearly, and then falls linearly to 0.
        """
        optimizer = _AdamW(self._weights)
        batch_starts = range(0, len(examples), BATCH_SIZE)
        total_steps = EPOCHS * len(batch_starts)
        step = 0
        for _ in range(EPOCHS):
            order = self._random.permutation(examples)
            for start in batch_starts:
                step += 1
                warmup = min(step / WARMUP_STEPS, 1)
                learning_rate = PEAK_LEARNING_RATE * warmup * (1 - step / total_steps)
                batch = order[start : start + BATCH_SIZE]
                gradients = self._gradients(batch, targets[batch], sample_weights[batch])
                optimizer.update(gradients, learning_rate, step)
            after_epoch()

    def logits(self) -> Floats:
        """Return the log odds of the second choice, for every example."""
        count = len(self._contexts)
        batches = np.array_split(np.arange(count), count // PREDICTION_BATCH_SIZE + 1)
        hidden = [
            self._forward(self._contexts[batch], self._features[batch]).hidden_2
            for batch in batches
        ]
        return np.asarray(np.concatenate(hidden) @ self._weights["2_to_logit"])

    def _forward(
        self, contexts: Ids, features: Ids, dropout_mask: Floats | None = None
    ) -> _Activations:
        """Run a batch of examples through every layer but the last."""
        weights = self._weights
        count = len(contexts)
        one_hot = np.zeros((count, len(weights["features_to_1"])), np.float32)
        one_hot[np.arange(count)[:, None], features] = 1
        embedded = weights["embeddings"][contexts].reshape(count, -1)
        hidden_1 = _relu(embedded @ weights["context_to_1"] + one_hot @ weights["features_to_1"])
        if dropout_mask is not None:
            hidden_1 *= dropout_mask
        hidden_2 = _relu(hidden_1 @ weights["1_to_2"] + weights["bias_2"])
        return _Activations(one_hot, embedded, hidden_1, hidden_2)

    def _gradients(
        self, batch: NDArray[np.int64], targets: Floats, sample_weights: Floats
    ) -> dict[str, Floats]:
        """Return the gradient of a batch's loss for each array of weights, by backpropagation."""
        weights = self._weights
        uniform = self._random.random_sample
        contexts = self._contexts[batch]
        contexts[uniform(contexts.shape) <= UNIT_DROPOUT] = DROPPED_UNIT
        is_kept = uniform((len(batch), HIDDEN_SIZE_1)) > HIDDEN_DROPOUT
        dropout_mask = np.where(is_kept, 1 / (1 - HIDDEN_DROPOUT), 0).astype(np.float32)
        one_hot, embedded, hidden_1, hidden_2 = self._forward(
            contexts, self._features[batch], dropout_mask
        )

        # Each `d_x` is the derivative of the loss with respect to x, before any ReLU.
        errors = sigmoid(hidden_2 @ weights["2_to_logit"]) - targets
        d_logits = errors * sample_weights / BATCH_SIZE
        d_hidden_2 = np.where(hidden_2 > 0, d_logits[:, None] * weights["2_to_logit"], 0)
        d_hidden_1 = np.where(hidden_1 > 0, d_hidden_2 @ weights["1_to_2"].T, 0) * dropout_mask
        d_embedded = (d_hidden_1 @ weights["context_to_1"].T).reshape(-1, EMBEDDING_SIZE)
        one_hot_units = np.eye(len(weights["embeddings"]), dtype=np.float32)[contexts.ravel()]
        return {
            "embeddings": one_hot_units.T @ d_embedded,
            "context_to_1": embedded.T @ d_hidden_1,
            "features_to_1": one_hot.T @ d_hidden_1,
            "1_to_2": hidden_1.T @ d_hidden_2,
            "bias_2": d_hidden_2.sum(axis=0),
            "2_to_logit": d_logits @ hidden_2,
        }


class _AdamW:
    """Adam with decoupled weight decay. Only the mean square has its bias corrected."""

    def __init__(self, weights: dict[str, Floats]) -> None:
        self._weights = weights
        self._means = {name: np.zeros_like(values) for name, values in weights.items()}
        self._mean_squares = {name: np.zeros_like(values) for name, values in weights.items()}

    def update(self, gradients: dict[str, Floats], learning_rate: float, step: int) -> None:
        """Change the weights in place. The steps are counted from 1."""
        bias_correction = 1 - (1 - SQUARE_UPDATE_RATE) ** step
        for name, gradient in gradients.items():
            weights, mean, square = self._weights[name], self._means[name], self._mean_squares[name]
            mean += MEAN_UPDATE_RATE * (gradient - mean)
            square += SQUARE_UPDATE_RATE * (gradient**2 - square)
            deviation = np.sqrt(square / bias_correction) + ADAM_EPSILON
            weights -= learning_rate * (mean / deviation + WEIGHT_DECAY * weights)


def _relu(values: Floats) -> Floats:
    return np.asarray(np.maximum(values, 0))


def sigmoid(logits: Floats) -> Floats:
    """Return the probabilities of these log odds, by a formula that cannot overflow."""
    return np.asarray((1 + np.tanh(logits / 2)) / 2)
