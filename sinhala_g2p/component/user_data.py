"""The keys under which packed strings and overrides are stored in `doc.user_data`.

A key has the shape of spaCy's own keys for extensions, so `Doc.from_docs` and `Span.as_doc` move
its last two fields along with the text:

    ("._.", "NAMESPACE:TAG", shift, start)          a packed string
    ("._.", "NAMESPACE:chosen:TAG", shift, None)    an override

The namespace is the name of the component's `phonemes` extension, which keeps two components apart.
The tag is a hash of the string, so that the strings of joined Docs get different keys.

An override gives the packed string a new tag, is stored under that tag itself, and names the tag
before. So an override counts only for the copies of the string that were made after it.
"""

import zlib
from collections.abc import Container, Mapping
from typing import Any, NamedTuple

from spacy.tokens import Doc

EXTENSION_MARKER = "._."  # What spaCy starts the key of an extension's value with.
KEY_LENGTH = 4
OVERRIDE_MARKER = "chosen"

# It must be a plain tuple, since it is saved with the Doc.
Key = tuple[str, str, int, int | None]


class Start(int):
    """Where a packed string's own part of a Doc starts, as the last field of its key.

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


UNTOUCHED = Start(0)  # A key that ends in this very object has never been cut, joined or saved.


class UserDataString(NamedTuple):
    """A packed string or an override, with what its key says about it."""

    value: str
    key: Key
    tag: str
    shift: int  # Add it to an offset in the string's text to get the offset in the Doc.
    start: int  # The string's own part of the Doc starts no sooner than this offset.
    is_override: bool
    is_untouched: bool  # Whether the Doc has not been cut, joined or saved since it was stored.


def data_of(doc: Doc) -> dict[Any, Any]:
    """Return `doc.user_data` with a type that allows tuples as keys, which spaCy's does not."""
    return doc.user_data


def stored_strings(data: Mapping[Any, Any], namespace: str) -> list[UserDataString]:
    """Return the packed strings and overrides of one namespace, in the order of their keys."""
    strings = []
    for key, value in data.items():
        if not isinstance(key, tuple) or len(key) != KEY_LENGTH:
            continue
        _, name, shift, start = key
        if str(name).startswith(f"{namespace}:"):
            _, _, tag = name.rpartition(":")
            is_override = name.startswith(f"{namespace}:{OVERRIDE_MARKER}:")
            own_start = max(0, start or 0)
            strings.append(
                UserDataString(value, key, tag, shift, own_start, is_override, start is UNTOUCHED)
            )
    return strings


def is_untouched_key(key: object, namespaces: Container[str]) -> bool:
    """Return whether a key is that of an untouched packed string in one of these namespaces."""
    if not isinstance(key, tuple) or len(key) != KEY_LENGTH:
        return False
    _, name, _, start = key
    if start is not UNTOUCHED:
        return False
    namespace, _, _ = name.rpartition(":")
    return namespace in namespaces


def make_tag(text: str) -> str:
    """Return a short hash of a string, in hexadecimal."""
    return f"{zlib.crc32(text.encode(errors='surrogatepass')):x}"


def packed_key(namespace: str, tag: str) -> Key:
    """Return the key of a packed string that was made for just its Doc's text."""
    return EXTENSION_MARKER, f"{namespace}:{tag}", 0, UNTOUCHED


def store_packed(data: dict[Any, Any], namespace: str, packed: str, tag: str) -> None:
    """Store a packed string in place of all that its namespace held."""
    if data:  # A new Doc has none, and this runs for every Doc.
        for string in stored_strings(data, namespace):
            del data[string.key]
    data[packed_key(namespace, tag)] = packed


def store_override(data: dict[Any, Any], namespace: str, key: Key, override: str) -> str:
    """Store an override of the packed string under `key`, and return that string's new tag."""
    # A Doc can have thousands of overrides, among which tags of 32 bits could collide.
    tag = make_tag(override) + make_tag(override[::-1])
    data[packed_key(namespace, tag)] = data.pop(key)
    data[EXTENSION_MARKER, f"{namespace}:{OVERRIDE_MARKER}:{tag}", 0, None] = override
    return tag
