"""For output that does not keep the input's spacing: what stands between words instead."""

from collections.abc import Sequence

from sinhala_g2p._native.text import Layout
from sinhala_g2p.words.script import INVISIBLE, PAUSES, PUNCTUATION, STOPS
from sinhala_g2p.words.settings import PUNCTUATION_POLICIES

# When a layout follows, each word is bracketed and a join is marked with these noncharacters,
# which Unicode sets aside for a program's own use.
WORD_OPENS, WORD_CLOSES, WORDS_JOIN = "\ufdd0", "\ufdd1", "\ufdd2"


def make_layout(settings: Sequence[str]) -> Layout:
    """The settings are the six texts that `layout.pxd.pxi` lists, and then perhaps two more: the policy
    for punctuation, and the only marks that may be written.
    """
    policy, known = settings[6:] or ("keep", "")
    visible = f"{PUNCTUATION}`~{''.join(STOPS)}"
    marks = (
        dict.fromkeys(visible + INVISIBLE, 1) | dict.fromkeys(PAUSES, 2) | dict.fromkeys(STOPS, 3)
    )
    written = None
    if known or policy != "keep":
        nearest = dict.fromkeys(PAUSES, ",") | dict.fromkeys(STOPS, ".")
        chosen = {m: m if m in (known or visible) else nearest.get(m, " ") for m in visible}
        written = {mark: ord(to) for mark, to in chosen.items() if to in (known or visible)}
    return Layout(tuple(settings), PUNCTUATION_POLICIES.index(policy), marks, written)
