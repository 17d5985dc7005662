"""Finds the text in a line of JSON, and puts a result back without rewriting the rest."""

import json
import re
from collections.abc import Iterator

from sinhala_g2p._native.formats import JsonLines
from sinhala_g2p.corpus.blocks import Record
from sinhala_g2p.corpus.selection import Selection
from sinhala_g2p.errors import G2PError
from sinhala_g2p.formats.jsonl import dump_json, json_escape

_SPACE = re.compile(r"[ \t]*")
# Numbers are carried through as they were written, so they need no value.
_DECODER = json.JSONDecoder(parse_int=len, parse_float=len, strict=False)


class JsonRecord(Record):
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
        super().__init__(record[selection.field])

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


class JsonBlock:
    """The same for many lines at once. Raises ValueError if any of them is out of the ordinary."""

    def __init__(self, data: bytes, selection: Selection) -> None:
        field, into = selection.field or "", selection.into or selection.field or ""
        self._lines = JsonLines(data, field.encode(), into.encode())
        self._new_key = f", {dump_json(into)}: ".encode()
        self.texts, self.offsets = self._lines.texts, self._lines.offsets

    def replaced(self, results: bytes, offsets: bytes) -> bytes:
        return self._lines.fill(results, offsets, json_escape(), self._new_key)
