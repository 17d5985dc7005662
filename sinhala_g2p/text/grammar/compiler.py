"""Compiles a language's grammar and tables to the program that `grammar.pxd.pxi` describes."""

import os
import pickle
import zlib
from array import array
from collections.abc import Mapping, Sequence
from itertools import chain

from sinhala_g2p.errors import G2PError
from sinhala_g2p.files.language_data import LANGUAGES
from sinhala_g2p.files.loading import FileLoader
from sinhala_g2p.text.grammar import syntax
from sinhala_g2p.text.grammar.assembler import Assembler
from sinhala_g2p.text.grammar.first_sets import PLACES
from sinhala_g2p.text.grammar.gazetteer import Gazetteer
from sinhala_g2p.text.grammar.parser import Parser
from sinhala_g2p.text.grammar.program import Program
from sinhala_g2p.text.grammar.regexes import compile_shapes
from sinhala_g2p.text.grammar.syntax import (
    CATEGORIES,
    CATEGORY,
    KIND,
    NAME,
    OPENS,
    SHAPE,
    STAGES,
    STEM,
    GrammarRule,
    Trait,
)
from sinhala_g2p.text.grammar.templates import WordingCompiler
from sinhala_g2p.text.grammar.vocabulary import Vocabulary
from sinhala_g2p.text.kinds import BOUNDARIES, KINDS
from sinhala_g2p.words.language import Language
from sinhala_g2p.words.pronouncer import open_script

GRAMMAR = "text.grammar"
GROUP = 64  # The lines whose bits share a machine word. Those of a phrase are all in one group.
MOST_GROUPS = 15  # As in `classes.pxd.pxi`.
LINE_SIZE = 6
JOINS = -1


def compile_language(
    language: Language, sources: Mapping[str, str] | None = None, *, has_filters: bool = True
) -> Program:
    """`sources` stand in for grammar files, by their paths within `languages/`.

    Without filters every line is tried at every atom, which is slow but must read the same.
    """

    def read(name: str) -> str:
        return (sources or {}).get(name) or FileLoader().text(os.path.join(LANGUAGES, name))

    vocabulary = Vocabulary(language)
    parser = Parser(read, vocabulary.cues)
    phrases = parser.parse(f"{language.code}/{GRAMMAR}".lstrip("/"))
    compiler = _Compiler(language, vocabulary, phrases, has_filters)
    assembler = compiler.assembler
    masks: dict[Trait, int] = {}
    for traits, number in assembler.tests.items():
        for trait in traits:
            masks[trait] = masks.get(trait, 0) | 1 << number

    def having(sort: str) -> dict[str, int]:
        return {detail: masks[each, detail] for each, detail in sorted(masks) if each == sort}

    expressions = having(SHAPE)
    shapes = compile_shapes([(each, assembler.places[SHAPE, each]) for each in expressions])
    gazetteer = Gazetteer(
        len(assembler.tests),
        [masks.get((CATEGORY, name), 0) for name in CATEGORIES],
        [masks.get((KIND, kind), 0) for kind in KINDS],
        [_union(accepted, list(expressions.values())) for accepted in shapes.accepts],
        having(OPENS),
        assembler.tags,
    )
    script = open_script(language, vocabulary.signs)
    for sort in NAME, STEM:
        for written, mask in having(sort).items():
            atoms = script.atoms(written)
            if len(atoms) != 1:
                raise G2PError(f"{assembler.places[sort, written]}: {written!r} is not one atom")
            gazetteer.add_class(atoms[0][2], mask, is_stem=sort == STEM)
    for form in vocabulary.forms:
        gazetteer.add_form(script, form)
    return Program(
        assembler.code,
        compiler.lines,
        compiler.phrases,
        *compiler.filters(),
        shapes.columns,
        shapes.steps,
        shapes.second_start,
        compiler.wording.finish(),
        gazetteer.tables(),
        zlib.compress(pickle.dumps(gazetteer), 1),
        vocabulary.signs,
        compiler.readings,
        compiler.sources,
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
        phrases: Mapping[str, Sequence[GrammarRule]],
        has_filters: bool,
    ) -> None:
        self._language = language
        self._has_filters = has_filters
        self._filters: dict[int, dict[int, int]] = {}  # [test][place]: the lines that it allows
        self.assembler = Assembler(phrases, has_filters)
        self.wording = WordingCompiler(language, vocabulary)
        self.lines, self.phrases = array("i"), array("Q")
        self.sources: list[str] = []
        self.readings: list[tuple[str, ...]] = []
        for name, lines in phrases.items():
            if len(lines) > GROUP:
                raise G2PError(f"{lines[GROUP].place}: a phrase has over {GROUP} lines")
            if len(self.sources) % GROUP + len(lines) > GROUP:
                self.sources += [""] * (-len(self.sources) % GROUP)
                self.lines.extend([0] * (LINE_SIZE * len(self.sources) - len(self.lines)))
            group, first = divmod(len(self.sources), GROUP)
            self.phrases.extend([group, (1 << len(lines)) - 1 << first])
            for line in lines:
                try:
                    self._add_line(name, line)
                except G2PError as error:
                    raise G2PError(f"{line.place}: {error}") from None
                self._add_filters(line)
                self.sources.append(f"{line.place}: {line.text}")

    def _add_filters(self, line: GrammarRule) -> None:
        group, bit = divmod(len(self.sources), GROUP)
        tests = dict(enumerate(self.assembler.opening_tests(line), group * PLACES))
        for place, test in tests.items():
            allowed = self._filters.setdefault(test, {})
            allowed[place] = allowed.get(place, 0) | 1 << bit

    def filters(self) -> tuple["array[int]", "array[int]"]:
        """Those of each test in turn, and where each test's start."""
        filters, starts = array("Q"), array("i", [0])
        for test in self.assembler.tests.values():
            filters.extend(chain.from_iterable(self._filters.get(test, {}).items()))
            starts.append(len(filters) // 2)
        return filters, starts

    def _add_line(self, phrase: str, line: GrammarRule) -> None:
        start = self.assembler.add_line(line, self.wording.add_condition)
        kind, reading, template = 0, 0, (0, 0)
        if phrase == STAGES[1]:
            reading = self._reading(line)
        elif phrase == STAGES[2]:
            if line.action or line.kind not in ("none", *BOUNDARIES):
                raise G2PError("a line of Breaks starts with sentence, phrase or none")
            kind = BOUNDARIES.index(None if line.kind == "none" else line.kind)
        elif line.kind in KINDS:
            kind = KINDS.index(line.kind)
            template = self.wording.add_template(line.action, self.assembler.slots)
        else:
            raise G2PError(f"{line.kind} is not a kind of item")
        same_as = -1
        match line:
            case GrammarRule("", (), (syntax.Call(called, ()),), (), (), "") if self._has_filters:
                same_as = self.assembler.numbers[called]
        self.lines.extend([start, kind, reading, same_as, *template])

    def _reading(self, line: GrammarRule) -> int:
        if line.kind == "join" and not line.action:
            return JOINS
        phonemes = tuple(line.action[1:-1].split())
        if line.kind or not phonemes or line.action[0] + line.action[-1] != "//":
            raise G2PError("a line of Words starts with join, or ends in -> /phonemes/")
        for phoneme in sorted(set(phonemes) - set(self._language.phonemes)):
            raise G2PError(f"unknown phoneme {phoneme!r}")
        self.readings.append(phonemes)
        return len(self.readings) - 1
