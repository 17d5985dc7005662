"""Reads `units.tsv`, and makes the forms of a unit, whether it is ours or a user's."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from sinhala_g2p.text.grammar.abbreviations import abbreviation_form
from sinhala_g2p.text.grammar.data_files import DataColumn, DataFiles, DataRow
from sinhala_g2p.text.grammar.diagnostics import error_at
from sinhala_g2p.text.grammar.gazetteer import Form
from sinhala_g2p.words.script import Script

MEASURE = "measure"
CURRENCY = "currency"
AMBIGUOUS = "ambiguous"  # A measure whose spelling is more often something else.
KINDS_OF_PARTS = ("prefix", "metric")  # These are joined into units, and no rule names them.

_KINDS_WITH_HUNDREDTHS = (CURRENCY, "price")
_COLUMNS = (
    DataColumn("written"),
    DataColumn("kind"),
    DataColumn("spoken"),
    DataColumn("hundredth", is_optional=True),
)
# A capital and one more letter are as likely to be an acronym or an element, as TV and Mg are.
_AMBIGUOUS_SPELLING = re.compile("[A-Z][A-Za-z]")


class Unit(NamedTuple):
    """One spelling of a row of a table of units, with one of the row's kinds."""

    written: str
    kind: str
    spoken: str
    hundredth: str = ""  # The name of a currency's cent, if it has one.
    location: str = ""  # That of the row.

    @property
    def cue(self) -> str:
        """Return the word by which the unit is known where a writer has spelt it out."""
        return self.spoken.split()[-1]

    @property
    def cue_role(self) -> str:
        return f"before.{self.kind}"


def read_units(files: DataFiles) -> list[Unit]:
    """Return the units of a language's table, with the prefixes and the units that take them."""
    rows = files.read_own_table("units.tsv", _COLUMNS)
    _check_rows(rows)
    units = []
    for row in rows:
        spellings, kinds, spoken, hundredth = row.cells
        for kind in kinds.split():
            for written in spellings.split():
                units.append(Unit(written, kind, spoken, hundredth, row.location))
    return units


def _check_rows(rows: Sequence[DataRow]) -> None:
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


def abbreviated_forms(unit: Unit, script: Script) -> Iterator[Form]:
    """Yield the form of a unit beside a number, and its form with no number if it has one."""
    yield Form("Unit", unit.written, unit.spoken, unit.hundredth, (unit.kind,))
    if _is_said_alone(unit, script):
        yield abbreviation_form(unit.written, unit.spoken, [], script)


def _is_said_alone(unit: Unit, script: Script) -> bool:
    """Return whether a unit is said even with no number beside it.

    It is if it has several words with dots, or if it is a currency and is not a plain word.
    """
    if unit.kind == AMBIGUOUS:
        return False
    words = script.dotted_words(unit.written)
    return len(words) > 1 or (unit.kind == CURRENCY and words != [unit.written])


def currency_names(units: Sequence[Unit]) -> dict[str, Form]:
    """Return the form of each currency as it is spelt out. The first with a name keeps it."""
    forms: dict[str, Form] = {}
    for unit in units:
        if unit.kind == CURRENCY and unit.cue not in forms:
            forms[unit.cue] = Form("Currency", unit.cue, unit.spoken, unit.hundredth, (CURRENCY,))
    return forms


def prefixed_units(units: Sequence[Unit]) -> Iterator[Unit]:
    """Yield each metric unit with each prefix of its script, unless that spelling is listed.

    So `k` and `J` give `kJ`. A prefix whose spoken form ends in a hyphen makes one word with its
    unit.
    """
    taken = {unit.written.rstrip(".") for unit in units}
    prefixes = [unit for unit in units if unit.kind == "prefix"]
    bases = [unit for unit in units if unit.kind == "metric"]
    for prefix in prefixes:
        start = prefix.spoken[:-1] if prefix.spoken.endswith("-") else f"{prefix.spoken} "
        for base in bases:
            written = prefix.written + base.written
            if _is_symbol(prefix) != _is_symbol(base) or written.rstrip(".") in taken:
                continue
            taken.add(written.rstrip("."))
            kind = AMBIGUOUS if _AMBIGUOUS_SPELLING.fullmatch(written) else MEASURE
            yield Unit(written, kind, start + base.spoken)


def _is_symbol(unit: Unit) -> bool:
    """Return whether a spelling has Latin or Greek letters, which alone have case."""
    return unit.written.lower() != unit.written.upper()
