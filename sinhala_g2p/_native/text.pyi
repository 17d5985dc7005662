from array import array
from collections.abc import Iterable
from typing import Generic, NamedTuple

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
    scans_atom_by_atom: bool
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
def check_kinds(kinds: tuple[str, ...], boundaries: tuple[str | None, ...]) -> None: ...

class CountedOutput(NamedTuple, Generic[_Result]):
    output: _Result
    words: int
    unsaid: int
    longest_spill: int
    legacy_font: int

class Engine:
    window_size: int
    @property
    def scanner(self) -> Scanner: ...
    def __init__(self, scanner: Scanner, grammar: Grammar) -> None: ...
    def read(self, output: Output[_Result], text: str) -> _Result: ...
    def read_counting(self, output: Output, text: str, line: int) -> CountedOutput[str]: ...
    def read_lines(self, output: Output, data: bytes, line: int) -> CountedOutput[bytes]: ...

WORD_OPENS: str
WORD_CLOSES: str
WORDS_JOIN: str

class Layout:
    settings: tuple[str, ...]
    def __init__(
        self,
        settings: tuple[str, ...],
        *,
        word_separator: str,
        phoneme_separator: str,
        line_prefix: str,
        line_suffix: str,
        phrase_break: str,
        sentence_break: str,
        punctuation: str,
        marks: Iterable[str],
        phrase_marks: Iterable[str],
        sentence_marks: Iterable[str],
        replacements: dict[str, str] | None,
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
    def __init__(self, pronunciation_type: type[Pronunciation]) -> None: ...
    def __call__(
        self, marked: str, text: str, source: str, confidence: float | None = None
    ) -> Pronunciation: ...

class Items(Output[list[Item]]):
    def __init__(
        self,
        item_type: type[Item],
        pronunciations: Pronunciations,
        syllabifier: Syllabifier,
        kinds: tuple[str, ...],
        boundaries: tuple[str | None, ...],
        source: str,
    ) -> None: ...

class ForeignReport(NamedTuple):
    pieces: list[tuple[int, str]]
    legacy_font: int

class Unsaid(Output[ForeignReport]):
    def __init__(self, limit: int) -> None: ...

class Trace(Output[list[tuple[int, int, str, bool, int, int]]]): ...
