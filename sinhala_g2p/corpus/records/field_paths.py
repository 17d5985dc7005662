"""Follows a path such as `messages.content` to the strings that it names in a line of JSON.

A path is keys with dots between them. Where it meets an array it goes on in each element, unless
its next step is a number, which picks one. A key may itself have dots, and the longest key wins.
"""

import json
import re
from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

from sinhala_g2p.corpus.records.json_values import JsonValue, find_elements, find_members
from sinhala_g2p.errors import G2PError

# An error lists so many of a record's paths, each cut to this length.
_MAX_LISTED_PATHS = 10
_MAX_PATH_LENGTH = 80

_INDEX = re.compile(r"(?a)(-?\d{1,9})(?:\.|\Z)")
# A string may lack its last quote, since only the start of a long line is searched for a hint.
_TOKEN = re.compile(
    r'"(?P<string>[^"\\]*(?:\\.[^"\\]*)*)"?(?P<colon>\s*:)?|\[\s*\]|[\[\]{}]|[^\s,"\[\]{}]+'
)


class Field(NamedTuple):
    """One place where a path ends: a string, a null, or an array of those."""

    value: JsonValue
    strings: list[JsonValue]  # Those in the value.
    owner: JsonValue  # The innermost object that has the value.
    members: dict[str, JsonValue]  # Those of the owner.
    owner_path: str  # The part of the path that leads to the owner, with its last dot.
    key: str  # The owner's key under which the value is.


class FieldFinder:
    """Finds the `fields` of one record. Raises G2PError if the path fits nothing in it."""

    def __init__(self, line: str, record: JsonValue, path: str) -> None:
        self._line = line
        self._path = path
        self.fields: list[Field] = []
        # Whether the path met a null or an empty array, which any path may fit.
        self._met_empty_value = False
        self._visit(record, 0)
        if not self.fields and not self._met_empty_value:
            raise G2PError(f"no field {path!r}; there are {_list_paths(line)}")

    def _visit(self, value: JsonValue, offset: int) -> None:
        """Follow the path from an offset in it. A value that lacks the next key is passed over."""
        if value.parsed is None or value.parsed == []:
            self._met_empty_value = True
        elif isinstance(value.parsed, list):
            for element in find_elements(self._line, value):
                self._visit(element, offset)
        elif isinstance(value.parsed, dict):
            key = _find_longest_key(value.parsed, self._path[offset:])
            if key is None:
                return
            members = find_members(self._line, value)
            member, next_offset = self._follow_indexes(members[key], offset + len(key) + 1)
            if member is None:
                return
            if next_offset <= len(self._path):
                self._visit(member, next_offset)
            else:
                strings = self._find_strings(member)
                self.fields.append(Field(member, strings, value, members, self._path[:offset], key))

    def _follow_indexes(self, value: JsonValue, offset: int) -> tuple[JsonValue | None, int]:
        """Take any steps that are numbers. Return their element, or None, and the next offset."""
        while isinstance(value.parsed, list) and (step := _INDEX.match(self._path, offset)):
            index = int(step[1])
            if not -len(value.parsed) <= index < len(value.parsed):
                if not value.parsed:
                    self._met_empty_value = True
                return None, offset
            value = list(find_elements(self._line, value))[index]
            offset = step.end(1) + 1
        return value, offset

    def _find_strings(self, value: JsonValue) -> list[JsonValue]:
        """Return the strings of the value at the path's end, and refuse a number or an object."""
        if value.parsed is None:
            return []
        if isinstance(value.parsed, str):
            return [value]
        if isinstance(value.parsed, list):
            strings = []
            for element in find_elements(self._line, value):
                strings += self._find_strings(element)
            return strings
        message = f"the field {self._path!r} is not a string or a list of strings"
        if isinstance(value.parsed, dict) and value.parsed:
            inner_paths = _list_paths(self._line[value.start : value.end], f"{self._path}.")
            message += f"; there are {inner_paths}"
        raise G2PError(message)


def guess_text_path(line: str) -> str | None:
    """Return the path with the most text in the start of a line, or None if that is no object.

    Text that is not ASCII counts first, so that a long ID or address is not taken for the text.
    """
    if not re.match(r'\{\s*"[^"]*"\s*:', line):
        return None
    lengths = Counter[str]()
    non_ascii_lengths = Counter[str]()
    for path, string in _iter_leaves(line):
        lengths[path] += len(string)
        if not string.isascii() or "\\u" in string:
            non_ascii_lengths[path] += len(string)
    return max(lengths, key=lambda path: (non_ascii_lengths[path], lengths[path]), default=None)


def _find_longest_key(members: dict[str, object], path: str) -> str | None:
    """Return the longest start of a path, in whole steps, that is one of an object's keys."""
    key, dot = path, "."
    while dot:
        if key in members:
            return key
        key, dot, _ = key.rpartition(".")
    return None


def _list_paths(text: str, prefix: str = "") -> str:
    """Return the first of an object's paths, for a message."""
    paths = list(dict.fromkeys(path for path, _ in _iter_leaves(text)))
    return ", ".join(prefix + path for path in paths[:_MAX_LISTED_PATHS]) or "none"


def _iter_leaves(text: str) -> Iterator[tuple[str, str]]:
    """Yield the path of each value that holds no other, and a string's text as it is written."""
    open_paths: list[str] = []  # The path of each object and array that is not yet closed.
    path = ""
    for token in _TOKEN.finditer(text):
        if token[0] in ("{", "["):
            open_paths.append(path)
        elif token[0] in ("}", "]"):
            path = open_paths.pop() if open_paths else ""
        elif token["colon"]:
            parent = f"{open_paths[-1]}." if len(open_paths) > 1 else ""
            path = (parent + _unescape(token["string"]))[:_MAX_PATH_LENGTH]
        else:
            yield path, token["string"] or ""


def _unescape(key: str) -> str:
    try:
        return str(json.loads(f'"{key}"', strict=False))
    except ValueError:
        return key
