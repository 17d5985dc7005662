import re

import pytest
from hypothesis import given
from hypothesis import strategies as st

from sinhala_g2p import Phonemizer
from sinhala_g2p.words.language import is_vowel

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
def test_examples(model, examples, joiner):
    words = examples.replace("\u200d", joiner).split()
    say = Phonemizer(model=model).phonemize
    assert {word: say(word) for word in words[::2]} == dict(
        zip(words[::2], words[1::2], strict=True)
    )


@pytest.mark.parametrize(("model", "least"), [("wasala2006", 87.5), ("nadungodage2018", 88.5)])
def test_accuracy_of_the_rules(score, model, least):
    assert score("si", "si/lexicon-dev.tsv", Phonemizer(model=model).phonemize) >= least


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
def test_syllables(g2p, word, syllables):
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


SYLLABLES = st.tuples(
    st.sampled_from("කඛගචජටඩණතදධනපබභමරලශෂසහළෆඟඳ"), st.sampled_from(["", "", *"ාැිීුෙේොෝෘ්"])
)


@given(st.lists(SYLLABLES, min_size=1, max_size=12))
def test_the_model_keeps_the_syllables_and_the_final_length(g2p, syllables):
    word = "".join(map("".join, syllables))
    for said in g2p.alternatives(word):
        assert sum(map(is_vowel, said.phonemes)) == sum(sign != "්" for _, sign in syllables)
        assert set(said.phonemes) <= set(g2p.inventory)
        if word[-1] in "ාීේෝ":
            assert said.phonemes[-1].endswith("ː")


def test_the_rules_and_the_model_have_the_same_phonemes(g2p, lines):
    words = [line.split("\t")[0] for line in lines("si/word-counts.tsv")[::10]]
    said = " ".join(map(Phonemizer(phoneme_separator=" ", foreign="drop").phonemize, words))
    assert set(re.sub(r"[.,]", " ", said).split()) <= set(g2p.inventory)
