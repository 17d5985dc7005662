"""Reads a user's units and currencies, and fits them in among the language's own.

    බුසල්. bu     බුසල්                     a measure, with two spellings
    KWD           currency   ඩිනාර්  ෆිල්ස්   a currency, with its hundredth

The kind is optional, and may stand in any column after the first.
"""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterator
from difflib import get_close_matches

from sinhala_g2p.errors import G2PError
from sinhala_g2p.files.loading import FileLoader
from sinhala_g2p.files.tables.key_values import KeyValueRow
from sinhala_g2p.files.tables.loading import stream_table
from sinhala_g2p.text.grammar.data_files import DataFiles
from sinhala_g2p.text.grammar.gazetteer import Form
from sinhala_g2p.text.grammar.units import (
    CURRENCY,
    KINDS_OF_PARTS,
    MEASURE,
    Unit,
    abbreviated_forms,
    currency_names,
    read_units,
)
from sinhala_g2p.words.language import Language
from sinhala_g2p.words.lexicon import MAX_ENTRY_LENGTH, MAX_QUOTED_LENGTH
from sinhala_g2p.words.script import Script
from sinhala_g2p.words.settings import Table

KINDS = (MEASURE, CURRENCY, "scale", "percent")

_CURRENCY_SIGN = "Sc"  # A category of Unicode.
_SPELLING = re.compile(r"[^\s,]+")  # Spaces or commas stand between the spellings of a row.


class UserUnits:
    """A user's table of units, in which a later row replaces an earlier of the same spelling."""

    def __init__(self, table: Table, language: Language, files: FileLoader) -> None:
        self._language = language
        # The language of a learned model has no code, and no units.
        built_in = read_units(DataFiles(language, overrides={})) if language.code else []
        self._built_in_currencies = currency_names(built_in)
        self._built_in: dict[str, dict[str, Unit]] = defaultdict(dict)  # By spelling, then kind.
        for unit in built_in:
            if unit.kind not in KINDS_OF_PARTS:
                self._built_in[unit.written][unit.kind] = unit

        rows = stream_table(table, "units", files, self._parse_row, has_more_columns=True)
        by_spelling = {unit.written: unit for units in rows for unit in units}
        self.units = list(by_spelling.values())

    def forms(self) -> Iterator[Form]:
        """Yield the forms of the units. They replace all the built-in forms that are spelt so."""
        for unit in self.units:
            for meaning in self._meanings_of_spelling(unit):
                yield from abbreviated_forms(meaning, self._language.script)
        yield from currency_names([unit for unit in self.units if self._owns_name(unit)]).values()

    def _meanings_of_spelling(self, unit: Unit) -> list[Unit]:
        """Return a unit, and the built-in ones that its spelling is still to stand for.

        Another word for the measure `m` leaves `$5m` in millions. But if the user gives a spelling
        a new kind, its old ones would only be in the way.
        """
        built_in = self._built_in[unit.written]
        if unit.kind not in built_in:
            return [unit]
        return list((built_in | {unit.kind: unit}).values())

    def _owns_name(self, unit: Unit) -> bool:
        """Return whether a currency is the one that is meant where its name is spelt out.

        A name that is built in goes only to a unit that replaces its currency. So the Nepali rupee
        does not give its paisa to every amount in rupees.
        """
        owner = self._built_in_currencies.get(unit.cue)
        if owner is None:
            return True
        replaced = self._built_in[unit.written].get(CURRENCY)
        if replaced is None:
            return False
        return (replaced.spoken, replaced.hundredth) == (owner.spoken, owner.secondary)

    def _parse_row(self, row: KeyValueRow) -> list[Unit]:
        """Parse a row whose value has all its further cells, with tabs between them."""
        location, written, value = row
        script = self._language.script
        if max(len(written), len(value)) > MAX_ENTRY_LENGTH:
            raise G2PError(f"{location}: the entry is over the limit of {MAX_ENTRY_LENGTH} letters")
        spellings = _SPELLING.findall(written)
        kind, cells = _take_kind(value, script)
        if not "".join(spellings).strip(".") or not cells:
            raise G2PError(f"{location}: expected a unit, a tab and how it is read")
        if any(spelling[0].isdigit() for spelling in spellings):
            raise G2PError(f"{location}: a unit cannot start with a digit")

        spoken, *others = cells
        hundredth = next((cell for cell in others if script.is_in(cell)), "")
        kind = kind or (CURRENCY if hundredth else self._guess_kind(spellings))
        if kind != CURRENCY:
            hundredth = ""  # The cell was a note.
        self._check_words(f"{spoken} {hundredth}", location)
        for note in others:
            _refuse_misspelt_kind(note, location)
        if kind == CURRENCY and not hundredth:
            hundredth = self._built_in_hundredth(spellings)
        return [Unit(spelling, kind, spoken, hundredth, location) for spelling in spellings]

    def _guess_kind(self, spellings: list[str]) -> str:
        """Return the kind of a row that names none: that of the unit it replaces, if any."""
        for kind in KINDS:
            if any(kind in self._built_in[spelling] for spelling in spellings):
                return kind
        categories = {unicodedata.category(character) for character in "".join(spellings)}
        return CURRENCY if _CURRENCY_SIGN in categories else MEASURE

    def _built_in_hundredth(self, spellings: list[str]) -> str:
        """Return the hundredth of the currency that a row replaces, or an empty string."""
        for spelling in spellings:
            if replaced := self._built_in[spelling].get(CURRENCY):
                return replaced.hundredth
        return ""

    def _check_words(self, spoken: str, location: str) -> None:
        for word in spoken.split():
            if not self._language.script.is_word(word):
                raise G2PError(
                    f"{location}: {word[:MAX_QUOTED_LENGTH]!r} is neither a word in "
                    f"{self._language.name} letters nor a kind: {', '.join(KINDS)}"
                )


def _take_kind(value: str, script: Script) -> tuple[str, list[str]]:
    """Return the kind that a row names, if any, and its other cells that are not empty.

    A file with no delimiter has the kind and the spoken words in one cell. A note such as "large
    scale farms" names no kind.
    """
    kind = ""
    cells = []
    for cell in value.split("\t"):
        words = cell.split()
        kinds = [word.lower() for word in words if word.lower() in KINDS]
        other_words = [word for word in words if word.lower() not in KINDS]
        if kinds and all(map(script.is_word, other_words)):
            kind = kinds[0]
            words = other_words
        if words:
            cells.append(" ".join(words))
    return kind, cells


def _refuse_misspelt_kind(note: str, location: str) -> None:
    is_one_word = " " not in note and len(note) < MAX_QUOTED_LENGTH
    if is_one_word and get_close_matches(note.lower(), KINDS, cutoff=0.8):
        raise G2PError(f"{location}: {note!r} is not a kind: {', '.join(KINDS)}")
