"""Both methods of `learn`, from a lexicon to a model in use."""

import pickle

import pytest
import spacy

from sinhala_g2p import Phonemizer

METHODS = ["default-refine", "weighted"]


@pytest.fixture(params=METHODS)
def italian_model(request, cli, examples, tmp_path):
    cli("learn", examples / "italian.tsv", "--method", request.param, "-o", "model")
    return tmp_path / "model"


@pytest.mark.parametrize("method", METHODS)
def test_the_same_lexicon_gives_the_same_model(cli, examples, tmp_path, method):
    for name in "model", "again":
        cli("learn", examples / "italian.tsv", "--method", method, "-o", name)
    assert (tmp_path / "model").read_bytes() == (tmp_path / "again").read_bytes()


def test_a_learned_model_works_in_the_commands(cli, examples, italian_model):
    assert cli("phonemize", "--model", italian_model, text="Cera, 5 cosa") == "tʃera, 5 koza\n"
    report = cli("evaluate", examples / "italian.tsv", "--model", italian_model)
    assert "Word accuracy  100.0%" in report


def test_a_learned_model_works_in_a_pickled_phonemizer(italian_model):
    g2p = pickle.loads(pickle.dumps(Phonemizer(model=italian_model)))
    assert list(map(str, g2p.alternatives("cola")))[:2] == ["kola", "tʃola"]
    assert g2p.pronounce("cera").syllables == ("tʃe", "ra")
    assert "[c]er is tʃ" in g2p.explain("cera")[0].reasons[0]


def test_a_learned_model_works_in_spacy(italian_model):
    nlp = spacy.blank("it")
    nlp.add_pipe("sinhala_g2p", config={"model": str(italian_model)})
    assert nlp("cera cosa")._.phonemes == "tʃera koza"


@pytest.mark.parametrize("method", METHODS)
def test_a_word_with_a_letter_that_was_never_learned_is_reported(cli, write, method):
    cli("learn", write("own.tsv", "பல\tp a l a\nபல்\tp a l"), "--method", method, "-o", "model")
    _, out, err = cli.run("phonemize", "--model", "model", text="பல பகல்")
    assert out == "pala பகல்\n"
    assert "could not say 1 piece" in err


def test_running_text_is_not_taken_for_a_lexicon(cli, examples):
    assert "looks like text" in cli.fails("learn", examples / "news.txt", "-o", "model")


@pytest.mark.parametrize(("first", "other"), [("ã", "a\u0303"), ("a\u0303", "ã")])
def test_a_phoneme_is_the_same_however_unicode_spells_it(cli, write, tmp_path, first, other):
    mixed = write("mixed.tsv", f"an\t{first}\nban\tb {other}\ndan\td {other}\nbad\tb a d\n")
    cli("learn", mixed, "--method", "default-refine", "-o", "model")
    own = write("own.tsv", f"dab\td {other} b\n")
    g2p = Phonemizer(model=tmp_path / "model", lexicon=own)
    assert g2p.phonemize("an ban dab") == f"{first} b{first} d{first}b"
    assert "(0 words)" in cli("evaluate", write("dev.tsv", f"ban\tb {other}\n"), "--model", "model")


def test_a_sinhala_lexicon_with_nothing_to_decide(cli, write):
    cli("learn", write("lexicon.tsv", "කාකු\tk aː k u\nමාමු\tm aː m u\n"), "-o", "own.model")
    assert cli("phonemize", "--model", "own.model", text="කාමු") == "kaːmu\n"


def test_sinhala_accuracy_from_the_lexicon_alone(cli, data, score, tmp_path):
    cli("learn", data / "si/lexicon-train.tsv", "-o", "model")
    say = Phonemizer(model=tmp_path / "model").phonemize
    assert score("si", "si/lexicon-dev.tsv", say) >= 94.8
    assert score("si", "si/lexicon-dev-stems.tsv", say) >= 93.5


@pytest.mark.parametrize(
    ("code", "method", "min_accuracy"),
    [
        ("ita", "default-refine", 85),
        ("nld", "default-refine", 75),
        ("spa", "default-refine", 98),
        ("ita", "weighted", 89),
    ],
)
def test_accuracy_on_other_languages(cli, data, score, tmp_path, code, method, min_accuracy):
    lexicon = data / f"learn/{code}-train.tsv", "--first", "10000"
    cli("learn", *lexicon, "--method", method, "-o", "model")
    assert (
        score("exact", f"learn/{code}-dev.tsv", Phonemizer(model=tmp_path / "model").phonemize)
        >= min_accuracy
    )
    if method == "default-refine":
        assert "(0 words)" in cli("evaluate", *lexicon, "--model", "model")
