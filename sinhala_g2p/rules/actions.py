"""The mapping and rule formats of Ramakrishnan and Laxmi Narayana's Tamil G2P, as our clauses.

A mapping row is `character type class phoneme`. A rule is `VOW KA VOW { K:1:X R:2:g K:3:X }`.
"""

import re
import unicodedata
from collections.abc import Collection
from typing import NamedTuple

from sinhala_g2p.errors import G2PError
from sinhala_g2p.rules.clauses import LONGEST_SIDE, Clause, Rule, Symbols
from sinhala_g2p.rules.syntax import BOUNDARY

LONGEST_CONTEXT = 12

_ROW = re.compile(r"(\S{1,2}) ([A-Z]) (\w+) (\S+)")
_RULE = re.compile(r"([^{}]*)\{([^{}]*:[^{}]*)\}")
_ACTION = re.compile(r"([KRIA]):([0-9]{1,3}):(\S+)")


class _Character(NamedTuple):
    type: str
    label: str
    phonemes: tuple[str, ...]
    place: str
    text: str


class ActionRules:
    """All the rows and rules of a model. They read the same letters, as one rule does."""

    def __init__(self, letters: Collection[str]) -> None:
        self._letters = letters
        self.mapping: dict[str, _Character] = {}
        self._clauses: list[Clause] = []

    @staticmethod
    def is_rule(line: str) -> bool:
        return "->" not in line and "→" not in line and re.search(r"\{.*:|:.*\}", line) is not None

    @staticmethod
    def is_row(line: str) -> bool:
        return "->" not in line and "→" not in line and _ROW.fullmatch(line) is not None

    def add_row(self, line: str, place: str) -> None:
        character, kind, label, phonemes = line.split()
        character = unicodedata.normalize("NFC", character.replace("◌", ""))
        if character not in self._letters:
            raise G2PError(f"{place}: {character!r} is not a letter of the language")
        if kind not in "CVH":
            raise G2PError(f"{place}: the type is C, V or H, not {kind}")
        said = () if phonemes in ("-", "_") else _phonemes(phonemes, place)
        self.mapping[character] = _Character(kind, label, said, place, line)

    def add_rule(self, line: str, place: str) -> None:
        if not (rule := _RULE.fullmatch(line)) or not 0 < len(rule[1].split()) <= LONGEST_CONTEXT:
            raise G2PError(f"{place}: expected up to {LONGEST_CONTEXT} classes, then {{ actions }}")
        context = tuple(self._members(label, place) for label in rule[1].split())
        actions: list[list[tuple[str, str]]] = [[] for _ in context]
        for written in rule[2].split():
            action = _ACTION.fullmatch(written)
            if not action or not 1 <= int(action[2]) <= len(context):
                raise G2PError(
                    f"{place}: {written!r} is not K, R, I or A, "
                    f"a position from 1 to {len(context)} and a phoneme, with colons between"
                )
            actions[int(action[2]) - 1].append((action[1], action[3]))
        keeps = [[kind for kind, _ in own] == ["K"] for own in actions]
        for at, own in enumerate(actions):
            # Keeping leaves a letter to other rules, unless keeping is all that the rule does.
            for character in (
                sorted(context[at] - {BOUNDARY}) if all(keeps) or not keeps[at] else ()
            ):
                output = _perform(own, self.mapping[character].phonemes, place)
                target = (frozenset(character),)
                self._clauses.append(
                    Clause(target, output, context[:at], context[at + 1 :], place, line)
                )

    def _members(self, label: str, place: str) -> Symbols:
        letter = label.replace("◌", "")
        members = {character for character, row in self.mapping.items() if row.label == label}
        if not members and letter != BOUNDARY and letter not in self.mapping:
            raise G2PError(f"{place}: the mapping has no class {label}")
        return frozenset(members or letter)

    def rules(self) -> list[Rule]:
        """The inherent vowel is the mapping's first. The rule with the longest context wins."""
        rows = self.mapping.items()
        consonants = frozenset(letter for letter, row in rows if row.type == "C")
        signs = frozenset(letter for letter in self._letters if not letter.isalpha())
        inherent = [
            clause
            for vowel, row in [(letter, row) for letter, row in rows if row.type == "V"][:1]
            for clause in (
                Clause((), (), (consonants,), (signs,), row.place, row.text),
                Clause((), (vowel,), (consonants,), (), row.place, row.text),
            )
        ]
        fitting = sorted(self._clauses, key=lambda clause: -len(clause.left + clause.right))
        defaults = [Clause((frozenset(c),), row.phonemes, (), (), *row[3:]) for c, row in rows]
        return [
            Rule("The inherent vowel", inherent),
            Rule("Letters in their contexts", fitting + defaults),
        ]


def _phonemes(written: str, place: str) -> tuple[str, ...]:
    phonemes = tuple(part for part in written.split("+") if part not in ("X", "∅", ""))
    if BOUNDARY in phonemes or max(written) > "\uffff" or len(phonemes) > LONGEST_SIDE:
        raise G2PError(f"{place}: {written!r} cannot be a letter's phonemes")
    return phonemes


def _perform(actions: list[tuple[str, str]], own: tuple[str, ...], place: str) -> tuple[str, ...]:
    """A letter that no action names is dropped, as the second of a doubled pair is."""
    before: tuple[str, ...] = ()
    for kind, written in actions:
        if kind == "R":
            own = _phonemes(written, place)
        elif kind == "I":
            before += _phonemes(written, place)
        elif kind == "A":
            own = own[:-1] + _phonemes("".join(own[-1:]) + written, place)
    if len(before + own) > LONGEST_SIDE:
        raise G2PError(f"{place}: a letter may have at most {LONGEST_SIDE} phonemes")
    return before + own if actions else ()
