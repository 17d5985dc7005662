"""Makes the layout for output that does not keep the input's spacing.

A layout says what stands between words, and what becomes of punctuation. The extension's
`text/layout.pxi` applies it, to text in which each word is bracketed.
"""

import re
from collections.abc import Sequence
from typing import NamedTuple

from sinhala_g2p._native import text as native
from sinhala_g2p.words.characters import INVISIBLE, PAUSES, PUNCTUATION, STOPS

# The brackets around each word, and the marker of a word that is joined to the next.
WORD_OPENS = native.WORD_OPENS
WORD_CLOSES = native.WORD_CLOSES
WORDS_JOIN = native.WORDS_JOIN

_VISIBLE_MARKS = frozenset(PUNCTUATION + "`~") | STOPS
_CLAUSE_MARKS = frozenset("!,.:;?")
_OWN_REPLACEMENT = re.compile(r" (\S)=(\S?)")


class LayoutSettings(NamedTuple):
    """The settings of a layout. Saved Docs store them in this order, some without the last two."""

    word_separator: str
    phoneme_separator: str
    line_prefix: str
    line_suffix: str
    phrase_break: str  # If this or the next is not empty, the two replace all punctuation.
    sentence_break: str
    punctuation: str = "keep"  # One of `settings.PUNCTUATION_POLICIES`.
    # The only marks that may be written. If it is empty, all may. After them, ` –=;` says what
    # replaces one other mark, and ` (=` that nothing does.
    allowed_marks: str = ""


def make_layout(settings: Sequence[str]) -> native.Layout:
    """Return the layout for some settings, which are in the order of `LayoutSettings`."""
    named = LayoutSettings(*settings)
    replacements = _choose_replacements(named)
    return native.Layout(
        tuple(settings),
        word_separator=named.word_separator,
        phoneme_separator=named.phoneme_separator,
        line_prefix=named.line_prefix,
        line_suffix=named.line_suffix,
        phrase_break=named.phrase_break,
        sentence_break=named.sentence_break,
        punctuation=named.punctuation,
        marks=_VISIBLE_MARKS.union(INVISIBLE),
        phrase_marks=PAUSES,
        sentence_marks=STOPS,
        replacements=replacements,
        attaches_marks=named.punctuation == "keep" and _only_end_clauses(replacements),
    )


def _choose_replacements(settings: LayoutSettings) -> dict[str, str] | None:
    """Return what is written for each mark that is written at all, or None if nothing changes."""
    if settings.punctuation == "keep" and not settings.allowed_marks:
        return None
    own_replacements = dict(_OWN_REPLACEMENT.findall(settings.allowed_marks))
    allowed = frozenset(_OWN_REPLACEMENT.sub("", settings.allowed_marks)) or _VISIBLE_MARKS
    replacements = {}
    for mark in _VISIBLE_MARKS:
        replacement = mark if mark in allowed else own_replacements.get(mark, _plainest_form(mark))
        if replacement in allowed:
            replacements[mark] = replacement
    return replacements


def _only_end_clauses(replacements: dict[str, str] | None) -> bool:
    """Return whether each mark that is written ends a clause, and so belongs to the word before."""
    return replacements is not None and _CLAUSE_MARKS.issuperset(replacements.values())


def _plainest_form(mark: str) -> str:
    """Return the full stop, the comma or the space that can stand in for a mark."""
    if mark in STOPS:
        return "."
    if mark in PAUSES:
        return ","
    return " "
