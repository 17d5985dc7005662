"""The scanner finds passages in legacy fonts."""

import pytest

from sinhala_g2p.phonemizer import reader_of

FM_ABHAYA = "Y%S ,xld m%cd;dka;%sl iudcjd§ ckrch"
BAMINI = ",yq;if rdehaf Nrhryprf; FbauR"


@pytest.mark.parametrize(
    ("text", "first", "certain"),
    [
        ("the end of the report", "", ()),
        (FM_ABHAYA, "fm-abhaya", ("fm-abhaya",)),
        (f"{FM_ABHAYA}\n{BAMINI}", "fm-abhaya", ("bamini", "fm-abhaya")),
        (f"{BAMINI}\n{FM_ABHAYA}", "bamini", ("bamini", "fm-abhaya")),
    ],
)
def test_the_first_font_and_all_the_certain_ones_are_reported(g2p, text, first, certain):
    assert reader_of(g2p).legacy_fonts(text) == (first, certain)


def test_a_passage_takes_in_the_digits_before_its_first_letters(g2p):
    items = g2p.analyze(f"මම 3 {FM_ABHAYA} මම")
    assert [item.text for item in items] == ["මම", f"3 {FM_ABHAYA}", "මම"]


def test_a_tab_divides_a_passage_into_items(g2p):
    items = g2p.analyze(f"{FM_ABHAYA}\t{FM_ABHAYA}")
    assert [(item.kind, item.text) for item in items] == [("foreign", FM_ABHAYA)] * 2
