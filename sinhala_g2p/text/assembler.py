"""Turns the patterns of a grammar's lines into the instructions that `grammar.pxd` describes."""

from array import array
from collections.abc import Callable, Mapping, Sequence
from enum import IntEnum

from sinhala_g2p.errors import G2PError
from sinhala_g2p.text import syntax
from sinhala_g2p.text.glossary import GLOSSARIES
from sinhala_g2p.text.kinds import KINDS
from sinhala_g2p.text.openings import FIRST, PLACES, SECOND, THIRD, Openings
from sinhala_g2p.text.syntax import ANYTHING, Condition, Element, Line, Pattern, Trait, Traits

MOST_INSTRUCTIONS = 200_000
NO_SLOT, SAID_SLOT = -1, 0
INSTRUCTION_SIZE = 8
GAPS = {True: 0b0001, False: 0b1010, None: 0b1011}  # By whether an atom must be glued.

Guard = tuple[Traits, int]  # What an atom must be, and a bit for each gap that may be before it.
OPEN_GUARD = ANYTHING, GAPS[None]

Operation = IntEnum(
    "Operation",
    "TEST PEEK CALL LOOK_UP FUSE OPEN CLOSE CHECK ACCEPT AHEAD BEHIND SPLIT NOT_AHEAD FAIL",
    start=0,
)


class Assembler:
    """Unless it `has_filters`, it lets the matcher try every line and branch at every atom."""

    def __init__(self, phrases: Mapping[str, Sequence[Line]], has_filters: bool) -> None:
        self.numbers = {name: number for number, name in enumerate(phrases)}
        self.code = array("i")
        self.tests: dict[Traits, int] = {}
        self.places: dict[Trait, str] = {}  # Of a line that uses each trait.
        self.tags: dict[str, int] = {}
        self.slots: dict[str, int] = {}  # Of the last line's captures.
        self._place = ""
        self._openings = Openings(phrases) if has_filters else None

    def add_line(
        self, line: Line, add_condition: Callable[[Condition, dict[str, int]], int]
    ) -> int:
        """Returns where its instructions start."""
        start, self.slots, self._place = self._here, {"": NO_SLOT}, line.place
        if line.left:
            self._look_behind(*_as_look(syntax.reverse(line.left)))
        self._sequence(line.target, is_backward=False, is_said=not line.action)
        if line.right:
            self._look_ahead(*_as_look(line.right), is_backward=False)
        for condition in line.conditions:
            self._emit(Operation.CHECK, add_condition(condition, self.slots), condition.is_negative)
        self._emit(Operation.ACCEPT)
        return start

    def opening_tests(self, line: Line) -> list[int]:
        """For each place, a test that the atom there must pass if the line is to match."""
        needs = self._openings.of_line(line) if self._openings else [ANYTHING] * PLACES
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
        for traits, gaps in guard, next_guard:
            self.code.extend([self._test(traits), gaps])
        return self._here - 1

    def _guards(self, pattern: Pattern) -> tuple[Guard, Guard]:
        """What the first two atoms of a match must be."""
        if self._openings is None:
            return OPEN_GUARD, OPEN_GUARD
        needs = self._openings.of_pattern(pattern)
        first, second = (
            (glued | spaced, GAPS[True] * bool(glued) | GAPS[False] * bool(spaced))
            for glued, spaced in (needs[FIRST:SECOND], needs[SECOND:THIRD])
        )
        return first, second

    def _split(self, pattern: Pattern) -> int:
        """An instruction that leads into this pattern, and is yet to be given its target."""
        return self._emit(Operation.SPLIT, 0, 0, NO_SLOT, *self._guards(pattern))

    def _jump(self, target: int = 0) -> int:
        return self._emit(Operation.FAIL, target, guard=(ANYTHING, 0))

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
        simple = Operation.FAIL if is_negative else Operation.PEEK
        match pattern:
            case (syntax.Test(traits),):
                self._emit(simple, self._here + 1, guard=(traits, GAPS[None]))
            case (syntax.Gap(is_glued), syntax.Test(traits)):
                self._emit(simple, self._here + 1, guard=(traits, GAPS[is_glued]))
            case _:
                operation = Operation.NOT_AHEAD if is_negative else Operation.AHEAD
                look = self._emit(operation, 0, is_negative, NO_SLOT, *self._guards(pattern))
                self._end_look(look, pattern, is_backward)

    def _look_behind(self, pattern: Pattern, is_negative: bool) -> None:
        look = self._emit(Operation.BEHIND, mask=is_negative, next_guard=self._guards(pattern)[0])
        self._end_look(look, pattern, is_backward=True)

    def _end_look(self, look: int, pattern: Pattern, is_backward: bool) -> None:
        self._sequence(pattern, is_backward, False)
        self._emit(Operation.ACCEPT)
        self._land(look)

    def _sequence(self, pattern: Pattern, is_backward: bool, is_said: bool) -> None:
        """If it `is_said`, the line says the first phrase or form in it that has no capture."""
        gaps = GAPS[None]  # They are checked by the test after them, if there is one.
        for element in *pattern, None:
            match element:
                case syntax.Gap(is_glued):
                    gaps &= GAPS[is_glued]
                    continue
                case syntax.Test(traits):
                    self._emit(Operation.TEST, guard=(traits, gaps))
                case syntax.Capture((syntax.Test(traits),), capture):
                    self._emit(Operation.TEST, slot=self._slot(capture), guard=(traits, gaps))
                case _:
                    if gaps != GAPS[None]:
                        self._emit(Operation.PEEK, guard=(ANYTHING, gaps))
                    if element:
                        self._element(element, is_backward, is_said)
            gaps = GAPS[None]

    def _element(self, element: Element, is_backward: bool, is_said: bool) -> None:
        match element:
            case syntax.Call() | syntax.Fuse() if is_backward:
                raise G2PError("a left context cannot have a phrase or ^ in it")
            case syntax.Call(phrase, kinds, capture):
                mask = sum(1 << KINDS.index(kind) for kind in set(kinds)) or -1
                slot = self._slot(capture, is_said)
                guard = self._guards((element,))[0]
                self._emit(Operation.CALL, self.numbers[phrase], mask, slot, guard)
            case syntax.LookUp(glossary, tag, capture):
                mask = self.tags.setdefault(tag, 2 << len(self.tags)) if tag else -1
                if len(self.tags) > 29:
                    raise G2PError("the glossaries have too many tags")
                slot = self._slot(capture, is_said)
                guard = self._guards((element,))[0]
                self._emit(Operation.LOOK_UP, GLOSSARIES.index(glossary), mask, slot, guard)
            case syntax.Fuse(form, suffix):
                slot = self._slot(form.capture)
                if self._slot(suffix.capture) != slot + 1 or form.tag or suffix.tag:
                    raise G2PError("the two sides of ^ need new captures, and take no tags")
                numbers = GLOSSARIES.index(form.glossary), GLOSSARIES.index(suffix.glossary)
                self._emit(Operation.FUSE, *numbers, slot)
            case syntax.Capture(pattern, capture):
                self._emit(Operation.OPEN, slot=self._slot(capture))
                self._sequence(pattern, is_backward, False)
                self._emit(Operation.CLOSE, slot=self._slot(capture))
            case syntax.Look(pattern, is_negative):
                self._look_ahead(pattern, is_negative, is_backward)
            case syntax.Choice(options):
                jumps = []
                for option in options[:-1]:
                    split = self._split(option)
                    self._sequence(option, is_backward, is_said)
                    jumps.append(self._jump())
                    self._land(split)
                self._sequence(options[-1], is_backward, is_said)
                self._land(*jumps)
            case syntax.Repeat(pattern, least, most):
                self._sequence(pattern * least, is_backward, is_said)
                splits = []
                for _ in range(1 if most is None else most - least):
                    splits.append(self._split(pattern))
                    self._sequence(pattern, is_backward, is_said)
                if most is None:
                    self._jump(splits[0])
                self._land(*splits)


def _as_look(context: Pattern) -> syntax.Look:
    match context:
        case (syntax.Look() as look,):
            return look
    return syntax.Look(context, False)
