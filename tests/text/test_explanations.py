"""Every word's steps end in the reading that it has in its text."""

import lzma
from itertools import islice

import pytest
from hypothesis import given
from hypothesis import strategies as st

from sinhala_g2p import Phonemizer
from sinhala_g2p.phonemizer import reader_of
from sinhala_g2p.text.explanations import explain_items
from sinhala_g2p.words.phoneset import MARKS

LEXICONS = {
    "si": "කර\tkərə\nකර\tkarə\nවන\twon\nරජය\traːɟaja\nශ්‍රී ලංකා\tsiri lak\n"
    "SLT\tඑස් එල් ටී\ncovid\tkoːwiɖ\n",
    "ta": "டி\tʈi\nடி\tɖi\nஅந்தக்\tantak\nஇலங்கை\tlaŋkai\nஐக்கிய மக்கள்\taikja makaɭ\n"
    "SLT\tஎஸ் எல் டீ\ncovid\tkoːʋiɖ\n",
}
PIECES = {
    "si": "වන අලි කර මත ගත්ත රජයට සදහා ශ්‍රී ලංකා රු. ක් ා",
    "ta": "அந்தக் கடை க் மிகச் சில டி பி எஸ் இலங்கையில் ஐக்கிய மக்கள் ரூ.",
}
SHARED_PIECES = "5 8.50 % . , - ** | ` <br> SLT Covid bus MyBook's \n \u200d"


@pytest.fixture
def lexicons(write):
    return {lang: write(f"{lang}.tsv", rows) for lang, rows in LEXICONS.items()}


def explained_words(g2p, text):
    """Yield each spoken word of a text with its pronunciation and its own steps."""
    items = [item for item in g2p.analyze(text) if item.words]
    for item, explained in zip(items, explain_items(reader_of(g2p), text), strict=True):
        yield from zip(item.words, item.pronunciations, explained.words, strict=True)


def wrong_endings(g2p, text):
    """Return the words whose last step has other syllables than they are said with."""
    symbols = reader_of(g2p).transcriber.phoneset.symbols
    syllable_mark, *stress_marks = (symbols[mark] for mark in MARKS)
    wrong = []
    for word, said, steps in explained_words(g2p, text):
        sounds = [symbol for symbol in steps[-1].after if symbol not in stress_marks]
        syllables = "".join("\t" if sound == syllable_mark else sound for sound in sounds)
        if tuple(syllables.replace(" ", "").split()) != said.syllables:
            wrong.append((word, said.syllables, steps[-1].after))
    return wrong


def titles(g2p, text, word):
    """Return the titles of the steps of a word's first occurrence in a text."""
    steps = next(steps for other, _, steps in explained_words(g2p, text) if other == word)
    return [step.rule for step in steps]


def read_news(data, lang, count):
    with lzma.open(data / lang / "news.txt.xz", "rt", encoding="utf-8") as file:
        lines = list(islice(file, count))
    assert len(lines) == count
    return "".join(lines)


@pytest.mark.parametrize("lang", ["si", "ta"])
def test_every_explanation_of_the_news_ends_in_its_reading(data, lang):
    assert wrong_endings(Phonemizer(lang), read_news(data, lang, 2000)) == []


@pytest.mark.parametrize("lang", ["si", "ta"])
@pytest.mark.parametrize(
    "options",
    [{"phoneset": "espeak"}, {"phoneset": "ascii"}, {"english": True}, "lexicon"],
    ids=str,
)
def test_so_it_does_with_other_options(data, lexicons, lang, options):
    if options == "lexicon":
        options = {"lexicon": lexicons[lang]}
    assert wrong_endings(Phonemizer(lang, **options), read_news(data, lang, 100)) == []


@pytest.mark.parametrize("lang", ["si", "ta"])
@pytest.mark.parametrize("options", [{}, {"markup": "markdown", "phoneset": "espeak"}], ids=str)
def test_so_it_does_in_any_mixture_of_words_and_marks(lexicons, lang, options):
    g2p = Phonemizer(lang, english=True, lexicon=lexicons[lang], spelling="iso15919", **options)
    pieces = f"{PIECES[lang]} {SHARED_PIECES}".split(" ")
    spaced_pieces = st.tuples(st.sampled_from(pieces), st.sampled_from([" ", " ", ""])).map("".join)

    @given(st.lists(spaced_pieces, max_size=12).map("".join))
    def check(text):
        assert wrong_endings(g2p, text) == []

    check()


@pytest.mark.parametrize(
    ("text", "word", "neighbours"),
    [
        ("එන වන අලි එති", "වන", "“අලි” after it"),
        ("ඔහු කර මත තැබුවා", "කර", "“මත” after it"),
        ("ජල සහ වන සම්පත් ඇත", "වන", "“සහ” before it and “සම්පත්” after it"),
        ("මෙය මගේ කරේ ඇත", "කරේ", "“මගේ” before it"),
        ("ගත් කල එය", "කල", "“ගත්” before it"),
        ("පොත ගත්ත.", "ගත්ත", "“.” after it"),
        ("පොත ගත්ත\nඅද", "ගත්ත", "the end of the line"),
    ],
)
def test_a_homograph_names_only_the_neighbours_that_decided_it(g2p, text, word, neighbours):
    title = f"The words beside it show which reading is meant: {neighbours}"
    assert titles(g2p, text, word)[0] == title


def test_each_occurrence_of_a_homograph_has_its_own_steps(g2p):
    first, _, second, _ = (steps[0] for *_, steps in explained_words(g2p, "කර මත කර ගෙන"))
    assert (first.after, second.after) == (("k", "a", "r", "ə"), ("k", "ə", "r", "ə"))
    assert second.rule == "The built-in word list has 2 readings of the word, and the first is said"


def test_a_join_is_a_step_that_names_the_neighbours(tamil):
    joins = [step for step in tamil.explain("அந்தக் கடைக் கதவு") if "joined" in step.rule]
    assert [(step.rule, "".join(step.before), "".join(step.after)) for step in joins] == [
        ("The word is joined to “கடைக்” after it", "andak", "anda"),
        ("The word is joined to “அந்தக்” before it and “கதவு” after it", "kaɖaik", "kːaɖai"),
        ("The word is joined to “கடைக்” before it", "kadaʋu", "kːadaʋu"),
    ]


@pytest.mark.parametrize(
    ("text", "word", "title"),
    [
        ("වන අලි", "වන", "Your lexicon gives the word's sounds"),
        ("කර ගෙන", "කර", "Your lexicon has 2 readings of the word, and the first is said"),
        (
            "කර මත",
            "කර",
            "The words beside it show which reading in your lexicon is meant: “මත” after it",
        ),
        ("රජයට", "රජයට", "The word is a form of one in your lexicon"),
        ("ශ්‍රී ලංකා", "ලංකා", "The word is in a phrase of your lexicon"),
        ("Covid", "Covid", "Your lexicon gives the word's sounds"),
        ("MyCovid", "MyCovid", "Your lexicon gives the word's sounds"),
        ("bus", "bus", "The word is in Latin letters, and is English"),
    ],
)
def test_a_lexicons_entry_and_an_english_word_say_so(lexicons, text, word, title):
    assert title in titles(Phonemizer(english=True, lexicon=lexicons["si"]), text, word)


@pytest.mark.parametrize(
    ("text", "title"),
    [
        ("රු. 8.50", "An amount of money is read as words"),
        ("2024-05-01", "A date is read as words"),
        ("6%", "A percentage is read as words"),
    ],
)
def test_an_expression_shows_the_grammars_reading_and_then_each_words(g2p, text, title):
    [item] = g2p.analyze(text)
    _, explained = explain_items(reader_of(g2p), f"අද {text}")
    wording = explained.wording
    assert (wording.rule, wording.before, wording.after) == (title, (text,), item.words)
    assert wording.reasons[0].startswith(f"Items took “{text}”")
    assert g2p.explain(text) == explained.steps


def test_markup_is_explained_as_its_visible_text(g2p):
    markdown = reader_of(g2p).with_markup("markdown")
    plain = explain_items(reader_of(g2p), "වන අලි 10ක්")
    assert explain_items(markdown, "# *වන* [අලි](x) **10**ක්") == plain


def test_phonemes_that_ssml_gives_are_explained_as_given():
    g2p = Phonemizer(markup="ssml")
    text = '<speak><phoneme ph="kuru">කර</phoneme> <sub alias="වන අලි">x</sub></speak>'
    assert titles(g2p, text, "කර")[0] == "The markup gives the word's sounds"
    assert wrong_endings(g2p, text) == []


def test_a_word_that_is_too_long_to_trace_still_ends_in_its_reading():
    g2p = Phonemizer("ta", phoneset="ascii")
    _, (_, said, [step]) = explained_words(g2p, "அந்தக் " + "கடை" * 100)
    assert step.after == said.phonemes


def test_the_library_and_the_command_give_every_items_steps(cli, g2p):
    text = "වන අලි. ඔහු රු. 5 කර මත තැබුවා"
    steps = [step for item in explain_items(reader_of(g2p), text) for step in item.steps]
    assert g2p.explain(text)[1:] == steps
    printed = cli("explain", text)
    assert "\n\nකර  karə\n" in printed
    for step in steps:
        _, found, printed = printed.partition(str(step))
        assert found


def test_the_command_heads_a_word_with_the_reading_that_its_steps_end_in(cli):
    heading, *_, said, other = cli("explain", "ගත්ත.").splitlines()
    assert (heading, said.split()[0], other.split()[0]) == ("ගත්ත.  ɡattaː", "ˈɡat.ˌtaː", "ˈɡat.tə")
