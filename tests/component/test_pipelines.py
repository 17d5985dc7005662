"""The component among other components, in configs, and in saved pipelines."""

import subprocess
import sys

import pytest
import spacy
from spacy.tokens import Doc

from sinhala_g2p import G2PError


def make_pipeline(lang="si", **config):
    nlp = spacy.blank(lang)
    nlp.add_pipe("sinhala_g2p", config=config)
    return nlp


def load(path, **options):
    return spacy.load(path, config={f"components.sinhala_g2p.{k}": v for k, v in options.items()})


@pytest.fixture
def saved(write, tmp_path):
    lexicon = write("own.tsv", "කර\tk a r ə\n")
    make_pipeline(lexicon=str(lexicon), phoneset="ascii").to_disk(tmp_path / "saved")
    lexicon.unlink()
    return tmp_path / "saved"


@pytest.mark.parametrize(
    ("options", "said"),
    [
        ({}, "k-a-r-ax"),
        ({"phoneset": "ipa"}, "karə"),
        ({"phoneme_separator": "+"}, "k+a+r+ax"),
        ({"lexicon": None}, "k-ax-r-ax"),
    ],
)
def test_an_override_wins_over_what_was_saved(saved, options, said):
    assert load(saved, **options)("කර")._.phonemes == said


def test_an_edited_config_wins_too(saved):
    config = saved / "config.cfg"
    config.write_text(config.read_text("utf-8").replace('"ascii"', '"ipa"'), "utf-8")
    assert spacy.load(saved)("කර")._.phonemes == "karə"


def test_a_changed_path_is_read_from_disk_and_saved_in_turn(saved, write, tmp_path):
    other = write("other.tsv", "කර\tk u\n")
    load(saved, lexicon=str(other)).to_disk(tmp_path / "again")
    other.unlink()
    assert spacy.load(tmp_path / "again")("කර")._.phonemes == "k-u"
    with pytest.raises(G2PError, match=r"other\.tsv: No such file"):
        load(saved, lexicon=str(other))


def test_an_unchanged_path_keeps_its_saved_copy(saved, write):
    write("own.tsv", "කර\tk u\n")
    assert load(saved, phoneset="ipa")("කර")._.phonemes == "karə"


def test_a_new_pipeline_takes_what_was_saved(saved):
    assert make_pipeline().from_disk(saved)("කර")._.phonemes == "k-a-r-ax"
    assert make_pipeline().from_bytes(spacy.load(saved).to_bytes())("කර")._.phonemes == "k-a-r-ax"


@pytest.mark.parametrize("option", ["phoneset", "model", "foreign"])
def test_a_wrong_name_is_refused_at_once(option):
    with pytest.raises(G2PError, match="arpabet"):
        make_pipeline(**{option: "arpabet"})


@pytest.mark.parametrize("factory", ["sinhala_g2p", "sinhala_g2p_sentencizer"])
def test_a_pipeline_of_no_language_is_told_how_to_name_one(factory):
    with pytest.raises(G2PError, match=r'config=\{"lang": "si"}'):
        spacy.blank("xx").add_pipe(factory)


def test_a_pipeline_of_no_language_takes_one_from_the_config():
    nlp = spacy.blank("xx")
    nlp.add_pipe("sinhala_g2p", config={"lang": "ta"})
    nlp.add_pipe("sinhala_g2p_sentencizer", config={"lang": "ta"})
    assert [sentence._.phonemes for sentence in nlp("ஆம். பல").sents] == ["aːm.", "pala"]


def test_another_pipeline_takes_nothing_away():
    sinhala = make_pipeline()("මම")
    tamil = make_pipeline("ta", extensions={"phonemes": "tamil_phonemes"})("பல")
    assert (sinhala[0]._.syllables, tamil[0]._.syllables) == (("ma", "mə"), ("pa", "la"))
    assert (sinhala._.tamil_phonemes, tamil._.phonemes, tamil._.tamil_phonemes) == ("", "", "pala")


def test_a_component_that_hides_another_says_so():
    nlp = make_pipeline()
    with pytest.warns(UserWarning, match=r'hides .*"syllables": "second_syllables"'):
        nlp.add_pipe("sinhala_g2p", "second", config={"extensions": {"phonemes": "own_phonemes"}})


@pytest.mark.filterwarnings("error")
def test_two_components_with_their_own_names():
    nlp = make_pipeline()
    names = {name: f"ascii_{name}" for name in ("phonemes", "syllables", "stress", "spoken")}
    nlp.add_pipe("sinhala_g2p", "second", config={"phoneset": "ascii", "extensions": names})
    token = nlp("මම")[0]
    assert (token._.syllables, token._.ascii_syllables) == (("ma", "mə"), ("ma", "max"))


def test_the_factory_says_what_it_assigns():
    assigns = make_pipeline().analyze_pipes()["summary"]["sinhala_g2p"]["assigns"]
    assert {"token._.phonemes", "doc._.spoken"} <= set(assigns)


def test_the_sentencizer_keeps_what_is_set():
    nlp = spacy.blank("si")
    nlp.add_pipe("sinhala_g2p_sentencizer")
    words = ["මම", "ආවා", ".", "ඔහු", ".", "මම"]
    given = Doc(nlp.vocab, words, sent_starts=[True, True, None, False, None, None])
    assert [token.i for token in nlp(given) if token.is_sent_start] == [0, 1, 5]
    parsed = Doc(nlp.vocab, words, heads=[1] * 6, deps=["dep", "ROOT", *["dep"] * 4])
    assert len(list(nlp(parsed).sents)) == 1


def test_json_keeps_the_docs_own_values():
    nlp = make_pipeline()
    record = nlp("පොත් 3ක්").to_json(underscore=["spoken", "phonemes"])
    assert record["_"] == {"spoken": "පොත් තුනක්", "phonemes": "pot tunak"}
    doc = Doc(nlp.vocab).from_json(record)
    assert (doc._.spoken, doc._.phonemes, doc[1]._.spoken) == ("පොත් තුනක්", "pot tunak", "")
    assert nlp(doc)[1]._.spoken == "තුනක්"


def test_a_programs_own_attribute_of_a_later_name_is_left_alone():
    code = (
        "import spacy; spacy.tokens.Doc.set_extension('spoken', default=7);"
        "nlp = spacy.blank('si'); nlp.add_pipe('sinhala_g2p'); print(nlp('a')._.spoken)"
    )
    assert subprocess.check_output([sys.executable, "-c", code]).strip() == b"7"
