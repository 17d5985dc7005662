"""What goes to a job, and what comes back."""

from collections.abc import Callable
from typing import TYPE_CHECKING, NamedTuple

from sinhala_g2p.files.loading import MEBIBYTE
from sinhala_g2p.formats.lines import TableRow

if TYPE_CHECKING:
    from sinhala_g2p.corpus.records.columns import Columns
    from sinhala_g2p.corpus.records.parquet import Batch
else:  # Only some inputs need those modules, and a name in quotes is slow to compile.
    Columns = Batch = object

MAX_RECORD_SIZE = 16 * MEBIBYTE  # For a line, and for a row or a cue of several lines.


class Block(NamedTuple):
    path: str
    first: int  # The number of its first line in the file.
    data: bytes = b""  # Whole lines, each with its line feed.
    lines: int = 0
    fault: str = ""  # What is wrong with the file at `first`.
    columns: Columns | None = None
    is_heading: bool = False  # A table's header, with any lines above it.
    is_last: bool = False
    subtitles: str = ""  # Their kind, if the lines are whole cues.
    earlier: int = 0  # The lines before the file's, or the piece's, in the same output.
    # From Parquet, `data` is a text for each row instead, laid out as `texts.pxi` describes.
    offsets: bytes = b""
    batch: Batch | None = None  # The whole rows, which a job does not need.


class Record:
    """One line or row of a block. This kind is all text, and others have more around it."""

    cells = TableRow()

    def __init__(self, text: str) -> None:
        self.text = text

    def replaced(self, result: str) -> str:
        return result

    def rewritten(self, convert: Callable[[str], str]) -> str:
        return self.replaced(convert(self.text))


class Result(NamedTuple):
    output: bytes
    words: int = 0
    unsaid: int = 0
    faults: tuple[tuple[int, str], ...] = ()  # Each with its line.
    offsets: bytes = b""  # Into the output, if the block had any.
    unsaid_rows: tuple[tuple[int, str], ...] = ()  # If the format names them: a line and a warning.
    legacy: int = 0  # The number, from 1, of the first legacy font that it has a line in.
    damage: str = ""  # One of the kinds in `damage.py`.
