"""Defines the contents of a rule file, once it is parsed."""

from collections.abc import Iterable
from typing import TYPE_CHECKING

from sinhala_g2p.rules.lexicon_entry import LexiconEntry

if TYPE_CHECKING:  # Prebuilt rules run without their clauses, so starting does not import those.
    from sinhala_g2p.rules.clauses import Rule


class RuleSet:
    """The rewrite rules of a file and of those that it includes, and the exceptions to them.

    Attributes:
        rules: The rules, in the order in which they apply.
        words: Exceptions that give the phonemes of a whole word.
        stems: Exceptions that give the phonemes of the start of a word.
        origin: For rules that come with a language, its code and the name under which the build
            stores their tables. It is None for other rules.
    """

    origin: tuple[str, str] | None = None

    def __init__(self, rules: Iterable["Rule"] = ()) -> None:
        self.rules = list(rules)
        self.words: list[LexiconEntry] = []
        self.stems: list[LexiconEntry] = []

    @property
    def output_symbols(self) -> set[str]:
        """Return the name of each symbol that the rules and their exceptions can write."""
        names: set[str] = set()
        for rule in self.rules:
            for clause in rule.clauses:
                names.update(clause.output_symbols)
        for entry in self.words + self.stems:
            names.update(entry.phonemes)
        return names
