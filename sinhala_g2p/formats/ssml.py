"""SSML, and what it shares with the other XML format, PLS."""

import re

from sinhala_g2p._native.formats import Escape
from sinhala_g2p._native.text import Output
from sinhala_g2p.formats.lines import Format, TableRow
from sinhala_g2p.formats.templates import Field, FieldSource, Templates, each_word
from sinhala_g2p.text.reader import Reader
from sinhala_g2p.words.script import character_range

DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>\n'

# XML has no way to write most control characters, so they become U+FFFD.
_REPLACEMENTS = {
    **dict.fromkeys(character_range(0, 8) + character_range(0xE, 0x1B) + "\ufffe\uffff", "\ufffd"),
    **dict.fromkeys("\n\r\v\f\x1c\x1d\x1e\x1f\x85\u2028\u2029", " "),
    **{"&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;", "'": "&#x27;"},
}
_TRANSLATION = str.maketrans(_REPLACEMENTS)


def as_xml(text: str) -> str:
    return text.translate(_TRANSLATION)


def attributes(reader: Reader) -> tuple[str, str]:
    """The alphabet and the language."""
    name = reader.settings.phoneset
    alphabet = "ipa" if name == "ipa" else f"x-{name if name.replace('-', '').isalnum() else 'own'}"
    return as_xml(alphabet), reader.language.code or "und"


class Ssml(Format):
    suffix = ".ssml"
    closing = "</speak>\n"

    def opening(self, reader: Reader) -> str:
        return (
            f'{DECLARATION}<speak version="1.1" xmlns="http://www.w3.org/2001/10/synthesis" '
            f'xml:lang="{attributes(reader)[1]}">\n'
        )

    def output(self, reader: Reader) -> Output:
        """IPA gets its syllables and stress. Another phone set is written as the options say."""
        alphabet, escape = attributes(reader)[0], Escape(_REPLACEMENTS)
        source = FieldSource.SYLLABLES if alphabet == "ipa" else FieldSource.ALONE
        templates = Templates(
            line_start="<p>",
            sentence_start="$gap<s>",
            said_item=f'$gap<phoneme alphabet="{alphabet}" ph="$said">$text</phoneme>',
            punctuation="$gap$mark",
            foreign_item="$gap" if reader.drops_foreign else "$gap$text",
            sentence_end="</s>",
            line_end="$gap</p>\n",
        )
        fields = {
            "gap": Field(FieldSource.GAP, escape),
            "text": Field(FieldSource.TEXT, escape),
            "mark": Field(FieldSource.MARK, escape),
            "said": each_word(source, escape, " ", syllables=".", stress=("", "ˈ", "ˌ")),
        }
        return templates.writer(reader, fields)

    def finish(self, written: str, row: TableRow) -> str:
        return re.sub("[\ud800-\udfff]", "\ufffd", written)  # A record can hold a lone surrogate.
