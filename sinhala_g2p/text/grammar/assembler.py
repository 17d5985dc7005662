"""Turns the patterns of a grammar's rules into the matcher's instructions.

The code is that of a backtracking regular expression machine. `grammar.pxd.pxi` describes each
operation. An alternation and a repetition become:

    {A, B}    0  split 3          A*    0  split 3
              1  A                      1  A
              2  jump 4                 2  jump 0
              3  B

Every instruction has a guard, a test that the next atom must pass. For a single atom the guard is
the whole of the work. Elsewhere it comes from the first sets, and only skips what cannot match.
"""

from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

from sinhala_g2p._native.text import pack_instruction
from sinhala_g2p.errors import G2PError
from sinhala_g2p.text.grammar.constants import (
    ANY_TAG,
    FIRST_ATOM,
    MAX_TEST_WORDS,
    NO_SLOT,
    OPERATIONS,
    PREFILTER_COLUMNS,
    RESULT_SLOT,
    SECOND_ATOM,
    TESTS_PER_WORD,
)
from sinhala_g2p.text.grammar.first_sets import FirstSets
from sinhala_g2p.text.grammar.gazetteer import GAZETTEERS, UNTAGGED
from sinhala_g2p.text.grammar.syntax import (
    ANY_ATOM,
    NO_ATOM,
    Alternation,
    AtomTest,
    Capture,
    Condition,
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
from sinhala_g2p.text.kinds import KINDS

MAX_INSTRUCTIONS = 200_000
MAX_TESTS = MAX_TEST_WORDS * TESTS_PER_WORD - 1
MAX_TAGS = 61  # With UNTAGGED, their bits fit in a signed integer of 64 bits.
ANY_KIND = -1  # As a mask, it has every bit set.


class AtomGuard(NamedTuple):
    """The traits of which an atom must have one, by whether a space comes before it."""

    no_space: Traits
    spaced: Traits


_ALWAYS = AtomGuard(ANY_ATOM, ANY_ATOM)
_NEVER = AtomGuard(NO_ATOM, NO_ATOM)


class _Guards(NamedTuple):
    """The tests that the first two atoms of a pattern's match must pass."""

    first: AtomGuard
    second: AtomGuard


class _Instruction(NamedTuple):
    """The struct `Instruction`, with each guard as the numbers of its two tests."""

    operation: str
    target: int
    mask: int
    slot: int
    guard: list[int]
    next_guard: list[int]


class _Context(NamedTuple):
    """Where in its rule a pattern stands."""

    following: Pattern = ()  # What must match after it. Only guards use this.
    is_backward: bool = False  # Whether it is in a left context.
    # Whether the rule has no template, and so passes on a phrase or form here that has no capture.
    gives_result: bool = False


class AssembledRule(NamedTuple):
    first_instruction: int
    slots: dict[str, int]  # By the name of each capture.


class Assembler:
    """Collects the instructions of all the rules, and numbers the tests and tags that they use.

    Without the prefilter, the matcher is left to try every rule and branch at every atom.
    """

    def __init__(self, phrases: Mapping[str, Sequence[GrammarRule]], use_prefilter: bool) -> None:
        self.phrase_numbers = {name: number for number, name in enumerate(phrases)}
        self.test_numbers: dict[Traits, int] = {}
        self.trait_locations: dict[Trait, str] = {}  # Of the first rule that uses each trait.
        self.tag_bits: dict[str, int] = {}
        self._instructions: list[_Instruction] = []
        self._first_sets = FirstSets(phrases) if use_prefilter else None
        # These two are of the rule that is being assembled.
        self._slots: dict[str, int] = {}
        self._location = ""

    def add_rule(
        self, rule: GrammarRule, add_condition: Callable[[Condition, Mapping[str, int]], int]
    ) -> AssembledRule:
        """Assemble a rule. `add_condition` compiles a condition, and returns its part's index."""
        self._slots = {}
        self._location = rule.location
        first_instruction = self._next_index
        if rule.left:
            self._emit_lookbehind(_as_lookaround(reverse_pattern(rule.left)))
        self._emit_sequence(rule.target, _Context(rule.right, gives_result=not rule.action))
        if rule.right:
            self._emit_lookahead(_as_lookaround(rule.right), is_backward=False)
        for condition in rule.conditions:
            part = add_condition(condition, self._slots)
            self._emit("check", target=part, mask=int(condition.is_negative))
        self._emit("accept")
        return AssembledRule(first_instruction, self._slots)

    def prefilter_tests(self, rule: GrammarRule) -> list[int]:
        """Return, for each column of the prefilter, the test that a rule needs its atom to pass."""
        if self._first_sets is None:
            return [self._test_number(ANY_ATOM)] * PREFILTER_COLUMNS
        return [self._test_number(traits) for traits in self._first_sets.of_rule(rule)]

    def pack_instructions(self) -> bytes:
        return b"".join(
            pack_instruction(
                operation=OPERATIONS[instruction.operation],
                target=instruction.target,
                mask=instruction.mask,
                slot=instruction.slot,
                guard={"tests": instruction.guard},
                next_guard={"tests": instruction.next_guard},
            )
            for instruction in self._instructions
        )

    # Single instructions.

    @property
    def _next_index(self) -> int:
        return len(self._instructions)

    def _emit(
        self,
        operation: str,
        *,
        target: int = 0,
        mask: int = 0,
        slot: int = NO_SLOT,
        guard: AtomGuard = _ALWAYS,
        next_guard: AtomGuard = _ALWAYS,
    ) -> int:
        """Add an instruction, and return its index."""
        index = self._next_index
        if index == MAX_INSTRUCTIONS:
            raise G2PError("the grammar is too large")
        tests = [self._test_number(traits) for traits in guard]
        next_tests = [self._test_number(traits) for traits in next_guard]
        self._instructions.append(_Instruction(operation, target, mask, slot, tests, next_tests))
        return index

    def _emit_split(self, pattern: Pattern) -> int:
        """Add a split that leads into a pattern. Its other path is to be patched in."""
        guards = self._guards(pattern)
        return self._emit("split", guard=guards.first, next_guard=guards.second)

    def _emit_jump(self, target: int = 0) -> int:
        return self._emit("fail", target=target, guard=_NEVER)

    def _patch(self, *indices: int) -> None:
        """Make the next instruction to be added the target of these earlier ones."""
        for index in indices:
            self._instructions[index] = self._instructions[index]._replace(target=self._next_index)

    def _guards(self, pattern: Pattern) -> _Guards:
        if self._first_sets is None:
            return _Guards(_ALWAYS, _ALWAYS)
        columns = self._first_sets.of_pattern(pattern)
        return _Guards(
            first=AtomGuard(columns[FIRST_ATOM], columns[FIRST_ATOM + 1]),
            second=AtomGuard(columns[SECOND_ATOM], columns[SECOND_ATOM + 1]),
        )

    def _test_number(self, traits: Traits) -> int:
        if traits >= ANY_ATOM:
            traits = ANY_ATOM
        if traits not in self.test_numbers:
            if len(self.test_numbers) == MAX_TESTS:
                raise G2PError(f"the grammar has over {MAX_TESTS} different tests of an atom")
            self.test_numbers[traits] = len(self.test_numbers)
            for trait in traits:
                self.trait_locations.setdefault(trait, self._location)
        return self.test_numbers[traits]

    def _slot(self, capture: str, gives_result: bool = False) -> int:
        """Return the slot for a capture's name, which can be empty, and number it if it is new."""
        if capture:
            return self._slots.setdefault(capture, RESULT_SLOT + 1 + len(self._slots))
        return RESULT_SLOT if gives_result else NO_SLOT

    def _tag_mask(self, tag: str) -> int:
        if not tag:
            return ANY_TAG
        if tag not in self.tag_bits:
            if len(self.tag_bits) == MAX_TAGS:
                raise G2PError(f"the rules use over {MAX_TAGS} tags of gazetteers")
            self.tag_bits[tag] = UNTAGGED << (len(self.tag_bits) + 1)
        return self.tag_bits[tag]

    # Patterns.

    def _emit_sequence(self, pattern: Pattern, context: _Context) -> None:
        spacing: Pattern = ()  # It goes into the guard of the next element, if that is one atom.
        for index, element in enumerate(pattern):
            if isinstance(element, Spacing):
                spacing += (element,)
                continue
            inner = element.pattern if isinstance(element, Capture) else (element,)
            if guard := _as_guard(spacing + inner):
                capture = element.name if isinstance(element, Capture) else ""
                self._emit("test", slot=self._slot(capture), guard=guard)
            else:
                self._emit_spacing(spacing)
                following = pattern[index + 1 :] + context.following
                self._emit_element(element, context._replace(following=following))
            spacing = ()
        self._emit_spacing(spacing)

    def _emit_spacing(self, spacing: Pattern) -> None:
        if spacing:
            any_atom = Lookaround((*spacing, AtomTest(ANY_ATOM)), is_negative=False)
            self._emit_lookahead(any_atom, is_backward=False)

    def _emit_element(self, element: Element, context: _Context) -> None:
        """Add the instructions of an element that is more than the test of one atom."""
        match element:
            case PhraseCall() | FusedLookup() if context.is_backward:
                raise G2PError("a left context cannot have a phrase or ^ in it")
            case PhraseCall():
                self._emit_call(element, context)
            case FormLookup():
                self._emit_lookup(element, context)
            case FusedLookup():
                self._emit_fused_lookup(element)
            case Capture(pattern, name):
                self._emit("open_capture", slot=self._slot(name))
                self._emit_sequence(pattern, context._replace(gives_result=False))
                self._emit("close_capture", slot=self._slot(name))
            case Lookaround():
                self._emit_lookahead(element, context.is_backward)
            case Alternation():
                self._emit_alternation(element, context)
            case Repetition():
                self._emit_repetition(element, context)

    def _emit_call(self, call: PhraseCall, context: _Context) -> None:
        kind_mask = sum(1 << KINDS.index(kind) for kind in set(call.kinds))
        self._emit(
            "call",
            target=self.phrase_numbers[call.phrase],
            mask=kind_mask or ANY_KIND,
            slot=self._slot(call.capture, context.gives_result),
            guard=self._guards((call,)).first,
            next_guard=self._guards(context.following).first,
        )

    def _emit_lookup(self, lookup: FormLookup, context: _Context) -> None:
        self._emit(
            "look_up",
            target=GAZETTEERS.index(lookup.gazetteer),
            mask=self._tag_mask(lookup.tag),
            slot=self._slot(lookup.capture, context.gives_result),
            guard=self._guards((lookup,)).first,
        )

    def _emit_fused_lookup(self, lookup: FusedLookup) -> None:
        form_slot = self._slot(lookup.form.capture)
        suffix_slot = self._slot(lookup.suffix.capture)
        if suffix_slot != form_slot + 1 or lookup.form.tag or lookup.suffix.tag:
            raise G2PError("the two sides of ^ need new captures, and take no tags")
        self._emit(
            "look_up_fused",
            target=GAZETTEERS.index(lookup.form.gazetteer),
            mask=GAZETTEERS.index(lookup.suffix.gazetteer),
            slot=form_slot,
        )

    def _emit_alternation(self, alternation: Alternation, context: _Context) -> None:
        *earlier_options, last_option = alternation.options
        jumps_to_end = []
        for option in earlier_options:
            split = self._emit_split(option)
            self._emit_sequence(option, context)
            jumps_to_end.append(self._emit_jump())
            self._patch(split)
        self._emit_sequence(last_option, context)
        self._patch(*jumps_to_end)

    def _emit_repetition(self, repetition: Repetition, context: _Context) -> None:
        """Add the required copies of a pattern, and then a loop or the optional copies."""
        pattern, min_count, max_count = repetition
        context = context._replace(following=(Repetition(pattern, 0, None), *context.following))
        self._emit_sequence(pattern * min_count, context)
        if max_count is None:
            split = self._emit_split(pattern)
            self._emit_sequence(pattern, context)
            self._emit_jump(split)
            self._patch(split)
            return
        splits = []
        for _ in range(max_count - min_count):
            splits.append(self._emit_split(pattern))
            self._emit_sequence(pattern, context)
        self._patch(*splits)

    def _emit_lookahead(self, lookaround: Lookaround, is_backward: bool) -> None:
        """Add a lookaround in the direction of matching. For one atom, a guard is enough."""
        if guard := _as_guard(lookaround.pattern):
            operation = "fail" if lookaround.is_negative else "peek"
            self._emit(operation, target=self._next_index + 1, guard=guard)
            return
        guards = self._guards(lookaround.pattern)
        start = self._emit(
            "not_ahead" if lookaround.is_negative else "look_ahead",
            mask=int(lookaround.is_negative),
            guard=guards.first,
            next_guard=guards.second,
        )
        self._emit_lookaround_body(start, lookaround.pattern, is_backward)

    def _emit_lookbehind(self, lookaround: Lookaround) -> None:
        """Add a rule's left context, whose pattern has been reversed."""
        start = self._emit(
            "look_behind",
            mask=int(lookaround.is_negative),
            next_guard=self._guards(lookaround.pattern).first,
        )
        self._emit_lookaround_body(start, lookaround.pattern, is_backward=True)

    def _emit_lookaround_body(self, start: int, pattern: Pattern, is_backward: bool) -> None:
        self._emit_sequence(pattern, _Context(is_backward=is_backward))
        self._emit("accept")
        self._patch(start)


def _as_guard(pattern: Pattern) -> AtomGuard | None:
    """Return the guard for a pattern of one atom and any spacing before it, or else None."""
    match pattern:
        case (AtomTest(traits),):
            return AtomGuard(traits, traits)
        case (Spacing(has_space), *rest) if guard := _as_guard(tuple(rest)):
            return guard._replace(no_space=NO_ATOM) if has_space else guard._replace(spaced=NO_ATOM)
        case (Alternation(options),):
            guards = [guard for option in options if (guard := _as_guard(option))]
            if len(guards) == len(options):
                return AtomGuard(
                    no_space=NO_ATOM.union(*(guard.no_space for guard in guards)),
                    spaced=NO_ATOM.union(*(guard.spaced for guard in guards)),
                )
    return None


def _as_lookaround(context: Pattern) -> Lookaround:
    """Return a rule's context as a lookaround, without wrapping it if it is one already."""
    match context:
        case (Lookaround() as lookaround,):
            return lookaround
    return Lookaround(context, is_negative=False)
