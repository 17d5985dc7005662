"""The values of the `._.` attributes, which come from a Doc's stored records alone."""

from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache
from itertools import groupby, pairwise

from spacy.attrs import IDS
from spacy.tokens import Doc, Span, Token

from sinhala_g2p._native.text import Layout
from sinhala_g2p.component import records
from sinhala_g2p.component.index import index_of
from sinhala_g2p.component.records import Record
from sinhala_g2p.component.segmentation import sentence_starts
from sinhala_g2p.component.table import Table
from sinhala_g2p.files.language_data import DEFAULT_LANGUAGE, language_codes
from sinhala_g2p.files.loading import FileLoader
from sinhala_g2p.files.tables import KeyValueRow
from sinhala_g2p.results import Pronunciation, as_marked, make_pronunciation
from sinhala_g2p.text.reader import Reader
from sinhala_g2p.words.layout import WORD_CLOSES, WORD_OPENS
from sinhala_g2p.words.lexicon import entry_parser
from sinhala_g2p.words.pronouncer import Reading
from sinhala_g2p.words.settings import Settings
from sinhala_g2p.words.transcriber import SYLLABLE_MARK

# The names under which the components that share an attribute store their records, latest first.
Stores = Sequence[str]
_Found = list[tuple[Record, Layout | None]]

_COPIED = "TAG POS MORPH LEMMA NORM ENT_IOB ENT_TYPE ENT_KB_ID ENT_ID"


def _find(stores: Stores, doc: Doc, text: str, offset: int) -> _Found:
    for store in stores:
        if found := index_of(doc, store).find(text, offset):
            return found
    return []


def pronunciation(stores: Stores, token: Token) -> Pronunciation:
    found = _find(stores, token.doc, token.text, token.idx)
    marked = SYLLABLE_MARK.join([record.marked for record, _ in found])
    return make_pronunciation(marked, "", "")


def token_spoken(stores: Stores, token: Token) -> str:
    found = _find(stores, token.doc, token.text, token.idx)
    return " ".join([record.spoken for record, _ in found if record.spoken])


def _shares(stores: Stores, span: Span | Doc) -> Iterator[tuple[_Found, str]]:
    """The records of each token that has any, and the space that follows in running text."""
    pairs = ((_find(stores, token.doc, token.text, token.idx), token) for token in span)
    for has_records, group in groupby(pairs, lambda pair: bool(pair[0])):
        tokens = list(group)
        if not has_records:  # The parts of a split token share its record.
            first, last = tokens[0][1], tokens[-1][1]
            text = first.doc[first.i : last.i + 1].text
            tokens = [(_find(stores, first.doc, text, first.idx), last)]
        for found, token in tokens:
            if found:
                is_last = isinstance(span, Span) and token.i == span.end - 1
                yield found, "" if is_last or found[-1][0].takes_space else token.whitespace_


def span_phonemes(stores: Stores, span: Span | Doc) -> str:
    parts: list[str] = []
    layout = None
    for found, space in _shares(stores, span):
        layout = found[0][1] or layout
        parts += *(record.output for record, _ in found), space
    return layout.apply("".join(parts)) if layout else "".join(parts)


def span_spoken(stores: Stores, span: Span | Doc) -> str:
    shares = _shares(stores, span)
    return "".join(["".join([r.normalized for r, _ in found]) + space for found, space in shares])


def utterances(stores: Stores, span: Span | Doc) -> Iterator[Span]:
    """The sentences as `analyze` finds them, whatever else the pipeline has."""
    if len(span):
        first, doc = span[0].i, span[0].doc
        for start, end in pairwise([*sentence_starts(_default(doc.lang_), span), len(span)]):
            yield doc[first + start : first + end]


def table(stores: Stores, span: Span | Doc) -> Table:
    tokens = (token for token in span if not token.is_space)
    return Table([(t.text, token_spoken(stores, t), pronunciation(stores, t)) for t in tokens])


def as_docs(stores: Stores, doc: Doc, spans: Iterable[Span] | None = None) -> Iterator[Doc]:
    """A Doc for each span, or else for each sentence, with only its own readings."""
    names = f"{_COPIED} {'HEAD DEP' if doc.has_annotation('DEP') else 'SENT_START'}"
    head = [IDS[name] for name in names.split()]
    array = doc.to_array(head)  # Left to itself, `as_doc` would make this for each span.
    indexes = [index for store in stores if (index := index_of(doc, store)).at]
    for span in utterances(stores, doc) if spans is None else spans:
        part = span.as_doc(array_head=head, array=array)  # type: ignore[call-arg]
        for index in indexes if len(part) else ():
            packed = index.pack(part.text, span.start_char)
            records.replace_all(part.user_data, index.store, packed, records.tag_of(packed))
        yield part


def choose(stores: Stores, token: Token, value: Pronunciation | Sequence[str] | str) -> None:
    """Give a token another reading: one of `alternatives`, or IPA phonemes."""
    doc = token.doc
    if not isinstance(value, Pronunciation):
        value = _from_phonemes(_default(doc.lang_), value)
    indexes = [index_of(doc, store) for store in stores]
    index = next((index for index in indexes if index.at), indexes[0])
    found = index.find(token.text, token.idx)
    layout = found[-1][1] if found else None
    record = Record(
        as_marked(value),
        token_spoken(stores, token) or token.text,
        f"{WORD_OPENS}{value}{WORD_CLOSES}" if layout else str(value),
        "".join([record.normalized for record, _ in found]) if found else token.text,
        bool(found) and found[-1][0].takes_space,
    )
    index.choose(doc, token.idx, token.text, record, layout)


def _from_phonemes(reader: Reader, phonemes: str | Sequence[str]) -> Pronunciation:
    typed = phonemes if isinstance(phonemes, str) else " ".join(phonemes)
    entry = entry_parser(reader.language, reader.pronouncer.inventory)(
        KeyValueRow("phonemes", "-", typed)
    )
    return reader.pronunciation(
        Reading(reader.pronouncer.alphabet.encode(entry.phonemes), "lexicon")
    )


@lru_cache(4)
def _default(lang: str) -> Reader:
    return Reader(Settings(lang if lang in language_codes() else DEFAULT_LANGUAGE), FileLoader())
