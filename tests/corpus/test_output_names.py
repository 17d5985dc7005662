"""Tests the names of outputs by the rules that Windows has for paths."""

import ntpath
from types import SimpleNamespace

import pytest

from sinhala_g2p import G2PError
from sinhala_g2p.corpus import output_names


@pytest.fixture(autouse=True)
def windows_paths(monkeypatch):
    monkeypatch.setattr(output_names, "os", SimpleNamespace(path=ntpath))


def name_outputs(*files):
    return output_names.name_outputs(files, files, "out", ".tsv")


def test_inputs_on_two_drives_are_refused():
    with pytest.raises(G2PError, match="different drives"):
        name_outputs(r"C:\in\a.txt", r"D:\in\b.txt")


def test_outputs_that_differ_only_in_case_are_refused():
    with pytest.raises(G2PError, match="would be written there"):
        name_outputs(r"C:\in\news.txt", r"C:\in\News.md")
