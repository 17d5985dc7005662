"""Reads the tables that give a language's grammar its words: cues, units, names and suffixes.

A cue is a word or two beside a number that changes how the number is read. The cues of one role,
such as `before.day`, become a pattern. The rows of the other tables become forms of gazetteers.
"""

from collections.abc import Sequence
from string import ascii_uppercase
from typing import NamedTuple

from sinhala_g2p.text.grammar.constants import MONTH_COUNT
from sinhala_g2p.text.grammar.data_files import DataColumn, DataFiles, DataRow, check_row
from sinhala_g2p.text.grammar.diagnostics import error_at, nearest_name
from sinhala_g2p.text.grammar.gazetteer import Form
from sinhala_g2p.text.grammar.patterns import any_of
from sinhala_g2p.text.grammar.prefixes import Unit, prefixed_units
from sinhala_g2p.text.grammar.roles import Roles
from sinhala_g2p.text.grammar.syntax import SPELLING, STEM, AtomTest, Pattern, Trait
from sinhala_g2p.words.language import Language

_CONTEXT_COLUMNS = (DataColumn("side"), DataColumn("role"), DataColumn("words"))
_ABBREVIATION_COLUMNS = (
    DataColumn("written"),
    DataColumn("spoken"),
    DataColumn("tag", is_optional=True),
)
_KINDS_WITH_HUNDREDTHS = ("currency", "price")
_KINDS_OF_PARTS = ("prefix", "metric")  # These are joined into units, and no rule names them.
_UNIT_COLUMNS = (
    DataColumn("written"),
    DataColumn("kind"),
    DataColumn("spoken"),
    DataColumn("hundredth", is_optional=True),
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
            for written in spellings.split():
                self._add_abbreviation(written, spoken, [tag] if tag else [])

    def _add_abbreviation(self, written: str, spoken: str, tags: Sequence[str]) -> None:
        """Add an abbreviation, with the tag `other` unless it starts with a word and a dot.

        Most do start so, and the tag lets the grammar look for the rest apart from them.
        """
        first_part, dot, _ = written.partition(".")
        if not (dot and self._script.is_word(first_part)):
            tags = ["other", *tags]
        self.forms.append(Form("Abbreviation", written, spoken, tags=tuple(tags)))

    def _read_units(self) -> None:
        rows = self._files.read_own_table("units.tsv", _UNIT_COLUMNS)
        _check_unit_rows(rows)
        units = []
        for row in rows:
            spellings, kinds, spoken, _hundredth = row.cells
            for kind in kinds.split():
                units += [Unit(written, kind, spoken) for written in spellings.split()]
                if kind not in _KINDS_OF_PARTS:
                    self._add_unit_row(row, kind)
        for unit in prefixed_units(units):
            self.forms.append(Form("Unit", unit.written, unit.spoken, tags=(unit.kind,)))

    def _add_unit_row(self, row: DataRow, kind: str) -> None:
        spellings, _kinds, spoken, hundredth = row.cells
        cue_role = f"before.{kind}"
        self._roles.define(row.location, f"the kind {kind!r}", f"Unit.{kind}")
        self._roles.allow(cue_role, row.location)
        for written in spellings.split():
            self.forms.append(Form("Unit", written, spoken, hundredth, (kind,)))
            if self._is_also_abbreviation(written, kind):
                self._add_abbreviation(written, spoken, [])
        # A unit is known by its last word where a writer has spelt it out.
        last_word = spoken.split()[-1]
        self._add_cue(cue_role, last_word, row.location)
        if kind == "currency":
            self.forms.append(Form("Currency", last_word, spoken, hundredth, (kind,)))

    def _is_also_abbreviation(self, written: str, kind: str) -> bool:
        """Return whether a unit is said even with no number beside it.

        It is if it has several words with dots, or if it is a currency and is not a plain word.
        """
        if kind == "ambiguous":
            return False
        words = self._script.dotted_words(written)
        return len(words) > 1 or (kind == "currency" and words != [written])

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


def _check_unit_rows(rows: Sequence[DataRow]) -> None:
    """Raise an error for the first row of units.tsv that has a part which would never be read."""
    first_locations: dict[tuple[str, str], str] = {}  # By spelling and kind.
    for row in rows:
        spellings, kind, _spoken, hundredth = row.cells
        if hundredth and kind not in _KINDS_WITH_HUNDREDTHS:
            message = f"only a currency or a price has a hundredth, and the kind is {kind!r}"
            raise error_at(row.location, message)
        for written in spellings.split():
            if written.endswith(","):
                raise error_at(row.location, "put spaces between spellings, not commas")
            if (written, kind) in first_locations:
                message = f"{written!r} is a {kind} already, at {first_locations[written, kind]}"
                raise error_at(row.location, message)
            first_locations[written, kind] = row.location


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
