from array import array

from sinhala_g2p._native.automaton import Stage
from sinhala_g2p._native.contexts import Contexts

class Classifier(Stage):
    def __init__(
        self,
        views: list[tuple[array[int], Contexts]],
        units: array[int],
        outputs: array[int],
        transitions: array[int],
        scored: int,
        highest: bool,
    ) -> None: ...
    def scores(self, symbols: str) -> list[list[int]]: ...
