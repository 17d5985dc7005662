"""Compiles a grammar's regular expressions to two automata, which read an atom's spelling.

They can have characters, `.`, `\\d`, `[a-z]`, `[^a-z]`, groups with `|`, and `*`, `+`, `?`, `{n}`
and `{n,m}`. Each must match the whole of an atom.

Those that start with `.*` or `.+` have an automaton of their own. One for all would have to track
how a word starts and how it may end together, and would be too large for the processor's cache.
"""

import re
from array import array
from collections.abc import Sequence
from typing import NamedTuple

from sinhala_g2p.errors import G2PError
from sinhala_g2p.rules.clauses import Choice, Pattern, Repeat
from sinhala_g2p.rules.dfa import TooComplexError, build_dfa
from sinhala_g2p.rules.syntax import BOUNDARY, Alphabet
from sinhala_g2p.words.script import character_range

MOST_STATES = 8000
LONGEST = 400  # In sets of characters, once the counts are written out.
NOTHING: Pattern = (frozenset(),)  # It never matches.

_TOKEN = re.compile(r"\[\^?(?:\\.|[^]\\])+\]|\\.|\{[0-9]{1,2}(?:,[0-9]{1,2})?\}|.")
_MEMBER = re.compile(r"(\\?.)(?:-([^\\]))?")
_COUNTS = {"*": (0, None), "+": (1, None), "?": (0, 1)}


class Shapes(NamedTuple):
    columns: dict[str, int]  # By character. Any other has column 0.
    steps: "array[int]"  # As in `classes.pxd.pxi`.
    accepts: list[int]  # [state]: bit n is set if expression n matches
    second_start: int  # The first automaton starts in state 0.


def compile_shapes(expressions: Sequence[tuple[str, str]]) -> Shapes:
    """Each expression comes with the place where it is first used."""
    tokens = [_TOKEN.findall(expression) for expression, _ in expressions]
    # The quote keeps the character # apart from the boundary.
    alphabet = Alphabet(f"'{c}" for each in tokens for token in each for c in _members(token))
    everything = frozenset(alphabet.names) - {BOUNDARY}
    patterns = []
    for (expression, place), each in zip(expressions, tokens, strict=True):
        try:
            pattern, _ = _Reader(["", ")", *reversed(each)], everything).whole()
        except ValueError as error:
            raise G2PError(f"{place}: /{expression}/ {error}") from None
        patterns.append((frozenset({BOUNDARY}), *pattern))
    is_loose = [expression.startswith((".*", ".+")) for expression, _ in expressions]
    table, accepts = [array("H") for _ in alphabet.names], list[int]()
    for wanted in False, True:
        start = len(accepts)
        own = [
            p if loose == wanted else NOTHING for p, loose in zip(patterns, is_loose, strict=True)
        ]
        try:
            dfa = build_dfa(own, alphabet, MOST_STATES)
        except TooComplexError:
            raise G2PError(
                "the grammar's regular expressions need too large an automaton"
            ) from None
        states = len(dfa.accepts)
        for n, column in enumerate(table):
            column.extend([start + state for state in dfa.table[n * states : (n + 1) * states]])
        accepts += dfa.accepts

    numbers: dict[bytes, int] = {}
    columns = {
        name[1:]: numbers.setdefault(column.tobytes(), len(numbers))
        for name, column in zip(alphabet.names, table, strict=True)
        if name != BOUNDARY
    }
    del columns[""]
    steps, accepts, merged = _minimize([array("H", column) for column in numbers], accepts)
    return Shapes(columns, steps, accepts, merged[start])


def _minimize(
    columns: list["array[int]"], accepts: list[int]
) -> tuple["array[int]", list[int], list[int]]:
    """Merge the states that no spelling tells apart, by Moore's method, and keep their order.

    Returns the steps, what each state accepts, and what each old state has become.
    """
    groups, count = accepts, 0
    while True:
        numbers: dict[tuple[int, ...], int] = {}
        rows = zip(groups, *(map(groups.__getitem__, column) for column in columns), strict=True)
        groups = [numbers.setdefault(row, len(numbers)) for row in rows]
        if len(numbers) == count:
            break
        count = len(numbers)
    kept = dict(zip(groups, range(len(groups)), strict=True)).values()
    steps = array("H", [groups[column[state]] for column in columns for state in kept])
    return steps, [accepts[state] for state in kept], groups


def _members(token: str) -> str:
    if token[0] == "[" and token[1:]:
        members = _MEMBER.findall(token[1:-1].removeprefix("^"))
        return "".join(
            character_range(ord(a[-1]), ord(b)) if b else _members(a) for a, b in members
        )
    return "0123456789" if token == r"\d" else token[-1]


class _Reader:
    """The tokens are in reverse. Each method gives a pattern and its size."""

    def __init__(self, tokens: list[str], everything: frozenset[str]) -> None:
        self._tokens, self._everything = tokens, everything
        if len(tokens) > LONGEST:
            raise ValueError("is too long")

    def whole(self) -> tuple[Pattern, int]:
        group = self._group()
        if self._tokens != [""]:
            raise ValueError("has a bracket too many")
        return group

    def _group(self) -> tuple[Pattern, int]:
        options: list[Pattern] = [()]
        total = 0
        while (token := self._tokens.pop()) != ")":
            if token == "|":
                options.append(())
                continue
            pattern, size = self._repeated(*self._primary(token))
            options[-1] += pattern
            total += size
            if total > LONGEST:
                raise ValueError("is too long")
        return (Choice(tuple(options)),), total

    def _primary(self, token: str) -> tuple[Pattern, int]:
        if token == "(":
            return self._group()
        if token in ("", "[", "\\", *_COUNTS) or token[0] == "{":
            raise ValueError(
                f"has a stray {token}" if token else "has a bracket that is not closed"
            )
        members = frozenset(f"'{character}" for character in _members(token))
        if token == "." or token.startswith("[^"):
            members = self._everything - (members if token != "." else frozenset())
        return (members,), 1

    def _repeated(self, pattern: Pattern, size: int) -> tuple[Pattern, int]:
        token = self._tokens[-1]
        if token in _COUNTS:
            least, most = _COUNTS[token]
        elif token[:1] == "{" and token[1:]:
            counts = token[1:-1].split(",")
            least, most = int(counts[0]), int(counts[-1])
        else:
            return pattern, size
        self._tokens.pop()
        if most is None:
            return (*pattern * least, Repeat(pattern, True)), size * (least + 1)
        rest: Pattern = ()
        for _ in range(most - least):
            rest = (Repeat(pattern + rest, False),)
        return pattern * least + rest, size * max(least, most)
