"""Marked-up text in a spaCy pipeline."""

import pytest
import spacy
from hypothesis import given
from hypothesis import strategies as st
from spacy.tokens import DocBin

TEXT = "# මිල\n\nපොත් **3**ක් [ගත්තා](a.lk). *රු.\n5* දුන්නා"
PARTS = ["මම", "රු.", "10", "ක්", "a", *"   \n.,", "<b>", "</b>", "<p>", "<br>", "&amp;", "<a b>"]


def make_pipeline(markup, *, own_tokenizer=False):
    tokenizer = {"@tokenizers": "sinhala_g2p.Tokenizer.v1", "markup": markup}
    nlp = spacy.blank("si", config={"nlp": {"tokenizer": tokenizer}} if own_tokenizer else {})
    nlp.add_pipe("sinhala_g2p_sentencizer", config={"markup": markup})
    nlp.add_pipe("sinhala_g2p", config={"markup": markup})
    return nlp


@pytest.fixture(scope="module", params=[False, True], ids=["spaCy's tokenizer", "ours"])
def html(request):
    return make_pipeline("html", own_tokenizer=request.param)


@given(st.lists(st.sampled_from(PARTS), max_size=25).map("".join))
def test_a_doc_reads_as_the_library_does(html, text):
    doc, g2p = html(text), html.get_pipe("sinhala_g2p").phonemizer
    assert doc.text == text
    assert (doc._.phonemes, doc._.spoken) == (g2p.phonemize(text), g2p.normalize(text))
    assert [span.start for span in doc._.utterances] == [span.start for span in doc.sents]


def test_tokens_and_sentences_follow_the_markup():
    doc = make_pipeline("markdown", own_tokenizer=True)(TEXT)
    assert [token.text for token in doc if token._.phonemes] == [
        "මිල",
        "පොත්",
        "3**ක්",
        "ගත්තා",
        "රු.\n5",
        "දුන්නා",
    ]
    assert [sentence._.spoken.strip() for sentence in doc.sents] == [
        "මිල",
        "පොත් තුනක් ගත්තා.",
        "රුපියල් පහ දුන්නා",
    ]


def test_the_markup_is_saved_with_a_pipeline_and_its_sentences_with_a_doc(tmp_path):
    make_pipeline("markdown", own_tokenizer=True).to_disk(tmp_path)
    doc = spacy.load(tmp_path)(TEXT)
    doc[1]._.phonemes = "m i l a"
    data = DocBin(attrs=["ORTH"], docs=[doc], store_user_data=True).to_bytes()
    [loaded] = DocBin().from_bytes(data).get_docs(spacy.blank("si").vocab)
    assert [part._.phonemes.strip() for part in loaded._.as_docs()] == [
        "mila",
        "pot tunak ɡattaː.",
        "rupijal paha dunnaː",
    ]


def test_the_sentencizer_cuts_long_sentences_as_the_library_does(g2p):
    text = "අපි උදේම ගමට ගිය අතර මල්ලි පාසලේ ක්‍රීඩා පිටියේ සෙල්ලම් කළේය. මම ආවා."
    nlp = spacy.blank("si")
    nlp.add_pipe("sinhala_g2p_sentencizer", config={"max_syllables": 25})
    expected = [sentence.text for sentence in g2p.sentences(text, max_syllables=25)]
    assert [sentence.text for sentence in nlp(text).sents] == expected
    assert len(expected) == 3


def test_a_doc_keeps_the_components_language_in_a_pipeline_of_another():
    nlp = spacy.blank("xx")
    nlp.add_pipe("sinhala_g2p", config={"lang": "ta"})
    doc = nlp("திரு. ராமன் வந்தார். தமிழ்")
    assert len(list(doc._.utterances)) == 2
    doc[-1]._.phonemes = "t a m i ɻ"
    assert doc[-1]._.syllables == ("ta", "miɻ")
