"""Finds the files that a pattern matches, and tells which files a listing leaves out."""

import os
import stat
import sys


def is_hidden(path: str) -> bool:
    """Return whether a file's name starts with a dot, or Windows has marked the file as hidden.

    Explorer leaves such files among a user's own, as with `desktop.ini` and `Thumbs.db`.
    """
    if os.path.basename(path).startswith("."):
        return True
    if sys.platform == "win32":
        return bool(os.lstat(path).st_file_attributes & stat.FILE_ATTRIBUTE_HIDDEN)
    return False


def is_pattern(path: str) -> bool:
    """Return whether a path has a wildcard, and is not the name of a file."""
    return _has_wildcard(path) and not os.path.lexists(path)


def match_pattern(pattern: str) -> list[str]:
    """Return the paths that match a pattern, in order.

    The wildcards are `*` and `?`, as on Windows. Brackets stand for themselves. A hidden file
    matches only if the pattern's last part starts with a dot or has no wildcard.
    """
    import glob  # Few runs need it, and the rest start sooner.

    paths = sorted(glob.glob(pattern.replace("[", "[[]")))
    name = os.path.basename(pattern)
    if name.startswith(".") or not _has_wildcard(name):
        return paths
    return [path for path in paths if not is_hidden(path)]


def _has_wildcard(path: str) -> bool:
    return "*" in path or "?" in path
