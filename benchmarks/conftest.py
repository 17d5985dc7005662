"""Chooses the text, and ends a run with each speed as a ratio to the baseline of its group."""

import sys
from pathlib import Path

import pytest

sys.path.insert(0, str(Path(__file__).parent))

from data import MISSING, Text, data_folder, read_text


def pytest_addoption(parser):
    parser.addoption("--text", type=Path, help="real text in UTF-8, which may be .xz or .gz")
    parser.addoption("--lang", default="si", help="its language (default: si)")


@pytest.fixture(scope="session")
def text(request, tmp_path_factory):
    """The file that the user names, or else the public news."""
    lang, path = request.config.getoption("lang"), request.config.getoption("text")
    if not path and not data_folder():
        pytest.skip(f"name a file with --text, or {MISSING}")
    content = read_text(path or data_folder() / lang / "news.txt.xz")
    plain = tmp_path_factory.mktemp("text") / "text.txt"
    plain.write_bytes(content.encode())
    return Text(lang, content.split("\n"), plain)


def pytest_terminal_summary(terminalreporter, config):
    done = [run for run in config._benchmarksession.benchmarks if run.stats.data]
    rates = {run.name: run.extra_info.get("size", 1) / run.stats.min for run in done}
    terminalreporter.section("ratios, by the best round")
    for group in dict.fromkeys(run.group for run in done):
        base, *others = (run for run in done if run.group == group)
        terminalreporter.line(f"{group}: {base.name} takes {base.stats.min:.3f} s")
        for run in others:
            ratio = rates[run.name] / rates[base.name]
            terminalreporter.line(
                f"    {run.name:48} {run.stats.min:7.3f} s {ratio:6.2f} × its speed"
            )
