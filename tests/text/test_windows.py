"""A long line is read a window at a time, and must come out as it does from one whole table."""

from itertools import islice, product
from random import Random

import pytest

from sinhala_g2p import G2PError, Phonemizer
from sinhala_g2p._native.text import WordsOnly
from sinhala_g2p.formats.conllu import Conllu
from sinhala_g2p.formats.jsonl import JsonLines
from sinhala_g2p.phonemizer import reader_of

NO_WINDOWS = 1 << 30  # A window size that no text reaches.
LEGACY = "Y%S ,xld m%cd;dka;%sl iudcjd§ ckrch"
PARTS = [
    *"0159.,-/:%$()…\t\u2028\xa0\u200b😀",
    *[" "] * 12,
    *("මම", "කර", " වන ", "රු.", "පෙ.ව.", "10.30", "ක්", " සිට ", "2024-01-05", "7" * 40, " - "),
    *("மிகப் பழைய", "அந்தக் ", "கடை", "ரூ.", "ஆம்"),
    *("Rs", "BOC", "hello", "www.a.lk", '<a href="x y">', "&amp;", f" {LEGACY} "),
]
OPTIONS = [
    {"lang": "si"},
    {"lang": "ta"},
    {"lang": "ta", "word_separator": " | ", "english": True, "punctuation": "separate"},
    {"lang": "si", "foreign": "drop"},
]


def read_in_windows(window_size, g2p, text):
    """Return what each kind of output makes of the text, with the counts that go with it."""
    reader = reader_of(g2p)
    reader.engine.window_size = window_size
    outputs = [
        reader.phonemes,
        reader.running_text(has_phonemes=False),
        WordsOnly(ends_texts=True),
        JsonLines().output(reader),
        Conllu().output(reader),
    ]
    return [
        *(reader.engine.read_counting(output, text, 1) for output in outputs),
        *(reader.engine.read_lines(output, f"{text}\n".encode(), 1) for output in outputs),
        reader.find_foreign(text, 500),
        g2p.analyze(text),
    ]


def assert_windows_change_nothing(options, text, window_sizes):
    g2p = Phonemizer(**options)
    expected = read_in_windows(NO_WINDOWS, g2p, text)
    for window_size in window_sizes:
        # A bare comparison would have pytest work out the difference of two long texts.
        is_same = read_in_windows(window_size, g2p, text) == expected
        assert is_same, window_size


@pytest.mark.parametrize("options", OPTIONS, ids=str)
@pytest.mark.parametrize("breaks", ["", "\n\r"])
def test_mixed_text_is_read_alike_wherever_the_windows_fall(options, breaks):
    text = "".join(Random(1).choices([*PARTS, *breaks], k=12_000))
    assert_windows_change_nothing(options, text, [1, 61, 5000])


@pytest.mark.parametrize(
    "text",
    [
        pytest.param("1-" * 9000, id="pairs that depend on the start of the line"),
        pytest.param("7" * 20_000, id="an item of many rows"),
        pytest.param("…" * 9000, id="one run of many atoms"),
        pytest.param("මම" + " " * 9000 + "මම " * 9000 + "\t", id="white space"),
        pytest.param("5, " * 6000 + LEGACY, id="a font that shows late"),
        pytest.param(
            "මම" + "," * 9000 + " 5" * 6000 + f" {LEGACY} මම", id="a font that starts late"
        ),
    ],
)
def test_windows_do_not_change_a_reading_that_depends_on_distant_text(text):
    assert_windows_change_nothing({}, text, [7, 3000])


@pytest.mark.parametrize(
    ("lang", "letters", "phrase"),
    [("si", "කගතදනමයරලවසහපබ", "රු. 5ක් කර"), ("ta", "கஙசஞடணதநபமயரலவ", "மிகப் பழைய 5")],
)
def test_a_line_with_more_words_than_the_cache_holds_is_read_whole(lang, letters, phrase):
    words = map("".join, islice(product(letters, repeat=5), 360_000))
    lines = [f"{' '.join(islice(words, 40))}, {phrase}," for _ in range(9000)]
    expected = " ".join(Phonemizer(lang).stream(lines))
    assert Phonemizer(lang).phonemize(" ".join(lines)).split(" ") == expected.split(" ")
    whole = Phonemizer(lang)
    reader_of(whole).engine.window_size = NO_WINDOWS
    assert whole.phonemize(" ".join(lines)).split(" ") == expected.split(" ")


def test_the_offset_of_foreign_text_counts_from_the_start_of_a_long_line():
    with pytest.raises(G2PError, match="'hello' at character 300001"):
        Phonemizer(foreign="error").phonemize("මම " * 100_000 + "hello")
