"""Turns the patterns of a grammar's lines into the instructions that `grammar.pxd.pxi` describes."""

from array import array
from collections.abc import Callable, Mapping, Sequence
from enum import IntEnum

from sinhala_g2p.errors import G2PError
from sinhala_g2p.text.grammar import syntax
from sinhala_g2p.text.grammar.first_sets import FIRST, PLACES, SECOND, FirstSets
from sinhala_g2p.text.grammar.gazetteer import GAZETTEERS
from sinhala_g2p.text.grammar.syntax import (
    ANYTHING,
    NOTHING,
    Condition,
    Element,
    GrammarRule,
    Pattern,
    Trait,
    Traits,
)
from sinhala_g2p.text.kinds import KINDS

MOST_INSTRUCTIONS = 200_000
NO_SLOT, SAID_SLOT = -1, 0
INSTRUCTION_SIZE = 6

Guard = tuple[Traits, Traits]  # What an atom must be if it is glued, and if it is not.
OPEN_GUARD, SHUT_GUARD = (ANYTHING, ANYTHING), (NOTHING, NOTHING)

Operation = IntEnum(
    "Operation",
    "TEST PEEK CALL LOOK_UP FUSE OPEN CLOSE CHECK ACCEPT AHEAD BEHIND SPLIT NOT_AHEAD FAIL",
    start=0,
)


class Assembler:
    """Unless it `has_filters`, it lets the matcher try every line and branch at every atom."""

    def __init__(self, phrases: Mapping[str, Sequence[GrammarRule]], has_filters: bool) -> None:
        self.numbers = {name: number for number, name in enumerate(phrases)}
        self.code = array("i")
        self.tests: dict[Traits, int] = {}
        self.places: dict[Trait, str] = {}  # Of a line that uses each trait.
        self.tags: dict[str, int] = {}
        self.slots: dict[str, int] = {}  # Of the last line's captures.
        self._place = ""
        self._first_sets = FirstSets(phrases) if has_filters else None

    def add_line(
        self, line: GrammarRule, add_condition: Callable[[Condition, dict[str, int]], int]
    ) -> int:
        """Returns where its instructions start."""
        start, self.slots, self._place = self._here, {"": NO_SLOT}, line.place
        if line.left:
            self._look_behind(*_as_look(syntax.reverse(line.left)))
        self._sequence(line.target, line.right, is_backward=False, is_said=not line.action)
        if line.right:
            self._look_ahead(*_as_look(line.right), is_backward=False)
        for condition in line.conditions:
            self._emit(Operation.CHECK, add_condition(condition, self.slots), condition.is_negative)
        self._emit(Operation.ACCEPT)
        return start

    def opening_tests(self, line: GrammarRule) -> list[int]:
        """For each place, a test that the atom there must pass if the line is to match."""
        needs = self._first_sets.of_line(line) if self._first_sets else [ANYTHING] * PLACES
        return list(map(self._test, needs))

    @property
    def _here(self) -> int:
        return len(self.code) // INSTRUCTION_SIZE

    def _emit(
        self,
        operation: int,
        target: int = 0,
        mask: int = 0,
        slot: int = NO_SLOT,
        guard: Guard = OPEN_GUARD,
        next_guard: Guard = OPEN_GUARD,
    ) -> int:
        if self._here == MOST_INSTRUCTIONS:
            raise G2PError("the grammar is too large")
        self.code.extend([operation, target, mask, slot])
        self.code.frombytes(array("H", map(self._test, guard + next_guard)).tobytes())
        return self._here - 1

    def _guards(self, pattern: Pattern) -> tuple[Guard, Guard]:
        """What the first two atoms of a match must be."""
        if self._first_sets is None:
            return OPEN_GUARD, OPEN_GUARD
        needs = self._first_sets.of_pattern(pattern)
        return (needs[FIRST], needs[FIRST + 1]), (needs[SECOND], needs[SECOND + 1])

    def _split(self, pattern: Pattern) -> int:
        """An instruction that leads into this pattern, and is yet to be given its target."""
        return self._emit(Operation.SPLIT, 0, 0, NO_SLOT, *self._guards(pattern))

    def _jump(self, target: int = 0) -> int:
        return self._emit(Operation.FAIL, target, guard=SHUT_GUARD)

    def _land(self, *jumps: int) -> None:
        """Make these instructions go to the next one that is emitted."""
        for jump in jumps:
            self.code[INSTRUCTION_SIZE * jump + 1] = self._here

    def _test(self, traits: Traits) -> int:
        traits = ANYTHING if traits >= ANYTHING else traits
        if traits not in self.tests:
            self.places = dict.fromkeys(traits, self._place) | self.places
        return self.tests.setdefault(traits, len(self.tests))

    def _slot(self, capture: str, is_said: bool = False) -> int:
        if is_said and not capture:
            return SAID_SLOT
        return self.slots.setdefault(capture, len(self.slots))

    def _look_ahead(self, pattern: Pattern, is_negative: bool, is_backward: bool) -> None:
        """The guard is all that a look at one atom needs."""
        if guard := _as_guard(pattern):
            operation = Operation.FAIL if is_negative else Operation.PEEK
            self._emit(operation, self._here + 1, guard=guard)
        else:
            operation = Operation.NOT_AHEAD if is_negative else Operation.AHEAD
            look = self._emit(operation, 0, is_negative, NO_SLOT, *self._guards(pattern))
            self._end_look(look, pattern, is_backward)

    def _look_behind(self, pattern: Pattern, is_negative: bool) -> None:
        look = self._emit(Operation.BEHIND, mask=is_negative, next_guard=self._guards(pattern)[0])
        self._end_look(look, pattern, is_backward=True)

    def _end_look(self, look: int, pattern: Pattern, is_backward: bool) -> None:
        self._sequence(pattern, (), is_backward, False)
        self._emit(Operation.ACCEPT)
        self._land(look)

    def _sequence(self, pattern: Pattern, rest: Pattern, is_backward: bool, is_said: bool) -> None:
        """`rest` must match after it, and is only for guards.

        If it `is_said`, the line says the first phrase or form in it that has no capture.
        """
        gaps: Pattern = ()  # They are checked by the test after them, if there is one.
        for index, element in enumerate(pattern):
            if isinstance(element, syntax.Gap):
                gaps += (element,)
                continue
            inner, capture = element if isinstance(element, syntax.Capture) else ((element,), "")
            if guard := _as_guard(gaps + inner):
                self._emit(Operation.TEST, slot=self._slot(capture), guard=guard)
            else:
                self._check_gaps(gaps)
                self._element(element, pattern[index + 1 :] + rest, is_backward, is_said)
            gaps = ()
        self._check_gaps(gaps)

    def _check_gaps(self, gaps: Pattern) -> None:
        if gaps:
            self._look_ahead((*gaps, syntax.Test(ANYTHING)), is_negative=False, is_backward=False)

    def _element(self, element: Element, rest: Pattern, is_backward: bool, is_said: bool) -> None:
        match element:
            case syntax.Call() | syntax.Fuse() if is_backward:
                raise G2PError("a left context cannot have a phrase or ^ in it")
            case syntax.Call(phrase, kinds, capture):
                mask = sum(1 << KINDS.index(kind) for kind in set(kinds)) or -1
                slot = self._slot(capture, is_said)
                guards = self._guards((element,))[0], self._guards(rest)[0]
                self._emit(Operation.CALL, self.numbers[phrase], mask, slot, *guards)
            case syntax.LookUp(gazetteer, tag, capture):
                mask = self.tags.setdefault(tag, 2 << len(self.tags)) if tag else -1
                if len(self.tags) > 29:
                    raise G2PError("the glossaries have too many tags")
                slot = self._slot(capture, is_said)
                guard = self._guards((element,))[0]
                self._emit(Operation.LOOK_UP, GAZETTEERS.index(gazetteer), mask, slot, guard)
            case syntax.Fuse(form, suffix):
                slot = self._slot(form.capture)
                if self._slot(suffix.capture) != slot + 1 or form.tag or suffix.tag:
                    raise G2PError("the two sides of ^ need new captures, and take no tags")
                numbers = GAZETTEERS.index(form.gazetteer), GAZETTEERS.index(suffix.gazetteer)
                self._emit(Operation.FUSE, *numbers, slot)
            case syntax.Capture(pattern, capture):
                self._emit(Operation.OPEN, slot=self._slot(capture))
                self._sequence(pattern, rest, is_backward, False)
                self._emit(Operation.CLOSE, slot=self._slot(capture))
            case syntax.Look(pattern, is_negative):
                self._look_ahead(pattern, is_negative, is_backward)
            case syntax.Choice(options):
                jumps = []
                for option in options[:-1]:
                    split = self._split(option)
                    self._sequence(option, rest, is_backward, is_said)
                    jumps.append(self._jump())
                    self._land(split)
                self._sequence(options[-1], rest, is_backward, is_said)
                self._land(*jumps)
            case syntax.Repeat(pattern, least, most):
                rest = (syntax.Repeat(pattern, 0, None), *rest)
                self._sequence(pattern * least, rest, is_backward, is_said)
                splits = []
                for _ in range(1 if most is None else most - least):
                    splits.append(self._split(pattern))
                    self._sequence(pattern, rest, is_backward, is_said)
                if most is None:
                    self._jump(splits[0])
                self._land(*splits)


def _as_guard(pattern: Pattern) -> Guard | None:
    """If it is just one atom, and any gap before that."""
    match pattern:
        case (syntax.Test(traits),):
            return traits, traits
        case (syntax.Gap(is_glued), *rest) if guard := _as_guard(tuple(rest)):
            return (guard[0], NOTHING) if is_glued else (NOTHING, guard[1])
        case (syntax.Choice(options),):
            guards = list(filter(None, map(_as_guard, options)))
            if len(guards) == len(options):
                glued, spaced = zip(*guards, strict=True)
                return NOTHING.union(*glued), NOTHING.union(*spaced)
    return None


def _as_look(context: Pattern) -> syntax.Look:
    match context:
        case (syntax.Look() as look,):
            return look
    return syntax.Look(context, False)
