"""Finds a token's records in its Doc's data, and changes them.

A record is found by its token's offset and text together, so a token that was split finds no value
rather than a wrong one.
"""

from collections.abc import Iterable, Iterator
from itertools import repeat
from weakref import WeakKeyDictionary

from spacy.attrs import IDX, LENGTH
from spacy.tokens import Doc

from sinhala_g2p._native.text import Layout
from sinhala_g2p.component import records
from sinhala_g2p.component.ownership import Source, find_owned
from sinhala_g2p.component.records import CHOICE, START, UNKNOWN, Key, Record, Stored


class Index:
    """The records of one component, by offset. It notices when the Doc's data changes."""

    __slots__ = ("at", "data", "is_exact", "key", "size", "store", "value")

    def __init__(self, doc: Doc, store: str) -> None:
        self.store = store
        self.data = records.data_of(doc)
        self.at: dict[int, Stored] = {}
        keys = records.keys_of(self.data, store)
        choice = f"{store}:{CHOICE}:"
        choices = [key for key in keys if key[1].startswith(choice)]
        strings = [key for key in keys if not key[1].startswith(choice)] if choices else keys
        # In version 1, a choice is a string of one token, at that token's offset.
        older = {key for key in choices if self.data[key].startswith("[")}
        by_tag = {k[1].removeprefix(choice): self.data[k] for k in choices if k not in older}
        sources = [
            Source(
                key[2],
                max(0, key[3] or 0),
                records.unpack(self.data[key]),
                records.decode_choices(key[1].rpartition(":")[2], by_tag),
            )
            for key in strings
        ]
        # If so, it has one string of the present version, which was made for just this text.
        self.is_exact = len(sources) == 1 and (strings[0][3] is START or _fits(sources[0], doc))
        if self.is_exact:
            _, _, (offsets, texts, sounds, layout), chosen = sources[0]
            self.at = dict(zip(offsets, zip(texts, sounds, repeat(layout)), strict=False))
            self.at.update({offset: (*choice, layout) for offset, choice in chosen.items()})
            self.is_exact = not self.data[strings[0]].startswith("[")
        elif sources:
            lengths = dict(doc.to_array([IDX, LENGTH]).tolist())
            self.at = find_owned(records.safe(doc.text), lengths, sources)
        for key in filter(older.__contains__, choices):
            _, [text], [own], layout = records.unpack(self.data[key])
            self.at[key[2]], self.is_exact = (text, own, layout), False
        self._watch((strings or keys)[-1] if keys else None)

    def _watch(self, key: Key | None) -> None:
        self.size, self.key, self.value = len(self.data), key, self.data.get(key)

    def is_current(self, doc: Doc) -> bool:
        data = doc.user_data
        return (
            data is self.data and len(data) == self.size and self.data.get(self.key) is self.value
        )

    def find(self, text: str, offset: int) -> list[tuple[Record, Layout | None]]:
        """The records of a stretch that was one or more whole tokens when the component ran."""
        found: list[tuple[Record, Layout | None]] = []
        safe, at = records.safe(text), 0
        while at < len(text):
            own, sounds, layout = self.at.get(offset + at, ("", UNKNOWN, None))
            if sounds != UNKNOWN and safe.startswith(own, at):
                found.append((records.decode(text[at : at + len(own)], sounds), layout))
                at += len(own)
                continue
            if text[at] != " " or not found:
                return []
            last, layout = found[-1]
            if not last.takes_space:
                last = last._replace(output=last.output + " ", normalized=last.normalized + " ")
            found[-1] = last, layout
            at += 1
        return found

    def pack(self, text: str, start: int) -> str:
        """A string for just this text, which starts at this offset of the Doc."""
        tokens = list(self._tokens(records.safe(text), start))
        layout = next((layout for *_, layout in tokens if layout), None)
        return records.pack(layout, [token[:3] for token in tokens])

    def _tokens(self, text: str, start: int) -> Iterator[tuple[str, bool, str, Layout | None]]:
        at = done = 0
        while at < len(text):
            own, sounds, layout = self.at.get(start + at, ("", UNKNOWN, None))
            if not own or not text.startswith(own, at):
                at += 1
                continue
            if done < at:
                yield text[done:at], False, UNKNOWN, None
            at += len(own)
            has_space = text.startswith(" ", at) and start + at not in self.at
            yield own, has_space, sounds, layout
            done = at = at + has_space
        if done < len(text):
            yield text[done:], False, UNKNOWN, None

    def choose(
        self, doc: Doc, offset: int, text: str, record: Record, layout: Layout | None
    ) -> None:
        """After the first, a choice takes the same time however long the Doc is."""
        key = self.key
        if not self.is_exact or key is None:
            packed = self.pack(doc.text, 0)
            key = records.replace_all(self.data, self.store, packed, records.tag_of(packed))
            self.is_exact = True
        own, sounds = records.safe(text), record.encode()
        choice = records.encode_choice(key[1].rpartition(":")[2], offset, own, sounds)
        tag = records.tag_of(choice) + records.tag_of(choice[::-1])
        renamed = "._.", f"{self.store}:{tag}", 0, START
        self.data[renamed] = self.data.pop(key)
        self.data["._.", f"{self.store}:{CHOICE}:{tag}", 0, None] = choice
        self.at[offset] = own, sounds, layout
        self._watch(renamed)


def _fits(source: Source, doc: Doc) -> bool:
    """Whether it has just the Doc's tokens."""
    if source.shift or source.start or len(source.records.texts) != len(doc):
        return False
    pairs = zip(doc, source.records.offsets, source.records.texts, strict=False)
    return all(token.idx == offset and token.text == text for token, offset, text in pairs)


def own_key(doc: Doc, stores: Iterable[str]) -> Key | None:
    """The key in the first store that has any, if it is the only one and is for just this text."""
    for store in stores:
        if keys := records.keys_of(records.data_of(doc), store):
            is_own = not keys[1:] and (keys[0][3] is START or index_of(doc, store).is_exact)
            return keys[0] if is_own else None
    return None


_indexes: "WeakKeyDictionary[Doc, dict[str, Index]]" = WeakKeyDictionary()


def index_of(doc: Doc, store: str) -> Index:
    indexes = _indexes.setdefault(doc, {})
    index = indexes.get(store)
    if index is None or not index.is_current(doc):
        index = indexes[store] = Index(doc, store)
    return index
