"""Parses SSML into events as its chunks arrive, and checks that it is well formed.

The input is either a series of `speak` documents or a fragment, which is the content of one. expat
reads the markup of both inside a root element of our own. It checks a DOCTYPE apart from the
document, so it knows of no DTD to load, and no entities but XML's own five.
"""

import re
from collections.abc import Iterator
from typing import NamedTuple
from xml.parsers import expat

from sinhala_g2p.text.markup.xml_tokens import Kind, Position, Token, Tokenizer

MAX_DEPTH = 256  # The elements that can be open at once.
MAX_QUOTED_LENGTH = 40  # The characters of a name or a value that an error shows.

_OUTER_ROOT = b"<root>"
_DECLARATION = re.compile(rb"<\?xml\s")
_END_TAG_NAME = re.compile(rb"</([^\s>]*)")
_PADDING = re.compile(rb"(?:\s|\xef\xbb\xbf)*")  # White space and byte-order marks.


class Start(NamedTuple):
    """The start of an element. Its name and those of its attributes have no namespace prefix."""

    name: str
    attributes: dict[str, str]
    written_name: str
    position: Position
    end: int  # The offset after its start tag.


class End(NamedTuple):
    """The end of the innermost element that is open."""

    end: int  # The offset after its last tag.


class Text(NamedTuple):
    """Character data, with the offsets of its source."""

    start: int
    end: int
    text: bytes
    is_copy: bool  # Whether the text is its source, byte for byte. That of a reference is not.


class Ignored(NamedTuple):
    """Source that means nothing, such as a comment."""

    end: int


Event = Start | End | Text | Ignored


class SsmlParser:
    """Turns chunks into events. Only how the text is divided depends on where they are cut."""

    def __init__(self) -> None:
        self._tokenizer = Tokenizer()
        self._open: list[Start] = []
        self._is_fragment: bool | None = None  # None until the input shows which it is.
        self._prolog: Token | None = None  # A declaration or DOCTYPE whose `speak` is yet to come.
        self._token = Token(Kind.TEXT, b"", Position())  # The one that expat is reading.
        self._events: list[Event] = []  # What expat has found in it.

        self._expat = expat.ParserCreate("utf-8")
        self._expat.Parse(_OUTER_ROOT)
        self._expat_offset = len(_OUTER_ROOT)  # How many bytes it has been given.
        self._expat.StartElementHandler = self._on_start
        self._expat.EndElementHandler = self._on_end
        self._expat.CharacterDataHandler = self._on_reference

    @property
    def offset(self) -> int:
        """Return the offset up to which the source has been parsed."""
        return self._tokenizer.position.offset

    def parse(self, chunk: bytes, *, is_last: bool) -> Iterator[Event]:
        """Yield the events that one more chunk finishes."""
        for token in self._tokenizer.split(chunk, is_last=is_last):
            if self._open or self._is_fragment:
                events = self._parse_content(token)
            else:
                events = self._parse_outside_speak(token)
            yield from events or [Ignored(token.end)]
        if is_last and self._open:
            element = self._open[-1]
            raise element.position.error(f"<{shorten(element.written_name)}> is not closed")
        if is_last and self._prolog:
            raise self._tokenizer.position.error("the document has no <speak> element")

    def _parse_outside_speak(self, token: Token) -> list[Event]:
        """Parse a token that is before, between or after documents, or that starts a fragment."""
        if token.kind is Kind.DOCTYPE or _DECLARATION.match(token.source):
            self._check_prolog(token)
            self._is_fragment = False
            return []
        if token.kind in (Kind.COMMENT, Kind.INSTRUCTION):
            self._is_fragment = False
            return self._run_expat(token)
        if token.kind is Kind.TEXT:
            token = _without_padding(token)
            if not token.source:
                return []

        events = self._parse_content(token)
        first = events[0] if events else None
        if isinstance(first, Start) and first.name == "speak":
            self._is_fragment = False
            self._prolog = None
        elif self._is_fragment is None:
            self._is_fragment = True
        else:
            stray = f"<{shorten(first.written_name)}>" if isinstance(first, Start) else "text"
            raise token.position.error(f"{stray} is outside the <speak> element")
        return events

    def _check_prolog(self, token: Token) -> None:
        """Raise an error unless an XML declaration or a DOCTYPE is one that can be ignored."""
        if token.source.endswith(b"["):
            raise token.position.error("a DOCTYPE cannot declare entities or anything else here")
        if self._prolog and token.kind in (Kind.INSTRUCTION, self._prolog.kind):
            raise token.position.error("expected the <speak> element")
        # expat loads an external DTD only through a handler, and is given none.
        parser = expat.ParserCreate("utf-8")
        try:
            parser.Parse(token.source + b"<speak/>", True)
        except expat.ExpatError:
            name = "DOCTYPE" if token.kind is Kind.DOCTYPE else "XML declaration"
            raise token.position.error(f"the {name} is malformed") from None
        self._prolog = token

    def _parse_content(self, token: Token) -> list[Event]:
        if token.kind is Kind.TEXT:
            return [Text(token.position.offset, token.end, token.source, is_copy=True)]
        if token.kind in (Kind.CDATA_START, Kind.CDATA_END):
            return []
        if token.kind is Kind.DOCTYPE or _DECLARATION.match(token.source):
            raise token.position.error("a declaration can only come before the <speak> element")
        if end_tag := _END_TAG_NAME.match(token.source):
            self._check_end_tag(end_tag[1].decode(errors="replace"), token.position)
        return self._run_expat(token)

    def _check_end_tag(self, name: str, position: Position) -> None:
        """Raise an error that names the elements, unless an end tag is that of the innermost."""
        if self._open and self._open[-1].written_name == name:
            return
        if not self._open:
            raise position.error(f"</{shorten(name)}> closes no element")
        element = self._open[-1]
        raise position.error(
            f"<{shorten(element.written_name)}> of line {element.position.line}, column "
            f"{element.position.column} is not closed before </{shorten(name)}>"
        )

    # expat and its handlers.

    def _run_expat(self, token: Token) -> list[Event]:
        self._token = token
        self._events = []
        try:
            self._expat.Parse(token.source)
        except expat.ExpatError as error:
            index = max(0, self._expat.ErrorByteIndex - self._expat_offset)
            position = token.position.after(token.source[:index])
            raise position.error(_describe(error, token)) from None
        self._expat_offset += len(token.source)
        return self._events

    def _on_start(self, name: str, attributes: dict[str, str]) -> None:
        position = self._token.position
        if len(self._open) == MAX_DEPTH:
            raise position.error(f"elements are nested over the limit of {MAX_DEPTH} deep")
        attributes = {_without_prefix(key): value for key, value in attributes.items()}
        element = Start(_without_prefix(name), attributes, name, position, self._token.end)
        self._open.append(element)
        self._events.append(element)

    def _on_end(self, name: str) -> None:
        self._open.pop()
        self._events.append(End(self._token.end))

    def _on_reference(self, character: str) -> None:
        token = self._token
        self._events.append(
            Text(token.position.offset, token.end, character.encode(), is_copy=False)
        )


def shorten(text: str) -> str:
    """Return as much of a name or a value as an error shows."""
    return text if len(text) <= MAX_QUOTED_LENGTH else text[:MAX_QUOTED_LENGTH] + "…"


def _without_prefix(name: str) -> str:
    return name.rpartition(":")[2]


def _without_padding(token: Token) -> Token:
    padding = _PADDING.match(token.source)
    size = padding.end() if padding else 0
    return Token(token.kind, token.source[size:], token.position.after(token.source[:size]))


def _describe(error: expat.ExpatError, token: Token) -> str:
    """Return the reason for one of expat's errors."""
    reason = expat.ErrorString(error.code)
    quoted = shorten(" ".join(token.source.decode(errors="replace").split()))
    if reason == expat.errors.XML_ERROR_INVALID_TOKEN:
        return f"the {token.kind.name.lower()} {quoted} is malformed"
    return f"{reason} in {quoted}" if token.kind is Kind.TAG else f"{reason} {quoted}"
