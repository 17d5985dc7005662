"""The default models read whole families of words rightly, and leave their look-alikes alone."""

import pytest

from sinhala_g2p import Phonemizer


@pytest.fixture(scope="module")
def sinhala():
    return Phonemizer("si")


@pytest.fixture(scope="module")
def tamil():
    return Phonemizer("ta")


@pytest.mark.parametrize("ending", ["ය", "යේ", "යට", "යක්", "යකට", "යෙන්", "යේදී", "යත්"])
@pytest.mark.parametrize(
    ("stem", "said"),
    [
        ("සංසද", "saŋsad"),
        ("ප්‍රගති", "prəɡati"),
        ("අන්තර්ගත", "antərɡat"),
        ("උද්ධමන", "uddamən"),
        ("ත්‍රිකුණාමල", "trikunaːmal"),
    ],
)
def test_an_inflected_form_keeps_the_a_of_its_base(sinhala, stem, said, ending):
    assert sinhala.phonemize(stem + ending).startswith(said)


@pytest.mark.parametrize("ending", ["ත්", "ද", "හ", "හොත්", "යුතුයි", "හැකි", "ාම", "ාය", "ෙමු", "ේද"])
def test_the_misspelt_verb_is_said_as_the_right_one_is(sinhala, ending):
    assert sinhala.phonemize("කල" + ending) == sinhala.phonemize("කළ" + ending)
    assert sinhala.phonemize("කල" + ending).startswith("kəl")


@pytest.mark.parametrize("clitic", ["ත්", "ද", "ම", "යි", "ටත්", "ටම", "ටද", "ින්ම", "ිනුත්", "දීත්"])
def test_the_plural_ending_is_said_apart_as_it_is_when_joined(sinhala, clitic):
    assert sinhala.phonemize("වල" + clitic).startswith("wəl")


@pytest.mark.parametrize(
    ("word", "said"),
    [
        ("කෙටුම්පතක්", "keʈumpatak"),
        ("රෝහලක", "roːhaləkə"),
        ("සැකකරුන්", "sækəkarun"),
        ("ට්‍රස්ට්", "ʈrasʈ"),
        ("ගැසට්ටුවක්", "ɡæsaʈʈuwak"),
        ("හර්ෂිතා", "harʃitaː"),
        # These only look like those.
        ("අනාගතය", "anaːɡətəjə"),
        ("නුවර", "nuwərə"),
        ("කලකට", "kaləkəʈə"),
        ("කලාව", "kalaːwə"),
        ("වළට", "waləʈə"),
    ],
)
def test_a_sinhala_word_has_the_vowels_of_its_family(sinhala, word, said):
    assert sinhala.phonemize(word) == said


def test_explain_names_the_rule_that_corrected_the_model(sinhala):
    assert any(step.rule.startswith("A loan has a") for step in sinhala.explain("ට්‍රස්ට්"))


def test_readings_that_a_rule_makes_alike_are_offered_once(sinhala):
    readings = [str(reading) for reading in sinhala.alternatives("ප්‍රගතියට")]
    assert readings[0] == "prəɡatijəʈə"
    assert len(set(readings)) == len(readings)


@pytest.mark.parametrize("word", ["බදින්න", "බැදගන්න", "ඉදුණු", "මිට", "විදින", "ඇදුම"])
def test_a_word_of_the_kitchen_or_the_clinic_is_not_respelt(sinhala, word):
    assert sinhala.phonemize(word) == Phonemizer(respell=False).phonemize(word)


@pytest.mark.parametrize(
    ("word", "said"),
    [
        ("கிலோமீற்றருக்கு", "kiloːmiːʈːaɾukːɯ"),
        ("சென்ரிமீற்றர்", "senʈimiːʈːaɾ"),
        ("பெற்றோலியம்", "peʈɾoːlijam"),
        ("கிரிக்கெற்றில்", "kiɾikːeʈːil"),
        ("ரிக்கெற்", "ʈikːeʈ"),
        ("ரிக்கற்றுகள்", "ʈikːaʈːuɡaɭ"),
        ("ஹற்றனில்", "haʈːanil"),
        ("வோல்ற்", "ʋoːlʈ"),
        ("லைற்", "laiʈ"),
        ("பற்ரிக்", "paʈɾik"),
        ("வற்வரி", "ʋaʈʋaɾi"),
    ],
)
def test_sri_lankan_tamil_writes_an_english_t_with_an_r(tamil, word, said):
    assert tamil.phonemize(word) == said


@pytest.mark.parametrize(
    "word",
    [
        *["பெற்றோர்", "வெற்றி", "சீற்றம்", "சிற்றரசு", "ஏற்றருளும்", "நஞ்சேற்றம்", "வயிற்றில்"],
        *["சிக்கற்ற", "கடற்", "நெற்", "செந்நெற்", "கடவுச்சொற்", "செயற்திட்டம்", "அவற்றை"],
    ],
)
def test_a_native_tamil_word_keeps_its_r(tamil, word):
    assert tamil.phonemize(word) == Phonemizer("ta", "ramakrishnan").phonemize(word)
