"""The one pass over a text that the tokenizer makes for itself, the sentencizer and the component.

The tokenizer's pass also finds the sentences and the records of its tokens, and keeps them until
its next text. A later part with the same settings takes them if its Doc has just those tokens. Any
other Doc it reads for itself, so the parts work alone, in any order, and after a Doc has changed.
"""

from typing import Any

from numpy.typing import NDArray
from spacy.attrs import ORTH, SPACY
from spacy.tokens import Doc, Span
from spacy.vocab import Vocab

from sinhala_g2p._native.component import TokenizedText, TokenOutput, TokenPacker
from sinhala_g2p._native.text import RenderedText
from sinhala_g2p.component import records
from sinhala_g2p.text.kinds import PUBLIC_KINDS
from sinhala_g2p.text.reader import Reader


class SharedPass:
    """Makes Docs, and keeps what else it found in the latest. Pickles name this class."""

    def __init__(self, reader: Reader) -> None:
        self._reader = reader
        self._output = TokenOutput(make_packer(reader))
        self._latest: TokenizedText | None = None

    def __reduce__(self) -> tuple[object, ...]:
        return SharedPass, (self._reader,)

    def make_doc(self, vocab: Vocab, text: str) -> Doc:
        """Return a Doc of a text. spaCy makes one faster from the words' IDs than from strings."""
        try:
            return self._make_doc(vocab, text, adds_every_string=False)
        except KeyError:  # The vocabulary has dropped some string, as a memory zone makes it do.
            return self._make_doc(vocab, text, adds_every_string=True)

    def _make_doc(self, vocab: Vocab, text: str, adds_every_string: bool) -> Doc:
        rendered = self._reader.render_text(text) if self._reader.settings.markup else None
        tokenized = self._output.read(text, rendered, vocab.strings.add, adds_every_string)
        self._latest = tokenized
        orths: list[Any] = tokenized.orths  # spaCy documents IDs, but its types allow only texts.
        return Doc(vocab, words=orths, spaces=tokenized.spaces)

    def find(self, reader: Reader, attributes: NDArray[Any]) -> TokenizedText | None:
        """Return what a reader would find in some tokens, if the latest pass found just that."""
        latest = self._latest  # Another thread may replace it.
        if latest and reader.settings == self._reader.settings and latest.has_tokens(attributes):
            return latest
        return None


def token_attributes(span: Doc | Span) -> NDArray[Any]:
    """Return the array that tells the extension which tokens a Doc or a span has."""
    return span.to_array([ORTH, SPACY])  # type: ignore[union-attr]  # Its stub lacks this method.


def render_tokens(reader: Reader, span: Doc | Span) -> RenderedText | None:
    """Return the visible text of some tokens, or None if the reader takes plain text."""
    return reader.render_text(span.text) if reader.settings.markup else None


def make_packer(reader: Reader) -> TokenPacker:
    """Return the output that writes the packed string of a reader's records."""
    return TokenPacker(
        reader.engine,
        reader.phonemes,
        reader.running_text(has_phonemes=False),
        reader.syllabifier,
        records.make_header(reader.language.code, reader.transcriber.layout),
        PUBLIC_KINDS,
        is_marked_up=reader.settings.markup is not None,
    )
