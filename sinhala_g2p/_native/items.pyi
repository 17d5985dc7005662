from sinhala_g2p._native.sounds import Sounds
from sinhala_g2p._native.table import Output
from sinhala_g2p.results import Item, Pronunciation

class Pronunciations:
    def __init__(self, kind: type[Pronunciation]) -> None: ...
    def __call__(
        self, marked: str, text: str, source: str, confidence: float | None = None
    ) -> Pronunciation: ...

class Items(Output[list[Item]]):
    def __init__(
        self,
        kind: type[Item],
        pronunciations: Pronunciations,
        sounds: Sounds,
        kinds: tuple[str, ...],
        boundaries: tuple[str | None, ...],
        source: str,
    ) -> None: ...

class Trace(Output[list[tuple[int, int, str, bool, int, int]]]): ...
