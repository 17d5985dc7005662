"""Parses a line of JSON, and finds where each of its values is written."""

import json
import re
from collections.abc import Iterator
from itertools import accumulate
from typing import Any, NamedTuple

from sinhala_g2p.errors import G2PError

# Arrays and objects may nest so deep, the record itself included. The levels are counted before
# parsing, because the limit of Python's parser depends on its version and on the stack's depth.
MAX_DEPTH = 500

_NOT_BRACKETS = re.compile(r"[^\[\]{}]+")
_DEPTH_CHANGES = {"[": 1, "{": 1, "]": -1, "}": -1}
# Numbers are carried through as they were written, so they need no value. `len` stands in for
# `int`, which refuses very long numbers.
_DECODER = json.JSONDecoder(parse_int=len, parse_float=len, strict=False)


class JsonValue(NamedTuple):
    """A value, and where it is in its line."""

    parsed: Any
    start: int
    end: int


def parse_object(line: str) -> JsonValue:
    """Return the object that a line holds. Raise G2PError if it holds anything else."""
    if _is_too_deep(line):
        raise G2PError(f"the JSON is nested over the limit of {MAX_DEPTH} levels")
    try:
        parsed = _DECODER.decode(line)
    except json.JSONDecodeError as error:
        message = f"not valid JSON at character {error.pos + 1}: {error.msg}"
        if "{" not in line and any(delimiter in line for delimiter in ",;|\t"):
            message += "; a table needs --column in place of --field"
        raise G2PError(message) from None
    if not isinstance(parsed, dict):
        raise G2PError("expected a JSON object")
    return JsonValue(parsed, line.index("{"), line.rindex("}") + 1)


def find_members(line: str, json_object: JsonValue) -> dict[str, JsonValue]:
    """Return the values of a valid object by their keys. Of a repeated key, the last counts."""
    members = {}
    position = _skip_space(line, json_object.start + 1)
    while line[position] != "}":
        key, key_end = _DECODER.raw_decode(line, line.index('"', position))
        members[key] = value = _read_value(line, line.index(":", key_end) + 1)
        position = _skip_space(line, value.end)
    return members


def find_elements(line: str, json_array: JsonValue) -> Iterator[JsonValue]:
    """Yield the values of a valid array."""
    position = json_array.start
    for _ in json_array.parsed:
        element = _read_value(line, position + 1)  # That is after the bracket or a comma.
        yield element
        position = _skip_space(line, element.end)


def _read_value(line: str, position: int) -> JsonValue:
    start = _skip_space(line, position)
    parsed, end = _DECODER.raw_decode(line, start)
    return JsonValue(parsed, start, end)


def _skip_space(line: str, position: int) -> int:
    while line[position] in " \t\r":
        position += 1
    return position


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
