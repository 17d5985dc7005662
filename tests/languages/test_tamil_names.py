"""Loans and names, whose voicing Tamil letters cannot show."""

from pathlib import Path
from typing import NamedTuple

import pytest

import sinhala_g2p
from sinhala_g2p import Phonemizer

LOAN_LISTS = Path(sinhala_g2p.__file__).parent / "languages" / "ta" / "loans"

NATIVE_WORDS = """பின் பேர் போர் போல் பால் பச்சை பாம்பு பாலங்கள் காயங்கள் காலி கணித்து தானியங்கி கங்காரு
    புத்தாண்டு புத்தாடை புத்தரிசி சுத்திகரிப்பு அதிகரிக்கும் ஆரம்பத்தில் பின்னரான ஒதுங்க உகந்த
    அதன்பால் மீன்பிடி சேகரிப்பு ஆகுமாறு செய்வதென்ன பெஞ்சு"""


class Entry(NamedTuple):
    """A line of a list of loans, such as `word டீ = ɖ i`."""

    kind: str
    spelling: str
    phonemes: str


def pairs(text):
    """Return each word of the text with the phonemes that follow it."""
    words = text.split()
    return list(zip(words[::2], words[1::2], strict=True))


@pytest.fixture(scope="module")
def paper():
    """Return a phonemizer with the rules of the paper alone, which knows no loans."""
    return Phonemizer("ta", "ramakrishnan")


@pytest.fixture(scope="module")
def entries():
    found = []
    for path in LOAN_LISTS.iterdir():
        for line in path.read_text("utf-8").splitlines():
            if line and not line.startswith("#"):
                kind, spelling, _equals, *phonemes = line.split()
                found.append(Entry(kind, spelling, "".join(phonemes)))
    return found


@pytest.mark.parametrize(
    ("word", "said"),
    pairs("""பெர்னாண்டோ feɾnaːɳɖoː கம்மன்பில ɡamːanpila ராஜபக்ஷ ɾaːɟapakʂa மகிந்த mahinda
    கம்பஹா ɡambahaː கொடகவெல ɡoɖakaʋela பாக்கிஸ்தான் paːkːistaːn பிரான்ஸ் fiɾaːns
    டெஸ்ட் ʈesʈ பிரிட்டிஷ் biɾiʈːiʂ கோல் ɡoːl பிபிசி bibisi பௌத்த baudːa"""),
)
def test_a_listed_name_has_the_voicing_of_its_own_language(tamil, word, said):
    assert tamil.phonemize(word) == said


@pytest.mark.parametrize(
    ("word", "said"),
    pairs("""கம்பஹாவிலிருந்து ɡambahaːʋiliɾundɯ பைடனுக்கு baiɖanukːɯ பஸ்ஸில் basːil
    அனுராதபுரத்தில் anuɾaːdapuɾatːil டேவிட் ɖeːʋiɖ டேவிட்டின் ɖeːʋiʈːin"""),
)
def test_a_name_keeps_its_voicing_before_a_suffix(tamil, word, said):
    assert tamil.phonemize(word) == said


@pytest.mark.parametrize(
    ("word", "said"),
    pairs("""டொரிக் ɖoɾik நந்தபால nandapaːla வெலபிட்டிய ʋelapiʈːija மெதபொல medapola
    விமலபுர ʋimalapuɾa சுனிலபிரிய sunilapiɾija ஹேமதுங்க heːmatuŋɡa நவதிலக naʋatilaka
    சுமனதிஸ்ஸ sumanatisːa மலந்தோட்டை malantoːʈːai நவசேகர naʋaseːkaɾa ரமணகுமார் ɾamaɳakumaːɾ
    ஹல்கந்த halkanda வெலகும்புர ʋelakumbuɾa வெலகெட்டிய ʋelakeʈːija மின்சாரம் minsaːɾam"""),
)
def test_rules_voice_words_that_are_not_listed(tamil, word, said):
    assert "lexicon" not in {reading.source for reading in tamil.alternatives(word)}
    assert tamil.phonemize(word) == said


@pytest.mark.parametrize("word", NATIVE_WORDS.split())
def test_a_native_word_that_looks_like_a_name_is_left_alone(tamil, paper, word):
    assert tamil.phonemize(word) == paper.phonemize(word)


def test_the_letter_t_is_not_voiced_by_the_rule_for_loans(tamil):
    assert tamil.phonemize("TV, CID") == "ʈi ʋi, si ai ɖi"


def test_the_papers_model_knows_no_names(paper):
    assert paper.phonemize("டேனியல் கம்பஹா நந்தபால") == "ʈeːnijal kambahaː nandabaːla"


def test_an_entry_changes_only_what_spelling_cannot_show(paper, entries):
    unvoiced = str.maketrans("ɡhɖdbfcɟ", "kkʈtppss")
    changed = [
        entry.spelling
        for entry in entries
        if entry.phonemes.translate(unvoiced) != paper.phonemize(entry.spelling).translate(unvoiced)
    ]
    assert len(entries) > 1000
    assert changed == []


def test_no_entry_is_listed_twice(entries):
    assert len({(entry.kind, entry.spelling) for entry in entries}) == len(entries)
