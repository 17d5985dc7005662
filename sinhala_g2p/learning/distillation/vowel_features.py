"""What a list of the language's words, and an English dictionary, say about an unwritten vowel.

Words here are strings of units. A clue is a few rough counts or facts, of which the teacher learns
the worth. The words that it learns from are all listed, so a word that is not is counted as if it
were listed once. Its clues would otherwise mean something else.
"""

import math
from collections import Counter
from collections.abc import Hashable, Iterator, Mapping
from functools import cache

from sinhala_g2p.learning.loans import Loan, Loans
from sinhala_g2p.learning.morphs import Cuts, Morphs
from sinhala_g2p.learning.tasks import Guide

CLUES = 23
PARADIGM = 48  # So many of the commonest endings are tried on a stem.
COMMON = 30  # A morph that is seen so often is a clue in itself.
_STARTS = (4, 5, 6)

Clues = tuple[Hashable, ...]


@cache
def _size(count: int) -> int:
    return min(int(math.log(count + 1, 3) + 0.4), 7) if count else 0


def _level(probability: float) -> int:
    return int(probability * 4.99) + (probability > 0.02)


class Evidence:
    def __init__(self, counts: Mapping[str, int], guide: Guide, loans: Loans) -> None:
        self._counts, self._loans, self._alphabet = counts, loans, guide.alphabet
        self._vowel, self._long = (guide.alphabet.encode([u]) for u in (guide.vowel, guide.long))
        self._vowels = vowels = frozenset(guide.alphabet.encode(guide.vowels))
        self._morphs = Morphs(counts)
        self._starts = Counter(word[:end] for word in counts for end in range(1, len(word) + 1))
        self._inside = Counter(
            word[at : at + length]
            for word in counts
            for length in _STARTS
            for at in range(1, len(word) - length + 1)
        )
        endings = Counter(
            word[cut:]
            for word in counts
            for cut in range(max(3, len(word) - 7), len(word) + 1)
            if word[cut - 1] not in vowels and (cut == len(word) or word[cut] in vowels)
        )
        self._paradigm = [ending for ending, _ in endings.most_common(PARADIGM)]

    def clues(self, word: str) -> Iterator[Clues]:
        """For each unwritten vowel."""
        if self._vowel not in word:
            return
        cuts, loan = self._morphs.cut(word), self._loans.find(self._alphabet.decode(word))
        for at, unit in enumerate(word):
            if unit == self._vowel:
                yield (
                    *self._relatives(word, at),
                    *self._boundaries(word, at, cuts),
                    *self._english(word, at, loan),
                )

    def paradigm(self, word: str, at: int) -> bytes:
        """Which endings the stem before this vowel takes, which tells a verb from a noun."""
        stem, own = word[:at], word[at:]
        taken = [ending != own and stem + ending in self._counts for ending in self._paradigm]
        return bytes(taken).ljust(PARADIGM, b"\0")

    def _boundaries(self, word: str, at: int, cuts: Cuts) -> Clues:
        """Where the vowel stands in its morph, and what starts beside it."""
        start, end = cuts.spans[at]
        morph = word[start:end]
        is_common = max(self._counts.get(morph, 0), self._morphs.endings[morph]) > COMMON
        return (
            (_level(cuts.words[at - 1]), at > 1),
            *((_level(cuts.words[n]), _level(cuts.endings[n])) for n in (at - 1, at + 1, at + 2)),
            (min(at - start, 5), min(end - at, 5), start > 0),
            is_common and (morph, at - start),
        )

    def _english(self, word: str, at: int, loan: Loan | None) -> Clues:
        """How English says the vowel, and how likely the word is to be that loan."""
        if not loan or at not in loan.is_weak:
            return None, None, None
        is_weak, rest = loan.is_weak[at], word[loan.end :]
        fit = 2 if not rest else int(self._morphs.endings[rest] > 10 * COMMON)
        is_closed = at + 1 < len(word) and word[at + 2 : at + 3] not in self._vowels
        return (
            (is_weak, fit, min(loan.length, 8)),
            (is_weak, fit, is_closed, at < 3, loan.length > 4),
            (is_weak, fit > 0, word[loan.end - 1] in self._vowels, loan.length > 5),
        )

    def _relatives(self, word: str, at: int) -> Clues:
        """How common the word's parts and its other spellings are."""
        if at < 2:
            return (None,) * 14
        is_new = word not in self._counts

        def words(whole: str) -> int:
            return _size(self._counts.get(whole, whole == word))

        def starts(part: str) -> int:
            return _size(self._starts.get(part, 0) + (is_new and word.startswith(part)))

        def inside(part: str) -> int:
            return _size(self._inside.get(part, 0) + (is_new and at > 2))

        head, rest, after = word[: at - 1], word[at - 1 :], len(word) - at
        stem, lengthened = word[: at + 1], word[:at] + self._long
        variant, closed = lengthened + word[at + 1 :], word[: at + 2]
        longest = max((n for n in range(3, len(rest) + 1) if words(rest[:n]) >= 3), default=0)
        return (
            # Does a compound's second part start with this syllable?
            (min(len(rest), 7), words(rest)),
            (min(len(rest), 6) // 2, words(rest) // 2, words(head) // 2, at > 3),
            (min(longest, 7), words(head) // 2),
            *(len(rest) >= n and (starts(rest[:n]), inside(rest[:n])) for n in _STARTS),
            (starts(head) - starts(stem), starts(head) // 2),
            # Is the word a casual spelling of one with the long vowel?
            (words(variant) - words(word), words(variant) > 0, after == 1),
            (words(variant) > words(word), word[at - 1], word[at + 1 : at + 2]),
            (starts(lengthened) - starts(stem), min(at, 8) // 2),
            (words(lengthened) - words(stem), min(after, 3)),
            # Does a stem end here, or with the next consonant?
            (words(stem), min(after, 4)),
            after > 2 and (words(closed), min(at, 6)),
            after > 2 and (words(closed) > 1, word[at + 1]),
        )
