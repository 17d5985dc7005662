"""Measures what a run on a Dask cluster costs its client and its scheduler, as the data grows.

python benchmarks/measure_cluster.py [--text FILE] [--copies 1 10]

The cluster is two workers on loopback. The client's traffic is counted by a proxy of our own.
"""

import argparse
import filecmp
import logging
import os
import socket
import subprocess
import sys
import tempfile
import threading
import time
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

import psutil
from data import data_path, read_text
from distributed import Client, LocalCluster

COMMAND = [sys.executable, "-m", "sinhala_g2p"]
RECEIVE_BYTES = 1 << 20
SMALL_FILES_PER_COPY = 1000
SMALL_FILE_BYTES = 4000


class Timing(NamedTuple):
    wall_seconds: float
    cpu_seconds: float


class CountingProxy:
    """Forwards connections to a port on loopback, and counts the bytes that pass either way."""

    def __init__(self, target_port: int) -> None:
        self._target_port = target_port
        self._listener = socket.create_server(("127.0.0.1", 0))
        host, port = self._listener.getsockname()
        self.address = f"tcp://{host}:{port}"
        self.chunk_sizes: list[int] = []  # A list, since threads can append to it without a lock.
        threading.Thread(target=self._accept, daemon=True).start()

    def _accept(self) -> None:
        """Start a thread for each direction of each new connection."""
        while True:
            client, _ = self._listener.accept()
            server = socket.create_connection(("127.0.0.1", self._target_port))
            for direction in (client, server), (server, client):
                threading.Thread(target=self._forward, args=direction, daemon=True).start()

    def _forward(self, sender: socket.socket, receiver: socket.socket) -> None:
        """Copy bytes from one socket to the other until either is closed."""
        with suppress(OSError):
            receiver.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
            while chunk := sender.recv(RECEIVE_BYTES):
                self.chunk_sizes.append(len(chunk))
                receiver.sendall(chunk)
            receiver.shutdown(socket.SHUT_WR)


def time_command(*arguments: object) -> Timing:
    """Run the command, and return how long it took. Exit if it fails."""
    start = time.perf_counter()
    process = subprocess.Popen([*COMMAND, *map(str, arguments), "--quiet"])
    _, status, usage = os.wait4(process.pid, 0)
    if status:
        sys.exit("the command failed")
    return Timing(time.perf_counter() - start, usage.ru_utime + usage.ru_stime)


def own_cpu_seconds() -> float:
    """Return the CPU time so far of this process, which runs the scheduler and the proxy."""
    times = psutil.Process().cpu_times()
    return times.user + times.system


def measure(proxy: CountingProxy, folder: Path, data: bytes, copies: int) -> None:
    """Print the cost of one large file, without and with `--relay`, and of many small ones.

    The large file is both phonemized and made into a dictionary.
    """
    large_file = folder / "text.txt"
    large_file.write_bytes(data * copies)
    small_files = folder / f"many{copies}"
    small_files.mkdir()
    file_count = SMALL_FILES_PER_COPY * copies
    first_lines = data[: data.find(b"\n", SMALL_FILE_BYTES) + 1]
    for number in range(file_count):
        (small_files / f"{number}.txt").write_bytes(first_lines)

    local_outputs = {command: folder / f"{command}.txt" for command in ("phonemize", "dictionary")}
    print(f"{len(data) * copies / 1e6:.0f} MB")
    for command, local_output in local_outputs.items():
        local = time_command(command, large_file, "-o", local_output)
        print(f"  {command + ', one job':22} {local.wall_seconds:5.1f} s")

    cluster_output = folder / "out.txt"
    cases = {
        "one file": ("phonemize", large_file, "-o", cluster_output),
        "one file, --relay": ("phonemize", large_file, "-o", cluster_output, "--relay"),
        f"{file_count:,} files of 4 kB": ("phonemize", small_files, "-o", folder / f"out{copies}"),
        "dictionary": ("dictionary", large_file, "-o", cluster_output),
        "dictionary, --relay": ("dictionary", large_file, "-o", cluster_output, "--relay"),
    }
    for name, (command, *arguments) in cases.items():
        cluster_output.unlink(missing_ok=True)  # Or an earlier case's output would pass the check.
        proxy.chunk_sizes.clear()
        cpu_before = own_cpu_seconds()
        client = time_command(command, *arguments, "--scheduler", proxy.address)
        scheduler_seconds = own_cpu_seconds() - cpu_before
        if cluster_output in arguments and not filecmp.cmp(
            local_outputs[command], cluster_output, shallow=False
        ):
            sys.exit("the cluster wrote something else")
        print(
            f"  {name:22} {client.wall_seconds:5.1f} s; "
            f"client {client.cpu_seconds:5.2f} s and {sum(proxy.chunk_sizes) / 1e3:9,.0f} kB; "
            f"scheduler and proxy {scheduler_seconds:5.2f} s"
        )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--text", type=Path, help="(default: the public Sinhala news)")
    parser.add_argument("--copies", type=int, nargs="+", default=[1, 10])
    options = parser.parse_args()
    data = read_text(options.text or data_path("si/news.txt.xz")).encode()
    cluster_options = {
        "host": "127.0.0.1",
        "dashboard_address": None,
        "silence_logs": logging.CRITICAL,
    }
    with (
        LocalCluster(n_workers=2, threads_per_worker=1, **cluster_options) as cluster,
        Client(cluster) as client,
        tempfile.TemporaryDirectory() as folder,
    ):
        client.wait_for_workers(2)
        _, _, scheduler_port = cluster.scheduler_address.rpartition(":")
        proxy = CountingProxy(int(scheduler_port))
        for copies in options.copies:
            measure(proxy, Path(folder), data, copies)


if __name__ == "__main__":
    main()
