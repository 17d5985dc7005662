"""U+2028 and its like are read and written as spaces, by whichever route the text comes."""

import csv
import io
import json
import re
from dataclasses import replace
from http.client import HTTPConnection

import pytest
import spacy

from sinhala_g2p import Phonemizer, convert

SEPARATORS = "\u2028\u2029\x85\v\f\x1c\x1d\x1e\x1f"
LEGACY = "Y%S_,xld_m%cd;dka;%sl_iudcjd§_ckrch"
# Each underscore stands for the white space under test.
TEXTS = [
    "මම_රු._5_ගත්තා._ඔහු_-_ආවා",
    "மிகப்_பழைய_அந்தக்_கடை_ரூ._5",
    "මම_<a_href=x>ආවා</a>_CID_hello",
    LEGACY,
    f"මම_{LEGACY}_<font_size=2>wd</font>_ඔහු",
]
SEPARATED = [text.replace("_", separator) for separator in SEPARATORS for text in TEXTS]
SPACED = [text.replace("_", " ") for _ in SEPARATORS for text in TEXTS]
LANGUAGES = ["si", "ta"]


def without_texts(items):
    """Return items without their texts, which keep the separators of the input."""
    return [replace(item, text="") for item in items]


@pytest.mark.parametrize("lang", LANGUAGES)
@pytest.mark.parametrize("options", [{}, {"english": True, "word_separator": "|"}], ids=str)
def test_the_library_reads_separators_as_spaces(lang, options):
    g2p = Phonemizer(lang, **options)
    assert list(g2p.stream(SEPARATED)) == list(g2p.stream(SPACED))
    for separated, spaced in zip(SEPARATED, SPACED, strict=True):
        assert g2p.phonemize(separated) == g2p.phonemize(spaced)
        assert g2p.normalize(separated) == g2p.normalize(spaced)
        assert g2p.pronounce(separated) == g2p.pronounce(spaced)
        items = g2p.analyze(separated)
        assert without_texts(items) == without_texts(g2p.analyze(spaced))
        assert all(item.text == separated[item.start : item.end] for item in items)


@pytest.mark.parametrize("source", ["fm-abhaya", "bamini", "drawn"])
def test_conversion_reads_separators_as_spaces(source):
    for separated, spaced in zip(SEPARATED, SPACED, strict=True):
        assert convert(separated, source) == convert(spaced, source)


@pytest.mark.parametrize("ending", ["\r", "\r\n"])
def test_conversion_judges_each_line_alone_whatever_ends_it(ending):
    lines = [LEGACY.replace("_", " "), "is", "the end of the report"]
    expected = [convert(line, "fm-abhaya") for line in lines]
    assert convert(ending.join(lines), "fm-abhaya").split(ending) == expected


@pytest.mark.parametrize("lang", LANGUAGES)
@pytest.mark.parametrize("tokenizer", [None, "sinhala_g2p.Tokenizer.v1"])
def test_the_component_reads_separators_as_spaces(lang, tokenizer):
    config = {"nlp": {"tokenizer": {"@tokenizers": tokenizer}}} if tokenizer else {}
    nlp = spacy.blank(lang, config=config)
    nlp.add_pipe("sinhala_g2p")
    g2p = Phonemizer(lang)
    for separated, spaced in zip(SEPARATED, SPACED, strict=True):
        doc = nlp(separated)
        assert doc.text == separated
        assert (doc._.phonemes, doc._.spoken) == (g2p.phonemize(spaced), g2p.normalize(spaced))


def as_lines(texts):
    return "".join(f"{text}\n" for text in texts)


@pytest.mark.parametrize("lang", LANGUAGES)
@pytest.mark.parametrize(
    "command",
    [
        "phonemize",
        "phonemize --from fm-abhaya",
        "phonemize --format tsv",
        "phonemize --format conllu",
        "phonemize --format ssml",
        "normalize",
        "normalize --words-only --keep-unsaid",
        "dictionary",
    ],
)
def test_commands_read_separators_in_plain_lines_as_spaces(cli, lang, command):
    if lang == "ta":
        command = command.replace("fm-abhaya", "bamini")
    arguments = [*command.split(), "--lang", lang]
    assert cli(*arguments, text=as_lines(SEPARATED)) == cli(*arguments, text=as_lines(SPACED))


def test_the_convert_command_reads_separators_as_spaces(cli):
    written = cli("convert", "--from", "fm-abhaya", text=as_lines(SEPARATED))
    assert written.splitlines() == [convert(text, "fm-abhaya") for text in SPACED]


def test_the_piper_format_reads_separators_as_spaces(cli):
    def rows(texts):
        return as_lines(f"{n}.wav|මම {text}" for n, text in enumerate(texts))

    arguments = "phonemize", "--format", "piper"
    assert cli(*arguments, text=rows(SEPARATED)) == cli(*arguments, text=rows(SPACED))


# In a field, a line feed or a carriage return stays, and ends a sentence as it does in the library.
FIELDS = [*SEPARATED, *(text.replace("_", end) for end in ("\n", "\r", "\r\n") for text in TEXTS)]


def as_records(texts, *, is_slow):
    """Return JSON Lines. If `is_slow`, a blank line sends the block to Python's own parser."""
    records = as_lines(json.dumps({"text": text}, ensure_ascii=False) for text in texts)
    return records + "\n" if is_slow else records


@pytest.mark.parametrize("lang", LANGUAGES)
@pytest.mark.parametrize("is_slow", [False, True])
@pytest.mark.parametrize("method", ["phonemize", "normalize"])
def test_a_json_field_is_read_as_the_library_reads_it(cli, lang, is_slow, method):
    records = as_records(FIELDS, is_slow=is_slow)
    written = cli(method, "--lang", lang, "--field", "text", text=records)
    results = [json.loads(line)["text"] for line in written.splitlines() if line]
    assert results == list(map(getattr(Phonemizer(lang), method), FIELDS))


@pytest.mark.parametrize("is_slow", [False, True])
def test_a_json_field_gives_the_items_that_the_library_gives(cli, tamil, is_slow):
    arguments = "phonemize", "--lang", "ta", "--field", "text", "--format", "jsonl"
    written = cli(*arguments, text=as_records(FIELDS, is_slow=is_slow))
    for text, record in zip(FIELDS, map(json.loads, written.splitlines()), strict=True):
        assert (record["text"], record["phonemes"]) == (text, tamil.phonemize(text))
        found = [(item["start"], tuple(item["words"]), item["break"]) for item in record["items"]]
        assert found == [(item.start, item.words, item.boundary) for item in tamil.analyze(text)]


@pytest.mark.parametrize("name", ["tsv", "conllu", "ssml"])
def test_no_field_breaks_a_line_of_a_format(cli, name):
    arguments = "phonemize", "--field", "text", "--format", name
    written = cli(*arguments, text=as_records(FIELDS, is_slow=False))
    assert written.count("\n") >= len(FIELDS)
    assert written.splitlines() == written.split("\n")[:-1]


def test_a_csv_column_is_read_as_the_library_reads_it(cli, tamil):
    texts = [text for text in FIELDS if "\r" not in text]  # A file's line endings become LF.
    table = io.StringIO()
    csv.writer(table, lineterminator="\n").writerows([("id", "text"), *enumerate(texts)])
    written = cli("phonemize", "--lang", "ta", "--column", "text", text=table.getvalue())
    results = [row["text"] for row in csv.DictReader(io.StringIO(written))]
    assert results == list(map(tamil.phonemize, texts))


def test_a_parquet_column_is_read_as_the_library_reads_it(cli, tamil, tmp_path):
    arrow = pytest.importorskip("pyarrow")
    parquet = pytest.importorskip("pyarrow.parquet")
    parquet.write_table(arrow.table({"text": FIELDS}), tmp_path / "in.parquet")
    cli("phonemize", "in.parquet", "--lang", "ta", "--field", "text", "-o", "out.parquet")
    results = parquet.read_table(tmp_path / "out.parquet")["text"].to_pylist()
    assert results == list(map(tamil.phonemize, FIELDS))


def test_the_json_route_writes_no_separator(cli, tamil):
    pytest.importorskip("uvicorn")
    text = " ".join(FIELDS)
    headers = {"Content-Type": "application/json"}
    with cli.start("serve", "--lang", "ta", "--port", 0) as server:
        try:
            port = re.search(r"127.0.0.1:(\d+)/", server.stderr.readline().decode())[1]
            connection = HTTPConnection("127.0.0.1", int(port))
            connection.request("POST", "/api/phonemize", json.dumps({"text": text}), headers)
            with connection.getresponse() as response:
                [line] = response.read().decode().splitlines()
            connection.close()
        finally:
            server.kill()
    reply = json.loads(line)
    assert reply["normalized"] == tamil.normalize(text)
    assert reply["phonemes"] == tamil.phonemize(text)
    assert not set(SEPARATORS) & set(reply["normalized"] + reply["phonemes"])
