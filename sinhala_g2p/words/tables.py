"""Two-column tables: lexicons, abbreviation lists and phone sets, as mappings or as files."""

from collections.abc import Callable
from typing import NamedTuple, TypeVar

from sinhala_g2p.words.files import Files

T = TypeVar("T")


class Row(NamedTuple):
    place: str
    key: str
    value: str


def load_table(
    table: str | dict[str, str] | None, name: str, files: Files, parse: Callable[[Row], T]
) -> list[T]:
    """Parse the rows of a file, or of the mapping that the argument `name` was."""
    if isinstance(table, str):
        from sinhala_g2p.words.tablefiles import read_table  # Most runs can start without it.

        return read_table(table, files, parse, files.problems)
    rows = (table or {}).items()
    return [parse(Row(f"{name}[{key!r}]", key.strip(), value)) for key, value in rows]
