"""A table with a row for each item."""

from sinhala_g2p._native.formats import Escape
from sinhala_g2p._native.text import Output
from sinhala_g2p.formats.lines import Format
from sinhala_g2p.formats.templates import Field, Source, Templates, boundary, each_word
from sinhala_g2p.text.reader import Reader

_ROW = "$line\t$start\t$end\t$text\t$kind\t$words\t$phonemes\t$syllables\t$stress\t$break\n"


def item_fields(escape: Escape, between_words: str) -> dict[str, Field]:
    """The spoken words, phonemes, syllables and stress, each as one cell."""
    return {
        "words": each_word(Source.SPELLING, escape, " "),
        "phonemes": each_word(Source.SYLLABLES, escape, between_words, syllables=" ", phonemes=" "),
        "syllables": each_word(Source.SYLLABLES, escape, " ", syllables="."),
        "stress": each_word(Source.SYLLABLES, escape, " ", phonemes=None, stress=("0", "1", "2")),
    }


class Tsv(Format):
    suffix = ".tsv"
    has_numbers = True

    def opening(self, reader: Reader) -> str:
        return _ROW.replace("$", "")

    def output(self, reader: Reader) -> Output:
        # No field has a tab or a line break, so even a reader that knows no quotes keeps step.
        escape = Escape({"\0": "\ufffd"}, flattens=True, is_quoted=True)
        fields = {"text": Field(Source.TEXT, escape), "break": boundary(lambda name: name or "")}
        templates = Templates(said_item=_ROW, punctuation=_ROW, foreign_item=_ROW)
        return templates.writer(reader, fields | item_fields(escape, " | "))
