"""The scanner finds passages in legacy fonts, however many fonts it is given."""

import pytest

from sinhala_g2p import Phonemizer
from sinhala_g2p.phonemizer import reader_of

FM_ABHAYA = "Y%S ,xld m%cd;dka;%sl iudcjd§ ckrch"
BAMINI = ",yq;if rdehaf Nrhryprf; FbauR"


@pytest.mark.parametrize(
    ("fonts", "text", "expected"),
    [
        ((), FM_ABHAYA, 0),
        (("fm-abhaya",), FM_ABHAYA, 1),
        (("fm-abhaya",), "the end of the report", 0),
        (("fm-abhaya", "bamini"), BAMINI, 2),
        (("bamini", "bamini", "fm-abhaya"), FM_ABHAYA, 3),
        (("bamini", "bamini", "fm-abhaya"), BAMINI, 1),
    ],
)
def test_the_first_font_with_the_best_score_is_reported(monkeypatch, fonts, text, expected):
    monkeypatch.setattr("sinhala_g2p.text.reader.FONTS", fonts)
    reader = reader_of(Phonemizer())
    assert reader.engine.read_counting(reader.phonemes, text, 1).legacy_font == expected


def test_a_passage_takes_in_the_digits_before_its_first_letters(g2p):
    items = g2p.analyze(f"මම 3 {FM_ABHAYA} මම")
    assert [item.text for item in items] == ["මම", f"3 {FM_ABHAYA}", "මම"]


def test_a_tab_divides_a_passage_into_items(g2p):
    items = g2p.analyze(f"{FM_ABHAYA}\t{FM_ABHAYA}")
    assert [(item.kind, item.text) for item in items] == [("foreign", FM_ABHAYA)] * 2
