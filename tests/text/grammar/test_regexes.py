import re

from hypothesis import given
from hypothesis import strategies as st

from sinhala_g2p.text.grammar.regexes import compile_shapes

PARTS = st.sampled_from(["a", "b", ".", "[^a]", "(ab|c)", "(a|bc*)"])
COUNTS = st.sampled_from(["", "", "*", "+", "?", "{1,2}"])
EXPRESSIONS = st.lists(st.tuples(PARTS, COUNTS).map("".join), min_size=1, max_size=3).map("".join)


@given(st.lists(EXPRESSIONS, min_size=1, max_size=3), st.lists(st.text("abcd", min_size=1)))
def test_the_automata_match_as_python_does(expressions, spellings):
    columns, steps, accepts, second_start = compile_shapes([(each, "here") for each in expressions])
    for spelling in spellings:
        first, second = 0, second_start
        for character in spelling:
            column = columns.get(character, 0) * len(accepts)
            first, second = steps[column + first], steps[column + second]
        matches = [re.fullmatch(each, spelling) is not None for each in expressions]
        assert accepts[first] | accepts[second] == sum(
            match << n for n, match in enumerate(matches)
        )


def test_states_that_mean_the_same_are_merged():
    long, short = (compile_shapes([(each, "here")]) for each in ("ac*|bc*|(a|b)cc", "[ab]c*"))
    assert len(long.accepts) == len(short.accepts)
