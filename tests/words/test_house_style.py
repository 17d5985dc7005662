"""A user's respellings, phrases, layers of lexicons and units."""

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


@pytest.mark.parametrize(
    ("lang", "units", "text", "spoken"),
    [
        ("si", {"bu bsh": "බුසල්"}, "5buක් 2 bshකින් bu", "බුසල් පහක් බුසල් දෙකකින් bu"),
        ("si", {"kg": "කිලෝ"}, "5kg", "කිලෝ පහ"),
        ("si", {"m": "මීටර"}, "5m", "මීටර පහ"),
        ("si", {"KWD": ["ඩිනාර්", "ෆිල්ස්"]}, "KWD 2.25", "ඩිනාර් දෙකයි ෆිල්ස් විසි පහ"),
        ("si", {"₩": "වොන්"}, "₩10ක් ₩", "වොන් දහයක් වොන්"),
        ("si", {"cr": ["කෝටි", "scale"]}, "රු. 5cr", "රුපියල් කෝටි පහ"),
        ("ta", {"bu": "புசல்"}, "5 bu", "ஐந்து புசல்"),
    ],
)
def test_an_own_unit_is_read_as_ours_are(lang, units, text, spoken):
    assert Phonemizer(lang, units=units).normalize(text) == spoken


def test_a_file_of_units_may_have_a_header_and_the_kind_in_any_column(write):
    rows = "unit,kind,spoken,cent,note\nKWD,currency,ඩිනාර්,ෆිල්ස්\nbu,measure,බුසල්,,checked\n"
    g2p = Phonemizer(units=write("units.csv", rows))
    assert g2p.normalize("KWD 1.05, 3bu") == "ඩිනාර් එකයි ෆිල්ස් පහ, බුසල් තුන"


@pytest.mark.parametrize(
    ("row", "message"),
    [("bu\tbushel", "'bushel' is neither"), ("2bu\tබුසල්", "digit"), ("bu\tබුසල්\tmesure", "kind")],
)
def test_a_bad_unit_is_named(write, row, message):
    with pytest.raises(G2PError, match=f"units.tsv:2: .*{message}"):
        Phonemizer(units=write("units.tsv", f"kg\tකිලෝ\n{row}\n"))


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
