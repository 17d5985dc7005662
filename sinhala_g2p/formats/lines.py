"""What a format is, and those that write a line for each line."""

from typing import NamedTuple

from sinhala_g2p.text.reader import Reader
from sinhala_g2p.words.script import AS_SPACES


class Line(NamedTuple):
    number: int
    text: str
    scanned: str  # What the scanner made of it.
    cells: list[str]  # Its row, if it is from a table.


class Format:
    suffix = ""  # For a file in a folder of outputs, if not the input's own.
    # If so, `write` gives no line ending, can take many lines at once, and can fill a record.
    keeps_lines = False
    keeps_foreign = True
    closing = ""

    def opening(self, reader: Reader) -> str:
        return ""

    def write(self, reader: Reader, line: Line) -> str:
        raise NotImplementedError

    def __repr__(self) -> str:
        return f"{type(self).__name__}({vars(self)})"


class Phonemes(Format):
    keeps_lines = True

    def write(self, reader: Reader, line: Line) -> str:
        layout = reader.speaker.writer.layout
        return layout.apply(line.scanned) if layout else line.scanned


class Normalized(Format):
    keeps_lines = True

    def write(self, reader: Reader, line: Line) -> str:
        return reader.normalize(line.text).translate(AS_SPACES)


class Words(Format):
    """The spoken words alone, as an aligner wants its transcripts."""

    keeps_lines = True
    keeps_foreign = False

    def write(self, reader: Reader, line: Line) -> str:
        return "\n".join(
            " ".join([word for piece in reader.pieces(text) for word in reader.words(piece)])
            for text in line.text.split("\n")
        )
