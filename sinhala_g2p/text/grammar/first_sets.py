"""Works out what the atoms around the start of a match must be.

The matcher skips a line unless the atom before it and the next three allow it, and a branch of a
pattern unless the next two do. That is what lets plain words pass without any line being tried.
"""

from collections.abc import Mapping, Sequence
from functools import reduce
from operator import or_

from sinhala_g2p.text.grammar.syntax import (
    ANYTHING,
    CATEGORY,
    KIND,
    OPENS,
    Call,
    Capture,
    Choice,
    Element,
    Fuse,
    Gap,
    GrammarRule,
    Look,
    LookUp,
    Pattern,
    Repeat,
    Test,
    Trait,
    Traits,
    reverse,
)

# A place is an atom with the gap before it, as in `classes.pxd.pxi`. The previous atom goes with the
# gap after it. Each atom has two places: the first for when it is glued, and the next for when not.
PREVIOUS, FIRST, SECOND, THIRD, PLACES = range(0, 10, 2)
REACH = 3  # In atoms.

# [place]: a bit for each trait, of which the atom must have one. With every bit set, it is free.
_Needs = tuple[int, ...]
# What matches need, by how many atoms they take. All that take REACH or more count as one.
_Opening = dict[int, _Needs]

_ANY = -1
_FREE = (_ANY,) * PLACES
_EMPTY: _Opening = {0: _FREE}


class FirstSets:
    """Its answers are, for each place, the traits of which the atom there must have one."""

    def __init__(self, phrases: Mapping[str, Sequence[GrammarRule]]) -> None:
        self._phrases = phrases
        self._bits: dict[Trait, int] = {}
        self._broad = 0  # The bits of traits that many atoms have.
        self._elements: dict[tuple[type, Element], _Opening] = {}
        self._traits: dict[int, Traits] = {_ANY: ANYTHING}

    def of_line(self, line: GrammarRule) -> list[Traits]:
        return list(map(self._as_traits, _whatever_length(self._of_line(line))))

    def of_pattern(self, pattern: Pattern) -> list[Traits]:
        return list(map(self._as_traits, _whatever_length(self._of(pattern))))

    def _of_line(self, line: GrammarRule) -> _Opening:
        behind = _whatever_length(self._of(reverse(line.left)))[FIRST:SECOND]
        rest = self._of((*line.target, Look(line.right, False)))
        return self._then({0: behind + _FREE[FIRST:]}, rest)

    def _of(self, pattern: Pattern) -> _Opening:
        opening = _EMPTY
        for element in pattern:
            if list(opening) == [REACH]:
                break
            key = type(element), element
            if key not in self._elements:
                self._elements[key] = self._of_element(element)
            opening = self._then(opening, self._elements[key])
        return opening

    def _of_element(self, element: Element) -> _Opening:
        match element:
            case Test(traits):
                # A pattern does not move past a line break.
                return dict.fromkeys(range((CATEGORY, "Break") not in traits, 2), self._one(traits))
            case Gap(is_glued):
                return {0: _at_first(_ANY * is_glued, _ANY * (not is_glued))}
            case LookUp(gazetteer, tag) | Fuse(LookUp(gazetteer, tag)):
                needs = self._one(frozenset({(OPENS, f"{gazetteer}.{tag}")}))
                return dict.fromkeys(range(1, REACH + 1), needs)
            case Call(phrase):
                return reduce(_either, map(self._of_line, self._phrases[phrase]), {})
            case Capture(pattern):
                return self._of(pattern)
            case Choice(options):
                return reduce(_either, map(self._of, options))
            case Repeat(pattern, least, most):
                counts = range(least, min(most or REACH, REACH) + 1)
                return reduce(_either, (self._of(pattern * count) for count in counts))
            case Look(pattern, False):
                return {0: _whatever_length(self._of(pattern))}
        return _EMPTY

    def _then(self, first: _Opening, second: _Opening) -> _Opening:
        if first is _EMPTY:
            return second
        opening: _Opening = {}
        for taken, needs in first.items():
            for further, later in second.items():
                moved = later[:FIRST] + _FREE[: 2 * taken] + later[FIRST:]
                both = tuple(map(self._narrower, needs, moved))
                opening = _either(opening, {min(taken + further, REACH): both})
        return opening

    def _narrower(self, one: int, other: int) -> int:
        """An atom needs both, but a place can ask for only one."""
        if _ANY in (one, other):
            return one & other
        return min(other, one, key=self._breadth)

    def _breadth(self, bits: int) -> tuple[int, int]:
        return (bits & self._broad).bit_count(), bits.bit_count()

    def _one(self, traits: Traits) -> _Needs:
        for trait in sorted(traits - self._bits.keys()):
            self._bits[trait] = 1 << len(self._bits)
            self._broad |= self._bits[trait] * (trait[0] in (CATEGORY, KIND))
        bits = sum(map(self._bits.__getitem__, traits))
        return _at_first(bits, bits)

    def _as_traits(self, bits: int) -> Traits:
        if bits not in self._traits:
            self._traits[bits] = frozenset(each for each, bit in self._bits.items() if bits & bit)
        return self._traits[bits]


def _at_first(glued: int, spaced: int) -> _Needs:
    return (*_FREE[:FIRST], glued, spaced, *_FREE[SECOND:])


def _either(one: _Opening, other: _Opening) -> _Opening:
    shared = {taken: _union(one[taken], other[taken]) for taken in one.keys() & other.keys()}
    return one | other | shared


def _whatever_length(opening: _Opening) -> _Needs:
    return reduce(_union, opening.values(), (0,) * PLACES)


def _union(one: _Needs, other: _Needs) -> _Needs:
    return tuple(map(or_, one, other))
