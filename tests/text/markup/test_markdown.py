import lzma
import re
from pathlib import Path
from random import Random

import pytest

from sinhala_g2p.text.markup import markdown
from tests.text.markup.reference_parsers import markdown_blocks, words_of_blocks
from tests.text.markup.rendering import (
    COPIED,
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

ROOT = Path(__file__).parents[3]

BLOCK_CASES = [
    ("a\nb\r\n\r\nc\rd", "a b\nc d"),
    ("a  \nb\\\nc\\", "a\nb\nc\\"),
    ("## 2ஆம் படி ##\n#a # b\n# C#", "2ஆம் படி\n#a # b\nC#"),
    ("a\n===\nb\n--\nc\n* * *\nd", "a\nb\nc\nd"),
    ("> a\nlazy\n> > b\n>\n> c", "a lazy\nb\nc"),
    ("+ a\n  b\n+ c\n\n  10) d\n\n      e", "a b\nc\nd\ne"),
    ("in\n2019. a\n1. b\n2. c", "in 2019. a\nb\nc"),
    ("-5 a\n\n1.5 b", "-5 a\n1.5 b"),
    ("- [x] බිල\n- [ ] b\n- [y] c\n\n[x] d", "බිල\nb\n[y] c\n[x] d"),
    ("a\n| b | c |\n|:-|-:|\n| 1. | 2 |\n| | 3 | |\n4\n\n5 | 6", "a\nb; c\n1. 2\n3\n4\n5 | 6"),
    ("> a | b\n> -- | --\n> `c\\|d` | e\\|f", "a; b\nc|d; e|f"),
    ("[a]: /b\n[c]:\n  <d e>\n  'f'\ng\n[h]: i", "g [h]: i"),
    ("[a]: two words", "[a]: two words"),
    ("\ufeff---\ntitle: a\ntags:\n  - b\n---\nc", "c"),
    ("---\nසටහන: a\n---\nb", "සටහන: a\nb"),
    ("---\nNote: a\nmore prose\n\n---", "Note: a more prose"),
]
INLINE_CASES = [
    ("පොත් **3**ක් *a* __b__ ~~c~~ ***d** e*", "පොත් 3ක් a b c d e"),
    ("> **25%**ක් අඩුයි", "25%ක් අඩුයි"),
    ("**a (*b*) c**", "a (b) c"),
    ("**never closed\n\na** b", "never closed\na** b"),
    ("2*3*4 a * b (a+b)*c", "2*3*4 a * b (a+b)*c"),
    ("a*b 2**3 ~5", "a*b 2**3 ~5"),
    ("ශ්\u200d*රී*ය කා_ල_ය snake_case_name", "ශ්\u200dරීය කා_ල_ය snake_case_name"),
    (r"\*a\* \a &amp; &amp &#3461;", r"*a* \a & &amp අ"),
    ("මිල `250`කි `` `*a*` `` `b", "මිල 250කි `*a*` `b"),
    ("> `a\n> b` `c\n\nd`", "a b `c\nd`"),
    ('[පාඩම](https://a.lk/(b) "c")ට [d](<e f>)', "පාඩමට d"),
    ("[![a *b*](c)](d)![e](f)g", "a b e g"),
    ("[a `]` [b]](c) [d](e f) [g] h]", "a ] [b] [d](e f) [g] h]"),
    ("> [a\n> b](c\n> 'd') e", "a b e"),
    ("[a][b] [c][] [d][1][e][2]", "a c de"),
    ("a[i][j][k] [1][2] [^1][^2]", "a[i][j][k] [1][2] [^1][^2]"),
    ("<https://a.lk/b_c*d*> <a@b.lk>", "https://a.lk/b_c*d* a@b.lk"),
]
HTML_CASES = [
    ("<b>10</b>ක්<br>10<sup>2</sup> <img alt='a'\n src=b>", "10ක්\n10² a"),
    ("a <b and c < d, 1 <2>", "a <b and c < d, 1 <2>"),
    ("<div\n  a=b\n>\n    **c**\n</div>\n\nd", "c\nd"),
    ("<!-- a\n\n# b -->\nc <!-- d\ne --> f", "c f"),
    ("a <!-- never closed\n\nb", "a <!-- never closed\nb"),
    ("a <script> tag\n\nb <style>c</style> d", "a tag\nb d"),
    ("<script>\na\n\nb\n</script>\nc", "c"),
    ("<p>in\n2019. a</p>", "in 2019. a"),
    ("> <!-- a\n\nb", "b"),
    ("<pre>\n*a*\n\n# b\n</pre>\n*c*", "*a*\n# b\nc"),
]
FORMULA_CASES = [
    ("මිල $P$ ලෙස $Y = 40$ වේ", "මිල P ලෙස Y = 40 වේ"),
    ("මිල $5 සිට $10 දක්වා", "මිල $5 සිට $10 දක්වා"),
    (r"$5-$10, US$5 US$ 6, \$a\$", "$5-$10, US$5 US$ 6, $a$"),
    ("$a*b*c$", "a*b*c"),
    ("> $$\n> a\n> + b\n> $$", "a + b"),
    (r"$3 \times 4 \div 2 \pm 1 \leq 50\%$", "3 × 4 ÷ 2 ± 1 ≤ 50%"),
    (r"$\frac{1}{2} + 2\frac34 = \dfrac{a+b}{c - d}$", "1/2 + 2 3/4 = (a+b)/(c - d)"),
    (r"$\sqrt{2} \sqrt[3]{x+1}$", "√2 ³√(x+1)"),
    (r"$x^2 y^{-13} 2^10 a^n e^{x+1} 90^\circ x_1 a_n$", "x² y⁻¹³ 2¹⁰ a^n e^(x+1) 90° x₁ a n"),
    (r"$1{,}500\,\text{රු}\quad\left(\sin\theta\right.$", "1,500 රු ( sin θ"),
    (r"$$\begin{aligned} a &= 1 \\ b &= 2 \end{aligned}$$", "a = 1\nb = 2"),
    ("\\(x\\) \\( 5 \\) \\[\na^2\n\\]", "x 5 a²"),
    (r"\[1\] file\(s\) \(see below\)", "[1] file(s) (see below)"),
]
CASES = BLOCK_CASES + INLINE_CASES + HTML_CASES + FORMULA_CASES
FRAGMENTS = [
    *"*_~`[]()!<>&$|#\\{}^-+=:\"' \t\n\n\n\ra1අ",
    *["**", "```", "> ", "- ", "1. ", "    ", "](", "]: ", "\n|-|\n", "---\n", "$$", "[x] ", "a: "],
    *["<b>", "<a b='", "<div>", "<pre>", "<code>", "<td>", "<sup>", "<!--", "-->", "<script>"],
    *["&amp;", r"\frac", r"\sqrt", r"\(", r"\)", r"\[", r"\]", "<a:b>"],
]


@pytest.mark.parametrize(("source", "text"), CASES)
def test_visible_text(source, text):
    assert render(markdown, source) == text
    check_any_chunks(markdown, source.encode(), split_characters(source.encode()))


@pytest.mark.parametrize(
    ("source", "lines"),
    [
        ("```py\n*a*  b\n\n  ~~~\n````\nc", ["*a*  b", "~~~"]),
        ("- a\n\n  ~~~\n  b\nc", ["b"]),
        ("a\n    b\n\n\tc\n\n-     d", ["c", "d"]),
        ("1. a\n\n    b", []),
        ("``` a ``` b", []),
        ("<pre><code>a\n\nb</code></pre>", ["a", "b"]),
    ],
)
def test_each_line_of_a_code_block_is_unsaid(source, lines):
    assert [line for line, _ in mapped_parts(markdown, source, UNSAID)] == lines


def test_a_long_line_of_code_is_cut_between_characters():
    parts = [text for _, text in mapped_parts(markdown, "    " + "අ" * 1000, UNSAID)]
    assert [len(part) for part in parts] == [342, 342, 316]


def test_text_is_mapped_to_its_source():
    source = "| **a** b | $c \\times d$ |\n|-|-|"
    assert [text for text, _ in mapped_parts(markdown, source, COPIED)] == ["a", "b", "c", "d"]
    assert mapped_parts(markdown, source, REPLACED) == [("|", ";"), ("\\times", "×")]


@pytest.mark.parametrize(
    ("source", "text"),
    [
        ("මම ගෙදර ආවා.", "මම ගෙදර ආවා."),
        ("1. **මම ආ", "මම ආ"),
        ("# a\n", "a\n"),
        ("a\n\n", "a\n"),
        ("a [b](c", "a"),
        ("a [b](c) d", "a b d"),
        ("It is $5. So", "It is $5. So"),
        ("```\na\n", "a\n"),
        ("| a | b |\n|-|-|\n| c | d", "a; b\nc; d"),
    ],
)
def test_text_is_rendered_as_soon_as_it_is_certain(source, text):
    assert render_so_far(markdown, source) == text


@pytest.mark.parametrize(
    ("opener", "closer"),
    [
        ("![a](data:", ")"),
        ("[![a](data:", ")](b)"),
        ("[b]: data:", "\n\na"),
        ("a <img src='data:", "'>"),
        ("a <!--", "-->"),
        ("<script>", "</script>a"),
        ("``` ", "\n```\na"),
    ],
)
def test_a_long_target_or_comment_is_silent_and_not_held(opener, closer):
    chunks = [opener.encode(), *[b"Ab/+" * 250] * 200, closer.encode(), b" end"]
    text, most_held = stream(markdown, chunks)
    assert text.split() == [b"a", b"end"]
    assert most_held <= MAX_UNSETTLED_SIZE


@pytest.mark.parametrize(
    "unit",
    ["[", "[a](", "[\\``", '<a b="', "a <!--", "> ", "- ", " ", "*", "$a ", "$${", "|", "a\n"],
)
def test_a_repeated_opener_does_not_hide_the_next_block(unit):
    data = (unit * (30_000 // len(unit)) + "\n\nend").encode()
    assert render(markdown, data.decode()).endswith("end")
    check_any_chunks(markdown, data, cut_at_random(data, Random(1), 100))


def test_chunks_change_nothing_where_a_limit_is_reached():
    random = Random(0)
    fragments = [fragment.encode() for fragment in FRAGMENTS]
    for _ in range(100):
        data = repeat_near_limits(random.choices(fragments, k=25), random)
        check_any_chunks(markdown, data, cut_at_random(data, random, 200))


def test_chunks_of_random_source_change_nothing():
    random = Random(2)
    fragments = [fragment.encode() for fragment in FRAGMENTS] + [b"\xe0", b"\x85", b"\0"]
    for _ in range(3000):
        data = b"".join(random.choices(fragments, k=40))
        check_any_chunks(markdown, data, cut_at_random(data, random, 4))


def blocks_in_both(source):
    """Return our blocks and those of markdown-it-py, which knows no task lists."""
    without_checkboxes = re.sub(r"(?m)^( *[-*] )\[[ x]\] ", r"\1", source)
    return words_of_blocks(render(markdown, source)), markdown_blocks(without_checkboxes)


def random_inlines(random):
    forms = ["{}", "{}", "*{}*", "**{}**", "_{}_", "~~{}~~", "`{}`", "[{}](a 'b')", "<i>{}</i>"]
    words = ["මම", "10", "a b", "a_b", "1 < 2", "&amp;c", "d\\*e", "f\ng", "h  \ni"]
    return " ".join(random.choice(forms).format(random.choice(words)) for _ in range(3))


def random_blocks(random, depth):
    """Return a document of blocks of every kind, nested to some depth."""
    blocks = []
    for _ in range(random.randint(1, 3)):
        text = random_inlines(random)
        line = text.replace("\n", " ")
        if depth > 0 and random.random() < 0.5:
            first, rest = random.choice([("> ", "> "), ("- ", "  "), ("1.  ", "    ")])
            blocks.append(first + random_blocks(random, depth - 1).replace("\n", "\n" + rest))
        else:
            leaves = [text, f"## {line} #", f"{text}\n---", "___", f"~~~a\n{text}\n~~~"]
            leaves += f"| {line} | a |\n|-|:-:|\n| b | {line} |\n", "<!-- a\nb -->"
            blocks.append(random.choice(leaves))
    return random.choice(["\n", "\n\n"]).join(blocks)


def test_generated_documents_have_the_words_that_markdown_it_finds():
    random = Random(3)
    for _ in range(300):
        source = random_blocks(random, 3)
        ours, theirs = blocks_in_both(source)
        assert ours == theirs, source


@pytest.mark.parametrize("path", sorted(ROOT.glob("docs/*.md")), ids=lambda path: path.name)
def test_our_docs_have_the_words_that_markdown_it_finds(path):
    ours, theirs = blocks_in_both(path.read_text("utf-8"))
    assert ours == theirs


def test_the_tamil_course_has_the_words_that_markdown_it_finds(data):
    source = lzma.decompress((data / "genres/ta-course.md.xz").read_bytes())
    ours, theirs = blocks_in_both(source.decode())
    assert ours == theirs
    check_any_chunks(markdown, source, cut_at_random(source, Random(4), 30))
