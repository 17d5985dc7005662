"""Normalised text is said as its source is."""

import lzma
import re
from itertools import product
from string import ascii_uppercase

import pytest

from sinhala_g2p import Phonemizer


def without_punctuation(phonemes):
    """Return the phonemes without punctuation or spacing."""
    return re.sub(r"[^\w\u0300-\u036f]", "", phonemes)


def said_differently(g2p, texts):
    """Return the texts whose phonemes change if they are normalised first."""
    return [
        text
        for text in texts
        if without_punctuation(g2p.phonemize(text))
        != without_punctuation(g2p.phonemize(g2p.normalize(text)))
    ]


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("CID BOC", "si ai ɖi bi oː si"),
        ("FBI", "ef bːi ai"),
        ("B தரம்", "bi taɾam"),
        ("பீ.ஏ.கண்ணன்", "bi eː kaɳːan"),
        ("DNAயின்", "ɖi en eːjin"),
        ("DCயில்", "ɖi sijil"),
        ("UND", "juː en ɖi"),
        ("R&D", "aːɾ aɳʈ ɖi"),
        ("C, D", "si, ɖi"),
        ("விட்டமின் D", "ʋiʈːamin ɖi"),
        ("D பிரிவில்", "ɖi piɾiʋil"),
        ("டீ. வீரசிங்க", "ɖi ʋiːɾasiŋɡa"),
        ("ஏ.எச்.டி. சில்வா", "eː ec ɖi silʋaː"),
        ("டி.எம். சில்வா", "ɖi em silʋaː"),
        ("ரி20", "ʈi iɾubadɯ"),
        ("ரீ-56", "ʈi-aimbatːɯ aːrɯ"),
        ("ரி. கண்ணன்", "ʈi kaɳːan"),
        ("ஐ.ரீ.என்", "ai ʈi en"),
        ("டபில்யூ.கே.", "ɖabiɭjuː keː"),
        ("பா.ஜ.க", "baː ɟa ka"),
        ("எம்.பி.க்கு", "em pikːɯ"),
        ("RCBயை", "aːɾ si bijai"),
        ("SSD இன்", "es es ɖijin"),
        ("3D", "tɾiː ɖi"),
    ],
)
def test_a_letter_keeps_its_sound_in_normalised_tamil(tamil, text, said):
    assert tamil.phonemize(text) == said
    assert tamil.phonemize(tamil.normalize(text)) == said


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("ஒரு டீ வேண்டும்", "ʈiː"),
        ("என் டீ எங்கே", "ʈiː"),
        ("டீ வை", "ʈiː"),
        ("டீ சிங்கப்பூரில்", "ʈiː"),
        ("சிலோன் டீயின் பெயர்", "ɖiːjin"),
        ("கோழிப் பீ", "pːiː"),
        ("ச ரி க ம", "ɾi"),
        ("ரீ என்ட்ரி", "ɾiː"),
        ("என் பிக்கு", "bikːɯ"),
    ],
)
def test_a_word_that_is_spelt_like_a_letter_is_still_a_word(tamil, text, said):
    assert said in tamil.phonemize(text).split()


def test_an_acronym_of_three_letters_keeps_its_sound_in_normalised_tamil(tamil):
    acronyms = ["".join(letters) for letters in product(ascii_uppercase, repeat=3)]
    # These are spelt with words alone: என் டீ வை is also "put down my tea".
    assert said_differently(tamil, acronyms) == ["NDN", "NDY", "YDN", "YDY"]


@pytest.mark.parametrize("text", ["2 වන අලි සංගණනය", "25 වන වගා කන්නය", "30 වන සංරක්ෂණ දිනය"])
def test_an_ordinal_is_no_forest_in_normalised_sinhala(g2p, text):
    assert "wənə" in g2p.phonemize(text).split()
    assert "wənə" in g2p.phonemize(g2p.normalize(text)).split()


def test_the_dictionary_has_the_readings_of_letters(cli, tamil):
    text = "CID BOC ரி20 ஐ.ரீ.என் டபில்யூ.டி. சில்வா"
    table = cli("dictionary", "--lang", "ta", "--variants", "2", text=text)
    rows = [row.split("\t") for row in table.splitlines()[2:]]
    listed = {(word, phonemes.replace(" ", "")) for word, phonemes, *_ in rows}
    words = cli("normalize", "--lang", "ta", "--words-only", text=text).split()
    assert set(zip(words, tamil.phonemize(text).split(), strict=True)) <= listed


@pytest.mark.parametrize("english", [False, True])
@pytest.mark.parametrize("lang", ["si", "ta"])
def test_at_most_one_line_of_news_in_2000_is_said_differently(data, lang, english):
    with lzma.open(data / lang / "news.txt.xz", "rt", encoding="utf-8") as file:
        news = file.read().split("\n")[-10_000:]
    differing = said_differently(Phonemizer(lang, english=english), news)
    assert len(news) == 10_000
    assert len(differing) <= 5, differing
