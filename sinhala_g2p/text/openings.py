"""Works out what the atoms around the start of a line's match must be.

The matcher skips a line unless the atom before, the first and the second allow it. That is what
lets a stretch of plain words pass without any line being tried.
"""

from collections.abc import Iterator, Mapping, Sequence
from functools import reduce
from typing import NamedTuple

from sinhala_g2p.text.syntax import (
    ANYTHING,
    CATEGORY,
    OPENS,
    Call,
    Capture,
    Choice,
    Element,
    Fuse,
    Gap,
    Line,
    Look,
    LookUp,
    Pattern,
    Repeat,
    Test,
    Trait,
    reverse,
)

PREVIOUS, FIRST, SECOND = range(3)  # As in `classes.pxd`.

Traits = frozenset[Trait]


class _Opening(NamedTuple):
    """What all the matches of a pattern have in common."""

    can_be_empty: bool
    can_be_single: bool
    first: Traits = frozenset()
    second: Traits = frozenset()

    def then(self, other: "_Opening") -> "_Opening":
        skipped = other if self.can_be_empty else _NEVER
        return _Opening(
            skipped.can_be_empty,
            skipped.can_be_single or (self.can_be_single and other.can_be_empty),
            self.first | skipped.first,
            self.second | skipped.second | (other if self.can_be_single else _NEVER).first,
        )

    def either(self, other: "_Opening") -> "_Opening":
        return _Opening(
            self.can_be_empty or other.can_be_empty,
            self.can_be_single or other.can_be_single,
            self.first | other.first,
            self.second | other.second,
        )


_NEVER, _EMPTY = _Opening(False, False), _Opening(True, False)


class Openings:
    def __init__(self, phrases: Mapping[str, Sequence[Line]]) -> None:
        self._phrases = phrases
        self._known: dict[str, _Opening] = {}

    def filters(self, line: Line) -> Iterator[tuple[int, Traits]]:
        """Places, each with traits of which the atom there must have one."""
        behind = self._of(reverse(line.left))
        if not behind.can_be_empty:
            yield PREVIOUS, behind.first
        patterns = [line.target + line.right]
        for element in line.target:
            if not isinstance(element, Look):
                break
            patterns += [] if element.is_negative else [element.pattern]
        for opening in map(self._of, patterns):
            if not opening.can_be_empty:
                yield FIRST, opening.first
                if not opening.can_be_single:
                    yield SECOND, opening.second

    def first_calls(self, line: Line) -> Iterator[str]:
        """The phrases that must match where the line starts."""
        pattern = line.target
        while pattern:
            match pattern[0]:
                case Call(phrase):
                    yield phrase
                case Look((Call(phrase), *_), False):
                    yield phrase
            pattern = pattern[1:] if isinstance(pattern[0], Look) else ()

    def guard(self, pattern: Pattern) -> tuple[Traits, bool | None]:
        """What the next atom must be for a match, and whether it must be glued or must not be."""
        opening = self._of(pattern)
        is_glued = pattern[0].is_glued if pattern and isinstance(pattern[0], Gap) else None
        return ANYTHING if opening.can_be_empty else opening.first, is_glued

    def _of(self, pattern: Pattern) -> _Opening:
        return reduce(_Opening.then, map(self._of_element, pattern), _EMPTY)

    def _of_element(self, element: Element) -> _Opening:
        match element:
            case Test(traits):
                # A pattern does not move past a line break, so the next atom can be anything.
                is_break = (CATEGORY, "Break") in traits
                return _Opening(False, True, traits, ANYTHING if is_break else frozenset())
            case LookUp(glossary, tag) | Fuse(LookUp(glossary, tag)):
                return _Opening(False, True, frozenset({(OPENS, f"{glossary}.{tag}")}), ANYTHING)
            case Call(phrase):
                if phrase not in self._known:
                    targets = (self._of(line.target) for line in self._phrases[phrase])
                    self._known[phrase] = reduce(_Opening.either, targets, _NEVER)
                return self._known[phrase]
            case Capture(pattern):
                return self._of(pattern)
            case Choice(options):
                return reduce(_Opening.either, map(self._of, options))
            case Repeat(pattern, least, most):
                once = self._of(pattern)
                opening = once if most == 1 else once.either(once.then(once))
                return opening if least else opening.either(_EMPTY)
        return _EMPTY
