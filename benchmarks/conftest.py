"""Chooses the text, and ends a run with each speed as a ratio to its baseline."""

import sys
from itertools import groupby
from pathlib import Path

import pytest

sys.path.insert(0, str(Path(__file__).parent))

from data import MISSING_DATA_HINT, Corpus, data_folder, read_text


def pytest_addoption(parser):
    parser.addoption("--text", type=Path, help="real text in UTF-8, which may be .xz or .gz")
    parser.addoption("--lang", default="si", help="its language (default: si)")


@pytest.fixture(scope="session")
def corpus(request, tmp_path_factory):
    """Return the text that the user names, or else the public news."""
    lang = request.config.getoption("lang")
    path = request.config.getoption("text")
    if not path and not data_folder():
        pytest.skip(f"name a file with --text, or {MISSING_DATA_HINT}")
    content = read_text(path or data_folder() / lang / "news.txt.xz")
    plain_path = tmp_path_factory.mktemp("text") / "text.txt"
    plain_path.write_bytes(content.encode())
    return Corpus(lang, content.split("\n"), plain_path)


def pytest_terminal_summary(terminalreporter, config):
    """Print each benchmark's time and its ratio to the baseline, under its group's name."""
    runs_with_ratios = [
        run for run in config._benchmarksession.benchmarks if "ratio" in run.extra_info
    ]
    terminalreporter.section("speeds, as the median of the rounds' ratios")
    for group, runs in groupby(runs_with_ratios, lambda run: run.group):
        terminalreporter.line(group)
        for run in runs:
            seconds = run.stats.median
            ratio = run.extra_info["ratio"]
            terminalreporter.line(f"    {run.name:48} {seconds:7.3f} s {ratio:6.2f} ×")
