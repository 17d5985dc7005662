"""Holds the sample texts that every format is tried on."""

from pathlib import Path

import pytest

from sinhala_g2p import Phonemizer

AWKWARD = 'මම "කඳ | <b>&amp; \\p [[x]] ]]> \x01\tරු.\t5 # _ = \u2028 කද.'


@pytest.fixture(params=["awkward", "sinhala", "tamil"])
def corpus(request, write):
    """Return some lines, a phonemizer for them, and the arguments that name them."""
    lang, texts = "si", [AWKWARD, "", "මම"]
    if request.param != "awkward":
        path = Path(__file__).with_name(f"{request.param}.txt")
        lang, texts = request.param[:2], path.read_text("utf-8").splitlines()
    return texts, Phonemizer(lang), (write("in.txt", "\n".join(texts)), "--lang", lang)


@pytest.fixture
def metadata(corpus):
    """Return a table of audio files, with the lines of the corpus that have something to say."""
    texts, g2p, _ = corpus
    texts = [text for text in texts if g2p.pronounce(text).phonemes]
    return "".join(f"take{number}.wav|{text}\n" for number, text in enumerate(texts))
