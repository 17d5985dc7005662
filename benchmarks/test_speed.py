"""Speed on one core, a line at a time. The first of each group is its baseline.

pytest benchmarks --benchmark-autosave --benchmark-compare
"""

import gc
import subprocess
import sys
from functools import cache, partial

import pytest
import spacy
from data import data_path, read_lines, running_text
from peers import PEERS

from sinhala_g2p import Phonemizer

WORDS_A_LINE = 20
SLOW_SHARE = 20  # Epitran reads one line in so many.


@cache
def distinct_words():
    return [line.split("\t")[0] for line in read_lines(data_path("si/word-counts.tsv"))]


def measure(benchmark, group, make, lines, rounds):
    """Each round gets a new converter, so that no cache outlives one."""

    def setup():
        convert = make()
        gc.collect()  # Or the last round's converter would be freed during this one.
        return (convert,), {}

    def read(convert):
        for line in lines:
            convert(line)

    benchmark.group = group
    benchmark.extra_info["words"] = sum(len(line.split()) for line in lines)
    benchmark.pedantic(read, setup=setup, rounds=rounds)


def compare(benchmark, group, name, lang, lines):
    if name in PEERS:
        lines = lines[::SLOW_SHARE] if name == "Epitran" else lines
        measure(benchmark, group, partial(PEERS[name], lang), lines, 7 if name == "ICU" else 2)
    else:
        measure(benchmark, group, lambda: Phonemizer(lang, name).phonemize, lines, 25)


SINHALA = ["ICU", "default", "nadungodage2018", "eSpeak NG", "Epitran"]


@pytest.mark.parametrize("name", SINHALA)
def test_distinct_words(benchmark, name):
    words = distinct_words()
    lines = [" ".join(words[at : at + WORDS_A_LINE]) for at in range(0, len(words), WORDS_A_LINE)]
    compare(benchmark, "distinct words", name, "si", lines)


@pytest.mark.parametrize("name", SINHALA[:3])
def test_one_word_a_call(benchmark, name):
    compare(benchmark, "distinct words, one a call", name, "si", distinct_words())


@pytest.mark.parametrize("name", SINHALA)
def test_first_pass(benchmark, name):
    compare(benchmark, "running text, first pass", name, "si", running_text("si"))


@pytest.mark.parametrize("name", ["ICU", "default", "eSpeak NG", "Epitran"])
def test_tamil(benchmark, name):
    compare(benchmark, "Tamil running text, first pass", name, "ta", running_text("ta"))


def make_pipeline(name):
    nlp = spacy.blank("si")
    if name != "blank":
        nlp.add_pipe("sinhala_g2p")
    return (lambda line: [token._.phonemes for token in nlp(line)]) if name == "read back" else nlp


@pytest.mark.parametrize("name", ["blank", "component", "read back"])
def test_spacy_first_pass(benchmark, name):
    measure(benchmark, "spaCy, first pass", partial(make_pipeline, name), running_text("si"), 5)


@pytest.mark.parametrize("name", ["blank", "component", "read back"])
def test_spacy_warm(benchmark, name):
    nlp = make_pipeline(name)
    measure(benchmark, "spaCy, warm", lambda: nlp, running_text("si"), 12)


@pytest.mark.parametrize("name", ["python", "phonemize"])
def test_one_line(benchmark, name):
    arguments = ["-c", "pass"] if name == "python" else ["-m", "sinhala_g2p", "phonemize"]
    options = {"input": "මම පොත් 3ක් ගත්තා.\n".encode(), "capture_output": True, "check": True}
    benchmark.group = "a whole process for one line"
    benchmark.pedantic(subprocess.run, ([sys.executable, *arguments],), options, rounds=15)
