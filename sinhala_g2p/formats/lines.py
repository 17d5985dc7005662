"""Defines the formats that write one line of running text for each line that they read."""

from sinhala_g2p._native import text as native
from sinhala_g2p._native.text import Output
from sinhala_g2p.formats.base import Format
from sinhala_g2p.text.reader import Reader


class Phonemes(Format):
    """The text with its words as phonemes, which `phonemize` writes by default."""

    writes_in_place = True
    is_running_text = True

    def output(self, reader: Reader) -> Output:
        return reader.phonemes


class Normalized(Format):
    """The text with its numbers, abbreviations and symbols as words, which `normalize` writes."""

    writes_in_place = True
    is_running_text = True

    def output(self, reader: Reader) -> Output:
        return reader.running_text(has_phonemes=False)


class Words(Format):
    """The spoken words with no punctuation, as an aligner wants its transcripts."""

    writes_in_place = True
    is_running_text = True

    def __init__(self, keeps_unsaid: bool = False) -> None:
        self.keeps_foreign = keeps_unsaid

    def output(self, reader: Reader) -> Output:
        return native.WordsOnly(keeps_unsaid=self.keeps_foreign)


class ConvertedText(Format):
    """The text in Unicode, which `convert` writes. The engine does not run, so it has no output."""

    writes_in_place = True
