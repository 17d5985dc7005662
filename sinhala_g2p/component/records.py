"""How a Doc's readings are stored in `doc.user_data`, and found again.

One run of the component stores one JSON string: a string is what every way of serialising a Doc
returns unchanged, and one is far cheaper to write than a value for each token. Its key has the
shape of spaCy's own, so `Doc.from_docs` and `Span.as_doc` shift its offset. A record is found by
its token's offset and text together, so a token that was merged or split, or that lands on
another's offset, finds no value rather than a wrong one.
"""

import json
from bisect import bisect_left
from functools import lru_cache
from itertools import accumulate
from json.encoder import encode_basestring as quote
from typing import Any, NamedTuple
from weakref import WeakKeyDictionary

from spacy.tokens import Doc

from sinhala_g2p.errors import G2PError
from sinhala_g2p.words.layout import Layout

VERSION = 1

Key = tuple[str, str, int, None]


class Record(NamedTuple):
    text: str
    spoken: str
    marked: str  # As `results.split_marked` reads it.
    output: str  # The token's share of what `phonemize` writes, before any layout.
    takes_space: bool  # Whether the space after the token is inside an expression.
    layout: Layout | None = None


def encode(text: str, spoken: str, marked: str, output: str, takes_space: bool = False) -> str:
    return f"[{quote(text)},{quote(spoken)},{quote(marked)},{quote(output)},{takes_space:d}]"


def opening(layout: Layout | None) -> str:
    return f"[{VERSION},{json.dumps(layout)},"


def pack(opening: str, spaces: str, records: str) -> str:
    """`spaces` has 01 for each token that a space follows, and 00 for the others."""
    return f'{opening}"{spaces}",[{records}]]'


def _data(doc: Doc) -> dict[Any, Any]:
    """spaCy declares its keys to be strings, but its own are tuples."""
    return doc.user_data


def replace_all(doc: Doc, store: str, packed: str) -> None:
    data = _data(doc)
    for key in _keys(doc, store) if data else ():
        del data[key]
    # The length keeps apart the keys of Docs that are merged at the same offset.
    data["._.", f"{store}:{len(packed)}", 0, None] = packed


def replace_one(doc: Doc, store: str, offset: int, record: Record) -> None:
    key = "._.", f"{store}:chosen:{record.text}", offset, None
    _data(doc).pop(key, None)  # The last one stored wins.
    _data(doc)[key] = pack(opening(record.layout), "00", encode(*record[:5]))
    _indexes.pop(doc, None)


def _keys(doc: Doc, store: str) -> list[Key]:
    prefix = f"{store}:"
    return [
        key
        for key in _data(doc)
        if isinstance(key, tuple) and len(key) == 4 and str(key[1]).startswith(prefix)
    ]


@lru_cache(8)  # The sentences that `as_doc` makes of a long Doc all carry its string.
def _unpack(packed: str) -> tuple[list[int], list[Record]]:
    version, *fields = json.loads(packed)
    if version != VERSION:
        raise G2PError(f"the Doc has phonemes of version {version}, and needs a newer sinhala-g2p")
    settings, spaces, rows = fields
    layout = Layout(*settings) if settings else None
    records = [Record._make((*row, layout)) for row in rows]
    widths = (len(row[0]) + space for row, space in zip(rows, bytes.fromhex(spaces), strict=True))
    return list(accumulate(widths, initial=0))[:-1], records


class Index:
    """A Doc's records by offset, later ones first. It notices when the Doc's data changes."""

    def __init__(self, doc: Doc, store: str) -> None:
        self.at: dict[int, list[Record]] = {}
        data = _data(doc)
        keys = _keys(doc, store)
        self._size, self._last = len(data), (keys[-1], data[keys[-1]]) if keys else None
        length = doc[-1].idx + len(doc[-1])
        for key in reversed(keys):
            shift = key[2]
            offsets, records = _unpack(data[key])
            for index in range(bisect_left(offsets, -shift), bisect_left(offsets, length - shift)):
                self.at.setdefault(offsets[index] + shift, []).append(records[index])

    def is_current(self, doc: Doc) -> bool:
        data, last = _data(doc), self._last
        return len(data) == self._size and (not last or data.get(last[0]) is last[1])

    def find(self, text: str, offset: int) -> list[Record]:
        """The records of a stretch that was one or more whole tokens when the component ran."""
        found: list[Record] = []
        at = 0
        while at < len(text):
            for record in self.at.get(offset + at, ()):
                if text.startswith(record.text, at):
                    found.append(record)
                    at += len(record.text)
                    break
            else:
                if text[at] != " " or not found:
                    return []
                if not found[-1].takes_space:
                    found[-1] = found[-1]._replace(output=found[-1].output + " ")
                at += 1
        return found


_indexes: "WeakKeyDictionary[Doc, dict[str, Index]]" = WeakKeyDictionary()


def index_of(doc: Doc, store: str) -> Index:
    indexes = _indexes.get(doc) or _indexes.setdefault(doc, {})
    index = indexes.get(store)
    if index is None or not index.is_current(doc):
        index = indexes[store] = Index(doc, store)
    return index
