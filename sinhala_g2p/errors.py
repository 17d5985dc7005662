"""The library's one public exception, and the error for an optional library that is missing."""

from collections.abc import Iterator
from contextlib import contextmanager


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
            command = f'pip install ".[{extra}]"'
        else:
            cause = f"cannot load its library ({error})"
            command = f'pip install --upgrade ".[{extra}]"'
        raise G2PError(f"{feature} {cause}; in the project's folder, run: {command}") from None
