from random import Random

import pytest
from hypothesis import given
from hypothesis import strategies as st

from sinhala_g2p import G2PError, Phonemizer
from sinhala_g2p.phonemizer import reader_of
from sinhala_g2p.rules.parser import Parser
from sinhala_g2p.rules.syntax import Alphabet
from sinhala_g2p.words.models.rules import Rules

SYMBOL = st.sampled_from(["a", "b", "c", "{a, b}"])
CONTEXT = st.lists(SYMBOL | st.sampled_from(["#", "a*", "(b c)", "{a b, c}"]), max_size=3).map(
    " ".join
)
TARGET = st.lists(SYMBOL, max_size=2).map(lambda symbols: " ".join(symbols) or "∅")
OUTPUT = st.sampled_from(["∅", "a", "b c", "c"])
CLAUSE = st.builds("{} -> {} / {} _ {}".format, TARGET, OUTPUT, CONTEXT, CONTEXT)
LINE = CLAUSE | st.just("rule r") | st.builds("keep {} / {} _".format, TARGET, CONTEXT)


@given(st.lists(LINE, max_size=3), st.lists(st.text("abc", max_size=7), max_size=20))
def test_the_automaton_agrees_with_the_interpreter_on_any_rules(lines, words):
    alphabet = Alphabet("abc")
    rules = Rules(Parser(None, "abc").parse("test", "\n".join(["rule first", *lines])), alphabet)
    for word in map(alphabet.encode, words):
        assert rules.run(word) == rules.interpreter.run(word)


LETTERS = "abcdefghijklmnop"
STEP = st.builds("{} -> {} / {} _ {}".format, SYMBOL | st.just("∅"), OUTPUT, CONTEXT, CONTEXT)


@given(
    st.sampled_from(["∅ -> a / Any _", "∅ -> b / _ Any", "a -> ∅ / _ b\nAny -> c \\1"]),
    st.lists(STEP, max_size=3),
    st.lists(st.text("abcd", max_size=7), max_size=20),
)
def test_two_rules_that_change_every_word_run_as_one(first, second, words):
    alphabet = Alphabet(LETTERS)
    lines = [f"class Any = {' '.join(LETTERS)}", "rule 1", first, "rule 2", *second, "Any -> \\1 d"]
    rules = Rules(Parser(None, LETTERS).parse("test", "\n".join(lines)), alphabet)
    assert len(rules._compile()[0]) == 1
    for word in map(alphabet.encode, words):
        assert rules.run(word) == rules.interpreter.run(word)


@pytest.fixture(scope="module", params=["si wasala2006", "si nadungodage2018", "ta default"])
def pronouncer(request):
    return reader_of(Phonemizer(*request.param.split())).pronouncer


def assert_agreement(pronouncer, words):
    letters = pronouncer.language.script.letters
    stages = [pronouncer.repair, pronouncer.converter, pronouncer.transcriber._rules[0]]
    for word in words:
        symbols = pronouncer.alphabet.encode(filter(letters.__contains__, word))
        for rules in stages:
            symbols, expected = rules.run(symbols), rules.interpreter.run(symbols)
            assert symbols == expected, word


@given(st.data())
def test_agreement_on_generated_words(pronouncer, drawn):
    letters = st.sampled_from([*pronouncer.language.script.letters, *"්්රයහ்்்"])
    assert_agreement(pronouncer, drawn.draw(st.lists(st.lists(letters, max_size=10), max_size=10)))


def test_agreement_on_real_words(pronouncer, lines):
    source = "si/word-counts.tsv" if pronouncer.language.code == "si" else "ta/text-*"
    words = sorted({word for line in lines(source) for word in line.split() if not word.isdigit()})
    assert_agreement(pronouncer, words[:: max(1, len(words) // 30_000)])


@pytest.mark.parametrize(
    "settings", [("si", "default"), ("si", "wasala2006"), ("ta", "default")], ids=" ".join
)
def test_new_words_are_said_together_as_they_are_alone(settings):
    together, alone = Phonemizer(*settings), Phonemizer(*settings)
    letters = list(reader_of(alone).language.script.letters)
    letters += [letter for letter in "්්්්රයමකமகப்்்்ு" * 6 if letter in letters]
    draw = Random(1)
    words = ["".join(draw.choices(letters, k=draw.choice([1, 2, 5, 9, 40]))) for _ in range(5000)]
    assert together.phonemize("\n".join(words)).split("\n") == list(map(alone.phonemize, words))


def test_a_rule_file_of_ones_own(write):
    path = write(
        "own.rules", "include letters.rules\nrule All a\n  ə -> a / _ {C, #}\nword මල = l\n"
    )
    g2p = Phonemizer(model=path)
    assert g2p.phonemize("මම මල") == "mama l"
    assert g2p.explain("මම")[1].reasons == ("own.rules:3: ə -> a / _ {C, #}",)


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("ක -> k / Vowel", "needs a '_'"),
        ("ක -> k / Nasal _", "no class Nasal"),
        ("ක -> k / (ම _", "is missing"),
        ("qq -> k", "no rule writes it"),
        ("include own.rules", "include each other"),
        ("version 2", "reads version 1"),
        ("ක X KA k", "the type is C, V or H"),
    ],
)
def test_a_mistake_is_named_with_its_line(write, line, message):
    with pytest.raises(G2PError, match=f"own.rules:2: .*{message}"):
        Phonemizer(model=write("own.rules", f"# mine\n{line}\n"))


def test_limits(write):
    with pytest.raises(G2PError, match="over the limit of 1 MiB"):
        Phonemizer(model=write("big.rules", "# padding\n" * 200_000))
    with pytest.raises(G2PError, match="too large an automaton"):
        Phonemizer(model=write("hard.rules", "ක -> k / ම" + " {ම, ල}" * 20 + " _"))
    with pytest.raises(G2PError, match="times as long"):
        Phonemizer(model=write("wild.rules", "ක -> ක ක\n" * 40)).phonemize("ක")


MAPPING = "அ V VOW a\nா V VOW A\n் H HAL X\nக C KA k\nட C TA T\n"


@pytest.mark.parametrize(
    ("rule", "word", "phonemes"),
    [
        ("VOW KA VOW { K:1:X R:2:g K:3:X }", "ககாக", "k a g A g a"),
        ("TA HAL TA { A:1:l }", "கட்டா", "k a Tl A"),
        ("# KA { K:1:X I:2:a }", "கக", "a k a k a"),
        ("KA { R:1:x }\nKA VOW TA { R:1:y K:2:X K:3:X }", "ககட", "x a y a T a"),
    ],
)
def test_the_tamil_papers_formats(write, rule, word, phonemes):
    g2p = Phonemizer("ta", write("paper.txt", MAPPING + rule))
    assert " ".join(g2p.pronounce(word).phonemes) == phonemes


def test_the_papers_rules_alone_use_the_languages_mapping(write):
    g2p = Phonemizer("ta", write("paper.txt", "VOW KA VOW { K:1:X R:2:h K:3:X }"))
    assert g2p.phonemize("பகல்") == "pahal"


def test_a_wrong_action_is_named(write):
    with pytest.raises(G2PError, match=r"paper.txt:6: 'R:3:g'"):
        Phonemizer("ta", write("paper.txt", MAPPING + "VOW KA { R:3:g }"))
