from collections.abc import Callable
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
STARTS_SENTENCE: int

class SentenceStartOutput:
    def read(
        self, engine: Engine, tokens: Any, attributes: Any, rendered: RenderedText | None = None
    ) -> bytes: ...

class TokenPacker:
    def __init__(
        self,
        engine: Engine,
        phonemes: RunningText,
        normalized: RunningText,
        syllabifier: Syllabifier,
        header: str,
        kinds: tuple[str, ...],
        *,
        is_marked_up: bool = False,
    ) -> None: ...
    def read(
        self, tokens: Any, attributes: Any, rendered: RenderedText | None = None
    ) -> tuple[str, str, int]: ...

class TokenizedText:
    orths: list[int]
    spaces: list[bool]
    sentence_starts: bytes
    records: tuple[str, str, int]
    def has_tokens(self, attributes: Any) -> bool: ...

class TokenOutput:
    def __init__(self, packer: TokenPacker) -> None: ...
    def read(
        self,
        text: str,
        rendered: RenderedText | None,
        add_string: Callable[[str], int],
        adds_every_string: bool,
    ) -> TokenizedText: ...

class AttributeFinder:
    name: str
    namespaces: list[str]
    def __init__(self, name: str, make_pronunciation: PronunciationFactory) -> None: ...
    def open(self, data: dict[Any, Any], key: object) -> None: ...
    def value_of(self, token: Any) -> object: ...
    def find_in_open_string(self, token: Any) -> object | None: ...
