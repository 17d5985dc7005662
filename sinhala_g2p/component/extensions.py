"""The `._.` attributes, which work from a Doc's stored records alone."""

from collections.abc import Callable, Mapping, Sequence
from functools import lru_cache, partial
from itertools import groupby
from typing import Any

from spacy.tokens import Doc, Span, Token

from sinhala_g2p.component import records
from sinhala_g2p.component.records import Record
from sinhala_g2p.errors import G2PError
from sinhala_g2p.phonemizer import Phonemizer
from sinhala_g2p.results import SYLLABLE, Pronunciation, make_pronunciation

NAMES = ("phonemes", "syllables", "stress", "spoken")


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
        (Span, "phonemes", _span_phonemes, None),
        (Doc, "phonemes", _span_phonemes, None),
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


@lru_cache(1 << 16)
def _parse(stored: str) -> Pronunciation:
    return make_pronunciation(records.decode(stored).marked, "", "")


def _pronunciation(store: str, token: Token) -> Pronunciation:
    text, doc = token.text, token.doc
    if stored := doc.user_data.get(records.key(store, text, token.idx)):
        return _parse(stored)
    found = records.find(doc, store, text, token.idx) or []
    return make_pronunciation(SYLLABLE.join(record.marked for record in found), "", "")


def _token_phonemes(store: str, token: Token) -> tuple[str, ...]:
    return _pronunciation(store, token).phonemes


def _token_syllables(store: str, token: Token) -> tuple[str, ...]:
    return _pronunciation(store, token).syllables


def _token_stress(store: str, token: Token) -> tuple[int, ...]:
    return _pronunciation(store, token).stress


def _token_spoken(store: str, token: Token) -> str:
    found = records.find(token.doc, store, token.text, token.idx) or []
    return " ".join(record.spoken for record in found if record.spoken)


def _span_phonemes(store: str, span: Span | Doc) -> str:
    def own(token: Token) -> list[Record] | None:
        return records.find(token.doc, store, token.text, token.idx)

    parts = []
    for has_records, group in groupby(((own(t), t) for t in span), lambda pair: bool(pair[0])):
        pairs = list(group)
        if not has_records:  # The parts of a split token share its record.
            first, last = pairs[0][1], pairs[-1][1]
            text = first.doc[first.i : last.i + 1].text
            pairs = [(records.find(first.doc, store, text, first.idx), last)]
        for found, token in pairs:
            if found:
                parts += [record.output for record in found]
                parts.append("" if found[-1].takes_space else token.whitespace_)
    if parts and isinstance(span, Span):
        parts.pop()
    return "".join(parts)


def _set_phonemes(store: str, token: Token, value: Pronunciation | Sequence[str] | str) -> None:
    """Choose another reading: one of `alternatives`, or IPA phonemes."""
    if not isinstance(value, Pronunciation):
        value = _default(token.doc.lang_)._from_phonemes(value)
    key = records.key(store, token.text, token.idx)
    stored = token.doc.user_data.get(key)
    takes_space = bool(stored) and records.decode(stored).takes_space
    spoken = _token_spoken(store, token) or token.text
    token.doc.user_data[key] = Record(spoken, value._marked, takes_space, str(value)).encode()


@lru_cache(4)
def _default(lang: str) -> Phonemizer:
    return Phonemizer(lang)
