"""Writes SSML: a <p> for each line, an <s> for each sentence and a <phoneme> for each item."""

import re

from sinhala_g2p._native.formats import Escaper
from sinhala_g2p._native.text import Output
from sinhala_g2p.formats.base import Format, TableRow
from sinhala_g2p.formats.fields import standard_fields
from sinhala_g2p.formats.templates import Templates
from sinhala_g2p.formats.xml_syntax import (
    IPA_ALPHABET,
    XML_DECLARATION,
    XML_REPLACEMENTS,
    alphabet_attribute,
    language_attribute,
)
from sinhala_g2p.text.reader import Reader


class Ssml(Format):
    """The Speech Synthesis Markup Language, version 1.1."""

    suffix = ".ssml"
    closing = "</speak>\n"

    def opening(self, reader: Reader) -> str:
        return (
            f'{XML_DECLARATION}<speak version="1.1" xmlns="http://www.w3.org/2001/10/synthesis" '
            f'xml:lang="{language_attribute(reader)}">\n'
        )

    def output(self, reader: Reader) -> Output:
        alphabet = alphabet_attribute(reader)
        templates = Templates(
            line_start="<p>",
            sentence_start="$space<s>",
            said_item=f'$space<phoneme alphabet="{alphabet}" ph="$pronunciation">$text</phoneme>',
            punctuation="$space$mark",
            foreign_item="$space" if reader.drops_foreign else "$space$text",
            sentence_end="</s>",
            line_end="$space</p>\n",
        )
        fields = standard_fields(Escaper(XML_REPLACEMENTS))
        if alphabet == IPA_ALPHABET:  # IPA gets its syllables and stress, whatever the options say.
            fields["pronunciation"] = fields["syllables"]._replace(stress_marks=("", "ˈ", "ˌ"))
        return templates.compile(reader, fields)

    def finish_record(self, written: str, row: TableRow) -> str:
        return re.sub("[\ud800-\udfff]", "\ufffd", written)  # A record can hold a lone surrogate.
