"""Works out what must follow the figures that a match starts with.

A number such as 1,250.75 takes up all the atoms that `openings.py` can see. So the matcher also
looks along the figures and their marks, up to the first other atom, which is their sequel. It skips
a line that needs something that none of these atoms has, such as a unit.
"""

import re
from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from sinhala_g2p.text.syntax import (
    ANYTHING,
    CATEGORY,
    NAME,
    NOTHING,
    OPENS,
    SHAPE,
    Call,
    Capture,
    Choice,
    Element,
    Fuse,
    Line,
    Look,
    LookUp,
    Pattern,
    Repeat,
    Test,
    Trait,
    Traits,
)

# The spellings and the regular expressions that are taken for parts of a number. The matcher passes
# over just what these match, so the choice bears on speed and never on the reading.
_NUMERIC = {
    CATEGORY: re.compile("Figures"),
    NAME: re.compile(r"[0-9]+|[-.,:/)]"),
    SHAPE: re.compile(r"(\\d|[-0-9\[\]{},|()?*+])*"),
}


class _Needs(NamedTuple):
    """Some atom up to the sequel must have one of the traits. With none, nothing matches so."""

    leaving: Traits  # For a match that takes more than parts of a number.
    staying: Traits  # For one that takes only those, and may have looked further.


_EMPTY = _Needs(NOTHING, ANYTHING)


class Sequels:
    def __init__(self, phrases: Mapping[str, Sequence[Line]]) -> None:
        self.numeric = NOTHING  # Those of the traits met so far that are of parts of a number.
        self._phrases = phrases
        self._elements: dict[tuple[type, Element], _Needs] = {}

    def of_line(self, line: Line) -> Traits:
        return NOTHING.union(*self._of_line(line))

    def _of_line(self, line: Line) -> _Needs:
        return self._of((*line.target, Look(line.right, False)))

    def _of(self, pattern: Pattern) -> _Needs:
        leaving, staying = _EMPTY
        for element in pattern:
            if not staying:
                break
            key = type(element), element
            if key not in self._elements:
                self._elements[key] = self._of_element(element)
            leaving |= min(self._elements[key].leaving, staying, key=_breadth)
            staying = min(self._elements[key].staying, staying, key=_breadth)
        return _Needs(leaving, staying)

    def _of_element(self, element: Element) -> _Needs:
        match element:
            case Test(traits):
                numeric = frozenset(filter(_is_numeric, traits))
                self.numeric |= numeric
                return _Needs(traits - numeric, ANYTHING if numeric else NOTHING)
            case LookUp(glossary, tag) | Fuse(LookUp(glossary, tag)):
                return _Needs(frozenset({(OPENS, f"{glossary}.{tag}")}), NOTHING)
            case Call(phrase):
                return _either(map(self._of_line, self._phrases[phrase]))
            case Capture(pattern):
                return self._of(pattern)
            case Choice(options):
                return _either(map(self._of, options))
            case Repeat(pattern, least):
                return self._of(pattern) if least else _either([_EMPTY, self._of(pattern)])
            case Look(pattern, False):
                return _Needs(NOTHING, NOTHING.union(*self._of(pattern)))
        return _EMPTY


def _is_numeric(trait: Trait) -> bool:
    sort, detail = trait
    return sort in _NUMERIC and bool(_NUMERIC[sort].fullmatch(detail))


def _breadth(traits: Traits) -> tuple[bool, int, int]:
    """Where a match has two needs, the matcher can ask for only one, and takes the rarer."""
    return (CATEGORY, "Word") in traits, len(traits & ANYTHING), len(traits)


def _either(options: Iterable[_Needs]) -> _Needs:
    leaving, staying = zip(_Needs(NOTHING, NOTHING), *options, strict=True)
    return _Needs(NOTHING.union(*leaving), NOTHING.union(*staying))
