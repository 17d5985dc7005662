"""A table with a row for each item."""

from functools import partial

from sinhala_g2p._native.formats import Escape
from sinhala_g2p._native.text import Output
from sinhala_g2p.files.spreadsheet import GUARD, SIGNS, guard_formula
from sinhala_g2p.formats.lines import Format
from sinhala_g2p.formats.templates import Field, FieldSource, Templates, boundary, each_word
from sinhala_g2p.text.reader import Reader

_ROW = "$line\t$start\t$end\t$text\t$kind\t$words\t$phonemes\t$syllables\t$stress\t$break\n"
# Any other white space at the start of a cell has become a space.
_GUARDED_STARTS = SIGNS + GUARD + "".join(map(chr, range(ord(" ") + 1)))


def item_fields(escape: Escape, between_words: str) -> dict[str, Field]:
    """The spoken words, phonemes, syllables and stress, each as one cell."""
    return {
        "words": each_word(FieldSource.SPELLING, escape, " "),
        "phonemes": each_word(
            FieldSource.SYLLABLES, escape, between_words, syllables=" ", phonemes=" "
        ),
        "syllables": each_word(FieldSource.SYLLABLES, escape, " ", syllables="."),
        "stress": each_word(
            FieldSource.SYLLABLES, escape, " ", phonemes=None, stress=("0", "1", "2")
        ),
    }


class Tsv(Format):
    suffix = ".tsv"
    has_numbers = True
    is_table = True

    def opening(self, reader: Reader) -> str:
        return super().opening(reader) + _ROW.replace("$", "")

    def output(self, reader: Reader) -> Output:
        # No field has a tab or a line break, so even a reader that knows no quotes keeps step.
        escape = Escape(
            {"\0": "\ufffd"},
            flattens=True,
            is_quoted=True,
            guard=partial(guard_formula, always=self.for_spreadsheet),
            guarded_starts=_GUARDED_STARTS,
        )
        fields = {
            "text": Field(FieldSource.TEXT, escape),
            "break": boundary(lambda name: name or ""),
        }
        templates = Templates(said_item=_ROW, punctuation=_ROW, foreign_item=_ROW)
        return templates.writer(reader, fields | item_fields(escape, " | "))
