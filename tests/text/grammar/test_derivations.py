"""`explain` shows the tree of grammar rules that matched."""

import re
from pathlib import Path

import pytest

from sinhala_g2p.files.language_data import LANGUAGES

PRICES = """phrase Items
  Price
phrase Price
  money  "$" Amount:x  -> {x}
  money  Amount:x "-" Amount:x  -> {x}
phrase Amount
  Twice[Whole]
  Whole
phrase Twice[Part]
  "(" Part:x ")"  -> {x} {x}
phrase Whole
  Digits
"""
REASON = re.compile(
    r"(?P<indent> *)(?P<phrase>\S+) took (?:“(?P<taken>.*)”|nothing) "
    r"by (?P<file>\S+):(?P<line>\d+): (?P<text>.+)"
)


def tree(g2p, text):
    return list(g2p.explain(text)[0].reasons)


def outline(g2p, text):
    """Return the lines of the tree without the rules' locations and texts."""
    return [reason.partition(" by ")[0] for reason in tree(g2p, text)]


def test_every_rule_is_shown_under_the_one_that_called_it(with_grammar):
    assert tree(with_grammar(PRICES), "$ (2)") == [
        "Items took “$ (2)” by si/text.grammar:2: Price",
        '  Price took “$ (2)” by si/text.grammar:4: money "$" Amount:x -> {x}',
        "    Amount took “(2)” by si/text.grammar:7: Twice[Whole]",
        '      Twice[Whole] took “(2)” by si/text.grammar:10: "(" Part:x ")" -> {x} {x}',
        "        Whole took “2” by si/text.grammar:12: Digits",
    ]


def test_the_phrases_of_one_rule_are_in_text_order(with_grammar):
    assert outline(with_grammar(PRICES), "1-23")[2:] == [
        "    Amount took “1”",
        "      Whole took “1”",
        "    Amount took “23”",
        "      Whole took “23”",
    ]


def test_each_item_has_a_tree_of_its_own(with_grammar):
    roots = [line for line in outline(with_grammar(PRICES), "$1 සහ\n$1 $2") if line[0] != " "]
    assert roots == ["Items took “$1”", "Items took “$1”", "Items took “$2”"]


@pytest.mark.parametrize(
    ("rule", "phrases"),
    [
        ('{One "-", Other "."} -> අ', ["Other took “1”"]),  # The first option is given up.
        ("&One Other -> අ", ["Other took “1”"]),
        ('!{One "-"} Other -> අ', ["Other took “1”"]),
        ("_ One _ Dot -> අ", ["One took “1”"]),
        ("One {Dot Dot}* Dot -> අ", ["One took “1”", "Dot took “.”"]),
        ("{One Dot}:x -> අ", ["One took “1”", "Dot took “.”"]),
        ("One Perhaps -> අ", ["One took “1”", "Perhaps took nothing"]),
    ],
)
def test_only_the_phrases_that_took_part_in_the_match_are_shown(with_grammar, rule, phrases):
    others = 'phrase One\nDigits\nphrase Other\nDigits\nphrase Dot\n"."\nphrase Perhaps\n("%")'
    g2p = with_grammar(f"phrase Items\nsymbol {rule}\n{others}", use_prefilter=False)
    assert [line.strip() for line in outline(g2p, "1.")[1:]] == phrases


def test_a_left_context_sees_what_it_does_in_ordinary_reading(with_grammar):
    g2p = with_grammar('phrase Items\nsymbol "එක" _ Digits _ -> අ\nnumber Digits')
    assert g2p.explain("1 2")[0].after == ("එක", "අ")
    assert [REASON.fullmatch(reason)["line"] for reason in tree(g2p, "1 2")] == ["3", "2"]


def test_a_match_that_gives_no_item_is_not_shown(with_grammar):
    g2p = with_grammar('phrase Items\n"%"\nnumber Digits')
    assert outline(g2p, "% 1") == ["Items took “1”"]


def test_a_word_within_an_expression_names_the_rule_that_chose_its_reading(with_grammar):
    g2p = with_grammar('phrase Items\nnumber Digits\nphrase Words\n"එක" -> /e k a/')
    [step] = [step for step in g2p.explain("1") if step.after == ("e", "k", "a")]
    assert step.reasons == ('si/text.grammar:4: "එක" -> /e k a/',)


def test_a_text_that_is_read_in_windows_has_all_its_trees(with_grammar):
    text = "$1" + " " * 300_000 + "$2"
    assert outline(with_grammar(PRICES), text)[-1] == "      Whole took “2”"


def test_a_rule_can_take_a_lone_surrogate(with_grammar):
    g2p = with_grammar("phrase Items\nnumber Digits:x Foreign -> {x}")
    assert outline(g2p, "1 \ud800") == ["Items took “1 \ud800”"]


def test_a_shipped_expression_is_traced_to_real_lines_of_the_grammar(g2p):
    reasons = [REASON.fullmatch(reason) for reason in tree(g2p, "රු. 1,500ක්")]
    assert reasons[0].group("indent", "phrase", "taken") == ("", "Items", "රු. 1,500ක්")
    assert "1,500" in [reason["taken"] for reason in reasons if reason["indent"]]
    for reason in reasons:
        lines = Path(LANGUAGES, reason["file"]).read_text("utf-8").split("\n")
        assert reason["text"].startswith(" ".join(lines[int(reason["line"]) - 1].split()))


def test_the_command_prints_the_tree(cli, g2p):
    printed = cli("explain", "රු. 1,500ක්")
    assert "".join(f"    {reason}\n" for reason in tree(g2p, "රු. 1,500ක්")) in printed
