"""The numbers that the compiler shares with the extension, which defines them.

`_ext/sinhala_g2p/_native/text/grammar.pxd.pxi` and `classes.pxd.pxi` explain each.
"""

from collections.abc import Sequence

from sinhala_g2p._native.text import grammar_layout
from sinhala_g2p.errors import G2PError

_LAYOUT = grammar_layout()

# Each of these maps a name to its number in the extension.
STAGES = _LAYOUT["stages"]  # The phrases that the engine runs, which come before all others.
CATEGORIES = _LAYOUT["categories"]  # What an atom is made of.
BOUNDARY_NUMBERS = _LAYOUT["boundaries"]
OPERATIONS = _LAYOUT["operations"]
PRIMITIVES = _LAYOUT["primitives"]
CONDITIONS = _LAYOUT["conditions"]
LINKS = _LAYOUT["links"]  # By the mark that stands before a part of a template.

STRUCT_SIZES = _LAYOUT["sizes"]  # In bytes.

_CONSTANTS = _LAYOUT["constants"]
TESTS_PER_WORD = _CONSTANTS["tests_per_word"]
MAX_TEST_WORDS = _CONSTANTS["max_test_words"]
RULES_PER_GROUP = _CONSTANTS["rules_per_group"]
MAX_RULE_GROUPS = _CONSTANTS["max_rule_groups"]
FIRST_ATOM = _CONSTANTS["first_atom"]
SECOND_ATOM = _CONSTANTS["second_atom"]
PREFILTER_COLUMNS = _CONSTANTS["prefilter_columns"]
SAY_LITERAL = _CONSTANTS["say_literal"]
NO_SLOT = _CONSTANTS["no_slot"]
RESULT_SLOT = _CONSTANTS["result_slot"]
MAX_PART_SLOTS = _CONSTANTS["max_part_slots"]
INHERITED_FORM = _CONSTANTS["inherited_form"]
PLAIN_FORM = _CONSTANTS["plain_form"]
ANY_TAG = _CONSTANTS["any_tag"]
NOT_AN_ALIAS = _CONSTANTS["not_an_alias"]
NOT_A_SCALE = _CONSTANTS["not_a_scale"]
JOINS_WORDS = _CONSTANTS["joins_words"]
SPACE_NAME = _CONSTANTS["space_name_id"]
MONTH_COUNT = _CONSTANTS["month_count"]
SANDHI_BYTES_BEFORE = _CONSTANTS["sandhi_bytes_before"]
SANDHI_BYTES = _CONSTANTS["sandhi_bytes"]


def check_kind_numbers(kinds: Sequence[str], boundaries: Sequence[str | None]) -> None:
    """Raise an error unless the lists of `text/kinds.py` are in the extension's order.

    The extension names only some of the kinds, so Python cannot take the whole list from it.
    """
    boundary_names = [boundary or "none" for boundary in boundaries]
    for names, numbers in (kinds, _LAYOUT["kinds"]), (boundary_names, BOUNDARY_NUMBERS):
        for name, number in numbers.items():
            if number >= len(names) or names[number] != name:
                raise G2PError(
                    f"text/kinds.py must have {name!r} at index {number}, as table.pxd.pxi does"
                )
