"""Rule files can use the mapping rows and action rules of Ramakrishnan and Laxmi Narayana."""

import pytest

from sinhala_g2p import G2PError, Phonemizer

MAPPING = "அ V VOW a\nா V VOW A\n் H HAL X\nக C KA k\nட C TA T\n"


@pytest.mark.parametrize(
    ("rules", "word", "phonemes"),
    [
        pytest.param("VOW KA VOW { K:1:X R:2:g K:3:X }", "ககாக", "k a g A g a", id="replace"),
        pytest.param("TA HAL TA { A:1:l }", "கட்டா", "k a Tl A", id="append and drop"),
        pytest.param("# KA { K:1:X I:2:a }", "கக", "a k a k a", id="insert at the boundary"),
        pytest.param(
            "KA { R:1:x }\nKA VOW TA { R:1:y K:2:X K:3:X }",
            "ககட",
            "x a y a T a",
            id="the longest context wins",
        ),
    ],
)
def test_what_action_rules_do(write, rules, word, phonemes):
    g2p = Phonemizer("ta", write("paper.txt", MAPPING + rules))
    assert " ".join(g2p.pronounce(word).phonemes) == phonemes


def test_action_rules_with_no_mapping_use_the_languages_own(write):
    g2p = Phonemizer("ta", write("paper.txt", "VOW KA VOW { K:1:X R:2:h K:3:X }"))
    assert g2p.phonemize("பகல்") == "pahal"


def test_an_action_outside_its_context_is_reported_with_its_line(write):
    with pytest.raises(G2PError, match=r"paper.txt:6: 'R:3:g'"):
        Phonemizer("ta", write("paper.txt", MAPPING + "VOW KA { R:3:g }"))


def test_a_keep_clause_with_a_colon_and_braces_is_not_an_action_rule(write):
    rules = "include letters.rules\nə -> a:\nrule Last\nkeep a: / _ {m, l}\na: -> e\n"
    assert Phonemizer(model=write("own.rules", rules)).phonemize("මම") == "ma:me"


def test_a_letter_in_a_context_can_be_typed_in_its_parts(write):
    rules = "\u0bca V VOW o\nக C KA k\nKA \u0bc6\u0bbe { R:1:g K:2:X }"
    assert Phonemizer("ta", write("paper.txt", rules)).phonemize("க\u0bca") == "go"
