"""A layout rewrites what stands between bracketed words."""

import pytest

from sinhala_g2p.words.layout import WORD_CLOSES, WORD_OPENS, LayoutSettings, make_layout

BARS = LayoutSettings(
    word_separator="|",
    phoneme_separator="",
    line_prefix="",
    line_suffix="",
    phrase_break="",
    sentence_break="",
)


def lay_out(settings, text):
    """Apply a layout to a text in which < and > bracket the words."""
    return make_layout(settings).apply(text.replace("<", WORD_OPENS).replace(">", WORD_CLOSES))


@pytest.mark.parametrize(
    ("punctuation", "expected"),
    [("keep", "ab|(cd),|hello"), ("separate", "ab|(|cd|)|,|hello"), ("drop", "ab|cd|hello")],
)
def test_punctuation_is_kept_separated_or_dropped(punctuation, expected):
    assert lay_out(BARS._replace(punctuation=punctuation), "<ab>  (<cd>), hello") == expected


@pytest.mark.parametrize(
    ("allowed_marks", "expected"),
    [(",.!", "ab,|cd!|ef."), ("!", "ab|cd!|ef"), ("@", "ab|cd|ef"), (",.! ;= ?=!", "ab|cd!|ef!")],
)
def test_a_mark_that_is_not_allowed_is_replaced_or_dropped(allowed_marks, expected):
    assert lay_out(BARS._replace(allowed_marks=allowed_marks), "<ab>; <cd>! <ef>?") == expected


def test_the_strongest_break_replaces_the_marks_between_two_words():
    settings = BARS._replace(phrase_break="/", sentence_break="//")
    assert lay_out(settings, "<ab>, <cd>.) <ef>.") == "ab/|cd//|ef"


def test_only_a_line_with_content_has_a_prefix_and_a_suffix():
    settings = BARS._replace(line_prefix="^", line_suffix="$")
    assert lay_out(settings, "<ab>\n \n<cd>") == "^ab$\n\n^cd$"
