"""Scoring a model against a lexicon."""

import pytest

from sinhala_g2p.learning.evaluation import evaluate, find_edits
from sinhala_g2p.rules.lexicon_entry import LexiconEntry


def test_the_report_has_error_rates_confusions_and_kinds(cli, write):
    lexicon = write("own.tsv", "මම\tm a m a\nපොත්\tp oː t\nගියා\tg i y a\nමල\tm a l ə\n")
    report = cli("evaluate", lexicon)
    for part in (
        "Word error     50.0%",
        "Phoneme error  13.33%",
        "a → ə",
        "vowel length",
        "is 25.0%",
    ):
        assert part in report


@pytest.mark.parametrize(
    ("listed", "given", "edits"),
    [
        ("abc", "axc", [("b", "x")]),
        ("ab", "", [("a", ""), ("b", "")]),
        ("b", "abc", [("", "a"), ("", "c")]),
        ("ab", "ba", [("a", "b"), ("b", "a")]),
        ("a" * 300, "b" * 300, [("a", "b")] * 300),
    ],
)
def test_the_fewest_edits_are_found(listed, given, edits):
    assert find_edits(listed, given) == edits


@pytest.mark.parametrize(
    ("listed", "given", "kind"),
    [
        ("k a", "k ə", "ə for a"),
        ("k a", "k aː", "vowel length"),
        ("k a", "k a ː", "a phoneme added"),
        ("k a ː", "k a", "a phoneme missing"),
        ("k a", "k o", "another vowel"),
        ("k a", "t a", "another consonant"),
        ("k a", "k t", "a vowel for a consonant, or the reverse"),
        ("a k k a", "a k a", "doubling"),
        ("a k a", "a k k a", "doubling"),
        ("k a t", "k a", "a phoneme missing"),
        ("k a", "k a t", "a phoneme added"),
        ("k a", "t o", "several kinds"),
        ("k a", "", "not said"),
    ],
)
def test_a_word_error_is_counted_under_its_kind(listed, given, kind):
    entries = [LexiconEntry("word", tuple(listed.split()))]
    evaluation = evaluate(entries, lambda word: tuple(given.split()), lambda phonemes: phonemes)
    assert list(evaluation.errors_by_kind) == [kind]
