"""Applies rewrite rules slowly, as regular expressions, and tells what each rule did.

The interpreter gives `explain` its steps. It shares only the parser with the compiler, so the tests
also use it as the reference for the compiled tables.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import regex

from sinhala_g2p.rules.alphabet import BOUNDARY, Alphabet
from sinhala_g2p.rules.clauses import Alternation, Clause, Pattern, Repetition, Rule

_UNCHANGED = "unchanged"  # The name of the group for a symbol that no clause replaces.


class RuleApplication(NamedTuple):
    """The effect of one rule on an encoded word."""

    rule: Rule
    clauses: list[Clause]  # Those that applied, each once, in the order of their first matches.
    before: str
    after: str


class Interpreter:
    """The reference implementation of a list of rules. It takes and gives encoded words."""

    def __init__(self, rules: Sequence[Rule], alphabet: Alphabet) -> None:
        self._rules = [_RegexRule(rule, alphabet) for rule in rules]

    def run(self, word: str) -> str:
        """Return a word as all the rules rewrite it."""
        for application in self.trace(word):
            word = application.after
        return word

    def trace(self, word: str) -> Iterator[RuleApplication]:
        """Yield what each rule does that changes the word, in order."""
        for rule in self._rules:
            application = rule.apply(word)
            if application.after != word:
                yield application
                word = application.after


class _RegexRule:
    """One rule as a regular expression, with a named group for the target of each clause.

    Each match is one step through the word: perhaps an insertion, and then either a replacement or
    one unchanged symbol. Contexts are lookarounds, so they read the input and consume nothing.
    """

    def __init__(self, rule: Rule, alphabet: Alphabet) -> None:
        self._rule = rule
        self._alphabet = alphabet
        self._clauses = {f"clause{index}": clause for index, clause in enumerate(rule.clauses)}
        insertions: list[str] = []
        replacements: list[str] = []
        self._insertion_groups: list[str] = []
        for group, clause in self._clauses.items():
            if clause.target:
                replacements.append(self._clause_regex(clause, group))
            else:
                insertions.append(self._clause_regex(clause, group))
                self._insertion_groups.append(group)
        insertion = "|".join(insertions) or "(*FAIL)"
        replacement = "|".join([*replacements, f"(?P<{_UNCHANGED}>.)"])
        # Nothing can be inserted before the opening boundary.
        self._step = regex.compile(rf"(?:(?!\A)(?:{insertion}))?+(?:{replacement})", regex.DOTALL)
        self._any_clause = regex.compile("|".join(insertions + replacements))

    def apply(self, word: str) -> RuleApplication:
        """Rewrite a word, and note which clauses applied."""
        boundary = self._alphabet.encode([BOUNDARY])
        bounded = boundary + word + boundary
        if not self._any_clause.search(bounded):
            return RuleApplication(self._rule, [], word, word)
        applied: list[Clause] = []
        output = ""
        for step in self._step.finditer(bounded):
            assert step.lastgroup is not None
            # A rule can have hundreds of replacements, but only the last group to match is one.
            for group in (*self._insertion_groups, step.lastgroup):
                target = step[group]
                if group == _UNCHANGED:
                    output += target
                elif target is not None:
                    applied.append(self._clauses[group])
                    output += self._output_of(self._clauses[group], target)
        return RuleApplication(self._rule, list(dict.fromkeys(applied)), word, output[1:-1])

    def _output_of(self, clause: Clause, target: str) -> str:
        """Return what a clause writes in place of the symbols that it matched."""
        return "".join(
            target[part] if isinstance(part, int) else self._alphabet.encode([part])
            for part in clause.output
        )

    def _clause_regex(self, clause: Clause, group: str) -> str:
        """Return the regex of a clause. The target comes first, since it fails soonest."""
        left, target, right = map(self._pattern_regex, (clause.left, clause.target, clause.right))
        return f"(?P<{group}>{target})(?={right})(?<=(?:{left}){target})"

    def _pattern_regex(self, pattern: Pattern) -> str:
        parts = []
        for element in pattern:
            if isinstance(element, Repetition):
                quantifier = "*" if element.is_unbounded else "?"
                parts.append(f"(?:{self._pattern_regex(element.pattern)}){quantifier}")
            elif isinstance(element, Alternation):
                options = "|".join(map(self._pattern_regex, element.options))
                parts.append(f"(?:{options})")
            else:
                # No word holds symbol 0. It keeps the brackets of an empty class valid.
                symbols = [0, *sorted(self._alphabet.numbers[name] for name in element)]
                parts.append("[" + "".join(rf"\u{symbol:04x}" for symbol in symbols) + "]")
        return "".join(parts)
