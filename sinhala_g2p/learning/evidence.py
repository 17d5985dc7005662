"""What a list of the language's words says about a vowel that is not written.

Words here are strings of units, and a decision is the position of one open unit in a word.
"""

import math
from collections import Counter
from collections.abc import Hashable, Mapping

CLUES = 14
_STARTS = (4, 5, 6)


def _size(count: int) -> int:
    return min(int(math.log(count + 1, 3) + 0.4), 7) if count else 0


class Evidence:
    """`long` is the unit of the written vowel that speech, and casual spelling, shorten to it."""

    def __init__(self, counts: Mapping[str, int], long: str) -> None:
        self._long = long
        self._words = Counter({word: _size(count) for word, count in counts.items()})
        starts = Counter(word[:end] for word in counts for end in range(1, len(word) + 1))
        inside = Counter(
            word[at : at + length]
            for word in counts
            for length in _STARTS
            for at in range(1, len(word) - length + 1)
        )
        self._starts, self._inside = (
            Counter({part: _size(count) for part, count in tally.items()})
            for tally in (starts, inside)
        )

    def clues(self, word: str, at: int) -> tuple[Hashable, ...]:
        """The features of the vowel at `at`, each a few rough counts."""
        words, starts = self._words, self._starts
        head, rest, after = word[: at - 1], word[at - 1 :], len(word) - at
        stem, lengthened = word[: at + 1], word[:at] + self._long
        variant, closed = lengthened + word[at + 1 :], word[: at + 2]
        longest = max((n for n in range(3, len(rest) + 1) if words[rest[:n]] >= 3), default=0)
        return (
            # Does a compound's second part start with this syllable?
            (min(len(rest), 7), words[rest]),
            (min(len(rest), 6) // 2, words[rest] // 2, words[head] // 2, at > 3),
            (min(longest, 7), words[head] // 2),
            *(len(rest) >= n and (starts[rest[:n]], self._inside[rest[:n]]) for n in _STARTS),
            (starts[head] - starts[stem], starts[head] // 2),
            # Is the word a casual spelling of one with the long vowel?
            (words[variant] - words[word], words[variant] > 0, after == 1),
            (words[variant] > words[word], word[at - 1], word[at + 1 : at + 2]),
            (starts[lengthened] - starts[stem], min(at, 8) // 2),
            (words[lengthened] - words[stem], min(after, 3)),
            # Does a stem end here, or with the next consonant?
            (words[stem], min(after, 4)),
            after > 2 and (words[closed], min(at, 6)),
            after > 2 and (words[closed] > 1, word[at + 1]),
        )
