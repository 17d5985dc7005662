"""Works out what the atoms around the start of a match must be.

These are the first sets of a predictive parser, for three atoms ahead and one behind. The matcher
skips a rule unless those four atoms allow it, and a branch of a pattern unless the next two do.
That is what lets plain words pass without any rule being tried.

The sets are kept apart for each column of the prefilter, which is an atom with or without a space
before it. `Digits ~ "%"` needs digits in both columns of the first atom, `%` in the second atom's
column for no space, and allows nothing in its other column. Since the columns are independent, a
set can allow more than the pattern matches, but never less.
"""

from collections.abc import Iterable, Mapping, Sequence
from operator import or_

from sinhala_g2p.text.grammar.constants import FIRST_ATOM, PREFILTER_COLUMNS, SECOND_ATOM
from sinhala_g2p.text.grammar.syntax import (
    ANY_ATOM,
    CATEGORY,
    FORM_START,
    KIND,
    Alternation,
    AtomTest,
    Capture,
    Element,
    FormLookup,
    FusedLookup,
    GrammarRule,
    Lookaround,
    Pattern,
    PhraseCall,
    Repetition,
    Spacing,
    Trait,
    Traits,
    reverse_pattern,
)

COLUMNS_PER_ATOM = SECOND_ATOM - FIRST_ATOM
LOOKAHEAD = (PREFILTER_COLUMNS - FIRST_ATOM) // COLUMNS_PER_ATOM  # In atoms.

# For each column, a bit mask of traits, of which the atom there must have one.
_Needs = tuple[int, ...]
# What the matches of a pattern need, by how many atoms they take. What follows the pattern starts
# that many atoms later. All matches of LOOKAHEAD atoms or more count as one length.
_NeedsByLength = dict[int, _Needs]

_ANY = -1  # The mask with every bit set, which allows any atom.
_NONE = 0
_NO_NEEDS: _Needs = (_ANY,) * PREFILTER_COLUMNS
_EMPTY_MATCH: _NeedsByLength = {0: _NO_NEEDS}
_LINE_BREAK = Trait(CATEGORY, "Break")


class FirstSets:
    """Finds, for each column of the prefilter, the traits of which the atom there must have one."""

    def __init__(self, phrases: Mapping[str, Sequence[GrammarRule]]) -> None:
        self._phrases = phrases
        self._trait_bits: dict[Trait, int] = {}
        self._common_bits = 0  # Those of the categories and the kinds, which many atoms have.
        self._untagged_bits = 0  # Those of whole gazetteers, which have more forms than one tag.
        self._element_cache: dict[Element, _NeedsByLength] = {}
        self._traits_cache: dict[int, Traits] = {_ANY: ANY_ATOM}

    def of_rule(self, rule: GrammarRule) -> list[Traits]:
        return [self._traits_of(mask) for mask in _for_any_length(self._rule_needs(rule))]

    def of_pattern(self, pattern: Pattern) -> list[Traits]:
        return [self._traits_of(mask) for mask in _for_any_length(self._pattern_needs(pattern))]

    def _rule_needs(self, rule: GrammarRule) -> _NeedsByLength:
        # The previous atom is the first of the left context, as that is read backwards.
        backwards = _for_any_length(self._pattern_needs(reverse_pattern(rule.left)))
        previous = backwards[FIRST_ATOM:SECOND_ATOM] + _NO_NEEDS[FIRST_ATOM:]
        forwards = self._pattern_needs((*rule.target, Lookaround(rule.right, is_negative=False)))
        return self._concatenate({0: previous}, forwards)

    def _pattern_needs(self, pattern: Pattern) -> _NeedsByLength:
        needs = _EMPTY_MATCH
        for element in pattern:
            if list(needs) == [LOOKAHEAD]:  # The rest of the pattern is out of sight.
                break
            if element not in self._element_cache:
                self._element_cache[element] = self._element_needs(element)
            needs = self._concatenate(needs, self._element_cache[element])
        return needs

    def _element_needs(self, element: Element) -> _NeedsByLength:
        match element:
            case AtomTest(traits):
                # A pattern can test a line break, but does not move past it.
                lengths = [0, 1] if _LINE_BREAK in traits else [1]
                return dict.fromkeys(lengths, self._atom_needs(traits))
            case Spacing(has_space=True):
                return {0: _first_atom_needs(no_space=_NONE, spaced=_ANY)}
            case Spacing(has_space=False):
                return {0: _first_atom_needs(no_space=_ANY, spaced=_NONE)}
            case FormLookup(gazetteer, tag) | FusedLookup(FormLookup(gazetteer, tag)):
                needs = self._atom_needs(frozenset({Trait(FORM_START, f"{gazetteer}.{tag}")}))
                return dict.fromkeys(range(1, LOOKAHEAD + 1), needs)
            case PhraseCall(phrase):
                return _any_of(self._rule_needs(rule) for rule in self._phrases[phrase])
            case Capture(pattern):
                return self._pattern_needs(pattern)
            case Alternation(options):
                return _any_of(self._pattern_needs(option) for option in options)
            case Repetition(pattern, min_count, max_count):
                counts = range(min_count, min(max_count or LOOKAHEAD, LOOKAHEAD) + 1)
                return _any_of(self._pattern_needs(pattern * count) for count in counts)
            case Lookaround(pattern, is_negative=False):
                return {0: _for_any_length(self._pattern_needs(pattern))}
        return _EMPTY_MATCH  # A set of traits cannot say what a negative lookaround rules out.

    def _concatenate(self, first: _NeedsByLength, second: _NeedsByLength) -> _NeedsByLength:
        """Return the needs of one pattern followed by another."""
        if first is _EMPTY_MATCH:
            return second
        combined: _NeedsByLength = {}
        for first_length, first_needs in first.items():
            for second_length, second_needs in second.items():
                both = tuple(map(self._narrower, first_needs, _shift(second_needs, first_length)))
                _add_option(combined, min(first_length + second_length, LOOKAHEAD), both)
        return combined

    def _narrower(self, one: int, other: int) -> int:
        """Return whichever of two masks is likely to allow fewer atoms.

        An atom must satisfy both, but a column can ask for only one.
        """
        if one == _ANY:
            return other
        if other == _ANY:
            return one
        return min(other, one, key=self._breadth)

    def _breadth(self, mask: int) -> tuple[int, ...]:
        parts = (mask & self._common_bits, mask, mask & self._untagged_bits)
        return tuple(part.bit_count() for part in parts)

    def _atom_needs(self, traits: Traits) -> _Needs:
        """Return the needs of one atom with any of some traits, and give new traits their bits."""
        for trait in sorted(traits - self._trait_bits.keys()):
            bit = 1 << len(self._trait_bits)
            self._trait_bits[trait] = bit
            if trait.type in (CATEGORY, KIND):
                self._common_bits |= bit
            elif trait.type == FORM_START and trait.value.endswith("."):
                self._untagged_bits |= bit
        mask = sum(self._trait_bits[trait] for trait in traits)
        return _first_atom_needs(no_space=mask, spaced=mask)

    def _traits_of(self, mask: int) -> Traits:
        if mask not in self._traits_cache:
            traits = frozenset(trait for trait, bit in self._trait_bits.items() if mask & bit)
            self._traits_cache[mask] = traits
        return self._traits_cache[mask]


def _first_atom_needs(*, no_space: int, spaced: int) -> _Needs:
    return (*_NO_NEEDS[:FIRST_ATOM], no_space, spaced, *_NO_NEEDS[SECOND_ATOM:])


def _shift(needs: _Needs, atoms: int) -> _Needs:
    """Return the needs of a pattern that starts so many atoms later.

    Its need of the previous atom stays, since a left context is always that of the whole item.
    """
    skipped = _NO_NEEDS[: COLUMNS_PER_ATOM * atoms]
    return (needs[:FIRST_ATOM] + skipped + needs[FIRST_ATOM:])[:PREFILTER_COLUMNS]


def _any_of(options: Iterable[_NeedsByLength]) -> _NeedsByLength:
    combined: _NeedsByLength = {}
    for option in options:
        for length, needs in option.items():
            _add_option(combined, length, needs)
    return combined


def _add_option(combined: _NeedsByLength, length: int, needs: _Needs) -> None:
    combined[length] = _union(combined[length], needs) if length in combined else needs


def _for_any_length(needs_by_length: _NeedsByLength) -> _Needs:
    combined = (_NONE,) * PREFILTER_COLUMNS
    for needs in needs_by_length.values():
        combined = _union(combined, needs)
    return combined


def _union(one: _Needs, other: _Needs) -> _Needs:
    return tuple(map(or_, one, other))
