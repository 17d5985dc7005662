"""Compiles a language's grammar and tables to the program that `grammar.pxd` describes."""

import os
import pickle
from array import array
from collections.abc import Mapping, Sequence
from enum import IntEnum
from itertools import chain

from sinhala_g2p.errors import G2PError
from sinhala_g2p.text import syntax
from sinhala_g2p.text.glossary import GLOSSARIES, Glossary
from sinhala_g2p.text.kinds import BOUNDARIES, KINDS
from sinhala_g2p.text.openings import FIRST, PLACES, SECOND, THIRD, Openings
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
    Traits,
)
from sinhala_g2p.text.vocabulary import Vocabulary
from sinhala_g2p.text.wording import WordingCompiler
from sinhala_g2p.words.files import Files
from sinhala_g2p.words.language import LANGUAGES, Language
from sinhala_g2p.words.pronouncer import open_script

GRAMMAR = "text.grammar"
GROUP = 64  # The lines whose bits share a machine word. Those of a phrase are all in one group.
MOST_INSTRUCTIONS = 200_000
NO_SLOT, SAID_SLOT, JOINS = -1, 0, -1
INSTRUCTION_SIZE, LINE_SIZE = 8, 6
GAPS = {True: 0b0001, False: 0b1010, None: 0b1011}  # By whether an atom must be glued.

Guard = tuple[Traits, int]  # What an atom must be, and a bit for each gap that may be before it.
OPEN_GUARD = ANYTHING, GAPS[None]

Operation = IntEnum(
    "Operation",
    "TEST PEEK CALL LOOK_UP FUSE OPEN CLOSE CHECK ACCEPT AHEAD BEHIND SPLIT NOT_AHEAD FAIL",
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
        compiler.phrases,
        *compiler.filters(),
        shapes.columns,
        shapes.steps,
        shapes.second_start,
        compiler.wording.finish(),
        glossary.tables(),
        pickle.dumps(glossary),
        vocabulary.signs,
        compiler.readings,
        compiler.sources,
    )


def _union(chosen: int, masks: Sequence[int]) -> int:
    union = 0
    for index, mask in enumerate(masks):
        union |= mask * (chosen >> index & 1)
    return union


def _as_look(context: Pattern) -> syntax.Look:
    match context:
        case (syntax.Look() as look,):
            return look
    return syntax.Look(context, False)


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
        self._filters: dict[int, dict[int, int]] = {}  # [test][place]: the lines that it allows
        self.code, self.lines, self.phrases = array("i"), array("i"), array("Q")
        self.sources: list[str] = []
        self.tests: dict[Traits, int] = {}
        self.places: dict[Trait, str] = {}
        self.tags: dict[str, int] = {}
        self.readings: list[tuple[str, ...]] = []
        self.wording = WordingCompiler(language, vocabulary)
        self._openings = Openings(phrases) if has_filters else None
        for name, lines in phrases.items():
            if len(lines) > GROUP:
                raise G2PError(f"{lines[GROUP].place}: a phrase has over {GROUP} lines")
            if len(self.sources) % GROUP + len(lines) > GROUP:
                self.sources += [""] * (-len(self.sources) % GROUP)
                self.lines.extend([0] * (LINE_SIZE * len(self.sources) - len(self.lines)))
            group, first = divmod(len(self.sources), GROUP)
            self.phrases.extend([group, (1 << len(lines)) - 1 << first])
            for line in lines:
                self._place = line.place
                try:
                    self._add_line(name, line)
                except G2PError as error:
                    raise G2PError(f"{line.place}: {error}") from None
                self._add_filters(line)
                self.sources.append(f"{line.place}: {line.text}")

    def _add_filters(self, line: Line) -> None:
        group, bit = divmod(len(self.sources), GROUP)
        needs = self._openings.of_line(line) if self._openings else [ANYTHING] * PLACES
        for place, traits in enumerate(needs, group * PLACES):
            allowed = self._filters.setdefault(self._test(traits), {})
            allowed[place] = allowed.get(place, 0) | 1 << bit

    def filters(self) -> tuple["array[int]", "array[int]"]:
        """Those of each test in turn, and where each test's start."""
        filters, starts = array("Q"), array("i", [0])
        for test in self.tests.values():
            filters.extend(chain.from_iterable(self._filters.get(test, {}).items()))
            starts.append(len(filters) // 2)
        return filters, starts

    def _add_line(self, phrase: str, line: Line) -> None:
        start, self._slots = self._here, {"": NO_SLOT}
        if line.left:
            self._look_behind(*_as_look(syntax.reverse(line.left)))
        self._sequence(line.target, is_backward=False, is_said=not line.action)
        if line.right:
            self._look_ahead(*_as_look(line.right), is_backward=False)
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
        return self._slots.setdefault(capture, len(self._slots))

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
                self._emit(Operation.CALL, self._numbers[phrase], mask, slot, guard)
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
