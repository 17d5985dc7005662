import numpy as np
from numpy.typing import NDArray

def align(
    letter_starts: NDArray[np.int64],
    letters: NDArray[np.int32],
    phoneme_starts: NDArray[np.int64],
    outputs: NDArray[np.int32],
    weights: NDArray[np.float64],
    counts: NDArray[np.float64] | None = None,
) -> NDArray[np.int32]: ...
