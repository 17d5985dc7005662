"""Reads the grammar notation, which docs/grammar.md describes."""

import re
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from typing import NamedTuple

from sinhala_g2p.errors import G2PError
from sinhala_g2p.text.grammar.gazetteer import GAZETTEERS
from sinhala_g2p.text.grammar.patterns import PatternReader
from sinhala_g2p.text.grammar.syntax import (
    CATEGORIES,
    CATEGORY,
    STAGES,
    Call,
    Condition,
    Element,
    GrammarRule,
    LookUp,
    Pattern,
    Test,
)
from sinhala_g2p.text.kinds import KINDS

DEEPEST = 24  # Of includes, and of definitions that use one another.
LINE_KINDS = frozenset((*KINDS[2:], "join", "none", "phrase", "sentence"))

_HEADING = re.compile(r"(class|pattern|phrase) ([A-Z]\w*)(?:\[(\w+)\])?(?: =(.*))?")
_CONDITION = re.compile(r"(!?)(\w+)\(([\w, ]*)\)(?:, |$)")


class _Statement(NamedTuple):
    place: str
    parameter: str
    text: str


class _Definition(NamedTuple):
    keyword: str
    statements: list[_Statement]


class Parser:
    """`read` gives the text of a file. `cues` has the patterns of names such as `before.day`."""

    def __init__(self, read: Callable[[str], str], cues: Mapping[str, Pattern]) -> None:
        self._read_file, self._cues = read, cues
        self._definitions = {stage: _Definition("phrase", []) for stage in STAGES}
        self._phrases: dict[str, list[GrammarRule]] = {stage: [] for stage in STAGES}
        self._resolved: dict[str, Pattern] = {}
        self._open: list[str] = []

    def parse(self, name: str) -> dict[str, list[GrammarRule]]:
        """The lines of each phrase. The stages come first."""
        self._read(name, 0)
        for name, definition in self._definitions.items():
            if not any(statement.parameter for statement in definition.statements):
                self._resolve(name)
        return self._phrases

    def _read(self, name: str, depth: int) -> None:
        phrase: tuple[list[_Statement], str] | None = None
        for place, text in _statements(name, self._read_file(name)):
            heading = _HEADING.fullmatch(text)
            with _naming(place):
                if text.startswith("include "):
                    if depth == DEEPEST:
                        raise G2PError("the files include each other, or nest too deeply")
                    self._read(text.removeprefix("include "), depth + 1)
                    phrase = None
                elif heading and (heading[1] == "phrase") == (heading[4] is None):
                    keyword, word, parameter, body = heading.groups("")
                    statements = self._define(keyword, word)
                    phrase = (statements, parameter) if keyword == "phrase" else None
                    statements += [] if phrase else [_Statement(place, parameter, body)]
                elif phrase:
                    phrase[0].append(_Statement(place, phrase[1], text))
                else:
                    raise G2PError("expected class, pattern, phrase or include")

    def _define(self, keyword: str, name: str) -> list[_Statement]:
        """A class or a phrase can be added to. Of two patterns with one name, the first counts."""
        definition = self._definitions.setdefault(name, _Definition(keyword, []))
        if definition.keyword != keyword or name in (*CATEGORIES, *GAZETTEERS):
            raise G2PError(f"the name {name} is taken")
        return definition.statements

    def _resolve(self, name: str) -> Pattern:
        if name in self._open:
            raise G2PError(f"{name} is defined by itself")
        if len(self._open) == DEEPEST:
            raise G2PError("the definitions nest too deeply")
        if name not in self._resolved:
            self._open.append(name)
            self._resolved[name] = self._meaning(name)
            self._open.pop()
        return self._resolved[name]

    def _meaning(self, name: str) -> Pattern:
        word, _, argument = name.removesuffix("]").partition("[")
        table, _, tag = word.partition(".")
        if name in CATEGORIES:
            return (Test(frozenset({(CATEGORY, name)})),)
        if table in GAZETTEERS and not argument:
            return (LookUp(table, tag),)
        if table.islower() and tag and not argument:
            # A language need not have words for every role.
            return self._cues.get(name, (Test(frozenset()),))
        if word not in self._definitions:
            raise G2PError(f"nothing is called {word}")

        keyword, statements = self._definitions[word]
        elements: list[Element] = []
        lines = self._phrases.setdefault(name, []) if keyword == "phrase" else []
        for place, parameter, text in statements[: 1 if keyword == "pattern" else None]:
            with _naming(place):
                if bool(parameter) != bool(argument):
                    raise G2PError(f"{word} takes {'a' if parameter else 'no'} parameter")
                filled = re.sub(rf"\b{parameter}\b", argument, text) if parameter else text
                if keyword == "phrase":
                    lines.append(self._line(filled, place))
                else:
                    elements += self._pattern(filled)
        if keyword != "class":
            return (Call(name),) if keyword == "phrase" else tuple(elements)
        if not all(isinstance(element, Test) for element in elements):
            raise G2PError(f"{statements[0].place}: each member of a class is one atom")
        tests = [element for element in elements if isinstance(element, Test)]
        return (Test(frozenset().union(*(test.traits for test in tests))),)

    def _pattern(self, text: str) -> Pattern:
        return PatternReader(text, self._resolve).read()

    def _line(self, text: str, place: str) -> GrammarRule:
        rest, _, action = text.partition(" -> ")
        rest, _, asked = rest.partition(" if ")
        kind, _, after_kind = rest.partition(" ")
        kind, rest = (kind, after_kind) if kind in LINE_KINDS else ("", rest)
        if _CONDITION.sub("", asked):
            raise G2PError(f"expected conditions such as below(low, high), not {asked!r}")
        conditions = tuple(
            Condition(name, tuple(captures.replace(",", " ").split()), bool(negation))
            for negation, name, captures in _CONDITION.findall(asked)
        )
        parts = re.split(r"(?<!\S)_(?!\S)", rest)
        if len(parts) not in (1, 3):
            raise G2PError("a line with a context has _ on both sides of its target")
        left, target, right = map(self._pattern, parts if parts[1:] else ["", rest, ""])
        if not target:
            raise G2PError("the line has no target")
        return GrammarRule(kind, left, target, right, conditions, action, place, text)


def _statements(name: str, text: str) -> list[tuple[str, str]]:
    """A line that starts with `if`, `->` or `...` goes on with the one before."""
    statements: list[tuple[str, str]] = []
    for number, line in enumerate(text.split("\n"), 1):
        line = " ".join(line.split())
        if statements and line.startswith(("if ", "-> ", "... ")):
            place, start = statements.pop()
            statements.append((place, f"{start} {line.removeprefix('... ')}"))
        elif line and not line.startswith(("#", "e.g. ")):  # Only the tests read examples.
            statements.append((f"{name}:{number}", line))
    return statements


@contextmanager
def _naming(place: str) -> Iterator[None]:
    try:
        yield
    except G2PError as error:
        if re.match(r"\S+:\d+: ", str(error)):
            raise
        raise G2PError(f"{place}: {error}") from None
