"""Tests runs on a real Dask cluster, on loopback."""

import gzip
import json
import os
import shutil
import socket
import subprocess
import threading
import time
from contextlib import contextmanager, suppress
from pathlib import Path

import pytest

import sinhala_g2p

distributed = pytest.importorskip("distributed")

LINES = "".join(f"මම පොත් {n % 999}ක් ගත්තා {'කර' * (n % 7)}\n" for n in range(60_000))
LOCAL = "--no-dashboard", "--dashboard-address", "127.0.0.1:0"


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as listener:
        return listener.getsockname()[1]


class LoopbackCluster:
    def __init__(self):
        self.address = f"tcp://127.0.0.1:{free_port()}"
        self.processes = []
        self.scheduler = self._start("scheduler", "--host", self.address)
        self.client = distributed.Client(self.address, timeout=90, set_as_default=False)

    def _start(self, *arguments, **options):
        self.processes.append(
            subprocess.Popen(["dask", *arguments, *LOCAL], stderr=subprocess.DEVNULL, **options)
        )
        return self.processes[-1]

    def add_worker(self, *arguments, **options):
        count = len(self.client.nthreads())
        flags = "--host", "127.0.0.1", "--nthreads", "1", "--no-nanny"
        worker = self._start("worker", self.address, *flags, *arguments, **options)
        self.client.wait_for_workers(count + 1, 90)
        return worker


@contextmanager
def running_cluster(workers):
    cluster = LoopbackCluster()
    try:
        cluster.workers = [cluster.add_worker() for _ in range(workers)]
        yield cluster
    finally:
        cluster.client.close(timeout=5)
        for process in cluster.processes:
            process.kill()
            process.wait()


@pytest.fixture(scope="module")
def address():
    """Yield the address of a cluster that no test harms."""
    with running_cluster(2) as cluster:
        yield cluster.address


def contents(folder):
    """Return the bytes of each file under a folder, and True for each folder, by path."""
    paths = (path for path in folder.rglob("*") if path.name != ".sinhala-g2p-journal")
    return {str(p.relative_to(folder)): p.is_dir() or p.read_bytes() for p in paths}


@contextmanager
def counting_proxy(address):
    """Yield an address that leads to a scheduler, and the sizes of the chunks that pass."""
    sizes = []

    def forward(sender, receiver):
        with suppress(OSError), sender:
            while chunk := sender.recv(1 << 20):
                sizes.append(len(chunk))
                receiver.sendall(chunk)
            receiver.shutdown(socket.SHUT_WR)

    def accept():
        with suppress(OSError):
            while True:
                client, _ = listener.accept()
                server = socket.create_connection(("127.0.0.1", int(address.rpartition(":")[2])))
                for ends in (client, server), (server, client):
                    threading.Thread(target=forward, args=ends, daemon=True).start()

    with socket.create_server(("127.0.0.1", 0)) as listener:
        threading.Thread(target=accept, daemon=True).start()
        yield f"tcp://127.0.0.1:{listener.getsockname()[1]}", sizes


def wait_until(condition):
    deadline = time.monotonic() + 90
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.01)


@pytest.mark.parametrize("format", ["text", "tsv", "ssml"])
@pytest.mark.parametrize("output", ["", "all.txt"])
def test_workers_write_the_same_bytes_as_one_job(cli, write, tmp_path, address, format, output):
    write("in/a.txt", "\ufeff" + LINES.replace("\n", "\r\n") + "මම hello")
    write("in/b.txt", "")
    write("in/c.txt", LINES[:20_000].encode("utf-16"))
    write("in/deep/d.txt.gz", gzip.compress(LINES[:90_000].encode()))
    write("in/e.txt", "මම " * 400_000 + "\n" + LINES[:500])
    reports = []
    for name, options in ("one", ()), ("many", ("--scheduler", address)):
        (tmp_path / name).mkdir()
        status, _, err = cli.run(
            "phonemize", "in", "--format", format, "-o", f"{name}/{output}", *options
        )
        assert status == 0, err
        reports.append(err.partition(" in ")[0])
    assert contents(tmp_path / "many") == contents(tmp_path / "one")
    assert reports[0] == reports[1]
    assert "'hello' at in/a.txt:60001" in reports[1]


def test_records_and_archives_come_out_as_from_one_job(cli, write, tmp_path, address):
    pa, pq = pytest.importorskip("pyarrow"), pytest.importorskip("pyarrow.parquet")
    lines = LINES.split("\n")
    write("in/a.jsonl", "".join(json.dumps({"t": line}) + "\n" for line in lines))
    pq.write_table(pa.table({"t": lines}), tmp_path / "in/b.parquet")
    write("a.csv", "id,t\n" + "".join(f'1,"{line}\n{line}"\n' for line in lines[:15_000]))
    shared = "--scheduler", address
    for name, options in ("one", ()), ("many", shared), ("relayed", (*shared, "--relay")):
        cli("phonemize", "--field", "t", "--into", "u", "in", "-o", name, *options)
        cli("phonemize", "--column", "t", "a.csv", "-o", f"{name}/a.csv", *options)
        assert contents(tmp_path / name) == contents(tmp_path / "one")
    cli("phonemize", "--field", "t", "--into", "u", "in/a.jsonl", "-o", "out.gz", *shared)
    assert (
        gzip.decompress((tmp_path / "out.gz").read_bytes()) == contents(tmp_path / "one")["a.jsonl"]
    )


@pytest.mark.parametrize("options", [(), ("--format", "mfa", "--spelling", "iso15919")])
def test_workers_count_a_dictionary_and_send_no_text(cli, write, address, options):
    write("in/a.txt", "\ufeff" + LINES * 3 + "ඔහු hello")
    write("in/b.txt", "")
    write("in/c.txt", LINES[:20_000].encode("utf-16"))
    write("in/d.txt.gz", gzip.compress(LINES.encode()))
    for number in range(8):  # With these there are enough tasks for two levels of merging.
        write(f"in/e{number}.txt", "ගම " * 200_000 + "ම" * number)
    _, expected, report = cli.run("dictionary", "in", *options)
    with counting_proxy(address) as (proxy, sizes):
        arguments = "dictionary", "in", *options, "--scheduler", proxy
        status, out, err = cli.run(*arguments)
        assert (status, out) == (0, expected)
        assert err.rpartition(" words in ")[0] == report.rpartition(" words in ")[0]
        assert "'hello' at in/a.txt:180001" in err
        assert sum(sizes) < 500_000
        assert cli(*arguments, "--relay") == expected
        assert sum(sizes) > 20_000_000


def test_a_cluster_makes_a_dictionary_of_records_or_of_a_pipe(cli, write, address):
    lines = LINES.splitlines()
    write("a.jsonl", "".join(json.dumps({"t": line}) + "\n" for line in lines))
    write("a.csv", "id,t\n" + "".join(f"1,{line}\n" for line in lines))
    expected = cli("dictionary", text=LINES)
    command = "dictionary", "--scheduler", address
    assert cli(*command, "--field", "t", "a.jsonl") == expected
    assert cli(*command, "--column", "t", "a.csv") == expected
    assert cli(*command, text=LINES) == expected


def test_an_error_stops_a_dictionary_unless_it_is_to_keep_going(cli, write, address):
    write("a.txt", LINES.encode() + b"\xff\n" + LINES.encode())
    arguments = "dictionary", "a.txt", "--scheduler", address
    assert "a.txt:60001: byte FF" in cli.fails(*arguments)
    assert cli(*arguments, "--keep-going") == cli("dictionary", "a.txt", "--keep-going")


def test_an_error_is_named_by_its_line_in_the_file(cli, write, tmp_path, address):
    write("in/a.txt", LINES)
    write("in/b.txt", LINES.encode() + b"\xff\n")
    arguments = "phonemize", "in", "-o", "out", "--scheduler", address
    assert "in/b.txt:60001: byte FF" in cli.fails(*arguments)
    assert list(contents(tmp_path / "out")) == ["a.txt"]
    write("in/b.txt", "මම")
    assert "skipped 1 finished file" in cli.run(*arguments)[2]


def test_a_run_resumes_after_a_worker_and_the_client_are_killed(cli, write, tmp_path):
    for number in range(4):
        write(f"in/{number}.txt", f"{number}\n{LINES}")
    options = "phonemize", "in", "--format", "tsv", "-o"
    cli(*options, "one")
    out = tmp_path / "many"

    def is_writing():
        return any(out.glob(".*.partials/*/*"))

    with running_cluster(2) as cluster:
        arguments = *options, out, "--scheduler", cluster.address
        with cli.start(*arguments) as process:
            wait_until(is_writing)
            cluster.workers[0].kill()
            wait_until((out / ".sinhala-g2p-journal").exists)
            wait_until((out / ".sinhala-g2p-journal").read_text)
            process.kill()
        finished = [path.name for path in out.glob("*.tsv")]
        assert 0 < len(finished) < 4
        assert all((out / n).read_bytes() == (tmp_path / "one" / n).read_bytes() for n in finished)
        status, _, err = cli.run(*arguments)
    assert status == 0, err
    assert "skipped" in err
    assert contents(out) == contents(tmp_path / "one")


def test_a_relay_outlives_a_worker_but_not_its_scheduler(cli, write, g2p):
    with running_cluster(2) as cluster:
        arguments = "phonemize", "--scheduler", cluster.address, *[write("a.txt", LINES)] * 15
        with cli.start(*arguments) as process:
            first = process.stdout.read(1 << 20)
            cluster.workers[0].kill()
            assert (first + process.stdout.read()).decode() == g2p.phonemize(LINES) * 15
            assert process.wait() == 0
        with cli.start(*arguments) as process:
            process.stdout.read(1 << 20)
            cluster.scheduler.kill()
            process.stdout.read()
            assert process.wait() == 1
            assert process.stderr.read().endswith(b"the connection to the scheduler was lost\n")


def test_workers_that_cannot_see_the_files_are_sent_the_text(cli, write, tmp_path):
    # On a machine of its own, this worker would find nothing at the client's paths.
    blind = "import os\ndef dask_setup(worker):\n    os.access = lambda *_: False\n"
    with running_cluster(0) as cluster:
        cluster.add_worker("--preload", str(write("blind.py", blind)))
        arguments = "phonemize", write("a.txt", "මම"), "-o", "out.txt"
        assert "passes through here" in cli.run(*arguments, "--scheduler", cluster.address)[2]
    assert (tmp_path / "out.txt").read_text("utf-8") == "mamə\n"


def test_workers_that_lose_sight_of_the_files_count_nothing(cli, write):
    # This worker is on a machine that has only some of the files.
    preload = """import os

def dask_setup(worker):
    stat = os.stat
    os.stat = lambda path, **options: stat(f"{path}".replace("unseen", "absent"), **options)
"""
    seen, unseen = write("a.txt", LINES), write("unseen.txt", "මම")
    with running_cluster(0) as cluster:
        cluster.add_worker("--preload", str(write("partly_blind.py", preload)))
        command = "dictionary", "--scheduler", cluster.address
        status, out, err = cli.run(*command, unseen)
        assert (status, out) == (0, cli("dictionary", unseen))
        assert "passes through here" in err
        error = cli.fails(*command, seen, unseen, seen)
        assert "unseen.txt: it has changed, or a worker cannot see it;" in error


def test_a_worker_with_another_version_is_refused(cli, write, tmp_path):
    copy = shutil.copytree(Path(sinhala_g2p.__file__).parent, tmp_path / "other/sinhala_g2p")
    with (copy / "languages/si/abbreviations.tsv").open("a", encoding="utf-8") as table:
        table.write("# One more line.\n")
    other = {"env": os.environ | {"PYTHONPATH": str(copy.parent)}, "cwd": copy.parent}
    with running_cluster(1) as cluster:
        arguments = "phonemize", "--scheduler", cluster.address
        with cli.start(*arguments) as process:  # It joins after the run has begun.
            process.stdin.write("මම\n".encode())
            process.stdin.flush()
            assert process.stdout.readline().decode() == "mamə\n"
            cluster.add_worker(**other)
            cluster.workers[0].kill()
            out, err = process.communicate("කර\n".encode())
            assert (process.returncode, out) == (1, b"")
            assert b"install the same version" in err
        assert "the worker at tcp://127.0.0.1" in cli.fails(*arguments, text="මම")


def test_a_worker_on_another_python_is_refused_before_it_is_sent_any_code(cli, write):
    # It reports the version of another Python, and like one it dies of a function that it is sent.
    preload = """import os
from distributed.versions import get_versions

def dask_setup(worker):
    versions = get_versions()
    versions["host"]["python"] = "3.9.18.final.0"
    worker.handlers["versions"] = lambda packages=None: versions
    worker.handlers["run"] = lambda **message: os._exit(1)
"""
    with running_cluster(0) as cluster:
        worker = cluster.add_worker("--preload", str(write("other.py", preload)))
        error = cli.fails("phonemize", "--scheduler", cluster.address, text="මම")
        assert "runs Python 3.9, and this is Python 3." in error
        assert worker.poll() is None


def test_an_unreachable_scheduler_is_an_error(cli):
    with socket.socket() as own:  # Bound but not listening, so it refuses.
        own.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{own.getsockname()[1]}"
        assert "no Dask scheduler" in cli.fails("phonemize", "--scheduler", address, text="මම")


def test_the_cluster_recipe_runs(examples, tmp_path):
    command = [examples.parent / "cluster.sh", examples / "news.txt", tmp_path / "out.txt"]
    subprocess.run(command, check=True, env=os.environ | {"PORT": str(free_port())})
    assert (tmp_path / "out.txt").read_text("utf-8").startswith("mamə pot tunak")
