from array import array
from collections.abc import Callable
from typing import Protocol

from sinhala_g2p._native.rules import Stage
from sinhala_g2p.words.models import contexts

BMP_SIZE: int
CATEGORY_CODES: dict[str, int]
MARK_BYTES: dict[str, int]
MAX_SPELLING_BYTES: int
RESERVED_OFFSETS: int
LATIN_TABLE_SIZE: int
MAX_ACRONYM_LENGTH: int
NGRAM_SLOTS: int
WEIGHT_PER_NAT: int
ROLE_CODES: dict[str, int]
TRANSCODER_TABLE_SIZE: int
DAMAGE_TABLE_SIZE: int
PAIR_CLASSES: int
PAIR_VERDICTS: dict[str, int]
SKIPPED_CLASS: int

class Trie:
    def __init__(self, values: dict[str, int], stems: dict[str, int]) -> None: ...
    def __contains__(self, word: str) -> bool: ...

class TrieBuilder:
    def __init__(self, records: bytes = b"", count: int = 0) -> None: ...
    def add(self, key: str, value: int) -> None: ...
    def build(self, merge: Callable[[str, list[int]], int], stems: dict[str, int]) -> Trie: ...

class Script:
    def __init__(self, characters: array[int], code_points: array[int], repair: Stage) -> None: ...
    def fold(self, word: str) -> str: ...
    def atoms(self, text: str) -> list[tuple[int, str, str]]: ...

class Notation:
    def __init__(self, rules: Stage, spellings: list[str], separators: list[str]) -> None: ...
    def spell(self, phonemes: str) -> str: ...

class Distinctions:
    def __init__(
        self, *, phonemes: array[int], phoneme_of: array[int], symbol_of: array[int]
    ) -> None: ...

class Pronouncer:
    def __init__(
        self,
        *,
        script: Script,
        lexicon: Trie,
        misspellings: Trie,
        exceptions: Trie,
        readings: array[int],
        model: Stage,
        joining: Stage,
        link: int,
        latin: LatinPronouncer | None,
        name_endings: Trie | None = None,
        distinctions: Distinctions | None = None,
    ) -> None: ...
    def look_up(self, letters: str) -> tuple[str, int, int]: ...
    def is_inflected(self, letters: str) -> bool: ...
    def inflect(self, base: str, listed: str, form: str) -> str: ...
    def say(self, text: str) -> str: ...
    def distinguished(self, text: str, phonemes: str) -> str: ...

class ContextAutomaton:
    def __init__(self, trie: contexts.ContextTrie, dense_labels: array[int]) -> None: ...

MAX_CHOICE_LENGTH: int
SCORE_PER_NAT: int

class Classifier(Stage):
    def __init__(
        self,
        *,
        units: list[range],
        outputs: list[str],
        label_count: int,
        transitions: array[int],
        views: list[tuple[list[int], ContextAutomaton]],
        takes_maximum: bool,
    ) -> None: ...
    def scores(self, symbols: str) -> list[list[int]]: ...

class LatinPronouncer:
    def __init__(
        self,
        *,
        ascii_letters: array[int],
        symbols: array[int],
        ending: int,
        lexicon: Trie,
        exceptions: Trie,
        readings: array[int],
        capitals: Classifier,
        origin: Classifier,
        english: Classifier,
        names: Classifier,
        adaptation: Stage,
    ) -> None: ...
    def split(self, text: str) -> list[tuple[str, str, int, int]]: ...

class Ranker:
    def __init__(self, before: Stage, classifier: Classifier, after: Stage) -> None: ...
    def paths(self, letters: str, limit: int) -> list[list[int]]: ...
    def readings(self, letters: str, limit: int) -> dict[str, float]: ...

class AlternativesFinder:
    def __init__(
        self,
        pronouncer: Pronouncer,
        limit: int,
        weight: float,
        find_in_python: Callable[[str], list[tuple[str, float]]],
    ) -> None: ...
    def use_ranker(self, ranker: Ranker, path_limit: int) -> None: ...
    def use_rules(self, rules: list[Stage]) -> None: ...
    def readings(self, word: str) -> list[tuple[str, float]]: ...

class NgramClassifier:
    def __init__(self, table: bytes) -> None: ...
    @staticmethod
    def slots(token: str) -> list[int]: ...

class FontIdentifier:
    def __init__(
        self,
        general_detector: NgramClassifier,
        detectors: list[NgramClassifier],
        layouts: list[NgramClassifier],
    ) -> None: ...
    def identify_line(self, line: bytes) -> tuple[int, bool]: ...

class _KeepingCosts(Protocol):
    @property
    def at_line_start(self) -> float: ...
    @property
    def entering(self) -> float: ...
    @property
    def leaving(self) -> float: ...

class Transcoder:
    def __init__(
        self,
        input_symbols: array[int],
        roles: array[int],
        output_code_points: array[int],
        rules: Stage,
        classifier: NgramClassifier,
        costs: _KeepingCosts,
        fonts: FontIdentifier | None = None,
        font: int = 0,
    ) -> None: ...
    def convert(self, data: bytes) -> bytes: ...

def count_pairs(data: bytes, classes: array[int], verdicts: array[int]) -> tuple[int, int, int]: ...

class Orthography:
    def __init__(
        self,
        *,
        pronouncer: Pronouncer,
        from_phonemes: Stage | None,
        notation: Notation,
        marks: Trie | None,
    ) -> None: ...
    @property
    def limits_marks(self) -> bool: ...
