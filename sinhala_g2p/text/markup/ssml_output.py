"""Adds SSML's text to a `RenderedText`, with the pauses and the ends of blocks between it."""

import re
from collections.abc import Iterable, Iterator
from contextlib import contextmanager

from sinhala_g2p._native.text import RenderedText
from sinhala_g2p.text.markup.ssml_attributes import MAX_PAUSE
from sinhala_g2p.text.markup.ssml_parser import Text
from sinhala_g2p.text.markup.xml_tokens import character_boundary
from sinhala_g2p.words.characters import SAY_AS_MARKERS

_WORD_OR_SPACE = re.compile(rb"\S+|\s+")
# A document's own markers would force a reading, or break one, so each is replaced.
_MARKER = re.compile(b"|".join(marker.encode() for marker in SAY_AS_MARKERS))
_REPLACEMENT = "\ufffd".encode()


class SsmlOutput:
    """Puts off each pause and each end of a block until the next visible text.

    That is how the pause of `</s><break/>` goes to the sentence before it.
    """

    def __init__(self) -> None:
        self.rendered = RenderedText()
        self._pause: float | None = None
        self._ends_block = False

    def defer_pause(self, seconds: float) -> None:
        self._pause = min((self._pause or 0) + seconds, MAX_PAUSE)

    def defer_block_end(self) -> None:
        self._ends_block = True

    def flush(self, offset: int) -> None:
        """Add what has been put off, now that the source has been read up to an offset."""
        # Very long markup ends the line here, as it would have if a chunk had ended here.
        self.rendered.settle(offset)
        if self._pause is None:
            if self._ends_block:
                self.rendered.end_block()
        elif self._pause > 0 or self._ends_block:
            self.rendered.pause(self._pause, ends_block=self._ends_block)
        else:
            self.rendered.separate()
        self._pause = None
        self._ends_block = False

    def add(self, piece: Text) -> None:
        """Add ordinary text."""
        if not piece.text:
            return
        if not piece.is_copy:
            self.replace(piece)
            return
        start = piece.start
        if self._pause is not None or self._ends_block:
            start = piece.end - len(piece.text.lstrip())
            if start == piece.end:
                return
            self.flush(start)
        for marker in _MARKER.finditer(piece.text):
            self.rendered.copy(start, piece.start + marker.start())
            start = piece.start + marker.end()
            self.rendered.replace(piece.start + marker.start(), start, _REPLACEMENT)
        self.rendered.copy(start, piece.end)

    def replace(self, piece: Text) -> None:
        """Add text that stands for its source."""
        self.force_reading(piece, _without_markers(piece.text))

    def force_reading(self, piece: Text, marked: bytes) -> None:
        """Add a form that may have markers, in place of a piece of text."""
        if marked.strip():
            self.flush(piece.start)
        self.rendered.replace(piece.start, piece.end, marked)

    def leave_unsaid(self, piece: Text) -> None:
        self.flush(piece.start)
        self.rendered.leave_unsaid(piece.start, piece.end, _without_markers(piece.text))

    def pronounce(self, words: list[Text], transcriptions: list[str]) -> None:
        """Add words, each with its phonemes as symbols of the reader's pronouncer."""
        self.flush(words[0].start)
        for word, symbols in zip(words, transcriptions, strict=True):
            if word is not words[0]:
                self.rendered.separate()
            self.rendered.pronounce(word.start, word.end, _without_markers(word.text), symbols)

    @contextmanager
    def keeping_spaces(self, content: list[Text]) -> Iterator[None]:
        """Keep any white space at the two ends of some content, around what is added for it."""
        if content and content[0].text[:1].isspace():
            self.rendered.separate()
        yield
        if content and content[-1].text[-1:].isspace():
            self.rendered.separate()


def split_words(pieces: Iterable[Text]) -> list[Text]:
    """Return the words of some text. A word's source takes in any markup that is within it."""
    words: list[list[Text]] = [[]]
    for piece in pieces:
        for found in _WORD_OR_SPACE.finditer(piece.text):
            if found[0].isspace():
                words.append([])
            elif piece.is_copy:
                start, end = piece.start + found.start(), piece.start + found.end()
                words[-1].append(Text(start, end, found[0], is_copy=True))
            else:
                words[-1].append(piece)
    return [word for word in map(join, words) if word]


def join(pieces: list[Text]) -> Text | None:
    """Return some text as one piece, without white space at its ends, or None if it is all that."""
    visible = [piece for piece in pieces if piece.text.strip()]
    if not visible:
        return None
    first, last = visible[0], visible[-1]
    start = first.start + len(first.text) - len(first.text.lstrip())
    end = last.end - len(last.text) + len(last.text.rstrip())
    return Text(start, end, b"".join(piece.text for piece in pieces).strip(), is_copy=False)


def cut(piece: Text, size: int) -> tuple[Text, Text]:
    """Cut text in two after so many bytes, or at the end of the character that is there."""
    size = character_boundary(piece.text, size)
    middle = piece.start + size if size < len(piece.text) else piece.end
    return (
        piece._replace(end=middle, text=piece.text[:size]),
        piece._replace(start=middle, text=piece.text[size:]),
    )


def _without_markers(text: bytes) -> bytes:
    return _MARKER.sub(_REPLACEMENT, text)
