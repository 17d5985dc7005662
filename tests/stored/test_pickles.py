"""Pickles name our classes, methods and attributes by path. Never remake the files of a version.

The samples hold none of spaCy's own objects, so that they do not depend on how spaCy pickles those.
`getters.pickle` has the extensions by owner and name, each as `get_extension` gives it: a default,
a method, a getter and a setter.
"""

import pickle
from pathlib import Path

import pytest
import spacy

VERSION_2 = Path(__file__).parent / "version2"


def load(name):
    return pickle.loads((VERSION_2 / f"{name}.pickle").read_bytes())


@pytest.fixture
def nlp():
    nlp = spacy.blank("si")
    nlp.add_pipe("sinhala_g2p")
    return nlp


def test_a_phonemizer_keeps_its_lexicon_and_phone_set():
    assert load("phonemizer").phonemize("Zoom මම") == "s-uu-m m-a-m-ax"


def test_a_component_keeps_its_lexicon_and_renamed_extensions():
    doc = load("component")(spacy.blank("si")("Zoom 3ක්"))
    assert doc._.phonemes == "suːm tunak"
    assert doc[1]._.pickled_syllables == ("tu", "nak")


def test_a_tokenizer_makes_a_token_of_each_item(nlp):
    tokenizer = load("tokenizer")
    assert vars(tokenizer)["vocab"] is None  # The sample has this attribute, but no spaCy object.
    tokenizer.vocab = nlp.vocab
    assert [token.text for token in tokenizer("පෙ.ව. 9ට ගියා.ඔහු")] == ["පෙ.ව. 9ට", "ගියා", ".", "ඔහු"]


def test_a_sentencizer_finds_sentences(nlp):
    doc = load("sentencizer")(nlp.make_doc("මම ආවා. ඔහු ගියා."))
    assert [sentence.text for sentence in doc.sents] == ["මම ආවා.", "ඔහු ගියා."]


def test_a_phoneme_table_shows_its_rows():
    assert repr(load("phoneme_table")).splitlines()[-1] == "3ක්\tතුනක්\tˈtu.nak"


def test_the_user_data_of_a_doc_keeps_its_override(nlp):
    doc = nlp.make_doc("කර 3ක්")
    doc.user_data = load("user_data")
    assert (doc._.phonemes, doc[0]._.syllables) == ("karə tunak", ("ka", "rə"))


@pytest.mark.parametrize(
    ("owner", "name", "expected"),
    [
        ("token", "phonemes", ("t", "u", "n", "a", "k")),
        ("token", "syllables", ("tu", "nak")),
        ("token", "stress", (1, 0)),
        ("token", "spoken", "තුනක්"),
        ("span", "phonemes", "tunak"),
        ("span", "spoken", "තුනක්"),
        ("doc", "phonemes", "kərə tunak"),
        ("doc", "spoken", "කර තුනක්"),
    ],
)
def test_a_getter_gives_its_value(nlp, owner, name, expected):
    doc = nlp("කර 3ක්")
    _, _, getter, _ = load("getters")[owner][name]
    assert getter({"token": doc[1], "span": doc[1:], "doc": doc}[owner]) == expected


@pytest.mark.parametrize("owner", ["span", "doc"])
def test_the_getters_of_sentences_and_tables_work(nlp, owner):
    doc = nlp("මම ආවා. කර")
    span = doc[:] if owner == "span" else doc
    _, _, get_utterances, _ = load("getters")[owner]["utterances"]
    _, _, get_table, _ = load("getters")[owner]["phoneme_table"]
    assert [sentence.text for sentence in get_utterances(span)] == ["මම ආවා.", "කර"]
    assert get_table(span).rows[0] == ("මම", "මම", "ˈma.mə")


def test_the_setter_overrides_a_reading(nlp):
    doc = nlp("කර")
    _, _, _, setter = load("getters")["token"]["phonemes"]
    setter(doc[0], "k a r ə")
    assert doc._.phonemes == "karə"


def test_the_method_splits_a_doc(nlp):
    _, as_docs, _, _ = load("getters")["doc"]["as_docs"]
    assert [part._.phonemes for part in as_docs(nlp("මම ආවා. කර"))] == ["mamə aːwaː. ", "kərə"]
