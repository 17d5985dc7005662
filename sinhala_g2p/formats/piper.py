"""Training rows for Piper with `phoneme_type text`, and the id map that they need."""

import csv
import io
import re
import unicodedata

from sinhala_g2p._native.formats import Escape
from sinhala_g2p._native.text import Output
from sinhala_g2p.errors import G2PError
from sinhala_g2p.files.spreadsheet import guard_formula
from sinhala_g2p.formats.audio_columns import check_order, find_column, guess_audio
from sinhala_g2p.formats.lines import Format, TableRow
from sinhala_g2p.formats.templates import Field, FieldSource, Templates, each_word
from sinhala_g2p.text.reader import Reader
from sinhala_g2p.words import script

RESERVED = "_^$"  # Padding, start and end.
PUNCTUATION = "!'(),-.:;?"
_ALIKE = {"…": ".", "෴": ".", "।": ".", "–": "-", "—": "-", "[": "(", "]": ")"}
# Words are spaced from one another unless a hyphen or an opening bracket is between them.
_WORD_START, _WORD_END = "\x01", "\x02"
_UNSPACED = re.compile(f"{_WORD_END}([^{_WORD_START}(-]*){_WORD_START}")
_MARKS = {"keep": "$gap$mark", "separate": " $mark ", "drop": "$gap"}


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
    names_unsaid = True
    is_table = True

    def __init__(
        self, audio_column: str | None, speaker_column: str | None, *, drops_unsaid: bool
    ) -> None:
        self._audio_column, self._speaker_column = audio_column, speaker_column
        self.drops_unsaid = drops_unsaid

    def output(self, reader: Reader) -> Output:
        marks = dict.fromkeys(f"{script.PUNCTUATION}{script.INVISIBLE}`~", "")
        marks |= {mark: mark for mark in PUNCTUATION} | _ALIKE
        templates = Templates(
            said_item=f"$gap{_WORD_START}$said{_WORD_END}",
            punctuation=_MARKS[reader.settings.punctuation],
            foreign_item="$gap",
        )
        fields = {
            "gap": Field(FieldSource.GAP),
            "mark": Field(FieldSource.MARK, Escape(marks)),
            "said": each_word(FieldSource.ALONE, Escape({}), " "),
        }
        return templates.writer(reader, fields)

    def check(self, row: TableRow) -> None:
        if len(row.texts) < 2:
            raise G2PError("expected the name of an audio file, a bar and the text")
        check_order(row, self._audio_column)

    def finish(self, written: str, row: TableRow) -> str:
        spaced = _UNSPACED.sub(r"\1 ", written).replace(_WORD_START, "").replace(_WORD_END, "")
        phonemes = " ".join(spaced.split())
        if not phonemes.strip(f" {PUNCTUATION}"):
            raise G2PError("the row has nothing that can be said; check --column and --header")
        name = _cell(row, self._audio_column) if self._audio_column else guess_audio(row)
        speaker = [_cell(row, self._speaker_column)] if self._speaker_column else []
        name = re.sub(r'^"(.*)"$', r"\1", name.strip())
        phonemes = guard_formula(phonemes, always=self.for_spreadsheet)
        line = io.StringIO()
        csv.writer(line, delimiter="|", lineterminator="\n").writerow([name, *speaker, phonemes])
        return line.getvalue()


def _cell(row: TableRow, column: str) -> str:
    return row.texts[find_column(row, column)]
