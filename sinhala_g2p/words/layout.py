"""Rewrites what stands between words, for output that does not keep the input's spacing."""

import re
from functools import lru_cache
from typing import NamedTuple

from sinhala_g2p.words.script import PAUSES, PUNCTUATION, STOPS, character_class

# When a layout follows, the extension brackets each word and marks a join with these
# noncharacters, which Unicode sets aside for a program's own use.
OPEN, CLOSE, JOINED = "\ufdd0", "\ufdd1", "\ufdd2"

_BRACKET = re.compile(f"[{OPEN}{CLOSE}]")
_LINE_END = re.compile(r"(\r\n|\r|\n)")
_MARKS = character_class(PUNCTUATION)
_ATOM = re.compile(rf"([{_MARKS}])|[^\s{_MARKS}]+")


class Layout(NamedTuple):
    words: str
    joined: str  # Between words that are said as one.
    start: str = ""
    end: str = ""
    # If either of these is set, they stand in for all punctuation.
    phrase: str = ""
    sentence: str = ""

    def apply(self, bracketed: str) -> str:
        parts = _LINE_END.split(bracketed)
        parts[::2] = map(self._line, parts[::2])
        return "".join(parts)

    def _line(self, line: str) -> str:
        parts = _BRACKET.split(line)
        last = len(parts) - 1
        for index in range(0, len(parts), 2):
            if index and parts[index - 1].endswith(JOINED):
                parts[index - 1] = parts[index - 1][:-1].removesuffix(self.joined)
                parts[index] = self.joined if index < last else ""
            else:
                between = _between if len(parts[index]) < 100 else _between.__wrapped__
                parts[index] = between(self, parts[index], index > 0, index < last)
        body = "".join(parts)
        return self.start + body + self.end if body else ""


@lru_cache(1 << 10)
def _between(layout: Layout, text: str, follows_word: bool, precedes_word: bool) -> str:
    """`pieces` are to be joined by the separator. An empty one stands for a neighbouring word."""
    pieces = [""] * follows_word
    if layout.phrase or layout.sentence:
        mark = ""
        for atom in _ATOM.finditer(text):
            if not atom[1]:
                pieces = [*pieces[:-1], *(last + mark for last in pieces[-1:]), atom[0]]
                mark = ""
            elif atom[1] in STOPS:
                mark = layout.sentence
            elif atom[1] in PAUSES:
                mark = mark or layout.phrase
        if precedes_word and pieces:
            pieces[-1] += mark
        return layout.words.join(pieces + [""] * precedes_word)

    chunks = text.split()
    if follows_word and chunks and not text[0].isspace():
        pieces = [chunks.pop(0)]
    clings = chunks and not text[-1].isspace()
    return layout.words.join(pieces + chunks + [""] * (precedes_word and not clings))
