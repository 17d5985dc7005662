"""Speed on real text, from a cold start. Each round runs a baseline and then what is measured.

pytest benchmarks [--text FILE] [--lang ta] [--benchmark-autosave] [--benchmark-compare]
"""

import gc
import subprocess
import sys
import time
from collections.abc import Callable
from functools import partial
from statistics import median
from typing import NamedTuple

import pytest
import regex
import spacy
from make_records import INTO, RECORDS, write_records
from peers import PEERS

from sinhala_g2p import Phonemizer

ROUNDS = 9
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


class Side(NamedTuple):
    prepare: Callable[[], Callable[[], object]]  # It gives what to time, and is not timed itself.
    size: int


def race(benchmark, group, baseline, measured):
    """A shared machine's speed drifts, so only rounds that are side by side can be compared."""
    seconds = []

    def setup():
        work = baseline.prepare()
        start = time.perf_counter()
        work()
        seconds.append(time.perf_counter() - start)
        return (measured.prepare(),), {}

    benchmark.group = group
    benchmark.pedantic(lambda work: work(), setup=setup, rounds=ROUNDS)
    if benchmark.stats:
        ratios = [a / b for a, b in zip(seconds, benchmark.stats.stats.data, strict=True)]
        benchmark.extra_info["ratio"] = median(ratios) * measured.size / baseline.size


def reading(make, lines):
    """Each round gets a new converter, and so an empty cache."""

    def prepare():
        convert = make()
        gc.collect()  # Or the last round's converter would be freed during this one.

        def read():
            for line in lines:
                convert(line)

        return read

    return Side(prepare, sum(map(len, lines)))


def process(size, *arguments):
    command = [sys.executable, *map(str, arguments)]
    work = partial(subprocess.run, command, stdout=subprocess.DEVNULL, check=True)
    return Side(lambda: work, size)


def command(text, line):
    arguments = *line.split(), "--quiet", "--lang", text.lang, text.path
    return process(sum(map(len, text.lines)), "-m", "sinhala_g2p", *arguments)


def icu(text, lines=None):
    """It has no cache, so a sample gives its speed. Its start is not counted."""
    return reading(partial(PEERS["ICU"], text.lang), lines or text.sample(FIRST_LINES))


@pytest.mark.parametrize("name", COMMANDS)
def test_command(benchmark, text, name):
    race(benchmark, "a whole process over all the text, × ICU", icu(text), command(text, name))


@pytest.mark.parametrize("name", RECORDS)
def test_records(benchmark, text, tmp_path, name):
    records = text._replace(path=write_records(text.lines, name, tmp_path))
    ours = command(records, f"phonemize {INTO}")
    race(benchmark, "the same, from a field of each record into another", icu(text), ours)


def test_jobs(benchmark, text):
    one, two = (command(text, f"phonemize --format jsonl --jobs {jobs}") for jobs in (1, 2))
    race(benchmark, "two jobs writing jsonl, × one", one, two)


@pytest.mark.parametrize("name", [*METHODS, "eSpeak NG", "Epitran"])
def test_first_lines(benchmark, text, name):
    lines = text.lines[:FIRST_LINES]
    if name in PEERS:
        measured = reading(partial(PEERS[name], text.lang), lines[::SLOW_SHARE])
    else:
        measured = reading(lambda: getattr(Phonemizer(text.lang), name), lines)
    race(benchmark, "the first lines, one a call, × ICU", icu(text, lines), measured)


def test_distinct_words(benchmark, text):
    found = regex.findall(r"[\p{Sinhala}\p{Tamil}\u200d]+", " ".join(text.lines[:VOCABULARY_LINES]))
    words = list(dict.fromkeys(found))
    lines = [" ".join(words[at : at + WORDS_A_LINE]) for at in range(0, len(words), WORDS_A_LINE)]
    ours = reading(lambda: Phonemizer(text.lang).phonemize, lines)
    race(benchmark, "each distinct word once, × ICU", icu(text, lines), ours)


def pipeline(text, has_component, attribute):
    def make():
        spacy.tokens.Token.set_extension("nothing", getter=lambda token: (), force=True)
        nlp = spacy.blank(text.lang)
        if has_component:
            nlp.add_pipe("sinhala_g2p")
        return (lambda line: [token._.get(attribute) for token in nlp(line)]) if attribute else nlp

    return reading(make, text.lines[:SPACY_LINES])


def test_spacy(benchmark, text):
    blank, ours = pipeline(text, False, None), pipeline(text, True, None)
    race(benchmark, "a new spaCy pipeline, × the tokenizer", blank, ours)


def test_spacy_reading(benchmark, text):
    blank, ours = pipeline(text, False, "nothing"), pipeline(text, True, "phonemes")
    race(benchmark, "the same, reading every token", blank, ours)


def test_one_line(benchmark, text, tmp_path):
    path = tmp_path / "line.txt"
    path.write_text(text.lines[0], "utf-8")
    ours = process(1, "-m", "sinhala_g2p", "phonemize", "--quiet", "--lang", text.lang, path)
    race(benchmark, "a whole process for one line, × Python's start", process(1, "-c", ""), ours)
