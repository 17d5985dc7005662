"""Has the extension find the text in a whole block of a table's rows.

`TableRecord` does the same for one row in Python. It is the reference, and can say what is wrong.
"""

from functools import partial

from sinhala_g2p._native.formats import TableBlock
from sinhala_g2p.corpus.records.base import MAX_RECORD_SIZE
from sinhala_g2p.corpus.records.columns import Columns, TableRecord
from sinhala_g2p.files.spreadsheet import FORMULA_SIGNS, MARKS_OF_A_CALL


def parse_block(data: bytes, columns: Columns, *, for_spreadsheet: bool) -> TableBlock | None:
    """Return the text of many rows at once, or None if they have to be parsed one at a time."""
    if len(data) > MAX_RECORD_SIZE:  # The extension does not know the limit on a row.
        return None
    parse_row = partial(TableRecord, columns=columns, for_spreadsheet=for_spreadsheet)
    block = TableBlock(
        data,
        columns.dialect,
        columns.text_column,
        columns.result_column,
        formula_signs=FORMULA_SIGNS,
        guarded_marks=FORMULA_SIGNS if for_spreadsheet else MARKS_OF_A_CALL,
        parse_row=parse_row,
    )
    return block if block.is_ordinary else None
