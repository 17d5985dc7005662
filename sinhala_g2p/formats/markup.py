"""SSML, and what it shares with the other XML format, PLS."""

import re
from html import escape

from sinhala_g2p.formats.lines import Format, Line
from sinhala_g2p.results import Pronunciation
from sinhala_g2p.text.analysis import analyze, sentences
from sinhala_g2p.text.reader import Reader

DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>\n'
_FORBIDDEN = re.compile("[\0-\x08\x0e-\x1b\ud800-\udfff\ufffe\uffff]")
_BREAKS = re.compile("[\n\r\v\f\x1c-\x1f\x85\u2028\u2029]")


def as_xml(text: str) -> str:
    """XML has no way to write most control characters, so they become U+FFFD."""
    return escape(_FORBIDDEN.sub("\ufffd", _BREAKS.sub(" ", text)))


def attributes(reader: Reader) -> tuple[str, str]:
    """The alphabet and the language."""
    name = reader.settings.phoneset
    alphabet = "ipa" if name == "ipa" else f"x-{name if name.replace('-', '').isalnum() else 'own'}"
    return as_xml(alphabet), reader.language.code or "und"


def transcribe(reader: Reader, said: Pronunciation) -> str:
    """IPA gets its syllables and stress. Another phone set is written as the options say."""
    return as_xml(said._stressed() if reader.settings.phoneset == "ipa" else str(said))


class Ssml(Format):
    suffix = ".ssml"
    closing = "</speak>\n"

    def opening(self, reader: Reader) -> str:
        return (
            f'{DECLARATION}<speak version="1.1" xmlns="http://www.w3.org/2001/10/synthesis" '
            f'xml:lang="{attributes(reader)[1]}">\n'
        )

    def write(self, reader: Reader, line: Line) -> str:
        alphabet, _ = attributes(reader)
        parts: list[str] = []
        done = 0
        for items in sentences(analyze(reader, line.text)):
            for item in items:
                parts += as_xml(line.text[done : item.start]), "<s>" * (item is items[0])
                done, text = item.end, as_xml(item.text)
                if item.pronunciations:
                    said = " ".join(transcribe(reader, word) for word in item.pronunciations)
                    parts.append(f'<phoneme alphabet="{alphabet}" ph="{said}">{text}</phoneme>')
                elif not (item.kind == "foreign" and reader.drops_foreign):
                    parts.append(text)
            parts.append("</s>")
        return f"<p>{''.join(parts)}{as_xml(line.text[done:])}</p>\n"
