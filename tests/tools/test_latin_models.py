"""The lexicons and classifiers that the models of Latin letters are made from."""

import pytest

from sinhala_g2p.files.language_data import read_rows
from sinhala_g2p.rules.alphabet import Alphabet
from sinhala_g2p.words.latin import FOLDER, LETTERS
from tools.latin_models.accent import Accent
from tools.latin_models.cmudict import find_acronyms, read_dictionary, select_words
from tools.latin_models.names import align_place_name, count_names, tamil_to_sinhala
from tools.latin_models.word_classifier import learn_word_classifier
from tools.romanizer import Romanizer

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
NAME = ("w", "iː", "r", "ə", "s", "i", "ŋ", "h", "ə")


def convert(sinhala_words=()):
    accent = Accent(read_rows(f"{FOLDER}/training/accent.tsv"), sinhala_words)
    words = list(select_words(DICTIONARY, lambda word: True))
    return {word: "".join(phonemes) for word, phonemes in accent.convert(words)}


def test_american_phones_get_the_accent():
    said = convert()
    assert (said["dod"], said["bard"], said["tablot"]) == ("ɖoɖ", "baːʳɖ", "ʈæbləʈ")
    assert said["dabor"] == said["dabour"] == "ɖeːbər"


def test_acronyms_and_possessives_are_not_learned_as_words():
    assert find_acronyms(DICTIONARY) == {"bd"}
    assert convert().keys().isdisjoint(["bd", "b.", "dod's"])


def test_a_loanword_decides_for_its_word_and_its_inflections():
    said = convert([(tuple("ʈæbloʈ"), 5), (tuple("ɖaɖ"), 500)])
    assert (said["tablot"], said["tablots"], said["dod"]) == ("ʈæbloʈ", "ʈæbloʈs", "ɖoɖ")


def test_a_name_is_spelt_in_several_ways():
    assert {"weerasinghe", "virasinghe", "weerasinha"} <= set(Romanizer().spellings(NAME, 200))


def test_a_place_name_is_used_only_if_it_spells_the_sinhala_one():
    romanizer = Romanizer()
    assert [entry.spelling for entry in align_place_name("Weerasinghe", [NAME], romanizer)] == [
        "weerasinghe"
    ]
    assert not list(align_place_name("Hero", [NAME], romanizer))


def test_names_are_found_by_their_neighbours():
    news = "ඊයේ ඒ. කුලතුංග සහ නිමල් සිල්වා මහතා පැමිණියා. கே. குமரேசன் வந்தார்."
    assert set(count_names(news)) == {"කුලතුංග", "නිමල්", "සිල්වා", "குமரேசன்"}


def test_tamil_phonemes_become_the_nearest_sinhala_ones():
    assert tamil_to_sinhala(["ʋ", "aː", "ɳː", "ɯ"]) == ("w", "aː", "n", "n", "u")


@pytest.mark.parametrize(("word", "is_name"), [("mitting", False), ("mitagama", True)])
def test_a_word_classifier_learns_from_letter_ngrams(word, is_name):
    stems = ["bat", "kol", "run", "wel", "pan"]
    english = {stem + "ting": 1.0 for stem in stems}
    names = {stem + "agama": 1.0 for stem in stems}
    alphabet = Alphabet(LETTERS)
    classifier = learn_word_classifier(english, names, [50]).bind(alphabet).classifier
    log_odds = sum(second - first for first, second in classifier.scores(alphabet.encode(word)))
    assert (log_odds > 0) == is_name
