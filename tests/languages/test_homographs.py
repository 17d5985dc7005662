"""Sinhala words whose reading depends on their neighbours."""

import pytest
import spacy

from sinhala_g2p import Phonemizer

# The word in brackets has the phonemes after the bar. These are model-labelled.
READINGS = """
[වන] සතුන් ගමට ආහ. | wanə
ගමට ආ [වන] අලියා | wanə
ජල සහ [වන] සම්පත් | wanə
එහි ජීවත් [වන] අලි | wənə
ඇමති [වන] අලි සබ්රි | wənə
ලේකම් [වන] සම්පත් මහතා | wənə
3 [වන] අලියා | wənə
ඔහු මල්ල [කර] මත තැබීය | karə
ඔහුගේ [කර] රිදේ | karə
එය තමන්ගේ [කර] ගත්තා | kərə
වැඩ [කර] සිටී | kərə
මගේ [කරේ] පටිය | kareː
මොකද [කරේ]? | kəreː
ළමා [කළ] සිට | kalə
සමස්තය ගත් [කල] හොඳය | kalə
එය කුඩා [කල] යුතුය | kələ
ඔහු [කළ] වැඩ | kələ
එම [වල] ගැඹුරුය | walə
සිරුර [වල] දැමූහ | walə
බඩු මලු [වල] දැමූහ | wələ
බල්ලා [වලට] වැටුණා | waləʈə
කොළ ඇළ මාර්ග [වලට] වැටුණා | wələʈə
අපි වැඩ [කලා]. | kəlaː
ඔහු උදව් [කලා] කියලා | kəlaː
විෂය සෞන්දර්ය [කලා]. | kalaː
[කලා] ඔය | kalaː
"""


@pytest.mark.parametrize("row", READINGS.strip().splitlines())
def test_a_word_is_read_by_its_neighbours(g2p, row):
    text, phonemes = row.split(" | ")
    items = g2p.analyze(text.replace("[", "").replace("]", ""))
    item = next(item for item in items if item.end > text.index("["))
    assert str(item.pronunciations[-1]) == phonemes


def test_a_users_lexicon_wins_over_the_neighbours():
    assert Phonemizer(lexicon={"වන": "w o n"}).phonemize("වන අලි") == "won ali"


def test_the_papers_models_keep_one_reading():
    assert Phonemizer(model="wasala2006").phonemize("වන අලි") == "wənə ali"


def test_a_homograph_alone_has_both_readings(g2p):
    assert list(map(str, g2p.alternatives("වන"))) == ["wənə", "wanə"]


def test_explain_names_the_grammar_rule(g2p):
    [step] = [
        step
        for step in g2p.explain("වන අලි")
        if step.rule == "The words beside it show which reading is meant"
    ]
    assert step.after == ("w", "a", "n", "ə")
    assert step.reasons[0].startswith("si/homographs.grammar:")


@pytest.fixture
def doc():
    nlp = spacy.blank("si")
    nlp.add_pipe("sinhala_g2p")
    return nlp("වන අලි එන වන විට")


def test_spacy_tokens_are_read_by_their_neighbours(doc):
    assert doc._.phonemes == "wanə ali enə wənə wiʈə"


def test_a_reading_that_is_set_on_a_token_wins_over_the_neighbours(doc):
    doc[0]._.phonemes = "w ə n ə"
    assert doc[:2]._.phonemes == "wənə ali"
