"""Marked-up text through the library: what is said, where it is in the source, and streams."""

import lzma
import pickle
import re
import runpy
from itertools import pairwise
from pathlib import Path
from random import Random

import pytest
from hypothesis import given
from hypothesis import strategies as st

from sinhala_g2p import G2PError, Phonemizer

BENCHMARKS = Path(__file__).parents[3] / "benchmarks"
WORDS = ["මම", "ආවා", "රු.", "10", "ක්", "ශ්‍රී", "කර", "hello", *"   \n\n.,?"]
PARTS = {
    "markdown": ["**", "*", "`", "[", "](a.lk)", "\n# ", "\n- ", "\n```\n", "|", "\n|-|-|\n", "$"],
    "html": ["<b>", "</b>", "<p>", "<br>", "&amp;", "&zwj;", "<!--", "-->", "<td>", "<pre><code>"],
    "ssml": [
        "<break/>",
        "<s>ආවා</s>",
        "&amp;",
        '<sub alias="ලෝක. බැංකුව 5">WB</sub>',
        '<phoneme ph="karə">කර</phoneme>',
        '<say-as interpret-as="digits">4 82</say-as>',
        '<lang xml:lang="fr">il. a 5</lang>',
    ],
}


@pytest.fixture(scope="module")
def readers():
    return {markup: Phonemizer(markup=markup) for markup in PARTS}


def chunks_of(text, generator, max_size=9):
    start = 0
    while start < len(text):
        size = generator.randint(0, max_size)
        yield text[start : start + size]
        start += size


def documents(markup):
    return st.lists(st.sampled_from(WORDS + PARTS[markup]), max_size=40).map("".join)


def visible(items):
    return [(item.start, item.end, item.words) for item in items if item.kind != "markup"]


def test_the_public_cases_are_read_as_their_plain_text(data):
    path = data.parent / "cases/markup.tsv"
    if not path.exists():
        pytest.skip("the cases are not beside the public data")

    def words(text):
        return re.sub(r"[^\w\s]|_", "", text).split()

    for row in path.read_text("utf-8").splitlines():
        check, lang, _, text, answers = row.split("\t")
        said = Phonemizer(lang, markup=check.removeprefix("markup:")).phonemize(text)
        plain = Phonemizer(lang)
        assert words(said) in [words(plain.phonemize(answer)) for answer in answers.split("|")]


def test_items_have_their_offsets_in_the_source(readers):
    items = readers["html"].analyze("<p><b>10</b>ක් &amp; අද</p>\n<p>හෙට")
    assert [(item.text, item.kind, item.boundary) for item in items] == [
        ("<p><b>", "markup", None),
        ("10</b>ක්", "number", None),
        ("&amp;", "symbol", None),
        ("අද", "word", "sentence"),
        ("</p>", "markup", None),
        ("<p>", "markup", None),
        ("හෙට", "word", None),
    ]


def test_the_words_of_an_alias_are_one_item(readers):
    _, item, _ = readers["ssml"].analyze('<sub alias="ලෝක බැංකු 2">WB</sub>')
    assert (item.text, item.kind, item.words) == ("WB", "abbreviation", ("ලෝක", "බැංකු", "දෙක"))


def test_given_phonemes_do_not_change_the_word_elsewhere(readers):
    text = 'කර <phoneme ph="karə">කර</phoneme> කර'
    assert readers["ssml"].phonemize(text) == "kərə karə kərə"
    said = [item.pronunciations[0] for item in readers["ssml"].analyze(text) if item.words]
    assert [each.syllables for each in said] == [("kə", "rə"), ("ka", "rə"), ("kə", "rə")]


def test_a_code_block_is_unsaid():
    text = "මම\n```python\nx = 5\n```\n"
    assert Phonemizer(markup="markdown").normalize(text) == "මම\nx = 5\n"
    assert Phonemizer(markup="markdown", foreign="drop").normalize(text).split() == ["මම"]
    assert Phonemizer(markup="markdown", english=True).phonemize(text) == "mamə\nx = 5\n"
    with pytest.raises(G2PError, match="cannot say 'x = 5' at character 14"):
        Phonemizer(markup="markdown", foreign="error").phonemize(text)
    with pytest.raises(G2PError, match="cannot say 'x = 5' at character 14"):
        list(Phonemizer(markup="markdown", foreign="error").sentences(text))


def test_headings_items_and_rows_end_sentences_and_a_wrapped_line_does_not(readers):
    text = "# මිල\nපොත් **3**ක්\nගත්තාද?\n\n- එක\n- දෙක\n\n| අද | 5 |\n|-|-|\n| හෙට | 6 |"
    spoken = [sentence.spoken for sentence in readers["markdown"].sentences(text)]
    assert spoken == ["මිල", "පොත් තුනක් ගත්තාද?", "එක", "දෙක", "අද; පහ", "හෙට; හය"]


def test_a_break_gives_its_pause_to_what_comes_before(readers):
    text = '<speak><s>මම ආවා</s> <break time="2s"/>ඔහු<break time="300ms"/>ගියා.<break/></speak>'
    assert [(each.text, each.ending, each.pause) for each in readers["ssml"].sentences(text)] == [
        ("මම ආවා", "statement", 2.0),
        ("ඔහු", "phrase", 0.3),
        ("ගියා.", "statement", 0.5),
    ]
    assert readers["ssml"].normalize(text) == "මම ආවා\nඔහු ගියා."


def test_bad_markup_is_an_error_after_the_sentences_before_it(readers):
    sentences = readers["ssml"].sentences("<speak><s>මම ආවා</s>\n<s>ඔහු</p>")
    assert next(sentences).text == "මම ආවා"
    with pytest.raises(G2PError, match="line 2, column 7"):
        next(sentences)


def test_a_sentence_does_not_wait_for_an_emphasis_to_close(readers):
    [sentence] = readers["markdown"].sentence_stream().feed("**මම ආවා. ඔහු ගෙදර ගියා")
    assert (sentence.start, sentence.spoken) == (2, "මම ආවා.")


@pytest.mark.parametrize(
    ("markup", "start"),
    [("html", "<!--"), ("html", "<script>"), ("html", '<a b="'), ("markdown", "![a](data:")],
)
def test_endless_markup_holds_back_no_sentence(readers, markup, start):
    stream = readers[markup].sentence_stream()
    sentences = stream.feed(f"මම ආවා {start}")
    for _ in range(100):
        sentences += stream.feed("abcdefghij" * 100)
    assert sentences[0].spoken.startswith("මම ආවා")
    assert stream._held._rendered.source_size < 10_000


@pytest.mark.parametrize("markup", PARTS)
@given(data=st.data())
def test_every_character_is_in_one_item(readers, markup, data):
    text = data.draw(documents(markup))
    items = readers[markup].analyze(text)
    assert all(text[item.start : item.end] == item.text != "" for item in items)
    assert all(first.end <= second.start for first, second in pairwise(items))
    assert "".join("".join(item.text for item in items).split()) == "".join(text.split())


@pytest.mark.parametrize("markup", PARTS)
@given(data=st.data(), limit=st.none() | st.integers(1, 30), generator=st.randoms())
def test_any_chunks_give_the_same_sentences(readers, markup, data, limit, generator):
    g2p, text = readers[markup], data.draw(documents(markup))
    whole = list(g2p.sentences(text, max_syllables=limit))
    assert list(g2p.sentences(chunks_of(text, generator), max_syllables=limit)) == whole
    assert all(text[sentence.start : sentence.end] == sentence.text for sentence in whole)
    assert all(first.end <= second.start for first, second in pairwise(whole))


def real_document(data, name):
    """Return the language, the markup and the text of a real or a marked-up document."""
    if name == "course":
        return "ta", "markdown", lzma.open(data / "genres/ta-course.md.xz", "rt").read()
    news = lzma.open(data / "si/news.txt.xz", "rt").read().split("\n")[::300]
    mark_up = runpy.run_path(str(BENCHMARKS / "make_documents.py"))["mark_up"]
    return "si", name, "\n".join(mark_up(news, name))


@pytest.mark.parametrize("name", ["course", "markdown", "html"])
@pytest.mark.parametrize("limit", [None, 40])
def test_a_real_document_in_chunks_reads_as_it_does_whole(data, name, limit):
    lang, markup, text = real_document(data, name)
    g2p = Phonemizer(lang, markup=markup)
    sentences = list(g2p.sentences(chunks_of(text, Random(1)), max_syllables=limit))
    assert sentences == list(g2p.sentences(text, max_syllables=limit))
    items = [item for sentence in sentences for item in sentence.items]
    assert visible(items) == visible(g2p.analyze(text))
    phonemes = "".join(sentence.phonemes for sentence in sentences)
    assert "".join(phonemes.split()) == "".join(g2p.phonemize(text).split())


def test_no_link_target_or_mark_of_the_course_is_spoken(data):
    _, _, text = real_document(data, "course")
    targets = {
        offset
        for match in re.finditer(r"\]\([^()\s]+\)|\*\*|^#+ |```|^\s*[-*+] ", text, re.M)
        for offset in range(*match.span())
    }
    said = [item for item in Phonemizer("ta", markup="markdown").analyze(text) if item.words]
    assert len(said) > 8000
    assert not [item.text for item in said if {item.start, item.end - 1} & targets]


def test_a_long_document_is_read_in_sections_as_it_is_whole(readers):
    paragraph = "- පොත් **3**ක් `x`\n\n      code 5\n\n"
    assert readers["markdown"].phonemize(paragraph * 9000) == (
        readers["markdown"].phonemize(paragraph) * 9000
    )


def test_markup_does_not_apply_to_single_words(readers, g2p):
    assert readers["ssml"].pronounce("A&B") == g2p.pronounce("A&B")
    assert readers["markdown"].explain("5. ක") == g2p.explain("5. ක")


def test_markup_is_checked_and_pickled(readers):
    with pytest.raises(G2PError, match="markup is 'xml'; choose markdown, html, ssml"):
        Phonemizer(markup="xml")
    assert pickle.loads(pickle.dumps(readers["html"])).normalize("<b>10</b>ක්") == "දහයක්"
