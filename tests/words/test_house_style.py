"""A user's respellings, phrases and layers of lexicons, and the saving of a house style."""

import pickle

import pytest
import spacy

from sinhala_g2p import G2PError, Phonemizer


@pytest.mark.parametrize("reading", ["s uː m", "suːm", "su:m", "/suːm/", "ˈsuːm", "සූම්"])
def test_the_ways_to_give_a_reading(reading):
    assert Phonemizer(lexicon={"Zoom": reading}).phonemize("Zoom") == "suːm"


def test_a_respelling_is_not_corrected_as_a_misspelling(g2p):
    assert g2p.phonemize("කිරිම") == "kiriːmə"
    assert Phonemizer(lexicon={"Kirima": "කිරිම"}).phonemize("Kirima") == "kirimə"


def test_a_respelling_of_several_words_is_what_normalize_writes():
    g2p = Phonemizer(lexicon={"SLT": "එස් එල් ටී"})
    assert g2p.normalize("SLTයේ") == "එස් එල් ටීයේ"
    assert g2p.phonemize("SLTයේ") == "es el ʈiːjeː"


@pytest.mark.parametrize("reading", ["niu joːk", "n iu | j oː k", "නිව් යෝක්"])
def test_a_phrase_is_one_item_of_several_words(reading):
    g2p = Phonemizer(lexicon={"New York": reading})
    [item] = g2p.analyze("New  York")
    assert item.words == ("New", "York")
    assert [str(word) for word in item.pronunciations] == ["niu", "joːk"]
    assert g2p.phonemize("New Yorker, York") == "New Yorker, York"


def test_the_longest_phrase_wins():
    g2p = Phonemizer(lexicon={"san": "sæn", "san jose": "san hoːseː"})
    assert g2p.phonemize("San Jose, SAN JOSE, San කාරය") == "san hoːseː, san hoːseː, sæn kaːrəjə"


@pytest.mark.parametrize(
    ("lang", "entry", "text", "said"),
    [
        ("si", {"කරවිට": "karawiʈa"}, "කරවිටට කරවිටේ කරවිටින්", "karawiʈaʈə karawiʈeː karawiʈin"),
        ("si", {"සමන්": "səman"}, "සමන්ගේද සමනලයා", "səmanɡeːdə samənələjaː"),
        ("si", {"මහ නුවර": "maha nuwara"}, "මහ නුවරට නුවරට", "maha nuwaraʈə nuwərəʈə"),
        ("si", {"සමන්": "səman", "සමන්ට": "samanʈa"}, "සමන්ට", "samanʈa"),
        ("ta", {"பாரதி": "baːradi"}, "பாரதியின் பாரதியை", "baːradijin baːradijai"),
    ],
)
def test_a_listed_name_covers_its_inflected_forms(lang, entry, text, said):
    assert Phonemizer(lang, lexicon=entry).phonemize(text) == said


def test_a_short_entry_covers_no_other_word(g2p):
    assert Phonemizer(lexicon={"කර": "kora"}).phonemize("කරට") == g2p.phonemize("කරට")


def test_every_method_agrees_on_an_inflected_form():
    g2p = Phonemizer(lexicon={"සමන්": "səman"})
    [only] = g2p.alternatives("සමන්ට")
    assert str(only) == str(g2p.pronounce("සමන්ට")) == "səmanʈə"
    assert only.source == g2p.pronounce("සමන්ට").source == "lexicon"
    assert only.phonemes in [step.after for step in g2p.explain("සමන්ට")]


@pytest.mark.parametrize(
    ("earlier", "later", "said"),
    [("aː", "iː", "iː"), ("අ බ", "iː", "iː"), ("iː", "ආ ඊ", "aː iː"), ("ඊ ආ", "ආ ඊ", "aː iː")],
)
@pytest.mark.parametrize("written", ["AB", "මම"])
def test_the_later_lexicon_wins(written, earlier, later, said):
    g2p = Phonemizer(lexicon=[{written: earlier, "Zoom": "suːm"}, {written: later}])
    assert g2p.phonemize(f"{written} Zoom") == f"{said} suːm"


@pytest.mark.parametrize(("earlier", "later"), [("ශ්\u200dරී", "ශ්රී"), ("ශ්රී", "ශ්\u200dරී")])
@pytest.mark.parametrize(("rest", "reading", "said"), [(" පාද", "ඊ ඊ", "iː iː"), ("පාද", "ඊ", "iː")])
def test_the_later_lexicon_wins_however_each_types_the_word(earlier, later, rest, reading, said):
    g2p = Phonemizer(lexicon=[{earlier + rest: "ආ ආ"}, {later + rest: reading}])
    assert g2p.phonemize(earlier + rest) == g2p.phonemize(later + rest) == said


@pytest.mark.parametrize(("base", "form"), [("zoom", "Zoom"), ("සමන්", "සමන්ට")])
def test_an_entry_wins_over_a_form_of_another(base, form):
    assert Phonemizer(lexicon={base: "ආ ආ", form: "ඊ"}).phonemize(f"{base} {form}") == "aː aː iː"


@pytest.mark.parametrize(
    ("lang", "entry", "text"),
    [
        ("si", {"මහ ගංගා": "maha ɡaŋɡaː"}, "මහ ගංගා, මහ ගංගාවේ, මහ ගංගාට"),
        ("si", {"මහ සමන්": "maha səman"}, "මහ සමන්, මහ සමනින්, මහ සමන්ගේ"),
        ("ta", {"மகா பாரதி": "mahaː baːradi"}, "மகா பாரதி, மகா பாரதியின்"),
        ("si", {"new york": "niujoːk"}, "new york, New York"),
    ],
)
def test_normalize_leaves_a_phrase_as_it_is_written(lang, entry, text):
    g2p = Phonemizer(lang, lexicon=entry)
    assert g2p.normalize(text) == text
    assert [item.text for item in g2p.analyze(text) if item.kind == "word"] == text.split(", ")


def test_respelt_initials_may_have_dots():
    assert Phonemizer(lexicon={"SLT": "එස්.එල්. ටී."}).phonemize("SLT") == "es el ʈiː"


def test_a_name_with_a_modifier_letter_is_not_taken_for_phonemes():
    assert Phonemizer(lexicon={"Hawaiʻi": "හවා"}).phonemize("Hawaiʻi") == "hawaː"


@pytest.mark.parametrize(
    ("row", "message"),
    [
        ("suːm\tසූම්", r"own.tsv:2: 'suːm' looks like phonemes"),
        ("Zoom\tසූම්2", r"own.tsv:2: 'සූම්2' is not a word in Sinhala letters"),
        ("Zoom\tsuːθ", r"own.tsv:2: .*θ"),
        ("ab " * 21 + "\tඅ", r"own.tsv:2: .*20 words"),
    ],
)
def test_a_bad_entry_is_named(write, row, message):
    with pytest.raises(G2PError, match=message):
        Phonemizer(lexicon=write("own.tsv", f"මම\tm a m ə\n{row}\n"))


def test_a_house_style_is_saved_with_its_files(write, tmp_path):
    first, second = write("a.tsv", "Zoom\tසූම්\nJorge\tහෝහේ\n"), write("b.tsv", "Jorge\tඅ බ\n")
    units = write("units.tsv", "bu\tබුසල්\n")
    nlp = spacy.blank("si")
    nlp.add_pipe("sinhala_g2p", config={"lexicon": [str(first), str(second)], "units": str(units)})
    nlp.to_disk(tmp_path / "pipeline")
    pickled = pickle.dumps(Phonemizer(lexicon=[first, second], units=units))
    text = "Zoom Jorge 5bu"
    said = nlp(text)._.phonemes
    for name in "a.tsv", "b.tsv", "units.tsv":
        (tmp_path / name).unlink()
    assert said.startswith("suːm a b")
    assert spacy.load(tmp_path / "pipeline")(text)._.phonemes == said
    assert pickle.loads(pickled).phonemize(text) == said


def test_the_command_takes_several_lexicons_and_units(cli, write):
    flags = [
        *("--lexicon", write("a.tsv", "Zoom\tසූම්\nNew York\tනව යෝක්\n")),
        *("--lexicon", write("b.tsv", "New York\tනිව් යෝක්\n")),
        *("--units", write("units.tsv", "bu\tබුසල්\n")),
    ]
    text = write("in.txt", "Zoom New York 5bu\n")
    assert cli("phonemize", text, *flags) == "suːm niu joːk busal paha\n"
    rows = cli("dictionary", text, *flags).splitlines()
    assert {"New\tn iu\t1\t1.000", "York\tj oː k\t1\t1.000"} <= set(rows)
