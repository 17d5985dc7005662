"""What happens at the limits of the engine and the library. No text is lost beyond any."""

import pytest

from sinhala_g2p import Phonemizer
from sinhala_g2p.files.loading import FileLoader
from sinhala_g2p.phonemizer import wrap_reader
from sinhala_g2p.text.grammar.compiler import compile_language
from sinhala_g2p.text.reader import Reader
from sinhala_g2p.words.language import load_language
from sinhala_g2p.words.settings import Settings


def words_for_ones(count):
    """Return the words of a string of so many ones, read digit by digit."""
    return ["එකයි"] * (count - 1) + ["එක"]


def item_kinds(g2p, text):
    return [item.kind for item in g2p.analyze(text)]


def test_an_item_can_have_any_number_of_words(g2p):
    [item] = g2p.analyze("1" * 80_000)
    assert list(item.words) == words_for_ones(80_000)
    assert list(map(str, item.pronunciations)) == g2p.phonemize(item.text).split()


def test_a_number_with_too_many_digits_is_read_digit_by_digit(g2p):
    assert item_kinds(g2p, "99999999999000") == ["number"]
    assert g2p.normalize("111111111111000").split() == ["එකයි"] * 12 + ["බින්දුවයි"] * 2 + ["බින්දුව"]


@pytest.mark.parametrize("start", ["", "www.a.lk/", "Rs "])
@pytest.mark.parametrize("mark", ".,:/- ")
@pytest.mark.parametrize("count", [199, 200, 201, 1000])
def test_an_expression_beyond_the_reach_of_a_pattern_loses_no_part(g2p, start, mark, count):
    assert g2p.normalize(start + mark.join("7" * count)).count("හත") == count


def test_a_run_of_latin_letters_that_is_too_long_for_a_word_stays_foreign():
    g2p = Phonemizer(english=True)
    assert item_kinds(g2p, "ba" * 32) == ["word"]
    assert item_kinds(g2p, "ba" * 32 + "b") == ["foreign"]
    assert g2p.phonemize("ba" * 32 + "b") == "ba" * 32 + "b"


def test_only_the_command_refuses_a_very_long_word(cli, g2p):
    digits = "1" * (1 << 16)
    assert cli("normalize", text=f"{digits}\n").split() == words_for_ones(len(digits))
    assert ":2: a word is over the limit" in cli.fails("normalize", text=f"මම\n{digits}1\n")
    assert g2p.normalize(f"{digits}1").split() == words_for_ones(len(digits) + 1)


def test_an_expression_that_takes_too_many_steps_to_verbalize_is_left_as_written():
    grammar = f"""
phrase Items
  number  "(" Many:x ")"  -> {"{x} " * 10}
phrase Many
  Digits:x+  -> {"{x} " * 10}
"""
    program = compile_language(load_language("si"), {"si/text.grammar": grammar})
    g2p = wrap_reader(Reader(Settings("si"), FileLoader(), program=program))
    assert g2p.normalize("(" + "1 " * 80 + ")").split() == ["එක"] * 8000
    assert g2p.normalize("(" + "1 " * 90 + ")") == "(" + "1 " * 90 + ")"


def test_a_format_refuses_a_line_of_over_a_million_items(cli):
    text = "මම\n" + "," * 1_100_000 + "\nකර\n"
    assert "input:2: the line is over" in cli.fails("phonemize", "--format", "ssml", text=text)
    assert cli("phonemize", "--format", "ssml", "--keep-going", text=text).count("<p>") == 2
    assert cli("phonemize", text=text) == text.replace("මම", "mamə").replace("කර", "kərə")
