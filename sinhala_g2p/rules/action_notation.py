"""Translates the action notation, a second way to write rules, into ordinary clauses.

The notation is that of Ramakrishnan and Laxmi Narayana, "Grapheme to Phoneme Conversion for Tamil
Speech Synthesis". It has two kinds of line. A mapping row gives a letter's type, class and usual
phoneme, as in `க C KA k`. An action rule gives a context of classes, and what to do at each
position: `VOW KA VOW { K:1:X R:2:g K:3:X }` keeps the vowels and replaces the phoneme between them.

An action rule becomes a clause for each letter that it can change, here `க -> g / VOW _ VOW`.
"""

import re
import unicodedata
from collections.abc import Collection
from typing import NamedTuple

from sinhala_g2p.errors import G2PError
from sinhala_g2p.rules.alphabet import BOUNDARY
from sinhala_g2p.rules.clause_parser import DOTTED_CIRCLE, NOTHING
from sinhala_g2p.rules.clauses import MAX_SIDE_LENGTH, Clause, Rule, SymbolSet

MAX_CONTEXT_LENGTH = 12

# The types of letter. H is for a sign such as the virama, which is neither of the others.
CONSONANT = "C"
VOWEL = "V"
LETTER_TYPES = (CONSONANT, VOWEL, "H")

# The kinds of action.
KEEP = "K"
REPLACE = "R"
INSERT = "I"
APPEND = "A"

_MAPPING_ROW = re.compile(r"\S{1,2} [A-Z] \w+ \S+")
_RULE = re.compile(r"(?P<context>[^{}]*)\{(?P<actions>[^{}]*:[^{}]*)\}")
_BOUNDARY_RULE = re.compile(r"# ([^\s{]+ )+\{( ?[KRIA]:\S+)+ ?\}")
_ACTION = re.compile(r"(?P<kind>[KRIA]):(?P<position>[0-9]{1,3}):(?P<argument>\S+)")


class _MappingRow(NamedTuple):
    letter_type: str
    class_name: str
    phonemes: tuple[str, ...]
    location: str
    text: str


class _LetterAction(NamedTuple):
    kind: str
    argument: str  # Phonemes with `+` between them, or X for none.


def is_mapping_row(line: str) -> bool:
    """Return whether a line has the four columns of a mapping row."""
    return not _is_clause(line) and _MAPPING_ROW.fullmatch(line) is not None


def is_action_rule(line: str) -> bool:
    """Return whether a line is meant as an action rule, even if it has an error."""
    return not _is_clause(line) and re.search(r"\{.*:|:.*\}", line) is not None


def is_boundary_rule(line: str) -> bool:
    """Return whether a line is an action rule that starts with `#`, and so is not a comment."""
    return _BOUNDARY_RULE.fullmatch(line) is not None


def _is_clause(line: str) -> bool:
    return "->" in line or "→" in line or line.startswith("keep ")


def _parse_letter(typed: str) -> str:
    """Return the letter that is meant by one which is typed on a dotted circle or in its parts."""
    return unicodedata.normalize("NFC", typed.replace(DOTTED_CIRCLE, ""))


class ActionRules:
    """All the mapping rows and action rules of a model, which read the same input."""

    def __init__(self, letters: Collection[str]) -> None:
        self._letters = letters
        self._mapping: dict[str, _MappingRow] = {}  # By letter.
        self._clauses: list[Clause] = []

    @property
    def has_mapping(self) -> bool:
        return bool(self._mapping)

    def add_mapping_row(self, line: str, location: str) -> None:
        """Add a line for which `is_mapping_row` is true."""
        typed, letter_type, class_name, argument = line.split()
        letter = _parse_letter(typed)
        if letter not in self._letters:
            raise G2PError(f"{location}: {letter!r} is not a letter of the language")
        if letter_type not in LETTER_TYPES:
            raise G2PError(f"{location}: the type is C, V or H, not {letter_type}")
        phonemes = () if argument in ("-", "_") else _parse_phonemes(argument, location)
        self._mapping[letter] = _MappingRow(letter_type, class_name, phonemes, location, line)

    def add_rule(self, line: str, location: str) -> None:
        """Add a line for which `is_action_rule` is true."""
        rule = _RULE.fullmatch(line)
        if not rule or not 0 < len(rule["context"].split()) <= MAX_CONTEXT_LENGTH:
            raise G2PError(
                f"{location}: expected up to {MAX_CONTEXT_LENGTH} classes, then {{ actions }}"
            )
        context = tuple(self._members_of(name, location) for name in rule["context"].split())
        actions_by_position = _parse_actions(rule["actions"], len(context), location)
        keeps_everything = all(map(_only_keeps, actions_by_position))
        for position, actions in enumerate(actions_by_position):
            # A kept letter is left to other rules, unless keeping is all that this rule does.
            if _only_keeps(actions) and not keeps_everything:
                continue
            left = context[:position]
            right = context[position + 1 :]
            for letter in sorted(context[position] - {BOUNDARY}):
                target = (frozenset([letter]),)
                output = _perform(actions, self._mapping[letter].phonemes, location)
                self._clauses.append(Clause(target, output, left, right, location, line))

    def _members_of(self, name: str, location: str) -> SymbolSet:
        """Return what a name in a context matches: a class, one letter or the boundary."""
        members = {letter for letter, row in self._mapping.items() if row.class_name == name}
        if members:
            return frozenset(members)
        letter = _parse_letter(name)
        if letter != BOUNDARY and letter not in self._mapping:
            raise G2PError(f"{location}: the mapping has no class {name}")
        return frozenset([letter])

    def as_rules(self) -> list[Rule]:
        """Return the two rewrite rules that do what all the lines say.

        The longest context that matches a letter wins, and its mapping row applies if none does.
        """
        longest_first = sorted(self._clauses, key=lambda clause: -len(clause.left + clause.right))
        defaults = [
            Clause((frozenset([letter]),), row.phonemes, (), (), row.location, row.text)
            for letter, row in self._mapping.items()
        ]
        return [
            Rule("A consonant with no sign gets the inherent vowel", self._inherent_vowel()),
            Rule("Each letter becomes a sound, by the letters around it", longest_first + defaults),
        ]

    def _inherent_vowel(self) -> list[Clause]:
        """Return clauses that put the mapping's first vowel after each consonant with no sign."""
        vowels = self._letters_of_type(VOWEL)
        if not vowels:
            return []
        row = self._mapping[vowels[0]]
        consonants = frozenset(self._letters_of_type(CONSONANT))
        signs = frozenset(letter for letter in self._letters if not letter.isalpha())
        return [
            Clause((), (), (consonants,), (signs,), row.location, row.text),
            Clause((), (vowels[0],), (consonants,), (), row.location, row.text),
        ]

    def _letters_of_type(self, letter_type: str) -> list[str]:
        return [letter for letter, row in self._mapping.items() if row.letter_type == letter_type]


def _parse_actions(text: str, context_length: int, location: str) -> list[list[_LetterAction]]:
    """Return the actions for each position of a rule's context."""
    actions: list[list[_LetterAction]] = [[] for _ in range(context_length)]
    for token in text.split():
        action = _ACTION.fullmatch(token)
        if not action or not 1 <= int(action["position"]) <= context_length:
            raise G2PError(
                f"{location}: {token!r} is not K, R, I or A, "
                f"a position from 1 to {context_length} and a phoneme, with colons between"
            )
        index = int(action["position"]) - 1
        actions[index].append(_LetterAction(action["kind"], action["argument"]))
    return actions


def _only_keeps(actions: list[_LetterAction]) -> bool:
    return [action.kind for action in actions] == [KEEP]


def _parse_phonemes(text: str, location: str) -> tuple[str, ...]:
    """Return the phonemes in a text such as `k+s`. X and ∅ stand for none."""
    phonemes = tuple(part for part in text.split("+") if part not in ("X", NOTHING, ""))
    if BOUNDARY in phonemes or max(text) > "\uffff" or len(phonemes) > MAX_SIDE_LENGTH:
        raise G2PError(f"{location}: {text!r} cannot be a letter's phonemes")
    return phonemes


def _perform(
    actions: list[_LetterAction], phonemes: tuple[str, ...], location: str
) -> tuple[str, ...]:
    """Return what some actions make of a letter's usual phonemes.

    A letter with no action is dropped, as the second of a doubled consonant is.
    """
    if not actions:
        return ()
    inserted: tuple[str, ...] = ()
    for action in actions:
        if action.kind == REPLACE:
            phonemes = _parse_phonemes(action.argument, location)
        elif action.kind == INSERT:
            inserted += _parse_phonemes(action.argument, location)
        elif action.kind == APPEND:
            last = phonemes[-1] if phonemes else ""
            phonemes = phonemes[:-1] + _parse_phonemes(last + action.argument, location)
    if len(inserted + phonemes) > MAX_SIDE_LENGTH:
        raise G2PError(f"{location}: a letter may have at most {MAX_SIDE_LENGTH} phonemes")
    return inserted + phonemes
