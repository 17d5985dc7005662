"""Misplaced vowel signs are told from those that are where they can be."""

import string

import pytest

from sinhala_g2p.conversion.damage import has_damage


def test_a_sign_after_any_ascii_mark_is_misplaced():
    assert [mark for mark in string.punctuation if not has_damage(f"{mark}ෙපාත")] == []


@pytest.mark.parametrize("stem", ["5", "A", "z"])
def test_a_sign_can_be_the_suffix_of_a_digit_or_a_latin_letter(stem):
    assert not has_damage(f"{stem}ේ")
