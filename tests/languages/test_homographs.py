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


@pytest.mark.parametrize(
    ("readings", "phonemes"),
    [
        (["k ə r ə", "k a r ə"], "karə matə kərə"),
        (["k o r", "k a r ə n", "k a r ə"], "karə matə kor"),
        (["k a r ə", "k ə r ə"], "karə matə karə"),  # No rule chooses the usual reading.
        (["k o r", "k a r", "k a r ə n"], "kor matə kor"),
        (["k ə r ə"], "kərə matə kərə"),
    ],
)
def test_the_neighbours_choose_only_among_a_users_readings(write, readings, phonemes):
    lexicon = str(write("own.tsv", "".join(f"කර\t{reading}\n" for reading in readings)))
    text = "කර මත කර"
    g2p = Phonemizer(lexicon=lexicon)
    assert g2p.phonemize(text) == phonemes
    assert " ".join(str(item.pronunciations[0]) for item in g2p.analyze(text)) == phonemes
    nlp = spacy.blank("si")
    nlp.add_pipe("sinhala_g2p", config={"lexicon": lexicon})
    assert nlp(text)._.phonemes == phonemes


@pytest.mark.parametrize("output_format", ["text", "jsonl", "tsv", "conllu", "ssml"])
def test_a_file_with_both_readings_leaves_each_format_as_it_was(cli, write, output_format):
    lexicon = write("reviewed.tsv", "කර\tk ə r ə\nකර\tk a r ə\n")
    command = "phonemize", "--format", output_format
    assert cli(*command, "--lexicon", lexicon, text="කර මත කර") == cli(*command, text="කර මත කර")


def test_only_the_readings_of_the_last_lexicon_are_chosen_among(write):
    g2p = Phonemizer(lexicon=[write("own.tsv", "කර\tkərə\nකර\tkarə\n"), {"කර": "k o r"}])
    assert g2p.phonemize("කර මත") == "kor matə"


def test_tamil_letter_names_are_chosen_among_a_users_readings_too(write):
    g2p = Phonemizer("ta", lexicon=write("own.tsv", "டி\tt i\nடி\tɖ i\n"))
    assert g2p.phonemize("டி என் ஏ\nடி") == "ɖi en eː\nti"


def test_the_papers_models_keep_one_reading():
    assert Phonemizer(model="wasala2006").phonemize("වන අලි") == "wənə ali"


def test_a_homograph_alone_has_both_readings(g2p):
    assert list(map(str, g2p.alternatives("වන"))) == ["wənə", "wanə"]


def test_explain_names_the_grammar_rule(g2p):
    [step] = [
        step
        for step in g2p.explain("වන අලි")
        if step.rule.startswith("The words beside it show which reading is meant")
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
