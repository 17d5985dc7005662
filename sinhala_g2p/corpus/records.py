"""Finds the text in a row or a JSON object, and puts a result back without rewriting the rest."""

import json
import re
from collections import Counter
from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

from sinhala_g2p.corpus.selection import Selection
from sinhala_g2p.errors import G2PError
from sinhala_g2p.formats.jsonl import dump_json

_SAMPLED_LINES = 6
_SPACE = re.compile(r"[ \t]*")
# Numbers are carried through as they were written, so they need no value.
_DECODER = json.JSONDecoder(parse_int=len, parse_float=len, strict=False)


class JsonRecord:
    def __init__(self, line: str, selection: Selection) -> None:
        self._line, self._into = line, selection.into or selection.field
        try:
            record = _DECODER.decode(line)
        except json.JSONDecodeError as error:
            raise G2PError(f"not valid JSON at character {error.pos + 1}: {error.msg}") from None
        except RecursionError:
            raise G2PError("the JSON is nested too deeply") from None
        if not isinstance(record, dict):
            raise G2PError("expected a JSON object")
        if selection.field not in record:
            raise G2PError(f"no field {selection.field!r}; there are {', '.join([*record][:10])}")
        if not isinstance(record[selection.field], str):
            raise G2PError(f"the field {selection.field!r} is not a string")
        self.text: str = record[selection.field]
        self.cells: list[str] = []

    def replaced(self, result: str) -> str:
        line = self._line
        spans = [(start, end) for key, start, end in self._values() if key == self._into]
        if spans:
            return line[: spans[-1][0]] + dump_json(result) + line[spans[-1][1] :]
        return f"{line[: line.rindex('}')]}, {dump_json(self._into)}: {dump_json(result)}}}"

    def _values(self) -> Iterator[tuple[str, int, int]]:
        line = self._line
        at = line.index("{")
        while line[at] != "}":
            key, at = _DECODER.raw_decode(line, line.index('"', at))
            start = _skip(line, line.index(":", at) + 1)
            _, end = _DECODER.raw_decode(line, start)
            yield key, start, end
            at = _skip(line, end)


def _skip(line: str, at: int) -> int:
    return match.end() if (match := _SPACE.match(line, at)) else at


@cache
def _patterns(delimiter: str) -> tuple[re.Pattern[str], re.Pattern[bytes]]:
    """A cell and a row of CSV. A quote counts only at the start of a cell."""
    cell = rf'(?:"[^"]*(?:""[^"]*)*"(?!")[^{delimiter}\n]*|(?!")[^{delimiter}\n]*)'
    return re.compile(cell), re.compile(rf"{cell}(?:{delimiter}{cell})*\n".encode())


class Columns(NamedTuple):
    """The layout of one table. Only commas and semicolons go with quotes."""

    delimiter: str
    place: int = 0  # Of the text.
    width: int = 0  # The cells of the first row.
    into: int | None = None  # Where the result goes, if a column is there for it.

    @property
    def has_quotes(self) -> bool:
        return self.delimiter in ",;"

    def end_of_whole_rows(self, data: bytes) -> int:
        if not self.has_quotes or b'"' not in data:
            return len(data)
        at, match = 0, _patterns(self.delimiter)[1].match
        while row := match(data, at):
            at = row.end()
        return at

    def rows(self, data: bytes) -> Iterator[bytes]:
        """Without their last line feed. A row whose quote is never closed ends with its line."""
        at, match = 0, _patterns(self.delimiter)[1].match if self.has_quotes else None
        while at < len(data):
            row = match(data, at) if match else None
            end = row.end() if row else data.index(b"\n", at) + 1
            yield data[at : end - 1]
            at = end

    def split(self, row: str) -> list[str]:
        """The cells as they are written."""
        if not self.has_quotes or '"' not in row:
            return row.split(self.delimiter)
        cells, at = [], 0
        while at <= len(row):
            if not (cell := _patterns(self.delimiter)[0].match(row, at)):
                raise G2PError("a quote is never closed")
            cells.append(cell[0])
            at = cell.end() + 1
        return cells

    def unquote(self, cell: str) -> str:
        if not self.has_quotes or not cell.startswith('"'):
            return cell
        inside, _, after = cell[1:].rpartition('"')
        return inside.replace('""', '"') + after

    def quote(self, text: str) -> str:
        if self.has_quotes and (self.delimiter in text or '"' in text or "\n" in text):
            return '"' + text.replace('"', '""') + '"'
        return text


class Row:
    def __init__(self, line: str, columns: Columns) -> None:
        self._columns = columns
        self._written = cells = columns.split(line)
        if len(cells) <= columns.place:
            raise G2PError(f"the row has no column {columns.place + 1}, only {len(cells)}")
        if len(cells) > columns.width and any(cells[columns.width :]):
            if columns.has_quotes or columns.place != columns.width - 1:
                raise G2PError(
                    f"the row has {len(cells)} columns, and the first has {columns.width}"
                )
            # With no quotes to protect it, text in the last column keeps its own bars and tabs.
            cells[columns.place :] = [columns.delimiter.join(cells[columns.place :])]
        self.cells = list(map(columns.unquote, cells))
        self.text = self.cells[columns.place]

    def replaced(self, result: str) -> str:
        columns = self._columns
        at = columns.width if columns.into is None else columns.into
        cells = self._written + [""] * (at + 1 - len(self._written))
        cells[at] = columns.quote(result)
        return columns.delimiter.join(cells)


def find_columns(data: bytes, path: str, selection: Selection) -> tuple[Columns, int]:
    """The layout of the table that starts so, and the size of its heading."""
    lines = data.split(b"\n", 100)[:-1]
    texts = [line.decode(errors="replace") for line in lines]
    columns = Columns(selection.delimiter or _guess_delimiter(texts, path))
    wanted = (selection.column or "").strip().casefold()
    number = int(wanted) if re.fullmatch("-?[0-9]{1,6}", wanted) else None
    rows = [(index, text) for index, text in enumerate(texts) if text.strip(" \t,;|")]
    for index, text in rows[:_SAMPLED_LINES]:
        try:
            names = [columns.unquote(c.strip()).strip().casefold() for c in columns.split(text)]
        except G2PError:  # The first row runs on to further lines.
            names = columns.split(next(columns.rows(data)).decode(errors="replace"))
        if number is None and wanted not in names:
            continue
        has_header = number is None or selection.header
        width = len(names)
        if not has_header and not columns.has_quotes:  # Some rows' text may hold the delimiter.
            width = Counter(sorted(len(columns.split(t)) for _, t in rows)).most_common(1)[0][0]
        place = names.index(wanted) if number is None else number - 1
        if number and number < 0:  # Delimiters that only end each row make no column.
            unused = min(
                len(t.rstrip()) - len(t.rstrip().rstrip(columns.delimiter)) for _, t in rows
            )
            place = max(0, width - unused + number)
        into: int | None = place
        if selection.into is not None:
            target = selection.into.casefold()
            into = names.index(target) if has_header and target in names else None
        size = sum(len(line) + 1 for line in lines[: index + 1]) * has_header
        return Columns(columns.delimiter, place, max(width, place + 1), into), size
    raise G2PError(
        f"no column {selection.column!r} in the header: {(rows or [(0, '')])[0][1][:80]}"
    )


def _guess_delimiter(lines: list[str], path: str) -> str:
    if stated := re.fullmatch(r'"?sep=([,;|\t])"?', lines[0]):
        return stated[1]
    sample = [re.sub(r'"[^"]*"', "", line) for line in lines if line.strip()][:_SAMPLED_LINES]
    shares = {mark: sum(mark in line for line in sample) for mark in "\t|;,"}
    for mark in "\t|":
        if 2 * shares[mark] > len(sample) or (mark == "\t" and ".tsv" in path):
            return mark
    return max(",;\t|", key=shares.__getitem__) if any(shares.values()) else ","
