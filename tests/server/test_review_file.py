"""The file of a review's answers is safe to open in a spreadsheet, and is read back whole."""

import pytest

from sinhala_g2p import G2PError
from sinhala_g2p.files.spreadsheet import BYTE_ORDER_MARK
from sinhala_g2p.server.review_file import ReviewFile
from sinhala_g2p.words.lexicon import entry_parser


def test_formulas_are_guarded_and_read_back(tmp_path):
    path, parse = tmp_path / "reviewed.tsv", entry_parser(None, None)
    answers = ReviewFile(str(path), parse)
    answers.skip("@now()")
    answers.accept("=sum(a)", ["=f(x) a"])
    assert path.read_text().endswith("\t'@now()\n'=sum(a)\t'=f(x) a\treviewed\n")
    answers = ReviewFile(str(path), parse)
    assert (answers.entries, answers.skipped) == ([("=sum(a)", ("=f(x)", "a"))], ["@now()"])
    assert [answers.undo(), answers.undo()] == ["=sum(a)", "@now()"]


def test_a_file_for_a_spreadsheet_stays_fully_guarded(write):
    path, parse = str(write("own.tsv", f"{BYTE_ORDER_MARK}a\t'@ k\n")), entry_parser(None, None)
    ReviewFile(path, parse).accept("b", ["@"])
    assert ReviewFile(path, parse).entries == [("a", ("@", "k")), ("b", ("@",))]


def test_undo_leaves_an_answer_that_the_user_has_made_a_comment(write):
    path = write("own.tsv", "a\tk\treviewed\n# b\tk\treviewed\n")
    assert ReviewFile(str(path), entry_parser(None, None)).undo() == "a"
    assert path.read_text() == "# b\tk\treviewed\n"


@pytest.mark.parametrize(
    "table",
    [
        "ab,a b\nba,b a\n",
        "ab a b\nba b a\n",
        "id\tword\tphonemes\n",
        "id\tword\tphonemes\n1\tab\ta b\n",
        "phonemes\tword\na b\tab\n",
    ],
)
def test_a_table_in_which_answers_would_be_misread_is_refused(write, table):
    with pytest.raises(G2PError, match="give this one as --lexicon"):
        ReviewFile(str(write("own.tsv", table)), entry_parser(None, ["a", "b"]))


@pytest.mark.parametrize("top", ["word\tphonemes\n", "word\tphonemes\tnote\nab\ta b\tsure\n"])
def test_answers_are_read_back_from_below_a_header(write, top):
    path, parse = str(write("own.tsv", top)), entry_parser(None, ["a", "b"])
    entry = ReviewFile(path, parse).accept("ba", ["b a"])
    assert ReviewFile(path, parse).entries[-1] == entry


def test_an_answer_replaces_every_earlier_line_of_its_word_until_it_is_undone(write):
    original = "# mine\nAb\tb\nc\tc\n# skipped\tab\n"
    path, parse = write("own.tsv", original), entry_parser(None, None)
    answers = ReviewFile(str(path), parse, key=str.lower)
    answers.accept("ab", ["a", "a b"])
    answers.accept("ab", ["b a"])
    for each in answers, ReviewFile(str(path), parse):
        assert (each.entries, each.skipped) == ([("c", ("c",)), ("ab", ("b", "a"))], [])
    answers.undo()
    assert answers.entries[1:] == [("ab", ("a",)), ("ab", ("a", "b"))]
    answers.undo()
    assert (path.read_text(), answers.skipped) == (original, ["ab"])


def test_undo_leaves_what_another_server_has_saved_since(tmp_path):
    path, parse = tmp_path / "reviewed.tsv", entry_parser(None, None)
    ours, theirs = ReviewFile(str(path), parse), ReviewFile(str(path), parse)
    ours.accept("a", ["a"])
    theirs.accept("b", ["b"])
    with pytest.raises(G2PError, match="has changed since"):
        ours.undo()
    assert path.read_text().count("reviewed") == 2
