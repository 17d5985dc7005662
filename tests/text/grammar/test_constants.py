"""Python and the extension cannot disagree about a struct or a numbering without an error."""

import pytest

from sinhala_g2p import G2PError
from sinhala_g2p._native.text import pack_meaning, pack_numeral, unpack_meaning
from sinhala_g2p.text.grammar import compiler
from sinhala_g2p.text.grammar.constants import check_kind_numbers
from sinhala_g2p.text.kinds import BOUNDARIES, KINDS
from sinhala_g2p.words.language import load_language


def test_a_struct_gives_back_its_fields_by_name():
    fields = {
        "tags": 5,
        "is_last": 1,
        "reading": 7,
        "spoken": {"start": 2, "size": 3},
        "secondary": {"start": 11, "size": 13},
    }
    assert unpack_meaning(pack_meaning(**fields)) == fields


def test_a_field_that_python_leaves_out_is_an_error():
    with pytest.raises(ValueError, match="is_exact"):
        pack_numeral(start=1, value=1, multiplier_form=0)


def test_a_value_that_does_not_fit_its_field_is_an_error():
    with pytest.raises(OverflowError):
        pack_numeral(start=2**31, value=1, multiplier_form=0, is_exact=False)


def test_a_kind_that_moves_the_others_stops_the_compiler(monkeypatch):
    index = KINDS.index("symbol")
    monkeypatch.setattr(compiler, "KINDS", (*KINDS[:index], "emoji", *KINDS[index:]))
    with pytest.raises(G2PError, match=r"kinds\.py must have 'number' at index"):
        compiler.compile_language(load_language("si"))


def test_boundaries_in_another_order_are_an_error():
    with pytest.raises(G2PError, match="must have 'none' at index 0"):
        check_kind_numbers(KINDS, BOUNDARIES[::-1])
