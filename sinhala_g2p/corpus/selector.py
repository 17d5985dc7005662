"""Holds the options that say which part of each record is the text to read."""

from typing import NamedTuple

AUTO_COLUMN = "auto"  # The value of `--column` that finds the text by its letters.


class TextSelector(NamedTuple):
    """Says where the text is in each record, and where its result goes."""

    field: str | None = None  # The name of a field of JSON Lines or Parquet.
    column: str | None = None  # A table's column: a name, or a number from 1, or -1 for the last.
    delimiter: str | None = None  # A table's delimiter, if it is not to be guessed.
    header: bool = False  # Whether a table has a header even though `column` is a number.
    into: str | None = None  # The field or column for the result, if it is not the text's own.
    source: str | None = None  # The value of `--from`: a legacy font, drawn order or Latin typing.
    # For `AUTO_COLUMN`: the language's letters, and the columns that are known not to be the text.
    letters: str = ""
    other_columns: tuple[str, ...] = ()

    @property
    def is_plain(self) -> bool:
        """Return whether the input is lines of text or subtitles, with no fields or columns."""
        return self.field is None and self.column is None

    @property
    def is_table(self) -> bool:
        return self.column is not None
