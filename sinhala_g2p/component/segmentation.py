"""A tokenizer and a sentencizer that follow the items of `analyze`.

Users' pickles name both classes and their attributes.
"""

from collections.abc import Iterator
from functools import cached_property
from itertools import pairwise
from typing import Any

import numpy as np
from numpy.typing import NDArray
from spacy.attrs import DEP, IDX, SENT_START
from spacy.language import Language
from spacy.tokens import Doc, Span
from spacy.util import DummyTokenizer

from sinhala_g2p._native.component import STARTS_SENTENCE, SentenceStartOutput
from sinhala_g2p.component.shared_pass import SharedPass, render_tokens, token_attributes
from sinhala_g2p.files.loading import FileLoader
from sinhala_g2p.text.reader import Reader
from sinhala_g2p.text.sentences import SentenceStream, check_max_syllables
from sinhala_g2p.words.settings import make_settings

_NOT_SET = 0  # The SENT_START of a token that no component has decided.


class Tokenizer(DummyTokenizer):
    """Makes one token of each item: `පෙ.ව. 10.30ට` is one, and `ගියා.ඔහු` is three."""

    def __init__(self, nlp: Language, markup: str | None = None) -> None:
        self.vocab = nlp.vocab
        self._reader = Reader(make_settings(lang=nlp.lang or "", markup=markup), FileLoader())

    @cached_property
    def shared_pass(self) -> SharedPass:
        """Return the pass that makes the Docs. A pickle of version 2 lacks it until now."""
        return SharedPass(self._reader)

    def __call__(self, text: str) -> Doc:
        return self.shared_pass.make_doc(self.vocab, text)


def shared_pass_of(nlp: Language) -> SharedPass | None:
    """Return the pass of a pipeline's tokenizer, or None if the tokenizer is not ours."""
    return nlp.tokenizer.shared_pass if isinstance(nlp.tokenizer, Tokenizer) else None


class Sentencizer:
    """Ends sentences where `analyze` does. It works with any tokenizer, and keeps what is set.

    With `max_syllables`, each phrase of a longer sentence counts as a sentence.
    """

    # A pickle of version 2 lacks these.
    _max_syllables: int | None = None
    _shared_pass: SharedPass | None = None

    def __init__(
        self,
        lang: str,
        markup: str | None = None,
        max_syllables: int | None = None,
        shared_pass: SharedPass | None = None,
    ) -> None:
        check_max_syllables(max_syllables)
        self._reader = Reader(make_settings(lang=lang, markup=markup), FileLoader())
        self._max_syllables = max_syllables
        self._shared_pass = shared_pass

    def __call__(self, doc: Doc) -> Doc:
        if len(doc) == 0 or doc.has_annotation(DEP):  # A parse has its own sentences.
            return doc
        values: Any = _predict_sentence_starts(self._reader, doc, self._shared_pass)
        if self._max_syllables is not None:
            offsets = list(_phrase_offsets(self._reader, doc.text, self._max_syllables))
            indexes = np.searchsorted(doc.to_array(IDX), offsets)
            values = values.copy()
            values[indexes[indexes < len(doc)]] = STARTS_SENTENCE
        if doc.has_annotation(SENT_START):
            existing = doc.to_array(SENT_START)
            values = np.where(existing == _NOT_SET, values, existing)
        doc.from_array([SENT_START], values)
        return doc


def sentence_starts(reader: Reader, span: Span | Doc) -> list[int]:
    """Return the indexes, counted within the span, of the tokens that start its sentences."""
    values = _predict_sentence_starts(reader, span)
    return np.flatnonzero(values == STARTS_SENTENCE).tolist()


def _predict_sentence_starts(
    reader: Reader, span: Doc | Span, shared_pass: SharedPass | None = None
) -> NDArray[np.uint64]:
    """Return each token's value of SENT_START, in the unsigned type of spaCy's arrays."""
    attributes = token_attributes(span)
    if shared_pass and (tokenized := shared_pass.find(reader, attributes)):
        values = tokenized.sentence_starts
    else:
        rendered = render_tokens(reader, span)
        values = SentenceStartOutput().read(reader.engine, span, attributes, rendered)
    return np.frombuffer(values, np.uint64)


def _phrase_offsets(reader: Reader, text: str, max_syllables: int) -> Iterator[int]:
    """Yield each offset at which a long sentence goes on after a cut."""
    for phrase, following in pairwise(SentenceStream(reader, max_syllables).read_all([text])):
        if phrase.ending == "phrase":
            yield following.start
