"""The prefilter and the guards only save work: a grammar reads the same without them."""

import pytest
from hypothesis import Phase, given, settings
from hypothesis import strategies as st

from sinhala_g2p import Phonemizer
from sinhala_g2p.files.loading import FileLoader
from sinhala_g2p.phonemizer import wrap_reader
from sinhala_g2p.text.grammar.compiler import compile_language
from sinhala_g2p.text.reader import Reader
from sinhala_g2p.words.language import load_language
from sinhala_g2p.words.settings import Settings

PARTS = [
    *"0135 .,-/:%$()=+x*AVIකදகப",
    *("12", "30", "000", "2024", "රු.", "පෙ.ව.", "ක්", "ට", " වන ", "අද ", " සිට ", "සවස ", "ඒ."),
    *(" km", "m", "½", "www.", ".lk", "@", "ரூ.", "ஆம்", " மணி", "மிகப் ", " முதல் ", "\n", '"'),
]


@pytest.fixture(scope="module", params=["si", "ta"])
def lang(request):
    return request.param


@pytest.fixture(scope="module")
def shipped(lang):
    return Phonemizer(lang)


@pytest.fixture(scope="module")
def unfiltered(lang):
    """Return a phonemizer whose grammar is compiled to try every rule at every atom."""
    program = compile_language(load_language(lang), use_prefilter=False)
    return wrap_reader(Reader(Settings(lang), FileLoader(), program=program))


@given(st.lists(st.sampled_from(PARTS), max_size=25).map("".join))
def test_skipping_rules_changes_nothing(shipped, unfiltered, text):
    assert shipped.analyze(text) == unfiltered.analyze(text)


@given(st.lists(st.sampled_from(PARTS), max_size=8).map("".join))
def test_skipping_rules_changes_no_explanation(shipped, unfiltered, text):
    assert shipped.explain(text) == unfiltered.explain(text)


def test_skipping_rules_changes_nothing_in_real_text(lang, shipped, unfiltered, lines):
    for line in lines(f"{lang}/text-press*"):
        assert shipped.analyze(line) == unfiltered.analyze(line)


ATOMS = ["Digits", "Word", "Break", '"."', '"-"', '"ට"', r"/\d/", "Unit", "Suffix"]


def patterns(atoms):
    steps = st.tuples(st.sampled_from(["", "", "~ ", "␣ "]), st.sampled_from(atoms)).map("".join)
    shapes = ["{} {}", "{} {}", "{{{}, {}}}", "({}) {}", "{{{}}}*3 {}", "!{{{}}} {}", "&{{{}}} {}"]
    return st.recursive(
        steps,
        lambda inner: st.builds(str.format, st.sampled_from(shapes), inner, inner),
        max_leaves=5,
    )


def rules(atoms):
    left = st.just("") | patterns(ATOMS)  # A left context cannot have a phrase.
    right = st.just("") | patterns(atoms)
    rule = st.builds("symbol {} _ {} _ {} -> අ\n".format, left, patterns(atoms), right)
    return st.lists(rule, min_size=1, max_size=4).map("".join)


@settings(max_examples=25, phases=[Phase.generate])  # Shrinking would take minutes.
@given(rules([*ATOMS, "Inner"]), rules(ATOMS), st.randoms(use_true_random=True))
def test_skipping_rules_changes_nothing_in_any_grammar(with_grammar, outer, inner, random):
    grammar = f"phrase Items\n{outer}phrase Inner\n{inner}"
    text = "".join(random.choices(["1", "23", "ට", "ක", "km/h", *".-  \n"], k=3000))
    unfiltered = with_grammar(grammar, use_prefilter=False)
    assert with_grammar(grammar).normalize(text) == unfiltered.normalize(text)


@pytest.mark.parametrize(
    ("rule", "written", "spoken"),
    [
        ('Digits:x {"." Digits}* "ට"', "1.2.3.4ට 1.2.3.4ක", "එක 1.2.3.4ක"),
        ('Digits:x {"." Digits}* Punctuation Digits', "1.2.3.4ක", "එක ක"),
        ('Digits:x {"." Digits}* "ට" Inner', "1.2.3ට 4% 1.2.3ට 4", "එක 1.2.3ට 4"),
        ('_ Digits:x _ {"." Digits}+ Word "%"', "1.2.3ක% 1.2ක", "එක.දෙක.3ක% 1.2ක"),
        ('&{Digits "." Digits Word} Digits:x "."', "1.2ක 1.2%", "එක 2ක 1.2%"),
        ('Digits:x {"." Digits}* !"ට" Word', "1.2.3ක 1.2.3ට", "එක 1.2.3ට"),
    ],
)
def test_a_rule_matches_whatever_follows_a_long_number(with_grammar, rule, written, spoken):
    grammar = f'phrase Items\nnumber {rule} -> {{x}}\nphrase Inner\nDigits "%"'
    assert with_grammar(grammar).normalize(written) == spoken
    assert with_grammar(grammar, use_prefilter=False).normalize(written) == spoken
