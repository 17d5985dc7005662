"""JSON Lines: an object for each line, with all that is known of its items."""

import json
import re
from functools import cache

from sinhala_g2p._native.formats import Escape
from sinhala_g2p._native.text import Output
from sinhala_g2p.formats.lines import Format, TableRow
from sinhala_g2p.formats.templates import Field, FieldSource, Templates, boundary, each_word
from sinhala_g2p.text.reader import Reader

_UNSAFE = re.compile("[\x85\u2028\u2029\ud800-\udfff]")

# The last four lists have an entry for each spoken word.
_ITEM = (
    '{"start": $start, "end": $end, "text": "$text", "kind": "$kind", "break": $break, '
    '"words": [$words], "phonemes": [$phonemes], "syllables": [$syllables], "stress": [$stress]}'
)
_TEMPLATES = Templates(
    line_start='{"line": $line, "text": "$line_text", "phonemes": "$running", "items": [',
    said_item=_ITEM,
    punctuation=_ITEM,
    foreign_item=_ITEM,
    between_items=", ",
    line_end="]}\n",
)


def dump_json(value: object) -> str:
    """On one line for every reader, and always valid as UTF-8."""
    return _make_safe(json.dumps(value, ensure_ascii=False))


def _make_safe(text: str) -> str:
    return _UNSAFE.sub(lambda match: f"\\u{ord(match[0]):04x}", text)


@cache
def json_escape() -> Escape:
    """Writes the inside of a string as `dump_json` does."""
    special = [*map(chr, range(0x20)), *'"\\\x85\u2028\u2029']
    return Escape({character: dump_json(character)[1:-1] for character in special})


class JsonLines(Format):
    suffix = ".jsonl"
    has_numbers = True

    def output(self, reader: Reader) -> Output:
        escape = json_escape()

        def lists(around: tuple[str, str], syllables: str, phonemes: str | None) -> Field:
            stress = ("0", "1", "2") if phonemes is None else ("", "", "")
            return each_word(
                FieldSource.SYLLABLES,
                escape,
                ", ",
                around=around,
                syllables=syllables,
                phonemes=phonemes,
                stress=stress,
            )

        fields = {
            "line_text": Field(FieldSource.LINE_TEXT, escape),
            "running": Field(FieldSource.RUNNING, escape),
            "text": Field(FieldSource.TEXT, escape),
            "break": boundary(dump_json),
            "words": each_word(FieldSource.SPELLING, escape, ", ", around=('"', '"')),
            "phonemes": lists(('["', '"]'), '", "', '", "'),
            "syllables": lists(('["', '"]'), '", "', ""),
            "stress": lists(("[", "]"), ", ", None),
        }
        return _TEMPLATES.writer(reader, fields)

    def finish(self, written: str, row: TableRow) -> str:
        return _make_safe(written)  # A record can hold a lone surrogate.
