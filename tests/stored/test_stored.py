"""What users saved must open in every later release. Never remake the files of a version."""

from pathlib import Path

import pytest
import spacy

from sinhala_g2p import G2PError, Phonemizer
from sinhala_g2p.server.store import Store
from sinhala_g2p.words.lexicon import entry_parser

VERSION_1 = Path(__file__).parent / "version1"


@pytest.mark.parametrize(
    ("name", "text", "said"),
    [("chains.txt", "cera cosa", "tʃera koza"), ("weighted.model", "ගලක් යම", "ɡalak jamə")],
)
def test_learned_models(name, text, said):
    assert Phonemizer(model=VERSION_1 / name).phonemize(text) == said


def test_a_saved_component():
    nlp = spacy.blank("si")
    pipe = nlp.add_pipe("sinhala_g2p").from_disk(VERSION_1)
    assert nlp("කර Zoom")._.phonemes == "k-a-r-ax s-uu-m"
    with pytest.raises(G2PError, match="newer"):
        pipe.from_bytes(pipe.to_bytes().replace(b"version\x01", b"version\x02"))


def test_review_progress():
    store = Store(str(VERSION_1 / "reviewed.tsv"), entry_parser(None, None))
    assert (store.entries, store.skipped, store.undoable) == (
        [("කර", ("k", "a", "r", "ə"))],
        ["වන"],
        2,
    )
