"""What a command is asked to read of each line."""

from typing import NamedTuple


class TextSelector(NamedTuple):
    """Which part of each line is the text."""

    field: str | None = None
    column: str | None = None  # A name, or a number from 1, or from -1 for the last.
    delimiter: str | None = None
    header: bool = False
    into: str | None = None  # Where the result goes, if not in the text's place.
    source: str | None = None  # The legacy font or the order that the text is in.

    @property
    def is_plain(self) -> bool:
        """Whether the lines are not records."""
        return self.field is None and self.column is None

    @property
    def is_table(self) -> bool:
        return self.column is not None
