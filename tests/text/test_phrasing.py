"""Cutting long sentences into phrases."""

import lzma
import runpy
from pathlib import Path

import pytest

from sinhala_g2p import Phonemizer
from sinhala_g2p.text.phrasing import count_syllables

BENCHMARKS = Path(__file__).parents[2] / "benchmarks"
CUT = " ‖ "


def phrases(g2p, text, limit):
    return [sentence.text for sentence in g2p.sentences(text, max_syllables=limit)]


@pytest.mark.parametrize(
    ("lang", "limit", "text"),
    [
        ("si", 30, "අපි උදේම ගමට ගියෙමු, ‖ වැස්ස තද වූ නිසා හවස් වන තුරු ගෙදර සිටියෙමු."),
        ("si", 25, "අපි උදේම ගමට ගිය අතර ‖ මල්ලි පාසලේ ක්‍රීඩා පිටියේ සෙල්ලම් කළේය."),
        ("si", 25, "හෙට තද වැසි ඇති විය හැකි බව ‖ අපේ ගමේ වැඩිහිටි ගොවියෝ කියති."),
        ("ta", 18, "நாளை கனமழை பெய்யும் என்று ‖ எங்கள் ஊரின் மூத்த விவசாயிகள் சொன்னார்கள்."),
        ("ta", 18, "நாங்கள் ஊருக்குச் சென்ற போது ‖ தம்பி பாடசாலை மைதானத்தில் விளையாடினான்."),
    ],
)
def test_the_best_place_is_chosen(lang, limit, text):
    assert phrases(Phonemizer(lang), text.replace(CUT, " "), limit) == text.split(CUT)


@pytest.mark.parametrize("limit", range(16, 40))
def test_what_belongs_together_stays_together(g2p, limit):
    groups = ["ඩී. එස්. සිල්වා මහතා", "රු. 500", "ගම ද", "පාසල වෙත", "මෙම පොත"]
    text = "අද උදේ අපේ {} හවස ආවා {} අරන් ගියා {} බලා ආවා {} දුවලා ගියා {} ගෙනාවා."
    found = phrases(g2p, text.format(*groups), limit)
    assert len(found) > 1
    assert all(any(group in phrase for phrase in found) for group in groups)


def test_no_stray_words_are_left_at_the_end(g2p):
    found = phrases(g2p, "අපි උදේම ගමට ගිහින් පොත් කියවා කෑම කාලා, ආපසු ආවා.", 20)
    assert len(found) == 2
    assert len(found[1].split()) > 2


def test_an_item_over_the_limit_stays_whole(g2p):
    assert phrases(g2p, "මම 1,234,567 ගත්තා.", 3) == ["මම", "1,234,567", "ගත්තා."]


def test_only_the_last_phrase_has_the_sentence_ending(g2p):
    sentences = g2p.sentences("ඔබ අද උදේ ගමට ගිහින්, හවස ආපසු ගෙදර ආවාද?", max_syllables=15)
    assert [sentence.ending for sentence in sentences] == ["phrase", "question"]


def test_a_phrase_comes_out_before_its_sentence_ends(g2p):
    [first, *_] = g2p.sentence_stream(max_syllables=12).feed("අපි උදේම ගමට ගියා, " + "මම ආවා " * 12)
    assert first.text == "අපි උදේම ගමට ගියා,"


@pytest.fixture(params=["si", "ta"])
def held_out(request, data):
    """A phonemizer, and lines of the news that its weights were not learned from."""
    text = lzma.decompress((data / request.param / "news.txt.xz").read_bytes()).decode()
    return Phonemizer(request.param), text.split("\n")[-1200:]


def test_phrases_of_news_keep_to_the_limit(held_out):
    g2p, lines = held_out
    for phrase in g2p.sentences("\n".join(lines), max_syllables=40):
        spoken = [item for item in phrase.items if item.words]
        assert sum(map(count_syllables, spoken)) <= 40 or len(spoken) == 1


def test_cuts_fall_at_commas_three_times_as_often_as_cuts_at_the_limit(held_out, monkeypatch):
    monkeypatch.syspath_prepend(BENCHMARKS)
    compare = runpy.run_path(str(BENCHMARKS / "measure_phrasing.py"))["compare_with_commas"]
    ours, baseline = compare(*held_out, 50)
    assert ours.share >= 3 * baseline.share > 0
