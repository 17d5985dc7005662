"""Tests the splitting of a stream into blocks of whole rows and cues."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from sinhala_g2p.corpus import splitter as splitter_module
from sinhala_g2p.corpus.records import columns
from sinhala_g2p.corpus.selector import TextSelector
from sinhala_g2p.corpus.splitter import BlockSplitter
from sinhala_g2p.files.tables import quoting
from sinhala_g2p.files.tables.dialect import Dialect
from sinhala_g2p.files.tables.quoting import RowScanner

TABLE = TextSelector(column="text")
CUE = b"1\n00:00:01,000 --> 00:00:02,000\nline\n"


def split(selector, data, chunk_size, block_size=64):
    """Return the blocks of data that comes through a pipe, which pauses after each chunk."""
    splitter = BlockSplitter("in", selector, block_size)
    blocks = []
    for start in range(0, len(data), chunk_size):
        blocks += [*splitter.feed(data[start : start + chunk_size]), *splitter.pause()]
    return [*blocks, *splitter.finish()]


def errors(blocks):
    return [(block.first_line, block.error) for block in blocks if block.error]


@pytest.fixture
def low_limit(monkeypatch):
    for module in columns, splitter_module:
        monkeypatch.setattr(module, "MAX_RECORD_SIZE", 1000)


@pytest.mark.usefixtures("low_limit")
@pytest.mark.parametrize("chunk_size", [7, 100, 900])
@pytest.mark.parametrize("delimiter", [b",", b"\t"])
@pytest.mark.parametrize(("size", "lines"), [(1000, []), (1001, [3]), (5000, [3])])
def test_a_row_over_the_limit_is_refused(chunk_size, delimiter, size, lines):
    row = b'2,"' + (b"line\n" * size)[: size - 4] + b'"'
    data = (b"id,text\n1,a\n" + row + b"\n3,b\n").replace(b",", delimiter)
    blocks = split(TABLE, data, chunk_size)
    assert [line for line, _ in errors(blocks)] == lines
    assert b"".join(block.data for block in blocks) == data


def test_the_command_names_the_line_of_a_quote_that_is_not_closed_in_time(cli, write):
    table = write("in.csv", 'id,text\n1,a\n2,"b\n' + f"3,{'c ' * 500}\n" * 17_000)
    error = cli.fails("phonemize", table, "--column", "text")
    assert "in.csv:3: the row is over the limit of 16 MiB, or a quote is never closed" in error


@pytest.mark.usefixtures("low_limit")
def test_a_stray_quote_among_tabs_is_text_however_much_follows():
    assert not errors(split(TABLE, b'id\ttext\n1\t"a\n\n' + b"2\tb\n" * 1000, 100))


@pytest.mark.usefixtures("low_limit")
def test_subtitles_without_blank_lines_are_cut_between_cues():
    blocks = split(TextSelector(), CUE * 200, 100)
    assert not errors(blocks)
    assert len(blocks) > 10
    assert all(block.data.replace(CUE, b"") == b"" for block in blocks)


@pytest.mark.usefixtures("low_limit")
def test_a_cue_over_the_limit_is_refused():
    [(line, reason)] = errors(split(TextSelector(), CUE + b"\n" + CUE + b"line\n" * 300, 100))
    assert line == 5
    assert reason.startswith("the cue is over the limit")


def test_a_long_row_in_a_pipe_is_given_as_soon_as_it_ends():
    splitter = BlockSplitter("in", TABLE, 1 << 18)
    chunks = [b'id,text\n1,"', *[b"line\n" * 1000] * 20, b'"\n']
    blocks = [block for chunk in chunks for block in (*splitter.feed(chunk), *splitter.pause())]
    assert b"".join(block.data for block in blocks) == b"".join(chunks)


@pytest.mark.parametrize("line", [b"line\n", b'a ""b""\n', b'a","b\n', b'a"\t"b\n'])
@pytest.mark.parametrize("start", [b'id,text\n1,"', b'"id"\t"text"\n1\t"'])
def test_the_bytes_that_are_scanned_grow_linearly(monkeypatch, start, line):
    scanned = []
    find_closing_quote = quoting.find_closing_quote

    def counting(text, start):
        end = find_closing_quote(text, start)
        scanned.append((len(text) if end < 0 else end) - start)
        return end

    def count(lines):
        scanned.clear()
        split(TABLE, start + line * lines, 50)
        return sum(scanned)

    monkeypatch.setattr(quoting, "find_closing_quote", counting)
    monkeypatch.setattr(splitter_module, "MAX_SMALL_RECORD_SIZE", 64)
    assert 0 < count(5000) < 20 * count(500)


@pytest.mark.parametrize("delimiter", ",\t")
@given(st.lists(st.sampled_from(['"', '"\n"', '",', ',"', ",", "\n", "a", '\\"']), max_size=40))
def test_what_the_scanner_remembers_changes_no_row(delimiter, pieces):
    text = "".join(pieces).replace(",", delimiter) + "\n"
    scanner = RowScanner(text, delimiter)
    for start in [
        0,
        *(index + 1 for index, character in enumerate(text[:-1]) if character == "\n"),
    ]:
        found, expected = scanner.measure(start), RowScanner(text, delimiter).measure(start)
        assert (found.end, found.width) == (expected.end, expected.width)
    assert "".join(f"{row}\n" for row in Dialect(delimiter, 2).rows(text)) == text
