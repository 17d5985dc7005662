from typing import Any

from sinhala_g2p._native.text import (
    Engine,
    PronunciationFactory,
    RenderedText,
    RunningText,
    Syllabifier,
)

SPACE_AFTER: str
NEXT_FIELD: str
NEXT_PART: str
REPLACEMENT: str

class TokenPacker:
    def __init__(
        self,
        engine: Engine,
        phonemes: RunningText,
        normalized: RunningText,
        syllabifier: Syllabifier,
        header: str,
        *,
        is_marked_up: bool = False,
    ) -> None: ...
    def read(self, tokens: Any, rendered: RenderedText | None = None) -> tuple[str, str, int]: ...

class AttributeFinder:
    name: str
    namespaces: list[str]
    def __init__(self, name: str, make_pronunciation: PronunciationFactory) -> None: ...
    def open(self, data: dict[Any, Any], key: object) -> None: ...
    def value_of(self, token: Any) -> object: ...
    def find_in_open_string(self, token: Any) -> object | None: ...
