"""Words in Latin letters, with the option `english`."""

import json
import pickle
import re

import pytest
import spacy
from hypothesis import assume, given
from hypothesis import strategies as st

from sinhala_g2p import Phonemizer
from sinhala_g2p.files.language_data import read_rows
from sinhala_g2p.phonemizer import reader_of
from sinhala_g2p.words.latin import ENDING, FOLDER, PHONEMES

PARTS = [*"aeiosthkrnqxzASTMIOcé\u0301'’- .😀\u200d5", "Mc", "Matara", "US", "එක", "ක්", "இல்", "ப் "]
TEXTS = st.lists(st.sampled_from(PARTS), max_size=25).map("".join)
WORDS = st.from_regex(r"[A-Za-z]{2,14}('s|'t)?", fullmatch=True)
ENGLISH = {lang: Phonemizer(lang, english=True) for lang in ("si", "ta")}
SINHALA, TAMIL = ENGLISH.values()


def pairs(text):
    """Parse cases that are written as `input = expected`, with semicolons or lines between."""
    return [row.strip().split(" = ") for row in text.replace("\n", ";").strip("; ").split(";")]


@pytest.mark.parametrize(
    ("text", "said"),
    pairs("""
    tent = ʈenʈ; thin = tin; this = dis; zip = sip; van = wæːn; hot = hoʈ; card = kaːɖ
    teacher = ʈiːcər; of = of; to = ʈuː; new = njuː; favour = feːwər; café = kæfeː; fire = fajər
    Dambulla = daᵐbullə; Gunasekera = ɡunəseːkərə; Thennakoon = tennəkoːn; Jaffna = ɟæfnaː
    ChatGPT = cæʈɟiːpiːʈiː; SpeedTest = spiːɖʈesʈ; eBook = iːbuk; pdf = piːɖiːjef
    John's = ɟons; judge’s = ɟaɟəs; don't = ɖoːnʈ; CHILD'S = cailɖs; X-ray = eks-reː
    appඑක = æpekə; bookවල = bukwələ; appක් = æpak; dataක් = ɖeːʈaːk; DATA = ɖeːʈaː
    """),
)
def test_a_word_is_said_in_sinhala_and_keeps_its_letters(text, said):
    assert (SINHALA.phonemize(text), SINHALA.normalize(text)) == (said, text)


@pytest.mark.parametrize(
    ("text", "said"),
    pairs("card = kaːɾɖ; happy = hepːi; shop = ʂop; boy = boj; judge's = ɟaɟas; bookஇல் = bukil"),
)
def test_a_word_is_said_in_tamil(text, said):
    assert TAMIL.phonemize(text) == said


@pytest.mark.parametrize("lang", ENGLISH)
@pytest.mark.parametrize(
    ("text", "kinds"),
    pairs("""
    DATA = word; SRI LANKA = word word; CID = letters; NGOs = letters; NASA = abbreviation
    US = letters; JOIN US = word word; THE UN = word letters; IN = letters; MADE IN = word word
    WHO = letters; I am a cat = word word word word; Plan B = word letters
    """),
)
def test_capitals_are_words_or_acronyms(lang, text, kinds):
    assert [item.kind for item in ENGLISH[lang].analyze(text)] == kinds.split()


def test_without_the_option_it_is_foreign(g2p):
    assert [item.kind for item in g2p.analyze("book 😀 BBC")] == ["foreign", "foreign", "letters"]
    assert g2p.normalize("SRI LANKA X-ray") == "ශ්‍රී ලංකා එක්ස්-ray"


def test_a_word_has_syllables_and_stress():
    said = SINHALA.pronounce("window")
    assert (said.syllables, said.stress) == (("win", "ɖoː"), (1, 2))
    assert said.source == TAMIL.pronounce("window").source == "model"


def test_the_words_of_an_address_are_not_spelt():
    assert SINHALA.normalize("kamal@garden.lk").split()[::2][:2] == ["kamal", "garden"]


@pytest.mark.parametrize("emoji", ["😀", "👍🏽", "🇱🇰", "❤️", "👨‍👩‍👧"])
def test_emoji_are_silent(emoji):
    strict = Phonemizer(english=True, foreign="error")
    assert strict.phonemize(f"මම{emoji} මම{emoji}මම") == "mamə mamə-mamə"
    assert strict.normalize(f"මම {emoji}") == f"මම {emoji}"


@pytest.mark.parametrize("text", ["中文", "😀中", "ab" * 40, "ǝǝ"])
def test_what_is_no_word_stays_foreign(text):
    assert [item.kind for item in SINHALA.analyze(text)] == ["foreign"]


def test_the_lexicon_wins_in_each_part():
    own = Phonemizer(english=True, lexicon={"book": "b oː k", "Matara": "m a t a r a"})
    assert own.phonemize("Book book's MyBook Matara") == "boːk boːks maiboːk matara"
    assert own.pronounce("Book").source == "lexicon"


def test_explain_names_the_parts():
    first, *steps = SINHALA.explain("SLTDambulla's")
    assert first.after == ("slt", "dambulla", "'s")
    assert first.reasons[1].startswith("dambulla is a Sri Lankan name")
    assert "The model chooses each sound by the letters around it" in [step.rule for step in steps]


@pytest.mark.parametrize("lang", ENGLISH)
@given(WORDS)
def test_the_first_alternative_is_what_is_said(lang, word):
    assume(ENGLISH[lang].analyze(word)[0].kind != "foreign")  # It can look like a legacy font.
    readings = ENGLISH[lang].alternatives(word)
    shares = [reading.confidence for reading in readings]
    assert readings[0].phonemes == ENGLISH[lang].pronounce(word).phonemes
    assert shares == sorted(shares, reverse=True)
    assert sum(shares) <= 1.001


@pytest.mark.parametrize("lang", ENGLISH)
@given(TEXTS)
def test_nothing_vanishes_and_each_phoneme_is_the_languages(lang, text):
    own = ENGLISH[lang]
    items = own.analyze(text)
    assert "".join("".join(item.text for item in items).split()) == "".join(text.split())
    assert set(own.pronounce(text).phonemes) <= set(own.inventory)


@pytest.mark.parametrize("lang", ENGLISH)
@given(TEXTS)
def test_every_step_of_an_explanation_shows_its_rule(lang, text):
    for step in ENGLISH[lang].explain(text):
        assert step.rule
        assert step.rule in str(step)


@pytest.mark.parametrize("lang", ENGLISH)
def test_the_rules_leave_no_phoneme_that_the_language_lacks(lang):
    pronouncer = reader_of(ENGLISH[lang]).pronouncer
    latin = pronouncer.latin
    shared = {*PHONEMES.split(), ENDING}
    assert latin._english._model.phonemes | latin._names._model.phonemes <= shared
    adapted = latin._adaptation.run(latin._alphabet.encode(sorted(shared)))
    assert set(latin._alphabet.decode(adapted)) <= set(pronouncer.inventory)


@pytest.mark.parametrize("word", ["WindowDambullaGunasekera", "කරනවද" * 9])
@pytest.mark.parametrize("limit", [1000, 10**30])
def test_alternatives_stop_at_their_maximum_whatever_the_limit(word, limit):
    assert len(SINHALA.alternatives(word, limit)) == 512


def test_the_option_survives_pickling():
    assert pickle.loads(pickle.dumps(SINHALA)).phonemize("book") == "buk"


def test_the_option_survives_saving_a_pipeline(tmp_path):
    nlp = spacy.blank("si")
    nlp.add_pipe("sinhala_g2p", config={"english": True})
    nlp.to_disk(tmp_path)
    doc = spacy.load(tmp_path)("window එක 😀")
    assert [token._.syllables for token in doc] == [("win", "ɖoː"), ("e", "kə"), ()]
    assert doc._.phonemes == SINHALA.phonemize(doc.text)


def test_phonemize_says_english_and_drops_emoji(cli):
    text = "window එක 😀\n"
    assert cli.run("phonemize", "--english", "-q", text=text) == (0, "winɖoː ekə \n", "")


@pytest.mark.parametrize(("text", "is_suggested"), [("window එක\n", True), ("මම 中文\n", False)])
def test_the_option_is_suggested_for_latin_letters_only(cli, text, is_suggested):
    _, _, warnings = cli.run("phonemize", text=text)
    assert ("--english" in warnings) == is_suggested


def test_an_english_word_is_a_word_in_other_outputs(cli):
    text = "window එක 😀\n"
    assert "window\tw i n ɖ oː\t1" in cli("dictionary", "--english", text=text)
    item = json.loads(cli("phonemize", "--english", "--format", "jsonl", text=text))["items"][0]
    assert (item["kind"], item["syllables"]) == ("word", [["win", "ɖoː"]])


def test_a_legacy_font_is_not_passed_off_as_english(cli):
    _, _, warnings = cli.run("phonemize", "--english", text="uu fmd;a ;=kla .;a;d\n")
    assert "--from fm-abhaya" in warnings


def test_another_languages_model_warns(cli, examples):
    cli("learn", examples / "italian.tsv", "-o", "it.model", "--method", "default-refine")
    status, out, err = cli.run("phonemize", "--model", "it.model", "--english", text="casa\n")
    assert (status, out) == (0, cli("phonemize", "--model", "it.model", text="casa\n"))
    assert "English words cannot be said" in err


@pytest.fixture
def cases(data):
    if not (data.parent / "cases").is_dir():
        pytest.skip("the cases are not beside the public data")
    return data.parent / "cases"


@pytest.mark.parametrize(
    ("name", "min_percent"), [("si-english", 89), ("si-romanised-names", 90), ("ta-english", 68)]
)
def test_accuracy(cases, name, min_percent):
    found = read_rows(str(cases / f"{name}.tsv"))
    right = 0
    for _, lang, _, word, spellings in found:
        said, *wanted = (roughly(ENGLISH[lang], text) for text in [word, *spellings.split("|")])
        if said in wanted:
            right += 1
    assert 100 * right >= min_percent * len(found)


def roughly(g2p, text):
    """Return phonemes without length, a against ə, glides, or the voicing that Tamil lacks."""
    alike = ["aə", "ij", "uw"]
    if g2p is TAMIL:
        alike += ["kɡ", "pbf", "td", "ʈɖ", "scɟ", "uɯ", "rɾ", "nɳ", "lɭ"]
    said = re.sub(r"[\Wː]", "", g2p.phonemize(text))
    said = said.translate({ord(other): sounds[0] for sounds in alike for other in sounds})
    return re.sub("i+", "i", re.sub("u+", "u", said))


def test_no_case_is_an_exception(cases):
    found = [row for path in cases.glob("*.tsv") for row in read_rows(str(path))]
    words = {row[3].lower() for row in found if row[0] == "english"}
    assert words
    assert words.isdisjoint(word for word, _ in read_rows(f"{FOLDER}/exceptions.tsv"))
