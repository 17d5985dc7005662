"""Puts a language's grammar and a pronouncer together into the pass that reads text."""

from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Any, NamedTuple

from sinhala_g2p._native.text import Classes, Engine, Grammar, RunningText, Scanner, Unsaid
from sinhala_g2p.conversion.sources import FONTS, load_source_classifier
from sinhala_g2p.errors import G2PError
from sinhala_g2p.files.loading import FileLoader
from sinhala_g2p.rules.syntax import LexiconEntry
from sinhala_g2p.text.grammar.program import Program, load_program
from sinhala_g2p.text.kinds import BOUNDARIES, KINDS, PUBLIC_KINDS
from sinhala_g2p.words.models.loading import load_model
from sinhala_g2p.words.pronouncer import Pronouncer, Reading
from sinhala_g2p.words.settings import Settings

if TYPE_CHECKING:
    from sinhala_g2p._native.text import Items, Pronunciations, Syllabifier
    from sinhala_g2p.results import Item, Pronunciation

STATE_VERSION = 2  # Version 1 lacks the settings from `respell` on, which then have their defaults.


class TraceRow(NamedTuple):
    """One row of the table, as `table.pxd.pxi` describes it."""

    start: int
    kind: str
    text: str  # The word or mark, which for an expression is one that it is read as.
    is_said: bool
    key: str  # What the pronouncer knows it by.
    chosen: int  # The offset of the reading that the grammar gave it, or 0.
    line: str  # The place and the text of the grammar's line that made or changed it.


class Foreign(NamedTuple):
    """A piece of text that cannot be said."""

    start: int
    text: str


class Reader:
    def __init__(
        self,
        settings: Settings,
        files: FileLoader,
        further: Sequence[LexiconEntry] = (),
        program: Program | None = None,
    ) -> None:
        """`further` entries win even over the lexicon, and `program` replaces the language's own.

        Neither is part of the saved state.
        """
        self.settings, self.files = settings, files
        self.drops_foreign = settings.foreign == "drop"
        model = load_model(settings.model, settings.lang, files)
        self.language = language = model.language
        self._program = program = program or load_program(language)
        abbreviations = self._load_abbreviations()
        signs = program.signs + language.script.opening_signs(abbreviations)
        self.pronouncer = pronouncer = Pronouncer(
            model, settings, files, further=further, chosen=program.readings, signs=signs
        )
        tables = program.tables_with(pronouncer.script, abbreviations, pronouncer.listed)
        self.transcriber = transcriber = pronouncer.transcriber
        fonts = [load_source_classifier(font) for font in FONTS if language.code]
        classes = Classes(program, tables)
        scanner = Scanner(
            classes, pronouncer.native, transcriber.running, self.drops_foreign, fonts
        )
        self.engine = Engine(scanner, Grammar(program, tables, pronouncer.chosen))
        self.read = self.engine.read
        self.phonemes = self.running(has_phonemes=True)

    def _load_abbreviations(self) -> dict[str, str]:
        if self.settings.abbreviations is None:
            return {}
        from sinhala_g2p.files.tables import load_table
        from sinhala_g2p.words.lexicon import abbreviation_parser

        parse = abbreviation_parser(self.language)
        rows = load_table(self.settings.abbreviations, "abbreviations", self.files, parse)
        if rows and not self.language.code:
            model = self.settings.model
            raise G2PError(f"{model}: abbreviations need a normaliser, which it lacks")
        return dict(rows)

    def running(self, *, has_phonemes: bool) -> RunningText:
        """The output that is the text with its words as phonemes, or else as normalised words."""
        return RunningText(
            self.pronouncer.script,
            self.transcriber.layout if has_phonemes else None,
            has_phonemes=has_phonemes,
            drops_foreign=self.drops_foreign,
        )

    # What only some outputs need is imported when they ask, to keep the command's start quick.

    @cached_property
    def sounds(self) -> "Syllabifier":
        from sinhala_g2p._native.text import Syllabifier

        alone = self.transcriber.alone if self.transcriber.layout else None
        return Syllabifier(self.pronouncer.native, self.transcriber.marked, alone)

    @cached_property
    def items(self) -> "Items":
        from sinhala_g2p._native.text import Items
        from sinhala_g2p.results import Item

        source = self.pronouncer.model.source
        return Items(Item, self._make, self.sounds, PUBLIC_KINDS, BOUNDARIES, source)

    def analyze(self, text: str) -> list["Item"]:
        return self.read(self.items, text)

    def rows(self, text: str) -> list[TraceRow]:
        from sinhala_g2p._native.text import Trace

        others, sources = self.pronouncer.listed, ["", *self._program.sources]
        return [
            TraceRow(
                start,
                KINDS[kind],
                word,
                is_said,
                self._listed.get(reading) or (word.lower() if word.lower() in others else word),
                reading,
                sources[line],
            )
            for start, kind, word, is_said, reading, line in self.read(Trace(), text)
        ]

    @cached_property
    def _listed(self) -> dict[int, str]:
        return {offset: key for key, offset in self.pronouncer.listed.items()}

    def pronunciation(self, reading: Reading) -> "Pronunciation":
        symbols, source, confidence = reading
        marked, alone = self.transcriber.marked, self.transcriber.alone
        return self._make(marked.spell(symbols), alone.spell(symbols), source, confidence)

    @cached_property
    def _make(self) -> "Pronunciations":
        from sinhala_g2p.results import make_pronunciation

        return make_pronunciation

    def find_foreign(self, text: str, limit: int) -> list[Foreign]:
        """Return the first pieces of the text that cannot be said, up to a limit."""
        found, _ = self.read(Unsaid(limit), text)
        return [Foreign(start, piece) for start, piece in found]

    def first_foreign(self, text: str) -> Foreign | None:
        return next(iter(self.find_foreign(text, 1)), None)

    def legacy_font(self, text: str) -> str | None:
        """The first that a line of the text is in."""
        _, font = self.read(Unsaid(0), text)
        return FONTS[font - 1] if font else None

    def refuse_foreign(self, text: str) -> None:
        if row := self.first_foreign(text):
            font = self.legacy_font(row.text)
            reason = f"; it seems to be in the legacy font {font}" if font else ""
            raise G2PError(f"cannot say {row.text[:40]!r} at character {row.start + 1}{reason}")

    def __reduce__(self) -> tuple[object, ...]:
        return restore, (self.state(),)

    def state(self) -> dict[str, Any]:
        """Plain data, from which `restore` makes the same reader anywhere."""
        return {
            "version": STATE_VERSION,
            "settings": self.settings._asdict(),
            "files": self.files.contents,
            "lenient": self.files.problems is not None,
        }


def restore(state: Mapping[str, Any], overrides: Mapping[str, Any] | None = None) -> Reader:
    """If `overrides` change the settings, any file that has no saved copy is read from disk."""
    if state["version"] > STATE_VERSION:
        raise G2PError(
            f"a phonemizer saved as version {state['version']} needs a newer sinhala-g2p"
        )
    saved = Settings(**state["settings"])
    settings = saved._replace(**overrides or {})
    files = FileLoader(state["files"], lenient=state["lenient"], is_sealed=settings == saved)
    return Reader(settings, files)
