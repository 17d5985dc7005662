"""The values that the component gives tokens, spans and Docs."""

import itertools
import multiprocessing
import pickle
import subprocess
import sys

import pytest
import spacy
from hypothesis import given
from hypothesis import strategies as st
from spacy.tokens import Doc, DocBin, Token

from sinhala_g2p import G2PError, Phonemizer

TEXT = "ඔහු පෙ.ව. 10.30ට ආවා, රු. 500/= දුන්නා. කර කර"


def make_pipeline(lang="si", **config):
    nlp = spacy.blank(lang)
    nlp.add_pipe("sinhala_g2p", config=config)
    return nlp


def values(doc):
    tokens = [(t.text, t._.phonemes, t._.syllables, t._.stress, t._.spoken) for t in doc]
    return tokens, doc._.phonemes


@pytest.fixture(scope="module")
def nlp():
    return make_pipeline()


def test_a_word_has_phonemes_syllables_stress_and_its_spoken_form(nlp):
    word = nlp(TEXT)[0]._
    assert (word.phonemes, word.syllables) == (("o", "h", "u"), ("o", "hu"))
    assert (word.stress, word.spoken) == ((1, 0), "ඔහු")


def test_the_first_token_of_an_expression_has_all_its_words(nlp):
    doc = nlp(TEXT)
    assert [token._.spoken for token in doc[1:6]] == ["පෙරවරු දහයයි තිහට", "", "", "", ""]


def test_punctuation_has_no_phonemes(nlp):
    comma = nlp(TEXT)[7]
    assert (comma.text, comma._.phonemes) == (",", ())


def test_spans_and_docs_have_running_text(nlp, g2p):
    doc = nlp(TEXT)
    assert (doc[6:8]._.phonemes, doc._.phonemes) == ("aːwaː,", g2p.phonemize(TEXT))
    assert doc[:8]._.spoken == "ඔහු පෙරවරු දහයයි තිහට ආවා,"


@given(st.lists(st.sampled_from([*"කම5 .\n\t\x1d\x1e?😀a\u200b\u2028", "රු.", "ක්"])).map("".join))
def test_any_text_is_read_as_the_library_reads_it(nlp, g2p, text):
    doc = nlp(text)
    assert doc._.phonemes.split() == g2p.phonemize(text).split()
    assert doc._.spoken.split() == g2p.normalize(text).split()


@pytest.mark.parametrize(
    ("lang", "config"),
    [("si", {}), ("si", {"word_separator": "|", "foreign": "drop"}), ("ta", {"phoneset": "roman"})],
)
def test_it_agrees_with_phonemize_on_real_text(lines, lang, config):
    texts = lines(f"{lang}/text-*")
    g2p = Phonemizer(lang, **config)
    for text, doc in zip(texts, make_pipeline(lang, **config).pipe(texts), strict=True):
        assert (doc._.phonemes, doc._.spoken) == (g2p.phonemize(text), g2p.normalize(text))


@given(st.sets(st.integers(1, len(TEXT) - 1)))
def test_the_reading_is_the_same_however_the_text_is_cut(nlp, g2p, cuts):
    edges = [0, *sorted(cuts), len(TEXT)]
    words = [TEXT[start:end] for start, end in itertools.pairwise(edges)]
    doc = nlp(Doc(nlp.vocab, words, [False] * len(words)))
    assert (doc._.phonemes, doc._.spoken) == (g2p.phonemize(TEXT), g2p.normalize(TEXT))
    assert sum((token._.phonemes for token in doc), ()) == g2p.pronounce(TEXT).phonemes


@pytest.mark.parametrize("as_file", [True, False])
def test_a_saved_pipeline_needs_no_files(write, tmp_path, as_file):
    path = write("own.tsv", "කර\tk a r ə\n")
    nlp = make_pipeline(lexicon=str(path) if as_file else {"කර": "k a r ə", "a.b": "a", "$x": "a"})
    nlp.to_disk(tmp_path / "saved")
    path.unlink()
    assert values(spacy.load(tmp_path / "saved")(TEXT)) == values(nlp(TEXT))
    assert nlp(TEXT)[-1]._.syllables == ("ka", "rə")


def test_a_pickle_works_in_a_new_process(nlp):
    code = "import pickle, sys; nlp = pickle.load(sys.stdin.buffer); print(nlp('කර')[0]._.stress)"
    assert (
        subprocess.check_output([sys.executable, "-c", code], input=pickle.dumps(nlp))
        == b"(1, 0)\n"
    )


@pytest.mark.filterwarnings("ignore:.*fork")
@pytest.mark.parametrize("method", ["fork", "spawn"])
def test_docs_from_other_processes_keep_their_values(nlp, monkeypatch, method):
    monkeypatch.setattr("spacy.language.mp", multiprocessing.get_context(method))
    docs = nlp.pipe([TEXT, "", "මම"], n_process=2, batch_size=1)
    assert list(map(values, docs)) == [values(nlp(text)) for text in (TEXT, "", "මම")]


def test_a_docbin_keeps_the_values(nlp):
    saved = DocBin(docs=[nlp(TEXT)], store_user_data=True).to_bytes()
    [doc] = DocBin(store_user_data=True).from_bytes(saved).get_docs(spacy.blank("si").vocab)
    assert values(doc) == values(nlp(TEXT))


def test_merged_tokens_have_their_parts_values_and_split_ones_have_none(nlp):
    doc = nlp("මම පොත් ගත්තා")
    assert doc[0]._.spoken == "මම"
    with doc.retokenize() as retokenizer:
        retokenizer.merge(doc[:2])
        retokenizer.split(doc[2], ["ගත්", "තා"], [(doc[2], 1), doc[0]])
    assert [token._.syllables for token in doc] == [("ma", "mə", "pot"), (), ()]
    assert doc._.phonemes == "mamə pot ɡattaː"


def test_cutting_and_joining_docs(nlp):
    first, second = nlp("මම පොත් 3ක්"), nlp("කර 4ක්")
    part = first[1:].as_doc(copy_user_data=True)
    assert [token._.spoken for token in part] == ["පොත්", "තුනක්"]
    assert [token._.spoken for token in first[1:].as_doc()] == ["", ""]
    joined = Doc.from_docs([second, part, first])
    assert " ".join(t._.spoken for t in joined) == "කර හතරක් පොත් තුනක් මම පොත් තුනක්"


def test_choosing_another_reading(nlp, g2p):
    doc = nlp("කර කර කර")
    doc[0]._.phonemes = g2p.alternatives("කර")[1]
    doc[2]._.phonemes = ["k", "aː", "r"]
    assert (doc._.phonemes, doc[0]._.syllables) == ("karə kərə kaːr", ("ka", "rə"))
    assert nlp(doc)._.phonemes == "kərə kərə kərə"


def test_a_name_that_is_taken_can_be_changed():
    Token.set_extension("taken", default=None, force=True)
    with pytest.raises(G2PError, match="'taken' is taken"):
        make_pipeline(extensions={"syllables": "taken"})
    assert make_pipeline(extensions={"syllables": "own"})("මම")[0]._.own == ("ma", "mə")


def test_tamil_tokens_keep_their_own_share_of_a_join():
    doc = make_pipeline("ta")("மிகப் பல")
    assert [token._.phonemes for token in doc] == [("m", "i", "ɡ", "a"), ("pː", "a", "l", "a")]


def test_utterances_need_no_sentencizer(nlp):
    doc = nlp("ඔහු පෙ.ව. 10ට ආවා. මම <b> ගියා.")
    assert [span.text for span in doc._.utterances] == ["ඔහු පෙ.ව. 10ට ආවා.", "මම <b> ගියා."]


def test_the_phoneme_table_has_syllables_and_escapes_html(nlp):
    html = nlp("මම <b> ගියා.")._.phoneme_table._repr_html_()
    assert "ˈma.mə" in html
    assert "&lt;" in html


def test_the_example_config_gives_our_tokens_and_sentences(examples, tmp_path):
    command = [sys.executable, "-m", "spacy", "assemble", examples.parent / "sinhala.cfg", tmp_path]
    subprocess.run(command, check=True, capture_output=True)
    doc = pickle.loads(pickle.dumps(spacy.load(tmp_path)))("ඩී.එස්. පෙ.ව. 9ට ගියා.ඔහු  ආවා")
    assert [[token.text for token in sentence] for sentence in doc.sents] == [
        ["ඩී.එස්.", "පෙ.ව. 9ට", "ගියා", "."],
        ["ඔහු", " ", "ආවා"],
    ]
    assert doc[2]._.syllables == ("ɡi", "jaː")
