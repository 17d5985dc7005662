"""What users saved must open in every later release. Never remake the files of a version."""

import pickle
from pathlib import Path

import pytest
import spacy
from spacy.tokens import Doc, DocBin

from sinhala_g2p import G2PError, Phonemizer
from sinhala_g2p.server.review_file import ReviewFile
from sinhala_g2p.words.lexicon import entry_parser

VERSION_1 = Path(__file__).parent / "version1"
VERSION_2 = Path(__file__).parent / "version2"
VERSION_3 = Path(__file__).parent / "version3"


@pytest.mark.parametrize(
    ("name", "text", "said"),
    [("chains.txt", "cera cosa", "tʃera koza"), ("weighted.model", "ගලක් යම", "ɡalak jamə")],
)
def test_learned_models(name, text, said):
    assert Phonemizer(model=VERSION_1 / name).phonemize(text) == said


def test_a_rule_file_and_a_lexicon():
    g2p = Phonemizer(model=VERSION_1 / "own.rules", lexicon=VERSION_1 / "lexicon.tsv")
    assert g2p.phonemize("මම ගම Zoom") == "mama ɡaːmə suːm"


def test_a_pickled_component():
    pipe = pickle.loads((VERSION_1 / "component.pickle").read_bytes())
    assert pipe(spacy.blank("si")("Zoom 3ක්"))._.phonemes == "suːm tunak"


def test_a_saved_component():
    nlp = spacy.blank("si")
    nlp.add_pipe("sinhala_g2p").from_disk(VERSION_1)
    assert nlp("කර Zoom")._.phonemes == "k-a-r-ax s-uu-m"


def test_a_saved_component_of_a_later_version_is_refused():
    pipe = spacy.blank("si").add_pipe("sinhala_g2p")
    with pytest.raises(G2PError, match="newer"):
        pipe.from_bytes(pipe.to_bytes().replace(b"version\x03", b"version\x04"))


def test_a_saved_component_has_the_settings_of_its_version():
    for folder, said in (VERSION_1, "k-i-r-ii-m-ax"), (VERSION_2, "kirimə"):
        nlp = spacy.blank("si")
        nlp.add_pipe("sinhala_g2p").from_disk(folder)
        assert nlp("කිරිම")._.phonemes == said


def test_english_and_punctuation_as_they_were_saved():
    folder = VERSION_2 / "english"
    nlp = spacy.blank("si")
    nlp.add_pipe("sinhala_g2p").from_disk(folder)
    [doc] = DocBin().from_disk(folder / "docs.spacy").get_docs(nlp.vocab)
    assert doc._.phonemes == nlp(doc.text)._.phonemes == "bˈuk , mˈɐmə ."


def test_markup_a_spelling_and_a_house_style_as_they_were_saved():
    nlp = spacy.blank("si")
    nlp.add_pipe("sinhala_g2p").from_disk(VERSION_3)
    [doc] = DocBin().from_disk(VERSION_3 / "docs.spacy").get_docs(nlp.vocab)
    pipe = pickle.loads((VERSION_3 / "component.pickle").read_bytes())
    for each in doc, nlp(doc.text), pipe(nlp.make_doc(doc.text)):
        assert each._.phonemes == "suːm niu joːk busal pahak"
        assert each._.spoken == "sūm niv yōk busal pahak"
        assert each[-1]._.kind == "measure"
    g2p = pickle.loads((VERSION_3 / "phonemizer.pickle").read_bytes())
    assert g2p.normalize(doc.text) == doc._.spoken


def test_review_progress():
    store = ReviewFile(str(VERSION_1 / "reviewed.tsv"), entry_parser(None, None))
    assert (store.entries, store.skipped, store.last) == (
        [("කර", ("k", "a", "r", "ə"))],
        ["වන"],
        "# skipped\tවන",
    )


@pytest.mark.parametrize("version", [1, 2])
def test_the_records_of_docs(version):
    """A Doc with a chosen reading, a part of it, and one whose output has a layout."""
    nlp = spacy.blank("si")
    nlp.add_pipe("sinhala_g2p")
    saved = DocBin().from_disk(VERSION_1.with_name(f"version{version}") / "docs.spacy")
    whole, part, laid_out = saved.get_docs(nlp.vocab)
    assert whole._.phonemes == "karə rupijal pahak ɡattaː."
    assert whole._.spoken == "කර රුපියල් පහක් ගත්තා."
    assert [(token._.spoken, token._.stress) for token in part[:2]] == [
        ("රුපියල් පහක්", (1, 0, 0, 1, 0)),
        ("", ()),
    ]
    assert laid_out._.phonemes == "mamə|tunak"
    whole[-2]._.phonemes = "ɡ a"
    assert Doc.from_docs([part, whole])._.phonemes == (
        "rupijal pahak ɡattaː. karə rupijal pahak ɡa."
    )


def test_the_records_of_a_later_version_are_refused():
    nlp = spacy.blank("si")
    nlp.add_pipe("sinhala_g2p")
    doc = nlp("මම")
    doc.user_data = {key: f"4{value[1:]}" for key, value in doc.user_data.items()}
    with pytest.raises(G2PError, match=r"version 4.*newer"):
        _ = doc._.phonemes
