"""The packed string, which the extension and Python both write and read."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from sinhala_g2p import G2PError
from sinhala_g2p.component import records, values
from sinhala_g2p.component.index import index_of

PIECES = [*"කම5 .\n\x1c\x1d\x1e😀a", "රු.", "ක්"]
TEXTS = st.lists(st.sampled_from(PIECES), min_size=1).map("".join)


@given(TEXTS)
def test_python_packs_the_same_string_as_the_extension(nlp, text):
    doc = nlp(text)
    [packed] = doc.user_data.values()
    assert index_of(doc, "phonemes").pack(text, 0) == packed


@given(TEXTS)
def test_the_extension_finds_the_same_values_as_the_index(nlp, text):
    for token in nlp(text):
        slow = values.token_pronunciation(["phonemes"], token)
        assert (token._.phonemes, token._.stress) == (slow.phonemes, slow.stress)


def test_a_record_with_a_wrong_number_of_fields_is_reported():
    with pytest.raises(G2PError, match="damaged"):
        records.decode_record("a", records.NEXT_FIELD.join("abc"))
