"""Phone sets, separators and the policies for punctuation."""

import re

import pytest
import spacy

from sinhala_g2p import G2PError, Phonemizer
from sinhala_g2p.words.language import load_language


@pytest.mark.parametrize("lang", ["si", "ta"])
@pytest.mark.parametrize("name", ["ascii", "ascii-mixed"])
@pytest.mark.parametrize("aspirates", [False, True])
def test_ascii_converts_back(lang, name, aspirates):
    ipa = Phonemizer(lang, aspirates=aspirates)
    own = Phonemizer(lang, phoneset=name, aspirates=aspirates)
    back = dict(zip(own.inventory, ipa.inventory, strict=True))
    pattern = "[a-z]+" if name == "ascii" else "[!-~]"
    assert [symbol for symbol in back if not re.fullmatch(pattern, symbol)] == []
    words = [word for _, _, word in load_language(lang).rows("phonemes.tsv") if word]
    assert words
    for word in words:
        written = own.phonemize(word)
        symbols = written.split("-") if name == "ascii" else written
        assert tuple(map(back.get, symbols)) == ipa.pronounce(word).phonemes


@pytest.mark.parametrize(
    ("options", "said"),
    [
        ({"aspirates": True}, "bʰaːʃaː, mamə"),
        ({"stress": True, "syllable_separator": "."}, "ˈbaː.ˌʃaː, ˈma.mə"),
        ({"phoneme_separator": " ", "word_separator": " | "}, "b aː ʃ aː, | m a m ə"),
        ({"phoneset": "ascii", "aspirates": True}, "bh-aa-sh-aa, m-a-m-ax"),
        ({"phoneset": "espeak"}, "bʰˈaːʃaː, mˈɐmə"),
        ({"phoneme_separator": " ", "punctuation": "separate"}, "b aː ʃ aː , m a m ə"),
        ({"word_separator": " | ", "punctuation": "separate"}, "baːʃaː | , | mamə"),
        ({"punctuation": "drop"}, "baːʃaː mamə"),
    ],
)
def test_each_option_changes_how_words_are_written(options, said):
    assert Phonemizer(**options).phonemize("භාෂා, මම") == said


@pytest.mark.parametrize(
    ("policy", "said"), [("separate", "“ mamə - mamə ” ? ! 中 .\n"), ("drop", "mamə mamə 中\n")]
)
def test_no_mark_touches_a_phoneme(cli, policy, said):
    text = "“මම-මම”?! \u200b 中.\n"
    assert cli("phonemize", "--punctuation", policy, text=text) == said
    nlp = spacy.blank("si")
    nlp.add_pipe("sinhala_g2p", config={"punctuation": policy})
    assert nlp(text)._.phonemes == said


def test_dropping_punctuation_keeps_tamil_words_apart():
    assert Phonemizer("ta", punctuation="drop").phonemize("மிகப் பல, பல") == "miɡa pːala pala"


def test_a_table_of_ones_own_says_what_it_lacks(write):
    with pytest.warns(UserWarning, match="no symbol for .* ŋ"):
        g2p = Phonemizer(phoneset=write("own.tsv", "a\tA\ni\tI\n:\t2\nə\t@\n"))
    assert g2p.phonemize("මම මායි") == "mAm@ mA2I"


def test_a_separator_that_is_too_long_is_refused():
    with pytest.raises(G2PError, match="cannot write"):
        Phonemizer(phoneme_separator="-" * 40)


@pytest.mark.parametrize("option", ["phoneme_separator", "syllable_separator", "word_separator"])
def test_a_separator_that_is_not_valid_unicode_is_refused(option):
    with pytest.raises(G2PError, match="not valid Unicode"):
        Phonemizer(**{option: "\udcff"})
