"""The words and counts of a word list are found, however it is laid out."""

import pytest

from sinhala_g2p.files.decoding import SPLIT_SIZE
from sinhala_g2p.files.loading import FileLoader
from sinhala_g2p.files.spreadsheet import BYTE_ORDER_MARK
from sinhala_g2p.learning.wordlists import count_words, read_counts

UNREADABLE_COUNTS = [
    "n/a",
    "-",
    "?",
    "NA",
    "",
    "12.5",
    "1k",
    "<5",
    "#N/A",
    "null",
    "නැත",
    "இல்லை",
    "½",
]


@pytest.mark.parametrize(
    "text",
    [
        "කර,10,verb\nගම,3,noun\n",
        "කර; verb; 10\nගම; noun; 3\n",
        "rank,word,freq\n1,කර,10\n2,ගම,3\n",
        "1\tකර\t10\n2\tගම\t3\n",
        '"word"\t"n"\n"1"\t"කර"\t10\n"2"\t"ගම"\t3\n',
        "Counted in 2020, by us\nවදන,වාර\nකර,10\nගම,3\n",
        "word\tcount\nකර\t10\nගම\t3\nTotal\t13\n",
        "Details\tValues\nword\tcount\nකර\t10\nගම\t3\n",
        "     10 කර\n      3 ගම\n",
        "කර\t10.0\nගම\t3.0\n",
        "වදන;වාර\nකර;10,00\nගම;3,00\nඑකතුව;13,00\n",
        "කර,1.000000e+01\nගම,3E0\n",
        "word count\nකර 10\nගම 3\n",
        "කර,ගම,ගම\n" + "කර, කර ගම.\n" + "කර " * 7,
    ],
)
def test_the_words_and_counts_are_found_in_any_layout(write, text):
    assert read_counts(str(write("words.txt", text)), FileLoader()) == {"කර": 10, "ගම": 3}


@pytest.mark.parametrize("count", ["123,456", "1,23,456", "123 456", "123\xa0456", "1.23456E+05"])
def test_a_large_count_is_read_as_a_spreadsheet_writes_it(write, count):
    path = str(write("words.csv", f'කර,"{count}"\nගම,3\n'))
    assert read_counts(path, FileLoader()) == {"කර": 123456, "ගම": 3}


@pytest.mark.parametrize("count", ["n/a", "0.25", "1.234", "#REF!"])
def test_a_count_that_cannot_be_read_draws_a_warning(write, count):
    path = str(write("words.tsv", f"කර\t10\nගම\t{count}\nමල\t3\n"))
    with pytest.warns(UserWarning, match=f"words.tsv: .*not a whole number, such as '{count}'"):
        assert read_counts(path, FileLoader()) == {"කර": 10, "ගම": 1, "මල": 3}


def test_total_can_be_a_word(write):
    path = str(write("words.txt", "the\t10\nof\t3\ntotal\t2\n"))
    assert read_counts(path, FileLoader())["total"] == 2


def test_a_total_with_no_count_is_a_word(write):
    path = str(write("words.txt", "word\tcount\nthe\t1\nof\t0\ntotal\t\n"))
    assert read_counts(path, FileLoader())["total"] == 1


@pytest.mark.filterwarnings("ignore:.*not a whole number")
@pytest.mark.parametrize("delimiter", ["\t", ",", ";", "|", " ", " \t "])
@pytest.mark.parametrize("first", ["කර", "casa", "வீடு", "text", "ශබ්දය"])
@pytest.mark.parametrize("below", [{"ගම": 3, "මල": 2}, {"the": 9, "of": 7, "to": 5}])
def test_a_first_word_with_no_count_is_kept(delimiter, first, below):
    for count in UNREADABLE_COUNTS:
        text = "".join(f"{w}{delimiter}{n}\n" for w, n in ({first: count} | below).items())
        assert count_words(text, "words") == {first: 1} | below, count


@pytest.mark.filterwarnings("ignore:.*not a whole number")
@pytest.mark.parametrize("delimiter", "\t,; ")
@pytest.mark.parametrize("count", UNREADABLE_COUNTS)
def test_a_first_word_after_no_count_is_kept(delimiter, count):
    text = f"{count}\tකර\n3\tගම\n2\tමල\n".replace("\t", delimiter)
    assert list(count_words(text, "words")) == ["කර", "ගම", "මල"]


@pytest.mark.filterwarnings("ignore:.*not a whole number")
@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("කර\tn/a\nගම\t3\n", {"කර": 1, "ගම": 3}),
        ("කර n/a\nගම 3\n", {"කර": 1, "ගම": 3}),
        ("word\tn/a\nof\t3\nto\t2\n", {"word": 1, "of": 3, "to": 2}),
        ("කර\tmany\nගම\t3\nමල\t2\n", {"කර": 1, "ගම": 3, "මල": 2}),
        ("කර\t\nගම\tn/a\nමල\t2\nපොත\t4\n", {"කර": 1, "ගම": 1, "මල": 2, "පොත": 4}),
        ("word\tcount\nකර\tn/a\nගම\t3\n", {"කර": 1, "ගම": 3}),
        ("term\tnoun\nrun\tverb\ncat\tnoun\n", {"term": 1, "run": 1, "cat": 1}),
        ("\tකර\tverb\n2\tගම\tnoun\n3\tමල\tnoun\n", {"කර": 1, "ගම": 1, "මල": 1}),
    ],
)
def test_a_first_row_like_those_below_is_an_entry(text, expected):
    assert count_words(text, "words") == expected


def test_a_guarded_word_list_has_the_same_words(write):
    path = write("own.tsv", f"{BYTE_ORDER_MARK}word\tphonemes\tcount\n'=a\t'@ k\t2\nb\tb\t3\n")
    assert read_counts(str(path), FileLoader()) == {"=a": 2, "b": 3}


def test_a_very_long_line_is_counted_whole():
    assert count_words("කර ගම, මල " * SPLIT_SIZE, "words") == dict.fromkeys(
        ["කර", "ගම", "මල"], SPLIT_SIZE
    )


@pytest.mark.parametrize("total", ["Grand Total", "මුළු එකතුව", "மொத்தம்"])
def test_a_last_row_with_the_total_is_left_out(total):
    assert count_words(f"කර\t10\nගම\t3\n{total}\t13\n", "words") == {"කර": 10, "ගම": 3}
