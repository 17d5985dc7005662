from array import array
from typing import Generic

from typing_extensions import TypeVar

from sinhala_g2p._native.words import NgramClassifier, Notation, Pronouncer, Script
from sinhala_g2p.results import Item, Pronunciation
from sinhala_g2p.text.grammar.program import Program, Tables

_Result = TypeVar("_Result", default=str)

class Output(Generic[_Result]): ...

class Classes:
    def __init__(self, program: Program, gazetteer: Tables) -> None: ...

class Grammar:
    def __init__(self, program: Program, gazetteer: Tables, readings: array[int]) -> None: ...

class Scanner:
    def __init__(
        self,
        classes: Classes,
        pronouncer: Pronouncer,
        notation: Notation,
        drops_foreign: bool,
        fonts: list[NgramClassifier],
    ) -> None: ...

def prepare_heap() -> None: ...
def count_lines(data: bytes) -> int: ...

class Engine:
    window: int
    def __init__(self, scanner: Scanner, grammar: Grammar) -> None: ...
    def read(self, output: Output[_Result], text: str) -> _Result: ...
    def read_counting(
        self, output: Output, text: str, line: int
    ) -> tuple[str, int, int, int, int]: ...
    def read_lines(
        self, output: Output, data: bytes, line: int
    ) -> tuple[bytes, int, int, int, int]: ...

class Layout:
    settings: tuple[str, ...]
    def __init__(
        self,
        settings: tuple[str, ...],
        policy: int,
        marks: dict[str, int],
        written: dict[str, int] | None,
    ) -> None: ...
    def apply(self, bracketed: str) -> str: ...

class RunningText(Output):
    def __init__(
        self, script: Script, layout: Layout | None, *, has_phonemes: bool, drops_foreign: bool
    ) -> None: ...

class Words(Output):
    def __init__(self, *, ends_texts: bool = False, keeps_unsaid: bool = False) -> None: ...

class Syllabifier:
    def __init__(
        self, pronouncer: Pronouncer, marked: Notation, alone: Notation | None
    ) -> None: ...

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
        sounds: Syllabifier,
        kinds: tuple[str, ...],
        boundaries: tuple[str | None, ...],
        source: str,
    ) -> None: ...

class Unsaid(Output[tuple[list[tuple[int, str]], int]]):
    def __init__(self, limit: int) -> None: ...

class Trace(Output[list[tuple[int, int, str, bool, int, int]]]): ...
