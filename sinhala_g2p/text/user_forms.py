"""Adds a user's abbreviations, units and lexicon entries to the forms that a grammar knows."""

from collections.abc import Iterator

from sinhala_g2p.errors import G2PError
from sinhala_g2p.files.loading import FileLoader
from sinhala_g2p.files.tables.loading import load_table, stream_table
from sinhala_g2p.text.grammar.gazetteer import Form, GazetteerBuilder
from sinhala_g2p.text.grammar.program import GazetteerTables, Program
from sinhala_g2p.text.user_units import CURRENCY, UserUnit, parse_unit
from sinhala_g2p.words.language import Language
from sinhala_g2p.words.lexicon import abbreviation_parser
from sinhala_g2p.words.pronouncer import Pronouncer
from sinhala_g2p.words.settings import Settings


def read_user_forms(settings: Settings, language: Language, files: FileLoader) -> list[Form]:
    """Return the forms of the user's abbreviations and units. A later row replaces an earlier."""
    parse_abbreviation = abbreviation_parser(language)
    abbreviations = dict(
        load_table(settings.abbreviations, "abbreviations", files, parse_abbreviation)
    )
    rows = stream_table(
        settings.units, "units", files, lambda row: parse_unit(row, language), has_more_columns=True
    )
    units = {written: unit for unit in rows for written in unit.spellings}
    for name, table in ("abbreviations", abbreviations), ("units", units):
        if table and not language.code:
            raise G2PError(f"{settings.model}: {name} need a normaliser, which it lacks")

    forms = [Form("Own", written, spoken) for written, spoken in abbreviations.items()]
    for written, unit in units.items():
        forms += _unit_forms(written, unit, language)
    return forms


def _unit_forms(written: str, unit: UserUnit, language: Language) -> Iterator[Form]:
    yield Form("Unit", written, unit.spoken, unit.hundredth, (unit.kind,))
    if unit.kind == CURRENCY and language.script.dotted_words(written) != [written]:
        # As our own currencies are, it is said even with no number beside it.
        yield Form("Abbreviation", written, unit.spoken, tags=("other",))


def add_user_forms(program: Program, pronouncer: Pronouncer, forms: list[Form]) -> GazetteerTables:
    """Return a program's gazetteers with these forms, and the lexicon's phrases and non-words."""
    script = pronouncer.script
    builder = GazetteerBuilder.unpack(program.packed_gazetteer_builder)
    for form in forms:
        builder.add_form(script, form)
    for written, offset in pronouncer.non_words.items():
        builder.add_form(script, Form("Listed", written, reading=offset))
    for written, phrase in pronouncer.phrases.items():
        builder.add_form(script, Form("Listed", written, phrase.spoken, reading=phrase.offset))
    return builder.build()
