"""Tests that a job names each error, and gives one result however the input is split."""

import codecs
import gzip

import pytest
from hypothesis import given
from hypothesis import strategies as st

from sinhala_g2p.corpus.inputs import InputFile, read_blocks
from sinhala_g2p.corpus.job import Job
from sinhala_g2p.corpus.selector import TextSelector
from sinhala_g2p.files import streams
from sinhala_g2p.formats.lines import Phonemes
from sinhala_g2p.phonemizer import reader_of

TEXT = "මම පොත් 3ක් ගත්තා.\n\nකර\u2028මම\fමම\n"


COLUMN = TextSelector(column="2", delimiter=",")


BARS = TextSelector(column="2", delimiter="|")


def process_file(g2p, path, selector, size):
    job = Job(reader_of(g2p), Phonemes(), selector, keep_going=True)
    blocks = read_blocks(InputFile(str(path)), job, size, lambda size: None)
    results = [job.run(block) for block in blocks if block]
    errors = [error for result in results for error in result.errors]
    return b"".join(result.output for result in results), errors


PIECES = [
    b"\n",
    b"\r",
    b"\r\n",
    b'"',
    b",",
    b"|",
    b"\xff",
    b"\xe0\xb6",
    b"\xed\xa0\x80",
    b"1 ",
    "මම".encode(),
]


JSON_PIECES = [b'{"t":', b'"', b"}", b"\\ud800", b"[", b"\\", b"\0", b"\x1f\x8b", b"\xff\xfe"]


@pytest.mark.parametrize("selector", [TextSelector(), COLUMN, BARS, TextSelector(field="t")])
@given(st.lists(st.sampled_from(PIECES), max_size=30).map(b"".join), st.integers(6, 20))
def test_where_blocks_are_cut_makes_no_difference(g2p, write, selector, data, size):
    path = write("in.txt", b"a,b|c\n" * (101 if selector == BARS else 1) + data)
    whole = process_file(g2p, path, selector, 1 << 20)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(streams, "CHUNK_SIZE", size)
        assert process_file(g2p, path, selector, 1) == whole


@pytest.mark.parametrize(
    "selector", [TextSelector(), TextSelector(column="t"), TextSelector(field="t")]
)
@given(st.lists(st.sampled_from(PIECES + JSON_PIECES) | st.binary(max_size=4)).map(b"".join))
def test_any_bytes_give_valid_text_or_a_named_error(g2p, write, selector, data):
    path = write("in.txt", data)
    output, errors = process_file(g2p, path, selector, 8)
    assert output.decode().endswith("\n") or not output
    assert output or errors or data in (b"", codecs.BOM_UTF8, codecs.BOM_UTF16_LE)
    last_line = len(data.splitlines()) + 1
    assert all(1 <= error.line <= last_line and error.message for error in errors)


@pytest.mark.parametrize(
    ("content", "options", "message"),
    [
        (TEXT.encode() + b"\xff\n", [], "in:4: byte FF"),
        (TEXT.encode() + b"\xed\xa0\x80\n", [], "in:4: "),
        (TEXT.encode("utf-16")[:-1], [], "in:3: the line is not valid Unicode"),
        (gzip.compress(TEXT.encode())[:-9], [], "the archive is cut off"),
        (b"PK\3\4 and so on", [], "in: this is a zip"),
        (b"a\n" + b"b " * 9_000_000, [], "in:2: the line is over the limit of 16 MiB"),
        ("a\n" + "ක" * 30_000, [], "in:2: a word is over the limit of 64 KiB"),
        ('{"t": "a"}\n{"t": \n', ["--field", "t"], "in:2: not valid JSON"),
        ('{"t": 5}\n', ["--field", "t"], "in:1: the field 't' is not a string"),
        ('a,b\n"x\ny",c\nd\n', ["--column", "b"], "in:4: the row has no column 2"),
        ('a,b\nc,"d\n', ["--column", "b"], "in:2: a quote is never closed"),
        ("a,b\n", ["--column", "text"], "in: no column 'text'"),
        ("a,b\n", ["--column", "-3"], "in: the table has no column -3, only 2"),
        ("මම\nමම hello\n", ["--foreign", "error"], "in:2: cannot say 'hello'"),
    ],
    ids=range(14),
)
def test_an_error_names_its_file_and_line(cli, write, content, options, message):
    write("in", content)
    assert message in cli.fails("phonemize", "in", *options)


def test_keep_going_keeps_the_lines_in_step(cli, write):
    write("own.tsv", "මම\tm a m a\nකර\tq\n")
    data = "මම\n".encode() + b"\xff\n" + b"b " * 9_000_000 + "\nකර".encode()
    status, out, err = cli.run("phonemize", "--keep-going", "--lexicon", "own.tsv", text=data)
    assert (status, out) == (0, "mama\n\ufffd\n\nkərə\n")
    assert "own.tsv:2" in err
    assert "input:3" in err
    assert "went on past 3 errors" in err


def test_a_table_that_is_read_as_json_is_told_of_the_right_flag(cli):
    assert "a table needs --column" in cli.fails("phonemize", "--field", "t", text="id,t\n1,a\n")
