"""The simulated text that the classifiers of legacy fonts and drawn order learn from."""

from random import Random

import pytest

from sinhala_g2p import convert
from tools.source_weights.simulation import LegacyTypist, to_drawn_order


def test_drawn_order_puts_the_left_part_of_a_vowel_sign_first():
    assert to_drawn_order("පොත") == "\u0dd9ප\u0dcfත"


@pytest.mark.parametrize(
    ("font", "text"), [("fm-abhaya", "මම පොත කියවමි"), ("bamini", "நான் பள்ளி போனேன்")]
)
def test_typed_text_converts_back(font, text):
    typist = LegacyTypist(font, Random(0))
    typed = " ".join(map(typist.type_token, text.split()))
    assert typed != text
    assert convert(typed, font) == text
