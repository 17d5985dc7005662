from array import array
from typing import Final

from sinhala_g2p.rules.tables import RuleTables

BOUNDARY_SYMBOL: Final[int]
COPY: Final[int]
MAX_ACTION_LENGTH: Final[int]
PREFILTER_WINDOW: Final[int]
RULES_PER_GROUP: Final[int]

class Stage:
    def run(self, symbols: str, alphabet_size: int) -> str: ...

class ComposedStage(Stage):
    def __init__(self, first: Stage, second: Stage) -> None: ...

class Cascade(Stage):
    def __init__(self, tables: list[RuleTables], prefilter_masks: array[int]) -> None: ...

def pack_action(consumed: int, output: tuple[int, ...]) -> bytes: ...
