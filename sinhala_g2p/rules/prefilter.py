"""Builds the masks of the Shift-Or prefilter, which lets most rules skip most words.

A rule's window is the first symbol of a target, with two symbols to each side. For each offset in
it, the prefilter knows which symbols any clause allows there. The clause `ə -> a / C r _ h` allows
C, r, ə, h and then anything. A rule need not run on a word in which no window is allowed.

Rules are tested in groups. In a symbol's mask for a group, bit `RULES_PER_GROUP * offset + n` is
set if rule n does not allow the symbol at that offset. The extension's `rules/prefilter.pxi` has
the search.
"""

from array import array
from collections.abc import Sequence

from sinhala_g2p._native.rules import PREFILTER_WINDOW, RULES_PER_GROUP
from sinhala_g2p.rules.alphabet import Alphabet
from sinhala_g2p.rules.clauses import Alternation, Clause, Pattern, Rule, SymbolSet, reverse
from sinhala_g2p.rules.tables import IntArray

_CENTRE = PREFILTER_WINDOW // 2  # The offset of the target's first symbol.
_ALL_BITS = (1 << PREFILTER_WINDOW * RULES_PER_GROUP) - 1


def build_prefilter(rules: Sequence[Rule], alphabet: Alphabet) -> IntArray:
    """Return the masks of some rules, indexed by `group * len(alphabet) + symbol`."""
    masks = array("Q")
    for start in range(0, len(rules), RULES_PER_GROUP):
        masks.extend(_group_masks(rules[start : start + RULES_PER_GROUP], alphabet))
    return masks


def _group_masks(rules: Sequence[Rule], alphabet: Alphabet) -> list[int]:
    """Return each symbol's mask for one group of rules."""
    allowed = [0] * len(alphabet)
    allowed_for_all = 0
    for index, rule in enumerate(rules):
        windows = [_window_of(clause) for clause in rule.clauses if not clause.keeps_target]
        for offset in range(PREFILTER_WINDOW):
            bit = 1 << (RULES_PER_GROUP * offset + index)
            if all(offset in window for window in windows):
                names = frozenset().union(*(window[offset] for window in windows))
                for name in names.intersection(alphabet.numbers):  # No word holds any other.
                    allowed[alphabet.numbers[name]] |= bit
            else:
                allowed_for_all |= bit
    return [_ALL_BITS & ~(bits | allowed_for_all) for bits in allowed]


def _window_of(clause: Clause) -> dict[int, SymbolSet]:
    """Return the symbols that a clause allows at each offset where it does not allow all."""
    before = _leading_sets(reverse(clause.left))[:_CENTRE]
    from_centre = _leading_sets(clause.target + clause.right)[: _CENTRE + 1]
    return dict(enumerate([*reversed(before), *from_centre], start=_CENTRE - len(before)))


def _leading_sets(pattern: Pattern) -> list[SymbolSet]:
    """Return the symbols that a match can have at each of its first positions.

    The list ends where an element of varying length makes the later positions uncertain.
    """
    sets: list[SymbolSet] = []
    for element in pattern:
        if isinstance(element, frozenset):
            sets.append(element)
            continue
        if isinstance(element, Alternation):
            columns = zip(*map(_leading_sets, element.options), strict=False)
            sets += [frozenset().union(*column) for column in columns]
        break
    return sets
