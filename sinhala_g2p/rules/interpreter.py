"""Applies rules slowly, with `regex`, and tells what each did.

It shares only the parser with the compiler, so the tests use it as the oracle for the tables.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import regex

from sinhala_g2p.rules.clauses import Choice, Clause, Pattern, Repeat, Rule
from sinhala_g2p.rules.syntax import BOUNDARY, Alphabet


class Change(NamedTuple):
    rule: Rule
    clauses: list[Clause]
    before: str
    after: str


class Interpreter:
    def __init__(self, rules: Sequence[Rule], alphabet: Alphabet) -> None:
        self._alphabet = alphabet
        self._edge = alphabet.encode(BOUNDARY)
        self._rules = [(rule, *self._compile(rule)) for rule in rules]

    def run(self, word: str) -> str:
        changes = list(self.trace(word))
        return changes[-1].after if changes else word

    def trace(self, word: str) -> Iterator[Change]:
        """Each rule that changes the word, in order."""
        for rule, somewhere, step in self._rules:
            padded = self._edge + word + self._edge
            if not somewhere.search(padded):
                continue
            fired: list[Clause] = []
            after = "".join(self._rewrite(rule, match, fired) for match in step.finditer(padded))
            if after[1:-1] != word:
                yield Change(rule, list(dict.fromkeys(fired)), word, after[1:-1])
                word = after[1:-1]

    def _rewrite(self, rule: Rule, match: regex.Match[str], fired: list[Clause]) -> str:
        groups = match.groupdict()
        output = ""
        for name, target in groups.items():
            if target is not None and name != "other":
                clause = rule.clauses[int(name[1:])]
                fired.append(clause)
                for part in clause.output:
                    output += (
                        target[part] if isinstance(part, int) else self._alphabet.encode([part])
                    )
        return output + (groups["other"] or "")

    def _compile(self, rule: Rule) -> tuple[regex.Pattern[str], regex.Pattern[str]]:
        """A pattern to find any clause, and one that reads the word position by position."""
        insertions: list[str] = []
        replacements: list[str] = []
        for index, clause in enumerate(rule.clauses):
            left, target, right = map(self._source, (clause.left, clause.target, clause.right))
            source = f"(?P<c{index}>{target})(?={right})(?<=(?:{left}){target})"
            (replacements if clause.target else insertions).append(source)
        inserted = "|".join(insertions) or "(*FAIL)"
        replaced = "|".join([*replacements, "(?P<other>.)"])
        return (
            regex.compile("|".join(insertions + replacements)),
            regex.compile(rf"(?:(?!\A)(?:{inserted}))?+(?:{replaced})", regex.DOTALL),
        )

    def _source(self, pattern: Pattern) -> str:
        parts = []
        for element in pattern:
            if isinstance(element, Repeat):
                parts.append(f"(?:{self._source(element.pattern)}){'*' if element.many else '?'}")
            elif isinstance(element, Choice):
                parts.append(f"(?:{'|'.join(map(self._source, element.options))})")
            else:
                numbers = sorted(self._alphabet.numbers[symbol] for symbol in element)
                parts.append("[" + "".join(rf"\u{number:04x}" for number in [0, *numbers]) + "]")
        return "".join(parts)
