"""How a Doc's readings are written in `doc.user_data`.

One run of the component stores one string: a string is what every way of serialising a Doc returns
unchanged, and one is far cheaper to write than a value for each token. Its key has the shape of
spaCy's own, so `Doc.from_docs` and `Span.as_doc` shift its offsets. `index` finds them again.

In version 2 the string is parts with U+001E between them: the version, the layout as JSON, and two
for each token. The first is its text, with U+001C for a space after it. The second is its sounds,
which are these fields with U+001D between them:

    marked                                   a word whose output is just its phonemes
    marked, output                           any other word
    (nothing)                                what is written out as it stands
    marked, spoken, output, normalized, 0|1  anything else, and whether the next space is its own
    (six empty fields)                       not known

The key's name ends in a tag, which is a hash of the string. Choosing a reading gives the string a
new tag, and stores a choice under it that names the tag before. So a choice counts only for the
copies of the string that were made after it.
"""

import json
import zlib
from collections.abc import Iterable, Mapping
from functools import lru_cache
from itertools import accumulate
from typing import Any, NamedTuple

from spacy.tokens import Doc

from sinhala_g2p._native.text import Layout
from sinhala_g2p.errors import G2PError
from sinhala_g2p.words.layout import make_layout
from sinhala_g2p.words.script import LINE_SEPARATORS

VERSION = 2
SPACE_AFTER, NEXT_FIELD, NEXT_PART = "\x1c", "\x1d", "\x1e"
UNKNOWN = NEXT_FIELD * 5
CHOICE = "chosen"

_SAFE = str.maketrans(dict.fromkeys(SPACE_AFTER + NEXT_FIELD + NEXT_PART, "\x1f"))
_UNMARKED = str.maketrans(dict.fromkeys("\x01\x02\x03 "))
_AS_WRITTEN = str.maketrans(dict.fromkeys(LINE_SEPARATORS, " "))

Key = tuple[str, str, int, int | None]
# A token's text as `safe` writes it, its sounds, and the layout of its output.
Stored = tuple[str, str, Layout | None]


class Start(int):
    """Where a string's own part of a Doc starts, as the last field of its key.

    `Span.as_doc` subtracts the span's offset from it, and it stops at 0. So a part notes where it
    was cut, which spaCy does not. Once saved it is a plain number, which may then lie too far back.
    """

    def __add__(self, offset: int) -> "Start":
        return Start(int(self) + offset)

    def __sub__(self, offset: int) -> "Start":
        return Start(max(0, int(self) - offset))

    def __deepcopy__(self, memo: object) -> "Start":
        return self

    def __reduce__(self) -> tuple[object, ...]:
        return int, (int(self),)


START = Start(0)  # A key that has this very object has never been cut, joined or saved.


class Record(NamedTuple):
    marked: str  # In the notation of `Transcriber.marked`.
    spoken: str
    output: str  # The token's share of what `phonemize` writes, before any layout.
    normalized: str
    takes_space: bool = False  # Whether the space after the token is inside an expression.

    def encode(self) -> str:
        return NEXT_FIELD.join([*map(safe, self[:4]), str(int(self.takes_space))])


class Unpacked(NamedTuple):
    offsets: list[int]  # One more than there are tokens.
    texts: list[str]
    sounds: list[str]
    layout: Layout | None


def safe(text: str) -> str:
    return text.translate(_SAFE)


def decode(text: str, sounds: str) -> Record:
    marked, *fields = sounds.split(NEXT_FIELD)
    if fields[1:]:
        return Record(marked, fields[0], fields[1], fields[2], fields[3] == "1")
    if marked:
        return Record(marked, text, fields[0] if fields else marked.translate(_UNMARKED), text)
    written = text.translate(_AS_WRITTEN)
    return Record("", "", written, written)


def heading(layout: Layout | None) -> str:
    return f"{VERSION}{NEXT_PART}{json.dumps(layout.settings) if layout else ''}"


def pack(layout: Layout | None, tokens: Iterable[tuple[str, bool, str]]) -> str:
    """From each token's text, whether a space follows it, and its sounds."""
    parts = (f"{text}{SPACE_AFTER * space}{NEXT_PART}{sounds}" for text, space, sounds in tokens)
    return NEXT_PART.join([heading(layout), *parts])


def tag_of(text: str) -> str:
    return f"{zlib.crc32(text.encode(errors='surrogatepass')):x}"


def unpack(packed: str) -> Unpacked:
    # The sentences that `as_doc` makes of a long Doc all carry its string.
    return (_unpack_long if len(packed) > 1 << 14 else _unpack)(packed)


def _unpack(packed: str) -> Unpacked:
    if packed.startswith("["):
        return _unpack_version_1(packed)
    version, settings, *parts = *packed.split(NEXT_PART), ""
    _check_version(version, VERSION)
    spaced = parts[:-1:2]
    texts = NEXT_PART.join(spaced).replace(SPACE_AFTER, "").split(NEXT_PART)
    offsets = list(accumulate(map(len, spaced), initial=0))
    return Unpacked(
        offsets, texts[: len(spaced)], parts[1::2], _layout(settings) if settings else None
    )


_unpack_long = lru_cache(4)(_unpack)


def _unpack_version_1(packed: str) -> Unpacked:
    """JSON: the version, the layout, a hexadecimal byte for each token's space, and its fields."""
    version, *fields = json.loads(packed)
    _check_version(str(version), 1)
    settings, spaces, rows = fields
    widths = (len(row[0]) + space for row, space in zip(rows, bytes.fromhex(spaces), strict=True))
    sounds = []
    for text, spoken, marked, output, takes_space in rows:
        normalized = (text if spoken in text else spoken) if marked else output
        sounds.append(Record(marked, spoken, output, normalized, bool(takes_space)).encode())
    layout = _layout(json.dumps(settings)) if settings else None
    return Unpacked(list(accumulate(widths, initial=0)), [safe(r[0]) for r in rows], sounds, layout)


def _check_version(version: str, expected: int) -> None:
    if version != str(expected):
        raise G2PError(
            f"the Doc has phonemes of version {version[:9]}, and needs a newer sinhala-g2p"
        )


@lru_cache(16)
def _layout(settings: str) -> Layout:
    return make_layout(json.loads(settings))


def encode_choice(earlier_tag: str, offset: int, text: str, sounds: str) -> str:
    """The offset counts from the start of the string that the choice belongs to."""
    return NEXT_PART.join([str(VERSION), earlier_tag, str(offset), text, sounds])


def decode_choices(tag: str, choices: Mapping[str, str]) -> dict[int, tuple[str, str]]:
    """By offset, the text and the sounds that were last chosen up to this tag."""
    found: dict[int, tuple[str, str]] = {}
    for _ in choices:
        if tag not in choices:
            break
        _, tag, offset, text, sounds = choices[tag].split(NEXT_PART)
        found.setdefault(int(offset), (text, sounds))
    return found


def data_of(doc: Doc) -> dict[Any, Any]:
    """spaCy declares its keys to be strings, but its own are tuples."""
    return doc.user_data


def keys_of(data: Mapping[Any, Any], store: str) -> list[Key]:
    prefix = f"{store}:"
    return [
        key
        for key in data
        if isinstance(key, tuple) and len(key) == 4 and str(key[1]).startswith(prefix)
    ]


def replace_all(data: dict[Any, Any], store: str, packed: str, tag: str) -> Key:
    if data:
        for key in keys_of(data, store):
            del data[key]
    key = "._.", f"{store}:{tag}", 0, START
    data[key] = packed
    return key
