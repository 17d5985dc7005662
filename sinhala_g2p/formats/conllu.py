"""CoNLL-U: a sentence to a block and an item to a row, with its reading in MISC."""

import unicodedata
from collections.abc import Iterable

from sinhala_g2p._native.formats import Escape
from sinhala_g2p._native.text import Output
from sinhala_g2p.formats.lines import Format
from sinhala_g2p.formats.templates import Field, FieldSource, Templates, boundary
from sinhala_g2p.formats.tsv import item_fields
from sinhala_g2p.text.reader import Reader
from sinhala_g2p.words.script import INVISIBLE, PUNCTUATION, character_range

_START = "$index\t$text\t_\t_\t_\t_\t_\t_\t_\tKind=$kind"
_READING = "|Spoken=$words|Phonemes=$phonemes|Syllables=$syllables|Stress=$stress"
_END = "$break$tight\n"
_TEMPLATES = Templates(
    sentence_start="# sent_id = $line-$sentence\n# text = $sentence_text\n",
    said_item=_START + _READING + _END,
    punctuation=_START + _END,
    foreign_item=_START + _END,
    sentence_end="\n",
)


class Conllu(Format):
    suffix = ".conllu"
    has_numbers = True

    def output(self, reader: Reader) -> Output:
        symbols = "".join(reader.transcriber.inventory.values())
        composed = _composed(
            {
                *reader.language.script.letters,
                *PUNCTUATION,
                *INVISIBLE,
                *symbols,
                *character_range(0, 0x7F),
            }
        )
        text = Escape({}, flattens=True, composed=composed)
        misc = Escape({"\\": "\\\\", "|": "\\p"}, composed=composed)
        fields = {
            "text": Field(FieldSource.TEXT, text),
            "sentence_text": Field(FieldSource.SENTENCE_TEXT, text),
            "break": boundary(lambda name: f"|Break={name}" if name else ""),
            "tight": Field(FieldSource.TIGHT, texts=("", "|SpaceAfter=No")),
        }
        return _TEMPLATES.writer(reader, fields | item_fields(misc, " / "))


def _composed(characters: Iterable[str]) -> list[str]:
    """The characters that NFC keeps, and the pairs of them that it does not keep."""
    kept = [
        character
        for character in characters
        if unicodedata.is_normalized("NFC", character)
        and unicodedata.combining(character) in (0, 9)
    ]
    seconds = [character for character in kept if unicodedata.category(character)[0] == "M"]
    pairs = (first + second for first in kept for second in seconds)
    kept = [c for c in kept if not "\u1100" <= c <= "\u11ff"]  # Korean letters combine too.
    return kept + [pair for pair in pairs if not unicodedata.is_normalized("NFC", pair)]
