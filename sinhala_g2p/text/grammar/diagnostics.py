"""Words the errors in a grammar or its tables: each has a location, and a suggestion if it can."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from difflib import get_close_matches

from sinhala_g2p.errors import G2PError

MIN_SIMILARITY = 0.75  # Of a suggestion to the unknown name, from 0 to 1.


class LocatedError(G2PError):
    """An error whose message already starts with its file and line."""


def error_at(location: str, message: str) -> LocatedError:
    return LocatedError(f"{location}: {message}")


@contextmanager
def locating_errors(location: str) -> Iterator[None]:
    """Put a location before the message of any `G2PError` that does not have one yet."""
    try:
        yield
    except LocatedError:
        raise
    except G2PError as error:
        raise error_at(location, str(error)) from None


def nearest_name(
    name: str, known: Iterable[str], min_similarity: float = MIN_SIMILARITY
) -> str | None:
    """Return the known name that an unknown one is likeliest to be a mistyping of, or None."""
    matches = get_close_matches(name, list(known), n=1, cutoff=min_similarity)
    return matches[0] if matches else None


def suggest_name(name: str, known: Iterable[str]) -> str:
    """Return an ending for a message that suggests a known name, which is empty if none is near."""
    nearest = nearest_name(name, known)
    return f"; did you mean {nearest!r}?" if nearest else ""
