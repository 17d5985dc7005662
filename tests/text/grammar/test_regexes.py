import re

from hypothesis import given
from hypothesis import strategies as st

from sinhala_g2p.text.grammar.regexes import Regex, compile_regexes

PARTS = st.sampled_from(["a", "b", ".", "[^a]", "(ab|c)", "(a|bc*)"])
COUNTS = st.sampled_from(["", "", "*", "+", "?", "{1,2}"])
OPTIONS = st.lists(st.tuples(PARTS, COUNTS).map("".join), min_size=1, max_size=3).map("".join)
EXPRESSIONS = st.lists(OPTIONS, min_size=1, max_size=2).map("|".join)


def compile_texts(*texts):
    return compile_regexes([Regex(text, "test.grammar:1") for text in texts])


def matching_indices(compiled, spelling):
    """Walk both automata as the extension does, and return the expressions that they accept."""
    automata, accepts = compiled
    accepted = 0
    row_size = len(automata.transitions) // len(accepts)
    for state in automata.anchored_start, automata.unanchored_start:
        for character in spelling:
            character_class = automata.character_classes.get(character, 0)
            state = automata.transitions[state * row_size + character_class]
        accepted |= accepts[state]
    return [index for index in range(accepted.bit_length()) if accepted >> index & 1]


@given(st.lists(EXPRESSIONS, min_size=1, max_size=3), st.lists(st.text("abcd", min_size=1)))
def test_the_automata_match_as_python_does(texts, spellings):
    compiled = compile_texts(*texts)
    for spelling in spellings:
        expected = [index for index, text in enumerate(texts) if re.fullmatch(text, spelling)]
        assert matching_indices(compiled, spelling) == expected


def test_a_range_can_end_in_an_escaped_character():
    compiled = compile_texts(r"[*-\/]")
    assert [mark for mark in ")*+,-./0" if matching_indices(compiled, mark)] == list("*+,-./")


def test_states_that_mean_the_same_are_merged():
    assert len(compile_texts("ac*|bc*|(a|b)cc").accepts) == len(compile_texts("[ab]c*").accepts)
