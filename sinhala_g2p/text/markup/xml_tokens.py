"""Cuts XML into tokens as its chunks arrive: tags, comments, references and runs of text.

expat can take chunks itself, but it does not tell where a token ends, and it reads an unfinished
token again for each chunk, or in later versions puts off reading it. So it is given whole tokens.
This module only finds their ends, looking at each byte once, and leaves their insides to expat.
"""

import re
from collections.abc import Iterator
from enum import Enum, auto
from typing import NamedTuple

from sinhala_g2p.text.markup.renderer import MarkupError

MAX_TOKEN_SIZE = 1 << 16  # In bytes, for any token but text.


class Kind(Enum):
    TEXT = auto()  # It is cut wherever a chunk ends.
    REFERENCE = auto()
    TAG = auto()
    COMMENT = auto()
    INSTRUCTION = auto()  # A processing instruction, or the XML declaration.
    DOCTYPE = auto()  # It stops at the bracket of any internal subset.
    CDATA_START = auto()
    CDATA_END = auto()


_CONTINUATION_BYTES = range(0x80, 0xC0)

_CDATA_START = b"<![CDATA["
_CDATA_END = b"]]>"
_OPENINGS = {
    b"<!--": Kind.COMMENT,
    _CDATA_START: Kind.CDATA_START,
    b"<!DOCTYPE": Kind.DOCTYPE,
    b"<?": Kind.INSTRUCTION,
}
_LONGEST_OPENING = max(map(len, _OPENINGS))
_CLOSINGS = {Kind.COMMENT: b"-->", Kind.INSTRUCTION: b"?>"}

_TAG_START = re.compile(rb"<[A-Za-z_:/\x80-\xff]")
_REFERENCE_END = re.compile(rb"[^\w#:.\x80-\xff-]")
# What ends a token outside quotes. No tag can have a "<", so one ends it even within them.
_END_OR_QUOTE = {Kind.TAG: re.compile(rb"""[<>"']"""), Kind.DOCTYPE: re.compile(rb"""[<>["']""")}
_QUOTE_END = {b'"': re.compile(rb'[<"]'), b"'": re.compile(rb"[<']")}

_FORBIDDEN = rb"[\x00-\x08\x0b\x0c\x0e-\x1f]|\xef\xbf[\xbe\xbf]"
_CDATA_TEXT_END = re.compile(rb"\]\]>|" + _FORBIDDEN)
_TEXT_END = re.compile(rb"[<&]|" + _CDATA_TEXT_END.pattern)
# What the next chunk could make into "]]>", or into a line ending of two characters.
_UNCERTAIN_END = re.compile(rb"(\]\]?|\r)\Z")


class Position(NamedTuple):
    """A place in the source."""

    offset: int = 0  # In bytes.
    line: int = 1
    column: int = 1  # In characters.

    def after(self, source: bytes) -> "Position":
        """Return the position at the end of some source that starts at this one."""
        text = source.decode(errors="ignore").replace("\r\n", "\n").replace("\r", "\n")
        line_count = text.count("\n")
        column = len(text) - text.rfind("\n") if line_count else self.column + len(text)
        return Position(self.offset + len(source), self.line + line_count, column)

    def error(self, reason: str) -> MarkupError:
        return MarkupError(reason, self.line, self.column)


class Token(NamedTuple):
    kind: Kind
    source: bytes
    position: Position

    @property
    def end(self) -> int:
        return self.position.offset + len(self.source)


def character_boundary(text: bytes, offset: int) -> int:
    """Return the first offset from this one on that is not inside a character of UTF-8."""
    while offset < len(text) and text[offset] in _CONTINUATION_BYTES:
        offset += 1
    return offset


class Tokenizer:
    """Holds the start of any unfinished token, and how far it has looked for the end of it."""

    def __init__(self) -> None:
        self.position = Position()  # That of the next token.
        self._held = bytearray()
        self._searched = 0  # The size of the part of `_held` in which the token does not end.
        self._quote = b""  # The quotation mark that is open at the end of that part, if any.
        self._cdata_start: Position | None = None  # That of the CDATA section that is open.

    def split(self, chunk: bytes, *, is_last: bool) -> Iterator[Token]:
        """Yield the tokens that one more chunk finishes."""
        start = 0
        while start < len(chunk):  # A huge chunk is taken in parts, to keep tokens of text small.
            end = character_boundary(chunk, start + MAX_TOKEN_SIZE)
            self._held += chunk[start:end]
            start = end
            yield from self._take_tokens(is_last=False)
        if is_last:
            yield from self._take_tokens(is_last=True)
            if self._cdata_start:
                raise self._cdata_start.error("the CDATA section is not closed")

    def _take_tokens(self, *, is_last: bool) -> Iterator[Token]:
        while self._held and (token := self._take_token(is_last)):
            yield token

    def _take_token(self, is_last: bool) -> Token | None:
        """Remove and return the next token, or None if it is not finished."""
        if self._cdata_start or self._held[0] not in b"<&":
            kind, size = self._measure_text(is_last)
        else:
            kind, size = self._measure_markup(is_last)
        if size == 0:
            return None

        token = Token(kind, bytes(self._held[:size]), self.position)
        del self._held[:size]  # A bytearray drops its start without moving the rest.
        self._searched = 0
        self.position = self.position.after(token.source)
        if kind is Kind.CDATA_START:
            self._cdata_start = token.position
        elif kind is Kind.CDATA_END:
            self._cdata_start = None
        return token

    def _measure_text(self, is_last: bool) -> tuple[Kind, int]:
        """Return the kind and the size of the text that is next, or of the mark that ends CDATA."""
        held = self._held
        end = (_CDATA_TEXT_END if self._cdata_start else _TEXT_END).search(held)
        if end is None:
            uncertain = None if is_last else _UNCERTAIN_END.search(held, max(0, len(held) - 2))
            return Kind.TEXT, uncertain.start() if uncertain else len(held)
        if end.start() > 0:
            return Kind.TEXT, end.start()
        if end[0] != _CDATA_END:
            raise self.position.error(f"XML cannot have the character U+{ord(end[0].decode()):04X}")
        if not self._cdata_start:
            raise self.position.error('"]]>" ends no CDATA section; write "]]&gt;"')
        return Kind.CDATA_END, len(_CDATA_END)

    def _measure_markup(self, is_last: bool) -> tuple[Kind, int]:
        """Return the kind and the size of the markup that is next. The size is 0 until it ends."""
        kind = self._kind_of_markup()
        if kind is None:
            kind, size = Kind.TAG, 0
        elif kind is Kind.CDATA_START:
            size = len(_CDATA_START)
        elif kind is Kind.REFERENCE:
            size = self._end_of_reference()
        elif kind in _CLOSINGS:
            size = self._end_of(_CLOSINGS[kind])
        else:
            size = self._end_outside_quotes(_END_OR_QUOTE[kind])

        if size == 0 and len(self._held) > MAX_TOKEN_SIZE:
            limit = f"{MAX_TOKEN_SIZE >> 10} KiB"
            raise self.position.error(f"the {kind.name.lower()} is over the limit of {limit}")
        if size == 0 and is_last:
            if kind is Kind.REFERENCE:
                raise self._stray_ampersand()
            raise self.position.error(f"the {kind.name.lower()} is not closed")
        return kind, size

    def _kind_of_markup(self) -> Kind | None:
        """Return the kind of markup that is next, or None if too little of it has come to tell."""
        start = bytes(self._held[:_LONGEST_OPENING])
        if start.startswith(b"&"):
            return Kind.REFERENCE
        if _TAG_START.match(start):
            return Kind.TAG
        for opening, kind in _OPENINGS.items():
            if start.startswith(opening):
                self._searched = max(self._searched, len(opening))
                return kind
            if opening.startswith(start):
                return None
        if start.startswith(b"<!"):
            raise self.position.error('"<!" starts no comment, CDATA section or DOCTYPE')
        raise self.position.error('"<" starts no tag; write "&lt;" for the sign itself')

    def _end_of_reference(self) -> int:
        end = _REFERENCE_END.search(self._held, max(1, self._searched), MAX_TOKEN_SIZE)
        if end is None:
            self._searched = len(self._held)
            return 0
        if end[0] != b";":
            raise self._stray_ampersand()
        return end.end()

    def _end_of(self, closing: bytes) -> int:
        index = self._held.find(closing, self._searched, MAX_TOKEN_SIZE)
        if index < 0:
            self._searched = max(self._searched, len(self._held) - len(closing) + 1)
            return 0
        return index + len(closing)

    def _end_outside_quotes(self, end_or_quote: re.Pattern[bytes]) -> int:
        while True:
            pattern = _QUOTE_END[self._quote] if self._quote else end_or_quote
            found = pattern.search(self._held, max(1, self._searched), MAX_TOKEN_SIZE)
            if found is None:
                self._searched = len(self._held)
                return 0
            mark = bytes(found[0])
            if mark == b"<":
                unclosed = "a quotation mark in the tag" if self._quote else "the tag"
                raise self.position.error(f'{unclosed} is not closed before the next "<"')
            if mark not in _QUOTE_END:
                return found.end()
            self._quote = b"" if self._quote else mark
            self._searched = found.end()

    def _stray_ampersand(self) -> MarkupError:
        return self.position.error('"&" starts no reference; write "&amp;" for the sign itself')
