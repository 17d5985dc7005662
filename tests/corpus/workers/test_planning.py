"""Tests the division of files into the tasks of a cluster."""

import pytest

from sinhala_g2p.corpus.job import Job
from sinhala_g2p.corpus.selector import TextSelector
from sinhala_g2p.corpus.workers import planning
from sinhala_g2p.formats.lines import Phonemes
from sinhala_g2p.phonemizer import reader_of


@pytest.fixture
def plan(g2p, write, monkeypatch):
    """Return a function that plans tasks of 100 bytes, given the input sizes of each output."""
    monkeypatch.setattr(planning, "MIN_TASK_SIZE", 100)
    monkeypatch.setattr(planning, "MAX_TASK_SIZE", 100)

    def plan(sizes_by_output, **options):
        job = Job(reader_of(g2p), Phonemes(), TextSelector(**options), keep_going=False)
        inputs = {
            output: [str(write(f"{output}{size}", "a\n" * (size // 2))) for size in sizes]
            for output, sizes in sizes_by_output.items()
        }
        return planning.plan_tasks(job, inputs, worker_count=1)

    return plan


def slice_sizes(task):
    return {part.output: [input_slice.size for input_slice in part.slices] for part in task}


def test_large_files_are_sliced_and_small_ones_share_a_task(plan):
    tasks = plan({"a": [230], "b": [20, 40], "c": [30]})
    assert list(map(slice_sizes, tasks)) == [
        {"a": [100]},
        {"a": [100]},
        {"a": [30], "b": [20, 40]},
        {"c": [30]},
    ]


def test_only_the_outer_parts_start_and_end_an_output(plan):
    parts = [part for task in plan({"a": [230], "b": [20]}) for part in task]
    assert [part.starts_output for part in parts] == [True, False, False, True]
    assert [part.ends_output for part in parts] == [False, False, True, True]


def test_a_table_is_never_sliced(plan):
    assert list(map(slice_sizes, plan({"a": [230]}, column="1"))) == [{"a": [230]}]
