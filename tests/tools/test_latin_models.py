import pytest

from sinhala_g2p.files.language_data import read_rows
from sinhala_g2p.rules.syntax import Alphabet
from sinhala_g2p.words.latin import FOLDER, LETTERS
from tools.latin_models.accent import Accent
from tools.latin_models.choosers import learn_chooser
from tools.latin_models.english import choose_words, find_spelt, read_dictionary
from tools.latin_models.names import Romanizer, count_names, from_tamil

# Made-up words, in the dictionary's format.
DICTIONARY = read_dictionary(
    [
        "b. B IY1",
        "d. D IY1",
        "bd B IY2 D IY1",
        "dod D AA1 D",
        "dod's D AA1 D Z",
        "bard B AA1 R D",
        "bard(2) B AE1 R D",
        "dabor D EY1 B ER0 # a comment",
        "tablot T AE1 B L AH0 T",
        "tablots T AE1 B L AH0 T S",
    ]
)


def convert(heard=()):
    accent = Accent(read_rows(f"{FOLDER}/training/accent.tsv"), heard)
    words = list(choose_words(DICTIONARY, lambda word: True))
    return {word: "".join(phonemes) for word, phonemes in accent.convert(words)}


def test_the_accent():
    said = convert()
    assert (said["dod"], said["bard"], said["tablot"]) == ("ɖoɖ", "baːʳɖ", "ʈæbləʈ")
    assert said["dabor"] == said["dabour"] == "ɖeːbər"


def test_acronyms_and_possessives_are_not_learned_as_words():
    assert find_spelt(DICTIONARY) == {"bd"}
    assert convert().keys().isdisjoint(["bd", "b.", "dod's"])


def test_a_loan_decides_for_its_word_and_its_inflections():
    said = convert([(tuple("ʈæbloʈ"), 5), (tuple("ɖaɖ"), 500)])
    assert (said["tablot"], said["tablots"], said["dod"]) == ("ʈæbloʈ", "ʈæbloʈs", "ɖoɖ")


def test_a_name_is_spelt_in_several_ways():
    romanizer = Romanizer(read_rows(f"{FOLDER}/training/romanisation.tsv"))
    name = ("w", "iː", "r", "ə", "s", "i", "ŋ", "h", "ə")
    assert {"weerasinghe", "virasinghe", "weerasinha"} <= set(romanizer.spellings(name, 200))
    assert [entry.spelling for entry in romanizer.pair("Weerasinghe", [name])] == ["weerasinghe"]
    assert not list(romanizer.pair("Hero", [name]))


def test_names_are_found_by_their_neighbours():
    news = "ඊයේ ඒ. කුලතුංග සහ නිමල් සිල්වා මහතා පැමිණියා. கே. குமரேசன் வந்தார்."
    assert set(count_names(news)) == {"කුලතුංග", "නිමල්", "සිල්වා", "குமரேசன்"}
    assert from_tamil(["ʋ", "aː", "ɳː", "ɯ"]) == ("w", "aː", "n", "n", "u")


@pytest.mark.parametrize(("word", "is_second"), [("mitting", False), ("mitagama", True)])
def test_a_chooser_learns_from_runs_of_letters(word, is_second):
    stems = ["bat", "kol", "run", "wel", "pan"]
    first, second = (dict.fromkeys([s + end for s in stems], 1.0) for end in ("ting", "agama"))
    alphabet = Alphabet(LETTERS)
    classifier = learn_chooser(first, second, [50]).bind(alphabet).classifier
    lean = sum(second - first for first, second in classifier.scores(alphabet.encode(word)))
    assert (lean > 0) == is_second
