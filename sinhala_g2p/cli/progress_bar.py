"""The progress bar of the commands that learn from a lexicon."""

from typing import NoReturn

from tqdm import tqdm

# The shares of the work add up to 1. Rounding can take their sum just over, which tqdm warns of.
_TOTAL = 1.001
_BAR_FORMAT = "{desc} {percentage:3.0f}%|{bar}| {elapsed}<{remaining}"


def progress_bar(label: str) -> "tqdm[NoReturn]":
    """Return a bar that is updated with shares of the work, and is shown only on a terminal."""
    return tqdm(total=_TOTAL, desc=label, bar_format=_BAR_FORMAT, disable=None, leave=False)
