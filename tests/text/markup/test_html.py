import lzma
from html.entities import html5
from pathlib import Path
from random import Random

import pytest

from sinhala_g2p.text.markup import html
from tests.text.markup.reference_parsers import MARKDOWN_PARSER, html_blocks, words_of_blocks
from tests.text.markup.rendering import (
    MAX_UNSETTLED_SIZE,
    REPLACED,
    UNSAID,
    check_any_chunks,
    cut_at_random,
    mapped_parts,
    render,
    render_so_far,
    repeat_near_limits,
    split_characters,
    stream,
)

DOCS = Path(__file__).parents[3] / "docs"

CASES = [
    # Tags.
    ("<b>10</b>ක් ගන්න", "10ක් ගන්න"),
    ("a<my-own-very-long-element-name x>b", "ab"),
    ("<p>මම</p><P>ඔහු<BR/>අද", "මම\nඔහු\nඅද"),
    ("  a \n\t b\r\n", "a b"),
    ("<b><p>a</b></i>b<li>c</div></p>d", "ab\nc\nd"),
    ("<a title='x>y' href=\"'>\" b=c>d</a>", "d"),
    ("<button>a</button><button>b</button>", "a b"),
    ("1 < 2 <3 <", "1 < 2 <3 <"),
    ("a<b c='d", "a"),
    ("\ufeff<title>a &amp; <b></title>c", "a & <b>\nc"),
    ("<xmp>&amp;<b></xmp>", "&amp;<b>"),
    # References.
    ("ශ්&zwj;රී &#3461;&#xD85;", "ශ්\u200dරී අඅ"),
    ("a&nbsp;&#160; b&nbspc", "a b c"),
    ("&notit; &notin; &copy2 &nosuch; & &#; &#x", "¬it; ∉ ©2 &nosuch; & &#; &#x"),
    ("&#150;&#0;&#xD800;&#99999999999", "–\ufffd\ufffd\ufffd"),
    # What is silent.
    ("a<!-- <p> -- > -->b<!-->c<!--->d<!-- --!>e", "abcde"),
    ("<!DOCTYPE html><?xml a?>a</>b</ c>d<![CDATA[e]]>", "abd"),
    ("a<script>if (a<b) '</p></scripts>'</SCRIPT >b", "ab"),
    ("<script><!-- <script></script> a --></script>b", "b"),
    ("<script><!-- </script>a", "a"),
    ("<style>p>a{}</style><noscript><p>a</p></noscript><iframe>b</iframe>c", "c"),
    ("a<template><p>b<template></template><img alt=c></template>d", "ad"),
    ("<video><source src=a>no video</video>b", "b"),
    ("<div><video>never closed</div>b", "b"),
    ("<svg><title/><style/></svg>a", "a"),
    # Images.
    ("a<img src=x ALT = 'b &lt; c' alt=d>e", "a b < c e"),
    ("<img alt=a&amp;b><img alt='?a&copy=1'><img alter=c alt><a alt=d>", "a&b ?a&copy=1"),
    # Superscripts and subscripts.
    ("10<sup>2</sup>3 H<sub>2</sub>O 10<sup>&minus;<i>14</i></sup>", "10²3 H₂O 10⁻¹⁴"),
    ("1<sup>st</sup> <sub>in 2024</sub> <sup><p>5", "1st in 2024\n5"),
    # Preformatted text.
    ("a<pre>b  c\nd&#10;e</pre>f\ng", "a\nb c\nd\ne\nf g"),
    # Tables.
    ("<table><tr><th>a </th> <th>b<tr><td>1<td>2</table>", "a; b\n1; 2"),
    ("<tr><td><td>a.<td>b:<td>c<td><td>d", "a. b: c; d"),
]
# For random source, these reach every state of the tokeniser.
FRAGMENTS = [
    *"<>/=\"'&;#-! \n\ra1xඅ",
    *["<b", "</b", "<p>", "<br", "<!--", "-->", "--!>", "<?", "<!", "&amp", "&not", "&#", "in;"],
    *["<script>", "</script", "<style>", "</style>", "<title>", "</title>", "<img ", " alt="],
]
MORE_FRAGMENTS = ["<pre>", "<code>", "</pre>", "<td>", "<sup>", "<template>", "<video>", "\0"]


@pytest.mark.parametrize(("source", "text"), CASES)
def test_visible_text(source, text):
    assert render(html, source) == text
    check_any_chunks(html, source.encode(), split_characters(source.encode()))


def test_every_named_reference_is_decoded():
    for name, text in html5.items():
        if not text.isspace():
            assert render(html, f"&{name}") == text


def test_replacements_are_mapped_to_their_source():
    parts = mapped_parts(html, "<td>a&amp;<td class=b>2<sup>3</sup>", REPLACED)
    assert parts == [("&amp;", "&"), ("<td", ";"), ("3", "³")]


def test_each_line_of_a_code_block_is_unsaid():
    source = "<pre><code>  <i>if</i> a &lt; b: \n\n  c</code></pre><code>d</code>"
    parts = mapped_parts(html, source, UNSAID)
    assert parts == [("if</i> a &lt; b:", "if a < b:"), ("c", "c")]


def test_text_is_rendered_as_soon_as_it_is_certain():
    assert render_so_far(html, "<p>මම <b>ආවා</b>.") == "මම ආවා."
    assert render_so_far(html, "<p>a &am") == "a"
    assert render_so_far(html, "<p>a</p>") == "a\n"


def test_a_closed_renderer_takes_no_more():
    renderer = html.make_renderer()
    renderer.close()
    with pytest.raises(ValueError, match="closed"):
        renderer.feed(b"a")


@pytest.mark.parametrize(
    ("opener", "filler", "closer"),
    [
        ("<!--", "a-", "-->"),
        ("<script>", "a<b", "</script>"),
        ("<img src='data:", "Ab", "'>"),
        ("<a ", "b=c ", ">"),
        ("<a", "b", ">"),
        ("<pre><code>", "අ", "</pre>"),
        ("<pre><code>a", "<i></i>", "</pre>"),
        ("&#", "0", " "),
    ],
)
def test_little_is_held_of_a_long_construct(opener, filler, closer):
    chunks = [opener.encode(), *[filler.encode() * 500] * 200, closer.encode(), b"<p>end"]
    text, most_held = stream(html, chunks)
    assert text.endswith(b"end")
    assert most_held <= MAX_UNSETTLED_SIZE
    check_any_chunks(html, b"".join(chunks), chunks)


def test_chunks_change_nothing_where_a_limit_is_reached():
    random = Random(0)
    fragments = [fragment.encode() for fragment in FRAGMENTS + MORE_FRAGMENTS]
    for _ in range(100):
        data = repeat_near_limits(random.choices(fragments, k=25), random)
        check_any_chunks(html, data, cut_at_random(data, random, 200))


def test_chunks_of_random_source_change_nothing():
    random = Random(1)
    fragments = [fragment.encode() for fragment in FRAGMENTS + MORE_FRAGMENTS]
    for _ in range(2000):
        data = b"".join(random.choices([*fragments, b"\xe0", b"\x85"], k=40))
        check_any_chunks(html, data, cut_at_random(data, random, 4))


def test_random_source_has_the_words_that_html5lib_finds():
    random = Random(2)
    for _ in range(1500):
        # The last fragments end any tag. One that the source ends in would differ, as ours has
        # had its effect by then.
        source = "<body>" + "".join(random.choices(FRAGMENTS, k=20)) + " '\"> '\"> '\">"
        assert words_of_blocks(render(html, source)) == html_blocks(source), source


@pytest.mark.parametrize("name", ["development.md", "engine.md", "glossary.md"])
def test_our_docs_have_the_words_that_html5lib_finds(name):
    source = MARKDOWN_PARSER.render((DOCS / name).read_text("utf-8"))
    assert words_of_blocks(render(html, source)) == html_blocks(source)


def test_the_tamil_course_has_the_words_that_html5lib_finds(data):
    course = lzma.decompress((data / "genres/ta-course.md.xz").read_bytes()).decode()
    source = MARKDOWN_PARSER.render(course)
    assert words_of_blocks(render(html, source)) == html_blocks(source)
    check_any_chunks(html, source.encode(), cut_at_random(source.encode(), Random(3), 30))
