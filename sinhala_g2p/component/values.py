"""Computes the values of the `._.` attributes, from a Doc's stored records alone.

No function here needs the component that stored the records, so a Doc that was loaded in another
process has the same values. Each takes the namespaces to search, with the latest component's first.
"""

from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

from spacy.attrs import IDS
from spacy.tokens import Doc, Span, Token

from sinhala_g2p.component import records, user_data
from sinhala_g2p.component.index import FoundRecord, RecordIndex, index_of
from sinhala_g2p.component.records import StoredToken, TokenRecord
from sinhala_g2p.component.segmentation import sentence_starts
from sinhala_g2p.component.table import PhonemeTable
from sinhala_g2p.files.language_data import DEFAULT_LANGUAGE, language_codes
from sinhala_g2p.files.loading import FileLoader
from sinhala_g2p.files.tables.key_values import KeyValueRow
from sinhala_g2p.results import Pronunciation, as_marked, as_stressed, make_pronunciation
from sinhala_g2p.text.reader import Reader
from sinhala_g2p.words.layout import WORD_CLOSES, WORD_OPENS
from sinhala_g2p.words.lexicon import entry_parser
from sinhala_g2p.words.pronouncer import Reading
from sinhala_g2p.words.settings import Settings
from sinhala_g2p.words.transcriber import SYLLABLE_MARK

# The annotations that `split_into_docs` copies, beside those that make the sentences.
_COPIED_ANNOTATIONS = (
    "TAG",
    "POS",
    "MORPH",
    "LEMMA",
    "NORM",
    "ENT_IOB",
    "ENT_TYPE",
    "ENT_KB_ID",
    "ENT_ID",
)


class _TokenText(NamedTuple):
    """One token's share of running text."""

    found: list[FoundRecord]  # A merged token has several.
    space: str  # What follows it.


def _indexes(namespaces: Sequence[str], doc: Doc) -> list[RecordIndex]:
    return [index_of(doc, namespace) for namespace in namespaces]


def _records_of(namespaces: Sequence[str], token: Token) -> list[FoundRecord]:
    """Return a token's records from the first namespace that has any, and index no later one."""
    for namespace in namespaces:
        if found := index_of(token.doc, namespace).find(token.text, token.idx):
            return found
    return []


def _find(indexes: Iterable[RecordIndex], text: str, offset: int) -> list[FoundRecord]:
    """Return the records of the text at an offset, from the first index that has any."""
    for index in indexes:
        if found := index.find(text, offset):
            return found
    return []


def token_pronunciation(namespaces: Sequence[str], token: Token) -> Pronunciation:
    """Return a token's phonemes, syllables and stress, which are empty if it has no record."""
    found = _records_of(namespaces, token)
    marked = SYLLABLE_MARK.join([record.marked for record, _ in found])
    return make_pronunciation(marked, "", "")


def token_spoken(namespaces: Sequence[str], token: Token) -> str:
    """Return the words that a token is read as."""
    found = _records_of(namespaces, token)
    return " ".join([record.spoken for record, _ in found if record.spoken])


def token_kind(namespaces: Sequence[str], token: Token) -> str:
    """Return the kind of the item that a token is in, or an empty string if that is not known."""
    return records.kind_of_several(record.kind for record, _ in _records_of(namespaces, token))


def token_phoneme_string(namespaces: Sequence[str], token: Token) -> str:
    """Return what `phonemize` writes for a token, or an empty string if it has no phonemes."""
    found = _records_of(namespaces, token)
    if not any(record.marked for record, _ in found):
        return ""
    text = "".join([record.output for record, _ in found])
    layout = found[0].layout
    return (layout.apply(text) if layout else text).strip()


def _token_texts(namespaces: Sequence[str], span: Span | Doc) -> Iterator[_TokenText]:
    """Yield the records of each token that has any, with the space that follows them."""
    doc = span.doc
    indexes = _indexes(namespaces, doc)
    # As in `Span.text`, a span leaves out the space after its last token, and a Doc does not.
    unspaced_index = span.end - 1 if isinstance(span, Span) else None

    def with_space(found: list[FoundRecord], token: Token) -> _TokenText:
        if token.i == unspaced_index or found[-1].record.takes_space:
            return _TokenText(found, "")
        return _TokenText(found, token.whitespace_)

    def rejoined(parts: list[Token]) -> Iterator[_TokenText]:
        """Yield the record that these tokens share, if they are the parts of a split token."""
        first, last = parts[0], parts[-1]
        if found := _find(indexes, doc[first.i : last.i + 1].text, first.idx):
            yield with_space(found, last)

    without_records: list[Token] = []
    for token in span:
        found = _find(indexes, token.text, token.idx)
        if not found:
            without_records.append(token)
            continue
        if without_records:
            yield from rejoined(without_records)
            without_records = []
        yield with_space(found, token)
    if without_records:
        yield from rejoined(without_records)


def span_phonemes(namespaces: Sequence[str], span: Span | Doc) -> str:
    """Return a span's share of what `phonemize` writes for the Doc."""
    parts = []
    layout = None
    for found, space in _token_texts(namespaces, span):
        layout = found[0].layout or layout
        for record, _ in found:
            parts.append(record.output)
        parts.append(space)
    text = "".join(parts)
    return layout.apply(text) if layout else text


def span_spoken(namespaces: Sequence[str], span: Span | Doc) -> str:
    """Return a span's share of what `normalize` writes for the Doc."""
    parts = []
    for found, space in _token_texts(namespaces, span):
        for record, _ in found:
            parts.append(record.normalized)
        parts.append(space)
    return "".join(parts)


def utterances(namespaces: Sequence[str], span: Span | Doc) -> Iterator[Span]:
    """Yield a span's sentences as `analyze` finds them, whatever else the pipeline has."""
    if len(span) == 0:
        return
    doc = span.doc
    first_index = span[0].i
    starts = _stored_sentence_starts(namespaces, span)
    if starts is None:
        starts = sentence_starts(_default_reader_for(namespaces, doc), span)
    for start, end in pairwise([*starts, len(span)]):
        yield doc[first_index + start : first_index + end]


def _stored_sentence_starts(namespaces: Sequence[str], span: Span | Doc) -> list[int] | None:
    """Return the indexes in a span of the tokens that start sentences, or None for plain text."""
    found = next(filter(None, (_records_of(namespaces, token) for token in span)), None)
    if found is None or found[0].record.starts_sentence is None:
        return None
    starts = [0]
    for index, token in enumerate(span[1:], 1):
        if any(record.starts_sentence for record, _ in _records_of(namespaces, token)):
            starts.append(index)
    return starts


def phoneme_table(namespaces: Sequence[str], span: Span | Doc) -> PhonemeTable:
    """Return a table of a span's tokens, their spoken words and their syllables."""
    rows = []
    for token in span:
        if not token.is_space:
            syllables = as_stressed(token_pronunciation(namespaces, token))
            rows.append((token.text, token_spoken(namespaces, token), syllables))
    return PhonemeTable(rows)


def split_into_docs(
    namespaces: Sequence[str], doc: Doc, spans: Iterable[Span] | None = None
) -> Iterator[Doc]:
    """Yield a Doc for each span, or else for each sentence, with only its own readings."""
    sentence_annotations = ("HEAD", "DEP") if doc.has_annotation("DEP") else ("SENT_START",)
    array_head = [IDS[name] for name in (*_COPIED_ANNOTATIONS, *sentence_annotations)]
    array = doc.to_array(array_head)  # Left to itself, `as_doc` would make this for each span.
    indexes = [index for index in _indexes(namespaces, doc) if index.tokens]
    if spans is None:
        spans = utterances(namespaces, doc)
    for span in spans:
        part = span.as_doc(array_head=array_head, array=array)  # type: ignore[call-arg]
        if len(part) > 0:
            for index in indexes:
                packed = index.pack(part.text, span.start_char)
                tag = user_data.make_tag(packed)
                user_data.store_packed(part.user_data, index.namespace, packed, tag)
        yield part


def override_reading(
    namespaces: Sequence[str], token: Token, value: Pronunciation | Sequence[str] | str
) -> None:
    """Give a token another reading: one of `alternatives`, or IPA phonemes."""
    if not isinstance(value, Pronunciation):
        value = _parse_phonemes(_default_reader_for(namespaces, token.doc), value)
    indexes = _indexes(namespaces, token.doc)
    index = next((index for index in indexes if index.tokens), indexes[0])

    layout = None
    normalized = token.text
    takes_space = False
    starts_sentence = None
    if found := index.find(token.text, token.idx):
        layout = found[-1].layout
        normalized = "".join([record.normalized for record, _ in found])
        takes_space = found[-1].record.takes_space
        starts_sentence = found[0].record.starts_sentence
    record = TokenRecord(
        marked=as_marked(value),
        spoken=token_spoken(namespaces, token) or token.text,
        output=f"{WORD_OPENS}{value}{WORD_CLOSES}" if layout else str(value),
        normalized=normalized,
        takes_space=takes_space,
        starts_sentence=starts_sentence,
        kind=token_kind(namespaces, token),
    )
    text = records.replace_separators(token.text)
    index.override(token.doc, token.idx, StoredToken(text, records.encode_record(record), layout))


def _parse_phonemes(reader: Reader, phonemes: str | Sequence[str]) -> Pronunciation:
    """Check and syllabify IPA phonemes, as if they were an entry of a lexicon."""
    typed = phonemes if isinstance(phonemes, str) else " ".join(phonemes)
    parse_entry = entry_parser(reader.language, reader.pronouncer.inventory)
    entry = parse_entry(KeyValueRow("phonemes", "-", typed))
    symbols = reader.pronouncer.alphabet.encode(entry.phonemes)
    return reader.pronunciation(Reading(symbols, "lexicon"), word="")


def _default_reader_for(namespaces: Sequence[str], doc: Doc) -> Reader:
    """Return a reader with the default settings, for the language that a Doc was read in."""
    stored = (index.lang for index in _indexes(namespaces, doc) if index.lang)
    return _default_reader(next(stored, doc.lang_))


@lru_cache(maxsize=4)
def _default_reader(lang: str) -> Reader:
    """Return a reader with the default settings, for a language if that is one of ours."""
    if lang not in language_codes():
        lang = DEFAULT_LANGUAGE
    return Reader(Settings(lang), FileLoader())
