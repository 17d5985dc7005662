from array import array
from collections.abc import Callable

from sinhala_g2p._native.rules import Stage
from sinhala_g2p.words.models import contexts

class Trie:
    def __init__(self, values: dict[str, int], stems: dict[str, int]) -> None: ...

class TrieBuilder:
    def __init__(self, records: bytes = b"", count: int = 0) -> None: ...
    def add(self, key: str, value: int) -> None: ...
    def build(self, merge: Callable[[str, list[int]], int], stems: dict[str, int]) -> Trie: ...

class Script:
    def __init__(self, characters: array[int], points: array[int], repair: Stage) -> None: ...
    def fold(self, word: str) -> str: ...
    def atoms(self, text: str) -> list[tuple[int, str, str]]: ...

class Notation:
    def __init__(self, finish: Stage, spellings: list[str], separators: list[str]) -> None: ...
    def spell(self, phonemes: str) -> str: ...

class Pronouncer:
    def __init__(
        self,
        script: Script,
        lexicon: Trie,
        misspellings: Trie,
        exceptions: Trie,
        readings: array[int],
        model: Stage,
        joining: Stage,
        link: int,
        latin: Latin | None,
    ) -> None: ...
    def look_up(self, letters: str) -> tuple[str, int, int]: ...
    def say(self, text: str) -> tuple[str, bool]: ...

class ContextAutomaton:
    def __init__(self, trie: contexts.ContextTrie, dense_labels: array[int]) -> None: ...

MAX_CHOICE_LENGTH: int
SCALE: int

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

class Latin:
    def __init__(
        self,
        *,
        plain: array[int],
        symbols: array[int],
        ending: int,
        lexicon: Trie,
        exceptions: Trie,
        readings: array[int],
        capitals: Classifier,
        origin: Classifier,
        english: Classifier,
        names: Classifier,
        finish: Stage,
    ) -> None: ...
    def parts(self, text: str) -> list[tuple[str, int, int, int]]: ...

class Ranker:
    def __init__(self, before: Stage, classifier: Classifier, after: Stage) -> None: ...
    def paths(self, letters: str, limit: int) -> list[list[int]]: ...
    def readings(self, letters: str, limit: int) -> dict[str, float]: ...

class NgramClassifier:
    def __init__(self, table: bytes) -> None: ...
    @staticmethod
    def slots(token: str) -> list[int]: ...

class Transcoder:
    def __init__(
        self,
        characters: array[int],
        roles: array[int],
        points: array[int],
        rules: Stage,
        odds: NgramClassifier,
        costs: tuple[float, float, float],
    ) -> None: ...
    def convert(self, data: bytes) -> bytes: ...

def count_pairs(data: bytes, classes: array[int], verdicts: array[int]) -> list[int]: ...
