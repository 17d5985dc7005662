"""Writes a table with a row for each item. This is the model to copy for a new format."""

from functools import partial

from sinhala_g2p._native.formats import Escaper
from sinhala_g2p._native.text import Output
from sinhala_g2p.files.spreadsheet import FORMULA_STARTS, guard_formula
from sinhala_g2p.formats.base import Format
from sinhala_g2p.formats.fields import standard_fields
from sinhala_g2p.formats.templates import Templates
from sinhala_g2p.text.reader import Reader

# `fields.py` describes each `$field`. This format treats the three kinds of item alike.
_HEADER = "line\tstart\tend\ttext\tkind\twords\tphonemes\tsyllables\tstress\tbreak\n"
_ROW = "$line\t$start\t$end\t$text\t$kind\t$words\t$phonemes\t$syllables\t$stress\t$break\n"
_TEMPLATES = Templates(said_item=_ROW, punctuation=_ROW, foreign_item=_ROW)


class Tsv(Format):
    """Tab-separated values, with a header."""

    suffix = ".tsv"
    has_line_numbers = True
    is_table = True

    def opening(self, reader: Reader) -> str:
        return super().opening(reader) + _HEADER

    def output(self, reader: Reader) -> Output:
        # The escaper keeps the input from breaking the format's syntax. Most formats need only
        # its first argument, which maps characters to their replacements.
        escaper = Escaper(
            {"\0": "\ufffd"},
            collapses_spaces=True,  # So no cell has a tab or a line break.
            quotes_as_csv=True,
            guard=partial(guard_formula, always=self.for_spreadsheet),
            guarded_starts=FORMULA_STARTS,  # Any white space has become a space.
        )
        return _TEMPLATES.compile(reader, standard_fields(escaper))
