"""The spellings in which spoken words are written."""

import json
import lzma
import pickle
import re
import unicodedata

import pytest
import spacy
from hypothesis import given
from hypothesis import strategies as st

from sinhala_g2p import G2PError, Phonemizer
from sinhala_g2p.words.misspellings import Misspellings, with_second_corrections

VOICE_ALPHABET = set(" !'(),-.:;=?abcdefghijklmnoprstuvyæñāēīōśşūǣḍḥḷṁṅṇṉṛṝṭ")
WORD_PATTERNS = {"si": "[\u0d80-\u0dff\u200d]+", "ta": "[\u0b80-\u0bff]+"}


@pytest.fixture(scope="module")
def for_voices():
    return Phonemizer(spelling="pathnirvana", english=True, foreign="drop")


@pytest.fixture
def news(data):
    return lambda lang: lzma.decompress((data / lang / "news.txt.xz").read_bytes()).decode()


@pytest.mark.parametrize(
    ("lang", "spelling", "text", "expected"),
    [
        ("si", "standard", "අෙප් අ\u200bම්මා", "අපේ අම්මා"),
        ("si", "standard", "සදහා රැපියල් 5ක්", "සඳහා රුපියල් පහක්"),
        ("si", "standard", "ප්රශ්න විද්යාව ක්‍ෂය කාර්‍යය", "ප්‍රශ්න විද්‍යාව ක්ෂය කාර්යය"),
        ("si", "standard", "දුම්‍රිය බස්රථය වැදගත්ය තීව්ර", "දුම්රිය බස්රථය වැදගත්ය තීව්‍ර"),
        ("si", "standard", "bus milk king drive", "බස් මිල්ක් කිං ඩ්‍රයිව්"),
        ("si", "pathnirvana", "ශ්‍රී ලංකාව, භාෂා ඥාන", "śrī laṁkāva, bhāşā gnāna"),
        ("si", "pathnirvana", "ඇඟ හඬ හඳ අඹ ගෘහ දුඃඛ", "æṉga haṇḍa haṉda amba gṛha duḥkha"),
        ("si", "pathnirvana", "“ඔව්”… [අද] — හෙට/අද\tමම", "'ov'. (ada) - heṭa ada mama"),
        ("si", "iso15919", "භාෂා ඥාන ගෘහ ඇඟ අඹ", "bhāṣā jñāna gr̥ha æn̆ga am̆ba"),
        ("ta", "standard", "ெபயர் milk phone", "பெயர் மில்க் ஃபோன்"),
        ("ta", "iso15919", "பள்ளிக்கூடம் அஃது ஒன்று", "paḷḷikkūṭam aḵtu oṉṟu"),
        ("ta", "iso15919", "மிகப் பழைய 2", "mikap paḻaiya iraṇṭu"),
    ],
)
def test_words_are_written_in_the_spelling(lang, spelling, text, expected):
    g2p = Phonemizer(lang, spelling=spelling, english=True)
    assert g2p.normalize(text) == expected
    assert g2p.phonemize(text) == Phonemizer(lang, english=True).phonemize(text)


def test_the_other_options_bear_on_the_standard_spelling():
    assert Phonemizer(spelling="standard").normalize("bus සදහා") == "bus සඳහා"
    assert Phonemizer(spelling="standard", respell=False).normalize("සදහා") == "සදහා"
    listed = Phonemizer(spelling="standard", lexicon={"B-52": "b oː m b ə", "සදහා": "s a d a"})
    assert listed.normalize("B-52 සදහා") == "බෝම්බ සද"
    ssml = Phonemizer(spelling="standard", markup="ssml")
    assert ssml.normalize('<phoneme ph="mamə">ඔහු</phoneme>') == "මම"


def test_every_route_has_the_spelling(cli, for_voices):
    text = "පොත් 3ක් “සදහා”\tbus."
    words = ["pot", "tunak", "saṉdahā", "bas"]
    items = for_voices.analyze(text)
    assert [word for item in items for word in item.words] == words
    assert [item.text for item in items][:2] == ["පොත්", "3ක්"]
    [sentence] = pickle.loads(pickle.dumps(for_voices)).sentences(text)
    assert sentence.spoken == "pot tunak 'saṉdahā' bas."

    flags = "--spelling", "pathnirvana", "--english"
    assert cli("normalize", "--words-only", *flags, text=text).split() == words
    record = json.loads(cli("phonemize", "--format", "jsonl", *flags, text=text))
    assert [word for item in record["items"] for word in item["words"]] == words
    assert "Spoken=tunak|" in cli("phonemize", "--format", "conllu", *flags, text=text)

    nlp = spacy.blank("si")
    nlp.add_pipe("sinhala_g2p", config={"spelling": "pathnirvana", "english": True})
    doc = nlp(text)
    assert [token._.spoken for token in doc if token._.spoken] == words
    assert (doc._.spoken, doc._.phonemes) == (sentence.spoken, for_voices.phonemize(text))


def test_a_dictionary_has_one_headword_for_each_spelling(cli):
    rows = cli("dictionary", "--spelling", "pathnirvana", text="සදහා සඳහා සඳහා මම").splitlines()
    assert [row.split("\t")[:3] for row in rows[2:]] == [
        ["saṉdahā", "s a ⁿd ə h aː", "3"],
        ["mama", "m a m ə", "1"],
    ]


def test_a_spelling_that_the_language_lacks_is_refused():
    with pytest.raises(G2PError, match="for Tamil choose written, standard, iso15919"):
        Phonemizer("ta", spelling="pathnirvana")


@given(
    st.text(st.characters(min_codepoint=0xD80, max_codepoint=0xDFF) | st.sampled_from(" \u200d"))
    | st.text(st.characters(max_codepoint=0x250) | st.characters() | st.sampled_from("මක5 <b>😀"))
)
def test_no_text_gives_a_character_outside_the_voices_alphabet(for_voices, text):
    assert set(for_voices.normalize(text)) - set("\r\n") <= VOICE_ALPHABET


def test_the_news_gives_no_character_outside_the_voices_alphabet(for_voices, news):
    assert set(for_voices.normalize(news("si"))) - {"\n"} <= VOICE_ALPHABET


@pytest.mark.parametrize("lang", ["si", "ta"])
def test_the_standard_spelling_of_the_news_has_the_phonemes_of_its_source(news, lang):
    words = "\n".join(sorted(set(re.findall(WORD_PATTERNS[lang], news(lang)))))
    g2p = Phonemizer(lang, spelling="standard")
    standard = g2p.normalize(words)
    assert standard != words
    assert g2p.phonemize(standard).split("\n") == g2p.phonemize(words).split("\n")
    assert g2p.normalize(standard).split("\n") == standard.split("\n")


def test_tamil_agrees_with_icu_but_for_its_apostrophe_and_aytam(news):
    icu = pytest.importorskip("icu")
    words = "\n".join(sorted(set(re.findall("[அ-ஹஃ][\u0b82-\u0bd7]+", news("ta")))))
    standard = Phonemizer("ta", spelling="standard").normalize(words)
    theirs = icu.Transliterator.createInstance("Tamil-Latin").transliterate
    for word, ours in zip(
        standard.split("\n"),
        Phonemizer("ta", spelling="iso15919").normalize(words).split("\n"),
        strict=True,
    ):
        assert ours == unicodedata.normalize("NFC", theirs(word)).replace("'", "").replace("ḥ", "ḵ")


def test_a_correction_is_followed_by_any_that_applies_to_its_result():
    listed = Misspellings(words={"bcz": "bcy", "q": "ax"}, stems={"a": "b", "bc": "bd", "e": "bc"})
    completed = with_second_corrections(listed)
    corrected = [completed.respell_word(word) for word in ("ax", "acx", "ex", "q", "acz")]
    assert corrected == ["bx", "bdx", "bdx", "bx", "bcy"]
