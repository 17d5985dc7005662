"""Builds the extensions. The metadata is in pyproject.toml."""

import compileall
import gc
import os
import subprocess
import sys
from pathlib import Path

from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext

SOURCES = Path("_ext/sinhala_g2p/_native")
# Debug information, warnings and these of GCC's passes would only slow the build. Clang accepts the
# same flags.
QUICK = ["-O2", "-g0", "-w", "-Wno-all", "-fno-gcse", "-fno-schedule-insns2"]
QUICKER = [*QUICK, "-fno-expensive-optimizations", "-fno-tree-vrp"]
# Those two passes pay only in the matcher and the scanner. The component mostly waits for spaCy.
FLAGS = {"text": QUICK, "component": [*QUICKER, "-O1"]}
HAS_OWN_FLAGS = os.name == "nt" or "CFLAGS" in os.environ
DIRECTIVES = {
    "language_level": 3,
    "boundscheck": False,
    "wraparound": False,
    "initializedcheck": False,
    "cdivision": True,
    "auto_pickle": False,
    "binding": False,
    "emit_code_comments": False,
}


class BuildAndPrebuild(build_ext):
    """Runs Cython only here, since pip runs this file twice more just for the metadata."""

    def run(self):
        from Cython.Build import cythonize

        gc.disable()  # Cython keeps what it makes, so collecting would only add half to its time.
        translated = cythonize(
            self.extensions,
            include_path=["_ext"],
            build_dir="build",
            compiler_directives=DIRECTIVES,
        )
        for extension, in_c in zip(self.extensions, translated, strict=True):
            extension.sources, extension.depends = in_c.sources, in_c.depends
        super().run()
        self.prebuild()

    def prebuild(self):
        """Compiles the languages' grammars and rules, which needs the extensions."""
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
        extra_compile_args=[] if HAS_OWN_FLAGS else FLAGS.get(path.stem, QUICKER),
    )
    for path in sorted(SOURCES.glob("*.pyx"), reverse=True)
]
setup(
    ext_modules=extensions,
    cmdclass={"build_ext": BuildAndPrebuild},
    options={"build_ext": {"parallel": os.cpu_count()}},
)
