from array import array
from collections.abc import Iterable, Iterator
from typing import Any, Generic, NamedTuple

from typing_extensions import TypeVar

from sinhala_g2p._native.words import FontIdentifier, Notation, Orthography, Pronouncer, Script
from sinhala_g2p.results import Item, Pronunciation
from sinhala_g2p.text.grammar.program import GazetteerTables, Program

_Result = TypeVar("_Result", default=str)

class Output(Generic[_Result]):
    needs_source: bool

class Classes:
    def __init__(self, program: Program, gazetteer: GazetteerTables) -> None: ...

class Grammar:
    def __init__(
        self,
        program: Program,
        gazetteer: GazetteerTables,
        readings: array[int],
        *,
        records_derivations: bool = False,
    ) -> None: ...

# A struct within a struct is given as a dictionary of its fields.
def grammar_layout() -> dict[str, dict[str, int]]: ...
def pack_instruction(
    *,
    operation: int,
    target: int,
    mask: int,
    slot: int,
    guard: dict[str, list[int]],
    next_guard: dict[str, list[int]],
) -> bytes: ...
def pack_rule(
    *, first_instruction: int, kind: int, reading: int, alias_of: int, wording: dict[str, int]
) -> bytes: ...
def pack_phrase(*, group: int, rules: int) -> bytes: ...
def pack_prefilter_mask(*, column: int, rules: int) -> bytes: ...
def pack_template_part(
    *, primitive: int, link: int, form: int, slots: list[int], text: dict[str, int]
) -> bytes: ...
def pack_pooled_string(*, start: int, size: int) -> bytes: ...
def pack_numeral(*, start: int, value: int, multiplier_form: int, is_exact: bool) -> bytes: ...
def pack_sandhi_rule(
    *,
    context: int,
    context_mask: int,
    word_end: dict[str, int],
    suffix_start: dict[str, int],
    replacement: dict[str, int],
) -> bytes: ...
def pack_lookalike(*, typed: dict[str, int], meant: dict[str, int]) -> bytes: ...
def pack_meaning(
    *, tags: int, is_last: bool, reading: int, spoken: dict[str, int], secondary: dict[str, int]
) -> bytes: ...
def unpack_meaning(packed: bytes) -> dict[str, Any]: ...

class Scanner:
    scans_atom_by_atom: bool
    def __init__(
        self,
        classes: Classes,
        pronouncer: Pronouncer,
        notation: Notation,
        drops_foreign: bool,
        fonts: FontIdentifier | None,
        orthography: Orthography | None = None,
    ) -> None: ...

class RenderedText:
    @property
    def source_bytes_before(self) -> int: ...
    @property
    def source_characters_before(self) -> int: ...
    @property
    def text_characters_before(self) -> int: ...
    def copy(self, start: int, end: int) -> None: ...
    def replace(self, start: int, end: int, text: bytes) -> None: ...
    def leave_unsaid(self, start: int, end: int, text: bytes) -> None: ...
    def pronounce(self, start: int, end: int, text: bytes, symbols: str) -> None: ...
    def separate(self) -> None: ...
    def end_block(self) -> None: ...
    def pause(self, seconds: float, *, ends_block: bool) -> None: ...
    def settle(self, offset: int) -> None: ...
    def source_between(self, start: int, end: int) -> bytes: ...
    def add_source(self, chunk: bytes) -> None: ...
    def finish(self) -> None: ...
    @property
    def source_bytes(self) -> bytes: ...
    @property
    def text_bytes(self) -> bytes: ...
    @property
    def source_size(self) -> int: ...
    @property
    def source_str(self) -> str: ...
    @property
    def text_str(self) -> str: ...
    def excerpt(self, start: int, end: int) -> RenderedText: ...
    def pause_after(self, end: int) -> float | None: ...
    def drop_before(self, start: int) -> None: ...
    def take_records(self) -> RenderedText: ...
    def split_records(self) -> Iterator[RenderedText]: ...

def prepare_heap() -> None: ...
def count_lines(data: bytes) -> int: ...
def replace_carriage_returns(data: bytes) -> bytes: ...

class CountedOutput(NamedTuple, Generic[_Result]):
    output: _Result
    words: int
    unsaid: int
    legacy_font: int
    certain_fonts: int

class Engine:
    window_size: int
    @property
    def scanner(self) -> Scanner: ...
    def __init__(self, scanner: Scanner, grammar: Grammar) -> None: ...
    def read(self, output: Output[_Result], text: str) -> _Result: ...
    def read_counting(self, output: Output, text: str, line: int) -> CountedOutput[str]: ...
    def read_rendered(self, output: Output[_Result], rendered: RenderedText) -> _Result: ...
    def read_rendered_counting(
        self, output: Output, rendered: RenderedText, line: int
    ) -> CountedOutput[bytes]: ...
    def read_lines(self, output: Output, data: bytes, line: int) -> CountedOutput[bytes]: ...

WORD_OPENS: str
WORD_CLOSES: str
WORDS_JOIN: str

class Layout:
    settings: tuple[str, ...]
    attaches_marks: bool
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
        attaches_marks: bool,
        phrase_marks: Iterable[str],
        sentence_marks: Iterable[str],
        replacements: dict[str, str] | None,
    ) -> None: ...
    def apply(self, bracketed: str) -> str: ...

class RunningText(Output):
    def __init__(
        self,
        script: Script,
        layout: Layout | None,
        *,
        has_phonemes: bool,
        drops_foreign: bool,
        has_plain_spaces: bool = False,
    ) -> None: ...

SPELLING_SEPARATOR: int

class WordsOnly(Output):
    def __init__(
        self, *, ends_texts: bool = False, keeps_unsaid: bool = False, pairs_spellings: bool = False
    ) -> None: ...

class Syllabifier:
    def __init__(
        self, pronouncer: Pronouncer, marked: Notation, alone: Notation | None
    ) -> None: ...

class PronunciationFactory:
    def __init__(self, pronunciation_type: type[Pronunciation]) -> None: ...
    def __call__(
        self, marked: str, text: str, source: str, confidence: float | None = None
    ) -> Pronunciation: ...

class Excerpt(Output[tuple[str, str]]):
    def __init__(
        self, normalized: RunningText, phonemes: RunningText, start: int, end: int
    ) -> None: ...

class ItemOutput(Output[list[Item]]):
    first_offset: int
    def __init__(
        self,
        item_type: type[Item],
        pronunciations: PronunciationFactory,
        syllabifier: Syllabifier,
        kinds: tuple[str, ...],
        boundaries: tuple[str | None, ...],
        source: str,
    ) -> None: ...

class ForeignReport(NamedTuple):
    pieces: list[tuple[int, str]]
    legacy_font: int
    certain_fonts: int

class ForeignFinder(Output[ForeignReport]):
    def __init__(self, limit: int) -> None: ...

class RowView:
    text: str
    item_text: str | None
    item_end: int
    kind: int
    has_phonemes: bool
    symbols: str
    is_given: bool
    reading: int
    rule: int
    joins_previous: bool
    joins_next: bool

class RowViews(Output[list[RowView]]):
    def __init__(self, pronouncer: Pronouncer) -> None: ...

class ReadingChoice:
    rule: int
    before: tuple[str, ...]
    after: tuple[str, ...]

class Derivation:
    rule: int
    start: int
    text: str
    children: list[Derivation]

class Derivations(Output[tuple[list[Derivation], list[ReadingChoice]]]): ...
