"""Defines the unit of work in a corpus run: the block that a job takes, and its result."""

from functools import reduce
from typing import TYPE_CHECKING, NamedTuple

from sinhala_g2p.conversion.identification import FoundFonts

if TYPE_CHECKING:  # Only some inputs need these modules, and Parquet's needs an extra.
    from sinhala_g2p._native.text import RenderedText
    from sinhala_g2p.corpus.records.columns import Columns
    from sinhala_g2p.corpus.records.parquet import ParquetBatch


class TableLayout:
    """Says that a block is whole rows of a table, or else its header with any lines above that."""

    def __init__(self, columns: "Columns", *, is_header: bool = False) -> None:
        self.columns = columns
        self.is_header = is_header


class SubtitleLayout:
    """Says that a block is whole cues, of one of the kinds of subtitles in `files.filetypes`."""

    def __init__(self, kind: str) -> None:
        self.kind = kind


class ParquetLayout:
    """Says that a block's data is packed texts with these offsets, one for each row of Parquet.

    Only the writer needs the `batch`, so a block goes to a cluster without it.
    """

    def __init__(self, offsets: bytes, batch: "ParquetBatch | None") -> None:
        self.offsets = offsets
        self.batch = batch


class DocumentLayout:
    """Says that a block's data is the visible text of these records of a marked-up document."""

    def __init__(self, records: "RenderedText") -> None:
        self.records = records


BlockLayout = TableLayout | SubtitleLayout | ParquetLayout | DocumentLayout


class Block(NamedTuple):
    """A run of whole records from one file, which a job can process by itself."""

    path: str
    first_line: int  # The number of its first line in the file. A row of Parquet counts as a line.
    line_count: int = 0
    data: bytes = b""  # Lines of UTF-8, each with its line feed, unless the layout says otherwise.
    layout: BlockLayout | None = None  # Plain text and JSON Lines need none.
    error: str = ""  # Why the block cannot be read at all, if it cannot.
    is_last: bool = False  # Each file ends with such a block, which has no data.
    # What to add to a line's number in the file to get its number in the output, which may hold
    # several files.
    line_offset: int = 0

    @property
    def is_header(self) -> bool:
        return isinstance(self.layout, TableLayout) and self.layout.is_header


class Counts(NamedTuple):
    """Counts the words and the unsaid text that the engine met."""

    words: int = 0
    unsaid: int = 0  # The pieces of text that cannot be pronounced.
    fonts: FoundFonts = FoundFonts()  # The legacy fonts that some of the text is in.


def add_counts(all_counts: list[Counts]) -> Counts:
    fonts = (counts.fonts for counts in all_counts if counts.fonts.first)
    return Counts(
        words=sum(counts.words for counts in all_counts),
        unsaid=sum(counts.unsaid for counts in all_counts),
        fonts=reduce(FoundFonts.followed_by, fonts, FoundFonts()),
    )


class NumberedText(NamedTuple):
    """The text of a record, with the number of the line on which the record starts."""

    line: int
    text: str


class Diagnostic(NamedTuple):
    """An error or a warning, with its location."""

    path: str
    line: int  # 0 if it is about the whole file.
    message: str


class BlockResult(NamedTuple):
    """The output of one block, and what the user should be told about it."""

    output: bytes
    offsets: bytes = b""  # For Parquet, the output is packed texts with these offsets.
    counts: Counts = Counts()
    damage: str = ""  # One of the kinds in `conversion.damage`, if the text shows any.
    errors: tuple[Diagnostic, ...] = ()
    warnings: tuple[Diagnostic, ...] = ()
