"""Compiles rewrite rules to the tables that the extension's `Cascade` runs.

Each rule becomes a bimachine. Most rules change few words, and a prefilter lets them skip the rest.
A rule such as a letter map changes nearly every word, and so always runs. Two neighbours of that
kind are composed into one machine where they can be, which saves a pass over each word.
"""

from array import array
from collections.abc import Sequence
from itertools import chain
from typing import NamedTuple

from sinhala_g2p._native.rules import MAX_ACTION_LENGTH, pack_action
from sinhala_g2p.errors import G2PError
from sinhala_g2p.rules.alphabet import Alphabet
from sinhala_g2p.rules.bimachine import Bimachine, build_bimachine
from sinhala_g2p.rules.clauses import Rule
from sinhala_g2p.rules.composition import compose
from sinhala_g2p.rules.dfa import TooComplexError
from sinhala_g2p.rules.prefilter import build_prefilter
from sinhala_g2p.rules.tables import IntArray, RuleTables

MAX_CELLS = 4_000_000  # In the tables of all the rules together.
MAX_ACTIONS = 1 << 16  # In one rule, since an action's ID has 16 bits.
# A rule that changes so many symbols wherever they stand is taken to change most words.
MIN_SYMBOLS_TO_SKIP_PREFILTER = 16
# Composition multiplies states, so a machine with more pairs of them is not composed with the next.
MAX_STATE_PAIRS_TO_COMPOSE = 16


class _CompiledRule(NamedTuple):
    rule: Rule  # If two were composed, the first. Such a pair never uses the prefilter.
    machine: Bimachine
    tables: RuleTables
    is_composable: bool


def compile_rules(rules: Sequence[Rule], alphabet: Alphabet) -> tuple[list[RuleTables], IntArray]:
    """Return the arguments of a `Cascade`: the tables of each rule, and the prefilter's masks."""
    _check_outputs(rules, alphabet)
    compiled: list[_CompiledRule] = []
    cell_count = 0
    for rule in rules:
        current = _compile_rule(rule, alphabet)
        cell_count += _count_cells(current.tables)
        if cell_count > MAX_CELLS:
            raise _too_large(rule)
        if compiled and (composed := _compose_rules(compiled[-1], current)):
            compiled[-1] = composed
        else:
            compiled.append(current)
    masks = build_prefilter([each.rule for each in compiled], alphabet)
    return [each.tables for each in compiled], masks


def _check_outputs(rules: Sequence[Rule], alphabet: Alphabet) -> None:
    """Refuse a clause that writes a symbol which the alphabet lacks."""
    for clause in chain.from_iterable(rule.clauses for rule in rules):
        for name in clause.output_symbols:
            if name not in alphabet.numbers:
                raise G2PError(
                    f"{clause.location}: {name!r} is not a letter or a phoneme "
                    "that these rules may write"
                )


def _compile_rule(rule: Rule, alphabet: Alphabet) -> _CompiledRule:
    try:
        machine = build_bimachine(rule.clauses, alphabet)
    except TooComplexError:
        raise _too_large(rule) from None
    skips_prefilter = len(_symbols_changed_anywhere(rule)) >= MIN_SYMBOLS_TO_SKIP_PREFILTER
    tables = _flatten(machine, skips_prefilter=skips_prefilter)
    if tables is None:
        raise _too_large(rule)
    is_composable = skips_prefilter and all(
        action.consumed == 1 for action in chain(*machine.actions)
    )
    return _CompiledRule(rule, machine, tables, is_composable)


def _compose_rules(first: _CompiledRule, second: _CompiledRule) -> _CompiledRule | None:
    """Return two neighbouring rules as one, or None if that is impossible or would not pay."""
    if not (first.is_composable and second.is_composable):
        return None
    if len(first.tables.action_ids) > MAX_STATE_PAIRS_TO_COMPOSE:
        return None
    machine = compose(first.machine, second.machine)
    if machine is None:
        return None
    tables = _flatten(machine, skips_prefilter=True)
    if tables is None:
        return None
    return _CompiledRule(first.rule, machine, tables, is_composable=False)


def _flatten(machine: Bimachine, *, skips_prefilter: bool) -> RuleTables | None:
    """Return a machine as flat arrays, or None if its actions are too many or too long for them."""
    actions = list(dict.fromkeys(chain(*machine.actions)))
    if len(actions) > MAX_ACTIONS:
        return None
    if any(len(action.output) > MAX_ACTION_LENGTH for action in actions):
        return None
    action_ids = {action: action_id for action_id, action in enumerate(actions)}
    return RuleTables(
        left_transitions=array("H", b"".join(machine.left)),
        right_transitions=array("H", b"".join(machine.right)),
        action_ids=array("H", [action_ids[action] for action in chain(*machine.actions)]),
        actions=b"".join([pack_action(action.consumed, action.output) for action in actions]),
        left_state_count=machine.left_state_count,
        right_state_count=machine.right_state_count,
        skips_prefilter=skips_prefilter,
    )


def _symbols_changed_anywhere(rule: Rule) -> set[str]:
    """Return the symbols that are enough by themselves for a clause to change a word."""
    names: set[str] = set()
    for clause in rule.clauses:
        pattern = clause.left + clause.target + clause.right
        if len(pattern) == 1 and isinstance(pattern[0], frozenset) and not clause.keeps_target:
            names |= pattern[0]
    return names


def _count_cells(tables: RuleTables) -> int:
    return len(tables.left_transitions) + len(tables.right_transitions) + len(tables.action_ids)


def _too_large(rule: Rule) -> G2PError:
    return G2PError(
        f"{rule.clauses[0].location}: the rules need too large an automaton here; "
        "split this rule, or shorten its contexts"
    )
