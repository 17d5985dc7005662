from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

class Glossary:
    def join(
        self, tokens: NDArray[np.uint64], describe: Callable[[int], tuple[str, str, bool, bool]]
    ) -> tuple[str, str, str, bool]: ...
