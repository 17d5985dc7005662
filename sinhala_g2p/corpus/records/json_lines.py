"""Finds the text in a line of JSON, and puts a result back without rewriting the rest."""

import json
import re
from collections.abc import Iterator
from itertools import accumulate

from sinhala_g2p._native.formats import JsonLines
from sinhala_g2p.corpus.blocks import Record
from sinhala_g2p.corpus.selection import TextSelector
from sinhala_g2p.errors import G2PError
from sinhala_g2p.formats.jsonl import dump_json, json_escape

# Of arrays and objects, the record itself included. The extension leaves deep lines to this module,
# which counts the levels before Python's parser, with its own limit on recursion, sees them.
MAXIMUM_DEPTH = 500

_NOT_BRACKETS = re.compile(r"[^\[\]{}]+")
_DEPTH_CHANGES = {"[": 1, "{": 1, "]": -1, "}": -1}
_SPACE = re.compile(r"[ \t]*")
# Numbers are carried through as they were written, so they need no value.
_DECODER = json.JSONDecoder(parse_int=len, parse_float=len, strict=False)


class JsonRecord(Record):
    def __init__(self, line: str, selection: TextSelector) -> None:
        self._line, self._into = line, selection.into or selection.field
        if _is_too_deep(line):
            raise G2PError(f"the JSON is nested over the limit of {MAXIMUM_DEPTH} levels")
        try:
            record = _DECODER.decode(line)
        except json.JSONDecodeError as error:
            raise G2PError(f"not valid JSON at character {error.pos + 1}: {error.msg}") from None
        if not isinstance(record, dict):
            raise G2PError("expected a JSON object")
        if selection.field not in record:
            keys = ", ".join(key[:40] for key in [*record][:10])
            raise G2PError(f"no field {selection.field!r}; there are {keys}")
        text = record[selection.field]
        self._is_null = text is None
        if not (self._is_null or isinstance(text, str)):
            raise G2PError(f"the field {selection.field!r} is not a string")
        super().__init__(text or "")

    def replaced(self, result: str) -> str:
        line, value = self._line, dump_json(None if self._is_null else result)
        spans = [(start, end) for key, start, end in self._values() if key == self._into]
        if spans:
            start, end = spans[-1]
            return line[:start] + value + line[end:]
        return f"{line[: line.rindex('}')]}, {dump_json(self._into)}: {value}}}"

    def _values(self) -> Iterator[tuple[str, int, int]]:
        line = self._line
        at = line.index("{")
        while line[at] != "}":
            key, at = _DECODER.raw_decode(line, line.index('"', at))
            start = _skip(line, line.index(":", at) + 1)
            _, end = _DECODER.raw_decode(line, start)
            yield key, start, end
            at = _skip(line, end)


def _is_too_deep(line: str) -> bool:
    """Return whether the brackets outside strings are nested beyond the limit."""
    if line.count("[") + line.count("{") <= MAXIMUM_DEPTH:
        return False
    unescaped = line.replace("\\\\", "").replace('\\"', "")
    brackets = _NOT_BRACKETS.sub("", "".join(unescaped.split('"')[::2]))
    depths = accumulate(_DEPTH_CHANGES[bracket] for bracket in brackets)
    return any(depth > MAXIMUM_DEPTH for depth in depths)


def _skip(line: str, at: int) -> int:
    return match.end() if (match := _SPACE.match(line, at)) else at


class JsonBlock:
    """The same for many lines at once. Raises ValueError if any of them is out of the ordinary."""

    def __init__(self, data: bytes, selection: TextSelector) -> None:
        field, into = selection.field or "", selection.into or selection.field or ""
        self._lines = JsonLines(data, field.encode(), into.encode())
        self._new_key = f", {dump_json(into)}: ".encode()
        self.texts, self.offsets = self._lines.texts, self._lines.offsets

    def replaced(self, results: bytes, offsets: bytes) -> bytes:
        return self._lines.fill(results, offsets, json_escape(), self._new_key)
