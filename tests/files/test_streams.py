"""Tests that a file's line endings become line feeds."""

from hypothesis import given
from hypothesis import strategies as st

from sinhala_g2p._native.text import replace_carriage_returns


@given(st.lists(st.sampled_from([b"\r", b"\n", b"\0", b"text"])).map(b"".join))
def test_each_line_ending_becomes_one_line_feed(data):
    assert replace_carriage_returns(data) == data.replace(b"\r\n", b"\n").replace(b"\r", b"\n")
