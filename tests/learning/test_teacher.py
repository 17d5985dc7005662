"""What a word list and an English dictionary tell the teacher."""

import pytest

from sinhala_g2p import Phonemizer
from sinhala_g2p.learning.evidence import CLUES, Evidence
from sinhala_g2p.learning.examples import prepare
from sinhala_g2p.learning.features import lay_out
from sinhala_g2p.learning.fitting import fit_pruned
from sinhala_g2p.learning.loans import Loans
from sinhala_g2p.learning.morphs import Morphs
from sinhala_g2p.learning.tasks import make_task
from sinhala_g2p.rules.syntax import LexiconEntry

LEXICON = {"මල": "m a l ə", "ගල": "ɡ a l ə", "මලක්": "m a l a k", "ගම": "ɡ a m ə", "මා": "m aː"}
ENGLISH = "model M AA1 D AH0 L\nbus B AH1 S # A comment\n"


@pytest.fixture(scope="module")
def task():
    return make_task(
        prepare([LexiconEntry(word, tuple(said.split())) for word, said in LEXICON.items()])
    )


@pytest.fixture
def lexicon(write):
    return write("own.tsv", "".join(f"{word}\t{said}\n" for word, said in LEXICON.items()))


def test_a_compound_is_cut_into_its_words_and_its_ending():
    counts = {"sun": 50, "flower": 40, "flowers": 9, "suns": 3, "power": 7, "powers": 2}
    cuts = Morphs(counts).cut("sunflowers")
    assert cuts.words[3] > cuts.endings[3] > 0
    assert cuts.words[3] + cuts.endings[3] > 0.9
    assert cuts.endings[9] > 0
    assert cuts.spans[0] == (0, 3)
    assert max(cuts.words[4:9]) == 0


def test_a_word_that_is_not_listed_is_cut_after_a_listed_stem():
    cuts = Morphs({"sun": 50, "suns": 3}).cut("sunny")
    assert cuts.endings[3] > 0.9
    assert cuts.spans[4] == (3, 5)


@pytest.mark.parametrize(
    ("word", "is_weak"), [("මොඩල්", [False, True]), ("මොඩලයට", [False, True]), ("බස්", [False])]
)
def test_english_says_which_vowels_of_a_loan_are_weak(task, word, is_weak):
    guide = task.guide
    loans = Loans([["M", "AA1", "D", "AH0", "L"], ["B", "AH1", "S"]], guide.english)
    assert (
        list(loans.find(guide.alphabet.decode(guide.make_units(word))).is_weak.values()) == is_weak
    )
    assert loans.find(guide.alphabet.decode(guide.make_units("මිඩල්"))) is None


def test_a_word_has_the_same_clues_whether_or_not_it_is_listed(task):
    guide = task.guide
    listed = {"ගම": 90, "මල": 30, "ගමට": 9, "ගමල": 2, "මලට": 5, "මලාට": 2, "වලට": 40}
    counts = {guide.make_units(word): count for word, count in listed.items()}
    word = guide.make_units("ගමවලට")
    without, within = (
        list(Evidence(counts | more, guide, Loans([], guide.english)).clues(word))
        for more in ({}, {word: 1})
    )
    assert [len(clues) for clues in without] == [CLUES] * 5
    # The clues from cutting are shares of a total, which one word moves in so small a list.
    assert [clues[:14] for clues in without] == [clues[:14] for clues in within]


def test_pruning_keeps_the_few_contexts_that_decide(task):
    data = lay_out(task.samples, task.choices, task.windows, len(task.samples))
    trainer = fit_pruned(data, task.training, [20, 8], lambda share: None)
    assert 0 < len(set(data.features.ravel()) - {0}) <= 8
    is_open = data.counts > 1
    assert (trainer.probabilities().argmax(1) == data.targets.argmax(1))[is_open].all()


def test_sinhala_is_learned_with_several_lists_and_loans(cli, write, lexicon, tmp_path):
    lists = "--words", write("a.tsv", "ගමක්\t9\nමලට\t3\n"), "--words", write("b.txt", "මොඩල් බස්")
    cli("learn", lexicon, *lists, "--loans", write("english", ENGLISH), "-o", "model")
    assert Phonemizer(model=tmp_path / "model").phonemize("ගලක් යම") == "ɡalak jamə"


def test_loans_need_a_word_list_and_arpabet(cli, write, lexicon):
    english, words = write("english", ENGLISH), write("words", "මලට")
    assert "goes with --words" in cli.fails("learn", lexicon, "--loans", english, "-o", "model")
    error = cli.fails("learn", lexicon, "--words", words, "--loans", lexicon, "-o", "model")
    assert "own.tsv: expected a word and its ARPAbet phones" in error
