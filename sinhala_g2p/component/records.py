"""The packed string that holds a Doc's readings, with one record for each token.

One run of the component stores one string: a string is what every way of serialising a Doc returns
unchanged, and one is far cheaper to write than a value for each token.

The string is parts with NEXT_PART between them: the version, the settings as JSON, and two for each
token. The first is its text, with SPACE_AFTER if a space follows it. The second is its fields, with
NEXT_FIELD between them, in one of these forms:

    marked                the phonemes of a word whose output is just those
    marked, output        any other word
    (nothing)             a mark that is written out as it stands
    (seven fields)        any other token, and every token of marked-up text: a `TokenRecord`
    (six empty fields)    not known

With `|` for NEXT_PART, `_` for SPACE_AFTER and no marks of stress or syllables, `මම ආවා.` is:

    3|{"lang": "si", "layout": null}|මම_|m a m ə|ආවා|aː w aː|.|

A flag is `0` or `1`, or empty for None. Version 2 lacks the last two of the seven fields, and a
foreign token has none. In place of the settings it has the layout as JSON, or nothing.

A reading that the user sets on a token is an override, and is a small string of its own.
`user_data` says which keys the strings are stored under.
"""

import json
from collections.abc import Iterable, Mapping
from functools import lru_cache
from itertools import accumulate
from typing import NamedTuple

from sinhala_g2p._native.component import NEXT_FIELD, NEXT_PART, REPLACEMENT, SPACE_AFTER
from sinhala_g2p._native.text import Layout
from sinhala_g2p.errors import G2PError
from sinhala_g2p.files.decoding import separators_as_spaces
from sinhala_g2p.words.layout import make_layout
from sinhala_g2p.words.transcriber import PRIMARY_MARK, SECONDARY_MARK, SYLLABLE_MARK

VERSION = 3
UNKNOWN_FIELDS = NEXT_FIELD * 5  # The fields of text that the component has not read.
MIN_CACHED_LENGTH = 1 << 14  # A longer packed string is kept once it is unpacked.

_FLAG_FIELDS = {True: "1", False: "0", None: ""}
_REPLACE_SEPARATORS = str.maketrans(
    dict.fromkeys([SPACE_AFTER, NEXT_FIELD, NEXT_PART], REPLACEMENT)
)
_REMOVE_MARKS = str.maketrans(dict.fromkeys([SYLLABLE_MARK, PRIMARY_MARK, SECONDARY_MARK, " "]))


class TokenRecord(NamedTuple):
    """The reading of one token."""

    marked: str  # Its phonemes, in the notation of `Transcriber.marked`.
    spoken: str  # The words that it is read as.
    output: str  # Its share of what `phonemize` writes, before any layout.
    normalized: str  # Its share of what `normalize` writes.
    takes_space: bool = False  # Whether running text leaves out the space after the token.
    starts_sentence: bool | None = None  # It is stored only for marked-up text.
    kind: str = ""  # That of its item. It is empty for white space, or if it was not stored.


class StoredToken(NamedTuple):
    """A token as it is stored, with its record still encoded."""

    text: str  # With its separators replaced.
    fields: str
    layout: Layout | None  # To apply to its output.


class TokenToPack(NamedTuple):
    """The facts about a token that `pack` needs."""

    stored: StoredToken
    has_space: bool  # Whether a space follows it.


class UnpackedString(NamedTuple):
    """A packed string, split into lists that are indexed by token."""

    offsets: list[int]  # In characters. There is one more, which is the length of the text.
    texts: list[str]
    fields: list[str]
    layout: Layout | None
    lang: str = ""  # That of the component, which versions 1 and 2 do not store.


def replace_separators(text: str) -> str:
    """Return text of the same length that has none of the packed string's separators."""
    return text.translate(_REPLACE_SEPARATORS)


def encode_record(record: TokenRecord) -> str:
    """Return a record's fields, in the form that leaves none out."""
    texts = record.marked, record.spoken, record.output, record.normalized
    flags = _FLAG_FIELDS[record.takes_space], _FLAG_FIELDS[record.starts_sentence]
    return NEXT_FIELD.join([*map(replace_separators, texts), *flags, record.kind])


def decode_record(text: str, fields: str) -> TokenRecord:
    """Return the record of a token, taking from its text whatever the fields leave out."""
    match fields.split(NEXT_FIELD):
        case [""]:
            written = separators_as_spaces(text)
            kind = "foreign" if any(map(str.isalnum, text)) else "punctuation"  # For version 2.
            return TokenRecord("", "", written, written, kind="" if text.isspace() else kind)
        case [marked]:
            return TokenRecord(marked, text, marked.translate(_REMOVE_MARKS), text, kind="word")
        case [marked, output]:
            return TokenRecord(marked, text, output, text, kind="word")
        case [marked, spoken, output, normalized, takes_space]:
            return TokenRecord(marked, spoken, output, normalized, takes_space == "1")
        case [marked, spoken, output, normalized, takes_space, starts_sentence, kind]:
            flags = takes_space == "1", starts_sentence == "1" if starts_sentence else None
            return TokenRecord(marked, spoken, output, normalized, *flags, kind)
    raise G2PError(f"the Doc's stored phonemes of {text!r} are damaged; run the component again")


def kind_of_several(kinds: Iterable[str]) -> str:
    """Return the kind of a token with several items: the first that is not punctuation or markup.

    If there is none, punctuation wins over markup.
    """
    ranks = {"punctuation": 1, "markup": 2, "": 3}
    return min(kinds, key=lambda kind: ranks.get(kind, 0), default="")


def make_header(lang: str, layout: Layout | None) -> str:
    """Return the first two parts of a packed string: the version and the settings."""
    settings = {"lang": lang, "layout": layout.settings if layout else None}
    return f"{VERSION}{NEXT_PART}{json.dumps(settings)}"


def pack(lang: str, layout: Layout | None, tokens: Iterable[TokenToPack]) -> str:
    """Return the packed string of these tokens. The extension writes the same for a new Doc."""
    parts = [make_header(lang, layout)]
    for stored, has_space in tokens:
        parts.append(stored.text + SPACE_AFTER if has_space else stored.text)
        parts.append(stored.fields)
    return NEXT_PART.join(parts)


def is_version_1(packed: str) -> bool:
    """Return whether a stored string has the first format, which is a JSON array."""
    return packed.startswith("[")


def unpack(packed: str) -> UnpackedString:
    """Split a packed string of any version that this release knows."""
    # The sentences that `Span.as_doc` makes of a long Doc all carry its whole string, so unpacking
    # that for each would take quadratic time.
    if len(packed) > MIN_CACHED_LENGTH:
        return _unpack_with_cache(packed)
    return _unpack(packed)


def _unpack(packed: str) -> UnpackedString:
    if is_version_1(packed):
        return _unpack_version_1(packed)
    version, _, rest = packed.partition(NEXT_PART)
    _check_version(version, known=(2, VERSION))
    settings, *parts = rest.split(NEXT_PART)
    lang, layout = _parse_settings(version, settings)
    texts_with_spaces = parts[0::2]
    return UnpackedString(
        offsets=list(accumulate(map(len, texts_with_spaces), initial=0)),
        texts=[text.removesuffix(SPACE_AFTER) for text in texts_with_spaces],
        fields=parts[1::2],
        layout=layout,
        lang=lang,
    )


_unpack_with_cache = lru_cache(maxsize=4)(_unpack)


def _unpack_version_1(packed: str) -> UnpackedString:
    """Unpack a JSON array of the version, the layout, the tokens' spaces and their rows.

    The spaces are one hexadecimal byte for each token, which counts the spaces after it.
    """
    version, *contents = json.loads(packed)
    _check_version(str(version), known=(1,))
    settings, spaces, rows = contents
    _, layout = _parse_settings("1", json.dumps(settings))
    unpacked = UnpackedString(offsets=[0], texts=[], fields=[], layout=layout)
    for row, space_count in zip(rows, bytes.fromhex(spaces), strict=True):
        text, spoken, marked, output, takes_space = row
        # Version 1 has no normalised text, but the other fields imply it.
        if not marked:
            normalized = output
        elif spoken in text:
            normalized = text
        else:
            normalized = spoken
        record = TokenRecord(marked, spoken, output, normalized, bool(takes_space))
        unpacked.offsets.append(unpacked.offsets[-1] + len(text) + space_count)
        unpacked.texts.append(replace_separators(text))
        unpacked.fields.append(encode_record(record))
    return unpacked


def _check_version(version: str, known: Iterable[int]) -> None:
    if version not in map(str, known):
        raise G2PError(
            f"the Doc has phonemes of version {version[:9]}, and needs a newer sinhala-g2p"
        )


@lru_cache(maxsize=16)
def _parse_settings(version: str, text: str) -> tuple[str, Layout | None]:
    """Return the language and the layout of a packed string, from its JSON."""
    settings = json.loads(text or "null")
    if version in ("1", "2"):
        settings = {"lang": "", "layout": settings}
    return settings["lang"], make_layout(settings["layout"]) if settings["layout"] else None


def encode_override(previous_tag: str, offset: int, token: StoredToken) -> str:
    """Return the string that stores an override.

    `previous_tag` is the tag that the packed string had before it, and `offset` counts from the
    start of that string's text.
    """
    return NEXT_PART.join([str(VERSION), previous_tag, str(offset), token.text, token.fields])


def decode_overrides(
    tag: str, overrides_by_tag: Mapping[str, str], layout: Layout | None
) -> dict[int, StoredToken]:
    """Return, by offset, the overrides of the packed string that has this tag and layout.

    The overrides form a linked list, newest first, so the first one met for an offset wins.
    """
    tokens: dict[int, StoredToken] = {}
    for _ in range(len(overrides_by_tag)):  # The bound ends a list whose tags form a circle.
        if tag not in overrides_by_tag:
            break
        _version, tag, offset, text, fields = overrides_by_tag[tag].split(NEXT_PART)
        tokens.setdefault(int(offset), StoredToken(text, fields, layout))
    return tokens
