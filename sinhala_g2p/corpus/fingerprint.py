"""Tells copies of the package apart, even two that have the same version."""

import zlib
from functools import cache
from pathlib import Path

import sinhala_g2p


@cache
def package_fingerprint() -> str:
    """Return the version, with a checksum of the Python code and the languages' data.

    Compiled files and line endings are left out, since they differ from machine to machine.
    """
    root = Path(sinhala_g2p.__file__).parent
    paths = {*root.rglob("*.py"), *root.glob("languages/**/*.*")}
    checksum = 0
    for name in sorted(path.relative_to(root).as_posix() for path in paths):
        is_hidden = any(part.startswith(".") for part in name.split("/"))
        if not is_hidden:
            checksum = zlib.crc32((root / name).read_bytes().replace(b"\r", b""), checksum)
    return f"{sinhala_g2p.__version__} ({checksum:08x})"
