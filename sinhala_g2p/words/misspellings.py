"""Completes a table of misspellings, so that one lookup corrects a word that has two of them.

The engine respells a word once. If the row for `ඉංග්‍රිසි*` left a word that another row calls
misspelt, its standard spelling would be read differently from the word itself.
"""

from bisect import bisect_left
from collections.abc import Iterator
from typing import NamedTuple


class Misspellings(NamedTuple):
    """What is meant by each misspelt word, and by each misspelt start of a word."""

    words: dict[str, str]
    stems: dict[str, str]

    def longest_stem(self, letters: str) -> str:
        """Return the longest listed stem that some letters start with, or an empty string."""
        prefixes = (letters[:length] for length in range(len(letters), 0, -1))
        return next((prefix for prefix in prefixes if prefix in self.stems), "")

    def respell_start(self, letters: str) -> str:
        stem = self.longest_stem(letters)
        return self.stems.get(stem, "") + letters[len(stem) :]

    def respell_word(self, letters: str) -> str:
        return self.words.get(letters) or self.respell_start(letters)


def with_second_corrections(listed: Misspellings) -> Misspellings:
    """Return a table in which each correction is followed by any that applies to its result."""
    return Misspellings(
        words={
            **dict(_two_step_rows(listed, listed.words)),
            **{word: listed.respell_word(meant) for word, meant in listed.words.items()},
        },
        stems={
            **dict(_two_step_rows(listed, listed.stems)),
            **{stem: listed.respell_start(meant) for stem, meant in listed.stems.items()},
        },
    )


def _two_step_rows(listed: Misspellings, second_rows: dict[str, str]) -> Iterator[tuple[str, str]]:
    """Yield a row for each way in which correcting a stem leads to one of the second rows."""
    misspelt = sorted(second_rows)
    for stem, meant in listed.stems.items():
        for second in misspelt[bisect_left(misspelt, meant) :]:
            if not second.startswith(meant):
                break
            written = stem + second.removeprefix(meant)
            if listed.longest_stem(written) == stem:
                yield written, second_rows[second]
