"""A review of a new language knows a word however it is spelt."""

from collections import Counter

import pytest

from sinhala_g2p.rules.lexicon_entry import LexiconEntry
from sinhala_g2p.server.concordance import find_concordance
from sinhala_g2p.server.review import Review
from sinhala_g2p.server.review_file import ReviewFile
from sinhala_g2p.server.suggesters import LearningSuggester
from sinhala_g2p.words.lexicon import entry_parser


@pytest.fixture
def open_review(tmp_path):
    """Return a function that starts a review of one word, or goes on with it."""

    def start(word, known_entries=()):
        suggester = LearningSuggester(["a", "b"], Counter([word]))
        file = ReviewFile(str(tmp_path / "reviewed.tsv"), entry_parser(None, None))
        return Review(suggester, file, known_entries, word)

    return start


@pytest.mark.parametrize("word", ["Ab", "a\u200cb", "a\xadb"])
def test_a_word_of_the_lexicon_needs_no_review(open_review, word):
    state = open_review(word, [LexiconEntry(word, ("a", "b"))]).state()
    assert (state["word"], state["coverage"]) == (None, 1)


def test_an_answer_is_remembered_if_only_the_small_letter_has_a_composed_form(open_review):
    review = open_review("J\u030cab")
    review.accept(review.state()["word"], ["a b"])
    state = open_review("J\u030cab").state()
    assert (state["word"], state["coverage"]) == (None, 1)


def test_a_word_is_found_in_its_sentences_with_capitals_too():
    lines = find_concordance("Das Haus ist alt. Das Rathaus ist neu.", "haus")
    assert lines == [("Das ", "Haus", " ist alt.")]


def test_one_answer_does_not_make_a_guess_certain(open_review):
    review = open_review("ab")
    assert review.state()["untaught_letters"] == ["a", "b"]
    review.correct("ba", "b a")
    state = review.state()
    assert (state["word"], state["untaught_letters"]) == ("ab", [])
    assert state["candidates"][0]["confidence"] < 0.5


def test_correcting_the_word_under_review_answers_it(open_review):
    review = open_review("ab")
    review.correct("Ab", "a b")
    assert review.state()["word"] is None
