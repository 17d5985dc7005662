from array import array

from sinhala_g2p._native.automaton import Stage
from sinhala_g2p._native.vocabulary import Vocabulary

class Notation:
    def __init__(self, finish: Stage, spellings: list[str], separators: list[str]) -> None: ...

class Pronouncer:
    def __init__(
        self,
        characters: array[int],
        repair: Stage,
        vocabulary: Vocabulary,
        model: Stage,
        joining: Stage,
        link: int,
        alphabet_size: int,
    ) -> None: ...
    def letters(self, text: str) -> str: ...
    def say(self, text: str, notation: Notation, joins: int = 0) -> tuple[str, bool]: ...
    def spell(self, phonemes: str, notation: Notation) -> str: ...
