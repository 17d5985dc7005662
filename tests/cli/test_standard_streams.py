"""Whatever happens to its output, a command writes all of it or ends with a failing status."""

import os
import random
import signal
import subprocess
import sys
import time
from itertools import product

import pytest

fcntl = pytest.importorskip("fcntl")
resource = pytest.importorskip("resource")

PIPE_SIZE = 4096
CONSONANTS = {"ක": "k", "ග": "ɡ", "ත": "t", "ද": "d", "න": "n", "ප": "p", "ම": "m", "ල": "l"}
LEXICON = {
    "{}ා{}ි{}ු".format(*letters): "{} aː {} e {} u".format(*map(CONSONANTS.get, letters))
    for letters in product(CONSONANTS, repeat=3)
}
COMMANDS = [
    "phonemize text.txt",
    "phonemize text.txt --format conllu --jobs 2",
    "phonemize records.parquet --field text",
    "normalize lexicon.tsv --column 1",
    "convert text.txt --from drawn",
    f"explain {' '.join(list(LEXICON)[:20])}",
    "dictionary text.txt",
    "inventory",
    "evaluate lexicon.tsv --errors",
    "learn lexicon.tsv --first 40 --method default-refine -o -",
    "complexity lexicon.tsv --first 40",
    "select text.txt --strategy alphabetical",
    "phonemize --help",
]


@pytest.fixture
def inputs(write):
    """Write the files that the commands read."""
    write("text.txt", "".join(f"{word} 3ක්\n" for word in LEXICON))
    write("lexicon.tsv", "".join(f"{word}\t{phonemes}\n" for word, phonemes in LEXICON.items()))


def environment(*, unbuffered):
    return os.environ | {"PYTHONUNBUFFERED": "1" if unbuffered else ""}


def limit_file_size(size):
    """Return a `preexec_fn` that makes the disk seem full once a file has this size."""
    return lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (size, size))


def run_into_full_disk(cli, arguments, path, room, **options):
    """Return the status and the errors of a command whose output has only `room` bytes."""
    with (
        path.open("wb") as file,
        cli.start(*arguments, stdout=file, preexec_fn=limit_file_size(room), **options) as process,
    ):
        _, error = process.communicate()
    return process.returncode, error.decode()


def run_into_slow_pipe(cli, arguments, generator, *, is_blocking, **options):
    """Read a little at a time, and stop and continue the command, which cuts its write short."""
    reader, writer = os.pipe()
    if hasattr(fcntl, "F_SETPIPE_SZ"):
        fcntl.fcntl(writer, fcntl.F_SETPIPE_SZ, PIPE_SIZE)
    os.set_blocking(writer, is_blocking)
    output = b""
    with cli.start(*arguments, stdout=writer, **options) as process:
        os.close(writer)
        while chunk := os.read(reader, generator.randint(1, PIPE_SIZE)):
            output += chunk
            for number in signal.SIGSTOP, signal.SIGCONT:
                time.sleep(0.001)
                process.send_signal(number)
        os.close(reader)
    return process.returncode, output


@pytest.mark.parametrize("command", COMMANDS, ids=lambda command: command[:40])
def test_the_output_is_whole_or_the_status_fails(cli, inputs, tmp_path, command):
    if "parquet" in command:
        pa = pytest.importorskip("pyarrow")
        pq = pytest.importorskip("pyarrow.parquet")
        pq.write_table(pa.table({"text": list(LEXICON)}), tmp_path / "records.parquet")
    arguments = command.split()
    generator = random.Random(command)
    with cli.start(*arguments) as process:
        whole, _ = process.communicate()
    assert process.returncode == 0

    for unbuffered in True, False:
        options = {"env": environment(unbuffered=unbuffered)}
        for room in generator.randrange(len(whole)), len(whole) - 1:
            status, error = run_into_full_disk(cli, arguments, tmp_path / "out", room, **options)
            assert status == 1
            assert error.endswith("error: standard output: File too large\n")
        for is_blocking in True, False:
            result = run_into_slow_pipe(
                cli, arguments, generator, is_blocking=is_blocking, **options
            )
            assert result == (0, whole)


@pytest.mark.parametrize(
    "command",
    [
        "phonemize text.txt -o out.txt",
        "phonemize text.txt -o out.txt.gz",
        "phonemize text.txt -o out.txt.xz",
        "dictionary text.txt -o out.txt",
        "learn lexicon.tsv --first 40 -o out.model",
    ],
)
def test_a_file_that_does_not_fit_leaves_the_old_one(cli, inputs, tmp_path, command):
    arguments = command.split()
    cli(*arguments)
    output = tmp_path / arguments[-1]
    size = output.stat().st_size
    output.write_text("old")
    for room in random.Random(command).randrange(size), size - 1:
        status, error = run_into_full_disk(cli, arguments, tmp_path / "log", room)
        assert (status, output.read_text()) == (1, "old")
        assert error.endswith(f"error: {output.name}: File too large\n")


@pytest.mark.parametrize("redirection", ["2>&-", "2>/dev/full", "2>&- <&-"])
def test_a_run_needs_no_standard_error(write, tmp_path, redirection):
    if "full" in redirection and not os.path.exists("/dev/full"):
        pytest.skip("there is no /dev/full")
    write("in.txt", "මම hello\n")  # It draws a warning.

    def run(arguments):
        command = f"sinhala-g2p phonemize {arguments} {redirection}"
        done = subprocess.run(command, shell=True, cwd=tmp_path, stdout=subprocess.PIPE)
        return done.returncode, done.stdout.decode()

    assert run("in.txt") == (0, "mamə hello\n")
    assert run("in.txt -o out.txt >&-") == (0, "")
    assert (tmp_path / "out.txt").read_text("utf-8") == "mamə hello\n"
    assert run("missing.txt") == (1, "")


def test_a_non_blocking_standard_input_is_waited_for(cli):
    reader, writer = os.pipe()
    os.set_blocking(reader, False)
    with cli.start("phonemize", stdin=reader) as process, open(writer, "wb", 0) as pipe:
        os.close(reader)
        for _ in range(2):
            pipe.write("මම\n".encode())
            assert process.stdout.readline().decode() == "mamə\n"
            time.sleep(0.05)
    assert process.returncode == 0


def test_standard_output_by_its_path_is_appended_to(cli, write):
    log = write("log.txt", "old\n")
    with (
        log.open("ab") as file,
        cli.start("phonemize", "-o", "/dev/stdout", stdout=file) as process,
    ):
        process.communicate("මම".encode())
    assert log.read_text("utf-8") == "old\nmamə\n"


def test_the_streaming_recipe_fails_on_a_full_disk(examples, tmp_path):
    with (tmp_path / "out").open("wb") as file:
        done = subprocess.run(
            [sys.executable, examples.parent / "stream.py"],
            input="මම".encode(),
            stdout=file,
            stderr=subprocess.PIPE,
            env=environment(unbuffered=True),
            preexec_fn=limit_file_size(5),
        )
    assert done.returncode == 1
    assert b"File too large" in done.stderr
