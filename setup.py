"""Builds the Cython extensions, and then the prebuilt tables. The metadata is in pyproject.toml."""

import compileall
import gc
import os
import subprocess
import sys
from pathlib import Path

from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext

SOURCE_FOLDER = Path("_ext/sinhala_g2p/_native")

CYTHON_DIRECTIVES = {
    "language_level": 3,
    "boundscheck": False,
    "wraparound": False,
    "initializedcheck": False,
    "cdivision": True,
    "auto_pickle": False,
    "binding": False,
    "emit_code_comments": False,
}

# Users who install from source wait for the C compiler. Debug information, warnings and these two
# of GCC's passes would only make that longer. Clang accepts the same flags.
COMMON_FLAGS = ["-O2", "-g0", "-w", "-Wno-all", "-fno-gcse", "-fno-schedule-insns2"]
# On ARM, compilers would fuse a multiplication and an addition. That rounds once instead of twice,
# so the last digits of a confidence would differ from those on x86-64.
COMMON_FLAGS += ["-ffp-contract=off"]
# These two passes are slow too, and pay only in the scanner, the matcher and the beam search.
SKIP_SLOW_PASSES = ["-fno-expensive-optimizations", "-fno-tree-vrp"]


def compiler_flags(extension_name: str) -> list[str]:
    """Return the C compiler's flags for an extension, or none for MSVC or if CFLAGS is set."""
    if os.name == "nt" or "CFLAGS" in os.environ:
        return []
    if extension_name in ("text", "transliteration"):
        return COMMON_FLAGS
    return [*COMMON_FLAGS, *SKIP_SLOW_PASSES]


def find_extensions() -> list[Extension]:
    """Return an extension for each `.pyx` file, which includes the fragments in its folder.

    An extension for each fragment would take twice as long to build, since Cython gives every one
    7,000 lines of support code. Reverse order starts the two largest, `words` and `text`, early.
    """
    return [
        Extension(
            f"sinhala_g2p._native.{path.stem}",
            [path.as_posix()],
            include_dirs=[str(SOURCE_FOLDER)],
            extra_compile_args=compiler_flags(path.stem),
        )
        for path in sorted(SOURCE_FOLDER.glob("*.pyx"), reverse=True)
    ]


class BuildExtensionsAndTables(build_ext):
    """The `build_ext` command, with Cython before it and the prebuilt tables after it."""

    def run(self) -> None:
        self.translate_to_c()
        super().run()
        self.prebuild_tables()

    def translate_to_c(self) -> None:
        """Run Cython, which is left until now as pip also runs this file twice for the metadata."""
        from Cython.Build import cythonize

        gc.disable()  # Cython keeps what it makes, so collecting would only add half to its time.
        translations = cythonize(
            self.extensions,
            include_path=["_ext"],
            build_dir="build",
            compiler_directives=CYTHON_DIRECTIVES,
        )
        for extension, translation in zip(self.extensions, translations, strict=True):
            extension.sources = translation.sources
            extension.depends = translation.depends

    def prebuild_tables(self) -> None:
        """Compile the languages' grammars and rules, which needs the extensions."""
        if self.inplace:
            compileall.compile_dir("sinhala_g2p", quiet=1)  # As pip does for a wheel.
        folder = "." if self.inplace else self.build_lib
        command = [sys.executable, "-B", "-m", "sinhala_g2p.text.prebuild"]
        if subprocess.run(command, cwd=folder).returncode != 0:
            self.warn("the languages could not be compiled now, so each start will be slower")


setup(
    ext_modules=find_extensions(),
    cmdclass={"build_ext": BuildExtensionsAndTables},
    options={"build_ext": {"parallel": os.cpu_count()}},
)
