"""Tokens and sentences that follow the items of `analyze`."""

from bisect import bisect_left

from spacy.language import Language
from spacy.tokens import Doc, Span
from spacy.util import DummyTokenizer

from sinhala_g2p.text.analysis import find_boundaries
from sinhala_g2p.text.reader import Reader
from sinhala_g2p.words.files import Files
from sinhala_g2p.words.settings import Settings


class Tokenizer(DummyTokenizer):
    """One token for each item: `පෙ.ව. 10.30ට` is one, and `ගියා.ඔහු` is three."""

    def __init__(self, nlp: Language) -> None:
        self.vocab = nlp.vocab
        self._reader = Reader(Settings(nlp.lang or ""), Files())

    def __call__(self, text: str) -> Doc:
        words: list[str] = []
        spaces: list[bool] = []
        done = 0
        spans = [(piece.start, piece.end) for piece in self._reader.pieces(text)]
        for start, end in [*spans, (len(text), len(text))]:
            if words and text.startswith(" ", done, start):
                spaces[-1] = True
                done += 1
            words += filter(None, (text[done:start], text[start:end]))
            spaces += [False] * (len(words) - len(spaces))
            done = end
        return Doc(self.vocab, words=words, spaces=spaces)


class Sentencizer:
    """Ends sentences where `analyze` does. It works with any tokenizer."""

    def __init__(self, lang: str) -> None:
        self._reader = Reader(Settings(lang), Files())

    def __call__(self, doc: Doc) -> Doc:
        starts = set(sentence_starts(self._reader, doc))
        for token in doc:
            token.is_sent_start = token.i in starts
        return doc


def sentence_starts(reader: Reader, doc: Doc | Span) -> list[int]:
    text = doc.text
    pieces = reader.pieces(text)
    offsets = [token.idx - doc[0].idx for token in doc]
    starts = {
        bisect_left(offsets, piece.start)
        for boundary, piece in zip(find_boundaries(text, pieces), pieces[1:], strict=False)
        if boundary == "sentence"
    }
    return sorted((starts | {0}) - {len(doc)})
