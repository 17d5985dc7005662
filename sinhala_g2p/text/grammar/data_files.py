"""Reads the files that a grammar is made from, and checks the columns of its tables.

A table has a row on each line, with tabs between its cells. Empty lines and lines that start with
`#` are skipped. A language that has no such table is taken to have an empty one.
"""

import os
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from sinhala_g2p.files.decoding import split_lines
from sinhala_g2p.files.language_data import LANGUAGES
from sinhala_g2p.files.loading import FileLoader
from sinhala_g2p.text.grammar.diagnostics import error_at
from sinhala_g2p.words.language import Language


class DataColumn(NamedTuple):
    """A column that the rows of a data table are checked against."""

    name: str  # As error messages call it.
    is_optional: bool = False  # Whether a row may end before it.
    may_be_empty: bool = False


class DataRow(NamedTuple):
    location: str  # Such as `si/units.tsv:12`.
    cells: list[str]


class DataFiles:
    """The files under `languages/`, as one language's grammar reads them.

    `overrides` has texts that stand in for files, by paths such as `si/units.tsv`.
    """

    def __init__(self, language: Language, overrides: Mapping[str, str]) -> None:
        self._language = language
        self._overrides = overrides

    def own_path(self, name: str) -> str:
        """Return the path within `languages/` of one of the language's own files."""
        code = self._language.code
        return f"{code}/{name}" if code else name

    def read_text(self, path: str) -> str:
        if path in self._overrides:
            return self._overrides[path]
        return FileLoader().text(self._path_on_disk(path))

    def read_rows(self, path: str) -> list[DataRow]:
        """Return the rows of a table, unchecked."""
        if path not in self._overrides and not os.path.exists(self._path_on_disk(path)):
            return []
        return [
            DataRow(f"{path}:{number}", line.split("\t"))
            for number, line in enumerate(split_lines(self.read_text(path)), 1)
            if line.strip() and not line.startswith("#")
        ]

    def read_own_table(self, name: str, columns: Sequence[DataColumn]) -> list[DataRow]:
        """Return the rows of one of the language's tables, each with a cell for every column."""
        return [check_row(row, columns) for row in self.read_rows(self.own_path(name))]

    def _path_on_disk(self, path: str) -> str:
        folder, _, name = path.partition("/")
        if folder == self._language.code:
            return self._language.path(name)
        return os.path.join(LANGUAGES, path)


def check_row(row: DataRow, columns: Sequence[DataColumn]) -> DataRow:
    """Check a row against its table's columns, and return it with empty cells for any it lacks."""
    required = [column for column in columns if not column.is_optional]
    if not len(required) <= len(row.cells) <= len(columns):
        raise error_at(row.location, _describe_wrong_count(row, len(required), columns))
    for column, cell in zip(columns, row.cells, strict=False):
        if not cell and not column.may_be_empty:
            raise error_at(row.location, f"the column {column.name!r} is empty")
        if cell != cell.strip(" "):
            raise error_at(row.location, f"the column {column.name!r} starts or ends with a space")
        if "  " in cell:
            raise error_at(
                row.location,
                f"the column {column.name!r} has spaces in a row; put one tab between columns",
            )
    missing = [""] * (len(columns) - len(row.cells))
    return DataRow(row.location, row.cells + missing)


def _describe_wrong_count(row: DataRow, min_count: int, columns: Sequence[DataColumn]) -> str:
    expected = str(min_count) if min_count == len(columns) else f"{min_count} to {len(columns)}"
    names = ", ".join(column.name for column in columns)
    message = f"expected {expected} columns ({names}), not {len(row.cells)}"
    if len(row.cells) < min_count and any(" " in cell for cell in row.cells):
        message += "; put a tab between columns, not spaces"
    return message
