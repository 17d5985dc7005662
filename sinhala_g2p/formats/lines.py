"""Defines the formats that write one line of running text for each line that they read."""

from sinhala_g2p._native import text as native
from sinhala_g2p._native.text import Output
from sinhala_g2p.formats.base import Format
from sinhala_g2p.formats.base import TableRow as TableRow  # moved
from sinhala_g2p.text.reader import Reader

__all__ = ["ConvertedText", "Format", "Normalized", "Phonemes", "TableRow", "Words"]  # moved


class Phonemes(Format):
    """The text with its words as phonemes, which `phonemize` writes by default."""

    keeps_lines = True

    def output(self, reader: Reader) -> Output:
        return reader.phonemes


class Normalized(Format):
    """The text with its numbers, abbreviations and symbols as words, which `normalize` writes."""

    keeps_lines = True

    def output(self, reader: Reader) -> Output:
        return reader.running(has_phonemes=False)


class Words(Format):
    """The spoken words with no punctuation, as an aligner wants its transcripts."""

    keeps_lines = True

    def __init__(self, keeps_unsaid: bool = False) -> None:
        self.keeps_foreign = keeps_unsaid

    def output(self, reader: Reader) -> Output:
        return native.Words(keeps_unsaid=self.keeps_foreign)


class ConvertedText(Format):
    """The text in Unicode, which `convert` writes. The engine does not run, so it has no output."""

    keeps_lines = True
