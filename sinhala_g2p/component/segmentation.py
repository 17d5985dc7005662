"""A tokenizer and a sentencizer that follow the items of `analyze`.

Users' pickles name both classes and their attributes.
"""

from bisect import bisect_left
from itertools import pairwise
from typing import Any

import numpy as np
from spacy.attrs import SENT_START
from spacy.language import Language
from spacy.tokens import Doc, Span
from spacy.util import DummyTokenizer

from sinhala_g2p.files.loading import FileLoader
from sinhala_g2p.text.reader import Reader
from sinhala_g2p.words.settings import Settings

# The values of spaCy's SENT_START.
_STARTS_SENTENCE = 1
_NOT_SET = 0
_CONTINUES_SENTENCE = -1


class Tokenizer(DummyTokenizer):
    """Makes one token of each item: `පෙ.ව. 10.30ට` is one, and `ගියා.ඔහු` is three."""

    def __init__(self, nlp: Language) -> None:
        self.vocab = nlp.vocab
        self._reader = Reader(Settings(nlp.lang or ""), FileLoader())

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
    """Ends sentences where `analyze` does. It works with any tokenizer, and keeps what is set."""

    def __init__(self, lang: str) -> None:
        self._reader = Reader(Settings(lang), FileLoader())

    def __call__(self, doc: Doc) -> Doc:
        if len(doc) == 0 or doc.has_annotation("DEP"):  # A parse has its own sentences.
            return doc
        predicted = np.full(len(doc), _CONTINUES_SENTENCE, np.int64)
        predicted[sentence_starts(self._reader, doc)] = _STARTS_SENTENCE
        existing = doc.to_array(SENT_START).astype(np.int64)
        merged: Any = np.where(existing == _NOT_SET, predicted, existing).astype(np.uint64)
        doc.from_array([SENT_START], merged)
        return doc


def sentence_starts(reader: Reader, span: Doc | Span) -> list[int]:
    """Return the indexes, counted within the span, of the tokens that start its sentences.

    If a sentence starts inside a token, the next token is taken for its first.
    """
    if len(span) == 0:
        return []
    span_offset = span[0].idx
    token_offsets = [token.idx - span_offset for token in span]
    starts = {0}
    for item, next_item in pairwise(reader.analyze(span.text)):
        if item.boundary == "sentence":
            starts.add(bisect_left(token_offsets, next_item.start))
    starts.discard(len(span))
    return sorted(starts)
