"""Finds the text in a line of JSON, and puts a result back without rewriting the rest.

`JsonBlock` does this for a whole block in the extension, if the field is a string at the top level.
`parse_record` does it for one line with Python's parser, which accepts more, follows a path into
the record, and can say what is wrong.
"""

from collections.abc import Callable, Iterable
from typing import NamedTuple

from sinhala_g2p._native import formats as native
from sinhala_g2p.corpus.packed_texts import PackedTexts
from sinhala_g2p.corpus.records.base import InputRecord
from sinhala_g2p.corpus.records.field_paths import Field, FieldFinder
from sinhala_g2p.corpus.records.json_values import JsonValue, find_members, parse_object
from sinhala_g2p.corpus.selector import TextSelector
from sinhala_g2p.formats.jsonl import dump_json, json_escaper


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


def parse_record(line: str, selector: TextSelector) -> InputRecord:
    """Return the record of one line of JSON Lines. Raise G2PError if it is malformed."""
    record = parse_object(line)
    field = selector.field or ""
    if field in record.parsed and isinstance(record.parsed[field], str | None):
        return _FlatRecord(line, record, field, selector.into)
    into = None if selector.into == field else selector.into
    return _NestedRecord(line, FieldFinder(line, record, field).fields, into)


class _Edit(NamedTuple):
    """Some JSON, and the part of a line that it replaces."""

    start: int
    end: int
    written: str


class _FlatRecord(InputRecord):
    """A record whose text is at the top level. A null is an empty text, and its result is null."""

    def __init__(self, line: str, record: JsonValue, field: str, into: str | None) -> None:
        self._line = line
        self._record = record
        self._result_key = into or field
        self._is_null = record.parsed[field] is None
        super().__init__(record.parsed[field] or "")

    def with_result(self, result: str) -> str:
        written = dump_json(None if self._is_null else result)
        members = find_members(self._line, self._record)
        edit = _set_member(self._record, members, self._result_key, written)
        return self._line[: edit.start] + edit.written + self._line[edit.end :]


class _NestedRecord(InputRecord):
    """A record that has any number of texts, in the fields that a path leads to."""

    def __init__(self, line: str, fields: list[Field], into: str | None) -> None:
        self._line = line
        self._fields = fields
        self._into = into

    def texts(self) -> list[str]:
        return [string.parsed for field in self._fields for string in field.strings]

    def rewrite_text(self, process: Callable[[str], str]) -> str:
        edits = []
        for field in self._fields:
            results = [
                _Edit(string.start, string.end, dump_json(process(string.parsed)))
                for string in field.strings
            ]
            # The result's name may be a whole path, like the text's.
            result_key = self._into.removeprefix(field.owner_path) if self._into else field.key
            if result_key == field.key:
                edits += results
            else:
                written = _apply_edits(self._line, results, field.value.start, field.value.end)
                edits.append(_set_member(field.owner, field.members, result_key, written))
        return _apply_edits(self._line, edits, 0, len(self._line))


def _set_member(owner: JsonValue, members: dict[str, JsonValue], key: str, written: str) -> _Edit:
    """Return the edit that replaces a key's value in an object, or else adds the key at its end."""
    if key in members:
        return _Edit(members[key].start, members[key].end, written)
    brace = owner.end - 1
    return _Edit(brace, brace, f", {dump_json(key)}: {written}")


def _apply_edits(line: str, edits: Iterable[_Edit], start: int, end: int) -> str:
    """Return a part of a line, with edits that are in order and lie within that part."""
    pieces: list[str] = []
    for edit in edits:
        pieces += line[start : edit.start], edit.written
        start = edit.end
    return "".join(pieces) + line[start:end]
