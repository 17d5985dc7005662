"""A table of tokens and their readings, for a notebook or a terminal."""

from collections.abc import Iterable
from html import escape

_HEADER = ("Token", "Spoken", "Syllables")


class PhonemeTable:
    """The value of `._.phoneme_table`. A notebook shows it as HTML, and a terminal as TSV."""

    def __init__(self, rows: list[tuple[str, str, str]]) -> None:
        self.rows = rows  # Each has a cell for each column of the header.

    def __repr__(self) -> str:
        return "\n".join("\t".join(row) for row in [_HEADER, *self.rows])

    def _repr_html_(self) -> str:
        header = _html_row(_HEADER, "th")
        body = "".join(_html_row(row, "td") for row in self.rows)
        return f"<table><thead>{header}</thead><tbody>{body}</tbody></table>"


Table = PhonemeTable  # Pickles of version 2 have this name.


def _html_row(cells: Iterable[str], tag: str) -> str:
    elements = (f'<{tag} style="text-align:left">{escape(cell)}</{tag}>' for cell in cells)
    return f"<tr>{''.join(elements)}</tr>"
