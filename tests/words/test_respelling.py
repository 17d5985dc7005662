"""Misspellings, and the other slips that are repaired before a word is said."""

import pickle

import pytest
import spacy

from sinhala_g2p import Phonemizer
from sinhala_g2p.words.language import load_language
from sinhala_g2p.words.pronouncer import ALTERNATIVE_WEIGHT


@pytest.mark.parametrize(
    ("written", "meant"),
    [
        ("කිරිමට", "කිරීමට"),
        ("සිදුකිරිමෙන්", "සිදුකිරීමෙන්"),
        ("සදහාම", "සඳහාම"),
        ("පරික්ෂණයකදී", "පරීක්ෂණයකදී"),
        ("දඩුවමක්", "දඬුවමක්"),
        ("රැපියල්", "රුපියල්"),
        ("ගුරැතුමා", "ගුරුතුමා"),
        ("නමි", "නම්"),
        ("අමිමා", "අම්මා"),
        ("අමාත්‍යංශයේ", "අමාත්‍යාංශයේ"),
        ("බන්ධානාගාරය", "බන්ධනාගාරය"),
        ("නිතීඥවරයා", "නීතිඥවරයා"),
        ("ජිවීතය", "ජීවිතය"),
    ],
)
def test_a_misspelling_is_said_as_it_was_meant(g2p, written, meant):
    literal = Phonemizer(respell=False)
    assert g2p.phonemize(written) == literal.phonemize(meant) != literal.phonemize(written)
    assert g2p.pronounce(written).syllables == literal.pronounce(meant).syllables
    assert g2p.normalize(written) == written


@pytest.mark.parametrize(
    "word", ["තිරය", "වෘත්තිය", "අන්තිම", "කිරිමැටි", "දැනුමින්", "හොදි", "ඇද", "රැකියා", "කඩුවෙලදී"]
)
def test_a_word_in_its_own_right_is_left(g2p, word):
    assert g2p.phonemize(word) == Phonemizer(respell=False).phonemize(word)


@pytest.mark.parametrize("word", ["මන්ත්‍රිනී", "මන්ත්‍රිනියගේ", "මන්ත්‍රිණි", "ලාභිනිය", "නිලධාරිනිය"])
def test_a_feminine_ending_keeps_the_short_vowel_before_it(g2p, word):
    assert g2p.phonemize(word) == Phonemizer(respell=False).phonemize(word)


def test_new_words_that_are_read_together_do_not_disturb_one_another():
    """Respelling makes some of them longer and some shorter."""
    words = ["අමාත්‍යංශය", "මල", "බන්ධානාගාරය", "ගම", "කාර්යංශය", "සදහා", "පොත"]
    alone = [Phonemizer().phonemize(word) for word in words]
    assert Phonemizer().phonemize(" ".join(words)).split() == alone


def test_no_row_leads_to_another_misspelling(g2p):
    def is_respelt(word):
        return any(step.rule == "A common misspelling" for step in g2p.explain(word))

    rows = load_language("si").rows("misspellings.tsv")
    assert [meant for written, meant in rows if written[-1] != "*" and is_respelt(meant)] == []


@pytest.mark.parametrize("model", ["wasala2006", "nadungodage2018"])
def test_the_papers_models_never_respell(model):
    assert Phonemizer(model=model).phonemize("කිරිම") == "kirimə"


def test_a_lexicon_can_list_either_spelling():
    assert Phonemizer(lexicon={"කිරිම": "k a"}).phonemize("කිරිම කිරීම") == "ka kiriːmə"
    assert Phonemizer(lexicon={"කිරීම": "k a"}).phonemize("කිරිම කිරීම") == "ka ka"


def test_explain_shows_the_respelling(g2p):
    step = g2p.explain("සදහා")[0]
    assert (step.rule, "".join(step.after)) == ("A common misspelling", "සඳහා")


def test_the_written_word_is_an_alternative(g2p):
    readings = g2p.alternatives("කිරිම", 2)
    assert list(map(str, readings)) == ["kiriːmə", "kirimə"]
    assert readings[1].confidence == ALTERNATIVE_WEIGHT
    assert sum(reading.confidence for reading in readings) <= 1


def test_the_written_word_does_not_outrank_an_uncertain_reading(g2p):
    word = "අමාත්‍යංශකරලවලමනබතබලබබලපනකතලත"
    best, *others = g2p.alternatives(word)
    assert best.confidence < ALTERNATIVE_WEIGHT
    assert best.phonemes == g2p.pronounce(word).phonemes
    assert all(other.confidence <= best.confidence for other in others)


def test_respelling_stays_off_in_a_saved_pipeline(tmp_path):
    nlp = spacy.blank("si")
    nlp.add_pipe("sinhala_g2p", config={"respell": False})
    nlp.to_disk(tmp_path)
    assert spacy.load(tmp_path)("කිරිම")._.phonemes == "kirimə"
    assert pickle.loads(pickle.dumps(Phonemizer(respell=False))).phonemize("කිරිම") == "kirimə"


def test_the_flag_turns_respelling_off(cli):
    assert cli("phonemize", "--no-respell", text="කිරිම\n") == "kirimə\n"
    assert cli("phonemize", text="කිරිම\n") == "kiriːmə\n"


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        ("ප් රශ්නය", "ප්‍රශ්නය"),
        ("අමාත් යාංශය", "අමාත්‍යාංශය"),
        ("ප් රජාතන්ත් රවාදී", "ප්‍රජාතන්ත්‍රවාදී"),
        ("අත් යවශ් ය", "අත්‍යවශ්‍ය"),
        ("එය ක් රියාත්මක වේ", "එය ක්‍රියාත්මක වේ"),
        ("පුත් රයා", "පුත්‍රයා"),
    ],
)
def test_a_joiner_that_became_a_space_is_restored(g2p, typed, meant):
    assert g2p.normalize(typed) == meant
    assert g2p.phonemize(typed) == g2p.phonemize(meant)


@pytest.mark.parametrize("text", ["බස් රථය", "ගමන් යයි", "බවත් ය", "ජෝන් රයන්", "රාජ් යන නම"])
def test_two_words_stay_apart(g2p, text):
    assert g2p.normalize(text) == text


@pytest.mark.parametrize(
    ("typed", "meant"),
    [("අනේඒඒඒ", "අනේ"), ("නෑඈඈ", "නෑ"), ("අම්මෝඕඕඕ", "අම්මෝ"), ("ඔව්ව්ව්", "ඔව්"), ("හොඳයියියි", "හොඳයි")],
)
def test_letters_that_are_drawn_out_are_said_once(g2p, typed, meant):
    assert g2p.phonemize(typed) == g2p.phonemize(meant)


def test_one_further_vowel_is_said(g2p):
    assert len(g2p.pronounce("මාඕ").syllables) == len(g2p.pronounce("සීඊ").syllables) == 2
