"""Speed on real text, from a cold start. The first of each group is its baseline.

pytest benchmarks [--text FILE] [--lang ta] [--benchmark-autosave] [--benchmark-compare]
"""

import gc
import subprocess
import sys
from functools import partial

import pytest
import regex
import spacy
from make_records import INTO, RECORDS, write_records
from peers import PEERS

from sinhala_g2p import Phonemizer

FIRST_LINES = 7000
SPACY_LINES = 3000
VOCABULARY_LINES = 60_000
WORDS_A_LINE = 20
SLOW_SHARE = 20  # eSpeak NG and Epitran read one line in so many.

METHODS = ["phonemize", "normalize", "analyze"]
COMMANDS = [
    "phonemize",
    "phonemize --english",
    "normalize",
    *(f"phonemize --format {name}" for name in ("jsonl", "tsv", "conllu", "ssml")),
    "dictionary",
]


def measure(benchmark, group, make, lines, rounds):
    """Each round gets a new converter, and so an empty cache. Making it is not timed."""

    def setup():
        convert = make()
        gc.collect()  # Or the last round's converter would be freed during this one.
        return (convert,), {}

    def read(convert):
        for line in lines:
            convert(line)

    benchmark.group = group
    benchmark.extra_info["size"] = sum(map(len, lines))
    benchmark.pedantic(read, setup=setup, rounds=rounds)


def compare(benchmark, group, name, lang, lines):
    if name not in PEERS:
        measure(benchmark, group, lambda: getattr(Phonemizer(lang), name), lines, 9)
    elif name == "ICU":
        measure(benchmark, group, partial(PEERS[name], lang), lines, 5)
    else:
        measure(benchmark, group, partial(PEERS[name], lang), lines[::SLOW_SHARE], 1)


def run(benchmark, group, size, *arguments):
    benchmark.group, benchmark.extra_info["size"] = group, size
    options = {"stdout": subprocess.DEVNULL, "check": True}
    benchmark.pedantic(subprocess.run, ([sys.executable, *map(str, arguments)],), options, rounds=5)


def run_command(benchmark, group, text, command):
    arguments = *command.split(), "--quiet", "--lang", text.lang, text.path
    run(benchmark, group, sum(map(len, text.lines)), "-m", "sinhala_g2p", *arguments)


@pytest.mark.parametrize("name", ["ICU", *COMMANDS])
def test_command(benchmark, text, name):
    group = "a whole process over all the text"
    if name == "ICU":  # It has no cache, so a sample gives its speed. Its start is not counted.
        compare(benchmark, group, name, text.lang, text.sample(FIRST_LINES))
    else:
        run_command(benchmark, group, text, name)


@pytest.mark.parametrize("name", ["ICU", *RECORDS])
def test_records(benchmark, text, tmp_path, name):
    group = "the same, from a field of each record into another"
    if name == "ICU":
        compare(benchmark, group, name, text.lang, text.sample(FIRST_LINES))
    else:
        path = write_records(text.lines, name, tmp_path)
        run_command(benchmark, group, text._replace(path=path), f"phonemize {INTO}")


@pytest.mark.parametrize("jobs", [1, 2])
def test_jobs(benchmark, text, jobs):
    run_command(benchmark, "jobs, writing jsonl", text, f"phonemize --format jsonl --jobs {jobs}")


@pytest.mark.parametrize("name", ["ICU", *METHODS, "eSpeak NG", "Epitran"])
def test_first_lines(benchmark, text, name):
    compare(benchmark, "the first lines, one a call", name, text.lang, text.lines[:FIRST_LINES])


@pytest.mark.parametrize("name", ["ICU", "phonemize"])
def test_distinct_words(benchmark, text, name):
    found = regex.findall(r"[\p{Sinhala}\p{Tamil}\u200d]+", " ".join(text.lines[:VOCABULARY_LINES]))
    words = list(dict.fromkeys(found))
    lines = [" ".join(words[at : at + WORDS_A_LINE]) for at in range(0, len(words), WORDS_A_LINE)]
    compare(benchmark, "each distinct word once", name, text.lang, lines)


def make_pipeline(lang, has_component, attribute=None):
    spacy.tokens.Token.set_extension("nothing", getter=lambda token: (), force=True)
    nlp = spacy.blank(lang)
    if has_component:
        nlp.add_pipe("sinhala_g2p")
    return (lambda line: [token._.get(attribute) for token in nlp(line)]) if attribute else nlp


@pytest.mark.parametrize("name", ["blank", "component"])
def test_spacy(benchmark, text, name):
    make = partial(make_pipeline, text.lang, name == "component")
    measure(benchmark, "a new spaCy pipeline", make, text.lines[:SPACY_LINES], 5)


@pytest.mark.parametrize("attribute", ["nothing", "phonemes"])
def test_spacy_reading(benchmark, text, attribute):
    make = partial(make_pipeline, text.lang, attribute == "phonemes", attribute)
    measure(benchmark, "the same, reading every token", make, text.lines[:SPACY_LINES], 5)


@pytest.mark.parametrize("name", ["python", "phonemize"])
def test_one_line(benchmark, text, tmp_path, name):
    path = tmp_path / "line.txt"
    path.write_text(text.lines[0], "utf-8")
    ours = "-m", "sinhala_g2p", "phonemize", "--quiet", "--lang", text.lang, path
    run(benchmark, "a whole process for one line", 1, *(ours if name != "python" else ("-c", "")))
