"""Builds the extensions. The metadata is in pyproject.toml."""

import os
from pathlib import Path

from Cython.Build import cythonize
from setuptools import Extension, setup

SOURCES = Path("_ext/sinhala_g2p/_native")
# Debug information would take longer to build than the code. CFLAGS, if set, decides instead.
FLAGS = [] if os.name == "nt" or "CFLAGS" in os.environ else ["-O2", "-g0"]

extensions = [
    Extension(
        f"sinhala_g2p._native.{path.stem}",
        [path.as_posix()],
        include_dirs=[str(SOURCES)],
        extra_compile_args=FLAGS,
    )
    for path in sorted(SOURCES.glob("*.pyx"))
]
directives = {
    "language_level": 3,
    "boundscheck": False,
    "wraparound": False,
    "initializedcheck": False,
    "cdivision": True,
    "auto_pickle": False,
    "binding": False,
}
setup(
    ext_modules=cythonize(
        extensions, include_path=["_ext"], build_dir="build", compiler_directives=directives
    ),
    options={"build_ext": {"parallel": os.cpu_count()}},
)
