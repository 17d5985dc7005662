"""Training rows for Piper with `phoneme_type text`, and the id map that they need."""

import csv
import io
import re
import unicodedata

from sinhala_g2p.errors import G2PError
from sinhala_g2p.formats.lines import Format, Line
from sinhala_g2p.text.reader import Reader

RESERVED = "_^$"  # Padding, start and end.
PUNCTUATION = "!'(),-.:;?"
_ALIKE = str.maketrans({"…": ".", "෴": ".", "।": ".", "–": "-", "—": "-", "[": "(", "]": ")"})


def id_map(reader: Reader) -> dict[str, list[int]]:
    """Piper takes each code point of NFD as a phoneme. The ids depend on the options alone."""
    settings, writer = reader.settings, reader.speaker.writer
    written = [*writer.phoneset.symbols.values(), *writer.inventory.values(), writer.separator]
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

    def write(self, reader: Reader, line: Line) -> str:
        if len(line.cells) < max(2, self._speaker_column or 0):
            raise G2PError("expected the name of an audio file, a bar and the text")
        parts = []
        done = 0
        follows_word = False
        for piece in reader.pieces(line.text):
            said = " ".join(map(str, reader.pronunciations(piece)))
            mark = piece.spoken.translate(_ALIKE) if piece.kind == "punctuation" else ""
            if piece.start > done or (said and follows_word):
                parts.append(" ")
            parts.append(said or (mark if mark in PUNCTUATION else ""))
            done, follows_word = piece.end, bool(said) or (follows_word and mark not in ("-", "("))
        phonemes = " ".join("".join(parts).split())
        if not phonemes.strip(f" {PUNCTUATION}"):
            raise G2PError("the row has nothing that can be said; check --column and --header")
        speaker = [line.cells[self._speaker_column - 1]] if self._speaker_column else []
        name = re.sub(r'^"(.*)"$', r"\1", line.cells[0].strip())
        row = io.StringIO()
        csv.writer(row, delimiter="|", lineterminator="\n").writerow([name, *speaker, phonemes])
        return row.getvalue()
