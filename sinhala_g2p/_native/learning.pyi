import numpy as np
from numpy.typing import NDArray

from sinhala_g2p.learning.features import Decisions

def align(
    letter_starts: NDArray[np.int64],
    letters: NDArray[np.int32],
    phoneme_starts: NDArray[np.int64],
    outputs: NDArray[np.int32],
    weights: NDArray[np.float64],
    counts: NDArray[np.float64] | None = None,
) -> NDArray[np.int32]: ...

class Trainer:
    def __init__(self, data: Decisions, rate: float, l1: float, l2: float) -> None: ...
    def weights(self) -> list[NDArray[np.float32]]: ...
    def learn(self, samples: NDArray[np.int64]) -> None: ...
    def probabilities(self) -> NDArray[np.float64]: ...
