"""Reads the rule notation, which docs/rules.md describes."""

import re
from collections.abc import Callable, Collection, Iterable, Mapping

from sinhala_g2p.errors import G2PError
from sinhala_g2p.rules.actions import ActionRules
from sinhala_g2p.rules.clauses import (
    LONGEST_SIDE,
    Choice,
    Clause,
    Element,
    Pattern,
    Repeat,
    Rule,
    Symbols,
)
from sinhala_g2p.rules.syntax import BOUNDARY, LexiconEntry, RuleSet

VERSION = 1
LONGEST_CLAUSE = 200  # In tokens, which also bounds the nesting.
DEEPEST_INCLUDE = 8
MOST_CLAUSES = 10_000

_TOKEN = re.compile(r'"[^"\s]+"|->|[→(){},*/_#"]|(?:(?!->)[^\s→(){},*/_#"])+')
_EDGE_RULE = r"# ([^\s{]+ )+\{( ?[KRIA]:\S+)+ ?\}"  # In the Tamil paper's format, and no comment.
_SPECIAL = {"->", "→", "∅", *'(){},*/_#"'}

# Given the name in an `include` and the path of the file that has it, gives a path and its text.
Include = Callable[[str, str], tuple[str, str]]


class Parser:
    """`letters` and `phonemes` are the symbols that a word can hold before the first rule."""

    def __init__(
        self,
        include: Include,
        letters: Collection[str],
        phonemes: Iterable[str] = (),
        classes: Mapping[str, Symbols] | None = None,
    ) -> None:
        self._include = include
        self._letters = frozenset(letters)
        self._known = {*letters, *phonemes}
        self._classes = dict(classes or {})
        self._unchecked: list[tuple[str, Iterable[str]]] = []
        self._result = RuleSet()
        self._open_rule: Rule | None = None
        self._clauses = 0
        self._place = ""
        self._actions = ActionRules(self._letters)
        self._actions_at: int | None = None  # They apply where the first of their lines stands.

    def parse(self, path: str, text: str) -> RuleSet:
        self._read(path, text, 0)
        if self._actions_at is not None:
            self._result.rules[self._actions_at : self._actions_at] = self._actions.rules()
            self._known |= self._result.written
        for place, symbols in self._unchecked:
            for symbol in sorted(set(symbols) - self._known):
                raise G2PError(
                    f"{place}: {symbol!r} is no letter or phoneme, and no rule writes it"
                )
        self._result.rules = [rule for rule in self._result.rules if rule.clauses]
        return self._result

    def _error(self, message: str) -> G2PError:
        return G2PError(f"{self._place}: {message}")

    def _read(self, path: str, text: str, depth: int) -> None:
        for number, line in enumerate(re.split("\r\n|\r|\n", text), 1):
            line = " ".join(line.split())
            if not line or (line.startswith("#") and not re.fullmatch(_EDGE_RULE, line)):
                continue
            self._place = f"{path}:{number}"
            keyword, _, rest = line.partition(" ")
            if keyword == "include":
                self._read_included(rest, path, depth)
            elif keyword == "rule":
                self._open_rule = Rule(rest or self._place, [])
                self._result.rules.append(self._open_rule)
            elif keyword == "class":
                self._read_class(rest)
            elif keyword in ("word", "stem"):
                entries = self._result.words if keyword == "word" else self._result.stems
                entries.append(self._entry(rest))
            elif keyword == "version":
                if rest != str(VERSION):
                    raise self._error(f"this sinhala-g2p reads version {VERSION}, not {rest!r}")
            elif ActionRules.is_row(line) or ActionRules.is_rule(line):
                self._read_action(line, path, depth)
            else:
                self._add(self._clause(line))

    def _read_action(self, line: str, path: str, depth: int) -> None:
        place = self._place
        self._count()
        self._open_rule = None
        if self._actions_at is None:
            self._actions_at = len(self._result.rules)
        if ActionRules.is_row(line):
            self._actions.add_row(line, place)
            return
        if not self._actions.mapping:
            self._read_included("mapping.rules", path, depth)
        self._actions.add_rule(line, place)

    def _read_included(self, name: str, path: str, depth: int) -> None:
        if depth == DEEPEST_INCLUDE:
            raise self._error("the files include each other, or nest too deeply")
        try:
            included = self._include(name, path)
        except G2PError as error:
            raise self._error(str(error)) from None
        self._open_rule = None
        self._count()
        self._read(*included, depth + 1)
        self._open_rule = None

    def _count(self) -> None:
        self._clauses += 1
        if self._clauses > MOST_CLAUSES:
            raise self._error(f"a model may have at most {MOST_CLAUSES:,} clauses")

    def _add(self, clause: Clause) -> None:
        self._count()
        if self._open_rule is None:
            self._result.rules.append(Rule(clause.text, [clause]))
        else:
            self._open_rule.clauses.append(clause)
        self._known.update(symbol for symbol in clause.output if isinstance(symbol, str))

    def _read_class(self, text: str) -> None:
        name, equals, body = (part.strip() for part in text.partition("="))
        if not (equals and body and _is_class_name(name)):
            raise self._error("expected 'class Name = members', with a capital letter first")
        included, _, excluded = f" {body} ".partition(" - ")
        added, removed = (
            frozenset().union(*(s for token in part.split() for s in self._sets(token)))
            for part in (included.replace(",", " "), excluded.replace(",", " "))
        )
        self._classes[name] = added - removed

    def _entry(self, text: str) -> LexiconEntry:
        spelling, _, phonemes = (part.strip() for part in text.partition("="))
        if not phonemes or not spelling or not self._letters.issuperset(spelling):
            raise self._error("expected one word of the language, then '=' and its phonemes")
        return LexiconEntry(spelling, tuple(phonemes.split()))

    def _clause(self, line: str) -> Clause:
        tokens = [token.replace("→", "->") for token in _TOKEN.findall(line)]
        if len(tokens) > LONGEST_CLAUSE:
            raise self._error(f"a clause may have at most {LONGEST_CLAUSE} parts")
        change, context = _cut(tokens, "/") or (tokens, ["_"])
        sides = _cut(context, "_")
        if sides is None:
            raise self._error("the context needs a '_' where the target stands")
        output: tuple[str | int, ...]
        if change[:1] == ["keep"]:
            target = self._target(change[1:])
            output = tuple(range(len(target)))
        elif halves := _cut(change, "->"):
            target = self._target(halves[0])
            output = self._output(halves[1], len(target))
        else:
            raise self._error("expected 'target -> output / left _ right', or a keyword")
        if max(len(target), len(output)) > LONGEST_SIDE:
            raise self._error(f"a target or an output may have at most {LONGEST_SIDE} symbols")
        left, right = map(self._pattern, sides)
        return Clause(target, output, left, right, self._place, line)

    def _target(self, tokens: list[str]) -> tuple[Symbols, ...]:
        if tokens == ["∅"]:
            return ()
        elements = self._pattern(tokens)
        sets = tuple(e for e in elements if isinstance(e, frozenset) and BOUNDARY not in e)
        if not sets or len(sets) < len(elements):
            raise self._error("a target is ∅, or symbols and classes with no '#', '*' or '( )'")
        return sets

    def _output(self, tokens: list[str], target_length: int) -> tuple[str | int, ...]:
        if tokens == ["∅"]:
            return ()
        if not tokens:
            raise self._error("the output is missing; write ∅ to delete")
        output: list[str | int] = []
        for token in tokens:
            if re.fullmatch(r"\\[0-9]", token):
                if not 1 <= int(token[1]) <= target_length:
                    raise self._error(f"the target has no symbol {token[1]} to copy")
                output.append(int(token[1]) - 1)
            elif token in _SPECIAL or _is_class_name(token):
                raise self._error(f"{token!r} cannot be in an output; \\1 copies a matched symbol")
            else:
                output += self._literals(token)
        return tuple(output)

    def _pattern(self, tokens: list[str]) -> Pattern:
        stack = tokens[::-1]
        pattern = self._sequence(stack)
        if stack:
            raise self._error(f"unexpected {stack[-1]!r}")
        return pattern

    def _sequence(self, stack: list[str]) -> Pattern:
        elements: list[Element] = []
        while stack and stack[-1] not in (")", "}", ","):
            token = stack.pop()
            if token == "(":
                elements.append(Repeat(self._sequence(stack), many=False))
                self._close(stack, ")")
            elif token == "{":
                elements.append(self._choice(stack))
            elif token == "*" and elements:
                elements.append(Repeat((elements.pop(),), many=True))
            elif token in _SPECIAL and token != BOUNDARY:
                raise self._error(f"unexpected {token!r}")
            else:
                elements += self._sets(token)
        return tuple(elements)

    def _choice(self, stack: list[str]) -> Element:
        options = [self._sequence(stack)]
        while stack[-1:] == [","]:
            stack.pop()
            options.append(self._sequence(stack))
        self._close(stack, "}")
        if not all(options):
            raise self._error("a choice in '{ }' is empty")
        sets = [first for first, *rest in options if isinstance(first, frozenset) and not rest]
        return frozenset().union(*sets) if len(sets) == len(options) else Choice(tuple(options))

    def _close(self, stack: list[str], bracket: str) -> None:
        if not stack or stack.pop() != bracket:
            raise self._error(f"{bracket!r} is missing")

    def _sets(self, token: str) -> list[Symbols]:
        if token == BOUNDARY:
            return [frozenset(BOUNDARY)]
        if _is_class_name(token):
            if token not in self._classes:
                raise self._error(f'there is no class {token}; for a symbol, write "{token}"')
            return [self._classes[token]]
        symbols = self._literals(token)
        self._unchecked.append((self._place, symbols))
        return [frozenset([symbol]) for symbol in symbols]

    def _literals(self, token: str) -> list[str]:
        """One phoneme, or each letter of a stretch of spelling."""
        if re.fullmatch("U[+][0-9A-F]{4}", token):
            token = chr(int(token[2:], 16))
        token = token.strip('"').replace("◌", "")
        if token in ("", BOUNDARY) or any("\ud800" <= c < "\ue000" or c > "\uffff" for c in token):
            raise self._error(f"{token!r} cannot be a symbol")
        return list(token) if self._letters.issuperset(token) else [token]


def _is_class_name(token: str) -> bool:
    return token.isascii() and token.isidentifier() and token[0].isupper()


def _cut(tokens: list[str], at: str) -> tuple[list[str], list[str]] | None:
    if at not in tokens:
        return None
    index = tokens.index(at)
    return tokens[:index], tokens[index + 1 :]
