import csv
import io
import json

import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from sinhala_g2p.corpus.blocks import Block
from sinhala_g2p.corpus.inputs import InputFile, read_blocks
from sinhala_g2p.corpus.job import Job
from sinhala_g2p.corpus.records.json_lines import MAXIMUM_DEPTH
from sinhala_g2p.corpus.selection import TextSelector
from sinhala_g2p.formats.conllu import Conllu
from sinhala_g2p.formats.jsonl import JsonLines
from sinhala_g2p.formats.lines import Normalized, Phonemes
from sinhala_g2p.phonemizer import reader_of


@pytest.fixture
def convert(g2p, write):
    def convert(text, name="in.txt", **options):
        selection = TextSelector(**options)
        job = Job(reader_of(g2p), Phonemes(), selection, keep_going=False)
        blocks = read_blocks(
            InputFile(str(write(name, text))), selection, 1 << 17, lambda size: None
        )
        results = [job.run(block) for block in blocks if block]
        assert not [fault for result in results for fault in result.faults]
        return b"".join(result.output for result in results).decode()

    return convert


def test_other_json_fields_are_not_rewritten(cli):
    line = '{"n":1.50, "e":"\\u00e9", "x":{"t":"මම"},"t" : "%s" ,"big":%s}\n'
    out = cli("phonemize", "--field", "t", text=line % ("මම\\n3", "9" * 5000))
    assert out == line % ("mamə\\ntunə", "9" * 5000)
    added = cli("normalize", "--field", "t", "--into", "said", text='{"t": "\\u0db8 3"}')
    assert json.loads(added) == {"t": "ම 3", "said": "ම තුන"}


STRINGS = st.lists(
    st.sampled_from(["මම", " 3", ". ", "\n", '"', "\\", "/", "😀", "é", "\u2028", "\0", "t"])
).map("".join)
VALUES = st.recursive(
    st.none() | st.booleans() | st.integers() | st.floats() | STRINGS,
    lambda inner: st.lists(inner, max_size=3) | st.dictionaries(STRINGS, inner, max_size=3),
    max_leaves=5,
)
OBJECTS = st.builds(
    lambda before, text, after, **style: json.dumps(before | {"t": text} | after, **style),
    st.dictionaries(st.sampled_from("auම"), VALUES),
    STRINGS | st.none(),
    st.dictionaries(st.sampled_from("uz"), VALUES),
    ensure_ascii=st.booleans(),
    separators=st.sampled_from([(",", ":"), (" ,\t", " : ")]),
).map(str.encode)
SLIPS = [
    b"",
    b"\xff",
    b"\xed\xa0\x80",
    b"\\ud800",
    b'"t":1,',
    *(b"%c" % c for c in b'"\\,:{}[]0-.e '),
]


def both_ways(g2p, format, into, lines):
    job = Job(reader_of(g2p), format, TextSelector(field="t", into=into), keep_going=True)
    block = Block("in", 7, b"".join(line + b"\n" for line in lines), len(lines))
    return lambda: job._whole_field(block)[:4], job._one_by_one(block)[:4]


@pytest.mark.parametrize(
    ("format", "into"),
    [(Phonemes(), None), (Normalized(), "u"), (JsonLines(), None), (Conllu(), None)],
)
@given(st.lists(OBJECTS, min_size=1, max_size=3))
def test_the_extension_reads_json_as_python_does(g2p, format, into, lines):
    quickly, expected = both_ways(g2p, format, into, lines)
    assert quickly() == expected


@given(OBJECTS, st.data(), st.sampled_from(SLIPS), st.integers(0, 2))
@settings(max_examples=1500)
def test_the_extension_accepts_no_json_that_python_refuses(g2p, line, data, added, removed):
    at = data.draw(st.integers(0, len(line)))
    quickly, expected = both_ways(g2p, Phonemes(), "u", [line[:at] + added + line[at + removed :]])
    try:
        found = quickly()
    except ValueError:
        return
    assert found == expected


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


def test_a_stray_quote_in_csv(convert):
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


@pytest.mark.parametrize(
    ("into", "expected"),
    [
        (None, '{"t": null, "u": 1}\n{"t":null}\n{"t": "mamə"}\n'),
        ("u", '{"t": null, "u": null}\n{"t":null, "u": null}\n{"t": "මම", "u": "mamə"}\n'),
    ],
)
@pytest.mark.parametrize("blank", ["", "\n"], ids=["by the extension", "by Python"])
def test_a_null_stays_null(convert, into, expected, blank):
    lines = '{"t": null, "u": 1}\n{"t":null}\n{"t": "මම"}\n'
    assert convert(lines + blank, field="t", into=into) == expected + blank


@pytest.mark.parametrize("format", ["jsonl", "tsv", "conllu", "ssml"])
def test_a_null_is_an_empty_line_in_other_formats(cli, format):
    command = "phonemize", "--format", format
    records = '{"t": null}\n{"t": "මම"}\n'
    assert cli(*command, "--field", "t", text=records) == cli(*command, text="\nමම\n")


@pytest.mark.parametrize(("opening", "closing"), [("[", "]"), ('{"a":', "}")])
def test_the_limit_on_nesting_is_exact(cli, opening, closing):
    def nested(depth):
        value = opening * (depth - 1) + "1" + closing * (depth - 1)
        return f'{{"s": "\\\\\\"{"[" * 600}\\\\", "x": {value}, "t": "මම"}}\n'

    deepest = nested(MAXIMUM_DEPTH)
    assert cli("phonemize", "--field", "t", text=deepest) == deepest.replace("මම", "mamə")
    error = cli.fails("phonemize", "--field", "t", text=deepest + nested(MAXIMUM_DEPTH + 1))
    assert "input:2: the JSON is nested over the limit of 500 levels" in error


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
