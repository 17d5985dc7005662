"""An index of a Doc's records by offset, which finds a token's reading and overrides it.

A record is found by its token's offset and text together, so a token that was split finds no value
rather than a wrong one.
"""

from collections.abc import Iterable, Iterator, Sequence
from itertools import repeat
from typing import NamedTuple
from weakref import WeakKeyDictionary

from spacy.attrs import IDX, LENGTH
from spacy.tokens import Doc

from sinhala_g2p._native.text import Layout
from sinhala_g2p.component import records, user_data
from sinhala_g2p.component.ownership import PlacedString, find_owned_tokens
from sinhala_g2p.component.records import UNKNOWN_FIELDS, StoredToken, TokenRecord, TokenToPack
from sinhala_g2p.component.user_data import Key, UserDataString


class FoundRecord(NamedTuple):
    """A token's record, and the layout to apply to its output."""

    record: TokenRecord
    layout: Layout | None


class RecordIndex:
    """The records that one component stored in one Doc. Get it from `index_of`."""

    def __init__(self, doc: Doc, namespace: str) -> None:
        self.namespace = namespace
        self.tokens: dict[int, StoredToken] = {}  # By their offsets in the Doc.
        self.lang = ""  # The language that they were read in, if that is known.
        # Whether the Doc has one packed string, later than version 1, made for just its text.
        self.is_exact = False
        self._data = user_data.data_of(doc)

        strings = user_data.stored_strings(self._data, namespace)
        packed = [string for string in strings if not string.is_override]
        overrides = [string for string in strings if string.is_override]
        if packed:
            self._add_packed_strings(doc, packed, overrides)
        for override in overrides:
            if records.is_version_1(override.value):
                self._add_version_1_override(override)
        if strings:
            latest = (packed or overrides)[-1]
            self._watch(latest.key, latest.tag)
        else:
            self._watch(None, "")

    def _add_packed_strings(
        self, doc: Doc, packed: Sequence[UserDataString], overrides: Iterable[UserDataString]
    ) -> None:
        """Index the records of the packed strings, with their overrides applied."""
        overrides_by_tag = {
            override.tag: override.value
            for override in overrides
            if not records.is_version_1(override.value)
        }
        placed = []
        for string in packed:
            unpacked = records.unpack(string.value)
            self.lang = self.lang or unpacked.lang
            own_overrides = records.decode_overrides(string.tag, overrides_by_tag, unpacked.layout)
            placed.append(PlacedString(string.shift, string.start, unpacked, own_overrides))

        if len(packed) == 1 and (packed[0].is_untouched or _has_same_tokens(placed[0], doc)):
            unpacked = placed[0].unpacked
            tokens = map(StoredToken, unpacked.texts, unpacked.fields, repeat(unpacked.layout))
            self.tokens = dict(zip(unpacked.offsets, tokens, strict=False)) | placed[0].overrides
            self.is_exact = not records.is_version_1(packed[0].value)
        else:
            text = records.replace_separators(doc.text)
            token_lengths = dict(doc.to_array([IDX, LENGTH]).tolist())
            self.tokens = find_owned_tokens(text, token_lengths, placed)

    def _add_version_1_override(self, override: UserDataString) -> None:
        """Index an override of version 1, which is a packed string of one token at its offset."""
        unpacked = records.unpack(override.value)
        [text], [fields] = unpacked.texts, unpacked.fields
        self.tokens[override.shift] = StoredToken(text, fields, unpacked.layout)
        self.is_exact = False

    def _watch(self, key: Key | None, tag: str) -> None:
        """Note the latest stored string and the size of the Doc's data, for `is_current`."""
        self._latest_key = key
        self._latest_tag = tag
        self._latest_value = self._data.get(key)
        self._data_size = len(self._data)

    def is_current(self, doc: Doc) -> bool:
        """Return whether the Doc's data is still what this index was made from."""
        return (
            doc.user_data is self._data
            and len(self._data) == self._data_size
            and self._data.get(self._latest_key) is self._latest_value
        )

    def find(self, text: str, offset: int) -> list[FoundRecord]:
        """Return the records of the text at an offset of the Doc.

        The list is empty unless the text was one or more whole tokens when the component ran.
        """
        found: list[FoundRecord] = []
        stored_text = records.replace_separators(text)
        position = 0
        while position < len(text):
            token = self.tokens.get(offset + position)
            if (
                token
                and token.fields != UNKNOWN_FIELDS
                and stored_text.startswith(token.text, position)
            ):
                end = position + len(token.text)
                record = records.decode_record(text[position:end], token.fields)
                found.append(FoundRecord(record, token.layout))
                position = end
            elif found and text[position] == " ":  # Between tokens that have since been merged.
                found[-1] = _with_space_after(found[-1])
                position += 1
            else:
                return []
        return found

    def pack(self, text: str, offset: int) -> str:
        """Return a packed string for just the text at an offset of the Doc."""
        tokens = list(self._tokens_covering(records.replace_separators(text), offset))
        layout = next((token.stored.layout for token in tokens if token.stored.layout), None)
        return records.pack(self.lang, layout, tokens)

    def _tokens_covering(self, text: str, offset: int) -> Iterator[TokenToPack]:
        """Yield the stored tokens of the text at an offset, and an unknown token for each gap."""
        position = 0
        gap_start = 0
        while position < len(text):
            token = self.tokens.get(offset + position)
            if not token or not text.startswith(token.text, position):
                position += 1
                continue
            if gap_start < position:
                yield _unknown_token(text[gap_start:position])
            position += len(token.text)
            has_space = text.startswith(" ", position) and offset + position not in self.tokens
            yield TokenToPack(token, has_space)
            if has_space:
                position += 1
            gap_start = position
        if gap_start < len(text):
            yield _unknown_token(text[gap_start:])

    def override(self, doc: Doc, offset: int, token: StoredToken) -> None:
        """Store another reading for the token at an offset.

        The first override may rewrite the Doc's strings as one. Each later one takes the same time
        however long the Doc is.
        """
        key, tag = self._latest_key, self._latest_tag
        if not self.is_exact or key is None:
            packed = self.pack(doc.text, 0)
            tag = user_data.make_tag(packed)
            key = user_data.packed_key(self.namespace, tag)
            user_data.store_packed(self._data, self.namespace, packed, tag)
            self.is_exact = True
        override = records.encode_override(tag, offset, token)
        new_tag = user_data.store_override(self._data, self.namespace, key, override)
        self.tokens[offset] = token
        self._watch(user_data.packed_key(self.namespace, new_tag), new_tag)


def _has_same_tokens(string: PlacedString, doc: Doc) -> bool:
    """Return whether a packed string has just the Doc's tokens, at the same offsets."""
    unpacked = string.unpacked
    if string.shift or string.start or len(unpacked.texts) != len(doc):
        return False
    return all(
        token.idx == offset and token.text == text
        for token, offset, text in zip(doc, unpacked.offsets, unpacked.texts, strict=False)
    )


def _with_space_after(found: FoundRecord) -> FoundRecord:
    """Add a space to a record's running text, unless that space is inside an expression."""
    record = found.record
    if record.takes_space:
        return found
    spaced = record._replace(output=record.output + " ", normalized=record.normalized + " ")
    return FoundRecord(spaced, found.layout)


def _unknown_token(text: str) -> TokenToPack:
    return TokenToPack(StoredToken(text, UNKNOWN_FIELDS, None), has_space=False)


# The indexes of each living Doc, by namespace. A Doc cannot hold them, since it would save them.
_indexes: "WeakKeyDictionary[Doc, dict[str, RecordIndex]]" = WeakKeyDictionary()


def index_of(doc: Doc, namespace: str) -> RecordIndex:
    """Return the index of a Doc's records, which is built again only if its data has changed."""
    indexes = _indexes.setdefault(doc, {})
    index = indexes.get(namespace)
    if index is None or not index.is_current(doc):
        index = indexes[namespace] = RecordIndex(doc, namespace)
    return index


def find_exact_key(doc: Doc, namespaces: Iterable[str]) -> Key | None:
    """Return the key of a packed string that the extension can read directly, or None.

    Only the first namespace that holds anything counts. It must hold one string and no overrides,
    and the string must have been made for just this Doc's text.
    """
    for namespace in namespaces:
        strings = user_data.stored_strings(user_data.data_of(doc), namespace)
        if len(strings) == 1 and (strings[0].is_untouched or index_of(doc, namespace).is_exact):
            return strings[0].key
        if strings:
            return None
    return None
