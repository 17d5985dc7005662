"""What a word list and an English dictionary tell the teacher, and the student that it trains."""

import json
import zlib

import pytest

from sinhala_g2p import Phonemizer
from sinhala_g2p.learning.distillation.loanwords import LoanwordMatcher
from sinhala_g2p.learning.distillation.morphology import MorphSegmenter
from sinhala_g2p.learning.distillation.vowel_features import (
    FEATURE_COUNT,
    FREQUENCY_FEATURE_COUNT,
    VowelFeatureExtractor,
)
from sinhala_g2p.learning.language_problem import UnitInventory
from sinhala_g2p.words.language import load_language

LEXICON = {"මල": "m a l ə", "ගල": "ɡ a l ə", "මලක්": "m a l a k", "ගම": "ɡ a m ə", "මා": "m aː"}
ENGLISH = "model M AA1 D AH0 L\nbus B AH1 S # A comment\n"


@pytest.fixture(scope="module")
def inventory():
    return UnitInventory(load_language("si"))


@pytest.fixture
def lexicon(write):
    return write("own.tsv", "".join(f"{word}\t{said}\n" for word, said in LEXICON.items()))


def test_a_compound_is_segmented_into_its_words_and_its_ending():
    counts = {"sun": 50, "flower": 40, "flowers": 9, "suns": 3, "power": 7, "powers": 2}
    boundaries = MorphSegmenter(counts).segment("sunflowers")
    assert boundaries.word_starts[3] > boundaries.ending_starts[3] > 0
    assert boundaries.word_starts[3] + boundaries.ending_starts[3] > 0.9
    assert boundaries.ending_starts[9] > 0
    assert boundaries.best_morphs[0] == (0, 3)
    assert max(boundaries.word_starts[4:9]) == 0


def test_a_word_that_is_not_listed_is_segmented_after_a_listed_stem():
    boundaries = MorphSegmenter({"sun": 50, "suns": 3}).segment("sunny")
    assert boundaries.ending_starts[3] > 0.9
    assert boundaries.best_morphs[4] == (3, 5)


def test_a_long_word_with_no_known_morph_has_no_boundaries():
    boundaries = MorphSegmenter({"sun": 50}).segment("x" * 80)
    assert not any(boundaries.word_starts + boundaries.ending_starts)


def test_a_list_whose_counts_are_all_zero_can_be_segmented():
    assert not any(MorphSegmenter({"sun": 0}).segment("suns").word_starts)


def find_loanword(inventory, word):
    english = [["M", "AA1", "D", "AH0", "L"], ["B", "AH1", "S"]]
    units = inventory.alphabet.decode(inventory.encode_units(word))
    return LoanwordMatcher(english, inventory.loanword_table).find(units)


@pytest.mark.parametrize(
    ("word", "is_reduced"), [("මොඩල්", [False, True]), ("මොඩලයට", [False, True]), ("බස්", [False])]
)
def test_english_says_which_vowels_of_a_loanword_are_reduced(inventory, word, is_reduced):
    assert list(find_loanword(inventory, word).is_reduced.values()) == is_reduced


def test_a_word_whose_vowels_cannot_spell_the_english_ones_is_no_loanword(inventory):
    assert find_loanword(inventory, "මිඩල්") is None


def test_a_word_has_the_same_features_whether_or_not_it_is_listed(inventory):
    listed = {"ගම": 90, "මල": 30, "ගමට": 9, "ගමල": 2, "මලට": 5, "මලාට": 2, "වලට": 40}
    counts = {inventory.encode_units(word): count for word, count in listed.items()}
    word = inventory.encode_units("ගමවලට")

    def frequency_features(counts):
        extractor = VowelFeatureExtractor(counts, inventory, LoanwordMatcher([], []))
        vowels = list(extractor.features(word))
        assert [len(features) for features in vowels] == [FEATURE_COUNT] * 5
        # The features of segmentation are shares of a total, which one word moves in a short list.
        return [features[:FREQUENCY_FEATURE_COUNT] for features in vowels]

    assert frequency_features(counts) == frequency_features(counts | {word: 1})


def test_a_word_list_gives_a_student_with_one_view(cli, write, tmp_path):
    rows = ["මල\tm a l ə", "ගල\tg a l ə", "මලක්\tm a l a k", "ගම\tg a m ə", "යටි\ty a ʈ i", "මා\tm a"]
    write("words.tsv", "ගමක්\t9\nමලට\t3\n")
    cli("learn", write("own.tsv", "\n".join(rows)), "--words", "words.tsv", "-o", "model")
    assert Phonemizer(model=tmp_path / "model").phonemize("ගලක් යම මා") == "ɡalak jamə maː"
    header = zlib.decompress((tmp_path / "model").read_bytes().partition(b"\n")[2]).split(b"\n")[0]
    assert len(json.loads(header)["views"]) == 1


def test_sinhala_is_learned_with_several_lists_and_loans(cli, write, lexicon, tmp_path):
    lists = "--words", write("a.tsv", "ගමක්\t9\nමලට\t3\n"), "--words", write("b.txt", "මොඩල් බස්")
    cli("learn", lexicon, *lists, "--loans", write("english", ENGLISH), "-o", "model")
    assert Phonemizer(model=tmp_path / "model").phonemize("ගලක් යම") == "ɡalak jamə"


def test_a_listed_word_that_is_too_long_to_learn_from_is_left_out(cli, write, lexicon, tmp_path):
    for name, words in {"plain": "ගමක් මලට", "long": "ගමක් මලට " + "ගම" * 200}.items():
        cli("learn", lexicon, "--words", write("words.txt", words), "-o", name)
    assert (tmp_path / "long").read_bytes() == (tmp_path / "plain").read_bytes()


def test_loans_need_a_word_list_and_arpabet(cli, write, lexicon):
    english, words = write("english", ENGLISH), write("words", "මලට")
    assert "goes with --words" in cli.fails("learn", lexicon, "--loans", english, "-o", "model")
    error = cli.fails("learn", lexicon, "--words", words, "--loans", lexicon, "-o", "model")
    assert "own.tsv: expected a word and its ARPAbet phones" in error
