"""The attributes that are strings, which spaCy's `Matcher` can test."""

import subprocess
import sys

import pytest
from spacy.tokens import DocBin

from sinhala_g2p import make_pipeline


def values(doc):
    return [(token.text, token._.kind, token._.phoneme_string) for token in doc]


def test_every_token_of_an_item_has_its_kind(nlp):
    assert values(nlp("මම $ 2 book\n.")) == [
        ("මම", "word", "mamə"),
        ("$", "money", "æmərikən ɖolər dekə"),
        ("2", "money", ""),
        ("book", "foreign", ""),
        ("\n", "", ""),
        (".", "punctuation", ""),
    ]


def test_a_token_of_several_items_has_the_first_kind_that_is_not_punctuation(nlp):
    merged = nlp("( 5 මම )")
    with merged.retokenize() as retokenizer:
        retokenizer.merge(merged[:])
    assert merged[0]._.kind == "number"
    assert nlp(merged)[0]._.kind == "number"


def test_the_string_follows_the_options():
    doc = make_pipeline(stress=True, phoneme_separator="-", english=True)("මම book")
    assert [token._.phoneme_string for token in doc] == doc._.phonemes.split()
    assert [token._.kind for token in doc] == ["word", "word"]


def test_the_values_outlast_an_override_and_a_doc_bin(nlp):
    doc = nlp("කර 3")
    doc[1]._.phonemes = "t u n"
    data = DocBin(docs=[doc], store_user_data=True).to_bytes()
    [loaded] = DocBin().from_bytes(data).get_docs(nlp.vocab)
    assert values(loaded) == [("කර", "word", "kərə"), ("3", "number", "tun")]


@pytest.mark.parametrize("name", ["kind", "phoneme_string"])
def test_a_programs_own_attribute_is_left_alone(name):
    code = (
        f"import spacy, sinhala_g2p; spacy.tokens.Token.set_extension('{name}', default=7);"
        f"print(sinhala_g2p.make_pipeline()('a')[0]._.{name})"
    )
    assert subprocess.check_output([sys.executable, "-c", code]).strip() == b"7"
