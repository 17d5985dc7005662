"""The library's one public exception, and the error for a library that is missing."""

from collections.abc import Iterator
from contextlib import contextmanager

# The package's dependencies, which `pip install --no-deps` leaves out.
_DEPENDENCIES = ("spacy", "regex", "numpy", "srsly", "tqdm")
# The packages of each extra in pyproject.toml.
_EXTRAS = {
    "dask": '"dask[distributed]"',
    "parquet": "pyarrow",
    "plot": "matplotlib",
    "serve": "starlette uvicorn",
    "speak": "onnxruntime onnx numpy",
}


class G2PError(ValueError):
    """Input that cannot be used. The message names the cause and its location."""


@contextmanager
def needing_extra(extra: str, feature: str) -> Iterator[None]:
    """Turn a failed import into a `G2PError` that says which extra to install for a feature."""
    try:
        yield
    except ImportError as error:
        if isinstance(error, ModuleNotFoundError) and error.name:
            cause = f"needs {error.name}"
            install = "pip install"
        else:
            cause = f"cannot load its library ({error})"
            install = "pip install --upgrade"
        advice = f'run: {install} {_EXTRAS[extra]}, or in a clone: {install} ".[{extra}]"'
        raise G2PError(f"{feature} {cause}; {advice}") from None


def describe_missing_dependency(error: ModuleNotFoundError, feature: str) -> str:
    """Return what to install for a feature, or raise the error again if it is of no dependency."""
    package = (error.name or "").partition(".")[0]
    if package not in _DEPENDENCIES:
        raise error
    return f"{feature} needs {package}, which is not installed; run: pip install {package}"
