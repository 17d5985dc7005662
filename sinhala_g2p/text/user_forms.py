"""Adds a user's abbreviations, units and lexicon entries to the forms that a grammar knows."""

from typing import NamedTuple

from sinhala_g2p.errors import G2PError
from sinhala_g2p.files.loading import FileLoader
from sinhala_g2p.files.tables.loading import load_table
from sinhala_g2p.text.grammar.gazetteer import Form, GazetteerBuilder
from sinhala_g2p.text.grammar.program import GazetteerTables, Program
from sinhala_g2p.text.grammar.units import Unit
from sinhala_g2p.text.user_units import UserUnits
from sinhala_g2p.words.language import Language
from sinhala_g2p.words.lexicon import abbreviation_parser
from sinhala_g2p.words.pronouncer import Pronouncer
from sinhala_g2p.words.settings import Settings


class UserForms(NamedTuple):
    """What a user's abbreviations and units add to a grammar."""

    forms: list[Form]
    units: list[Unit]  # Each has a cue, beside its forms.


def read_user_forms(settings: Settings, language: Language, files: FileLoader) -> UserForms:
    """Read the user's abbreviations and units. A later row replaces an earlier."""
    parse_abbreviation = abbreviation_parser(language)
    abbreviations = dict(
        load_table(settings.abbreviations, "abbreviations", files, parse_abbreviation)
    )
    forms = [Form("Own", written, spoken) for written, spoken in abbreviations.items()]
    units = []
    if settings.units is not None:
        user_units = UserUnits(settings.units, language, files)
        units = user_units.units
        forms += user_units.forms()
    if forms and not language.code:
        name = "abbreviations" if abbreviations else "units"
        raise G2PError(f"{settings.model}: {name} need a normaliser, which it lacks")
    return UserForms(forms, units)


def add_user_forms(
    program: Program, pronouncer: Pronouncer, user_forms: UserForms | None
) -> GazetteerTables:
    """Return a program's gazetteers with these forms, and the lexicon's phrases and non-words."""
    script = pronouncer.script
    builder = GazetteerBuilder.unpack(program.packed_gazetteer_builder)
    if user_forms is not None:
        for form in user_forms.forms:
            builder.add_form(script, form)
        for unit in user_forms.units:
            for _category, _text, spelling in script.atoms(unit.cue):  # A cue is one word.
                builder.add_spelling(spelling, program.user_cue_masks.get(unit.cue_role, 0))
    for written, offset in pronouncer.non_words.items():
        builder.add_form(script, Form("Listed", written, reading=offset))
    for written, phrase in pronouncer.phrases.items():
        builder.add_form(script, Form("Listed", written, phrase.spoken, reading=phrase.offset))
    return builder.build()
