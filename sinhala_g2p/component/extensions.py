"""The `._.` attributes, which work from a Doc's stored records alone."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import lru_cache, partial
from itertools import groupby, pairwise
from typing import Any

from spacy.tokens import Doc, Span, Token

from sinhala_g2p.component.records import Record, index_of, replace_one
from sinhala_g2p.component.segmentation import sentence_starts
from sinhala_g2p.component.table import Table
from sinhala_g2p.errors import G2PError
from sinhala_g2p.phonemizer import Phonemizer
from sinhala_g2p.results import SYLLABLE, Pronunciation, make_pronunciation
from sinhala_g2p.words.language import language_codes
from sinhala_g2p.words.layout import CLOSE, OPEN

NAMES = ("phonemes", "syllables", "stress", "spoken", "utterances", "phoneme_table")


def register(renamed: Mapping[str, str]) -> str:
    """Set the extensions, and return the name that their records are stored under."""
    for name in renamed.keys() - NAMES:
        raise G2PError(f"extensions: there is no {name!r} to rename; choose {', '.join(NAMES)}")
    names = {name: name for name in NAMES} | dict(renamed)
    store = names["phonemes"]
    wanted: list[tuple[Any, str, Callable[..., object], Callable[..., None] | None]] = [
        (Token, "phonemes", _token_phonemes, partial(_set_phonemes, store)),
        (Token, "syllables", _token_syllables, None),
        (Token, "stress", _token_stress, None),
        (Token, "spoken", _token_spoken, None),
    ]
    for owner in Span, Doc:
        wanted += [
            (owner, "phonemes", _span_phonemes, None),
            (owner, "utterances", _utterances, None),
            (owner, "phoneme_table", _table, None),
        ]
    for owner, name, getter, _ in wanted:
        present = owner.get_extension(names[name])
        if present and getattr(present[2], "func", None) is not getter:
            raise G2PError(
                f"the extension {names[name]!r} is taken; "
                f'add the pipe with config={{"extensions": {{"{name}": "g2p_{name}"}}}}'
            )
    for owner, name, getter, setter in wanted:
        owner.set_extension(names[name], getter=partial(getter, store), setter=setter, force=True)
    return store


def _records(store: str, token: Token) -> list[Record]:
    return index_of(token.doc, store).find(token.text, token.idx)


@lru_cache(1 << 16)
def _parse(marked: str) -> Pronunciation:
    return make_pronunciation(marked, "", "")


def _pronunciation(store: str, token: Token) -> Pronunciation:
    return _parse(SYLLABLE.join([record.marked for record in _records(store, token)]))


def _token_phonemes(store: str, token: Token) -> tuple[str, ...]:
    return _pronunciation(store, token).phonemes


def _token_syllables(store: str, token: Token) -> tuple[str, ...]:
    return _pronunciation(store, token).syllables


def _token_stress(store: str, token: Token) -> tuple[int, ...]:
    return _pronunciation(store, token).stress


def _token_spoken(store: str, token: Token) -> str:
    return " ".join([record.spoken for record in _records(store, token) if record.spoken])


def _span_phonemes(store: str, span: Span | Doc) -> str:
    parts = []
    layout = None
    for has_records, group in groupby(
        ((_records(store, t), t) for t in span), lambda p: bool(p[0])
    ):
        pairs = list(group)
        if not has_records:  # The parts of a split token share its record.
            first, last = pairs[0][1], pairs[-1][1]
            text = first.doc[first.i : last.i + 1].text
            pairs = [(index_of(first.doc, store).find(text, first.idx), last)]
        for found, token in pairs:
            if found:
                layout = found[0].layout
                parts += [record.output for record in found]
                parts.append("" if found[-1].takes_space else token.whitespace_)
    if parts and isinstance(span, Span):
        parts.pop()
    return layout.apply("".join(parts)) if layout else "".join(parts)


def _utterances(store: str, span: Span | Doc) -> Iterator[Span]:
    """The sentences as `analyze` finds them, whatever else the pipeline has."""
    if len(span):
        first, doc = span[0].i, span[0].doc
        starts = sentence_starts(_default(doc.lang_)._reader, span)
        for start, end in pairwise([*starts, len(span)]):
            yield doc[first + start : first + end]


def _table(store: str, span: Span | Doc) -> Table:
    return Table(
        [
            (t.text, _token_spoken(store, t), _pronunciation(store, t))
            for t in span
            if not t.is_space
        ]
    )


def _set_phonemes(store: str, token: Token, value: Pronunciation | Sequence[str] | str) -> None:
    """Choose another reading: one of `alternatives`, or IPA phonemes."""
    if not isinstance(value, Pronunciation):
        value = _default(token.doc.lang_)._from_phonemes(value)
    found = _records(store, token)
    takes_space, layout = (found[-1].takes_space, found[-1].layout) if found else (False, None)
    output = f"{OPEN}{value}{CLOSE}" if layout else str(value)
    spoken = _token_spoken(store, token) or token.text
    record = Record(token.text, spoken, value._marked, output, takes_space, layout)
    replace_one(token.doc, store, token.idx, record)


@lru_cache(4)
def _default(lang: str) -> Phonemizer:
    return Phonemizer(lang if lang in language_codes() else "si")
