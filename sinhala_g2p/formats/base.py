"""Defines what every output format tells a corpus run, with the defaults that suit most."""

import codecs
from collections.abc import Sequence
from typing import NamedTuple

from sinhala_g2p._native.text import Output
from sinhala_g2p.text.reader import Reader


class TableRow(NamedTuple):
    """The row of a table that a text came from. It is empty for any other kind of input."""

    cells: Sequence[str] = ()  # Without their quotes.
    header: Sequence[str] = ()  # The names of the columns in small letters, if the table has any.
    text_column: int = 0  # The index of the cell that is read.


class Format:
    """The base class of the output formats. Only `output` has to be overridden.

    A format is pickled for worker processes, and its `repr` tells a resumed run whether the
    settings have changed. So its attributes should be plain values.
    """

    # The suffix of each file in a folder of outputs. If it is empty, the input's suffix is kept.
    suffix = ""
    # The text at the end of each output file.
    closing = ""
    # Whether the output has line numbers. A cluster must then count a file's lines to split it.
    has_line_numbers = False
    # Whether it numbers the sentences of a line. The texts of one record are then read together.
    numbers_sentences = False
    # Whether the output is a table whatever the input is, so that `--spreadsheet` applies to it.
    is_table = False
    # Set by `--spreadsheet`: guard every cell that starts as a formula does, not only the calls.
    for_spreadsheet = False
    # Whether a result takes the place of its text, within the line, row or cue that held the text.
    writes_in_place = False
    # Whether the output for many lines at once is that for each of them in turn.
    is_running_text = False
    # Whether foreign text can appear in the output. This only words the warning: to heed
    # `--foreign drop`, a format's templates must test `reader.drops_foreign`.
    keeps_foreign = True
    # Whether it needs each row of a table, for `check_row` and `finish_record`. That is slower.
    needs_rows = False
    # Whether each record with foreign text gets a warning of its own.
    warns_of_unsaid_records = False
    # Whether a record that gets such a warning is left out.
    skips_unsaid_records = False

    def output(self, reader: Reader) -> Output:
        """Return the object that writes this format from the engine's table."""
        raise NotImplementedError

    def opening(self, reader: Reader) -> str:
        """Return the text at the start of each output file."""
        return codecs.BOM_UTF8.decode() if self.for_spreadsheet else ""

    def check_row(self, row: TableRow) -> None:
        """Raise G2PError if a table's row is of no use. This runs before its text is read."""

    def finish_record(self, written: str, row: TableRow) -> str:
        """Return the final form of what the output wrote for one record.

        This runs only where records are read one at a time: for subtitles, for any block with an
        unusual record, and for a table if the format `needs_rows`.
        """
        return written

    def __repr__(self) -> str:
        return f"{type(self).__name__}({vars(self)})"
