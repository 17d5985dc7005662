"""A table's delimiter and quoting are guessed from its first rows."""

import pytest

from sinhala_g2p.files.tables.sniffing import find_delimiter


@pytest.mark.parametrize(
    ("text", "delimiter"),
    [
        ("1\tOne, two\n2\tThree, four\n", "\t"),
        ('1;"a,b,c"\n2;"d,e,f"\n', ";"),
        ("a1.wav,One | two\na2.wav,Three | four\n", ","),
        ("sep=;\na,b;c\n", ";"),
        ("one\ntwo\n", None),
    ],
)
def test_punctuation_inside_cells_is_not_the_delimiter(text, delimiter):
    assert find_delimiter(text) == delimiter


def test_a_table_of_nothing_but_empty_rows_is_passed_through(cli, write):
    assert cli("phonemize", "--column", 1, write("in.txt", "|\n|\n")) == "|\n|\n"
