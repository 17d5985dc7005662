"""Tokens and sentences that follow the items of `analyze`."""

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


class Tokenizer(DummyTokenizer):
    """One token for each item: `පෙ.ව. 10.30ට` is one, and `ගියා.ඔහු` is three."""

    def __init__(self, nlp: Language) -> None:
        self.vocab = nlp.vocab
        self._reader = Reader(Settings(nlp.lang or ""), FileLoader())

    def __call__(self, text: str) -> Doc:
        words: list[str] = []
        spaces: list[bool] = []
        done = 0
        spans = [(item.start, item.end) for item in self._reader.analyze(text)]
        for start, end in [*spans, (len(text), len(text))]:
            if words and text.startswith(" ", done, start):
                spaces[-1] = True
                done += 1
            words += filter(None, (text[done:start], text[start:end]))
            spaces += [False] * (len(words) - len(spaces))
            done = end
        return Doc(self.vocab, words=words, spaces=spaces)


class Sentencizer:
    """Ends sentences where `analyze` does. It works with any tokenizer, and keeps what is set."""

    def __init__(self, lang: str) -> None:
        self._reader = Reader(Settings(lang), FileLoader())

    def __call__(self, doc: Doc) -> Doc:
        if len(doc) and not doc.has_annotation("DEP"):  # A parse has its own sentences.
            ours = np.full(len(doc), -1, np.int64)
            ours[sentence_starts(self._reader, doc)] = 1
            present = doc.to_array(SENT_START).astype(np.int64)
            starts: Any = np.where(present == 0, ours, present).astype(np.uint64)
            doc.from_array([SENT_START], starts)
        return doc


def sentence_starts(reader: Reader, doc: Doc | Span) -> list[int]:
    first = doc[0].idx if len(doc) else 0
    offsets = [token.idx - first for token in doc]
    starts = {
        bisect_left(offsets, following.start)
        for item, following in pairwise(reader.analyze(doc.text))
        if item.boundary == "sentence"
    }
    return sorted((starts | {0}) - {len(doc)})
