"""Packs all that the verbaliser says: templates, number words, names, sandhi and look-alikes."""

import sys
from string import ascii_uppercase

from sinhala_g2p._native.text import pack_lookalike, pack_numeral, pack_sandhi_rule
from sinhala_g2p.text.grammar.constants import (
    MONTH_COUNT,
    PLAIN_FORM,
    SANDHI_BYTES,
    SANDHI_BYTES_BEFORE,
)
from sinhala_g2p.text.grammar.data_files import DataColumn, DataFiles
from sinhala_g2p.text.grammar.numerals import NumberWords, Numeral
from sinhala_g2p.text.grammar.program import Wording
from sinhala_g2p.text.grammar.string_pool import StringPool
from sinhala_g2p.text.grammar.templates import TemplateCompiler
from sinhala_g2p.text.grammar.vocabulary import Vocabulary

_SANDHI_COLUMNS = (
    DataColumn("end of the word", may_be_empty=True),
    DataColumn("start of the suffix"),
    DataColumn("both together", may_be_empty=True),
)
_LOOKALIKE_COLUMNS = (DataColumn("typed"), DataColumn("meant"))


def pack_wording(
    files: DataFiles,
    strings: StringPool,
    templates: TemplateCompiler,
    number_words: NumberWords,
    vocabulary: Vocabulary,
) -> Wording:
    """Return a language's wording, once the templates of all its rules have been compiled."""
    forms, numerals = number_words
    digit_template = templates.add_digit_template()
    numeral_words = strings.add_all(word for numeral in numerals for word in numeral.words)
    month_names = strings.add_all(
        vocabulary.month_names.get(str(month), "") for month in range(1, MONTH_COUNT + 1)
    )
    letter_names = strings.add_all(
        vocabulary.letter_names.get(letter, "") for letter in ascii_uppercase
    )
    sandhi_rules = b"".join(
        _pack_sandhi_rule(strings, *row.cells)
        for row in files.read_own_table("sandhi.tsv", _SANDHI_COLUMNS)
    )
    lookalikes = b"".join(
        _pack_lookalike(strings, *row.cells)
        for row in files.read_own_table("lookalikes.tsv", _LOOKALIKE_COLUMNS)
    )
    return Wording(
        strings=strings.to_bytes(),
        parts=templates.pack_parts(),
        digit_template=digit_template._asdict(),
        numerals=b"".join(map(_pack_numeral, numerals)),
        numeral_words=numeral_words,
        form_count=len(forms),
        leading_form=forms.index("leading") if "leading" in forms else PLAIN_FORM,
        month_names=month_names,
        letter_names=letter_names,
        sandhi_rules=sandhi_rules,
        lookalikes=lookalikes,
    )


def _pack_numeral(numeral: Numeral) -> bytes:
    return pack_numeral(
        start=numeral.start,
        value=numeral.value,
        multiplier_form=numeral.multiplier_form,
        is_exact=numeral.is_exact,
    )


def _pack_lookalike(strings: StringPool, typed: str, meant: str) -> bytes:
    return pack_lookalike(typed=strings.add(typed), meant=strings.add(meant))


def _pack_sandhi_rule(
    strings: StringPool, word_end: str, suffix_start: str, replacement: str
) -> bytes:
    before = word_end.encode()[-SANDHI_BYTES_BEFORE:]
    after = suffix_start.encode()[: SANDHI_BYTES - SANDHI_BYTES_BEFORE]
    return pack_sandhi_rule(
        context=_around_seam(before, after),
        context_mask=_around_seam(b"\xff" * len(before), b"\xff" * len(after)),
        word_end=strings.add(word_end),
        suffix_start=strings.add(suffix_start),
        replacement=strings.add(replacement),
    )


def _around_seam(before: bytes, after: bytes) -> int:
    """Return the machine word that has some bytes on each side of a seam, and zeros elsewhere."""
    window = (before.rjust(SANDHI_BYTES_BEFORE, b"\0") + after).ljust(SANDHI_BYTES, b"\0")
    return int.from_bytes(window, sys.byteorder)
