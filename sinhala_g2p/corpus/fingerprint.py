"""Tells copies of the package apart, even two that have the same version."""

import zlib
from functools import cache
from pathlib import Path

import sinhala_g2p


@cache
def package_fingerprint() -> str:
    """The version and a sum of the code and data. What is compiled differs with the machine."""
    root, total = Path(sinhala_g2p.__file__).parent, 0
    paths = {*root.rglob("*.py"), *root.glob("languages/**/*.*")}
    for name in sorted(path.relative_to(root).as_posix() for path in paths):
        if "/." not in f"/{name}":
            total = zlib.crc32((root / name).read_bytes().replace(b"\r", b""), total)
    return f"{sinhala_g2p.__version__} ({total:08x})"
