"""How a token's reading is stored in `doc.user_data`.

The key has the shape of spaCy's own, so `Doc.from_docs` and `Span.as_doc` shift its offset. It
also holds the token's text, so a token that was merged or split, or that lands on another's
offset, finds no value rather than a wrong one. The value is a string, which every way of
serialising a Doc returns unchanged.
"""

from typing import NamedTuple

from spacy.tokens import Doc

from sinhala_g2p.errors import G2PError

VERSION = "1"
LONGEST_MERGED_TOKEN = 256
_FIELD = "\x1e"

Key = tuple[str, str, int, None]


class Record(NamedTuple):
    spoken: str
    marked: str  # As `results.split_marked` reads it.
    takes_space: bool  # Whether the space after the token is inside an expression.
    output: str  # The token's share of what `phonemize` writes.

    def encode(self) -> str:
        space = "+" if self.takes_space else ""
        return _FIELD.join((VERSION, self.spoken, self.marked, space, self.output))


def decode(stored: str) -> Record:
    version, _, fields = stored.partition(_FIELD)
    if version != VERSION:
        raise G2PError(f"the Doc has phonemes of version {version}, and needs a newer sinhala-g2p")
    spoken, marked, space, output = fields.split(_FIELD, 3)
    return Record(spoken, marked, bool(space), output)


def label(store: str, text: str) -> str:
    return f"{store}:{text}"


def key(store: str, text: str, offset: int) -> Key:
    return "._.", label(store, text), offset, None


def find(doc: Doc, store: str, text: str, offset: int) -> list[Record] | None:
    """The records of a stretch that was one or more whole tokens when the component ran."""
    data = doc.user_data
    if stored := data.get(key(store, text, offset)):
        return [decode(stored)]
    records = []
    at = 0
    while at < len(text):
        for end in range(at + 1, min(len(text), at + LONGEST_MERGED_TOKEN) + 1):
            if stored := data.get(key(store, text[at:end], offset + at)):
                records.append(decode(stored))
                at = end
                break
        else:
            if text[at] != " " or not records:
                return None
            if not records[-1].takes_space:
                records[-1] = records[-1]._replace(output=records[-1].output + " ")
            at += 1
    return records
