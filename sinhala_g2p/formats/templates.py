"""A format with something for each item is a few templates, which the extension fills.

In a template, `$name` stands for a field. `FIELDS` has those that need no settings.
"""

import re
from collections.abc import Callable, Mapping
from enum import IntEnum
from typing import NamedTuple

from sinhala_g2p._native.formats import Escape, Writer
from sinhala_g2p.text.kinds import BOUNDARIES, PUBLIC_KINDS
from sinhala_g2p.text.reader import Reader

AS_IT_IS = Escape({})


class FieldSource(IntEnum):
    """Where a field comes from, as in `writer.pxi`."""

    NOTHING = 0
    LINE = 1  # These three count from 1: the line, the sentence in it, and the item in that.
    SENTENCE = 2
    INDEX = 3
    START = 4  # The item's offsets in its line.
    END = 5
    KIND = 6
    BOUNDARY = 7
    TIGHT = 8  # Whether the next item touches this one.
    TEXT = 9
    MARK = 10  # The same, but for decoration the mark that it is read as.
    GAP = 11  # The white space since the last item or gap that was written.
    SENTENCE_TEXT = 12
    LINE_TEXT = 13
    RUNNING = 14  # The line as `phonemize` writes it.
    SPELLING = 15  # These three have something for each of the item's spoken words.
    ALONE = 16  # As `str` writes its pronunciation.
    SYLLABLES = 17


class Field(NamedTuple):
    source: FieldSource
    escape: Escape = AS_IT_IS
    texts: tuple[str, ...] = ()
    has_phonemes: bool = True


FIELDS = {
    "line": Field(FieldSource.LINE),
    "sentence": Field(FieldSource.SENTENCE),
    "index": Field(FieldSource.INDEX),
    "start": Field(FieldSource.START),
    "end": Field(FieldSource.END),
    "kind": Field(FieldSource.KIND, texts=PUBLIC_KINDS),
}


def boundary(wording: Callable[[str | None], str]) -> Field:
    return Field(FieldSource.BOUNDARY, texts=tuple(map(wording, BOUNDARIES)))


def each_word(
    source: FieldSource,
    escape: Escape,
    between: str,
    *,
    around: tuple[str, str] = ("", ""),
    syllables: str = "",
    phonemes: str | None = "",
    stress: tuple[str, str, str] = ("", "", ""),
) -> Field:
    """The last three are for SYLLABLES: what is between those, between the phonemes of one, and
    before one with no, primary or secondary stress. With None, the phonemes are left out."""
    texts = between, *around, syllables, phonemes or "", *stress
    return Field(source, escape, texts, phonemes is not None)


class Templates(NamedTuple):
    line_start: str = ""
    sentence_start: str = ""
    said_item: str = ""
    punctuation: str = ""
    foreign_item: str = ""
    between_items: str = ""
    sentence_end: str = ""
    line_end: str = ""

    def writer(self, reader: Reader, fields: Mapping[str, Field]) -> Writer:
        known = {**FIELDS, **fields, "": Field(FieldSource.NOTHING)}
        sections = []
        for template in self:
            parts = [*re.split(r"\$([a-z_]+)", template), ""]
            pairs = zip(parts[::2], parts[1::2], strict=True)
            sections.append([(literal, known[name]) for literal, name in pairs if literal or name])
        return Writer(sections, reader.phonemes, reader.sounds)
