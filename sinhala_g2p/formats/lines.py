"""What a format is, and those that write a line for each line."""

import codecs
from collections.abc import Sequence
from typing import NamedTuple

from sinhala_g2p._native import text as native
from sinhala_g2p._native.text import Output
from sinhala_g2p.text.reader import Reader


class TableRow(NamedTuple):
    texts: Sequence[str] = ()
    headings: Sequence[str] = ()  # In small letters, if the table has a header.
    place: int = 0  # Of the text that is read.


class Format:
    suffix = ""  # For a file in a folder of outputs, if not the input's own.
    # If so, a record's result has no line ending, and goes back into the record.
    keeps_lines = False
    keeps_foreign = True
    has_numbers = False  # Whether it writes the number of each line.
    # If so, each record with foreign text is named in a warning, and perhaps left out.
    names_unsaid = drops_unsaid = False
    is_table = False  # Whether it writes a table, whatever it reads.
    # If so, every cell of ours that starts as a formula does is guarded, and not only a call.
    for_spreadsheet = False
    closing = ""

    def opening(self, reader: Reader) -> str:
        """Return what each output starts with."""
        return codecs.BOM_UTF8.decode() if self.for_spreadsheet else ""

    def check(self, row: TableRow) -> None:
        """Raise G2PError if a table's row is of no use, before its text is read."""

    def output(self, reader: Reader) -> Output:
        """The loop over the table that writes it."""
        raise NotImplementedError

    def finish(self, written: str, row: TableRow) -> str:
        """Last touches to what the output made of one record, which may be a table's row.

        Plain lines and well-formed fields are read a block at a time, and do not come here.
        """
        return written

    def __repr__(self) -> str:
        return f"{type(self).__name__}({vars(self)})"


class ConvertedText(Format):
    """The text itself, once it has been converted. It is not read, and so needs no output."""

    keeps_lines = True


class Phonemes(Format):
    keeps_lines = True

    def output(self, reader: Reader) -> Output:
        return reader.phonemes


class Normalized(Format):
    keeps_lines = True

    def output(self, reader: Reader) -> Output:
        return reader.running(has_phonemes=False)


class Words(Format):
    """The spoken words alone, as an aligner wants its transcripts."""

    keeps_lines = True

    def __init__(self, keeps_unsaid: bool = False) -> None:
        self.keeps_foreign = keeps_unsaid

    def output(self, reader: Reader) -> Output:
        return native.Words(keeps_unsaid=self.keeps_foreign)
