"""Builds the engine that reads text, from a language's grammar and a pronouncer.

A reader is what the library, the command and the spaCy component all stand on. `reader.read(output,
text)` runs the engine over a text and returns what the output makes of its table. The reader holds
the outputs that they share, and can be saved as plain data and restored.
"""

from collections.abc import Callable, Mapping
from functools import cached_property, partial
from importlib import import_module
from typing import TYPE_CHECKING, Any, NamedTuple, TypeVar

from sinhala_g2p._native.text import (
    Classes,
    Engine,
    ForeignFinder,
    Grammar,
    ItemOutput,
    Output,
    PronunciationFactory,
    RenderedText,
    RunningText,
    Scanner,
    Syllabifier,
)
from sinhala_g2p._native.words import Orthography
from sinhala_g2p.conversion.identification import (
    FoundFonts,
    describe_font,
    load_font_identifier,
    name_fonts,
)
from sinhala_g2p.errors import G2PError
from sinhala_g2p.files.loading import FileLoader
from sinhala_g2p.text.grammar.loading import load_program
from sinhala_g2p.text.grammar.program import GazetteerTables, Program
from sinhala_g2p.text.kinds import BOUNDARIES, PUBLIC_KINDS
from sinhala_g2p.words.language import Language
from sinhala_g2p.words.models.loading import load_model
from sinhala_g2p.words.pronouncer import Pronouncer, Reading
from sinhala_g2p.words.settings import WRITTEN, Settings

# What only some outputs need is imported when they ask for it, to keep the command's start quick.
if TYPE_CHECKING:
    from sinhala_g2p.results import Item, Pronunciation
    from sinhala_g2p.text.markup.renderer import Renderer
    from sinhala_g2p.text.phrasing import Phraser
    from sinhala_g2p.text.tracing import TracedRow, Tracer
    from sinhala_g2p.text.user_forms import UserForms

# Version 1 lacks the settings from `respell` on, and version 2 those from `markup` on. They then
# have their defaults.
STATE_VERSION = 3
MAX_QUOTED_LENGTH = 40  # The characters of foreign text that an error shows.

_Result = TypeVar("_Result")


class ForeignText(NamedTuple):
    """A piece of text that cannot be said."""

    start: int  # In characters.
    text: str


class Reader:
    """The engine for one language and its settings, with the outputs that all its users share.

    `program` replaces the language's own grammar, and is no part of the saved state.
    """

    def __init__(
        self, settings: Settings, files: FileLoader, program: Program | None = None
    ) -> None:
        self.settings = settings
        self.files = files
        self.drops_foreign = settings.foreign == "drop"
        model = load_model(settings.model, settings.lang, files)
        self.language = model.language
        self._program = program or load_program(self.language)

        user_forms = _read_user_forms(settings, self.language, files)
        forms = user_forms.forms if user_forms else []
        user_signs = self.language.script.opening_signs(form.written for form in forms)
        self.pronouncer = Pronouncer(
            model,
            settings,
            files,
            chosen=self._program.readings,
            signs=self._program.signs + user_signs,
        )
        self.transcriber = self.pronouncer.transcriber
        self._gazetteer = _make_gazetteer(self._program, self.pronouncer, user_forms)

        self._orthography = self._load_orthography()
        self._scanner = self._make_scanner()
        grammar = Grammar(self._program, self._gazetteer, self.pronouncer.chosen)
        self.engine = Engine(self._scanner, grammar)
        self._bind_read()
        self.phonemes = self.running_text(has_phonemes=True)

    def _load_orthography(self) -> Orthography | None:
        if self.settings.spelling == WRITTEN:
            return None
        from sinhala_g2p.words.orthography import load_orthography

        return load_orthography(self.settings.spelling, self.pronouncer)

    def _make_scanner(self) -> Scanner:
        # The language of a learned model has no code, and no legacy fonts.
        fonts = load_font_identifier() if self.language.code else None
        return Scanner(
            Classes(self._program, self._gazetteer),
            self.pronouncer.native,
            self.transcriber.running,
            self.drops_foreign,
            fonts,
            self._orthography,
        )

    # Markup.

    def _bind_read(self) -> None:
        """Set `read`, which for plain text is the engine's own method, with no Python between."""
        self.read = self._read_marked_up if self.settings.markup else self.engine.read

    def _read_marked_up(self, output: "Output[_Result]", text: str) -> _Result:
        return self.engine.read_rendered(output, self.render_text(text))

    def render_text(self, document: str) -> RenderedText:
        return self.render(document.encode(errors="surrogatepass"))

    def render(self, document: bytes) -> RenderedText:
        """Return the visible text of a whole document, which is in the reader's markup."""
        renderer = self.make_renderer()
        renderer.feed(document)
        renderer.close()
        renderer.rendered.finish()
        return renderer.rendered

    def make_renderer(self) -> "Renderer":
        """Return a renderer for one document in the reader's markup."""
        return self._renderer_factory()

    @cached_property
    def _renderer_factory(self) -> "Callable[[], Renderer]":
        module = import_module(f"sinhala_g2p.text.markup.{self.settings.markup}")
        if self.settings.markup == "ssml":  # It has phonemes and readings to check.
            return partial(module.make_renderer, self)
        return partial(module.make_renderer)

    def with_markup(self, markup: str | None) -> "Reader":
        """Return a reader of other markup or of plain text, which shares this one's engine."""
        if markup == self.settings.markup:
            return self
        other = Reader.__new__(Reader)
        vars(other).update(vars(self), settings=self.settings._replace(markup=markup))
        vars(other).pop("_renderer_factory", None)
        other._bind_read()
        return other

    @property
    def plain(self) -> "Reader":
        """Return the reader for single words and other pieces of text, which have no markup."""
        return self.with_markup(None)

    # Outputs.

    def running_text(self, *, has_phonemes: bool) -> RunningText:
        """Return an output of the text with its words as phonemes, or else as normalised words."""
        limits_marks = self._orthography is not None and self._orthography.limits_marks
        return RunningText(
            self.pronouncer.script,
            self.transcriber.layout if has_phonemes else None,
            has_phonemes=has_phonemes,
            drops_foreign=self.drops_foreign,
            has_plain_spaces=limits_marks and not has_phonemes,
        )

    @cached_property
    def syllabifier(self) -> Syllabifier:
        """Return the object that gives outputs a row's phonemes, syllables and stress."""
        alone = self.transcriber.alone if self.transcriber.layout else None
        return Syllabifier(self.pronouncer.native, self.transcriber.marked, alone)

    @cached_property
    def _items_output(self) -> ItemOutput:
        return self.new_items_output()

    def new_items_output(self) -> ItemOutput:
        """Return an output of `Item`s that is the caller's own, to set its `first_offset`."""
        from sinhala_g2p.results import Item

        source = self.pronouncer.model.source
        return ItemOutput(
            Item, self._make_pronunciation, self.syllabifier, PUBLIC_KINDS, BOUNDARIES, source
        )

    @cached_property
    def _make_pronunciation(self) -> PronunciationFactory:
        from sinhala_g2p.results import make_pronunciation

        return make_pronunciation

    def analyze(self, text: str) -> list["Item"]:
        return self.read(self._items_output, text)

    def pronunciation(self, reading: Reading, word: str) -> "Pronunciation":
        """Return a reading of a word in the phone set, with syllables and stress."""
        symbols = self.pronouncer.native.distinguished(word, reading.symbols)
        return self._make_pronunciation(
            self.transcriber.marked.spell(symbols),
            self.transcriber.alone.spell(symbols),
            reading.source,
            reading.confidence,
        )

    @cached_property
    def phraser(self) -> "Phraser":
        from sinhala_g2p.text.phrasing import Phraser

        return Phraser(self.language)

    @cached_property
    def tracer(self) -> "Tracer":
        from sinhala_g2p.text.tracing import Tracer

        return Tracer(self.engine, self._scanner, self._program, self._gazetteer, self.pronouncer)

    def rows(self, text: str) -> list["TracedRow"]:
        """Return the words and marks that a text is read as."""
        return self.tracer.rows(text)

    # Text that cannot be said.

    def find_foreign(self, text: str | RenderedText, limit: int) -> list[ForeignText]:
        """Return the first pieces of a text that cannot be said, up to a limit."""
        if isinstance(text, RenderedText):
            report = self.engine.read_rendered(ForeignFinder(limit), text)
        else:
            report = self.read(ForeignFinder(limit), text)
        return [ForeignText(start, piece) for start, piece in report.pieces]

    def first_foreign(self, text: str | RenderedText) -> ForeignText | None:
        pieces = self.find_foreign(text, 1)
        return pieces[0] if pieces else None

    def legacy_font(self, text: str) -> str | None:
        """Return the name of the first legacy font that a line of plain text is in, or None."""
        return self.legacy_fonts(text).first or None

    def legacy_fonts(self, text: str) -> FoundFonts:
        """Return all the legacy fonts that some plain text has."""
        report = self.engine.read(ForeignFinder(0), text)
        return name_fonts(report.legacy_font, report.certain_fonts)

    def refuse_foreign(self, text: str | RenderedText) -> None:
        """Raise an error that quotes the first piece of a text that cannot be said, if any."""
        piece = self.first_foreign(text)
        if piece is None:
            return
        message = f"cannot say {piece.text[:MAX_QUOTED_LENGTH]!r} at character {piece.start + 1}"
        if font := self.legacy_font(piece.text):
            message += f"; it seems to be in {describe_font(font)}"
        raise G2PError(message)

    # Saving.

    def state(self) -> dict[str, Any]:
        """Return plain data, from which `restore` makes the same reader anywhere."""
        return {
            "version": STATE_VERSION,
            "settings": self.settings._asdict(),
            "files": self.files.contents,
            "lenient": self.files.problems is not None,
        }

    def __reduce__(self) -> tuple[object, ...]:
        return restore, (self.state(),)


def restore(state: Mapping[str, Any], overrides: Mapping[str, Any] | None = None) -> Reader:
    """Make a reader from a saved state. Pickles name this function, so it must stay here.

    If `overrides` change the settings, any file that has no saved copy is read from disk.
    """
    version = state["version"]
    if version > STATE_VERSION:
        raise G2PError(f"a phonemizer saved as version {version} needs a newer sinhala-g2p")
    saved_settings = Settings(**state["settings"])
    settings = saved_settings._replace(**(overrides or {}))
    is_unchanged = settings == saved_settings
    files = FileLoader(state["files"], lenient=state["lenient"], is_sealed=is_unchanged)
    return Reader(settings, files)


def _read_user_forms(
    settings: Settings, language: Language, files: FileLoader
) -> "UserForms | None":
    if settings.abbreviations is None and settings.units is None:
        return None
    from sinhala_g2p.text.user_forms import read_user_forms

    return read_user_forms(settings, language, files)


def _make_gazetteer(
    program: Program, pronouncer: Pronouncer, user_forms: "UserForms | None"
) -> GazetteerTables:
    if user_forms is None and not pronouncer.non_words and not pronouncer.phrases:
        return program.gazetteer
    from sinhala_g2p.text.user_forms import add_user_forms

    return add_user_forms(program, pronouncer, user_forms)
