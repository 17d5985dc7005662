"""Looks up what is written short: `කි.මී.` with or without its dots, `Rs.`, `%`."""

import re
from collections.abc import Callable, Iterator
from typing import Generic, TypeVar

from sinhala_g2p.normalizer.cues import AFTER, DOTTED, Cues
from sinhala_g2p.words.script import BLANKS, Script, character_class

T = TypeVar("T")

_ASCII_WORD = re.compile("[A-Za-z]+")
_BLANK = character_class(BLANKS)


def leading_atom(text: str) -> str:
    """The ASCII letters that the text starts with, or else its first character."""
    return match[0] if (match := _ASCII_WORD.match(text)) else text[0]


class ShortForms(Generic[T]):
    """`fold` gives the same key for every way to type a word."""

    def __init__(self, script: Script, fold: Callable[[str], str], cues: Cues) -> None:
        self._script = script
        self._fold = fold
        self._cues = cues
        self._next_part = re.compile(rf"\.[{_BLANK}]?({script.word.pattern})")
        # A key is a form's folded parts. One part that needs its dot is followed by "".
        self._native: dict[tuple[str, ...], T] = {}
        self._openings: set[tuple[str, ...]] = set()
        self._first_letters: set[str] = set()
        self._literal: dict[str, T] = {}
        self._lengths: dict[str, list[int]] = {}  # Of the literals, by first character.

    @property
    def openers(self) -> list[str]:
        """The first characters of the forms that are not words of the language."""
        return list(self._lengths)

    def parts(self, written: str) -> list[str]:
        """The words between the dots, or none if the form holds anything else."""
        parts = [part.strip() for part in written.removesuffix(".").split(".")]
        return parts if all(map(self._script.is_word, parts)) else []

    def add(self, written: str, value: T, cue: int) -> None:
        """`cue` is for a form that is a bare word of the language."""
        parts = self.parts(written)
        if not parts:
            self._add_literal(written, value, cue)
            return
        key = tuple(map(self._fold, parts))
        self._first_letters.add(written[0])
        self._cues.openers.add(key[0])
        self._openings.update(key[:length] for length in range(1, len(key) + 1))
        self._cues.add(key[0], DOTTED if "." in written else cue)
        for part in key[1:]:
            self._cues.add(part, AFTER)
        self._native[(*key, "") if len(key) == 1 and "." in written else key] = value

    def _add_literal(self, written: str, value: T, cue: int) -> None:
        if word := self._script.word.match(written):
            self._cues.add(self._fold(word[0]), cue)
            self._cues.openers.add(self._fold(word[0]))
        else:
            self._cues.openers.add(leading_atom(written))
        for form in {written, written.removesuffix(".") if written.count(".") > 1 else written}:
            self._literal[form] = value
            self._lengths[form[0]] = sorted({len(form), *self._lengths.get(form[0], ())})[::-1]

    def find(self, text: str, at: int) -> tuple[T, int] | None:
        """The longest form that starts here, and its end."""
        for length in self._lengths.get(text[at : at + 1], ()):
            end = at + length
            form = text[at:end]
            if end <= len(text) and form in self._literal and not self._runs_on(text, end):
                return self._literal[form], end
        if text[at : at + 1] not in self._first_letters:
            return None
        found = None
        for key, end in self.chains(text, at):
            has_dot = text.startswith(".", end)
            if has_dot and (*key, "") in self._native:
                found = self._native[(*key, "")], end + 1
            elif key in self._native:
                found = self._native[key], end + (has_dot and len(key) > 1)
        return found

    def chains(self, text: str, at: int) -> Iterator[tuple[tuple[str, ...], int]]:
        """Ever more dotted words from here, while some form starts with them."""
        word = self._script.word.match(text, at)
        key: tuple[str, ...] = ()
        while word:
            key = (*key, self._fold(word[word.lastindex or 0]))
            if key not in self._openings:
                return
            yield key, word.end()
            word = self._next_part.match(text, word.end())

    def get(self, key: tuple[str, ...]) -> T | None:
        return self._native.get(key)

    def _runs_on(self, text: str, end: int) -> bool:
        """Whether a form that ends here would be only the start of a word or number."""
        last, following = text[end - 1], text[end : end + 1]
        letters = self._script.letters
        if last in letters or following in letters:
            return last in letters and following in letters
        if last.isdecimal():
            return following.isdecimal() or (
                following in ".,:" and text[end + 1 : end + 2].isdecimal()
            )
        return last.isalpha() and following.isalpha()
