"""Tests whole runs of the command: jobs, pipes, signals and output files."""

import gzip
import os
import pty
import signal
import subprocess
import sys
import time
from contextlib import suppress

import pytest

from sinhala_g2p.corpus.job import Job
from sinhala_g2p.corpus.reporter import ALWAYS_SUMMARIZE, Reporter
from sinhala_g2p.corpus.selector import TextSelector
from sinhala_g2p.formats.lines import Phonemes
from sinhala_g2p.phonemizer import reader_of

LINES = "".join(f"මම පොත් {n % 999}ක් ගත්තා {'කර' * (n % 7)}\n" for n in range(150_000))


@pytest.fixture(scope="module")
def said(g2p):
    return g2p.phonemize(LINES)


def test_two_jobs_give_the_same_output_as_one(cli, write, said):
    write("a.txt", LINES)
    assert cli("phonemize", "a.txt", "a.txt", "--jobs", "2") == said * 2
    write("b.txt", LINES[:100_000])
    options = "phonemize", "b.txt", "b.txt", "--format", "conllu"
    assert cli(*options, "--jobs", "2") == cli(*options)


@pytest.mark.parametrize("jobs", [1, 2])
def test_a_typed_line_is_answered_at_once(cli, jobs):
    with cli.start("phonemize", "--jobs", jobs) as process:
        for line, answer in ("\n", "\n"), ("මම\n", "mamə\n"):
            process.stdin.write(line.encode())
            process.stdin.flush()
            assert process.stdout.readline().decode() == answer


def wait_until(condition):
    for _ in range(1200):
        if condition():
            return
        time.sleep(0.05)
    pytest.fail("it never happened")


@pytest.mark.parametrize("jobs", [1, 2])
@pytest.mark.parametrize(("number", "status"), [(signal.SIGINT, 130), (signal.SIGTERM, 143)])
def test_an_interruption_leaves_the_old_output(cli, write, tmp_path, jobs, number, status):
    old = write("out.txt", "old")
    # A test run in the background passes on an ignored SIGINT.
    as_in_a_terminal = {
        "start_new_session": True,
        "preexec_fn": lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    }
    with cli.start("phonemize", "-o", old, "--jobs", jobs, **as_in_a_terminal) as process:
        process.stdin.write("මම\n".encode())
        process.stdin.flush()
        wait_until(lambda: any(p.stat().st_size for p in tmp_path.glob(".*.partial")))
        os.killpg(process.pid, number)
        assert process.wait(60) == status
        assert process.stderr.read().count(b"\n") <= 1
    assert (list(tmp_path.iterdir()), old.read_text()) == ([old], "old")


@pytest.mark.parametrize(
    ("options", "piece", "repeats", "line_count"),
    [
        ("", "1 - ", 4_000_000, 2),
        ("--jobs 2", "1 - ", 4_000_000, 2),
        ("--jobs 2 --column 1 --delimiter tab", "1 - ", 4_000_000, 2),
        # A paragraph of over a million words is an error, which would end the run too soon.
        ("--jobs 2 --column 1 --delimiter tab --markup html", "1 x ", 490_000, 8),
    ],
)
def test_an_interruption_is_heeded_within_a_line(
    cli, write, tmp_path, options, piece, repeats, line_count
):
    """The lines that the workers have been given would take longer than the test waits."""
    path = write("slow.txt", (piece * repeats + "\n") * line_count)
    as_in_a_terminal = {"preexec_fn": lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)}
    with cli.start("phonemize", path, "-o", "out", *options.split(), **as_in_a_terminal) as process:
        wait_until(lambda: any(tmp_path.glob(".*.partial")))
        time.sleep(1)
        process.send_signal(signal.SIGINT)
        assert (process.wait(10), process.stderr.read()) == (130, b"interrupted\n")


@pytest.mark.parametrize("jobs", [1, 2])
def test_a_closed_pipe_is_quiet(cli, write, jobs):
    with cli.start("phonemize", write("a.txt", LINES), "--jobs", jobs) as process:
        process.stdout.readline()
        process.stdout.close()
        assert (process.stderr.read(), process.wait()) == (b"", 141)


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="there is no /dev/full")
def test_a_full_disk_is_an_error(cli):
    assert "/dev/full: No space left" in cli.fails("phonemize", "-o", "/dev/full", text="මම")


def test_a_closed_standard_output_is_an_error():
    done = subprocess.run("echo | sinhala-g2p phonemize >&-", shell=True, capture_output=True)
    assert (done.returncode, done.stderr) == (1, b"error: standard output: it is closed\n")


def test_an_input_is_never_the_output(cli, write, tmp_path):
    path = write("in/a.txt", "මම")
    (tmp_path / "link").symlink_to(path)
    for arguments in (path, "-o", path), (path, "-o", "link"), ("in", "-o", "in"):
        assert "this is an input" in cli.fails("phonemize", *arguments)
    assert path.read_text("utf-8") == "මම"


def test_an_output_is_compressed_by_its_suffix(cli, tmp_path):
    cli("phonemize", "-o", "out.gz", text="මම")
    assert gzip.decompress((tmp_path / "out.gz").read_bytes()).decode() == "mamə\n"


def read_terminal(reader):
    shown = b""
    with suppress(OSError):
        while more := os.read(reader, 4096):
            shown += more
    return shown


def test_long_work_shows_progress_on_a_terminal_and_a_summary(cli):
    reader, terminal = pty.openpty()
    environment = os.environ | {"TQDM_NCOLS": "80", "TQDM_NROWS": "20"}
    with cli.start("phonemize", "-o", "out.txt", stderr=terminal, env=environment) as process:
        os.close(terminal)
        for _ in range(2):
            process.stdin.write(LINES.encode())
            time.sleep(0.6)
    shown = read_terminal(reader)
    assert b"B/s" in shown
    assert b"300,000 lines" in shown


def test_outputs_with_like_names_do_not_share_a_partial_file(cli, tmp_path):
    names = [f"{'n' * 70}{end}.txt" for end in "ab"]
    runs = [cli.start("phonemize", "-o", name) for name in names]
    for run, text in zip(runs, ["මම\n", "කර\n"], strict=True):
        run.stdin.write(text.encode())
        run.stdin.flush()
    wait_until(lambda: sum(bool(p.stat().st_size) for p in tmp_path.glob(".*.partial")) == 2)
    assert "another run is writing" in cli.fails("phonemize", "-o", names[0], text="ගම")
    assert [run.communicate()[1] for run in runs] == [b"", b""]
    assert [(tmp_path / name).read_text("utf-8") for name in names] == ["mamə\n", "kərə\n"]


def test_the_next_run_takes_over_what_a_killed_one_left(cli, tmp_path):
    with cli.start("phonemize", "-o", "out.txt") as process:
        process.stdin.write("මම මම මම\n".encode())
        process.stdin.flush()
        wait_until(lambda: any(p.stat().st_size for p in tmp_path.glob(".*.partial")))
        process.kill()
    cli("phonemize", "-o", "out.txt", text="කර")
    assert [path.read_text("utf-8") for path in tmp_path.iterdir()] == ["kərə\n"]


def test_workers_do_not_fork_on_macos(write):
    script = """if __name__ == "__main__":
        import os, sys
        import sinhala_g2p.corpus.workers.processes as processes
        from sinhala_g2p.cli import main

        processes.sys = type(sys)("sys")
        processes.sys.platform = "darwin"
        del os.fork
        sys.exit(main(sys.argv[1:]))
    """
    table = write("in.csv", "a.wav|මම\n")
    command = [
        sys.executable,
        write("run.py", script),
        "phonemize",
        table,
        "--format",
        "piper",
        "-j",
        "2",
    ]
    assert subprocess.check_output(command).decode() == "a.wav|mamə\n"


@pytest.mark.parametrize(
    "command",
    [
        "phonemize --format piper --id-map in/lexicon.txt",
        "dictionary --column 2 --format kaldi -o in",
    ],
)
@pytest.mark.parametrize("inputs", [["in/lexicon.txt"], ["in"], []], ids=["file", "folder", "pipe"])
def test_an_input_is_never_a_further_output(cli, write, command, inputs):
    path = write("in/lexicon.txt", "a.wav|මම\n")
    with path.open("rb") as file, cli.start(*command.split(), *inputs, stdin=file) as process:
        _, error = process.communicate()
    assert b"this is an input" in error
    assert path.read_text("utf-8") == "a.wav|මම\n"


def test_the_id_map_does_not_replace_the_rows(cli):
    arguments = "phonemize", "--format", "piper", "-o", "out", "--id-map", "./out"
    assert "name another file" in cli.fails(*arguments, text="a.wav|මම\n")


def test_a_kaldi_folder_among_the_inputs_is_not_read(cli, write, tmp_path):
    write("in/a.txt", "මම")
    arguments = "dictionary", "in", "--format", "kaldi", "-o", "in/dict"
    cli(*arguments)
    write("in/a.txt", "කර")
    cli(*arguments)
    assert "මම" not in (tmp_path / "in/dict/lexicon.txt").read_text("utf-8")


def test_a_kaldi_folder_cannot_be_standard_output(cli):
    assert "name their folder" in cli.fails("dictionary", "--format", "kaldi", "-o", "-", text="මම")


def test_a_run_within_one_tick_of_the_clock_has_a_summary(g2p, monkeypatch, capsys):
    monkeypatch.setattr(time, "monotonic", lambda: 0.0)  # On Windows it may tick every 16 ms.
    job = Job(reader_of(g2p), Phonemes(), TextSelector(), keep_going=False)
    Reporter(job, ["in"], ALWAYS_SUMMARIZE, results_go_to_stdout=False).finish()
    assert "0 words/s" in capsys.readouterr().err


def test_no_progress_is_shown_among_the_results(cli):
    reader, terminal = pty.openpty()
    environment = os.environ | {"TQDM_NCOLS": "80", "TQDM_NROWS": "20"}
    options = {"stdout": terminal, "stderr": terminal, "env": environment}
    with cli.start("normalize", "--words-only", "-o", "-", **options) as process:
        os.close(terminal)
        for _ in range(2):
            process.stdin.write((" " * (1 << 20) + "මම\n").encode())
            time.sleep(0.6)
    shown = read_terminal(reader)
    assert b"2 lines" in shown
    assert b"B/s" not in shown
