"""Parses a language's grammar files into the rules of each phrase.

There are two passes. The first reads the files and collects the statements of each class, pattern
and phrase, so that a name can be used before it is defined, and added to afterwards. The second
parses those statements, and expands each name where it is used. A definition with a parameter is
like a macro: `Range[Price]` is a phrase of its own, with `Price` put in for the parameter.
"""

import re
from collections.abc import Iterator, Mapping
from functools import partial
from posixpath import dirname
from typing import NamedTuple

from sinhala_g2p.errors import G2PError
from sinhala_g2p.text.grammar.constants import BOUNDARY_NUMBERS, CATEGORIES, STAGES
from sinhala_g2p.text.grammar.data_files import DataFiles
from sinhala_g2p.text.grammar.diagnostics import error_at, locating_errors, suggest_name
from sinhala_g2p.text.grammar.gazetteer import GAZETTEERS
from sinhala_g2p.text.grammar.patterns import parse_pattern
from sinhala_g2p.text.grammar.roles import Roles
from sinhala_g2p.text.grammar.syntax import (
    CATEGORY,
    NO_ATOM,
    AtomTest,
    Condition,
    FormLookup,
    GrammarRule,
    Pattern,
    PhraseCall,
    atom_with,
)
from sinhala_g2p.text.kinds import KINDS

MAX_NESTING = 24  # Of includes, and of definitions that use one another.

# What a rule can start with: a kind of item, `join` in Words, or a boundary in Breaks.
_RULE_KINDS = frozenset((*KINDS, "join", *BOUNDARY_NUMBERS)) - {"", "line break"}
_HEADER = re.compile(
    r"(?P<keyword>class|pattern|phrase) (?P<name>[A-Z]\w*)"
    r"(?:\[(?P<parameter>\w+)\])?(?: =(?P<body>.*))?"
)
_CONDITION = re.compile(r"(?P<negation>!?)(?P<name>\w+)\((?P<captures>[\w, ]*)\)(?:, |$)")
_ESCAPE = re.compile(r"\\u([0-9a-f]{4})")  # It stands for a character that cannot be typed.
_CONTEXT_MARK = re.compile(r"(?<!\S)_(?!\S)")
_ROLE = re.compile(r"\w+\.[\w.]*")


class _Statement(NamedTuple):
    location: str
    text: str
    parameter: str = ""  # That of the definition that it is in.


class _Definition(NamedTuple):
    keyword: str  # "class", "pattern" or "phrase".
    statements: list[_Statement]


def parse_grammar(
    path: str, files: DataFiles, roles: Roles, cues: Mapping[str, Pattern]
) -> dict[str, list[GrammarRule]]:
    """Return the rules of each phrase of a grammar file and its includes. The stages come first.

    `cues` has the pattern of each role, such as `before.day`, for which the language has words.
    """
    definitions = {stage: _Definition("phrase", []) for stage in _stages_in_order()}
    _collect_definitions(path, files, definitions, depth=0)
    return _Resolver(definitions, roles, cues).resolve_all()


def _stages_in_order() -> list[str]:
    return sorted(STAGES, key=STAGES.__getitem__)


def _split_statements(path: str, text: str) -> list[_Statement]:
    """Return a file's statements. A line that starts with `if`, `->` or `...` continues one."""
    statements: list[_Statement] = []
    for number, raw_line in enumerate(text.split("\n"), 1):
        line = _ESCAPE.sub(lambda escape: chr(int(escape[1], 16)), " ".join(raw_line.split()))
        if statements and line.startswith(("if ", "-> ", "... ")):
            start = statements.pop()
            statements.append(start._replace(text=f"{start.text} {line.removeprefix('... ')}"))
        elif line and not line.startswith(("#", "e.g. ")):  # Only the tests read examples.
            statements.append(_Statement(f"{path}:{number}", line))
    return statements


def _collect_definitions(
    path: str, files: DataFiles, definitions: dict[str, _Definition], depth: int
) -> None:
    """Add the statements of a file, and of those that it includes, to their definitions."""
    phrase: _Definition | None = None  # The one whose rules are being read.
    parameter = ""
    for statement in _split_statements(path, files.read_text(path)):
        with locating_errors(statement.location):
            if statement.text.startswith("include "):
                if depth == MAX_NESTING:
                    raise G2PError("the files include each other, or nest too deeply")
                included = statement.text.removeprefix("include ")
                _collect_definitions(included, files, definitions, depth + 1)
                phrase = None
            elif header := _match_header(statement.text):
                definition = _open_definition(header["keyword"], header["name"], definitions)
                parameter = header["parameter"] or ""
                if definition.keyword == "phrase":
                    phrase = definition
                else:
                    phrase = None
                    if definition.keyword == "pattern":
                        _check_replacement(header["name"], statement.location, definition)
                    body = _Statement(statement.location, header["body"], parameter)
                    definition.statements.append(body)
            elif phrase:
                phrase.statements.append(statement._replace(parameter=parameter))
            else:
                raise G2PError("expected class, pattern, phrase or include")


def _match_header(text: str) -> re.Match[str] | None:
    """Match the start of a definition. A class or a pattern has `=` in it, and a phrase has not."""
    header = _HEADER.fullmatch(text)
    if header is None:
        return None
    has_body = header["body"] is not None
    needs_body = header["keyword"] != "phrase"
    return header if has_body == needs_body else None


def _open_definition(keyword: str, name: str, definitions: dict[str, _Definition]) -> _Definition:
    """Return the definition of a name to add statements to, which is made if it is new."""
    definition = definitions.setdefault(name, _Definition(keyword, []))
    if definition.keyword != keyword or name in CATEGORIES or name in GAZETTEERS:
        raise G2PError(f"the name {name} is taken")
    return definition


def _check_replacement(name: str, location: str, definition: _Definition) -> None:
    """Raise an error if a pattern is defined again in one folder, since only the first counts."""
    for earlier in definition.statements:
        if dirname(earlier.location) == dirname(location):
            raise G2PError(f"{name} is a pattern already, at {earlier.location}")


class _Resolver:
    """Turns the statements of definitions into patterns and rules, each when it is first used."""

    def __init__(
        self, definitions: Mapping[str, _Definition], roles: Roles, cues: Mapping[str, Pattern]
    ) -> None:
        self._definitions = definitions
        self._roles = roles
        self._cues = cues
        self._phrases: dict[str, list[GrammarRule]] = {stage: [] for stage in _stages_in_order()}
        self._expansions: dict[str, Pattern] = {}
        self._in_progress: list[str] = []  # The definitions that are being expanded.

    def resolve_all(self) -> dict[str, list[GrammarRule]]:
        """Expand every definition that takes no parameter, and return the rules of each phrase."""
        for name, definition in self._definitions.items():
            if not any(statement.parameter for statement in definition.statements):
                self._expand_once(name)
        return self._phrases

    def _resolve(self, location: str, name: str) -> Pattern:
        """Return what a name in the pattern at a location stands for."""
        # A role in an argument is checked here too, so that an error names the line that has it.
        for role in _ROLE.findall(name):
            self._roles.use(role, location)
        if name in CATEGORIES:
            return (atom_with(CATEGORY, name),)
        if "[" not in name:
            gazetteer, _, tag = name.partition(".")
            if gazetteer in GAZETTEERS:
                return (FormLookup(gazetteer, tag),)
            if tag:
                return self._cues.get(name, (AtomTest(NO_ATOM),))
        return self._expand_once(name)

    def _expand_once(self, name: str) -> Pattern:
        if name in self._in_progress:
            raise G2PError(f"{name} is defined by itself")
        if len(self._in_progress) == MAX_NESTING:
            raise G2PError("the definitions nest too deeply")
        if name not in self._expansions:
            self._in_progress.append(name)
            self._expansions[name] = self._expand(name)
            self._in_progress.pop()
        return self._expansions[name]

    def _expand(self, name: str) -> Pattern:
        """Return the pattern of a defined name, which can have an argument as in `Range[Price]`."""
        base_name, _, argument = name.removesuffix("]").partition("[")
        if base_name not in self._definitions:
            known = [*self._definitions, *CATEGORIES, *GAZETTEERS, *sorted(_RULE_KINDS)]
            raise G2PError(f"nothing is called {base_name}{suggest_name(base_name, known)}")
        definition = self._definitions[base_name]
        for statement in definition.statements:
            if statement.parameter and not argument:
                raise G2PError(f"{base_name} takes a parameter")
            if argument and not statement.parameter:
                raise G2PError(f"{base_name} takes no parameter")

        if definition.keyword == "phrase":
            rules = self._phrases.setdefault(name, [])
            rules += [self._parse_rule(statement, argument) for statement in definition.statements]
            return (PhraseCall(name),)
        if definition.keyword == "pattern":
            # The first counts, which lets a language replace a pattern of the shared files.
            return self._parse_body(definition.statements[0], argument)
        members = self._class_members(definition, argument)
        return (AtomTest(NO_ATOM.union(*(member.traits for member in members))),)

    def _class_members(self, definition: _Definition, argument: str) -> Iterator[AtomTest]:
        for statement in definition.statements:
            for member in self._parse_body(statement, argument):
                if not isinstance(member, AtomTest):
                    raise error_at(statement.location, "each member of a class is one atom")
                yield member

    def _parse_body(self, statement: _Statement, argument: str) -> Pattern:
        with locating_errors(statement.location):
            return self._parse_pattern(_substitute(statement, argument), statement.location)

    def _parse_pattern(self, text: str, location: str) -> Pattern:
        return parse_pattern(text, partial(self._resolve, location))

    def _parse_rule(self, statement: _Statement, argument: str) -> GrammarRule:
        location = statement.location
        with locating_errors(location):
            text, _, action = _substitute(statement, argument).partition(" -> ")
            text, _, condition_text = text.partition(" if ")
            kind, _, patterns = text.partition(" ")
            if kind not in _RULE_KINDS:
                kind = ""
                patterns = text
            conditions = _parse_conditions(condition_text)
            left, target, right = (
                self._parse_pattern(part, location) for part in _split_contexts(patterns)
            )
            if not target:
                raise G2PError("the rule has no target")
        return GrammarRule(kind, left, target, right, conditions, action, location, statement.text)


def _substitute(statement: _Statement, argument: str) -> str:
    """Return a statement's text with an argument in place of its definition's parameter."""
    if not statement.parameter:
        return statement.text
    return re.sub(rf"\b{statement.parameter}\b", argument, statement.text)


def _split_contexts(text: str) -> list[str]:
    """Return the left context, the target and the right context of a rule."""
    parts = _CONTEXT_MARK.split(text)
    if len(parts) == 1:
        return ["", text, ""]
    if len(parts) != 3:
        raise G2PError("a rule with a context has _ on both sides of its target")
    return parts


def _parse_conditions(text: str) -> tuple[Condition, ...]:
    if _CONDITION.sub("", text):
        raise G2PError(f"expected conditions such as below(low, high), not {text!r}")
    return tuple(
        Condition(
            name=found["name"],
            captures=tuple(found["captures"].replace(",", " ").split()),
            is_negative=found["negation"] == "!",
        )
        for found in _CONDITION.finditer(text)
    )
