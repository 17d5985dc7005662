"""Defines the syntax tree of a rewrite rule: its clauses, and the patterns in their contexts."""

from typing import NamedTuple

MAX_SIDE_LENGTH = 7  # The most symbols in a clause's target, and in its output.

SymbolSet = frozenset[str]  # Matches one symbol that has any of these names.


class Repetition(NamedTuple):
    """A pattern that may be absent: `(a)`, or if it is unbounded `a*`."""

    pattern: "Pattern"
    is_unbounded: bool


class Alternation(NamedTuple):
    """Any one of several patterns: `{a, b c}`."""

    options: tuple["Pattern", ...]


Element = SymbolSet | Repetition | Alternation
Pattern = tuple[Element, ...]

# Each part is the name of a symbol to write, or the index of a symbol of the target to copy.
ClauseOutput = tuple[str | int, ...]


class Clause(NamedTuple):
    """One line of a rule: `target -> output / left _ right`."""

    target: tuple[SymbolSet, ...]  # Empty if the clause inserts.
    output: ClauseOutput
    left: Pattern
    right: Pattern
    location: str  # Its file and line.
    text: str  # The line as it is written, for `explain`.

    @property
    def keeps_target(self) -> bool:
        """Return whether the clause changes nothing, and only keeps later clauses from applying."""
        return self.output == copy_of(self.target)

    @property
    def output_symbols(self) -> list[str]:
        """Return the names of the symbols that the clause writes, without those that it copies."""
        return [part for part in self.output if isinstance(part, str)]


class Rule(NamedTuple):
    """Clauses that read the same input. At each position, the first that matches applies.

    An insertion does not compete with a replacement, so the first of each kind applies.
    """

    name: str  # The title of its step in `explain`.
    clauses: list[Clause]


def copy_of(target: tuple[SymbolSet, ...]) -> ClauseOutput:
    """Return the output that leaves a target as it is."""
    return tuple(range(len(target)))


def reverse(pattern: Pattern) -> Pattern:
    """Return the pattern that matches the same strings read backwards."""
    elements: list[Element] = []
    for element in reversed(pattern):
        if isinstance(element, Repetition):
            elements.append(Repetition(reverse(element.pattern), element.is_unbounded))
        elif isinstance(element, Alternation):
            elements.append(Alternation(tuple(map(reverse, element.options))))
        else:
            elements.append(element)
    return tuple(elements)
