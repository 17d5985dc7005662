"""Builds the bimachine of a rewrite rule.

A bimachine is two deterministic automata and a table of actions. The left automaton reads a word
forwards, and its state before a symbol tells which clauses have a left context that ends there. The
right automaton reads the word backwards, and its state after the same symbol tells which clauses
have a target and a right context that start there. The clauses in both sets match at that position,
so the action for each pair of states can be worked out in advance.

The extension's `rules/bimachine.pxi` runs the result, and has a worked example.
"""

from array import array
from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

from sinhala_g2p._native.rules import BOUNDARY_SYMBOL, COPY
from sinhala_g2p.rules.alphabet import Alphabet
from sinhala_g2p.rules.clauses import Clause, reverse
from sinhala_g2p.rules.dfa import Dfa, TooComplexError, build_dfa
from sinhala_g2p.rules.tables import IntArray

MAX_STATE_PAIRS = 400_000

# [symbol][state]: the next state. A boundary leads to state 0, where the next word starts afresh.
Transitions = list[IntArray]


class Action(NamedTuple):
    """The change that a rule makes at one position."""

    consumed: int  # The number of input symbols that the output replaces.
    output: tuple[int, ...]  # Symbols, among which COPY + n stands for symbol n of the target.


class Bimachine(NamedTuple):
    """A rule as two automata, whose states at a position choose the action there."""

    left: Transitions
    right: Transitions
    actions: list[list[Action]]  # [left state before a symbol][right state after reading it]

    @property
    def left_state_count(self) -> int:
        return len(self.left[BOUNDARY_SYMBOL])

    @property
    def right_state_count(self) -> int:
        return len(self.right[BOUNDARY_SYMBOL])


def build_bimachine(clauses: Sequence[Clause], alphabet: Alphabet) -> Bimachine:
    """Return the bimachine of a rule's clauses, or raise TooComplexError if it is too large."""
    left = build_dfa([clause.left for clause in clauses], alphabet)
    right = build_dfa([reverse(clause.target + clause.right) for clause in clauses], alphabet)
    if len(left.accepts) * len(right.accepts) > MAX_STATE_PAIRS:
        raise TooComplexError
    insertions = sum(1 << index for index, clause in enumerate(clauses) if not clause.target)

    @cache
    def action_for(matching: int) -> Action:
        insertion = _first_clause(clauses, matching & insertions)
        replacement = _first_clause(clauses, matching & ~insertions)
        inserted = _encode_output(insertion, alphabet) if insertion else ()
        if replacement is None:
            return Action(1, (*inserted, COPY))
        return Action(len(replacement.target), inserted + _encode_output(replacement, alphabet))

    # Left states that accept the same clauses share a row.
    rows = {
        left_matches: [action_for(left_matches & right_matches) for right_matches in right.accepts]
        for left_matches in set(left.accepts)
    }
    actions = [rows[left_matches] for left_matches in left.accepts]
    return Bimachine(_transitions_of(left), _transitions_of(right), actions)


def _first_clause(clauses: Sequence[Clause], mask: int) -> Clause | None:
    """Return the first clause whose bit is set in a mask, or None if the mask is empty."""
    if not mask:
        return None
    lowest_bit = mask & -mask
    return clauses[lowest_bit.bit_length() - 1]


def _encode_output(clause: Clause, alphabet: Alphabet) -> tuple[int, ...]:
    return tuple(
        COPY + part if isinstance(part, int) else alphabet.numbers[part] for part in clause.output
    )


def _transitions_of(dfa: Dfa) -> Transitions:
    """Return an automaton's transitions by symbol, changed so that a boundary restarts it."""
    state_count = len(dfa.accepts)
    starts = range(0, len(dfa.table), state_count)
    transitions = [dfa.table[start : start + state_count] for start in starts]
    transitions[BOUNDARY_SYMBOL] = array("H", [0] * state_count)
    return transitions
