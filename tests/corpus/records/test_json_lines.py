"""Tests the reading of a field of JSON Lines, by the extension and by Python's parser."""

import json

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from sinhala_g2p.corpus.blocks import Block
from sinhala_g2p.corpus.job import Job
from sinhala_g2p.corpus.records.json_values import MAX_DEPTH
from sinhala_g2p.corpus.selector import TextSelector
from sinhala_g2p.formats.conllu import Conllu
from sinhala_g2p.formats.jsonl import JsonLines
from sinhala_g2p.formats.lines import Normalized, Phonemes
from sinhala_g2p.phonemizer import reader_of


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


TYPOS = [
    b"",
    b"\xff",
    b"\xed\xa0\x80",
    b"\\ud800",
    b'"t":1,',
    *(b"%c" % c for c in b'"\\,:{}[]0-.e '),
]


def run_both_paths(g2p, format, into, lines):
    """Return the results of the fast path, which may be None, and of the slow path."""
    job = Job(reader_of(g2p), format, TextSelector(field="t", into=into), keep_going=True)
    block = Block("in", 7, len(lines), b"".join(line + b"\n" for line in lines))
    return job.run_whole_block(block), job.run_each_record(block)


@pytest.mark.parametrize(
    ("format", "into"),
    [(Phonemes(), None), (Normalized(), "u"), (JsonLines(), None), (Conllu(), None)],
)
@given(st.lists(OBJECTS, min_size=1, max_size=3))
def test_the_extension_reads_json_as_python_does(g2p, format, into, lines):
    fast, slow = run_both_paths(g2p, format, into, lines)
    assert fast == slow


@given(OBJECTS, st.data(), st.sampled_from(TYPOS), st.integers(0, 2))
@settings(max_examples=1500)
def test_the_extension_accepts_no_json_that_python_refuses(g2p, line, data, added, removed):
    position = data.draw(st.integers(0, len(line)))
    mistyped = line[:position] + added + line[position + removed :]
    fast, slow = run_both_paths(g2p, Phonemes(), "u", [mistyped])
    assert fast is None or fast == slow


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

    deepest = nested(MAX_DEPTH)
    assert cli("phonemize", "--field", "t", text=deepest) == deepest.replace("මම", "mamə")
    error = cli.fails("phonemize", "--field", "t", text=deepest + nested(MAX_DEPTH + 1))
    assert "input:2: the JSON is nested over the limit of 500 levels" in error
