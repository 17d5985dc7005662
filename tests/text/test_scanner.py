"""The run scanner must give what its slow reference gives, which scans an atom at a time."""

from random import Random

import pytest
from hypothesis import given
from hypothesis import strategies as st

from sinhala_g2p import Phonemizer
from sinhala_g2p.phonemizer import reader_of

# Pieces of text, chosen so that runs and atoms often end in different places.
PARTS = [
    *"කගතමරලඅාිුේංகசதபமாு்ெ",
    *"0159௨෧½",
    *".,-/:;?@_'’()%$…“",
    *"Aaxzé\u0301",
    *[" "] * 12,
    *("  ", "\t", "\n", "\r\n", "\xa0", "\u2028", "\u200b", "\u200d", "\0", "😀", "中"),
    *("මම ", " කර ", "රු.", "ක්", "10:30", "மிகப் பழைய", "ரூ.", "it's", "www.a.lk", "<b>", "BOC"),
    "ක" * 16,  # As long as a key that is hashed in one block.
    "ක" * 32,  # As long as a word that is pronounced in a batch.
    " Y%S ,xld m%cd;dka;%sl iudcjd§ ckrch ",  # A legacy font.
]
TEXTS = st.lists(st.sampled_from(PARTS), max_size=60).map("".join)
OPTIONS = [
    {"lang": "si"},
    {"lang": "ta"},
    {"lang": "si", "english": True, "foreign": "drop", "lexicon": {"මම": "m a m a", "ax": "a"}},
]


def make_reference(**options):
    g2p = Phonemizer(**options)
    reader_of(g2p).engine.scanner.scans_atom_by_atom = True
    return g2p


def read_every_way(g2p, text):
    """Return outputs that between them show every field of the scanner's rows."""
    reader = reader_of(g2p)
    return {
        "phonemes and counts": reader.engine.read_lines(reader.phonemes, f"{text}\n".encode(), 1),
        "normalized": g2p.normalize(text),
        "items": g2p.analyze(text),
    }


def assert_agree_cold_and_warm(options, text):
    expected = read_every_way(make_reference(**options), text)
    g2p = Phonemizer(**options)
    for cache in "cold", "warm":
        for name, output in read_every_way(g2p, text).items():
            # A bare comparison would have pytest work out the difference of two long texts.
            is_same = output == expected[name]
            assert is_same, f"{name} differ with a {cache} cache"


@pytest.fixture(scope="module", params=OPTIONS, ids=str)
def fast_and_reference(request):
    return Phonemizer(**request.param), make_reference(**request.param)


@given(text=TEXTS)
def test_a_short_text_is_scanned_as_the_reference_scans_it(fast_and_reference, text):
    """The first reading meets the text's new atoms, and the second finds them in the cache."""
    fast, reference = fast_and_reference
    expected = read_every_way(reference, text)
    assert read_every_way(fast, text) == expected
    assert read_every_way(fast, text) == expected


@pytest.mark.parametrize("options", OPTIONS, ids=str)
@pytest.mark.parametrize("seed", [1, 2])
def test_a_text_of_many_batches_is_scanned_as_the_reference_scans_it(options, seed):
    assert_agree_cold_and_warm(options, "".join(Random(seed).choices(PARTS, k=30_000)))


@pytest.mark.parametrize(("lang", "letters"), [("si", "කතමරවඅාිේ\u200d"), ("ta", "கசதபமஅாுெ்")])
def test_words_are_pronounced_in_batches_as_they_are_alone(lang, letters):
    random = Random(1)
    words = ["".join(random.choices(letters, k=random.randint(1, 8))) for _ in range(20_000)]
    assert_agree_cold_and_warm({"lang": lang}, " ".join(words))


def test_a_language_in_latin_letters_is_scanned_as_the_reference_scans_it(cli, examples, tmp_path):
    """Its words mix bytes inside and outside ASCII, and so can span several runs."""
    cli("learn", examples / "italian.tsv", "-o", "italian.model")
    text = "".join(Random(1).choices("acinot   àèò.,5\n", k=20_000))
    assert_agree_cold_and_warm({"model": tmp_path / "italian.model"}, text)
