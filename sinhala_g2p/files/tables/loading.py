"""Loads a two-column table that the user has given either as a mapping or as a file's path."""

from collections.abc import Callable, Iterator
from typing import TypeVar

from sinhala_g2p.files.loading import FileLoader
from sinhala_g2p.files.tables.key_values import KeyValueRow

T = TypeVar("T")


def load_table(
    table: str | dict[str, str] | None,
    name: str,
    files: FileLoader,
    parse: Callable[[KeyValueRow], T],
) -> list[T]:
    """Return the parsed rows of a file or a mapping. The arguments are those of `stream_table`."""
    return list(stream_table(table, name, files, parse))


def stream_table(
    table: str | dict[str, str] | None,
    name: str,
    files: FileLoader,
    parse: Callable[[KeyValueRow], T],
    *,
    has_more_columns: bool = False,
) -> Iterator[T]:
    """Parse the rows of a file or a mapping, one at a time.

    `name` is the argument that the user gave the table as, by which errors refer to a mapping.
    If a file `has_more_columns`, a row's value has all its later cells, with tabs between them.
    """
    if isinstance(table, str):
        # Most runs read no table from a file, and start sooner without this.
        from sinhala_g2p.files.tables.key_value_files import read_table

        return read_table(table, files, parse, files.problems, has_more_columns=has_more_columns)
    items = (table or {}).items()
    return (parse(KeyValueRow(f"{name}[{key!r}]", key.strip(), value)) for key, value in items)
