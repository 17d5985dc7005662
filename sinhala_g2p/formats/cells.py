"""Guards against formulas in tables with tabs or bars, whose cells may have no quoting."""

from collections.abc import Callable, Iterable
from functools import partial

from sinhala_g2p.files.spreadsheet import BYTE_ORDER_MARK, guard_formula


def change_unquoted(text: str, delimiter: str, change: Callable[[str], str]) -> str:
    """Apply `change` to each cell that a spreadsheet would see in text that has no quoting.

    A spreadsheet splits the text at each delimiter, and drops the quotes that a cell starts with.
    """
    cells = []
    for cell in text.split(delimiter):
        content = cell.lstrip('"')
        leading_quotes = cell.removesuffix(content)
        cells.append(leading_quotes + change(content))
    return delimiter.join(cells)


def format_tsv(rows: Iterable[Iterable[str]], *, for_spreadsheet: bool) -> str:
    """Return a whole table with tabs between its cells, which are guarded but not quoted."""
    guard = partial(guard_formula, always=for_spreadsheet)
    opening = BYTE_ORDER_MARK if for_spreadsheet else ""
    lines = (change_unquoted("\t".join(cells), "\t", guard) + "\n" for cells in rows)
    return opening + "".join(lines)
