"""Compiles all the regular expressions of a grammar to two automata that read an atom's spelling.

An expression can have characters, `.`, `\\d`, `[a-z]`, `[^a-z]`, groups with `|`, and `*`, `+`,
`?`, `{n}` and `{n,m}`. It must match the whole of an atom. The state that a spelling ends in tells
which expressions match it, so a new atom is tested against all of them in one walk.

The unanchored alternatives of each expression, which start with `.*` or `.+`, have an automaton of
their own. One for all would have to track both how a word starts and how it may end, and would be
too large for the processor's cache.
"""

import re
from array import array
from collections.abc import Sequence
from typing import NamedTuple

from sinhala_g2p.errors import G2PError
from sinhala_g2p.files.language_data import character_range
from sinhala_g2p.rules.alphabet import BOUNDARY, Alphabet
from sinhala_g2p.rules.clauses import Alternation, Pattern, Repetition
from sinhala_g2p.rules.dfa import TooComplexError, build_dfa
from sinhala_g2p.text.grammar.diagnostics import error_at
from sinhala_g2p.text.grammar.program import RegexAutomata

MAX_REGEX_STATES = 8000
MAX_REGEX_SIZE = 400  # In sets of characters, once the counts are written out.

_END = ""  # The token after the last.
_TOKEN = re.compile(
    r"""
      \[\^?(?:\\.|[^]\\])+\]            # A set.
    | \\.                               # An escape.
    | \{[0-9]{1,2}(?:,[0-9]{1,2})?\}    # A count.
    | .
    """,
    re.VERBOSE,
)
_SET_MEMBER = re.compile(r"(\\?.)(?:-(\\?.))?")
_ESCAPE = re.compile(r"\\.")
_DIGIT = r"\d"
_QUANTIFIERS = {"*": (0, None), "+": (1, None), "?": (0, 1)}  # The least and the greatest count.
_NEVER: Pattern = (frozenset(),)
# A character's symbol has this before it, which keeps the character # apart from the BOUNDARY.
_SYMBOL_PREFIX = "'"


class Regex(NamedTuple):
    text: str
    location: str  # Where it is first used.


class CompiledRegexes(NamedTuple):
    automata: RegexAutomata
    accepts: list[int]  # [state]: bit n is set if expression n matches a spelling that ends there


class _SizedPattern(NamedTuple):
    pattern: Pattern
    size: int


def compile_regexes(regexes: Sequence[Regex]) -> CompiledRegexes:
    alphabet = Alphabet(
        _SYMBOL_PREFIX + character
        for regex in regexes
        for token in _TOKEN.findall(regex.text)
        for character in _characters_of(token)
    )
    any_symbol = frozenset(alphabet.names) - {BOUNDARY}
    # Both automata number all the expressions. One matches if either automaton says so.
    anchored: list[Pattern] = []
    unanchored: list[Pattern] = []
    for regex in regexes:
        options = _RegexParser(regex, any_symbol).parse()
        loose = [option for option in options if _starts_anywhere(option, any_symbol)]
        anchored.append(_whole_atom([option for option in options if option not in loose]))
        unanchored.append(_whole_atom(loose))

    table = _TransitionTable(alphabet)
    anchored_start = table.add_automaton(anchored)
    unanchored_start = table.add_automaton(unanchored)
    character_classes, columns = table.merge_equal_columns()
    return _minimize(character_classes, columns, table.accepts, anchored_start, unanchored_start)


def _starts_anywhere(pattern: Pattern, any_symbol: frozenset[str]) -> bool:
    """Return whether a pattern starts with `.*`, perhaps after single dots, as `.+` does."""
    rest = [element for element in pattern if element != any_symbol]
    return rest[:1] == [Repetition((any_symbol,), is_unbounded=True)]


def _whole_atom(options: Sequence[Pattern]) -> Pattern:
    """Return the pattern that matches any of some alternatives from the start of a spelling."""
    return (frozenset({BOUNDARY}), Alternation(tuple(options))) if options else _NEVER


class _TransitionTable:
    """The states of several automata in one numbering, with a column of targets for each symbol."""

    def __init__(self, alphabet: Alphabet) -> None:
        self.accepts: list[int] = []
        self._alphabet = alphabet
        self._columns = [array("H") for _ in alphabet.names]

    def add_automaton(self, patterns: Sequence[Pattern]) -> int:
        """Add the states of the automaton for some patterns, and return its start state."""
        try:
            dfa = build_dfa(patterns, self._alphabet, MAX_REGEX_STATES)
        except TooComplexError:
            message = "the grammar's regular expressions need too large an automaton"
            raise G2PError(message) from None
        start = len(self.accepts)
        state_count = len(dfa.accepts)
        for symbol, column in enumerate(self._columns):
            targets = dfa.table[symbol * state_count : (symbol + 1) * state_count]
            column.extend([start + target for target in targets])
        self.accepts += dfa.accepts
        return start

    def merge_equal_columns(self) -> tuple[dict[str, int], list["array[int]"]]:
        """Return the class of each character, and the column of each class.

        The alphabet's first symbol stands for every character that no expression names, so those
        get class 0.
        """
        class_numbers: dict[bytes, int] = {}
        character_classes = {}
        for symbol, column in zip(self._alphabet.names, self._columns, strict=True):
            if symbol == BOUNDARY:
                continue
            number = class_numbers.setdefault(column.tobytes(), len(class_numbers))
            if symbol.startswith(_SYMBOL_PREFIX):
                character_classes[symbol.removeprefix(_SYMBOL_PREFIX)] = number
        return character_classes, [array("H", column) for column in class_numbers]


def _minimize(
    character_classes: dict[str, int],
    columns: Sequence["array[int]"],
    accepts: list[int],
    anchored_start: int,
    unanchored_start: int,
) -> CompiledRegexes:
    """Merge the states that no spelling tells apart, by Moore's algorithm, and keep their order.

    The states are first grouped by what they accept. Each round then splits the groups whose
    states lead to different groups, until none splits.
    """
    groups = accepts  # [state]: its group
    group_count = 0
    while True:
        numbers: dict[tuple[int, ...], int] = {}
        targets = ([groups[state] for state in column] for column in columns)
        signatures = list(zip(groups, *targets, strict=True))
        groups = [numbers.setdefault(signature, len(numbers)) for signature in signatures]
        if len(numbers) == group_count:
            break
        group_count = len(numbers)

    representatives = {group: state for state, group in enumerate(groups)}.values()
    transitions = [groups[column[state]] for state in representatives for column in columns]
    automata = RegexAutomata(
        character_classes, array("H", transitions), groups[anchored_start], groups[unanchored_start]
    )
    return CompiledRegexes(automata, [accepts[state] for state in representatives])


def _characters_of(token: str) -> str:
    """Return the characters that a token names, ignoring any `^` that negates its set."""
    if token == _DIGIT:
        return "0123456789"
    if not _is_set(token):
        return token[-1]
    return "".join(
        character_range(ord(first[-1]), ord(last[-1])) if last else _characters_of(first)
        for first, last in _members_of(token)
    )


def _is_set(token: str) -> bool:
    return len(token) > 1 and token.startswith("[")


def _members_of(token: str) -> list[tuple[str, str]]:
    """Return the two ends of each range of a set. A single character has an empty second end."""
    return _SET_MEMBER.findall(token[1:-1].removeprefix("^"))


class _RegexParser:
    """Parses one regular expression by recursive descent, into a pattern over symbols."""

    def __init__(self, regex: Regex, any_symbol: frozenset[str]) -> None:
        self._regex = regex
        self._any_symbol = any_symbol
        self._tokens: list[str] = _TOKEN.findall(regex.text)
        self._index = 0

    def parse(self) -> tuple[Pattern, ...]:
        """Return the alternatives of the whole expression."""
        if len(self._tokens) > MAX_REGEX_SIZE - 2:
            raise self._error("is too long")
        alternation, _ = self._alternation()
        if self._peek() != _END:
            raise self._error("has a bracket too many")
        return alternation.options

    def _error(self, problem: str) -> G2PError:
        return error_at(self._regex.location, f"/{self._regex.text}/ {problem}")

    def _peek(self) -> str:
        return self._tokens[self._index] if self._index < len(self._tokens) else _END

    def _take(self) -> str:
        token = self._peek()
        self._index += 1
        return token

    def _alternation(self) -> tuple[Alternation, int]:
        """Parse up to a closing bracket or the end, and return that with its size."""
        options: list[Pattern] = [()]
        size = 0
        while self._peek() not in (_END, ")"):
            if self._peek() == "|":
                self._take()
                options.append(())
                continue
            element = self._quantified(self._primary())
            options[-1] += element.pattern
            size += element.size
            if size > MAX_REGEX_SIZE:
                raise self._error("is too long")
        return Alternation(tuple(options)), size

    def _primary(self) -> _SizedPattern:
        token = self._take()
        if token == "(":
            group, size = self._alternation()
            if self._take() != ")":
                raise self._error("has a bracket that is not closed")
            return _SizedPattern((group,), size)
        self._check_characters(token)
        symbols = frozenset(_SYMBOL_PREFIX + character for character in _characters_of(token))
        if token == ".":
            symbols = self._any_symbol
        elif token.startswith("[^"):
            symbols = self._any_symbol - symbols
        return _SizedPattern((symbols,), 1)

    def _check_characters(self, token: str) -> None:
        """Raise an error for a token that would not match what it does in other notations."""
        if token in ("[", "\\", "^", "$", *_QUANTIFIERS) or token.startswith("{"):
            raise self._error(f"has a stray {token}")
        for escape in _ESCAPE.findall(token):
            if escape != _DIGIT and escape[-1].isalnum():
                raise self._error(f"has the unknown escape {escape}")
        if _is_set(token):
            for first, last in _members_of(token):
                if last and (_DIGIT in (first, last) or first[-1] > last[-1]):
                    raise self._error(f"has a bad range {first}-{last}")

    def _quantified(self, element: _SizedPattern) -> _SizedPattern:
        """Apply any quantifier that comes next to an element, by writing out its copies."""
        token = self._peek()
        if token in _QUANTIFIERS:
            min_count, max_count = _QUANTIFIERS[token]
        elif token.startswith("{") and token.endswith("}"):
            least, _, greatest = token[1:-1].partition(",")
            min_count = int(least)
            max_count = int(greatest or least)
            if max_count < min_count:
                raise self._error(f"has a count {token} that falls")
        else:
            return element
        self._take()

        required = element.pattern * min_count
        if max_count is None:
            loop = Repetition(element.pattern, is_unbounded=True)
            return _SizedPattern((*required, loop), element.size * (min_count + 1))
        optional: Pattern = ()
        for _copy in range(max_count - min_count):
            optional = (Repetition(element.pattern + optional, is_unbounded=False),)
        return _SizedPattern(required + optional, element.size * max_count)
