"""Defines what every kind of record can do, and how large one may be."""

from collections.abc import Callable

from sinhala_g2p.files.loading import MEBIBYTE
from sinhala_g2p.formats.base import TableRow

MAX_RECORD_SIZE = 16 * MEBIBYTE  # For a line, and for a row or a cue of several lines.
OVER_THE_LIMIT = f"is over the limit of {MAX_RECORD_SIZE // MEBIBYTE} MiB"


class InputRecord:
    """A record that is all text, such as a plain line. In a subclass the text has more around it.

    A subclass parses the record in its constructor, and raises G2PError if it is malformed.
    """

    cells = TableRow()  # Only a table's record has any.

    def __init__(self, text: str) -> None:
        self.text = text

    def texts(self) -> list[str]:
        """Return each text of the record. Only one of JSON Lines can have several."""
        return [self.text]

    def with_result(self, result: str) -> str:
        """Return the whole record with a result in place of its text, or beside it."""
        return result

    def rewrite_text(self, process: Callable[[str], str]) -> str:
        """Return the whole record with what a function makes of its text."""
        return self.with_result(process(self.text))


# A parser is given each record of a block in turn, and returns None for one that has no text.
RecordParser = Callable[[str], InputRecord | None]
