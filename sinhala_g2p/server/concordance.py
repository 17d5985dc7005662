"""Finds a word in the sentences of the user's text, to show how it is used."""

import re
import unicodedata
from itertools import islice

MOST = 3
REACH = 70  # The characters to show on each side.
MOST_TRIED = 5000  # A short word is mostly found inside others.
FEWEST_OTHERS = 2  # With fewer words beside it, the line is a row of a word list.

_BEFORE = re.compile(r"(?:[^\n\r\t.!?]|\.(?=\S))*\Z")
_AFTER = re.compile(r"(?:[^\n\r\t.!?]|\.(?=\S))*[.!?]?")

Example = tuple[str, str, str]  # What is before the word, the word, and what is after it.


def find_examples(text: str, word: str) -> list[Example]:
    found: dict[Example, None] = {}
    for match in islice(re.finditer(re.escape(word), text), MOST_TRIED):
        start, end = match.span()
        if _is_in_word(text[start - 1 : start]) or _is_in_word(text[end : end + 1]):
            continue
        before, after = text[max(0, start - REACH) : start], text[end : end + REACH]
        before, after = _BEFORE.findall(before)[0], _AFTER.findall(after)[0]
        if len(before) == REACH:
            before = "… " + before.partition(" ")[2]
        if len(after) == REACH:
            after = after.rpartition(" ")[0] + " …"
        if (
            sum(any(map(str.isalpha, part)) for part in f"{before} {after}".split())
            >= FEWEST_OTHERS
        ):
            found[before.lstrip(), word, after.rstrip()] = None
        if len(found) == MOST:
            break
    return list(found)


def _is_in_word(character: str) -> bool:
    return bool(character) and (unicodedata.category(character)[0] in "LM" or character == "\u200d")
