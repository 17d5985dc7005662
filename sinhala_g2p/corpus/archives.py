"""The kinds of compression, told by their first bytes on input and by the name on output."""

import sys
from importlib import import_module
from typing import IO, Any, NamedTuple

from sinhala_g2p.errors import G2PError


class Archive(NamedTuple):
    suffix: str
    magic: tuple[bytes, ...]
    module: str

    def open(self, file: IO[bytes], mode: str, name: str) -> Any:
        try:
            module = import_module(self.module)
        except ImportError:
            cure = 'install the "zstd" extra' if self.suffix == ".zst" else "this Python lacks it"
            raise G2PError(f"{name}: {self.suffix} files need {self.module}; {cure}") from None
        if self.suffix == ".gz":  # With no name or time in it, the same text gives the same file.
            return module.GzipFile("", mode, 6, file, mtime=0)
        return module.open(file, mode)


ARCHIVES = (
    Archive(".gz", (b"\x1f\x8b",), "gzip"),
    Archive(
        ".bz2", tuple(b"BZh%d%s" % (n, s) for n in range(1, 10) for s in (b"1A", b"\x17r")), "bz2"
    ),
    Archive(".xz", (b"\xfd7zXZ\0",), "lzma"),
    Archive(
        ".zst",
        (b"\x28\xb5\x2f\xfd", b"P*M\x18"),
        "compression.zstd" if sys.version_info >= (3, 14) else "backports.zstd",
    ),
)
LONGEST_MAGIC = 6


def by_content(head: bytes) -> Archive | None:
    return next((archive for archive in ARCHIVES if head.startswith(archive.magic)), None)


def by_name(path: str) -> Archive | None:
    return next((archive for archive in ARCHIVES if path.endswith(archive.suffix)), None)
