"""Renders SSML 1.1 as its chunks arrive.

Most text goes straight to the output. The content of `sub`, `phoneme` and `say-as` is held until
the element ends, since it is replaced as a whole. So is text in another language, a run at a time.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import Protocol

from sinhala_g2p._native.text import Engine, ItemOutput, RenderedText
from sinhala_g2p.errors import G2PError
from sinhala_g2p.text.markup.renderer import MarkupError, Renderer
from sinhala_g2p.text.markup.say_as import marked_forms
from sinhala_g2p.text.markup.ssml_attributes import (
    check_attributes,
    pause_of,
    primary_language,
)
from sinhala_g2p.text.markup.ssml_output import SsmlOutput, cut, join, split_words
from sinhala_g2p.text.markup.ssml_parser import End, Event, SsmlParser, Start, Text
from sinhala_g2p.words.ipa import PhonemeSplitter
from sinhala_g2p.words.language import Language
from sinhala_g2p.words.pronouncer import Pronouncer

MAX_CONTENT_SIZE = 1 << 16  # In bytes of source, for an element whose content is held.
MAX_UNSAID_SIZE = 1 << 11  # In bytes of source. More of another language is several items.

_BLOCKS = ("speak", "p", "s")
_SILENT = ("desc", "meta", "metadata", "lexicon")
_HELD = ("sub", "phoneme", "say-as")
_KNOWN = (*_BLOCKS, *_HELD, "break", "lang")  # With the silent ones, all that have an effect.

_ENGLISH = "en"


class SsmlReader(Protocol):
    """What the renderer uses of a `Reader`."""

    language: Language
    pronouncer: Pronouncer
    engine: Engine

    def new_items_output(self) -> ItemOutput: ...


def make_renderer(reader: SsmlReader) -> Renderer:
    """Return a renderer for one input, which is a series of `speak` documents or a fragment."""
    return _SsmlRenderer(reader)


@dataclass
class _Language:
    """The state of one `lang` element, which the elements inside it share."""

    is_foreign: bool  # It stops being so once the element is seen to have the reader's letters.


@dataclass
class _Scope:
    """An open element, with what it inherits from those around it."""

    element: Start | None  # None if it has no effect.
    language: _Language
    is_silent: bool = False


class _SsmlRenderer:
    """The `Renderer` of SSML, which gives each of the parser's events its meaning."""

    def __init__(self, reader: SsmlReader) -> None:
        self._reader = reader
        self._parser = SsmlParser()
        self._output = SsmlOutput()
        self._scopes = [_Scope(None, _Language(is_foreign=False))]
        self._holder: Start | None = None  # The element whose content is being held.
        self._content: list[Text] = []
        self._foreign: list[Text] = []  # A run of text in another language, which is held too.
        self._error: MarkupError | None = None

    @property
    def rendered(self) -> RenderedText:
        return self._output.rendered

    def feed(self, chunk: bytes) -> None:
        self._render(chunk, is_last=False)

    def close(self) -> None:
        self._render(b"", is_last=True)
        self._release_foreign()
        self._output.flush(self._parser.offset)

    def _render(self, chunk: bytes, *, is_last: bool) -> None:
        """Render one more chunk. After an error nothing can be, so it is raised again."""
        if self._error:
            raise self._error
        self.rendered.add_source(chunk)
        try:
            for event in self._parser.parse(chunk, is_last=is_last):
                self._handle(event)
        except MarkupError as error:
            self._error = error
            raise

    def _handle(self, event: Event) -> None:
        """Render an event, and settle all the source up to its end that is not held."""
        if isinstance(event, Text):
            self._add_text(event)
        elif isinstance(event, Start):
            self._start(event)
        elif isinstance(event, End):
            self._end(event)

        if self._holder:
            if event.end - self._holder.end > MAX_CONTENT_SIZE:
                limit = f"{MAX_CONTENT_SIZE >> 10} KiB"
                reason = f"the content of <{self._holder.name}> is over the limit of {limit}"
                raise self._holder.position.error(reason)
            return
        if self._foreign and event.end - self._foreign[0].start >= MAX_UNSAID_SIZE:
            self._release_foreign()
        self.rendered.settle(self._foreign[0].start if self._foreign else event.end)

    def _add_text(self, piece: Text) -> None:
        scope = self._scopes[-1]
        if scope.is_silent:
            return
        if self._holder:
            self._content.append(piece)
        elif scope.language.is_foreign:
            self._hold_foreign(piece, scope.language)
        else:
            self._output.add(piece)

    # Elements.

    def _start(self, element: Start) -> None:
        outer = self._scopes[-1]
        scope = _Scope(None, outer.language, outer.is_silent or element.name in _SILENT)
        self._scopes.append(scope)
        if scope.is_silent or element.name not in _KNOWN:
            return
        if element.name == "say-as" and scope.language.is_foreign:
            return
        if self._holder:
            if self._holder.name != "say-as":
                return  # It is replaced with the rest of the content.
            self._release_content(is_replaced=False)  # Content with such an element fits no type.

        check_attributes(element)
        self._release_foreign()
        scope.element = element
        if element.name in _BLOCKS:
            self._output.defer_block_end()
        elif element.name in _HELD:
            self._holder = element
        elif element.name == "lang":
            said_languages = ("", _ENGLISH, self._reader.language.code)
            scope.language = _Language(is_foreign=primary_language(element) not in said_languages)
        elif (seconds := pause_of(element)) is not None:
            self._output.defer_pause(seconds)
        else:
            self.rendered.separate()

    def _end(self, event: End) -> None:
        element = self._scopes.pop().element
        if element is None:
            return
        self._release_foreign()
        if element is self._holder:
            is_replaced = self._replace_content(element, event.end)
            self._release_content(is_replaced=is_replaced)
        elif element.name in _BLOCKS:
            self._output.defer_block_end()
            if element.name == "speak":
                self._output.flush(event.end)

    # The content of `sub`, `phoneme` and `say-as`.

    def _release_content(self, *, is_replaced: bool) -> None:
        """Stop holding the content, and add it as ordinary text unless it has been replaced."""
        if not is_replaced:
            for piece in self._content:
                self._output.add(piece)
        self._holder = None
        self._content = []

    def _replace_content(self, element: Start, end: int) -> bool:
        """Add an element's own reading of its content, and return whether it has one.

        The reading stands for the content, or for the whole element if that is empty.
        """
        whole = join(self._content) or Text(element.position.offset, end, b"", is_copy=False)
        if element.name == "sub":
            with self._output.keeping_spaces(self._content):
                self._output.replace(whole._replace(text=element.attributes["alias"].encode()))
        elif element.name == "phoneme" and (transcriptions := self._transcribe(element)):
            words = self._words_to_pronounce(whole, len(transcriptions))
            if words is None:
                words = [whole._replace(text=whole.text or element.attributes["ph"].encode())]
                transcriptions = ["".join(transcriptions)]
            with self._output.keeping_spaces(self._content):
                self._output.pronounce(words, transcriptions)
        elif element.name == "say-as" and (marked := self._marked_form(element, whole.text)):
            with self._output.keeping_spaces(self._content):
                self._output.force_reading(whole, marked)
        else:
            return False
        return True

    def _words_to_pronounce(self, whole: Text, count: int) -> list[Text] | None:
        """Return the content as so many words, or None if it is neither written nor said so."""
        written = split_words(self._content)
        is_word = self._reader.language.script.is_word
        if len(written) == count and all(is_word(word.text.decode()) for word in written):
            return written
        items = self._reader.engine.read(self._items_output, whole.text.decode())
        spoken = [whole._replace(text=word.encode()) for item in items for word in item.words]
        return next((words for words in (spoken, written) if len(words) == count), None)

    def _transcribe(self, element: Start) -> list[str]:
        """Return the pronouncer's symbols for each space-separated part of a `ph`."""
        try:
            parts = [self._splitter.split(part) for part in element.attributes["ph"].split()]
        except G2PError as error:
            raise element.position.error(f"{error} in <phoneme>") from None
        return [self._reader.pronouncer.alphabet.encode(part) for part in parts if part]

    def _marked_form(self, element: Start, content: bytes) -> bytes | None:
        """Return the first form of a `say-as` that the grammar reads as one item, if any."""
        interpret_as = element.attributes.get("interpret-as", "")
        text = " ".join(content.decode().split())
        forms = marked_forms(interpret_as, element.attributes.get("format", ""), text)
        for form in forms:
            items = self._reader.engine.read(self._items_output, form)
            if len(items) == 1 and items[0].kind != "foreign" and items[0].words:
                return form.encode()
        return None

    @cached_property
    def _splitter(self) -> PhonemeSplitter:
        aliases = self._reader.language.mapping("aliases")
        return PhonemeSplitter(self._reader.pronouncer.inventory, aliases)

    @cached_property
    def _items_output(self) -> ItemOutput:
        return self._reader.new_items_output()

    # Text in another language.

    def _hold_foreign(self, piece: Text, language: _Language) -> None:
        """Add text to the run. One that is full is released, and the next starts at a word."""
        while piece.text and language.is_foreign:
            if not self._foreign:
                space, piece = cut(piece, len(piece.text) - len(piece.text.lstrip()))
                self._output.add(space)
                if not piece.text:
                    return
            limit = (self._foreign[0] if self._foreign else piece).start + MAX_UNSAID_SIZE
            part, piece = cut(piece, limit - piece.start)
            self._foreign.append(part)
            if self._reader.language.script.is_in(part.text.decode()):
                language.is_foreign = False
                for held in [*self._foreign, piece]:
                    self._output.add(held)
                self._foreign = []
            elif piece.text:
                self._release_foreign()

    def _release_foreign(self) -> None:
        if self._foreign and (run := join(self._foreign)):
            with self._output.keeping_spaces(self._foreign):
                self._output.leave_unsaid(run)
        self._foreign = []
