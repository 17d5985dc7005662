"""Parses the lines of a rule file that are made of symbols: clauses and class definitions.

Patterns are parsed by recursive descent, with this grammar:

    clause    = ("keep" target | target "->" output) ["/" sequence "_" sequence]
    sequence  = {element ["*"]}
    element   = symbol | Class | "#" | "(" sequence ")" | "{" sequence {"," sequence} "}"
"""

import re
from collections import deque
from collections.abc import Collection, Mapping

from sinhala_g2p.errors import G2PError
from sinhala_g2p.rules.alphabet import BOUNDARY
from sinhala_g2p.rules.clauses import (
    MAX_SIDE_LENGTH,
    Alternation,
    Clause,
    ClauseOutput,
    Element,
    Pattern,
    Repetition,
    SymbolSet,
    copy_of,
)

MAX_CLAUSE_TOKENS = 200  # This also bounds the depth of the recursion.
NOTHING = "∅"
DOTTED_CIRCLE = "◌"  # A combining sign may be written on this, to be legible.

_TOKEN = re.compile(
    r"""
      "[^"\s]+"                      # A quoted symbol.
    | -> | [→(){},*/_\#"]            # An operator.
    | (?: (?!->) [^\s→(){},*/_\#"] )+  # A name, which ends at white space or an operator.
    """,
    re.VERBOSE,
)
_OPERATORS = {"->", "→", NOTHING, *'(){},*/_#"'}
_BACKREFERENCE = re.compile(r"\\([0-9])")
_CODE_POINT = re.compile(r"U\+([0-9A-F]{4})")


class ClauseParser:
    """A parser of clauses, which remembers the classes that have been defined.

    Attributes:
        matched_symbols: The location and the names of the symbols of each literal in a pattern.
            Whether a word can ever hold them is known only when all the rules have been read.
    """

    def __init__(self, letters: Collection[str], classes: Mapping[str, SymbolSet]) -> None:
        self.matched_symbols: list[tuple[str, list[str]]] = []
        self._letters = frozenset(letters)
        self._classes = dict(classes)
        self._location = ""

    def define_class(self, definition: str, location: str) -> None:
        """Define a class from the text `Name = members`, or `Name = members - exceptions`."""
        self._location = location
        name, _, body = (part.strip() for part in definition.partition("="))
        if not body or not _is_class_name(name):
            raise self._error("expected 'class Name = members', with a capital letter first")
        members, _, exceptions = f" {body} ".partition(" - ")
        self._classes[name] = self._parse_members(members) - self._parse_members(exceptions)

    def parse_clause(self, line: str, location: str) -> Clause:
        """Return the clause on a line."""
        self._location = location
        tokens = ["->" if token == "→" else token for token in _TOKEN.findall(line)]
        if len(tokens) > MAX_CLAUSE_TOKENS:
            raise self._error(f"a clause may have at most {MAX_CLAUSE_TOKENS} parts")
        change, context = _split_at(tokens, "/") if "/" in tokens else (tokens, ["_"])
        if "_" not in context:
            raise self._error("the context needs a '_' where the target stands")
        target, output = self._parse_change(change)
        if max(len(target), len(output)) > MAX_SIDE_LENGTH:
            raise self._error(f"a target or an output may have at most {MAX_SIDE_LENGTH} symbols")
        left, right = map(self._parse_pattern, _split_at(context, "_"))
        return Clause(target, output, left, right, location, line)

    def _error(self, message: str) -> G2PError:
        return G2PError(f"{self._location}: {message}")

    def _parse_members(self, text: str) -> SymbolSet:
        """Return all the symbols in a list of symbols and classes."""
        members: set[str] = set()
        for token in text.replace(",", " ").split():
            members.update(*self._parse_name(token))
        return frozenset(members)

    def _parse_change(self, tokens: list[str]) -> tuple[tuple[SymbolSet, ...], ClauseOutput]:
        """Return the target and the output, from the part of a clause before its context."""
        if tokens[:1] == ["keep"]:
            target = self._parse_target(tokens[1:])
            return target, copy_of(target)
        if "->" not in tokens:
            raise self._error("expected 'target -> output / left _ right', or a keyword")
        target_tokens, output_tokens = _split_at(tokens, "->")
        target = self._parse_target(target_tokens)
        return target, self._parse_output(output_tokens, len(target))

    def _parse_target(self, tokens: list[str]) -> tuple[SymbolSet, ...]:
        if tokens == [NOTHING]:
            return ()
        pattern = self._parse_pattern(tokens)
        target = tuple(
            element
            for element in pattern
            if isinstance(element, frozenset) and BOUNDARY not in element
        )
        if not target or len(target) < len(pattern):
            raise self._error("a target is ∅, or symbols and classes with no '#', '*' or '( )'")
        return target

    def _parse_output(self, tokens: list[str], target_length: int) -> ClauseOutput:
        if tokens == [NOTHING]:
            return ()
        if not tokens:
            raise self._error("the output is missing; write ∅ to delete")
        output: list[str | int] = []
        for token in tokens:
            if backreference := _BACKREFERENCE.fullmatch(token):
                number = int(backreference[1])
                if not 1 <= number <= target_length:
                    raise self._error(f"the target has no symbol {number} to copy")
                output.append(number - 1)
            elif token in _OPERATORS or _is_class_name(token):
                raise self._error(f"{token!r} cannot be in an output; \\1 copies a matched symbol")
            else:
                output += self._parse_literal(token)
        return tuple(output)

    def _parse_pattern(self, tokens: list[str]) -> Pattern:
        """Return the pattern that all of the tokens make."""
        remaining = deque(tokens)
        pattern = self._parse_sequence(remaining)
        if remaining:
            raise self._error(f"unexpected {remaining[0]!r}")
        return pattern

    def _parse_sequence(self, tokens: deque[str]) -> Pattern:
        """Consume tokens up to a comma, a closing bracket or the end, and return their pattern."""
        elements: list[Element] = []
        while tokens and tokens[0] not in (")", "}", ","):
            token = tokens.popleft()
            if token == "(":
                elements.append(Repetition(self._parse_sequence(tokens), is_unbounded=False))
                self._expect(tokens, ")")
            elif token == "{":
                elements.append(self._parse_alternation(tokens))
            elif token == "*" and elements:
                elements.append(Repetition((elements.pop(),), is_unbounded=True))
            elif token in _OPERATORS and token != BOUNDARY:
                raise self._error(f"unexpected {token!r}")
            else:
                elements += self._parse_name(token)
        return tuple(elements)

    def _parse_alternation(self, tokens: deque[str]) -> Element:
        """Consume the options after a `{`. If each is a single symbol, return them as one set."""
        options = [self._parse_sequence(tokens)]
        while tokens and tokens[0] == ",":
            tokens.popleft()
            options.append(self._parse_sequence(tokens))
        self._expect(tokens, "}")
        if not all(options):
            raise self._error("a choice in '{ }' is empty")
        members: set[str] = set()
        for first, *rest in options:
            if rest or not isinstance(first, frozenset):
                return Alternation(tuple(options))
            members |= first
        return frozenset(members)

    def _expect(self, tokens: deque[str], bracket: str) -> None:
        if not tokens or tokens.popleft() != bracket:
            raise self._error(f"{bracket!r} is missing")

    def _parse_name(self, token: str) -> list[SymbolSet]:
        """Return a set for each position that a class, a literal or the boundary matches."""
        if token == BOUNDARY:
            return [frozenset([BOUNDARY])]
        if _is_class_name(token):
            if token not in self._classes:
                raise self._error(f'there is no class {token}; for a symbol, write "{token}"')
            return [self._classes[token]]
        names = self._parse_literal(token)
        self.matched_symbols.append((self._location, names))
        return [frozenset([name]) for name in names]

    def _parse_literal(self, token: str) -> list[str]:
        """Return the symbols that a token names: each of its letters, or else one phoneme."""
        if code_point := _CODE_POINT.fullmatch(token):
            token = chr(int(code_point[1], 16))
        token = token.strip('"').replace(DOTTED_CIRCLE, "")
        if token in ("", BOUNDARY) or not all(map(_is_bmp_character, token)):
            raise self._error(f"{token!r} cannot be a symbol")
        return list(token) if self._letters.issuperset(token) else [token]


def _is_class_name(token: str) -> bool:
    return token.isascii() and token.isidentifier() and token[0].isupper()


def _is_bmp_character(character: str) -> bool:
    """Return whether a character is in the Basic Multilingual Plane, and is not a surrogate."""
    return character < "\ud800" or "\ue000" <= character <= "\uffff"


def _split_at(tokens: list[str], separator: str) -> tuple[list[str], list[str]]:
    """Return the tokens before the first `separator`, and those after it."""
    index = tokens.index(separator)
    return tokens[:index], tokens[index + 1 :]
