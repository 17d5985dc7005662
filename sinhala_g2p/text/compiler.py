"""Compiles a language's grammar and tables to the program that `grammar.pxd` describes."""

import os
import pickle
from array import array
from collections.abc import Mapping, Sequence
from enum import IntEnum
from itertools import pairwise

from sinhala_g2p.errors import G2PError
from sinhala_g2p.text import syntax
from sinhala_g2p.text.glossary import GLOSSARIES, Glossary
from sinhala_g2p.text.kinds import BOUNDARIES, KINDS
from sinhala_g2p.text.openings import FIRST, PREVIOUS, SECOND, Openings, Traits
from sinhala_g2p.text.parser import Parser
from sinhala_g2p.text.program import Program
from sinhala_g2p.text.shapes import compile_shapes
from sinhala_g2p.text.syntax import (
    ANYTHING,
    CATEGORIES,
    CATEGORY,
    KIND,
    NAME,
    OPENS,
    SHAPE,
    STAGES,
    STEM,
    Element,
    Line,
    Pattern,
    Trait,
)
from sinhala_g2p.text.vocabulary import Vocabulary
from sinhala_g2p.text.wording import WordingCompiler
from sinhala_g2p.words.files import Files
from sinhala_g2p.words.language import LANGUAGES, Language
from sinhala_g2p.words.pronouncer import open_script

GRAMMAR = "text.grammar"
MOST_LINES = 63  # Of one phrase.
MOST_INSTRUCTIONS = 200_000
NO_SLOT, SAID_SLOT, JOINS = -1, 0, -1
INSTRUCTION_SIZE = 6
GAPS = {True: 0b001, False: 0b110, None: 0b111}  # By whether an atom must be glued.

Operation = IntEnum(
    "Operation",
    "TEST GAP CALL LOOK_UP FUSE OPEN CLOSE SPLIT JUMP AHEAD BEHIND CHECK ACCEPT",
    start=0,
)


def compile_language(
    language: Language, sources: Mapping[str, str] | None = None, *, has_filters: bool = True
) -> Program:
    """`sources` stand in for grammar files, by their paths within `languages/`.

    Without filters every line is tried at every atom, which is slow but must read the same.
    """

    def read(name: str) -> str:
        return (sources or {}).get(name) or Files().text(os.path.join(LANGUAGES, name))

    vocabulary = Vocabulary(language)
    parser = Parser(read, vocabulary.cues)
    phrases = parser.parse(f"{language.code}/{GRAMMAR}".lstrip("/"))
    compiler = _Compiler(language, vocabulary, phrases, has_filters)
    masks: dict[Trait, int] = {}
    for traits, number in compiler.tests.items():
        for trait in traits:
            masks[trait] = masks.get(trait, 0) | 1 << number

    def having(sort: str) -> dict[str, int]:
        return {detail: masks[each, detail] for each, detail in sorted(masks) if each == sort}

    expressions = having(SHAPE)
    shapes = compile_shapes([(each, compiler.places[SHAPE, each]) for each in expressions])
    glossary = Glossary(
        len(compiler.tests),
        [masks.get((CATEGORY, name), 0) for name in CATEGORIES],
        [masks.get((KIND, kind), 0) for kind in KINDS],
        [_union(accepted, list(expressions.values())) for accepted in shapes.accepts],
        having(OPENS),
        compiler.tags,
    )
    script = open_script(language, vocabulary.signs)
    for sort in NAME, STEM:
        for written, mask in having(sort).items():
            atoms = script.atoms(written)
            if len(atoms) != 1:
                raise G2PError(f"{compiler.places[sort, written]}: {written!r} is not one atom")
            glossary.add_class(atoms[0][2], mask, is_stem=sort == STEM)
    for form in vocabulary.forms:
        glossary.add_form(script, form)
    return Program(
        compiler.code,
        compiler.lines,
        compiler.first_lines,
        array("i", map(len, phrases.values())),
        compiler.filters,
        shapes.columns,
        shapes.steps,
        compiler.wording.finish(),
        glossary.tables(),
        pickle.dumps(glossary),
        vocabulary.signs,
        compiler.readings,
        [f"{line.place}: {line.text}" for lines in phrases.values() for line in lines],
    )


def _union(chosen: int, masks: Sequence[int]) -> int:
    union = 0
    for index, mask in enumerate(masks):
        union |= mask * (chosen >> index & 1)
    return union


class _Compiler:
    def __init__(
        self,
        language: Language,
        vocabulary: Vocabulary,
        phrases: Mapping[str, Sequence[Line]],
        has_filters: bool,
    ) -> None:
        self._language = language
        self._numbers = {name: number for number, name in enumerate(phrases)}
        self._slots: dict[str, int] = {}
        self._place = ""
        self.code, self.lines, self.first_lines = (array("i") for _ in range(3))
        self.filters = array("q")
        self.tests: dict[Traits, int] = {}
        self.places: dict[Trait, str] = {}
        self.tags: dict[str, int] = {}
        self.readings: list[tuple[str, ...]] = []
        self.wording = WordingCompiler(language, vocabulary)
        self._openings = Openings(phrases) if has_filters else None
        count = 0
        for name, lines in phrases.items():
            self.first_lines.append(count)
            count += len(lines)
            for index, line in enumerate(lines):
                self._place = line.place
                try:
                    if index == MOST_LINES:
                        raise G2PError(f"a phrase has over {MOST_LINES} lines")
                    self._add_line(name, line)
                except G2PError as error:
                    raise G2PError(f"{line.place}: {error}") from None
        filtered: dict[str, set[int]] = {}
        for name in phrases:
            self._add_filters(name, phrases, filtered)

    def _add_filters(
        self, name: str, phrases: Mapping[str, Sequence[Line]], done: dict[str, set[int]]
    ) -> None:
        if self._openings is None or name in done:
            return
        done[name] = {PREVIOUS, FIRST, SECOND}  # Until a line allows anything at a place.
        lines: dict[tuple[int, int], int] = {}
        for index, line in enumerate(phrases[name]):
            self._place = line.place
            needed = dict.fromkeys(self._openings.filters(line))
            filters = [(place, self._test(t)) for place, t in needed if not t >= ANYTHING]
            for called in self._openings.first_calls(line):
                self._add_filters(called, phrases, done)
                filters += [(place, ~self._numbers[called]) for place in sorted(done[called])]
            done[name] &= {place for place, _ in filters}
            for each in filters:
                lines[each] = lines.get(each, 0) | 1 << index
        for (place, test), bits in lines.items():
            self.filters.extend([self._numbers[name], place, test, bits])

    def _add_line(self, phrase: str, line: Line) -> None:
        start, self._slots = self._here, {"": NO_SLOT}
        left = syntax.reverse(line.left)
        match left:
            case (syntax.Look(pattern, is_negative),):
                self._look(Operation.BEHIND, pattern, is_negative, is_backward=True)
            case (_, *_):
                self._look(Operation.BEHIND, left, False, is_backward=True)
        self._sequence(line.target, is_backward=False, is_said=not line.action)
        match line.right:
            case (syntax.Look(pattern, is_negative),):
                self._look(Operation.AHEAD, pattern, is_negative, is_backward=False)
            case (_, *_):
                self._look(Operation.AHEAD, line.right, False, is_backward=False)
        for condition in line.conditions:
            part = self.wording.add_condition(condition, self._slots)
            self._emit(Operation.CHECK, part, condition.is_negative)
        self._emit(Operation.ACCEPT)

        kind, reading, template = 0, 0, (0, 0)
        if phrase == STAGES[1]:
            reading = self._reading(line)
        elif phrase == STAGES[2]:
            if line.action or line.kind not in ("none", *BOUNDARIES):
                raise G2PError("a line of Breaks starts with sentence, phrase or none")
            kind = BOUNDARIES.index(None if line.kind == "none" else line.kind)
        elif line.kind in KINDS:
            kind = KINDS.index(line.kind)
            template = self.wording.add_template(line.action, self._slots)
        else:
            raise G2PError(f"{line.kind} is not a kind of item")
        same_as = -1
        match line:
            case Line("", (), (syntax.Call(called, ()),), (), (), "") if self._openings:
                same_as = self._numbers[called]
        self.lines.extend([start, kind, reading, same_as, *template])

    def _reading(self, line: Line) -> int:
        if line.kind == "join" and not line.action:
            return JOINS
        phonemes = tuple(line.action[1:-1].split())
        if line.kind or not phonemes or line.action[0] + line.action[-1] != "//":
            raise G2PError("a line of Words starts with join, or ends in -> /phonemes/")
        for phoneme in sorted(set(phonemes) - set(self._language.phonemes)):
            raise G2PError(f"unknown phoneme {phoneme!r}")
        self.readings.append(phonemes)
        return len(self.readings) - 1

    @property
    def _here(self) -> int:
        return len(self.code) // INSTRUCTION_SIZE

    def _emit(
        self,
        operation: int,
        target: int = 0,
        mask: int = 0,
        slot: int = NO_SLOT,
        guard: tuple[Traits, bool | None] = (ANYTHING, None),
    ) -> int:
        if self._here == MOST_INSTRUCTIONS:
            raise G2PError("the grammar is too large")
        self.code.extend([operation, target, mask, slot, self._test(guard[0]), GAPS[guard[1]]])
        return self._here - 1

    def _branch(self, operation: int, pattern: Pattern, mask: int = 0) -> int:
        """An instruction that leads into this pattern, and is yet to be given its target."""
        guard = self._openings.guard(pattern) if self._openings else (ANYTHING, None)
        return self._emit(operation, 0, mask, guard=guard)

    def _land(self, *jumps: int) -> None:
        """Make these instructions go to the next one that is emitted."""
        for jump in jumps:
            self.code[INSTRUCTION_SIZE * jump + 1] = self._here

    def _test(self, traits: Traits) -> int:
        if traits not in self.tests:
            self.places = dict.fromkeys(traits, self._place) | self.places
        return self.tests.setdefault(traits, len(self.tests))

    def _slot(self, capture: str, is_said: bool = False) -> int:
        if is_said and not capture:
            return SAID_SLOT
        return self._slots.setdefault(capture, len(self._slots))

    def _look(self, operation: int, pattern: Pattern, is_negative: bool, is_backward: bool) -> None:
        jump = self._branch(operation, pattern, is_negative)
        self._sequence(pattern, is_backward, False)
        self._emit(Operation.ACCEPT)
        self._land(jump)

    def _sequence(self, pattern: Pattern, is_backward: bool, is_said: bool) -> None:
        """If it `is_said`, the line says the first phrase or form in it that has no capture."""
        is_glued = None  # A gap is checked by the test after it, if there is one.
        for element, following in pairwise([*pattern, None]):
            if isinstance(element, syntax.Test):
                self._emit(Operation.TEST, guard=(element.traits, is_glued))
                is_glued = None
            elif isinstance(element, syntax.Gap) and isinstance(following, syntax.Test):
                is_glued = element.is_glued
            elif element is not None:
                self._element(element, is_backward, is_said)

    def _element(self, element: Element, is_backward: bool, is_said: bool) -> None:
        match element:
            case syntax.Gap(is_glued):
                self._emit(Operation.GAP, guard=(ANYTHING, is_glued))
            case syntax.Call() | syntax.Fuse() if is_backward:
                raise G2PError("a left context cannot have a phrase or ^ in it")
            case syntax.Call(phrase, kinds, capture):
                mask = sum(1 << KINDS.index(kind) for kind in set(kinds)) or -1
                slot = self._slot(capture, is_said)
                self._emit(Operation.CALL, self._numbers[phrase], mask, slot)
            case syntax.LookUp(glossary, tag, capture):
                mask = self.tags.setdefault(tag, 2 << len(self.tags)) if tag else -1
                if len(self.tags) > 29:
                    raise G2PError("the glossaries have too many tags")
                slot = self._slot(capture, is_said)
                self._emit(Operation.LOOK_UP, GLOSSARIES.index(glossary), mask, slot)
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
                self._look(Operation.AHEAD, pattern, is_negative, is_backward)
            case syntax.Choice(options):
                jumps = []
                for option in options[:-1]:
                    split = self._branch(Operation.SPLIT, option)
                    self._sequence(option, is_backward, is_said)
                    jumps.append(self._emit(Operation.JUMP))
                    self._land(split)
                self._sequence(options[-1], is_backward, is_said)
                self._land(*jumps)
            case syntax.Repeat(pattern, least, most):
                self._sequence(pattern * least, is_backward, is_said)
                splits = []
                for _ in range(1 if most is None else most - least):
                    splits.append(self._branch(Operation.SPLIT, pattern))
                    self._sequence(pattern, is_backward, is_said)
                if most is None:
                    self._emit(Operation.JUMP, splits[0])
                self._land(*splits)
