"""The encoding and the lines of a file are found."""

import pytest

from sinhala_g2p.files.decoding import (
    SPLIT_SIZE,
    detect_encoding,
    split_lines,
    stream_lines,
)
from sinhala_g2p.files.spreadsheet import BYTE_ORDER_MARK


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16-le", "utf-16-be"])
@pytest.mark.parametrize("text", ["plain text\n", "ශ්\u200dරී ලංකාව", "தமிழ்", "මම" * 5000], ids=len)
def test_an_encoding_is_found_without_a_byte_order_mark(text, encoding):
    assert detect_encoding(text.encode(encoding)) == (encoding, 0)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16-le", "utf-16-be", "utf-32-le", "utf-32-be"])
def test_a_byte_order_mark_decides_the_encoding(encoding):
    mark = BYTE_ORDER_MARK.encode(encoding)
    assert detect_encoding(mark + "මම".encode(encoding)) == (encoding, len(mark))


def test_spaces_between_bad_bytes_are_not_utf16():
    assert detect_encoding("é à ç ü ñ ".encode("latin-1")).name == "utf-8"


@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
def test_streaming_gives_the_same_lines_as_splitting(line_end):
    lines = [f"line {number}" for number in range(SPLIT_SIZE // 2)]
    text = line_end.join(lines)
    assert list(stream_lines(text)) == split_lines(text) == lines
