"""Finds a word in the sentences of the user's text, to show it in its context."""

import re
import unicodedata
from itertools import islice
from typing import NamedTuple

from sinhala_g2p.words.characters import ZERO_WIDTH_JOINER

MAX_LINES = 3
MAX_CONTEXT_LENGTH = 70  # The characters to show on each side of the word.
MAX_MATCHES_TRIED = 5000  # A short word is mostly found inside others.
MIN_CONTEXT_WORDS = 2  # With fewer words beside it, the word is in a row of a word list.

# A sentence goes on up to a line break, a tab or a final mark. A dot before a non-space is not one.
_WITHIN_SENTENCE = r"(?:[^\n\r\t.!?]|\.(?=\S))*"
_SENTENCE_BEFORE = re.compile(rf"{_WITHIN_SENTENCE}\Z")
_SENTENCE_AFTER = re.compile(rf"{_WITHIN_SENTENCE}[.!?]?")


class ConcordanceLine(NamedTuple):
    """One use of a word, with the part of its sentence on each side."""

    before: str
    word: str
    after: str


def find_concordance(text: str, word: str, searched: str | None = None) -> list[ConcordanceLine]:
    """Return the first few distinct uses of a word, in any case, in the sentences of a text.

    The word is sought in `searched`, if that is given. It is the text with some letters hidden.
    """
    lines: list[ConcordanceLine] = []
    matches = re.finditer(re.escape(word), searched or text, re.IGNORECASE)
    for match in islice(matches, MAX_MATCHES_TRIED):
        start, end = match.span()
        if _is_word_character(text[start - 1 : start]) or _is_word_character(text[end : end + 1]):
            continue
        line = ConcordanceLine(_context_before(text, start), match[0], _context_after(text, end))
        if _count_context_words(line) >= MIN_CONTEXT_WORDS and line not in lines:
            lines.append(line)
        if len(lines) == MAX_LINES:
            break
    return lines


def _context_before(text: str, position: int) -> str:
    """Return the sentence up to a position. A long one starts with an ellipsis and a whole word."""
    window = text[max(0, position - MAX_CONTEXT_LENGTH) : position]
    context: str = _SENTENCE_BEFORE.findall(window)[0]
    if len(context) == MAX_CONTEXT_LENGTH:
        _, _, whole_words = context.partition(" ")
        return f"… {whole_words}"
    return context.lstrip()


def _context_after(text: str, position: int) -> str:
    """Return the sentence from a position. A long one ends with a whole word and an ellipsis."""
    window = text[position : position + MAX_CONTEXT_LENGTH]
    context: str = _SENTENCE_AFTER.findall(window)[0]
    if len(context) == MAX_CONTEXT_LENGTH:
        whole_words, _, _ = context.rpartition(" ")
        return f"{whole_words} …"
    return context.rstrip()


def _count_context_words(line: ConcordanceLine) -> int:
    tokens = f"{line.before} {line.after}".split()
    return len([token for token in tokens if any(map(str.isalpha, token))])


def _is_word_character(character: str) -> bool:
    """Return whether a character is a letter, a combining mark or a joiner. It may be empty."""
    if not character:
        return False
    return character == ZERO_WIDTH_JOINER or unicodedata.category(character).startswith(("L", "M"))
