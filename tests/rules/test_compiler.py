"""The compiled tables do what the interpreter does, for any rules."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from sinhala_g2p import G2PError, Phonemizer
from sinhala_g2p._native.rules import RULES_PER_GROUP, Cascade
from sinhala_g2p.rules.alphabet import Alphabet
from sinhala_g2p.rules.compiler import compile_rules
from sinhala_g2p.rules.interpreter import Interpreter
from sinhala_g2p.rules.parser import RuleParser

# With so many letters, a rule for the class Any changes enough symbols to skip the prefilter.
LETTERS = "abcdefghijklmnop"
ALPHABET = Alphabet(LETTERS)

SYMBOL = st.sampled_from(["a", "b", "c", "{a, b}"])
CONTEXT_ELEMENT = SYMBOL | st.sampled_from(["#", "a*", "(b c)", "{a b, c}"])
CONTEXT = st.lists(CONTEXT_ELEMENT, max_size=3).map(" ".join)
TARGET = st.lists(SYMBOL, max_size=2).map(lambda symbols: " ".join(symbols) or "∅")
OUTPUT = st.sampled_from(["∅", "a", "b c", "c"])
CLAUSE = st.builds("{} -> {} / {} _ {}".format, TARGET, OUTPUT, CONTEXT, CONTEXT)
KEEP_CLAUSE = st.builds("keep {} / {} _".format, TARGET, CONTEXT)
STEPWISE_CLAUSE = st.builds(
    "{} -> {} / {} _ {}".format, SYMBOL | st.just("∅"), OUTPUT, CONTEXT, CONTEXT
)


def words_of(letters):
    return st.lists(st.text(letters, max_size=7), max_size=20)


def parse(*lines):
    text = "\n".join([f"class Any = {' '.join(LETTERS)}", *lines])
    return RuleParser(None, LETTERS).parse("test", text).rules


def assert_tables_agree_with_interpreter(rules, words):
    cascade = Cascade(*compile_rules(rules, ALPHABET))
    interpreter = Interpreter(rules, ALPHABET)
    for word in map(ALPHABET.encode, words):
        assert cascade.run(word, len(ALPHABET)) == interpreter.run(word)


def rewrite(rules, word):
    cascade = Cascade(*compile_rules(rules, ALPHABET))
    return "".join(ALPHABET.decode(cascade.run(ALPHABET.encode(word), len(ALPHABET))))


@pytest.mark.parametrize(
    ("clauses", "word", "expected"),
    [
        pytest.param(["a -> b / a _"], "aaa", "abb", id="a context is read from the input"),
        pytest.param(["a a -> b"], "aaa", "ba", id="targets do not overlap"),
        pytest.param(["a -> b", "a -> c"], "a", "b", id="the first clause wins"),
        pytest.param(["keep a / # _", "a -> b"], "aa", "ab", id="keep blocks later clauses"),
        pytest.param(["∅ -> c / _ a", "a -> b"], "a", "cb", id="an insertion and a replacement"),
        pytest.param(["∅ -> c / _ #"], "ab", "abc", id="an insertion at the end"),
        pytest.param([r"a b -> \2 \1"], "cabc", "cbac", id="copies of later symbols"),
        pytest.param([r"a -> \1 \1"], "bab", "baab", id="two copies of one symbol"),
        pytest.param([r"a -> b b b b \1"], "ac", "bbbbac", id="a copy late in the output"),
        pytest.param(
            ["∅ -> b b b b b / _ a", "a -> c c c c c"], "ad", "bbbbbcccccd", id="a long output"
        ),
    ],
)
def test_what_a_rule_does(clauses, word, expected):
    assert rewrite(parse("rule only", *clauses), word) == expected


@given(st.lists(CLAUSE | KEEP_CLAUSE | st.just("rule next"), max_size=3), words_of("abc"))
def test_the_tables_agree_with_the_interpreter_on_any_rules(lines, words):
    assert_tables_agree_with_interpreter(parse("rule first", *lines), words)


@given(
    st.sampled_from(["∅ -> a / Any _", "∅ -> b / _ Any", "a -> ∅ / _ b\nAny -> c \\1"]),
    st.lists(STEPWISE_CLAUSE, max_size=3),
    words_of("abcd"),
)
def test_two_rules_that_change_every_word_are_composed(first_clauses, second_clauses, words):
    rules = parse("rule 1", first_clauses, "rule 2", *second_clauses, "Any -> \\1 d")
    tables, _ = compile_rules(rules, ALPHABET)
    assert len(tables) == 1
    assert_tables_agree_with_interpreter(rules, words)


def test_two_rules_stay_apart_if_their_composed_output_would_be_too_long():
    rules = parse(r"Any -> \1 a a a", r"Any -> \1 b b b")
    tables, _ = compile_rules(rules, ALPHABET)
    assert len(tables) == 2
    assert rewrite(rules, "c") == "cbbb" + "abbb" * 3


def test_each_rule_sees_the_output_of_the_last_across_groups_of_the_prefilter():
    rules = parse(*map("{} -> {}".format, LETTERS, LETTERS[1:]))
    assert len(rules) > RULES_PER_GROUP
    assert rewrite(rules, "ak") == "pp"


def test_a_pattern_may_name_a_symbol_that_the_alphabet_lacks():
    rules = RuleParser(None, LETTERS, ["ə"]).parse("test", "a -> b / _ {c, ə}").rules
    assert rewrite(rules, "aac") == "abc"


def test_a_rule_that_needs_too_many_states_is_refused_with_its_location(write):
    with pytest.raises(G2PError, match=r"hard.rules:1: .*too large an automaton"):
        Phonemizer(model=write("hard.rules", "ක -> k / ම" + " {ම, ල}" * 20 + " _"))


def test_rules_cannot_grow_a_word_without_limit(write):
    g2p = Phonemizer(model=write("wild.rules", "ක -> ක ක\n" * 40))
    with pytest.raises(G2PError, match="times as long"):
        g2p.phonemize("ක")
