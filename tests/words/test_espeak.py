"""Tests the phone set `espeak` against the eSpeak NG that Piper phonemises with."""

import pytest

from sinhala_g2p import Phonemizer
from sinhala_g2p.words.language import load_language

# eSpeak says each of these as we do, so only the notation could differ.
ALIKE = [
    ("si", "ධීවර", "dʰˈiːwəɹə"),
    ("si", "පැවැත්වෙයි", "pˈæwætwˌeji"),
    ("si", "පවුල", "pˈɐwulə"),
    ("si", "නෞකා", "nˈaʊkaː"),
    ("si", "මොවුන්", "mˈowun"),
    ("si", "කිව්වා", "kˈiwwaː"),
    ("si", "කව්", "kˈɐw"),
    ("si", "වූයේ", "wˈuːjeː"),
    ("si", "වුවද", "wˈuwədə"),
    ("si", "ඌරා", "ˈuːɹaː"),
    ("si", "පුංචි", "pˈuɲtʃi"),
    ("si", "දණ්ඩ", "dˈɐɳɖə"),
    ("si", "වර්ණ", "wˈɐrɳə"),
    ("si", "තුළ", "tˈuɭə"),
    ("si", "නුවණ", "nˈuwəɳə"),
    ("si", "ලිහිණි", "lˈihiɳi"),
    ("si", "වුණා", "wˈuɳaː"),
    ("si", "මෙන්ඩිස්", "mˈenɖis"),
    ("si", "දෛනික", "dˈaɪnikə"),
    ("si", "පෞලි", "pˈaʊli"),
    ("si", "'මම' (ගම) ඔහු, මම - ගම?", "mˈɐmə ɡˈɐmə ˈohu, mˈɐmə ɡˈɐmə?"),
    ("si", ", මම , ගම – ඔහු?! මම .", "mˈɐmə, ɡˈɐmə; ˈohu? mˈɐmə."),
    ("ta", "அம்மா", "ˈammaː"),
    ("ta", "மரம்", "mˈʌɹʌm"),
    ("ta", "எலி", "ʲˈeli"),
    ("ta", "ஏணி", "ʲˈeːɳi"),
    ("ta", "முக்கியம்", "mˈukkˌijʌm"),
    ("ta", "இருக்கிறது", "ˈiɹʉkkirˌʌdʉ"),
    ("ta", "இருக்கலாம்", "ˈiɹʉkkˌʌlaːm"),
    ("ta", "ஏற்பாடு", "ʲˈeːrpˌaːɖʉ"),
    ("ta", "மிகப் பல", "mˈiɡʌp pˈʌlʌ"),
    ("ta", "அந்தக் கடை", "ˈandʌk kˈʌɖaɪ"),
    ("ta", "அஃது", "ˈaɣdʉ"),
    ("ta", "ஶ்ரீ", "ʃɹˈiː"),
    ("ta", "படம் (மரம்); 'எலி'!", "pˈʌɖʌm mˈʌɹʌm; ʲˈeli!"),
]


@pytest.fixture(scope="module")
def espeak():
    phonemizer = pytest.importorskip("piper.phonemize_espeak").EspeakPhonemizer()
    return lambda lang, text: " ".join(map("".join, phonemizer.phonemize(lang, text)))


@pytest.mark.parametrize(("lang", "text", "written"), ALIKE)
def test_the_notation(lang, text, written):
    assert Phonemizer(lang, phoneset="espeak").phonemize(text) == written


@pytest.mark.parametrize(("lang", "text", "written"), ALIKE)
def test_espeak_writes_the_same(espeak, lang, text, written):
    assert espeak(lang, text) == written


def test_a_syllable_that_espeak_only_counts_is_not_written():
    g2p = Phonemizer("ta", phoneset="espeak", syllable_separator=".")
    assert g2p.phonemize("முக்கியம்") == "mˈu.kkˌi.jʌm"


@pytest.mark.parametrize(
    ("word", "written"),
    [
        ("පුණ්\u200dයාන", "pˈuɳɳjaːnə"),  # One letter is said twice.
        ("ළිඳෙල්ලු", "ɭˈindellu"),
        ("කෙළින්ම", "kˈeɭinmə"),
        ("12", "dˈoɭɐhɐ"),
    ],
)
def test_every_output_writes_a_phoneme_by_its_letter(cli, word, written):
    g2p = Phonemizer(phoneset="espeak")
    assert g2p.phonemize(word) == written
    [item] = g2p.analyze(word)  # The word is in the cache by now, but without its syllables.
    phonemes = item.pronunciations[0].phonemes
    assert "".join(phonemes) == written.replace("ˈ", "")
    assert str(g2p.alternatives(word)[0]) == written
    assert " ".join(phonemes) in cli("dictionary", "--phoneset", "espeak", text=word)
    assert "tells letters apart" in cli("explain", "--phoneset", "espeak", word)


@pytest.mark.parametrize(
    ("word", "listed", "written"),
    [
        ("කණ", "k u n u", "kˈuɳu"),
        ("කණ", "n u n u", "nˈunu"),
        ("කණන", "k u n u", "kˈunu"),
        ("kuna", "k u n u", "kˈunu"),
    ],
)
def test_listed_phonemes_are_written_by_their_letters_if_they_pair_up(write, word, listed, written):
    g2p = Phonemizer(phoneset="espeak", lexicon=write("own.tsv", f"{word}\t{listed}\n"))
    assert g2p.phonemize(word) == written


def test_the_inventory_has_the_symbols_for_letters():
    assert {"ɳ", "ɭ", "aɪ"} <= set(Phonemizer(phoneset="espeak").inventory)
    assert {"ɳ", "ɭ", "aɪ"}.isdisjoint(Phonemizer().inventory)


def test_the_inventory_has_the_aspirates_that_the_set_always_writes(cli):
    assert "dʰ\tdʰ\n" in cli("inventory", "--phoneset", "espeak")


@pytest.mark.parametrize("lang", ["si", "ta"])
def test_every_symbol_is_one_that_espeak_writes(espeak, lines, lang):
    g2p = Phonemizer(lang, phoneset="espeak", english=True, foreign="drop")
    script = load_language(lang).script
    text = "\n".join([*lines(f"{lang}/text-[npt]*"), *(text for _, text, _ in ALIKE)])
    theirs = "".join(espeak(lang, word) for word in set(script.word.findall(text)))
    english = "The quick zebra should measure five boys' thoughts on church and jazz"
    ours = "".join([g2p.phonemize(f"{text} {english}"), *g2p.inventory])
    assert set(ours) - set(theirs) <= set(" \n!,.:;?")
