"""Builds the extensions. The metadata is in pyproject.toml."""

from pathlib import Path

from Cython.Build import cythonize
from setuptools import Extension, setup

SOURCES = Path("_ext/sinhala_g2p")

extensions = [
    Extension(f"sinhala_g2p.{path.stem}", [path.as_posix()], include_dirs=[str(SOURCES)])
    for path in sorted(SOURCES.glob("*.pyx"))
]
directives = {
    "language_level": 3,
    "boundscheck": False,
    "wraparound": False,
    "initializedcheck": False,
    "cdivision": True,
    "auto_pickle": False,
}
setup(
    ext_modules=cythonize(
        extensions, include_path=["_ext"], build_dir="build", compiler_directives=directives
    )
)
