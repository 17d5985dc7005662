"""How a table is written: its delimiter, its quoting and its header. Every reader of one asks here.

With commas or semicolons, a quote at the start of a cell always opens it, as in CSV. With tabs or
bars it may as well be text, so it opens a cell only if that gives a row of the table's width.
"""

import math
import re
from collections import Counter
from collections.abc import Collection, Iterator, Sequence
from itertools import islice
from typing import NamedTuple

from sinhala_g2p.files.quoting import CSV_DELIMITERS, RowScanner, find_closing_quote, read_quotes

DELIMITERS = "\t|;,"
SAMPLED_ROWS = 100
LAST_HEADER_ROW = 6  # There may be a title above it.

_HEADINGS = (
    r"(?i)(?<![a-z])((head)?words?|spellings?|graphemes?|orth(ograph[a-z]+)?|tokens?|terms?|lemmas?"
    r"|entry|text|phon[a-z]+|pron(unciations?)?|transcriptions?|readings?|ipa|sampa|arpabet"
    r"|symbols?|short|long|abbreviations?|expansions?|spoken|written|counts?|freq[a-z]*)(?![a-z])"
    "|වචන|උච්චාරණ|ශබ්ද|சொல்|உச்சரிப்பு"
)
_FILLED_LINE = re.compile(".+")
_AS_SPACES = str.maketrans(dict.fromkeys(f'{DELIMITERS}"\n', " "))

Cells = list[str]


class RowEnd(NamedTuple):
    end: int  # Just after the row's last line feed.
    is_too_long: bool = False  # If so, `end` is only the end of its first line.


class Dialect(NamedTuple):
    """Its methods take text in which every line ends with a line feed."""

    delimiter: str
    width: int = 0  # The cells of a row, or 0 if that is not known yet.
    is_quoted: bool = False  # Whether a table with tabs or bars has shown that it quotes.

    @property
    def is_csv(self) -> bool:
        return self.delimiter in CSV_DELIMITERS

    def row_ends(
        self, text: str, *, is_whole: bool = True, longest: float = math.inf
    ) -> Iterator[RowEnd]:
        """Yield the end of each row. A row whose quote is never closed ends with its line.

        Unless the text `is_whole`, stop at a row that depends on text to come. A closing quote
        counts only within `longest` characters of the row's start.
        """
        scanner = RowScanner(text, self.delimiter)
        start = 0
        while start < len(text):
            end = text.index("\n", start) + 1
            is_too_long = False
            if self._may_go_on(text, start, end):
                extent = scanner.measure(start)
                if extent.reach - start > longest:
                    is_too_long = self.is_csv or self._is_narrow_line(text, end)
                elif extent.is_open and not is_whole:
                    return
                elif self._fits(extent.width) and not (extent.is_open and self.is_csv):
                    end = extent.end
            yield RowEnd(end, is_too_long)
            start = end

    def rows(self, text: str, *, is_whole: bool = True, longest: float = math.inf) -> Iterator[str]:
        """Yield each row without its last line feed. The options are those of `row_ends`."""
        start = 0
        for end, _ in self.row_ends(text, is_whole=is_whole, longest=longest):
            yield text[start : end - 1]
            start = end

    def split(self, row: str) -> Cells | None:
        """Return the cells as they are written, or None if a quote in CSV is never closed."""
        if '"' not in row:
            return row.split(self.delimiter)
        cells: Cells = []
        start = 0
        while start <= len(row):
            end = start
            if row.startswith('"', start):
                quotes = read_quotes(row, start, self.delimiter)
                if self.is_csv and not quotes.escape:
                    return None
                end = quotes.end
            end = row.find(self.delimiter, end)
            if end < 0:
                end = len(row)
            cells.append(row[start:end])
            start = end + 1
        return cells if self._fits(len(cells)) else row.split(self.delimiter)

    def escape_in(self, cell: str) -> str:
        """Return what stands for a quote inside this cell, or nothing if its quotes are text."""
        if not cell.startswith('"'):
            return ""
        quotes = read_quotes(cell, 0, self.delimiter)
        if self.is_csv:
            return quotes.escape
        if quotes.end != len(cell) or not (self.is_quoted or self._needs_quotes(cell[1:-1])):
            return ""
        return quotes.escape

    def unquote(self, cell: str) -> str:
        if not (escape := self.escape_in(cell)):
            return cell
        inside, _, after = cell[1:].rpartition('"')
        return inside.replace(escape, '"') + after

    def quote(self, text: str, like: str = "") -> str:
        """Among tabs or bars, it has quotes if the cell that it is `like` has."""
        escape = "" if self.is_csv else self.escape_in(like)
        if not escape and (self.is_csv or self.is_quoted) and self._needs_quotes(text):
            escape = '""'
        return '"' + text.replace('"', escape) + '"' if escape else text

    def _needs_quotes(self, text: str) -> bool:
        return self.delimiter in text or '"' in text or "\n" in text

    def _fits(self, width: int) -> bool:
        return self.is_csv or self.width in (0, width)

    def _may_go_on(self, text: str, start: int, end: int) -> bool:
        """Whether the row that starts with this line may have further lines."""
        first = text.find('"', start, end)
        if first < 0:
            return False
        # Most rows of CSV have one quoted cell at most. Its first quote is followed by an odd
        # number of others, so it closes on this line, and no scan is needed.
        opens_cell = first == start or text[first - 1] == self.delimiter
        if self.is_csv and opens_cell and text.find(self.delimiter + '"', first, end) < 0:
            return text.count('"', first, end) % 2 == 1
        return not self._are_two_rows(text, start, end)

    def _are_two_rows(self, text: str, start: int, end: int) -> bool:
        """Whether a line and the next are each as wide as a table that may have no quoting."""
        if self.is_csv or self.is_quoted or not self.width or end == len(text):
            return False
        spans = (start, end), (end, text.index("\n", end))
        return all(text.count(self.delimiter, *span) + 1 >= self.width for span in spans)

    def _is_narrow_line(self, text: str, start: int) -> bool:
        """Whether the first line from here that is not blank has too few cells to be a row."""
        line = _FILLED_LINE.search(text, start)
        return line is not None and line[0].count(self.delimiter) + 1 < self.width


def _mask_quoted_cells(text: str) -> str:
    """Replace the quotes of each quoted cell, and the delimiters inside it, with spaces."""
    parts = []
    done = 0
    for opening in re.finditer(rf'"(?<![^{DELIMITERS}\n]")', text):
        start = opening.start()
        if start < done:
            continue
        end = find_closing_quote(text, start)
        if 0 < end < len(text) and text[end] in f"{DELIMITERS}\n":
            parts += [text[done:start], text[start:end].translate(_AS_SPACES)]
            done = end
    return "".join(parts) + text[done:]


def find_delimiter(text: str, *, heading: str = "", is_tsv: bool = False) -> str | None:
    """The header decides, if it has the `heading`, and otherwise the first rows' widths."""
    if stated := re.match(rf'"?sep=([{DELIMITERS}])"?\n', text):
        return stated[1]
    text = _mask_quoted_cells(text)
    lines = [line for line in text.split("\n", SAMPLED_ROWS)[:-1] if line.strip()]

    def is_named(mark: str) -> bool:
        headers = (line.split(mark) for line in lines[:LAST_HEADER_ROW] if mark in line)
        return bool(heading) and any(heading in map(as_heading, cells) for cells in headers)

    def is_even(mark: str) -> bool:
        return len({line.count(mark) for line in lines}) == 1 and mark in lines[0]

    def is_text(mark: str, other: str) -> bool:
        """Whether the rows have it inside their cells, and the `other` between them."""
        if not is_even(other) or mark not in lines[0]:
            return is_even(other)
        after_an_id = re.compile(rf"[\w./-]+{other}(?! )", re.ASCII)
        return mark == "|" and all(map(after_an_id.match, lines))

    named = list(filter(is_named, DELIMITERS))
    if is_tsv and not named:
        return "\t"
    shares = {mark: sum(mark in line for line in lines) for mark in named or DELIMITERS}
    for mark in "\t|":  # Text seldom has these, so a table with them can have uneven rows.
        if 2 * shares.get(mark, 0) > len(lines) and not any(
            is_text(mark, other) for other in ",;" if other in shares
        ):
            return mark
    found = [mark for mark, share in shares.items() if share]
    return max(found, key=lambda m: (is_even(m), shares[m], -text.index(m)), default=None)


def first_rows(text: str, delimiter: str) -> list[tuple[str, Cells]]:
    """Each with its cells, as they are if the table quotes."""
    dialect = Dialect(delimiter, is_quoted=True)
    rows = islice(dialect.rows(text), SAMPLED_ROWS)
    return [(row, dialect.split(row) or row.split(delimiter)) for row in rows]


def find_dialect(rows: Sequence[Cells], delimiter: str, header: Cells | None = None) -> Dialect:
    """The rows are some of `first_rows`, below any header. The last may have been cut short."""
    if delimiter in CSV_DELIMITERS:
        return Dialect(delimiter, _width_under(header, rows) if header else len(rows[0]))
    lines = [line for cells in rows for line in delimiter.join(cells).split("\n") if line.strip()]
    plain_widths = Counter(sorted(line.count(delimiter) + 1 for line in lines))
    quoting = Dialect(delimiter, _width_under(header, rows) if header else len(rows[0]), True)
    if _shows_quoting(quoting, [header, *rows] if header else rows, plain_widths):
        return quoting
    return Dialect(delimiter, quoting.width if header else plain_widths.most_common(1)[0][0])


def _width_under(header: Cells, rows: Sequence[Cells]) -> int:
    """R quotes its headings, and gives none to its first column, which names the rows."""
    is_short = all(len(cells) == len(header) + 1 and cells[0][:1] == '"' for cells in rows[:5])
    return len(header) + (bool(rows) and is_short and all(cell[:1] == '"' for cell in header))


def _shows_quoting(dialect: Dialect, rows: Sequence[Cells], line_widths: Collection[int]) -> bool:
    rows = rows[:-1] if len(rows) > SAMPLED_ROWS // 10 else rows
    cells = [cell for row in rows for cell in row]
    quoted = [cell for cell in cells if '"' in cell]
    if not quoted or not all(map(dialect.escape_in, quoted)):
        return False
    if any(len(row) != dialect.width for row in rows[1:]):
        return False
    has_breaks = any("\n" in cell for cell in quoted)
    needs_quotes = (
        min(line_widths, default=0) < dialect.width if has_breaks else len(line_widths) > 1
    )
    if needs_quotes or any('"' in cell[1:-1] for cell in quoted):
        return True
    # All that is left is a writer that quotes every string, or two stray quotes on two rows.
    is_string = re.compile(r'(?!"|NA$|TRUE$|FALSE$|[-+\d.:e ]*$)').match
    return not (has_breaks or any(map(is_string, cells))) or (
        len(rows[0]) > 1 and all(cell[:1] == '"' for cell in rows[0])
    )


def as_heading(cell: str) -> str:
    """The form in which the names of columns are compared."""
    return " ".join(cell.strip().strip('"').split()).casefold()


def is_heading(cell: str) -> bool:
    """Whether it has one of the words that people head lists of words with."""
    return bool(re.search(_HEADINGS, cell))


def names_words(cell: str) -> bool:
    """Whether it can only be the heading of the words themselves."""
    return bool(re.fullmatch(r"(?i)\W*(head)?(word|token|term|lemma|spelling|grapheme)s?\W*", cell))


def is_header(cells: Sequence[str]) -> bool:
    """Of a list of words. The word `word` can also have an entry, with phonemes or a count."""
    key, value, *_ = *cells, "", ""
    if is_heading(value):
        return True
    # A word in the language's letters, with Latin ones beside it, is an entry.
    is_entry = not key.isascii() and bool(re.search("[a-z]", value))
    return is_heading(key) and not (is_entry or is_spelt_out(value) or value.isdigit())


def is_spelt_out(text: str) -> bool:
    """Whether it could be phonemes with spaces between them."""
    pieces = text.split()
    return 3 * sum(len(piece.strip("012ːˈ")) < 3 for piece in pieces) > 2 * len(pieces)
