"""Tests that a run into a folder skips exactly the files that are finished."""

import gzip
import os

import pytest


def test_a_run_over_a_folder_starts_again_where_it_stopped(cli, write, tmp_path):
    write("in/a.txt.gz", gzip.compress("මම".encode()))
    write("in/deep/b.txt", b"\xff")
    assert "b.txt:1" in cli.fails("phonemize", "in", "-o", "out")
    assert not (tmp_path / "out/deep/b.txt").exists()
    write("in/deep/b.txt", "කර")
    _, _, err = cli.run("phonemize", "in", "-o", "out")
    assert "skipped 1 finished file" in err
    assert (tmp_path / "out/deep/b.txt").read_text("utf-8") == "kərə\n"


def test_a_changed_option_makes_a_finished_file_be_done_again(cli, write, tmp_path):
    write("in/a.txt", "මම")
    cli("phonemize", "in", "-o", "out")
    cli("phonemize", "in", "-o", "out", "--stress")
    assert (tmp_path / "out/a.txt").read_text("utf-8") == "ˈmamə\n"


@pytest.mark.parametrize("second", ["other/a.txt", "in/a.txt"])
def test_the_journal_tells_apart_inputs_of_one_name_size_and_time(cli, write, tmp_path, second):
    for name, text in ("in/a.txt", "මම"), (second, "කර"):
        os.utime(write(name, text), ns=(10**18, 10**18))
        cli("phonemize", os.path.dirname(name), "-o", "out")
    assert (tmp_path / "out/a.txt").read_text("utf-8") == "kərə\n"


def test_keep_going_goes_past_a_broken_link(cli, write, tmp_path):
    write("in/b.txt", "මම")
    (tmp_path / "in/a.txt").symlink_to("gone")
    for _ in range(2):  # The link never counts as finished.
        status, _, err = cli.run("phonemize", "in", "-o", "out", "--keep-going")
        assert status == 0
        assert "in/a.txt: No such file" in err
    assert (tmp_path / "out/b.txt").read_text("utf-8") == "mamə\n"


def test_a_journal_with_windows_line_endings_is_still_read(cli, write, tmp_path):
    write("in/a.txt", "මම")
    write("in/b.txt", "කර")
    cli("phonemize", "in", "-o", "out")
    journal = tmp_path / "out/.sinhala-g2p-journal"
    assert b"\r" not in journal.read_bytes()
    journal.write_bytes(journal.read_bytes().replace(b"\n", b"\r\n"))
    _, _, err = cli.run("phonemize", "in", "-o", "out")
    assert "skipped 2 finished files" in err
