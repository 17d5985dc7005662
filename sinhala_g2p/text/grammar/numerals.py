"""Reads and checks `numbers.tsv`, the words of a language's numbers.

Its header names the forms, and each row has a key and a word for each form. The key `20` serves the
numbers from 20 up to the next row's, and `=100` only that number. `200 ×100 multiplier` is a scale:
from 200 on, its word stands for 100, after the number of hundreds in the form `multiplier`.

The extension's `spell_number` relies on the checks here to come to an end for every number.
"""

import re
from typing import NamedTuple

from sinhala_g2p.errors import G2PError
from sinhala_g2p.text.grammar.constants import NOT_A_SCALE
from sinhala_g2p.text.grammar.data_files import DataColumn, DataFiles, DataRow, check_row
from sinhala_g2p.text.grammar.diagnostics import error_at, locating_errors, suggest_name

MAX_VALUE = 2**31 - 1

_KEY = re.compile(
    r"=(?P<exact>[0-9]{1,20})|(?P<start>[0-9]{1,20})(?: ×(?P<scale>[0-9]{1,20}) (?P<form>\S+))?"
)


class Numeral(NamedTuple):
    """A row of the table. All but its words are the fields of the struct `Numeral`."""

    start: int
    value: int
    multiplier_form: int
    is_exact: bool
    words: list[str]  # [form]


class NumberWords(NamedTuple):
    forms: list[str]
    numerals: list[Numeral]  # In rising order, and then the exact ones.


def read_number_words(files: DataFiles) -> NumberWords:
    rows = files.read_rows(files.own_path("numbers.tsv"))
    if not rows:
        return NumberWords(["plain"], [])
    header, *body = rows
    forms = _read_header(header)
    first_form, *other_forms = forms
    columns = [DataColumn("value"), DataColumn(first_form)]
    columns += [DataColumn(form, is_optional=True, may_be_empty=True) for form in other_forms]

    rising: list[Numeral] = []
    exact: list[Numeral] = []
    last_location = ""
    for row in body:
        with locating_errors(row.location):
            key, *cells = check_row(row, columns).cells
            numeral = _parse_numeral(key, _fill_empty_cells(cells), forms)
            if numeral.is_exact:
                exact.append(numeral)
            else:
                _check_order(numeral, rising)
                rising.append(numeral)
                last_location = row.location
    if rising and rising[-1].multiplier_form == NOT_A_SCALE:
        # Without one, a large number would be said as that row's word over and over.
        raise error_at(last_location, "the highest row must be a scale, such as '10 ×10 plain'")
    return NumberWords(forms, rising + exact)


def _read_header(header: DataRow) -> list[str]:
    first_cell, *forms = header.cells
    if first_cell != "value" or not forms:
        message = "expected a header of 'value' and the names of the forms, with tabs between them"
        raise error_at(header.location, message)
    for form in forms:
        if not re.fullmatch(r"\w+", form):
            raise error_at(header.location, f"the name of a form is one word, unlike {form!r}")
        if forms.count(form) > 1:
            raise error_at(header.location, f"the header has the form {form!r} twice")
    return forms


def _fill_empty_cells(cells: list[str]) -> list[str]:
    """Return a row's words, with each empty cell replaced by the word to its left."""
    words: list[str] = []
    for cell in cells:
        words.append(cell or words[-1])
    return words


def _parse_numeral(key: str, words: list[str], forms: list[str]) -> Numeral:
    found = _KEY.fullmatch(key)
    if not found:
        raise G2PError(f"expected a value such as '20', '=100' or '200 ×100 plain', not {key!r}")
    start = int(found["exact"] or found["start"])
    if start > MAX_VALUE:
        raise G2PError(f"{start} is over the limit of {MAX_VALUE}")
    if not found["scale"]:
        return Numeral(start, start, NOT_A_SCALE, found["exact"] is not None, words)

    scale = int(found["scale"])
    form = found["form"]
    if not 2 <= scale <= start:
        raise G2PError(f"a scale is from 2 up to its row's value, which is {start}, not {scale}")
    if form not in forms:
        raise G2PError(f"the header has no form {form!r}{suggest_name(form, forms)}")
    return Numeral(start, scale, forms.index(form), False, words)


def _check_order(numeral: Numeral, earlier: list[Numeral]) -> None:
    """Raise an error unless the rows start with 0 and 1, and go on rising."""
    if len(earlier) < 2 and numeral.start != len(earlier):
        raise G2PError(f"expected the row for {len(earlier)}, not for {numeral.start}")
    if earlier and numeral.start <= earlier[-1].start:
        raise G2PError(f"the values must rise, but {numeral.start} is after {earlier[-1].start}")
