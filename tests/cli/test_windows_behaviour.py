"""Imitates what Windows does differently. `.ci/windows` checks the same things under Wine."""

import errno
import io
import os
from types import SimpleNamespace

import pytest

from sinhala_g2p.cli import standard_streams
from sinhala_g2p.corpus.workers import processes


@pytest.fixture(autouse=True)
def windows(monkeypatch):
    for module in standard_streams, processes:
        monkeypatch.setattr(module, "sys", SimpleNamespace(platform="win32"))


class PipeWithNoReader(io.RawIOBase):
    def write(self, data):
        raise OSError(errno.EINVAL, "Invalid argument")


def test_a_pipe_with_no_reader_is_a_broken_pipe():
    with pytest.raises(BrokenPipeError):
        standard_streams._BlockingWriter(PipeWithNoReader()).write(b"text")


def test_the_null_device_is_no_terminal(monkeypatch):
    monkeypatch.setattr(os, "isatty", lambda descriptor: True)
    with open(os.devnull, "wb") as file:
        assert not standard_streams.is_terminal(file.fileno())


def test_no_more_processes_are_asked_for_than_windows_allows(monkeypatch):
    counts = []

    def make_executor(count, *args, **kwargs):
        counts.append(count)
        return SimpleNamespace(shutdown=lambda cancel_futures: None)

    monkeypatch.setattr(processes, "ProcessPoolExecutor", make_executor)
    with processes.open_process_pool(None, 64):
        assert counts == [61]
