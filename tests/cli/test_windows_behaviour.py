"""Imitates what Windows does differently. `.ci/windows` checks the same things under Wine."""

import errno
import io
import os
from types import SimpleNamespace

import pytest

from sinhala_g2p.cli import _ArgumentParser, standard_streams
from sinhala_g2p.corpus.workers import processes
from sinhala_g2p.files import terminals


@pytest.fixture(autouse=True)
def windows(monkeypatch):
    for module in standard_streams, processes, terminals:
        monkeypatch.setattr(module, "sys", SimpleNamespace(platform="win32"))


class PipeWithNoReader(io.RawIOBase):
    def write(self, data):
        raise OSError(errno.EINVAL, "Invalid argument")


def test_a_pipe_with_no_reader_is_a_broken_pipe():
    with pytest.raises(BrokenPipeError):
        standard_streams._BlockingWriter(PipeWithNoReader()).write(b"text")


def test_the_null_device_is_no_terminal():
    with open(os.devnull, "wb") as file:
        null_device = SimpleNamespace(isatty=lambda: True, fileno=file.fileno)
        assert not terminals.is_terminal(null_device)


def test_help_is_formatted_when_the_output_only_claims_to_be_a_terminal(monkeypatch, capfd):
    monkeypatch.setattr(os, "isatty", lambda descriptor: True)
    assert "usage: name" in _ArgumentParser("name").format_help()


def test_no_more_processes_are_asked_for_than_windows_allows(monkeypatch):
    counts = []

    def make_executor(count, *args, **kwargs):
        counts.append(count)
        return SimpleNamespace(shutdown=lambda cancel_futures: None)

    monkeypatch.setattr(processes, "ProcessPoolExecutor", make_executor)
    with processes.open_process_pool(None, 64):
        assert counts == [61]
