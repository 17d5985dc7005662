"""Reads the tables that give a language's grammar its words: cues, units, names and suffixes.

A cue is a word or two beside a number that changes how the number is read. The cues of one role,
such as `before.day`, become a pattern. The rows of the other tables become forms of gazetteers.
"""

from collections.abc import Sequence
from string import ascii_uppercase
from typing import NamedTuple

from sinhala_g2p.text.grammar.abbreviations import abbreviation_form
from sinhala_g2p.text.grammar.constants import MONTH_COUNT
from sinhala_g2p.text.grammar.data_files import DataColumn, DataFiles, DataRow, check_row
from sinhala_g2p.text.grammar.diagnostics import error_at, nearest_name
from sinhala_g2p.text.grammar.gazetteer import Form
from sinhala_g2p.text.grammar.patterns import any_of
from sinhala_g2p.text.grammar.roles import Roles
from sinhala_g2p.text.grammar.syntax import (
    SPELLING,
    STEM,
    USER_CUE,
    AtomTest,
    Pattern,
    Trait,
    atom_with,
)
from sinhala_g2p.text.grammar.units import (
    KINDS_OF_PARTS,
    abbreviated_forms,
    currency_names,
    prefixed_units,
    read_units,
)
from sinhala_g2p.words.language import Language

_CONTEXT_COLUMNS = (DataColumn("side"), DataColumn("role"), DataColumn("words"))
_ABBREVIATION_COLUMNS = (
    DataColumn("written"),
    DataColumn("spoken"),
    DataColumn("tag", is_optional=True),
)
_NAME_COLUMNS = (DataColumn("kind"), DataColumn("written"), DataColumn("spoken"))
_SUFFIX_COLUMNS = (
    DataColumn("written"),
    DataColumn("slot"),
    DataColumn("attaches as", is_optional=True),
    DataColumn("form", is_optional=True),
)
_MONTHS = [str(month) for month in range(1, MONTH_COUNT + 1)]


class _Suffix(NamedTuple):
    written: str
    slot: int  # A chain of suffixes has at most one from each slot, in the order of the slots.
    attached: str  # As it is joined to a number's word.


class Vocabulary:
    """The words of one language's tables. It tells `roles` of each role that a row has."""

    def __init__(self, language: Language, files: DataFiles, roles: Roles) -> None:
        self.forms: list[Form] = []
        self.month_names: dict[str, str] = {}  # By the month's number, as it is written.
        self.letter_names: dict[str, str] = {}  # By the capital letter.
        self.suffixes: dict[str, str] = {}  # By each chain as it is written: how it attaches.
        self.cue_locations: dict[Trait, str] = {}  # Of the first row with each word of a cue.
        self._script = language.script
        self._files = files
        self._roles = roles
        self._cues: dict[str, list[Pattern]] = {}  # By role.

        self._read_context()
        self._read_abbreviations()
        self._read_units()
        self._read_names()
        self._read_suffixes()
        self.signs = language.script.opening_signs(form.written for form in self.forms)

    def cue_patterns(self) -> dict[str, Pattern]:
        """Return the pattern of each role: its longer cues, and then one test for single words."""
        patterns = {}
        for role, cues in self._cues.items():
            longer_cues = [cue for cue in cues if len(cue) > 1]
            single_words = [cue for cue in cues if len(cue) == 1]
            patterns[role] = any_of([*longer_cues, any_of(single_words)])
        return patterns

    def _add_cue(self, role: str, cue: str, location: str) -> None:
        """Add a cue of one or more words. A word that ends in `*` is a stem."""
        tests = []
        for word in cue.split():
            trait = Trait(STEM, word[:-1]) if word.endswith("*") else Trait(SPELLING, word)
            self.cue_locations.setdefault(trait, location)
            tests.append(AtomTest(frozenset({trait})))
        if not tests:
            raise error_at(location, "two commas have no word between them")
        self._cues.setdefault(role, []).append(tuple(tests))

    def _read_context(self) -> None:
        for row in self._files.read_own_table("context.tsv", _CONTEXT_COLUMNS):
            side, name, cues = row.cells
            role = f"{side}.{name}"
            if not side.islower():  # A capital would make the role a gazetteer's.
                raise error_at(row.location, f"a side is in small letters, unlike {side!r}")
            self._roles.define(row.location, "these words", role)
            for cue in cues.split(", "):
                self._add_cue(role, cue, row.location)

    def _read_abbreviations(self) -> None:
        for row in self._files.read_own_table("abbreviations.tsv", _ABBREVIATION_COLUMNS):
            spellings, spoken, tag = row.cells
            if tag:
                self._roles.define(row.location, f"the tag {tag!r}", f"Abbreviation.{tag}")
            tags = [tag] if tag else []
            for written in spellings.split():
                self.forms.append(abbreviation_form(written, spoken, tags, self._script))

    def _read_units(self) -> None:
        listed = read_units(self._files)
        units = [unit for unit in listed if unit.kind not in KINDS_OF_PARTS]
        for unit in units:
            self._roles.define(unit.location, f"the kind {unit.kind!r}", f"Unit.{unit.kind}")
            self._roles.allow(unit.cue_role, unit.location)
            self._add_cue(unit.cue_role, unit.cue, unit.location)
            self.forms += abbreviated_forms(unit, self._script)
        self.forms += currency_names(units).values()
        for unit in prefixed_units(listed):
            self.forms.append(Form("Unit", unit.written, unit.spoken, tags=(unit.kind,)))
        # A user's units are added once the rules are compiled, so their cues need a trait to have.
        for role in dict.fromkeys(unit.cue_role for unit in units):
            self._cues[role].append((atom_with(USER_CUE, role),))

    def _read_names(self) -> None:
        for row in self._files.read_rows(self._files.own_path("names.tsv")):
            kind, written, *spellings = _check_name_row(row).cells
            if kind == "month":
                _add_name(self.month_names, _MONTHS, row)
            elif kind in ("letter", "word"):
                if kind == "letter":
                    _add_name(self.letter_names, list(ascii_uppercase), row)
                for spelling in spellings or [written]:
                    self._add_cue(f"names.{kind}", spelling, row.location)
            else:
                self._add_name_forms(kind, written, spellings[0], row.location)

    def _add_name_forms(self, kind: str, written: str, spoken: str, location: str) -> None:
        tag = kind.replace(" ", "_")
        self._roles.define(location, f"the kind {kind!r}", f"Name.{tag}")
        cases = [written, written.title(), written.upper()] if kind == "address" else [written]
        self.forms += [Form("Name", case, spoken, tags=(tag,)) for case in cases]

    def _read_suffixes(self) -> None:
        suffixes = []
        # By how a suffix attaches: the form that it asks for.
        tags: dict[str, tuple[str, ...]] = {}
        for row in self._files.read_own_table("suffixes.tsv", _SUFFIX_COLUMNS):
            written, slot, attached, form = row.cells
            if not (slot.isascii() and slot.isdecimal() and len(slot) <= 2):
                raise error_at(row.location, f"a slot is a number from 0 to 99, not {slot!r}")
            suffixes.append(_Suffix(written, int(slot), attached or written))
            if form:
                self._roles.define(row.location, f"the form {form!r}", f"Suffix.{form}")
                tags[attached] = (form,)
        self.suffixes = _chain_suffixes(suffixes)
        for written, attached in self.suffixes.items():
            starts_with_sign = not attached[0].isalpha()
            secondary = attached if starts_with_sign else ""
            self.forms.append(Form("Suffix", written, attached, secondary, tags.get(attached, ())))


def _check_name_row(row: DataRow) -> DataRow:
    """Check a row of `names.tsv`, whose columns depend on its kind.

    A letter can have any number of further spellings. So can a word, which needs none at all.
    """
    kind, *cells = row.cells
    if kind == "word" and cells:
        return check_row(row, [DataColumn("kind"), *[DataColumn("spelling")] * len(cells)])
    if kind == "letter":
        further_count = len(row.cells) - len(_NAME_COLUMNS)
        return check_row(row, [*_NAME_COLUMNS, *[DataColumn("other spelling")] * further_count])
    # No rule calls these kinds as it does the others, so `Roles` could not suggest them.
    meant = nearest_name(kind, ("letter", "word", "month"))
    if meant not in (None, kind):
        raise error_at(row.location, f"there is no kind {kind!r}; did you mean {meant!r}?")
    return check_row(row, _NAME_COLUMNS)


def _add_name(names: dict[str, str], keys: Sequence[str], row: DataRow) -> None:
    """Add the name of a month or a letter, which must be written as one of the keys, and be new."""
    kind, written, spoken, *_ = row.cells
    if written not in keys:
        raise error_at(row.location, f"a {kind} is from {keys[0]} to {keys[-1]}, not {written!r}")
    if written in names:
        raise error_at(row.location, f"the {kind} {written} has a name already")
    names[written] = spoken


def _chain_suffixes(suffixes: Sequence[_Suffix]) -> dict[str, str]:
    """Return every chain of suffixes as it is written, with the form in which it attaches."""
    chains = {"": ""}
    for slot in sorted({suffix.slot for suffix in suffixes}):
        shorter_chains = list(chains.items())
        for suffix in suffixes:
            if suffix.slot == slot:
                for written, attached in shorter_chains:
                    chains.setdefault(written + suffix.written, attached + suffix.attached)
    del chains[""]
    return chains
