"""Writes CoNLL-U: a block for each sentence and a row for each item, with its reading in MISC."""

import unicodedata

from sinhala_g2p._native.formats import Escaper, FieldSource
from sinhala_g2p._native.text import Output
from sinhala_g2p.files.language_data import character_range
from sinhala_g2p.formats.base import Format
from sinhala_g2p.formats.fields import TemplateField, boundary_field, standard_fields
from sinhala_g2p.formats.templates import Templates
from sinhala_g2p.text.reader import Reader
from sinhala_g2p.words.characters import INVISIBLE, PUNCTUATION

_ROW_START = "$index\t$text\t_\t_\t_\t_\t_\t_\t_\tKind=$kind"
_READING = "|Spoken=$words|Phonemes=$phonemes|Syllables=$syllables|Stress=$stress"
_ROW_END = "$break$space_after\n"
_TEMPLATES = Templates(
    sentence_start="# sent_id = $line-$sentence\n# text = $sentence_text\n",
    said_item=_ROW_START + _READING + _ROW_END,
    punctuation=_ROW_START + _ROW_END,
    foreign_item=_ROW_START + _ROW_END,
    sentence_end="\n",
)

# NFC sorts adjacent marks by their combining class, so marks of two classes could change places.
_STARTER_CLASS = 0
_VIRAMA_CLASS = 9


class Conllu(Format):
    """The format of Universal Dependencies, which requires NFC."""

    suffix = ".conllu"
    has_line_numbers = True
    numbers_sentences = True

    def output(self, reader: Reader) -> Output:
        nfc_hints = _make_nfc_hints(reader)
        text_escaper = Escaper({}, collapses_spaces=True, nfc_hints=nfc_hints)
        misc_escaper = Escaper({"\\": "\\\\", "|": "\\p"}, nfc_hints=nfc_hints)

        fields = standard_fields(misc_escaper)
        fields["text"] = TemplateField(FieldSource.ITEM_TEXT, text_escaper)
        fields["sentence_text"] = TemplateField(FieldSource.SENTENCE_TEXT, text_escaper)
        fields["phonemes"] = fields["phonemes"]._replace(between_words=" / ")
        fields["break"] = boundary_field(lambda boundary: f"|Break={boundary}" if boundary else "")
        fields["space_after"] = TemplateField(
            FieldSource.TOUCHES_NEXT_ITEM, choices=("", "|SpaceAfter=No")
        )
        return _TEMPLATES.compile(reader, fields)


def _make_nfc_hints(reader: Reader) -> list[str]:
    """Return the likely characters that NFC leaves alone, and the pairs of them that it changes."""
    likely = {
        *reader.language.script.letters,
        *"".join(reader.transcriber.inventory.values()),
        *PUNCTUATION,
        *INVISIBLE,
        *character_range(0, 0x7F),
    }
    stable = [character for character in likely if _is_stable_in_nfc(character)]
    marks = [character for character in stable if unicodedata.category(character).startswith("M")]
    pairs = (first + mark for first in stable for mark in marks)
    return stable + [pair for pair in pairs if not unicodedata.is_normalized("NFC", pair)]


def _is_stable_in_nfc(character: str) -> bool:
    """Return whether NFC can change a character only by joining it to a mark that follows."""
    is_hangul_jamo = "\u1100" <= character <= "\u11ff"  # These letters join one another.
    return (
        not is_hangul_jamo
        and unicodedata.is_normalized("NFC", character)
        and unicodedata.combining(character) in (_STARTER_CLASS, _VIRAMA_CLASS)
    )
