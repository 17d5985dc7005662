from collections.abc import Callable
from typing import AnyStr

from sinhala_g2p._native.pronouncer import Notation, Pronouncer

def count_lines(data: bytes) -> int: ...

class Scanner:
    def __init__(
        self,
        pronouncer: Pronouncer,
        notation: Notation,
        read_run: Callable[[str], tuple[list[str | tuple[str]], int, int]],
        join_classes: bytes,
        join_mark: int,
        drop_unsaid: bool,
        openers: list[bytes],
    ) -> None: ...
    def share_cache(self) -> None: ...
    def say(self, text: str) -> str: ...
    def say_counting(self, text: AnyStr, limit: int = ...) -> tuple[AnyStr, int, int]: ...
    def split(self, text: str) -> list[str]: ...
