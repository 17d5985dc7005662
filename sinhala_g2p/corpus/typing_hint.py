"""Notices input that is typed in Latin letters, though `--from` does not say so."""

import re
import string
from itertools import islice

from sinhala_g2p.conversion.identification import INDIC_LEAD_BYTE
from sinhala_g2p.conversion.sources import TYPINGS
from sinhala_g2p.corpus.blocks import Block
from sinhala_g2p.corpus.job import Job

_SAMPLE_SIZE = 1 << 12  # In bytes.
_MAX_SAMPLED_RECORDS = 100
_LATIN_LETTERS = string.ascii_letters.encode()
# A character from U+0800 to U+0FFF, as JSON may write it.
_ESCAPED_INDIC_LETTER = rb"\\u0[89a-fA-F][0-9a-fA-F]{2}"


def find_typing(job: Job, block: Block) -> str:
    """Return the value of `--from` that a block seems to need, or an empty string.

    Most blocks have few Latin letters, and then no model is loaded.
    """
    sample = _sample_of(block.data)
    if job.selector.field and b"\\u" in sample:
        # An escape is written in Latin letters, and would cause every block to be parsed below.
        sample = re.sub(_ESCAPED_INDIC_LETTER, bytes([INDIC_LEAD_BYTE]), sample)
    if job.selector.source or not _is_mostly_latin(sample):
        return ""
    if not job.selector.is_plain or block.layout is not None:
        records = islice(job.iter_texts(block), _MAX_SAMPLED_RECORDS)
        sample = _sample_of("\n".join(each.text for each in records).encode(errors="replace"))
        if not _is_mostly_latin(sample):
            return ""
    from sinhala_g2p.conversion.latin_typing import cost_as_typing

    costs = {name: cost_as_typing(sample, typing.lang) for name, typing in TYPINGS.items()}
    fitting = {name: cost for name, cost in costs.items() if cost is not None}
    return min(fitting, key=fitting.__getitem__, default="")


def is_mistaken_for_font(typing: str, job: Job, block: Block) -> bool:
    """Return whether each text of a block that seems to be in a legacy font is in Latin typing.

    A rare line of chat looks like a font, whereas text in a font does not pass for Latin typing.
    """
    from sinhala_g2p.conversion.latin_typing import cost_as_typing

    for record in job.iter_texts(block):
        if job.reader.legacy_font(record.text):
            sample = _sample_of(record.text.encode(errors="replace"))
            if cost_as_typing(sample, TYPINGS[typing].lang) is None:
                return False
    return True


def _sample_of(data: bytes) -> bytes:
    """Return the middle of some data, so that a heading or a licence does not stand for it all."""
    start = max(0, len(data) - _SAMPLE_SIZE) // 2
    return data[start : start + _SAMPLE_SIZE]


def _is_mostly_latin(data: bytes) -> bool:
    latin_count = len(data) - len(data.translate(None, _LATIN_LETTERS))
    return latin_count > data.count(INDIC_LEAD_BYTE)
