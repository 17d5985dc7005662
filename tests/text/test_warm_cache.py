"""A text reads the same whether or not the cache already has its atoms."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from sinhala_g2p import Phonemizer

BLANKS = [" ", "  ", "\xa0", "\xa0 ", "\t", "\r", "\xad", "\u200d", " " * 61]
RUNS = ["5", "12", "௫", "෯", ":", "a", "é", "'s", "“", "?", "මම", "நான்", "මම" * 9, "wïkd ,sms fmd;"]


@pytest.fixture(scope="module", params=["si", "ta"])
def lang(request):
    return request.param


@pytest.fixture(scope="module")
def warm(lang):
    """A phonemizer that keeps its cache from one example to the next."""
    return Phonemizer(lang)


@given(st.lists(st.sampled_from(BLANKS + RUNS), max_size=40).map("".join))
def test_a_warm_cache_changes_nothing(lang, warm, text):
    """The scanner takes a run of bytes for one atom only if the cache has it."""
    cold = Phonemizer(lang)
    first = cold.analyze(text)
    assert first == cold.analyze(text) == warm.analyze(text)
    assert Phonemizer(lang).phonemize(text) == warm.phonemize(text)


@pytest.mark.parametrize("blank", ["\xa0", "\xa0 ", " \xa0", "\xa0\xa0", "\xa0 \xa0"])
def test_a_no_break_space_after_a_known_atom_is_kept(g2p, blank):
    text = blank.join(["මම", "මම", "5", "5", "මම", "!", "මම", ""])
    said = blank.join(["mamə", "mamə", "paha", "paha", "mamə", "!", "mamə", ""])
    assert [g2p.phonemize(text), g2p.phonemize(text)] == [said, said]
