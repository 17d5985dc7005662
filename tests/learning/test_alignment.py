"""Aligning letters with phonemes, freely and among given choices."""

import pytest

from sinhala_g2p.learning.alignment import align_entries
from sinhala_g2p.learning.forced_alignment import DOUBLING, match_choices
from sinhala_g2p.learning.training_set import UNKNOWN_CHOICE
from sinhala_g2p.rules.lexicon_entry import LexiconEntry


def test_a_letter_can_say_two_phonemes_or_none():
    lexicon = {"ax": "a k s", "xa": "k s a", "ab": "a b", "ba": "b a", "hab": "a b", "ha": "a"}
    entries = [LexiconEntry(word, tuple(said.split())) for word, said in lexicon.items()]
    alignments = dict(zip(lexicon, align_entries(entries), strict=True))
    assert alignments["ax"] == [("a",), ("k", "s")]
    assert alignments["hab"] == [(), ("a",), ("b",)]


@pytest.mark.parametrize(
    ("phonemes", "choices"),
    [
        ("k ə t", [0, 0, 1, 0]),
        ("k a t t", [0, 1, 0, 0]),
        ("k o t", [0, UNKNOWN_CHOICE, 1, 0]),
        ("x " * 9, [UNKNOWN_CHOICE] * 4),
    ],
)
def test_each_unit_gets_the_choice_that_the_lexicon_has(phonemes, choices):
    unit_outputs = [[("k",)], [("ə",), ("a",)], [(DOUBLING,), ()], [("t",)]]
    assert match_choices(unit_outputs, tuple(phonemes.split())) == choices
