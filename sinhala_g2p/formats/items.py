"""Every item with all that is known of it, as JSON Lines or as a table."""

import csv
import io
from typing import Any

from sinhala_g2p.formats.jsonl import dump_json
from sinhala_g2p.formats.lines import Format, Line, Phonemes
from sinhala_g2p.results import Item
from sinhala_g2p.text.analysis import analyze
from sinhala_g2p.text.reader import Reader

COLUMNS = (
    "line",
    "start",
    "end",
    "text",
    "kind",
    "words",
    "phonemes",
    "syllables",
    "stress",
    "break",
)


def item_as_json(item: Item) -> dict[str, Any]:
    """The last four lists have an entry for each spoken word."""
    said = item.pronunciations
    return {
        "start": item.start,
        "end": item.end,
        "text": item.text,
        "kind": item.kind,
        "break": item.boundary,
        "words": item.words,
        "phonemes": [word.phonemes for word in said],
        "syllables": [word.syllables for word in said],
        "stress": [word.stress for word in said],
    }


def item_as_fields(item: Item, between_words: str) -> list[str]:
    """The spoken words, phonemes, syllables and stress."""
    said = item.pronunciations
    return [
        " ".join(item.words),
        between_words.join(" ".join(word.phonemes) for word in said),
        " ".join(".".join(word.syllables) for word in said),
        " ".join("".join(map(str, word.stress)) for word in said),
    ]


class JsonLines(Format):
    suffix = ".jsonl"

    def write(self, reader: Reader, line: Line) -> str:
        record = {
            "line": line.number,
            "text": line.text,
            "phonemes": Phonemes().write(reader, line),
            "items": list(map(item_as_json, analyze(reader, line.text))),
        }
        return dump_json(record) + "\n"


class Tsv(Format):
    suffix = ".tsv"

    def opening(self, reader: Reader) -> str:
        return "\t".join(COLUMNS) + "\n"

    def write(self, reader: Reader, line: Line) -> str:
        rows = io.StringIO()
        writer = csv.writer(rows, delimiter="\t", lineterminator="\n")
        for item in analyze(reader, line.text):
            # No field has a tab or a line break, so even a reader that knows no quotes keeps step.
            text = " ".join(item.text.split()).replace("\0", "\ufffd")
            fields = item_as_fields(item, " | ")
            writer.writerow(
                [line.number, item.start, item.end, text, item.kind, *fields, item.boundary]
            )
        return rows.getvalue()
