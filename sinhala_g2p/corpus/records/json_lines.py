"""Finds the text in a line of JSON, and puts a result back without rewriting the rest.

`JsonBlock` does this for a whole block in the extension. `JsonRecord` does it for one line with
Python's parser, which accepts more and can say what is wrong.
"""

import json
import re
from collections.abc import Iterator
from itertools import accumulate
from typing import Any, NamedTuple

from sinhala_g2p._native import formats as native
from sinhala_g2p.corpus.packed_texts import PackedTexts
from sinhala_g2p.corpus.records.base import InputRecord
from sinhala_g2p.corpus.selector import TextSelector
from sinhala_g2p.errors import G2PError
from sinhala_g2p.formats.jsonl import dump_json, json_escaper

# Arrays and objects may nest so deep, the record itself included. The levels are counted before
# parsing, because the limit of Python's parser depends on its version and on the stack's depth.
MAX_DEPTH = 500

# The error for a missing field lists so many of the keys, each cut to this length.
_MAX_LISTED_KEYS = 10
_MAX_LISTED_KEY_LENGTH = 40

_NOT_BRACKETS = re.compile(r"[^\[\]{}]+")
_DEPTH_CHANGES = {"[": 1, "{": 1, "]": -1, "}": -1}
# Numbers are carried through as they were written, so they need no value. `len` stands in for
# `int`, which refuses very long numbers.
_DECODER = json.JSONDecoder(parse_int=len, parse_float=len, strict=False)


class JsonBlock:
    """The field of many lines at once. It is of no use unless every line `is_ordinary`."""

    def __init__(self, data: bytes, selector: TextSelector) -> None:
        field = selector.field or ""
        result_key = selector.into or field
        self._native = native.JsonBlock(
            data, field.encode(errors="surrogatepass"), result_key.encode(errors="surrogatepass")
        )
        self._new_member = f", {dump_json(result_key)}: ".encode()
        self.is_ordinary = self._native.is_ordinary
        self.texts = PackedTexts(self._native.data, self._native.offsets)

    def with_results(self, results: PackedTexts) -> bytes:
        """Return the lines, each with its result."""
        return self._native.with_results(
            results.data, results.offsets, json_escaper(), self._new_member
        )


class _Member(NamedTuple):
    """A key of a line's object, and where its value is in the line."""

    key: str
    value_start: int
    value_end: int


class JsonRecord(InputRecord):
    """One line of JSON Lines. A null counts as an empty text, and its result is null too."""

    def __init__(self, line: str, selector: TextSelector) -> None:
        self._line = line
        self._result_key = selector.into or selector.field
        members = _parse_object(line)
        if selector.field not in members:
            keys = [key[:_MAX_LISTED_KEY_LENGTH] for key in list(members)[:_MAX_LISTED_KEYS]]
            raise G2PError(f"no field {selector.field!r}; there are {', '.join(keys)}")
        text = members[selector.field]
        self._is_null = text is None
        if not (self._is_null or isinstance(text, str)):
            raise G2PError(f"the field {selector.field!r} is not a string")
        super().__init__(text or "")

    def with_result(self, result: str) -> str:
        line = self._line
        value = dump_json(None if self._is_null else result)
        targets = [member for member in _find_members(line) if member.key == self._result_key]
        if targets:
            target = targets[-1]  # Of a repeated key, readers take the last.
            return line[: target.value_start] + value + line[target.value_end :]
        before_brace = line[: line.rindex("}")]
        return f"{before_brace}, {dump_json(self._result_key)}: {value}}}"


def _parse_object(line: str) -> dict[Any, Any]:
    """Return the object that a line holds. Raise G2PError if it holds anything else."""
    if _is_too_deep(line):
        raise G2PError(f"the JSON is nested over the limit of {MAX_DEPTH} levels")
    try:
        value = _DECODER.decode(line)
    except json.JSONDecodeError as error:
        raise G2PError(f"not valid JSON at character {error.pos + 1}: {error.msg}") from None
    if not isinstance(value, dict):
        raise G2PError("expected a JSON object")
    return value


def _is_too_deep(line: str) -> bool:
    """Return whether the brackets outside strings are nested beyond the limit."""
    if line.count("[") + line.count("{") <= MAX_DEPTH:
        return False
    # Once the escaped quotes are gone, every second piece between quotes is outside the strings.
    unescaped = line.replace("\\\\", "").replace('\\"', "")
    outside_strings = "".join(unescaped.split('"')[::2])
    brackets = _NOT_BRACKETS.sub("", outside_strings)
    depths = accumulate(_DEPTH_CHANGES[bracket] for bracket in brackets)
    return any(depth > MAX_DEPTH for depth in depths)


def _find_members(line: str) -> Iterator[_Member]:
    """Yield the top-level members of a line that holds a valid object with at least one."""
    position = line.index("{")
    while line[position] != "}":
        key, key_end = _DECODER.raw_decode(line, line.index('"', position))
        value_start = _skip_space(line, line.index(":", key_end) + 1)
        _, value_end = _DECODER.raw_decode(line, value_start)
        yield _Member(key, value_start, value_end)
        position = _skip_space(line, value_end)


def _skip_space(line: str, position: int) -> int:
    while line[position] in " \t":
        position += 1
    return position
