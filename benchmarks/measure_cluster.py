"""What a run on a Dask cluster costs its client and its scheduler, as the data grows.

python benchmarks/measure_cluster.py [--text FILE] [--copies 1 10]

The cluster is two workers on loopback. The client's traffic is counted by a proxy of our own.
"""

import argparse
import filecmp
import os
import socket
import subprocess
import sys
import tempfile
import threading
import time
from contextlib import suppress
from pathlib import Path

import psutil
from data import data_path, read_text
from distributed import Client, LocalCluster

OURS = [sys.executable, "-m", "sinhala_g2p", "phonemize", "--quiet"]


class Proxy:
    def __init__(self, port: int) -> None:
        self._port, self._listener = port, socket.create_server(("127.0.0.1", 0))
        self.address = f"tcp://127.0.0.1:{self._listener.getsockname()[1]}"
        self.sizes: list[int] = []
        threading.Thread(target=self._accept, daemon=True).start()

    def _accept(self) -> None:
        while True:
            ends = self._listener.accept()[0], socket.create_connection(("127.0.0.1", self._port))
            for pair in ends, ends[::-1]:
                threading.Thread(target=self._carry, args=pair, daemon=True).start()

    def _carry(self, source: socket.socket, target: socket.socket) -> None:
        with suppress(OSError):
            target.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
            while data := source.recv(1 << 20):
                self.sizes.append(len(data))
                target.sendall(data)
            target.shutdown(socket.SHUT_WR)


def run(*arguments: object) -> tuple[float, float]:
    """The seconds that it took, and those of the processor."""
    start = time.perf_counter()
    _, status, usage = os.wait4(subprocess.Popen([*OURS, *map(str, arguments)]).pid, 0)
    if status:
        sys.exit("the command failed")
    return time.perf_counter() - start, usage.ru_utime + usage.ru_stime


def measure(proxy: Proxy, folder: Path, data: bytes, copies: int) -> None:
    text, many = folder / "text.txt", folder / f"many{copies}"
    text.write_bytes(data * copies)
    many.mkdir()
    for number in range(1000 * copies):
        (many / f"{number}.txt").write_bytes(data[: data.find(b"\n", 4000) + 1])
    alone, _ = run(text, "-o", folder / "one.txt")
    print(f"{len(data) * copies / 1e6:.0f} MB, which one job does in {alone:.1f} s")
    for name, arguments in {
        "one file": (text, "-o", folder / "out.txt"),
        "one file, --relay": (text, "-o", folder / "out.txt", "--relay"),
        f"{1000 * copies:,} files of 4 kB": (many, "-o", folder / f"out{copies}"),
    }.items():
        proxy.sizes.clear()
        before = sum(psutil.Process().cpu_times()[:2])
        seconds, own = run(*arguments, "--scheduler", proxy.address)
        here = sum(psutil.Process().cpu_times()[:2]) - before
        if not filecmp.cmp(folder / "one.txt", folder / "out.txt", shallow=False):
            sys.exit("the cluster wrote something else")
        client = f"client {own:5.2f} s and {sum(proxy.sizes) / 1e3:9,.0f} kB"
        print(f"  {name:22} {seconds:5.1f} s; {client}; scheduler and proxy {here:5.2f} s")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--text", type=Path, help="(default: the public Sinhala news)")
    parser.add_argument("--copies", type=int, nargs="+", default=[1, 10])
    options = parser.parse_args()
    data = read_text(options.text or data_path("si/news.txt.xz")).encode()
    local = {"host": "127.0.0.1", "dashboard_address": None, "silence_logs": 50}
    with (
        LocalCluster(n_workers=2, threads_per_worker=1, **local) as cluster,
        Client(cluster) as client,
        tempfile.TemporaryDirectory() as folder,
    ):
        client.wait_for_workers(2)
        proxy = Proxy(int(cluster.scheduler_address.rpartition(":")[2]))
        for copies in options.copies:
            measure(proxy, Path(folder), data, copies)


if __name__ == "__main__":
    main()
