"""For output that does not keep the input's spacing: what stands between words instead."""

from collections.abc import Sequence

from sinhala_g2p._native.text import Layout
from sinhala_g2p.words.script import PAUSES, PUNCTUATION, STOPS

# When a layout follows, each word is bracketed and a join is marked with these noncharacters,
# which Unicode sets aside for a program's own use.
WORD_OPENS, WORD_CLOSES, WORDS_JOIN = "\ufdd0", "\ufdd1", "\ufdd2"


def make_layout(settings: Sequence[str]) -> Layout:
    """The settings are the texts that `layout.pxd` lists."""
    marks = dict.fromkeys(PUNCTUATION, 1) | dict.fromkeys(PAUSES, 2) | dict.fromkeys(STOPS, 3)
    return Layout(tuple(settings), marks)
