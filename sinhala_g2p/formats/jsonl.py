"""Writes JSON Lines: an object for each line, with all that is known of its items."""

import json
import re
from functools import cache

from sinhala_g2p._native.formats import Escaper, FieldSource
from sinhala_g2p._native.text import Output
from sinhala_g2p.formats.base import Format, TableRow
from sinhala_g2p.formats.fields import STRESS_DIGITS, TemplateField, boundary_field, standard_fields
from sinhala_g2p.formats.templates import Templates
from sinhala_g2p.text.reader import Reader

# JSON allows these in a string, but some readers take them for the end of a line.
_LINE_SEPARATORS = "\x85\u2028\u2029"
# A lone surrogate must be escaped too, since UTF-8 cannot encode it.
_UNSAFE_CHARACTER = re.compile(f"[{_LINE_SEPARATORS}\ud800-\udfff]")

# The last four lists have an entry for each spoken word.
_ITEM = (
    '{"start": $start, "end": $end, "text": "$text", "kind": "$kind", "break": $break, '
    '"words": [$words], "phonemes": [$phonemes], "syllables": [$syllables], "stress": [$stress]}'
)
_TEMPLATES = Templates(
    line_start='{"line": $line, "text": "$line_text", "phonemes": "$line_phonemes", "items": [',
    said_item=_ITEM,
    punctuation=_ITEM,
    foreign_item=_ITEM,
    between_items=", ",
    between_sentences=", ",
    line_end="]}\n",
)


class JsonLines(Format):
    """One line of JSON for each line of input."""

    suffix = ".jsonl"
    has_line_numbers = True

    def output(self, reader: Reader) -> Output:
        escaper = json_escaper()
        fields = standard_fields(escaper)
        fields["break"] = boundary_field(dump_json)
        fields["words"] = TemplateField(
            FieldSource.WORD_SPELLING, escaper, between_words=", ", before_word='"', after_word='"'
        )
        fields["syllables"] = TemplateField(
            FieldSource.WORD_SYLLABLES,
            escaper,
            between_words=", ",
            before_word='["',
            after_word='"]',
            between_syllables='", "',
        )
        fields["phonemes"] = fields["syllables"]._replace(between_phonemes='", "')
        fields["stress"] = TemplateField(
            FieldSource.WORD_SYLLABLES,
            between_words=", ",
            before_word="[",
            after_word="]",
            between_syllables=", ",
            stress_marks=STRESS_DIGITS,
            has_phonemes=False,
        )
        return _TEMPLATES.compile(reader, fields)

    def finish_record(self, written: str, row: TableRow) -> str:
        return _escape_unsafe_characters(written)  # A record can hold a lone surrogate.


def dump_json(value: object) -> str:
    """Return JSON that every reader takes for one line, and that UTF-8 can encode."""
    return _escape_unsafe_characters(json.dumps(value, ensure_ascii=False))


@cache
def json_escaper() -> Escaper:
    """Return an escaper that writes the inside of a string as `dump_json` does."""
    control_characters = map(chr, range(ord(" ")))
    escaped = [*control_characters, '"', "\\", *_LINE_SEPARATORS]
    return Escaper({character: dump_json(character)[1:-1] for character in escaped})


def _escape_unsafe_characters(text: str) -> str:
    return _UNSAFE_CHARACTER.sub(lambda match: f"\\u{ord(match.group()):04x}", text)
