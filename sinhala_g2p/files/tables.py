"""Two-column tables: lexicons, abbreviation lists and phone sets, as mappings or as files."""

import re
from collections.abc import Callable, Iterator
from typing import NamedTuple, TypeVar

from sinhala_g2p.files.loading import FileLoader

_UNEVEN_SPACE = re.compile(r"\s{2,}|[^\S ]")

T = TypeVar("T")


class KeyValueRow(NamedTuple):
    place: str
    key: str
    value: str


def single_spaced(cell: str) -> str:
    """Return a cell with one space between its words, without making a list of them."""
    return _UNEVEN_SPACE.sub(" ", cell.strip())


def load_table(
    table: str | dict[str, str] | None,
    name: str,
    files: FileLoader,
    parse: Callable[[KeyValueRow], T],
) -> list[T]:
    """Return all that `stream_table` yields."""
    return list(stream_table(table, name, files, parse))


def stream_table(
    table: str | dict[str, str] | None,
    name: str,
    files: FileLoader,
    parse: Callable[[KeyValueRow], T],
) -> Iterator[T]:
    """Parse the rows of a file, or of the mapping that the argument `name` was, one at a time."""
    if isinstance(table, str):
        from sinhala_g2p.files.tablefiles import read_table  # Most runs can start without it.

        return read_table(table, files, parse, files.problems)
    rows = (table or {}).items()
    return (parse(KeyValueRow(f"{name}[{key!r}]", key.strip(), value)) for key, value in rows)
