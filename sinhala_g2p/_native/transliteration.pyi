from collections.abc import Iterator
from typing import TypedDict, type_check_only

from sinhala_g2p.conversion.typing_model import TypedUnit

COSTS_PER_NAT: int
FEATURE_COUNT: int
IMPOSSIBLE_COST: int
NODE_FIELD_BITS: tuple[int, ...]
NO_WORD: str
NUMBER: str
SPOKEN: str

class Channel:
    def __init__(self, units: list[TypedUnit], virama: str, costs: bytes) -> None: ...

class CostTable:
    def __init__(self, data: bytes) -> None: ...

def pack_costs(costs: dict[str | tuple[str, str], int], slot_count: int) -> bytes: ...

class Reranker:
    def __init__(self, data: bytes) -> None: ...

class Replacements:
    def __init__(self, replacements: dict[str, str]) -> None: ...

class TypingModel:
    def __init__(
        self,
        channel: Channel,
        ngrams: bytes,
        reranker: Reranker,
        pairs: CostTable,
        english: CostTable,
        suffixes: Replacements,
        costs: dict[str, int],
    ) -> None: ...

@type_check_only
class Totals(TypedDict):
    words: int
    letters: int
    native_words: int
    cost: int

class Transliterator:
    def __init__(self, model: TypingModel, names: Replacements) -> None: ...
    def convert(self, data: bytes) -> bytes: ...
    def count(self, data: bytes) -> Totals: ...

def list_candidates(
    model: TypingModel, lines: list[bytes]
) -> Iterator[list[list[tuple[str, int, list[int]]]]]: ...
