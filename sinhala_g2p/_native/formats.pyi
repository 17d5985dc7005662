from collections.abc import Callable, Iterable

from sinhala_g2p._native.text import Engine, Output, RunningText, Syllabifier
from sinhala_g2p.formats.templates import Field

class Escape:
    def __init__(
        self,
        replacements: dict[str, str],
        *,
        flattens: bool = False,
        is_quoted: bool = False,
        composed: Iterable[str] | None = None,
        guard: Callable[[str], str] | None = None,
        guarded_starts: str = "",
    ) -> None: ...

class Writer(Output):
    def __init__(
        self, sections: list[list[tuple[str, Field]]], running: RunningText, sounds: Syllabifier
    ) -> None: ...

class Tally:
    def add(self, words: bytes) -> None: ...
    def counts(self) -> dict[str, int]: ...

def read_texts(
    engine: Engine, output: Output, data: bytes, offsets: bytes, line: int
) -> tuple[bytes, int, int, int, int, bytes]: ...

class JsonLines:
    texts: bytes
    offsets: bytes
    def __init__(self, data: bytes, field: bytes, into: bytes) -> None: ...
    def fill(self, data: bytes, offsets: bytes, escape: Escape, new_key: bytes) -> bytes: ...
