from collections.abc import Iterator
from contextlib import contextmanager


class G2PError(ValueError):
    """Input that cannot be used. The message names the cause and the place."""


@contextmanager
def needing_extra(extra: str, feature: str) -> Iterator[None]:
    try:
        yield
    except ImportError as error:
        is_missing = isinstance(error, ModuleNotFoundError) and error.name
        cause = f"needs {error.name}" if is_missing else f"cannot load its library ({error})"
        command = f'pip install {"" if is_missing else "--upgrade "}".[{extra}]"'
        raise G2PError(f"{feature} {cause}; in the project's folder, run: {command}") from None
