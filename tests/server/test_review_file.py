"""The file of a review's answers is safe to open in a spreadsheet, and is read back whole."""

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
