"""A user's rule file works as a model, and an error in it is reported with its location."""

import pytest

from sinhala_g2p import G2PError, Phonemizer

OWN_RULES = "include letters.rules\nrule All a\n  ə -> a / _ {C, #}\nword මල = l\n"


def test_a_rule_file_with_an_include_and_an_exception_is_a_model(write):
    assert Phonemizer(model=write("own.rules", OWN_RULES)).phonemize("මම මල") == "mama l"


def test_explain_gives_a_rules_name_and_the_location_of_its_clause(write):
    step = Phonemizer(model=write("own.rules", OWN_RULES)).explain("මම")[1]
    assert step.rule == "All a"
    assert step.reasons == ("own.rules:3: ə -> a / _ {C, #}",)


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("ක -> k / Vowel", "needs a '_'"),
        ("ක -> k / Nasal _", "no class Nasal"),
        ("ක -> k / (ම _", "is missing"),
        ("ක -> k / {ම, } _", "is empty"),
        ("ක ->", "the output is missing"),
        ("ක -> \\2", "no symbol 2 to copy"),
        ("ක* -> k", "a target is ∅, or symbols"),
        ("qq -> k", "no rule writes it"),
        ("class nasal = ම", "with a capital letter first"),
        ("word මල", "then '=' and its phonemes"),
        ("include own.rules", "include each other"),
        ("version 2", "reads version 1"),
        ("ක X KA k", "the type is C, V or H"),
    ],
)
def test_an_error_is_reported_with_its_line(write, line, message):
    with pytest.raises(G2PError, match=f"own.rules:2: .*{message}"):
        Phonemizer(model=write("own.rules", f"# mine\n{line}\n"))


def test_a_file_over_the_size_limit_is_refused(write):
    with pytest.raises(G2PError, match="over the limit of 1 MiB"):
        Phonemizer(model=write("big.rules", "# padding\n" * 200_000))


@pytest.mark.parametrize(
    "exception",
    ["word මල = " + "m " * 70_000, "stem " + "ම" * 40_000 + " = k"],
    ids=["phonemes", "letters"],
)
def test_an_exception_over_the_length_limit_is_refused(write, exception):
    with pytest.raises(G2PError, match=r"own.rules:2: .*over the limit"):
        Phonemizer(model=write("own.rules", f"include letters.rules\n{exception}\n"))


def test_a_quoted_arrow_is_written_as_it_is(write):
    rules = 'include letters.rules\nə → "→"\n'
    assert Phonemizer(model=write("own.rules", rules)).phonemize("ම") == "m→"


def test_an_exception_may_end_in_a_comment(write):
    rules = "include letters.rules\nword මල = m a l # a note\n"
    assert Phonemizer(model=write("own.rules", rules)).phonemize("මල") == "mal"
