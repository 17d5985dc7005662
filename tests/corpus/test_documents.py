"""The commands on files that are marked up."""

import json

import conllu
import pytest

from sinhala_g2p import Phonemizer
from sinhala_g2p.corpus.inputs import InputFile, read_blocks
from sinhala_g2p.corpus.job import Job
from sinhala_g2p.corpus.markup_hint import hint_at_markup
from sinhala_g2p.corpus.selector import TextSelector
from sinhala_g2p.formats.jsonl import JsonLines
from sinhala_g2p.formats.lines import Phonemes
from sinhala_g2p.phonemizer import reader_of

DOCUMENTS = {
    "markdown": "# මිල\n\nපොත් **3**ක්\n[ගත්තා](a.lk).\n\n```\nx = 5\n\n```\n- එක\n- දෙක\n",
    "html": "<h1>මිල</h1><p>පොත්\n<b>3</b>ක්</p>\n<!--\n5\n-->\n<p>ගත්තා\n",
    "ssml": '<speak>\n<s>මිල</s>\n<break/>\n<say-as interpret-as="digits">36</say-as>\n</speak>\n',
}


@pytest.mark.parametrize("markup", DOCUMENTS)
def test_the_command_writes_what_the_library_does(cli, markup):
    g2p, text = Phonemizer(markup=markup), DOCUMENTS[markup]
    assert cli("phonemize", "--markup", markup, text=text) == g2p.phonemize(text)
    assert cli("normalize", "--markup", markup, "-j", 2, text=text * 9000) == g2p.normalize(
        text * 9000
    )
    lines = cli("normalize", "--markup", markup, "--sentences", text=text).splitlines()
    assert lines == [sentence.spoken for sentence in g2p.sentences(text)]


@pytest.mark.parametrize("markup", DOCUMENTS)
@pytest.mark.parametrize("output_format", [Phonemes(), JsonLines()], ids=["text", "jsonl"])
def test_blocks_of_any_size_and_the_slow_path_give_the_same(write, markup, output_format):
    job = Job(reader_of(Phonemizer(markup=markup)), output_format, TextSelector(), False)
    file = InputFile(str(write("in.txt", DOCUMENTS[markup] * 3)))
    outputs = set()
    for size in 1, 50, 1 << 20:
        blocks = [block for block in read_blocks(file, job, size, lambda size: None) if block]
        for run in job.run, job.run_each_record:
            outputs.add(b"".join(run(block).output for block in blocks if not block.is_last))
    assert len(outputs) == 1


def test_a_record_is_whole_lines_of_the_source(cli):
    text = DOCUMENTS["markdown"]
    output = cli("phonemize", "--markup", "markdown", "--format", "jsonl", text=text)
    records = [json.loads(line) for line in output.splitlines()]
    assert "".join(f"{record['text']}\n" for record in records) == text
    assert [record["line"] for record in records[:4]] == [1, 2, 3, 5]
    assert records[2]["phonemes"] == "pot tunak ɡattaː."
    for record in records:
        for item in record["items"]:
            assert record["text"][item["start"] : item["end"]] == item["text"]


def test_formats_without_offsets_have_the_visible_text(cli):
    arguments = "phonemize", "--markup", "ssml", "--format"
    sentences = conllu.parse(cli(*arguments, "conllu", text=DOCUMENTS["ssml"]))
    assert [sentence.metadata["text"] for sentence in sentences] == ["මිල", "36"]
    written = cli(*arguments, "ssml", text=DOCUMENTS["ssml"])
    assert cli("phonemize", "--markup", "ssml", text=written).split() == ["milə", "tunai", "hajə"]


def test_each_field_cell_or_cue_is_a_document_of_its_own(cli):
    arguments = "normalize", "--markup", "markdown"
    lines = '{"t": "```\\n1"}\n{"t": "# **3**ක්\\n- 1"}\n'
    assert cli(*arguments, "--field", "t", text=lines) == '{"t": "1"}\n{"t": "තුනක්\\nඑක"}\n'
    assert cli(*arguments, "--column", "t", text="id,t\n1,**3**ක්\n") == "id,t\n1,තුනක්\n"
    cue = "1\n00:00:01,000 --> 00:00:02,000\n"
    assert cli(*arguments, text=f"{cue}**3**ක්\n") == f"{cue}තුනක්\n"


def test_a_dictionary_has_only_the_visible_words(cli):
    rows = cli("dictionary", "--markup", "markdown", text="[මම](a.lk) **ආවා**").splitlines()
    assert [row.split("\t")[0] for row in rows[2:]] == ["ආවා", "මම"]


def test_unsaid_code_is_reported_at_its_line(cli):
    _, _, warning = cli.run("phonemize", "--markup", "markdown", text=DOCUMENTS["markdown"])
    assert "1 piece of text (kept as written), such as 'x = 5' at standard input:7" in warning
    arguments = "phonemize", "--markup", "markdown", "--foreign", "error"
    assert "input:7: cannot say 'x = 5'" in cli.fails(*arguments, text=DOCUMENTS["markdown"])


@pytest.mark.parametrize(
    ("text", "place"),
    [
        ("<speak>මම</p>", "input:1: column 10: "),
        ("<speak>\n<s>මම</s>\n<s>ආවා &bad;</s></speak>", "input:3: column 8: "),
    ],
)
@pytest.mark.parametrize("flags", [(), ("--sentences",)])
def test_bad_ssml_is_an_error_with_its_line_and_column(cli, text, place, flags):
    assert place in cli.fails("phonemize", "--markup", "ssml", *flags, text=text)


def test_bad_bytes_are_an_error_at_their_line_and_the_rest_is_kept(cli):
    text = "මම\n\nආවා\n".encode() + b"\xff\n\n" + "ඔහු\n".encode()
    assert "input:4: " in cli.fails("normalize", "--markup", "markdown", text=text)
    assert cli("normalize", "--markup", "markdown", "--keep-going", text=text) == "මම\n\nඔහු\n"


def test_a_paragraph_in_a_pipe_is_answered_once_it_has_ended(cli):
    process = cli.start("normalize", "--markup", "markdown")
    process.stdin.write("**3**ක්\nආවා\n\n".encode())
    process.stdin.flush()
    assert process.stdout.readline().decode() == "තුනක් ආවා\n"
    assert process.communicate() == (b"", b"")


@pytest.mark.parametrize("markup", DOCUMENTS)
@pytest.mark.parametrize("flags", [(), ("--sentences",)])
def test_markup_without_the_flag_draws_a_warning(cli, markup, flags):
    assert f"--markup {markup}" in cli.run("normalize", *flags, text=DOCUMENTS[markup])[2]
    assert "--markup" not in cli.run("normalize", *flags, "--markup", markup, text="මම")[2]


@pytest.mark.parametrize(
    ("path", "head", "markup"),
    [
        ("a.txt", '<?xml version="1.0"?>\n<speak>මම', "ssml"),
        ("a.txt", "<!DOCTYPE html>\n<title>මම</title>", "html"),
        ("a.txt", "| අද | 5 |\n|---|---|\n", "markdown"),
        ("a.md.gz", "# මිල\n" + "මම ආවා\n" * 50, "markdown"),
        ("a.txt", "# මිල\n" + "මම ආවා\n" * 50, None),
        ("a.txt", "<b>මිල</b>\n" + "මම ආවා\n" * 50, None),
        ("a.md", "5 * 3 < 20 > 2, #පුවත් --- [අද] (හෙට)", None),
    ],
)
def test_only_plain_markup_is_recognised(path, head, markup):
    assert hint_at_markup(path, head).rpartition("--markup ")[2] == (markup or "")
