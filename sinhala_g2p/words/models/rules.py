"""Runs written rewrite rules, as a model or as any other step on a word.

The compiler and the interpreter are imported only when they are needed, since prebuilt rules start
without them.
"""

import os
from array import array
from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import TYPE_CHECKING

from sinhala_g2p._native.rules import Cascade, Stage
from sinhala_g2p.rules.alphabet import Alphabet
from sinhala_g2p.rules.rule_set import RuleSet
from sinhala_g2p.rules.tables import IntArray, RuleTables
from sinhala_g2p.words.language import Language
from sinhala_g2p.words.models.protocols import Change
from sinhala_g2p.words.prebuilt import prebuilt

if TYPE_CHECKING:
    from sinhala_g2p.rules.clauses import Clause
    from sinhala_g2p.rules.interpreter import Interpreter


class CompiledRules:
    """A rule set for one alphabet: its tables run the rules, and the interpreter explains them."""

    def __init__(self, rule_set: RuleSet, alphabet: Alphabet) -> None:
        self._rule_set = rule_set
        self._alphabet = alphabet
        code, name = rule_set.origin or ("", "")
        tables, prefilter_masks = prebuilt(code, " ".join([name, *alphabet.names]), self._compile)
        self.stage: Stage = Cascade(tables, prefilter_masks)

    def _compile(self) -> tuple[list[RuleTables], IntArray]:
        if not self._rule_set.rules:
            return [], array("Q")
        from sinhala_g2p.rules.compiler import compile_rules

        return compile_rules(self._rule_set.rules, self._alphabet)

    @cached_property
    def interpreter(self) -> "Interpreter":
        """Return the slow reference implementation of the same rules."""
        from sinhala_g2p.rules.interpreter import Interpreter

        return Interpreter(self._rule_set.rules, self._alphabet)

    def run(self, word: str) -> str:
        """Return an encoded word as the rules rewrite it."""
        return self.stage.run(word, len(self._alphabet))

    def explain(self, word: str) -> Iterator[Change]:
        """Yield a step for each rule that changes an encoded word."""
        for application in self.interpreter.trace(word):
            yield Change(
                application.rule.name,
                self._alphabet.decode(application.before),
                self._alphabet.decode(application.after),
                _describe_clauses(application.clauses),
            )

    def readings(self, word: str, limit: int) -> list[tuple[str, float]]:
        """Return the one reading that the rules give, as certain."""
        return [(self.run(word), 1.0)]


def _describe_clauses(clauses: Sequence["Clause"]) -> tuple[str, ...]:
    """Return the location and the text of each applied clause that is worth showing.

    A clause with no context is shown only if it applied alone. Otherwise a letter map would list
    every letter of the word.
    """
    reasons = []
    for clause in clauses:
        has_context = bool(clause.left or clause.right)
        if not clause.keeps_target and (has_context or len(clauses) == 1):
            reasons.append(f"{os.path.basename(clause.location)}: {clause.text}")
    return tuple(reasons)


class RuleModel:
    """A model that is a rule file.

    Whatever a user's rules write, other than letters, is taken for a phoneme. Shipped rules are
    known to leave only the phonemes that their language lists.
    """

    source = "rules"

    def __init__(self, language: Language, rule_set: RuleSet, *, is_shipped: bool) -> None:
        self.language = language
        self.exceptions = rule_set
        self.symbols = rule_set.output_symbols
        self.phonemes = set() if is_shipped else self.symbols - set(language.script.letters)
        self._rule_set = rule_set

    def bind(self, alphabet: Alphabet) -> CompiledRules:
        return CompiledRules(self._rule_set, alphabet)
