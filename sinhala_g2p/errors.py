from collections.abc import Iterator
from contextlib import contextmanager


class G2PError(ValueError):
    """Input that cannot be used. The message names the cause and the place."""


@contextmanager
def needing_extra(extra: str, feature: str) -> Iterator[None]:
    try:
        yield
    except ImportError as error:
        raise G2PError(
            f'{feature} needs {error.name}; in the project\'s folder, run: pip install ".[{extra}]"'
        ) from None
