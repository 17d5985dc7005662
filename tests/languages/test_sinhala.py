"""How the Sinhala models pronounce single words."""

import re

import pytest
from hypothesis import given
from hypothesis import strategies as st

from sinhala_g2p import Phonemizer
from sinhala_g2p.words.ipa import is_vowel

# In these lists each word is followed by its phonemes.
PAPER_2006 = """නම්‍යයි namjai ඍණ rinə කෘතිය krutijə පෘෂ්ඨය pruʃʈəjə උත්කෘෂ්ට utkruʃʈə ද də"""
EXCEPTIONS = """ප්‍රවෘත්ති prəwurti සමෘද්ධි samurdi විවෘත wiwurtə ජනශ්‍රැති ɟanəʃruti ක්‍රෑර kruːrə
    කරත්තය karattəjə කරවල karəwələ අම්ම ammaː අක්ක akkaː ගත්ත ɡattaː ෆැෂන් fæʃən කැම්පස් kæmpəs"""
PAPER_2018 = """අග්‍ර aɡɡrə චිත්‍ර cittrə අන්‍ය annjə සත්‍ය sattjə ක්‍රම krəmə ශ්‍රම ʃrəmə ධ්‍යාන djaːnə
    චන්ද්‍ර candrə අචින්ත්‍ය acintjə ඉංග්‍රීසි iŋɡriːsi සංඛ්‍යා saŋkjaː ප්‍රඥා prakɲaː ඥාන ɲaːnə
    මෘදු mrudu විස්තෘත wistrutə විකෘති wikurti හෘද hərdə සහෘද sahurdə ඍතු irtu ඖෂධ auʃədə
    අවුකන aukənə අව්ව auwə නවකතා nawəkataː"""
LEARNED = """අමාත්‍යවරයා amaːttjəwərəjaː රාත්‍රි raːttri දුම්රිය dumrijə කාර්යය kaːrjəjə බවත්ය bawatjə
    විවෘතව wiwurtəwə ජර්මනිය ɟəːmənijə ජනාධිපති ɟanaːdipəti කළේය kəleːjə
    ක kə වල wələ සකස් sakas රෝහලේ roːhaleː පෙරවරු perəwaru පස්වරු paswaru වෘත්තීය wurtiːjə
    වලට wələʈə වලින් wəlin කරේ kəreː කළද kələdə කළත් kəlat වනදා wənədaː වනදාට wənədaːʈə
    වනදායි wənədaːi වනබවයි wənəbawai වනවිට wənəwiʈə දහනව dahanawə දහහතරට dahahatərəʈə
    හතරෙන් hatəren පරීක්ෂා pariːkʃaː රෝහලක් roːhalak ප්‍රවාහනයට prəwaːhanəjəʈə
    විගණනය wiɡanənəjə විගණකාධිපති wiɡanəkaːdipəti ප්‍රාග්ධනය praːɡdanəjə පන්නල pannələ
    කරන්දෙණියේ karandenijeː ඇෆ්ගනිස්ථානය æfɡanistaːnəjə ප්‍රයිවට් praiwəʈ"""


@pytest.mark.parametrize(
    ("model", "examples"),
    [
        ("wasala2006", f"{PAPER_2006} {EXCEPTIONS}"),
        ("nadungodage2018", f"{PAPER_2018} {EXCEPTIONS}"),
        ("default", f"{PAPER_2006} {PAPER_2018} {EXCEPTIONS} {LEARNED}"),
    ],
)
@pytest.mark.parametrize("joiner", ["\u200d", ""])
def test_a_model_says_its_examples_with_or_without_joiners(model, examples, joiner):
    fields = examples.replace("\u200d", joiner).split()
    expected = dict(zip(fields[::2], fields[1::2], strict=True))
    g2p = Phonemizer(model=model)
    assert {word: g2p.phonemize(word) for word in expected} == expected


@pytest.mark.parametrize(
    ("model", "min_accuracy"), [("wasala2006", 87.5), ("nadungodage2018", 88.5)]
)
def test_accuracy_of_the_rule_based_models(score, model, min_accuracy):
    assert score("si", "si/lexicon-dev.tsv", Phonemizer(model=model).phonemize) >= min_accuracy


@pytest.mark.parametrize(
    ("word", "syllables"),
    [
        ("පොත", "po.tə"),
        ("මල්ලී", "mal.liː"),
        ("ප්‍රශ්නය", "praʃ.nə.jə"),
        ("සම්ප්‍රේක්ෂණ", "sam.preːk.ʃə.nə"),
        ("සංස්කෘතිය", "saŋs.kru.ti.jə"),
        ("අඬ", "a.ⁿɖə"),
        ("අණ්ඩ", "an.ɖə"),
    ],
)
def test_a_word_is_divided_into_syllables(g2p, word, syllables):
    assert ".".join(g2p.pronounce(word).syllables) == syllables


@pytest.mark.parametrize(
    ("typed", "clean"),
    [
        ("ග\u0dd9\u0dcaන", "ගේන"),
        ("ප\u0dd9\u0dcfත", "පොත"),
        ("ල\u0dd9\u0dcf\u0dcaක", "ලෝක"),
        ("ව\u0dd9\u0dd9ර", "වෛර"),
        ("\u0dd9දක", "දෙක"),
        ("කි\u0dd9ල\u0dcf\u0dca", "කිලෝ"),
        ("අපේ\u200d්\u200dරල්", "අප්‍රේල්"),
        ("අ\u0dcfවා", "ආවා"),
        ("අ\u0dd0ත", "ඇත"),
        ("එ\u0dcaක", "ඒක"),
        ("ප\u200d්\u200dරශ්න", "ප්‍රශ්න"),
        ("ගි\u0dd2යා", "ගියා"),
        ("ම\u200bල\ufeffක\u200c්\xad", "මලක්"),
        ("ලoකා", "ලංකා"),
        ("ග`ග", "ගඟ"),
    ],
)
def test_a_mistyped_word_is_said_as_its_clean_form(g2p, typed, clean):
    assert g2p.phonemize(typed) == g2p.phonemize(clean)
    assert [(item.start, item.text) for item in g2p.analyze(f" {typed} ")] == [(1, typed)]


VIRAMA = "්"
# A consonant and its vowel sign, which may be missing or the virama.
SYLLABLES = st.tuples(
    st.sampled_from("කඛගචජටඩණතදධනපබභමරලශෂසහළෆඟඳ"), st.sampled_from(["", "", *"ාැිීුෙේොෝෘ්"])
)


@given(st.lists(SYLLABLES, min_size=1, max_size=12))
def test_the_model_keeps_the_syllables_and_the_final_length(g2p, syllables):
    word = "".join(map("".join, syllables))
    written_vowels = len(syllables) - word.count(VIRAMA)
    readings = g2p.alternatives(word)
    assert readings
    for reading in readings:
        assert len(list(filter(is_vowel, reading.phonemes))) == written_vowels
        assert set(reading.phonemes) <= set(g2p.inventory)
        if word[-1] in "ාීේෝ":
            assert reading.phonemes[-1].endswith("ː")


def test_real_words_have_only_the_phonemes_of_the_inventory(g2p, lines):
    words = [line.split("\t")[0] for line in lines("si/word-counts.tsv")[::10]]
    said = " ".join(map(Phonemizer(phoneme_separator=" ", foreign="drop").phonemize, words))
    assert set(re.sub(r"[.,]", " ", said).split()) <= set(g2p.inventory)
