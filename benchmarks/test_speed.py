"""Measures speed on real text, from a cold start, as a ratio to a baseline in the same round.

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
from data import MISSING_DATA_HINT, data_folder, data_path, read_text
from make_documents import MARKUP_TEMPLATES, mark_up, write_document
from make_records import COLUMN_OPTIONS, FIELD_OPTIONS, RECORD_KINDS, write_records
from peers import PEERS

from sinhala_g2p import Phonemizer, convert, make_pipeline
from sinhala_g2p.conversion.latin_typing import plain_converter
from sinhala_g2p.conversion.typing_model import load_typing_model
from sinhala_g2p.words.language import load_language
from sinhala_g2p.words.orthography import spelling_names

ROUNDS = 9
FIRST_LINES = 7000
SPACY_LINES = 3000
VOCABULARY_LINES = 60_000
WORDS_PER_LINE = 20
SLOW_PEER_STEP = 20  # eSpeak NG and Epitran read one line in so many.

METHODS = ["phonemize", "normalize", "analyze"]
COMMANDS = [
    "phonemize",
    "phonemize --english",
    "normalize",
    "normalize --spelling ROMAN",
    *(f"phonemize --format {name}" for name in ("jsonl", "tsv", "conllu", "ssml")),
    "dictionary",
]


class Workload(NamedTuple):
    """One of the two things that a benchmark compares."""

    prepare: Callable[[], Callable[[], object]]  # Returns what to time, and is not timed itself.
    size: int  # The amount of work, which for text is its number of characters.


def compare(benchmark, group, baseline, measured):
    """Time two workloads in turn, and record the median ratio of their speeds.

    A shared machine's speed drifts, so only rounds that are side by side can be compared.
    """
    baseline_times = []

    def setup():
        work = baseline.prepare()
        start = time.perf_counter()
        work()
        baseline_times.append(time.perf_counter() - start)
        return (measured.prepare(),), {}

    benchmark.group = group
    benchmark.pedantic(lambda work: work(), setup=setup, rounds=ROUNDS)
    if benchmark.stats:
        ratios = [
            baseline_time / measured_time
            for baseline_time, measured_time in zip(
                baseline_times, benchmark.stats.stats.data, strict=True
            )
        ]
        benchmark.extra_info["ratio"] = median(ratios) * measured.size / baseline.size


def line_by_line(make_converter, lines):
    """Return a workload that converts lines. Each round has a new converter, with a cold cache."""

    def prepare():
        converter = make_converter()
        gc.collect()  # Or the last round's converter would be freed during this one.

        def read():
            for line in lines:
                converter(line)

        return read

    return Workload(prepare, sum(map(len, lines)))


def python_process(size, *arguments):
    """Return a workload that runs Python with some arguments, from its start to its exit."""
    command = [sys.executable, *map(str, arguments)]
    work = partial(subprocess.run, command, stdout=subprocess.DEVNULL, check=True)
    return Workload(lambda: work, size)


def our_command(corpus, command_line):
    """Return a workload that runs one of our commands on the whole corpus."""
    arguments = *command_line.split(), "--quiet", "--lang", corpus.lang, corpus.path
    return python_process(sum(map(len, corpus.lines)), "-m", "sinhala_g2p", *arguments)


def icu(corpus, lines=None):
    """Return a workload for ICU, whose start-up is not counted.

    ICU has no cache, so by default a sample of the corpus gives its speed.
    """
    return line_by_line(partial(PEERS["ICU"], corpus.lang), lines or corpus.sample(FIRST_LINES))


@pytest.mark.parametrize("name", COMMANDS)
def test_command(benchmark, corpus, name):
    romanisation = spelling_names(load_language(corpus.lang))[-1]
    ours = our_command(corpus, name.replace("ROMAN", romanisation))
    compare(benchmark, "a whole process over all the text, × ICU", icu(corpus), ours)


@pytest.mark.parametrize("name", RECORD_KINDS)
def test_records(benchmark, corpus, tmp_path, name):
    records = corpus._replace(path=write_records(corpus.lines, name, tmp_path))
    options = COLUMN_OPTIONS if name == "csv" else FIELD_OPTIONS
    ours = our_command(records, f"phonemize {options}")
    compare(benchmark, "the same, from a field of each record into another", icu(corpus), ours)


@pytest.mark.parametrize("markup", MARKUP_TEMPLATES)
def test_markup(benchmark, corpus, tmp_path, markup):
    document = corpus._replace(path=write_document(corpus.lines, markup, tmp_path))
    ours = our_command(document, f"phonemize --markup {markup}")
    compare(benchmark, "the same, with the text marked up", icu(corpus), ours)


@pytest.mark.parametrize("markup", MARKUP_TEMPLATES)
def test_first_lines_marked_up(benchmark, corpus, markup):
    lines = corpus.lines[:FIRST_LINES]
    ours = line_by_line(
        lambda: Phonemizer(corpus.lang, markup=markup).phonemize, list(mark_up(lines, markup))
    )
    visible = ours._replace(size=sum(map(len, lines)))
    compare(benchmark, "the first lines marked up, one a call, × ICU", icu(corpus, lines), visible)


def test_jobs(benchmark, corpus):
    one, two = (our_command(corpus, f"phonemize --format jsonl --jobs {jobs}") for jobs in (1, 2))
    compare(benchmark, "two jobs writing jsonl, × one", one, two)


@pytest.mark.parametrize("name", [*METHODS, "eSpeak NG", "Epitran"])
def test_first_lines(benchmark, corpus, name):
    lines = corpus.lines[:FIRST_LINES]
    if name in PEERS:
        measured = line_by_line(partial(PEERS[name], corpus.lang), lines[::SLOW_PEER_STEP])
    else:
        measured = line_by_line(lambda: getattr(Phonemizer(corpus.lang), name), lines)
    compare(benchmark, "the first lines, one a call, × ICU", icu(corpus, lines), measured)


def test_distinct_words(benchmark, corpus):
    found = regex.findall(
        r"[\p{Sinhala}\p{Tamil}\u200d]+", " ".join(corpus.lines[:VOCABULARY_LINES])
    )
    words = list(dict.fromkeys(found))
    starts = range(0, len(words), WORDS_PER_LINE)
    lines = [" ".join(words[start : start + WORDS_PER_LINE]) for start in starts]
    ours = line_by_line(lambda: Phonemizer(corpus.lang).phonemize, lines)
    compare(benchmark, "each distinct word once, × ICU", icu(corpus, lines), ours)


def spacy_pipeline(corpus, *, has_component, attribute=None):
    """Return a workload that makes a Doc of each line, and may read an attribute of each token."""

    def make_converter():
        spacy.tokens.Token.set_extension("nothing", getter=lambda token: (), force=True)
        nlp = spacy.blank(corpus.lang)
        if has_component:
            nlp.add_pipe("sinhala_g2p")
        if attribute is None:
            return nlp
        return lambda line: [token._.get(attribute) for token in nlp(line)]

    return line_by_line(make_converter, corpus.lines[:SPACY_LINES])


def test_spacy(benchmark, corpus):
    blank = spacy_pipeline(corpus, has_component=False)
    ours = spacy_pipeline(corpus, has_component=True)
    compare(benchmark, "a new spaCy pipeline, × the tokenizer", blank, ours)


def test_spacy_reading(benchmark, corpus):
    blank = spacy_pipeline(corpus, has_component=False, attribute="nothing")
    ours = spacy_pipeline(corpus, has_component=True, attribute="phonemes")
    compare(benchmark, "the same, reading every token", blank, ours)


def test_spacy_whole_pipeline(benchmark, corpus):
    blank = spacy_pipeline(corpus, has_component=False)
    ours = line_by_line(lambda: make_pipeline(corpus.lang), corpus.lines[:SPACY_LINES])
    compare(benchmark, "our tokenizer, sentencizer and component, × spaCy's tokenizer", blank, ours)


@pytest.fixture
def typed_rows(corpus):
    """Return the sentences that people have typed in Latin letters, each with its own spelling."""
    if data_folder() is None:
        pytest.skip(MISSING_DATA_HINT)
    paths = sorted(data_path(corpus.lang).glob("latin-sentences-*"))
    return [row.split("\t") for path in paths for row in read_text(path).splitlines()]


def test_latin_typing(benchmark, corpus, typed_rows):
    typed, written = zip(*typed_rows, strict=True)
    [source] = load_language(corpus.lang).mapping("typing")

    def make_converter():
        plain_converter.cache_clear()
        load_typing_model.cache_clear()  # So the first line loads the model again, and is timed.
        return partial(convert, source=source)

    ours = line_by_line(make_converter, typed)._replace(size=sum(map(len, written)))
    compare(benchmark, "Latin typing, × ICU on the same words", icu(corpus, written), ours)


def test_latin_typing_command(benchmark, corpus, typed_rows, tmp_path):
    typed, written = zip(*typed_rows, strict=True)
    [source] = load_language(corpus.lang).mapping("typing")
    path = tmp_path / "typed.txt"
    path.write_text("\n".join(typed), "utf-8")
    arguments = "-m", "sinhala_g2p", "convert", "--quiet", "--from", source, path
    ours = python_process(sum(map(len, written)), *arguments)
    compare(benchmark, "Latin typing, × ICU on the same words", icu(corpus, written), ours)


def test_one_line(benchmark, corpus, tmp_path):
    path = tmp_path / "line.txt"
    path.write_text(corpus.lines[0], "utf-8")
    ours = python_process(
        1, "-m", "sinhala_g2p", "phonemize", "--quiet", "--lang", corpus.lang, path
    )
    empty_program = python_process(1, "-c", "")
    compare(benchmark, "a whole process for one line, × Python's start", empty_program, ours)
