"""A table of tokens and their readings, for a notebook or a terminal."""

from html import escape

from sinhala_g2p.results import Pronunciation, as_stressed

_HEADINGS = ("Token", "Spoken", "Syllables")


class Table:
    def __init__(self, tokens: list[tuple[str, str, Pronunciation]]) -> None:
        self.rows = [(text, spoken, as_stressed(said)) for text, spoken, said in tokens]

    def __repr__(self) -> str:
        return "\n".join("\t".join(row) for row in [_HEADINGS, *self.rows])

    def _repr_html_(self) -> str:
        def row(cells: tuple[str, ...], tag: str) -> str:
            html = (f'<{tag} style="text-align:left">{escape(cell)}</{tag}>' for cell in cells)
            return f"<tr>{''.join(html)}</tr>"

        body = "".join(row(cells, "td") for cells in self.rows)
        return f"<table><thead>{row(_HEADINGS, 'th')}</thead><tbody>{body}</tbody></table>"
