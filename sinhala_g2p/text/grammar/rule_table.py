"""Lays out the rules of every phrase, with what each gives, and builds the prefilter.

The matcher holds the rules that it may try as the bits of one machine word. So the rules are
numbered in groups of RULES_PER_GROUP, and a phrase that would straddle two groups starts the next.
"""

from array import array
from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from sinhala_g2p._native.text import pack_phrase, pack_prefilter_mask, pack_rule
from sinhala_g2p.errors import G2PError
from sinhala_g2p.text.grammar.assembler import Assembler
from sinhala_g2p.text.grammar.constants import (
    BOUNDARY_NUMBERS,
    JOINS_WORDS,
    MAX_RULE_GROUPS,
    NOT_AN_ALIAS,
    PREFILTER_COLUMNS,
    RULES_PER_GROUP,
    STRUCT_SIZES,
)
from sinhala_g2p.text.grammar.diagnostics import error_at, locating_errors, suggest_name
from sinhala_g2p.text.grammar.program import RuleDescription, RulePrefilter
from sinhala_g2p.text.grammar.syntax import GrammarRule, PhraseCall
from sinhala_g2p.text.grammar.templates import PartRange, TemplateCompiler
from sinhala_g2p.text.kinds import KINDS

MAX_RULES = MAX_RULE_GROUPS * RULES_PER_GROUP - 1


class _Action(NamedTuple):
    """The result of a rule, as the fields of the struct `CompiledRule`."""

    kind: int = 0
    reading: int = 0
    wording: PartRange = PartRange(0, 0)


class RuleTable:
    """Compiles phrases one after another. Its public attributes are fields of a `Program`."""

    def __init__(
        self,
        assembler: Assembler,
        templates: TemplateCompiler,
        phonemes: Sequence[str],
        use_aliases: bool,
    ) -> None:
        self.rules = bytearray()
        self.phrases = array("Q")
        self.readings: list[tuple[str, ...]] = []
        self.rule_descriptions: list[str] = []
        self._assembler = assembler
        self._templates = templates
        self._phonemes = phonemes
        self._use_aliases = use_aliases
        # [test][column, counted through all the groups]: a bit for each rule that the test allows
        self._allowed_rules: dict[int, dict[int, int]] = defaultdict(lambda: defaultdict(int))

    @property
    def _rule_count(self) -> int:
        return len(self.rule_descriptions)

    def add_phrase(self, name: str, rules: Sequence[GrammarRule]) -> None:
        if len(rules) > RULES_PER_GROUP:
            message = f"a phrase has over {RULES_PER_GROUP} rules"
            raise error_at(rules[RULES_PER_GROUP].location, message)
        if self._rule_count % RULES_PER_GROUP + len(rules) > RULES_PER_GROUP:
            self._pad_group()
        group, first_bit = divmod(self._rule_count, RULES_PER_GROUP)
        rule_bits = ((1 << len(rules)) - 1) << first_bit
        self.phrases.frombytes(pack_phrase(group=group, rules=rule_bits))
        for rule in rules:
            with locating_errors(rule.location):
                self._add_rule(name, rule)

    def prefilter(self) -> RulePrefilter:
        """Return the prefilter, once every phrase has been added."""
        masks: list[bytes] = []
        starts = array("i", [0])
        for test in self._assembler.test_numbers.values():
            for column, rule_bits in self._allowed_rules[test].items():
                masks.append(pack_prefilter_mask(column=column, rules=rule_bits))
            starts.append(len(masks))
        return RulePrefilter(b"".join(masks), starts)

    def _pad_group(self) -> None:
        while self._rule_count % RULES_PER_GROUP:
            self.rules += bytes(STRUCT_SIZES["rule"])
            self.rule_descriptions.append("")

    def _add_rule(self, phrase: str, rule: GrammarRule) -> None:
        if self._rule_count >= MAX_RULES:
            raise G2PError(f"the grammar has too many rules, of which at most {MAX_RULES} fit")
        assembled = self._assembler.add_rule(rule, self._templates.add_condition)
        if phrase == "Words":
            action = _Action(reading=self._add_reading(rule))
        elif phrase == "Breaks":
            action = _Action(kind=_boundary_of(rule))
        elif rule.kind in KINDS:
            wording = self._templates.add_template(rule.action, assembled.slots)
            action = _Action(kind=KINDS.index(rule.kind), wording=wording)
        else:
            raise G2PError(f"{rule.kind} is not a kind of item")
        self.rules += pack_rule(
            first_instruction=assembled.first_instruction,
            kind=action.kind,
            reading=action.reading,
            alias_of=self._aliased_phrase(rule),
            wording=action.wording._asdict(),
        )

        group, bit = divmod(self._rule_count, RULES_PER_GROUP)
        for column, test in enumerate(self._assembler.prefilter_tests(rule)):
            self._allowed_rules[test][group * PREFILTER_COLUMNS + column] |= 1 << bit
        self.rule_descriptions.append("\n".join(RuleDescription(phrase, rule.location, rule.text)))

    def _aliased_phrase(self, rule: GrammarRule) -> int:
        """Return the number of the phrase that is the whole of a rule, or else NOT_AN_ALIAS."""
        adds_something = rule.kind or rule.left or rule.right or rule.conditions or rule.action
        match rule.target:
            case (PhraseCall(phrase, kinds=()),) if self._use_aliases and not adds_something:
                return self._assembler.phrase_numbers[phrase]
        return NOT_AN_ALIAS

    def _add_reading(self, rule: GrammarRule) -> int:
        """Store the phonemes that a rule of Words gives, and return their index, or JOINS_WORDS."""
        if rule.kind == "join" and not rule.action:
            return JOINS_WORDS
        has_slashes = rule.action.startswith("/") and rule.action.endswith("/")
        phonemes = tuple(rule.action[1:-1].split())
        if rule.kind or not has_slashes or not phonemes:
            raise G2PError("a rule of Words starts with join, or ends in -> /phonemes/")
        for phoneme in phonemes:
            if phoneme not in self._phonemes:
                suggestion = suggest_name(phoneme, self._phonemes)
                raise G2PError(f"unknown phoneme {phoneme!r}{suggestion}")
        self.readings.append(phonemes)
        return len(self.readings) - 1


def _boundary_of(rule: GrammarRule) -> int:
    if rule.action or rule.kind not in BOUNDARY_NUMBERS:
        raise G2PError("a rule of Breaks starts with sentence, phrase or none")
    return BOUNDARY_NUMBERS[rule.kind]
