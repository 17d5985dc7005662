"""A tokenizer and a sentencizer that follow the items of `analyze`.

Users' pickles name both classes and their attributes.
"""

from bisect import bisect_left
from collections.abc import Iterable, Iterator
from itertools import pairwise
from typing import Any

import numpy as np
from spacy.attrs import SENT_START
from spacy.language import Language
from spacy.tokens import Doc, Span
from spacy.util import DummyTokenizer

from sinhala_g2p.files.loading import FileLoader
from sinhala_g2p.results import Item
from sinhala_g2p.text.reader import Reader
from sinhala_g2p.text.sentences import SentenceStream, check_max_syllables
from sinhala_g2p.words.settings import make_settings

# The values of spaCy's SENT_START.
_STARTS_SENTENCE = 1
_NOT_SET = 0
_CONTINUES_SENTENCE = -1


class Tokenizer(DummyTokenizer):
    """Makes one token of each item: `පෙ.ව. 10.30ට` is one, and `ගියා.ඔහු` is three."""

    def __init__(self, nlp: Language, markup: str | None = None) -> None:
        self.vocab = nlp.vocab
        self._reader = Reader(make_settings(lang=nlp.lang or "", markup=markup), FileLoader())

    def __call__(self, text: str) -> Doc:
        words: list[str] = []
        spaces: list[bool] = []

        def add_token(word: str) -> None:
            if word:
                words.append(word)
                spaces.append(False)

        def add_white_space(gap: str) -> None:
            """Give a first space to the token before, as spaCy does, and make the rest a token."""
            if words and gap.startswith(" "):
                spaces[-1] = True
                gap = gap[1:]
            add_token(gap)

        position = 0
        for item in self._reader.analyze(text):
            add_white_space(text[position : item.start])
            add_token(text[item.start : item.end])
            position = item.end
        add_white_space(text[position:])
        return Doc(self.vocab, words=words, spaces=spaces)


class Sentencizer:
    """Ends sentences where `analyze` does. It works with any tokenizer, and keeps what is set.

    With `max_syllables`, each phrase of a longer sentence counts as a sentence.
    """

    _max_syllables: int | None = None  # A pickle of version 2 lacks it.

    def __init__(
        self, lang: str, markup: str | None = None, max_syllables: int | None = None
    ) -> None:
        check_max_syllables(max_syllables)
        self._reader = Reader(make_settings(lang=lang, markup=markup), FileLoader())
        self._max_syllables = max_syllables

    def __call__(self, doc: Doc) -> Doc:
        if len(doc) == 0 or doc.has_annotation("DEP"):  # A parse has its own sentences.
            return doc
        predicted = np.full(len(doc), _CONTINUES_SENTENCE, np.int64)
        predicted[sentence_starts(self._reader, doc, self._max_syllables)] = _STARTS_SENTENCE
        existing = doc.to_array(SENT_START).astype(np.int64)
        merged: Any = np.where(existing == _NOT_SET, predicted, existing).astype(np.uint64)
        doc.from_array([SENT_START], merged)
        return doc


def sentence_starts(
    reader: Reader, span: Doc | Span, max_syllables: int | None = None
) -> list[int]:
    """Return the indexes, counted within the span, of the tokens that start its sentences.

    If a sentence starts inside a token, the next token is taken for its first.
    """
    if len(span) == 0:
        return []
    span_offset = span[0].idx
    token_offsets = [token.idx - span_offset for token in span]
    offsets = list(_sentence_offsets(reader.analyze(span.text)))
    if max_syllables is not None:
        stream = SentenceStream(reader, max_syllables)
        phrases = pairwise(stream.read_all([span.text]))
        offsets += [following.start for phrase, following in phrases if phrase.ending == "phrase"]
    starts = {0, *(bisect_left(token_offsets, offset) for offset in offsets)}
    starts.discard(len(span))
    return sorted(starts)


def _sentence_offsets(items: Iterable[Item]) -> Iterator[int]:
    """Yield the offset at which each sentence after the first starts.

    Markup that touches the end of a sentence belongs to it, and any other to the next one.
    """
    last_end = None  # That of a sentence, until the next one has an item that is not markup.
    start = None
    for item in items:
        if last_end is not None:
            if start is None and (item.kind != "markup" or item.start > last_end):
                start = item.start
            if start is not None and item.kind != "markup":
                yield start
                last_end = start = None
        if item.boundary == "sentence":
            last_end = item.end
