from array import array

from sinhala_g2p._native.automaton import Stage
from sinhala_g2p._native.script import Script
from sinhala_g2p._native.trie import Trie

class Pronouncer:
    def __init__(
        self,
        script: Script,
        lexicon: Trie,
        readings: array[int],
        model: Stage,
        joining: Stage,
        link: int,
    ) -> None: ...
    def say(self, text: str) -> tuple[str, bool]: ...
