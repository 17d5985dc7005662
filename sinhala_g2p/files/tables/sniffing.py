"""Guesses a table's delimiter and quoting from its first rows.

`csv.Sniffer` does the same job, but is misled by cells of prose, which are full of commas and stray
quotes. The functions here take text in which every line ends with a line feed.
"""

import re
from collections import Counter
from collections.abc import Collection, Sequence
from itertools import islice
from typing import NamedTuple

from sinhala_g2p.files.tables.column_names import normalize_column_name
from sinhala_g2p.files.tables.columns import ROW_NAME_SAMPLE_SIZE, SAMPLED_ROWS
from sinhala_g2p.files.tables.dialect import Cells, Dialect
from sinhala_g2p.files.tables.headers import MAX_NAMED_HEADER_ROW
from sinhala_g2p.files.tables.quoting import CSV_DELIMITERS, find_closing_quote

DELIMITERS = "\t|;,"  # In order of preference.

_MIN_ROWS_TO_DROP_LAST = 11  # A sample of this many rows can spare its last, which may be cut.
_AS_SPACES = str.maketrans(dict.fromkeys(f'{DELIMITERS}"\n', " "))
_DELIMITER_DECLARATION = rf'"?sep=(?P<delimiter>[{DELIMITERS}])"?\n'  # Excel's first line.
_QUOTE_AT_CELL_START = rf'"(?<![^{DELIMITERS}\n]")'
# The cells that R leaves bare when it quotes every string.
_NON_STRING = r"NA$|TRUE$|FALSE$|[-+\d.:e ]*$"


class SampledRow(NamedTuple):
    """One of the first rows of a table."""

    text: str  # Without its last line feed.
    cells: Cells  # As they are written, with their quotes.


def declares_delimiter(line: str) -> bool:
    """Return whether a line is no row, but tells Excel the delimiter, as `sep=;` does."""
    return "sep=" in line and bool(re.fullmatch('"?sep=."?', line))


def find_delimiter(text: str, *, column_name: str = "", is_tsv: bool = False) -> str | None:
    """Return the delimiter of a table that starts with this text, or None if it has none.

    A delimiter that gives a header with `column_name` is preferred. After that, a file that is
    named as TSV has tabs, and otherwise the widths of the first rows decide.
    """
    if declaration := re.match(_DELIMITER_DECLARATION, text):
        return declaration["delimiter"]
    text = _mask_quoted_cells(text)
    lines = [line for line in text.split("\n", SAMPLED_ROWS)[:-1] if line.strip()]
    candidates = [each for each in DELIMITERS if _gives_column(each, column_name, lines)]
    if not candidates:
        if is_tsv:
            return "\t"
        candidates = list(DELIMITERS)

    line_counts = {each: len([line for line in lines if each in line]) for each in candidates}
    csv_candidates = [each for each in candidates if each in CSV_DELIMITERS]
    for delimiter in candidates:
        # Prose seldom has tabs or bars, so these are believed even if the rows differ in width.
        if delimiter in CSV_DELIMITERS or 2 * line_counts[delimiter] <= len(lines):
            continue
        if not any(_is_inside_cells(delimiter, rival, lines) for rival in csv_candidates):
            return delimiter

    def plausibility(delimiter: str) -> tuple[bool, int, int]:
        """Rank a delimiter by equal widths, then by its number of lines, then by coming first."""
        return _gives_equal_widths(delimiter, lines), line_counts[delimiter], -text.index(delimiter)

    present = [each for each in candidates if line_counts[each] > 0]
    return max(present, key=plausibility, default=None)


def _mask_quoted_cells(text: str) -> str:
    """Replace the quotes of each quoted cell, and the delimiters inside it, with spaces."""
    pieces = []
    copied_to = 0
    for opening in re.finditer(_QUOTE_AT_CELL_START, text):
        start = opening.start()
        if start < copied_to:
            continue
        end = find_closing_quote(text, start)
        if 0 < end < len(text) and text[end] in f"{DELIMITERS}\n":
            pieces.append(text[copied_to:start])
            pieces.append(text[start:end].translate(_AS_SPACES))
            copied_to = end
    pieces.append(text[copied_to:])
    return "".join(pieces)


def _gives_column(delimiter: str, column_name: str, lines: Sequence[str]) -> bool:
    """Return whether a delimiter splits one of the top lines into cells, one with this name."""
    if not column_name:
        return False
    return any(
        delimiter in line and column_name in map(normalize_column_name, line.split(delimiter))
        for line in lines[:MAX_NAMED_HEADER_ROW]
    )


def _gives_equal_widths(delimiter: str, lines: Sequence[str]) -> bool:
    """Return whether a delimiter splits every line into the same number of cells, at least two."""
    counts = {line.count(delimiter) for line in lines}
    return len(counts) == 1 and 0 not in counts


def _is_inside_cells(character: str, delimiter: str, lines: Sequence[str]) -> bool:
    """Return whether a tab or a bar is only text, in a table that has this other delimiter."""
    if not _gives_equal_widths(delimiter, lines):
        return False
    if character not in lines[0]:
        return True
    # A bar can be punctuation in every row, as in `a1.wav,One | two`.
    starts_with_id = re.compile(rf"[\w./-]+{delimiter}(?! )", re.ASCII)
    return character == "|" and all(map(starts_with_id.match, lines))


def first_rows(text: str, delimiter: str) -> list[SampledRow]:
    """Return the first rows of a table, split on the assumption that it quotes its cells."""
    dialect = Dialect(delimiter, is_quoted=True)
    rows = islice(dialect.rows(text), SAMPLED_ROWS)
    return [SampledRow(row, dialect.split(row) or row.split(delimiter)) for row in rows]


def find_dialect(rows: Sequence[Cells], delimiter: str, header: Cells | None = None) -> Dialect:
    """Return a table's dialect, given the cells of its `first_rows` below any header."""
    width = _width_below_header(header, rows) if header else len(rows[0])
    if delimiter in CSV_DELIMITERS:
        return Dialect(delimiter, width)

    # These are the widths that the rows have if quotes are only text.
    lines = [line for cells in rows for line in delimiter.join(cells).split("\n") if line.strip()]
    line_widths = Counter(line.count(delimiter) + 1 for line in lines)
    quoted_dialect = Dialect(delimiter, width, is_quoted=True)
    if _shows_quoting(quoted_dialect, [header, *rows] if header else rows, line_widths):
        return quoted_dialect
    if header:
        return Dialect(delimiter, width)
    commonest_width = max(sorted(line_widths), key=lambda each: line_widths[each], default=width)
    return Dialect(delimiter, commonest_width)


def _width_below_header(header: Cells, rows: Sequence[Cells]) -> int:
    """Return the width of the rows, which is one more than the header's in a table from R.

    R quotes its column names, and gives none to its first column, which holds the rows' names.
    """
    rows_have_names = bool(rows) and all(
        len(cells) == len(header) + 1 and cells[0].startswith('"')
        for cells in rows[:ROW_NAME_SAMPLE_SIZE]
    )
    if rows_have_names and _are_all_quoted(header):
        return len(header) + 1
    return len(header)


def _shows_quoting(dialect: Dialect, rows: Sequence[Cells], line_widths: Collection[int]) -> bool:
    """Return whether the quotes in a table with tabs or bars were put there to enclose cells."""
    if len(rows) >= _MIN_ROWS_TO_DROP_LAST:
        rows = rows[:-1]
    cells = [cell for row in rows for cell in row]
    quoted_cells = [cell for cell in cells if '"' in cell]
    if not quoted_cells or not all(map(dialect.quote_escape, quoted_cells)):
        return False
    if any(len(row) != dialect.width for row in rows[1:]):
        return False

    has_line_breaks = any("\n" in cell for cell in quoted_cells)
    if has_line_breaks:
        is_ragged_without_quotes = min(line_widths, default=0) < dialect.width
    else:
        is_ragged_without_quotes = len(line_widths) > 1
    has_escaped_quotes = any('"' in cell[1:-1] for cell in quoted_cells)
    if is_ragged_without_quotes or has_escaped_quotes:
        return True

    # No cell needed its quotes. Either the writer quotes every string, or they are stray ones.
    if len(rows[0]) > 1 and _are_all_quoted(rows[0]):
        return True
    bare_cells = [cell for cell in cells if not cell.startswith('"')]
    return not has_line_breaks and all(re.match(_NON_STRING, cell) for cell in bare_cells)


def _are_all_quoted(cells: Cells) -> bool:
    return all(cell.startswith('"') for cell in cells)
