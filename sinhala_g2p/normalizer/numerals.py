"""Spells whole numbers from a language's `numbers.tsv`."""

from bisect import bisect_right
from collections.abc import Callable
from functools import lru_cache
from typing import NamedTuple


class _Row(NamedTuple):
    value: int
    words: dict[str, str]
    multiplier: str  # For a scale, the form of the number that multiplies it.


class Numerals:
    def __init__(self, rows: list[list[str]], attach: Callable[[str, str], str]) -> None:
        self._attach = attach
        self._compose = lru_cache(1 << 12)(self._put_together)
        self._exact: dict[int, dict[str, str]] = {}
        self._starts: list[int] = []
        self._rows: list[_Row] = []
        (_, *self.forms), *rows = rows
        for key, *cells in rows:
            words: dict[str, str] = {}
            word = ""
            for index, form in enumerate(self.forms):
                word = words[form] = (cells[index] if index < len(cells) else "") or word
            start, *scale = key.split()
            if start.startswith("="):
                self._exact[int(start[1:])] = words
                continue
            self._starts.append(int(start))
            value, multiplier = (scale[0][1:], scale[1]) if scale else (start, "")
            self._rows.append(_Row(int(value), words, multiplier))

    def spell(self, number: int, form: str = "plain") -> str:
        exact = self._exact.get(number)
        return exact[form] if exact else self._compose(number, form)

    def _put_together(self, number: int, form: str) -> str:
        value, words, multiplier = self._rows[bisect_right(self._starts, number) - 1]
        if not multiplier:
            rest = number - value
            head = words["leading" if rest else form]
        else:
            times, rest = divmod(number, value)
            word, count = words["leading" if rest else form], self.spell(times, multiplier)
            head = self._attach(count, word[1:]) if word[0] == "+" else f"{count} {word}"
        return f"{head} {self._compose(rest, form)}" if rest else head
