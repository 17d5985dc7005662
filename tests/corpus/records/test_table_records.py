"""Tests that a table's column is read, and that the rest of the table stays as it is."""

import csv
import io
import json

import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

CELLS = st.lists(
    st.sampled_from(["මම", "කර", " ", "\n", '"', "\t", ",", "|", ";"]), max_size=6
).map(lambda parts: "මම" + "".join(parts))


@pytest.mark.parametrize("delimiter", "\t|,;")
@pytest.mark.parametrize("quoting", [csv.QUOTE_MINIMAL, csv.QUOTE_NONNUMERIC, csv.QUOTE_ALL])
@given(st.lists(st.tuples(st.integers(), CELLS, CELLS), min_size=1, max_size=5))
def test_what_a_spreadsheet_writes_reads_back(g2p, convert, delimiter, quoting, rows):
    written = io.StringIO()
    writer = csv.writer(written, delimiter=delimiter, quoting=quoting)
    writer.writerows([("id", "text", "note"), *rows])
    # If each of its lines is as wide as a row, a cell cannot be told from two stray quotes.
    lines = written.getvalue().splitlines()
    is_unclear = len(lines) > len(rows) + 1 and all(
        line.count(delimiter) > 1 for line in lines if line
    )
    assume(not (is_unclear and quoting == csv.QUOTE_MINIMAL and delimiter in "\t|"))
    out = convert(written.getvalue(), column="text", into="ipa")
    assert list(csv.reader(io.StringIO(out), delimiter=delimiter)) == [
        ["id", "text", "note", "ipa"],
        *([str(number), text, note, g2p.phonemize(text)] for number, text, note in rows),
    ]


@pytest.mark.parametrize(
    ("table", "options"),
    [
        # A quoted line break, long after the rows that show how the table is written.
        ("id\ttext\tnote\n" + "1\t{}\tකර\n" * 200 + '2\t"{}\n{}"\tකර\n3\t{}\tකර\n', {}),
        ('1\t"{}\n\n{}"\n2\t{}\n', {"column": "2"}),
        ('id\t"the\ntext"\tnote\n1\t{}\tකර\n', {"column": "the text"}),
        ('id,"a\nnote",text\n1,කර,{}\n', {}),
        ('"a\nnote",text\nකර,{}\n', {"column": "2", "header": True}),
        # As R writes them, with and without the names of the rows.
        ('"id"\t"text"\n1\t"{}"\n2\t"{} \\"{}\\""\n', {}),
        ('"text"\t"note"\n"1"\t"{}"\t"කර"\n"2"\t"{}"\tNA\n', {}),
        # Stray quotes are text.
        ('a1|"{}\nb2|{} | {}\nc3|{}"\n', {"column": "2"}),
        ('a1\t"{}\nb2\t{}"\nc3\t"{}" {}\nd4\t"{}"\n', {"column": "2"}),
        ('id\ttext\tnote\n1\t"{}\tකර"\n2\t"{}\tකර\n3\t{}"\tකර\n', {}),
        # The header and a constant width decide the delimiter.
        ("id,text,tags\n1,{},a|b\n2,{},c|d\n", {}),
        ("id,text,tags\n1,{},a|b\n2,{},c|d\n", {"column": "2", "header": True}),
        ("1,{},a|b\n2,{},c|d\n", {"column": "2"}),
        ("a.wav|{}, {}\nb.wav|{}, {}\n", {"column": "2"}),
        ("1;{}, {}\n2;{}, {}\n", {"column": "2"}),
        ('1,"{}\t{}"\n2,"{}\t{}"\n', {"column": "2"}),
        ("sep=;\nid;text\n1,5;{}\n", {}),
    ],
    ids=lambda value: value[:24] if isinstance(value, str) else "",
)
def test_only_the_text_of_a_table_changes(convert, table, options):
    out = convert(table.replace("{}", "මම"), **{"column": "text"} | options)
    expected = table.replace("{}", "mamə")
    assert out == (expected.replace('"', "") if table.startswith('1,"') else expected)


def test_a_quoted_cell_is_read_without_its_quotes(cli):
    out = cli("phonemize", "--column", "t", "--format", "jsonl", text='"n"\t"t"\n1\t"මම"\n')
    assert json.loads(out)["text"] == "මම"
    out = cli("phonemize", "--column", "t", "--format", "jsonl", text='n\tt\na\t"මම"\n')
    assert json.loads(out)["text"] == '"මම"'


def test_a_stray_quote_in_csv_is_kept(convert):
    out = convert('id;Text;note\n"1";මම;5" disk\n', column="text", into="ipa")
    assert out == 'id;Text;note;ipa\n"1";මම;5" disk;mamə\n'


@pytest.mark.parametrize(
    "command",
    ["dictionary", *(f"phonemize --format {name}" for name in ("jsonl", "tsv", "conllu", "ssml"))],
)
def test_a_field_or_a_column_gives_what_plain_lines_give(cli, command):
    lines = ["මම පොත් 3ක් ගත්තා", "කර. ඔහු & <අපි>", "ගම"]
    expected = cli(*command.split(), text="\n".join(lines))
    records = "\n".join(json.dumps({"t": line}) for line in lines)
    assert cli(*command.split(), "--field", "t", text=records) == expected
    assert cli(*command.split(), "--column", "2", text="1\t" + "\n1\t".join(lines)) == expected


@pytest.mark.parametrize(("name", "delimiter"), [("in.csv", ","), ("in.tsv", "\t")])
@pytest.mark.parametrize("into", [[], ["--into", "said"]])
def test_one_column_keeps_its_empty_rows(cli, write, name, delimiter, into):
    table = write(name, 'text\n""\nමම\n😀\n\n""\n')
    out = cli("normalize", table, "--column", "text", "--words-only", *into)
    rows = list(csv.reader(io.StringIO(out), delimiter=delimiter))
    if into:
        assert rows == [["text", "said"], ["", ""], ["මම", "මම"], ["😀", ""], [], ["", ""]]
    else:
        assert rows == [["text"], [""], ["මම"], [""], [], [""]]


def test_one_column_of_csv_may_hold_other_delimiters(convert):
    out = convert('text\nමම; මම\n""\n"මම, මම"\n', "in.csv", column="text", into="ipa")
    assert out == 'text,ipa\nමම; මම,mamə; mamə\n"",\n"මම, මම","mamə, mamə"\n'


def test_a_header_is_found_below_many_blank_lines(convert):
    above = " \n" * 500
    assert convert(f"{above}id\ttext\n1\tමම\n", column="text") == f"{above}id\ttext\n1\tmamə\n"
