"""Ends a run with each benchmark's speed as a ratio to the baseline of its group."""

import sys
from pathlib import Path

import pytest

sys.path.insert(0, str(Path(__file__).parent))

from data import MISSING, data_folder


@pytest.fixture(autouse=True, scope="session")
def _needs_data():
    if not data_folder():
        pytest.skip(MISSING)


def pytest_terminal_summary(terminalreporter, config):
    done = [run for run in config._benchmarksession.benchmarks if run.stats.data]
    rates = {run.name: run.extra_info.get("words", 1) / run.stats.min for run in done}
    terminalreporter.section("ratios, by the best round")
    for group in dict.fromkeys(run.group for run in done):
        base, *others = (run for run in done if run.group == group)
        terminalreporter.line(f"{group}: {base.name} takes {base.stats.min:.3f} s")
        for run in others:
            ratio = rates[run.name] / rates[base.name]
            terminalreporter.line(
                f"    {run.name:48} {ratio:6.2f} × its speed ({1 / ratio:.2f} × its time)"
            )
