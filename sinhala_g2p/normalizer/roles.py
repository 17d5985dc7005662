"""What the words beside a number say about it, from a language's `context.tsv`."""

from collections.abc import Callable, Sequence
from functools import lru_cache

from sinhala_g2p.normalizer.cues import AFTER, BEFORE, BETWEEN, SECOND, Cues

CACHED_PAIRS = 1 << 10

_Pattern = tuple[str, bool]  # A folded word, and whether any ending may follow.


class Roles:
    """The phrases of one or two words for one side of a number."""

    def __init__(self, side: str, fold: Callable[[str], str], cues: Cues) -> None:
        self._is_before = side == "before"
        self._fold = fold
        self._cues = cues
        # By the word nearest the number: the farther word, if any, and the role.
        self._phrases: dict[_Pattern, list[tuple[_Pattern | None, str]]] = {}
        self._stem_lengths: set[int] = set()
        self._cached = lru_cache(CACHED_PAIRS)(self._look_up)

    def add(self, phrase: str, role: str) -> None:
        words = [(self._fold(word), word.endswith("*")) for word in phrase.split()]
        flags = (
            (BEFORE, BEFORE) if self._is_before else (BETWEEN if role == "link" else AFTER, SECOND)
        )
        for (key, is_stem), flag in zip(words, flags, strict=False):
            self._cues.add(key, flag, stem=is_stem)
        nearest, *farther = reversed(words) if self._is_before else words
        self._phrases.setdefault(nearest, []).append((farther[0] if farther else None, role))
        if nearest[1]:
            self._stem_lengths.add(len(nearest[0]))

    def of(self, words: Sequence[str]) -> set[str]:
        """The roles that these folded words play, nearest first."""
        return self._cached(*words[:2]) if words else set()

    def _look_up(self, nearest: str, farther: str = "") -> set[str]:
        phrases = self._phrases.get((nearest, False), [])
        for length in self._stem_lengths:
            if more := self._phrases.get((nearest[:length], True)):
                phrases = phrases + more
        return {
            role
            for other, role in phrases
            if other is None or farther == other[0] or (other[1] and farther.startswith(other[0]))
        }
