"""Training rows for Piper with `phoneme_type text`, and the id map that they need."""

import csv
import io
import re
import unicodedata

from sinhala_g2p._native.formats import Escape
from sinhala_g2p._native.text import Output
from sinhala_g2p.errors import G2PError
from sinhala_g2p.formats.lines import Format
from sinhala_g2p.formats.templates import Field, Source, Templates, each_word
from sinhala_g2p.text.reader import Reader
from sinhala_g2p.words import script

RESERVED = "_^$"  # Padding, start and end.
PUNCTUATION = "!'(),-.:;?"
_ALIKE = {"…": ".", "෴": ".", "।": ".", "–": "-", "—": "-", "[": "(", "]": ")"}
# Words are spaced from one another unless a hyphen or an opening bracket is between them.
_WORD_START, _WORD_END = "\x01", "\x02"
_UNSPACED = re.compile(f"{_WORD_END}([^{_WORD_START}(-]*){_WORD_START}")


def id_map(reader: Reader) -> dict[str, list[int]]:
    """Piper takes each code point of NFD as a phoneme. The ids depend on the options alone."""
    settings, own = reader.settings, reader.transcriber
    written = [*own.phoneset.symbols.values(), *own.inventory.values(), own.separator]
    symbols = set(unicodedata.normalize("NFD", "".join(written) + settings.syllable_separator))
    for symbol in sorted(symbols.intersection(RESERVED + '|"')):
        raise G2PError(f"Piper cannot take {symbol!r}, which the phone set or a separator has")
    fixed = f"{RESERVED} {PUNCTUATION}"
    return {symbol: [n] for n, symbol in enumerate([*fixed, *sorted(symbols.difference(fixed))])}


class Piper(Format):
    """A row has only what the map has, so foreign text and other marks are left out."""

    suffix = ".csv"
    keeps_foreign = False

    def __init__(self, speaker_column: int | None = None) -> None:
        self._speaker_column = speaker_column

    def output(self, reader: Reader) -> Output:
        marks = dict.fromkeys(f"{script.PUNCTUATION}{script.INVISIBLE}`~", "")
        marks |= {mark: mark for mark in PUNCTUATION} | _ALIKE
        templates = Templates(
            said_item=f"$gap{_WORD_START}$said{_WORD_END}",
            punctuation="$gap$mark",
            foreign_item="$gap",
        )
        fields = {
            "gap": Field(Source.GAP),
            "mark": Field(Source.MARK, Escape(marks)),
            "said": each_word(Source.ALONE, Escape({}), " "),
        }
        return templates.writer(reader, fields)

    def finish(self, written: str, cells: list[str]) -> str:
        if len(cells) < max(2, self._speaker_column or 0):
            raise G2PError("expected the name of an audio file, a bar and the text")
        spaced = _UNSPACED.sub(r"\1 ", written).replace(_WORD_START, "").replace(_WORD_END, "")
        phonemes = " ".join(spaced.split())
        if not phonemes.strip(f" {PUNCTUATION}"):
            raise G2PError("the row has nothing that can be said; check --column and --header")
        speaker = [cells[self._speaker_column - 1]] if self._speaker_column else []
        name = re.sub(r'^"(.*)"$', r"\1", cells[0].strip())
        row = io.StringIO()
        csv.writer(row, delimiter="|", lineterminator="\n").writerow([name, *speaker, phonemes])
        return row.getvalue()
