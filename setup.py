"""Builds the extensions. The metadata is in pyproject.toml."""

import compileall
import gc
import os
import subprocess
import sys
from pathlib import Path

from Cython.Build import cythonize
from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext

SOURCES = Path("_ext/sinhala_g2p/_native")
# Debug information, warnings and these two of GCC's passes would only slow the build.
QUICK = ["-O2", "-g0", "-w", "-fno-gcse", "-fno-schedule-insns2"]
FLAGS = [] if os.name == "nt" or "CFLAGS" in os.environ else QUICK


class BuildAndPrebuild(build_ext):
    """Also compiles the languages' grammars and rules, which needs the extensions."""

    def run(self):
        super().run()
        if self.inplace:
            compileall.compile_dir("sinhala_g2p", quiet=1)  # As pip does for a wheel.
        folder = "." if self.inplace else self.build_lib
        command = [sys.executable, "-B", "-m", "sinhala_g2p.text.prebuild"]
        if subprocess.run(command, cwd=folder).returncode:
            self.warn("the languages could not be compiled now, so each start will be slower")


# Each includes the files in the folder of its name. An extension for each file would take twice as
# long to build, since Cython gives every one 7,000 lines of its own.
extensions = [
    Extension(
        f"sinhala_g2p._native.{path.stem}",
        [path.as_posix()],
        include_dirs=[str(SOURCES)],
        extra_compile_args=FLAGS,
    )
    for path in sorted(SOURCES.glob("*.pyx"), reverse=True)
]
directives = {
    "language_level": 3,
    "boundscheck": False,
    "wraparound": False,
    "initializedcheck": False,
    "cdivision": True,
    "auto_pickle": False,
    "binding": False,
    "emit_code_comments": False,
}
gc.disable()  # Cython keeps what it makes, so collecting would only add half to its time.
setup(
    ext_modules=cythonize(
        extensions, include_path=["_ext"], build_dir="build", compiler_directives=directives
    ),
    cmdclass={"build_ext": BuildAndPrebuild},
    options={"build_ext": {"parallel": os.cpu_count()}},
)
