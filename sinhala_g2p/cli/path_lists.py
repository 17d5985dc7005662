"""Parses the arguments that take several paths, and expands patterns such as `in/*.txt` in them.

The shells of Windows leave that to each program. It is done on every system, so that a command
means the same everywhere.
"""

from argparse import Action, ArgumentParser, Namespace
from typing import Any

from sinhala_g2p.errors import G2PError
from sinhala_g2p.files.listing import is_pattern, match_pattern


class ExtendPaths(Action):
    """Adds paths to an option's list, with each pattern replaced by the paths that match it."""

    def __call__(
        self,
        parser: ArgumentParser,
        namespace: Namespace,
        values: Any,
        option_string: str | None = None,
    ) -> None:
        paths = list(getattr(namespace, self.dest, None) or [])
        for value in [values] if isinstance(values, str) else values:
            paths += _expand(value) if is_pattern(value) else [value]
        setattr(namespace, self.dest, paths)


def _expand(pattern: str) -> list[str]:
    """Return the paths that match a pattern, or raise an error if there are none."""
    if paths := match_pattern(pattern):
        return paths
    from sinhala_g2p.corpus.hints import hint_at_text_for_path

    # With only question marks, it may be a question that was given in place of a file.
    hint = "" if "*" in pattern else hint_at_text_for_path(pattern)
    raise G2PError(hint or f"{pattern}: no file matches this pattern")
