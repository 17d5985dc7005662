"""CoNLL-U: a sentence to a block and an item to a row, with its reading in MISC."""

import unicodedata

from sinhala_g2p.formats.items import item_as_fields
from sinhala_g2p.formats.lines import Format, Line
from sinhala_g2p.text.analysis import analyze, sentences
from sinhala_g2p.text.reader import Reader

_KEYS = ("Kind", "Spoken", "Phonemes", "Syllables", "Stress", "Break", "SpaceAfter")
_ESCAPES = str.maketrans({"\\": "\\\\", "|": "\\p"})


class Conllu(Format):
    suffix = ".conllu"

    def write(self, reader: Reader, line: Line) -> str:
        rows = []
        for number, items in enumerate(sentences(analyze(reader, line.text)), 1):
            rows.append(f"# sent_id = {line.number}-{number}")
            rows.append(f"# text = {_flat(line.text[items[0].start : items[-1].end])}")
            for index, item in enumerate(items, 1):
                is_tight = bool(line.text[item.end : item.end + 1].strip())
                values = item.kind, *item_as_fields(item, " / "), item.boundary, "No" * is_tight
                misc = [
                    f"{k}={v.translate(_ESCAPES)}" for k, v in zip(_KEYS, values, strict=True) if v
                ]
                rows.append("\t".join([str(index), _flat(item.text), *"_" * 7, "|".join(misc)]))
            rows.append("")
        return unicodedata.normalize("NFC", "".join(f"{row}\n" for row in rows))


def _flat(text: str) -> str:
    return " ".join(text.split())
