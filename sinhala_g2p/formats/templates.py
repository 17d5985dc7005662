"""Turns a format's templates into the output that the extension fills them with.

A template is a string in which `$name` stands for a field. `fields.py` lists the fields. Each line
of input is written as:

    line_start
        sentence_start  item  between_items  item  sentence_end
        between_sentences
        sentence_start  item  sentence_end
    line_end

An item takes one of the templates `said_item`, `punctuation` and `foreign_item`.
"""

import re
from collections.abc import Mapping
from typing import NamedTuple

from sinhala_g2p._native.formats import FieldSource, TemplateSection, TemplateWriter
from sinhala_g2p.formats.fields import TemplateField
from sinhala_g2p.text.reader import Reader

FIELD_NAME = re.compile(r"\$([a-z_]+)")


class Segment(NamedTuple):
    """A part of a template: some literal text, and the field that follows it."""

    literal: str
    field: TemplateField


class Templates(NamedTuple):
    """The templates of one format. Any that is left out writes nothing."""

    line_start: str = ""
    sentence_start: str = ""
    said_item: str = ""  # For a word, or an expression that is read as words.
    punctuation: str = ""  # For a mark, or anything else that is silent.
    foreign_item: str = ""  # For text that cannot be pronounced.
    between_items: str = ""  # Only within a sentence.
    sentence_end: str = ""  # It is written even if the last item of a line has no `$break`.
    between_sentences: str = ""
    line_end: str = ""

    def compile(self, reader: Reader, fields: Mapping[str, TemplateField]) -> TemplateWriter:
        """Return the output that fills these templates with these fields."""
        segments = {
            TemplateSection[f"{name.upper()}_TEMPLATE"]: _split_template(template, fields)
            for name, template in self._asdict().items()
        }
        return TemplateWriter(segments, reader.phonemes, reader.syllabifier)


def _split_template(template: str, fields: Mapping[str, TemplateField]) -> list[Segment]:
    """Split a template into segments. Raise ValueError if it names an unknown field."""
    segments = []
    literal_start = 0
    for match in FIELD_NAME.finditer(template):
        name = match.group(1)
        if name not in fields:
            raise ValueError(f"a template has the unknown field ${name}; use {', '.join(fields)}")
        segments.append(Segment(template[literal_start : match.start()], fields[name]))
        literal_start = match.end()
    if literal_start < len(template):
        segments.append(Segment(template[literal_start:], TemplateField(FieldSource.NO_FIELD)))
    return segments
