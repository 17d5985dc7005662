from typing import NamedTuple

from sinhala_g2p.conversion.typing_model import TypedUnit

COSTS_PER_NAT: int
IMPOSSIBLE_COST: int
NODE_FIELD_BITS: tuple[int, ...]
NO_WORD: str
NUMBER: str

class Channel:
    def __init__(self, units: list[TypedUnit], virama: str, costs: bytes) -> None: ...

class CostTable:
    def __init__(self, data: bytes) -> None: ...

def pack_costs(costs: dict[str | tuple[str, str], int], slot_count: int) -> bytes: ...

class Replacements:
    def __init__(self, replacements: dict[str, str]) -> None: ...

class TypingModel:
    def __init__(
        self,
        channel: Channel,
        ngrams: bytes,
        pairs: CostTable,
        english: CostTable,
        suffixes: Replacements,
        costs: dict[str, int],
    ) -> None: ...

class Transliteration(NamedTuple):
    output: bytes
    words: int
    letters: int
    native_words: int
    cost: int

class Transliterator:
    def __init__(self, model: TypingModel, names: Replacements) -> None: ...
    def convert(self, data: bytes) -> Transliteration: ...
