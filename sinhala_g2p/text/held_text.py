"""Holds the part of a text that a sentence stream still needs, whether plain or marked up.

The stream finds sentences in the visible text, and all offsets here count its characters from the
start of the whole text. Only `locate` gives offsets in the source.
"""

from collections.abc import Sequence
from typing import NamedTuple, TypeVar

from sinhala_g2p._native.text import Output
from sinhala_g2p.results import Item
from sinhala_g2p.text.markup.renderer import Renderer
from sinhala_g2p.text.reader import Reader

_Result = TypeVar("_Result")


class Passage(NamedTuple):
    """Some items, and the stretch of the source from the first of them to the last."""

    start: int
    end: int
    text: str
    items: Sequence[Item]


class HeldPlainText:
    """Text that has no markup, and so is its own source."""

    def __init__(self, reader: Reader) -> None:
        self._engine = reader.engine
        self.text = ""
        self.start = 0  # The offset of `text`.

    def add(self, chunk: str, *, keep_from: int) -> None:
        """Let go of the text before an offset, and add a chunk."""
        self.text = self.text[keep_from - self.start :] + chunk
        self.start = keep_from

    def close(self) -> None:
        """Add any text that was waiting for the next chunk."""

    def read(self, output: "Output[_Result]", start: int, end: int) -> _Result:
        """Return what an output makes of the text between two offsets."""
        return self._engine.read(output, self.text[start - self.start : end - self.start])

    def locate(self, items: Sequence[Item], context: range) -> Passage:
        """Return where some items are in the source. They were read from the text in `context`."""
        start, end = items[0].start, items[-1].end
        return Passage(start, end, self.text[start - self.start : end - self.start], items)

    def pause_at(self, offset: int) -> float | None:
        """Return the seconds of silence that the line break at an offset asks for."""
        return None

    def ends_sentence_at(self, offset: int) -> bool:
        """Return whether the line break at an offset ends a sentence, and not just a phrase."""
        return True


class HeldMarkedUpText(HeldPlainText):
    """The visible text of a marked-up source."""

    def __init__(self, reader: Reader, renderer: Renderer) -> None:
        super().__init__(reader)
        self._renderer = renderer
        self._rendered = renderer.rendered
        self._source_items_output = reader.new_items_output()

    def add(self, chunk: str, *, keep_from: int) -> None:
        self._rendered.drop_before(keep_from)
        self.start = keep_from
        try:
            self._renderer.feed(chunk.encode(errors="surrogatepass"))
        finally:  # The text before an error still has its sentences.
            self.text = self._rendered.text_str

    def close(self) -> None:
        try:
            self._renderer.close()
        finally:
            self.text = self._rendered.text_str

    def read(self, output: "Output[_Result]", start: int, end: int) -> _Result:
        return self._engine.read_rendered(output, self._rendered.excerpt(start, end))

    def locate(self, items: Sequence[Item], context: range) -> Passage:
        own = self._rendered.excerpt(items[0].start, items[-1].end)
        text = own.source_str
        start = own.source_characters_before
        end = start + len(text)

        with_context = self._rendered.excerpt(context.start, context.stop)
        self._source_items_output.first_offset = with_context.source_characters_before
        source_items = self._engine.read_rendered(self._source_items_output, with_context)
        own_items = [item for item in source_items if start <= item.start < end]
        return Passage(start, end, text, own_items)

    def pause_at(self, offset: int) -> float | None:
        return self._rendered.pause_after(offset)

    def ends_sentence_at(self, offset: int) -> bool:
        return self.text[offset - self.start] != "\r"
