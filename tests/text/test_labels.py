"""Checks numbers that are labels, and figures as people type them, against plainer spellings."""

import re
from functools import cache

import pytest

from sinhala_g2p import Phonemizer


@cache
def phonemizer(lang):
    return Phonemizer(lang)


def spoken(lang, text):
    """Return the words of the normalised text, without its punctuation."""
    return re.sub(r"[-.,:;()/]", " ", phonemizer(lang).normalize(text)).split()


@pytest.mark.parametrize("lang", ["si", "ta"])
@pytest.mark.parametrize(
    ("typed", "plain"),
    [
        ("12‚500", "12,500"),
        ("5，000.25", "5,000.25"),
        ("1000,000", "1,000,000"),
        ("22,1 °C", "22.1 °C"),
        ("01 Oct 2026", "2026-10-01"),
        ("25th December 2026", "2026-12-25"),
        ("25-Dec-26", "2026-12-25"),
        ("2026-Dec-25", "2026-12-25"),
        ("4\ufe0f\u20e3", "4"),
        ("(IV)", "(4)"),
        ("(iii)", "(3)"),
        ("xiv.", "14."),
        ("98400 12345", "9840012345"),
        ("077.123.4567", "0771234567"),
        ("+94 (11) 2345678", "+94 11 2345678"),
        ("NPK 10:26:26", "NPK 10; 26; 26"),
        ("Bg 379-2", "Bg 379; 2"),
        ("2019,2020", "2019; 2020"),
    ],
)
def test_a_figure_is_read_like_its_plain_spelling(lang, typed, plain):
    assert spoken(lang, typed) == spoken(lang, plain)


@pytest.mark.parametrize(
    ("lang", "typed", "plain"),
    [
        ("si", "1 කොරින්ති 13:14", "1 කොරින්ති 13; 14"),
        ("si", "Dec 25, 2026", "2026-12-25"),
        ("ta", "Dec 25, 2026", "டிசம்பர் 25, 2026"),
        ("si", "රෝම 8 : 28", "රෝම 8; 28"),
        ("si", "12/3 ඡේදය", "12; 3 ඡේදය"),
        ("si", "අද (3) දිය ඇල්ල", "අද 3 වනදා දිය ඇල්ල"),
        ("si", "II. වන රජු", "2 වන රජු"),
        ("ta", "1 யோவான் 4:18", "ஒன்று யோவான் 4; 18"),
        ("ta", "அல்குர்ஆன் 2:255", "அல்குர்ஆன் 2; 255"),
        ("ta", "(021) 222 3344", "021 222 3344"),
        ("ta", "கி.மு. 470 - 399", "கி.மு. 470 முதல் 399"),
        ("ta", "21பேர்", "21 பேர்"),
    ],
)
def test_a_label_is_read_like_its_plain_spelling(lang, typed, plain):
    assert spoken(lang, typed) == spoken(lang, plain)


@pytest.mark.parametrize(
    ("lang", "text", "kind"),
    [
        ("si", "ඔබේ OTP එක 482913", "digits"),
        ("si", "ගිණුම් අංකය 1234 5678 9012", "digits"),
        ("si", "බලපත්‍ර අංකය N 4817263", "digits"),
        ("si", "Rs15500", "money"),
        ("si", "යොහන් සවස 6:30", "time"),
        ("ta", "அஞ்சல் குறியீடு 600028", "digits"),
        ("ta", "75000 80000", "number"),
        ("ta", "10:26:26", "time"),
    ],
)
def test_the_cue_decides_the_kind_of_the_last_number(lang, text, kind):
    assert phonemizer(lang).analyze(text)[-1].kind == kind
