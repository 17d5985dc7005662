"""Reads a rule file and the files that it includes. docs/rules.md describes the notation."""

import re
from collections.abc import Callable, Collection, Iterable, Mapping
from itertools import takewhile

from sinhala_g2p.errors import G2PError
from sinhala_g2p.rules import action_notation
from sinhala_g2p.rules.alphabet import BOUNDARY
from sinhala_g2p.rules.clause_parser import ClauseParser
from sinhala_g2p.rules.clauses import Clause, Rule, SymbolSet
from sinhala_g2p.rules.lexicon_entry import LexiconEntry
from sinhala_g2p.rules.rule_set import RuleSet

VERSION = 1
MAX_EXCEPTION_LENGTH = 30_000  # In letters, and in phonemes. Stored lengths have 16 bits.
MAX_INCLUDE_DEPTH = 8
MAX_CLAUSES = 10_000
DEFAULT_MAPPING_FILE = "mapping.rules"  # Included for action rules that come with no mapping.

# Takes the name in an `include` and the path of the file that has the line. Returns the path and
# the text of the file to include.
IncludeResolver = Callable[[str, str], tuple[str, str]]


class RuleParser:
    """A parser for one rule file, with its includes.

    Args:
        resolve_include: Finds and reads an included file.
        letters: The language's letters. A run of these in a clause is a symbol for each.
        phonemes: Any other symbols that a word can hold before the first rule.
        classes: Classes that the file can use without defining them.
    """

    def __init__(
        self,
        resolve_include: IncludeResolver,
        letters: Collection[str],
        phonemes: Iterable[str] = (),
        classes: Mapping[str, SymbolSet] | None = None,
    ) -> None:
        self._resolve_include = resolve_include
        self._letters = frozenset(letters)
        self._input_symbols = {*letters, *phonemes}
        self._clause_parser = ClauseParser(letters, classes or {})
        self._rule_set = RuleSet()
        self._open_rule: Rule | None = None  # The named rule that the next clause belongs to.
        self._clause_count = 0
        self._action_rules = action_notation.ActionRules(self._letters)
        # All the lines in the action notation apply together, where the first of them stands.
        self._action_rules_index: int | None = None

    def parse(self, path: str, text: str) -> RuleSet:
        """Return the rules in a file's text, or raise a G2PError with the location of an error."""
        self._parse_file(path, text, depth=0)
        rules = self._rule_set.rules
        if (index := self._action_rules_index) is not None:
            rules[index:index] = self._action_rules.as_rules()
        self._rule_set.rules = [rule for rule in rules if rule.clauses]
        self._check_matched_symbols()
        return self._rule_set

    def _check_matched_symbols(self) -> None:
        """Refuse a pattern with a symbol that no word can hold, which is most likely mistyped."""
        possible = self._input_symbols | self._rule_set.output_symbols
        for location, names in self._clause_parser.matched_symbols:
            if unknown := set(names) - possible:
                raise G2PError(
                    f"{location}: {min(unknown)!r} is no letter or phoneme, and no rule writes it"
                )

    def _parse_file(self, path: str, text: str, depth: int) -> None:
        for number, raw_line in enumerate(re.split("\r\n|\r|\n", text), 1):
            line = " ".join(raw_line.split())
            is_comment = line.startswith("#") and not action_notation.is_boundary_rule(line)
            if line and not is_comment:
                self._parse_line(line, path, f"{path}:{number}", depth)

    def _parse_line(self, line: str, path: str, location: str, depth: int) -> None:
        keyword, _, rest = line.partition(" ")
        if keyword == "include":
            self._include(rest, path, location, depth)
        elif keyword == "rule":
            self._open_rule = Rule(rest or location, [])
            self._rule_set.rules.append(self._open_rule)
        elif keyword == "class":
            self._clause_parser.define_class(rest, location)
        elif keyword == "word":
            self._rule_set.words.append(self._parse_exception(rest, location))
        elif keyword == "stem":
            self._rule_set.stems.append(self._parse_exception(rest, location))
        elif keyword == "version":
            if rest != str(VERSION):
                raise G2PError(
                    f"{location}: this sinhala-g2p reads version {VERSION}, not {rest!r}"
                )
        elif action_notation.is_mapping_row(line):
            self._start_action_line(location)
            self._action_rules.add_mapping_row(line, location)
        elif action_notation.is_action_rule(line):
            self._start_action_line(location)
            if not self._action_rules.has_mapping:
                self._include(DEFAULT_MAPPING_FILE, path, location, depth)
            self._action_rules.add_rule(line, location)
        else:
            self._add_clause(self._clause_parser.parse_clause(line, location))

    def _include(self, name: str, including_path: str, location: str, depth: int) -> None:
        """Parse an included file. No named rule continues into it or out of it."""
        if depth == MAX_INCLUDE_DEPTH:
            raise G2PError(f"{location}: the files include each other, or nest too deeply")
        try:
            path, text = self._resolve_include(name, including_path)
        except G2PError as error:
            raise G2PError(f"{location}: {error}") from None
        # An include counts as a clause, or files of nothing but includes could take for ever.
        self._count_clause(location)
        self._open_rule = None
        self._parse_file(path, text, depth + 1)
        self._open_rule = None

    def _start_action_line(self, location: str) -> None:
        """Count a line in the action notation, and end any named rule before it."""
        self._count_clause(location)
        self._open_rule = None
        if self._action_rules_index is None:
            self._action_rules_index = len(self._rule_set.rules)

    def _add_clause(self, clause: Clause) -> None:
        """Add a clause to the open rule, or make it a rule of its own if none is open."""
        self._count_clause(clause.location)
        if self._open_rule is None:
            self._rule_set.rules.append(Rule(clause.text, [clause]))
        else:
            self._open_rule.clauses.append(clause)

    def _count_clause(self, location: str) -> None:
        self._clause_count += 1
        if self._clause_count > MAX_CLAUSES:
            raise G2PError(f"{location}: a model may have at most {MAX_CLAUSES:,} clauses")

    def _parse_exception(self, text: str, location: str) -> LexiconEntry:
        """Return the entry in the text `spelling = phonemes`, which may end in a comment."""
        spelling, _, transcription = (part.strip() for part in text.partition("="))
        phonemes = tuple(takewhile(lambda typed: typed != BOUNDARY, transcription.split()))
        if not phonemes or not spelling or not self._letters.issuperset(spelling):
            raise G2PError(
                f"{location}: expected one word of the language, then '=' and its phonemes"
            )
        if max(len(spelling), len(phonemes)) > MAX_EXCEPTION_LENGTH:
            raise G2PError(
                f"{location}: the entry is over the limit of {MAX_EXCEPTION_LENGTH:,} letters"
            )
        return LexiconEntry(spelling, phonemes)
