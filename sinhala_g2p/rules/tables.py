"""Defines the flat tables of a compiled rule.

They are apart from the compiler so that prebuilt tables can be loaded without importing it.
"""

from array import array
from typing import TYPE_CHECKING, NamedTuple

# `array` takes no subscript at run time before Python 3.12. A quoted annotation would do, but
# NamedTuple would then compile it for each field, at every start.
if TYPE_CHECKING:
    IntArray = array[int]
else:
    IntArray = array


class RuleTables(NamedTuple):
    """One rule's bimachine, in the form that the extension's `rules/bimachine.pxi` runs."""

    left_transitions: IntArray  # [symbol * left_state_count + state]: the next state
    right_transitions: IntArray  # [symbol * right_state_count + state]: the next state
    action_ids: IntArray  # [left state * right_state_count + right state]
    actions: bytes  # What the extension's `pack_action` gives for each action ID, joined.
    left_state_count: int
    right_state_count: int
    skips_prefilter: bool  # The rule changes most words, so the prefilter would save nothing.
