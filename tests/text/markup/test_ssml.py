"""Tests the SSML renderer: what it says, where that is in the source, and what it refuses."""

import random
import re
from functools import cache
from pathlib import Path

import pytest

from sinhala_g2p.files.language_data import LANGUAGES
from sinhala_g2p.files.loading import FileLoader
from sinhala_g2p.text.markup.renderer import MarkupError
from sinhala_g2p.text.markup.ssml import MAX_CONTENT_SIZE, MAX_UNSAID_SIZE, make_renderer
from sinhala_g2p.text.markup.ssml_parser import MAX_DEPTH
from sinhala_g2p.text.markup.xml_tokens import MAX_TOKEN_SIZE
from sinhala_g2p.text.reader import Reader
from sinhala_g2p.words.characters import SAY_AS_MARKERS
from sinhala_g2p.words.settings import make_settings

MARKER = re.compile(f"[{SAY_AS_MARKERS}]")


@cache
def reader_for(lang):
    if lang == "other":
        return Reader(make_settings(model=Path(LANGUAGES, "latin", "english.model")), FileLoader())
    return Reader(make_settings(lang=lang), FileLoader())


def render_chunks(chunks, lang="si"):
    """Return what some chunks are rendered as, and the error at which that stopped, if any."""
    renderer = make_renderer(reader_for(lang))
    try:
        for chunk in chunks:
            renderer.feed(chunk.encode())
        renderer.close()
    except MarkupError as error:
        return renderer.rendered, error
    return renderer.rendered, None


def render(source, lang="si"):
    rendered, error = render_chunks([source], lang)
    if error:
        raise error
    return rendered


def spoken(source, lang="si"):
    reader = reader_for(lang)
    output = reader.running_text(has_phonemes=False)
    return reader.engine.read_rendered(output, render(source, lang)).strip()


def items_of(source, lang="si"):
    """Return the items that are not markup."""
    reader = reader_for(lang)
    items = reader.engine.read_rendered(reader.new_items_output(), render(source, lang))
    return [item for item in items if item.kind != "markup"]


def say_as(kind, content, date_or_time_format=None):
    attribute = f' format="{date_or_time_format}"' if date_or_time_format else ""
    return f'<say-as interpret-as="{kind}"{attribute}>{content}</say-as>'


# Text and structure.


@pytest.mark.parametrize(
    ("source", "text"),
    [
        ("", ""),
        (" \n", ""),
        ("<speak/>", ""),
        ("<speak>මම  ආවා</speak>", "මම ආවා\n"),
        ("මම <emphasis>ආවා</emphasis>", "මම ආවා"),
        ("<s>a</s> b", "a\nb"),
        ("<speaker>a</speaker> b", "a b"),
        ("\ufeffa", "a"),
        ('\ufeff \n<?xml version="1.0"?>\n<!-- c --><speak>a</speak>\n<!-- d -->', "a\n"),
        ('<?xml version="1.0" encoding="ISO-8859-1"?><speak>මම</speak>', "මම\n"),
        ('<?xml version="1.0" encoding="UTF-16"?><speak>මම</speak>', "මම\n"),
        ('<!DOCTYPE speak PUBLIC "-//W3C//DTD SYNTHESIS 1.0//EN" "s.dtd"><speak>a</speak>', "a\n"),
        (
            '<speak>a</speak>\n\ufeff<?xml version="1.0"?><speak>b</speak><speak>c</speak>',
            "a\nb\nc\n",
        ),
        ("<speak>a<p><s>b</s><s>c</s></p>d</speak>", "a\nb\nc\nd\n"),
        ('<x:speak xmlns:x="urn:x"><x:s>a</x:s>b</x:speak>', "a\nb\n"),
        ('<speak><amazon:effect name="whispered">a</amazon:effect>b</speak>', "ab\n"),
        ("a\r\nb\rc\td", "a b c d"),
        ("a &amp; &lt;b&gt; &#3512;&#xDB8;&#10;c", "a & <b> මම c"),
        ("<![CDATA[a <b> & ]]]]>c]", "a <b> & ]]c]"),
        ("a<!-- <b> & --><?target <c> ?>d", "ad"),
        ('a<mark name=">"/>b', "ab"),
        ('<audio src="a.wav">a<desc>a <s>bell</s></desc></audio>b', "ab"),
        ('<meta name="a"/><metadata><r:x>a<break time="?"/></r:x></metadata><lexicon/>b', "b"),
        ('<s xml:lang="fr">oui</s>', "oui\n"),
        ('a<break strength="none"/>b<break time="0s"/>c', "a b c"),
        ('a<sub alias="b c"> x <emphasis>y</emphasis></sub>d', "a b cd"),
        ('a<sub alias="">x</sub>b', "ab"),
        ('<sub alias="a">x<break/><sub alias="b">y</sub></sub>', "a"),
        ('<phoneme ph="">a</phoneme>', "a"),
        ('\ufde15\ufde0 &#xFDE1; <sub alias="\ufde0"/>', "\ufffd5\ufffd \ufffd \ufffd"),
    ],
)
def test_the_visible_text(source, text):
    assert render(source).text_str == text


@pytest.mark.parametrize(
    ("source", "texts"),
    [
        ("<speak>මම\r\n <![CDATA[ආවා]]></speak>", ["මම", "ආවා"]),
        ("<emphasis>10</emphasis>ක් &amp; අද", ["10</emphasis>ක්", "&amp;", "අද"]),
        ('<sub alias="ලෝක බැංකුව"> WB </sub>', ["WB"]),
        ('<sub alias="ලෝක"/>', ['<sub alias="ලෝක"/>']),
        ('<phoneme ph="mamə aːwaː"> ඔහු  ගියා</phoneme>', ["ඔහු", "ගියා"]),
        ('<phoneme ph="m a m ə">ඔහු ගියා</phoneme>', ["ඔහු ගියා"]),
        ('<phoneme ph="mamə"/>', ['<phoneme ph="mamə"/>']),
        (say_as("digits", " 4 8 "), ["4 8"]),
    ],
)
def test_items_have_offsets_in_the_source(source, texts):
    assert [source[item.start : item.end] for item in items_of(source)] == texts


@pytest.mark.parametrize(
    ("markup", "line_break", "seconds"),
    [
        ("<break/>", "\r", 0.5),
        ('<break time="250ms"/>', "\r", 0.25),
        ('<break time="1.5s" strength="weak"/>', "\r", 1.5),
        ('<break strength="x-weak"/>', "\r", 0.1),
        ('<break strength="strong"></break>', "\r", 0.75),
        ('<break strength="x-strong"/> &#32; <break time=".5s"/>', "\r", 1.5),
        ('<break time="600s"/>' * 3, "\r", 600),
        ("<s/>", "\n", None),
        ("<break/><s/>", "\n", 0.5),
        ('<s/><break time="0s"/>', "\n", 0),
        ("<p/>" + "\n  <mark/>" * 1500 + "<break/>", "\n", 0.5),
        ("<p/>" + " " * 20_000 + "<break/>", "\n", None),
    ],
    ids=lambda value: str(value)[:40],
)
def test_a_pause_goes_to_the_text_before_it(markup, line_break, seconds):
    rendered = render(f"a{markup}b")
    assert (rendered.text_str, rendered.pause_after(1)) == (f"a{line_break}b", seconds)


def test_a_huge_chunk_is_cut_between_characters():
    text = "ම" * MAX_TOKEN_SIZE
    assert render(text).text_str == text


def test_the_end_of_a_document_is_rendered_at_once():
    renderer = make_renderer(reader_for("si"))
    renderer.feed(b"<speak><s>a</s><break/>")
    assert renderer.rendered.text_str == "a"
    renderer.feed(b"</speak>\n")
    assert (renderer.rendered.text_str, renderer.rendered.pause_after(1)) == ("a\n", 0.5)
    assert renderer.rendered.take_records().source_str == "<speak><s>a</s><break/></speak>\n"


@pytest.mark.parametrize("opening", ["<speak>", "<desc>", '<lang xml:lang="fr">'])
def test_a_stream_holds_little_source(opening):
    renderer = make_renderer(reader_for("si"))
    renderer.feed(opening.encode())
    for _ in range(2000):
        renderer.feed(b"oui <mark/>")
        renderer.rendered.drop_before(10**9)
        assert renderer.rendered.source_size < 2 * MAX_UNSAID_SIZE


# phoneme and lang.


@pytest.mark.parametrize(
    ("lang", "ph", "phonemes"),
    [
        ("si", "mamə", "m a m ə"),
        ("si", "m a m ə", "m a m ə"),
        ("si", "ˈma.mə", "m a m ə"),
        ("si", "t͡ʃa:ya:vəg", "c aː j aː w ə ɡ"),
        ("si", "aᵐbai", "a ᵐb ai"),
        ("si", "a.i", "a i"),
        ("si", "iuː", "i uː"),
        ("ta", "pɐt̪ːɯ", "p a tː ɯ"),
    ],
)
def test_a_phoneme_element_gives_the_phonemes(lang, ph, phonemes):
    [item] = items_of(f'<phoneme alphabet="ipa" ph="{ph}">x</phoneme>', lang)
    assert [word.phonemes for word in item.pronunciations] == [tuple(phonemes.split())]


@pytest.mark.parametrize("lang", ["si", "ta"])
def test_our_own_ssml_is_read_with_the_same_sounds(lang):
    from sinhala_g2p.formats.ssml import Ssml

    reader = reader_for(lang)
    text = " ".join(reader.language.settings["example"]) + " A & B <3"
    ssml = Ssml()
    written = reader.engine.read_counting(ssml.output(reader), text, 1).output

    def sounds(items):
        return [sound for item in items for word in item.pronunciations for sound in word.phonemes]

    items = items_of(ssml.opening(reader) + written + ssml.closing, lang)
    assert sounds(items) == sounds(reader.analyze(text))


@pytest.mark.parametrize(
    ("code", "content", "kinds"),
    [
        ("si-LK", "මම 5", ["word", "number"]),
        ("EN-gb", "BBC 5", ["letters", "number"]),
        ("fr", " il a <emphasis>5</emphasis> ans ", ["foreign"]),
        ("fr", say_as("cardinal", "5"), ["foreign"]),
        ("fr", "<s>1 2</s><s>3</s>", ["foreign", "foreign"]),
        ("fr", '1 <lang xml:lang="si">2</lang> 3', ["foreign", "number", "foreign"]),
        ("fr", '1 <sub alias="දෙක">2</sub>', ["foreign", "word"]),
        ("pi", "5 බුද්ධං<break/>6", ["number", "word", "number"]),
        ("fr", "é" * MAX_UNSAID_SIZE, ["foreign", "foreign"]),
    ],
    ids=lambda value: str(value)[:20],
)
def test_another_language_is_unsaid_unless_it_has_our_letters(code, content, kinds):
    assert [item.kind for item in items_of(f'<lang xml:lang="{code}">{content}</lang>')] == kinds


# say-as.


@pytest.mark.parametrize("lang", ["si", "ta"])
@pytest.mark.parametrize(
    ("source", "plain", "kind"),
    [
        (say_as("cardinal", "0075"), "75", "number"),
        (say_as("number", "−1,25,000.50"), "-125000.50", "number"),
        (say_as("cardinal", "+.5"), "+0.5", "number"),
        (say_as("cardinal", "mcmxciv"), "1994", "number"),
        (say_as("cardinal", "௧௨"), "12", "number"),
        (say_as("cardinal", "0771234567"), "771234567", "number"),
        (say_as("cardinal", "5") + " km", "5 km", "measure"),
        ("$" + say_as("cardinal", "5"), "$5", "money"),
        (say_as("ordinal", "21"), "21st", "ordinal"),
        (say_as("ordinal", "IV"), "4th", "ordinal"),
        (say_as("digits", "0\n\xa01-2"), "012", "digits"),
        (say_as("characters", "036"), "036", "digits"),
        (say_as("spell-out", "u.n.é"), "UNE", "letters"),
        (say_as("telephone", "(011) 234-5678"), "0112345678", "digits"),
        (say_as("telephone", "+94 11 234 5678"), "+94112345678", "digits"),
        (say_as("date", "03/04/2025", "mdy"), "2025-03-04", "date"),
        (say_as("date", "3.4.25", "dmy"), "2025-04-03", "date"),
        (say_as("date", "99-3-4", "ymd"), "1999-03-04", "date"),
        (say_as("date", "20250304", "yyyymmdd"), "2025-03-04", "date"),
        (say_as("date", "3/4/2025"), "2025-04-03", "date"),
        (say_as("date", "12/25/2025"), "2025-12-25", "date"),
        (say_as("date", "25", "y"), "2025", "date"),
        (say_as("time", "14:30", "hms24"), "14:30", "time"),
        (say_as("time", "930", "hms24"), "09:30", "time"),
        (say_as("time", "09:30", "hms12"), "9:30", "time"),
        (say_as("time", "2:30:15 P.M.", "hms12"), "14:30:15", "time"),
        (say_as("time", "12am"), "00:00", "time"),
        (say_as("time", "2.30") + " pm", "14:30", "time"),
    ],
)
def test_a_forced_reading_is_one_item_that_is_said_as_in_plain_text(lang, source, plain, kind):
    [item] = items_of(source, lang)
    assert (" ".join(item.words), item.kind) == (spoken(plain, lang), kind)


@pytest.mark.parametrize(
    ("lang", "source", "words"),
    [
        ("si", say_as("cardinal", "5") + "ක්", "පහක්"),
        ("si", say_as("cardinal", "5") + " දෙනෙක්", "පස් දෙනෙක්"),
        ("si", "දුරකථන අංකය " + say_as("cardinal", "119"), "දුරකථන අංකය එක සිය දහනවය"),
        ("ta", say_as("cardinal", "100") + "க்கு", "நூற்றுக்கு"),
        ("ta", say_as("cardinal", "21") + " பேர்", "இருபத்து ஒரு பேர்"),
        ("si", say_as("ordinal", "5") + " තැන", "පස් වන තැන"),
        ("si", say_as("ordinal", "1") + " වන තැන", "පළමු වන තැන"),
        ("si", say_as("ordinal", "5") + "වැන්නා", "පස් වැන්නා"),
        ("ta", say_as("ordinal", "5") + " இடம்", "ஐந்தாவது இடம்"),
        ("ta", say_as("ordinal", "1") + " ஆவது இடம்", "முதலாவது இடம்"),
        ("si", "අංකය " + say_as("digits", "482"), "අංකය හතරයි අටයි දෙක"),
        ("si", say_as("characters", "ශ්‍රී ලංකා"), "ශ්‍රී ලං කා"),
        ("ta", say_as("characters", "கோயில் b2"), "கோ யி ல் பீ இரண்டு"),
        ("ta", say_as("characters", "bbc") + "யின்", "பீ பீ சியின்"),
        ("si", say_as("date", "4/3", "dm") + " දින", "මාර්තු හතර වන දින"),
        ("si", say_as("date", "4/3", "md"), "අප්‍රේල් තුන"),
        ("si", say_as("date", "2010/3", "ym"), "දෙ දහස් දහයේ මාර්තු"),
        ("ta", say_as("date", "03-10", "my"), "இரண்டாயிரத்து பத்தாம் ஆண்டு மார்ச்"),
        ("si", say_as("date", "5", "d"), "පස් වනදා"),
        ("si", say_as("date", "5", "d") + " දා", "පස් වනදා"),
        ("ta", say_as("date", "5", "d") + " திகதி", "ஐந்தாம் திகதி"),
        ("si", say_as("date", "5", "m"), "මැයි"),
        ("si", "ප.ව. " + say_as("time", "14:30") + "ට", "පස්වරු දෙකයි තිහට"),
        ("ta", say_as("time", "1 pm") + " மணிக்கு", "பிற்பகல் ஒரு மணிக்கு"),
    ],
)
def test_a_forced_reading_fits_in_with_its_neighbours(lang, source, words):
    assert spoken(source, lang) == words


@pytest.mark.parametrize(
    ("lang", "kind", "content"),
    [
        ("si", "cardinal", "පහ"),
        ("si", "cardinal", "1,2"),
        ("si", "cardinal", ""),
        ("si", "ordinal", "2.5"),
        ("si", "digits", "12a"),
        ("si", "digits", "\ufde35\ufde0"),
        ("si", "characters", "добро"),
        ("si", "characters", "a1" * 300),
        ("si", "date", "30/02/2025"),
        ("si", "time", "25:61"),
        ("si", "time", "13:00 am"),
        ("si", "currency", " රු. 5 "),
        ("si", "digits", "1<break/>2"),
        ("other", "digits", "482"),
        ("other", "characters", "cat"),
    ],
    ids=lambda value: value[:20],
)
def test_content_that_does_not_fit_its_type_is_ordinary_text(lang, kind, content):
    assert (
        render(f"a{say_as(kind, content)}b", lang).text_str == render(f"a{content}b", lang).text_str
    )


@pytest.mark.parametrize("lang", ["si", "ta"])
def test_no_marker_is_left_unread_whatever_stands_around_it(lang):
    reader = reader_for(lang)
    cues = [cue for _, _, row in reader.language.rows("context.tsv") for cue in row.split(", ")]
    suffixes = [row[0] for row in reader.language.rows("suffixes.tsv")]
    others = [*"-+.,:/%$()#@=x5", "km", "pm", "a.lk/", '&lt;b c="', '"&gt;', "😀", "<break/>"]
    elements = [
        *(say_as(kind, "21") for kind in ("cardinal", "ordinal", "digits", "date", "time")),
        say_as("characters", "ab&amp;" + cues[0]),
        say_as("date", "1/2/2003"),
    ]
    rng = random.Random(1)
    output = reader.running_text(has_phonemes=False)
    for _ in range(1500):
        pools = rng.choices([cues, suffixes, others, others, elements, elements], k=6)
        source = "".join(rng.choice(pool).strip("*") + rng.choice(["", " "]) for pool in pools)
        assert not MARKER.search(reader.engine.read_rendered(output, render(source, lang))), source


# Errors.


@pytest.mark.parametrize(
    ("source", "message"),
    [
        ("<speak>\n මම <s>a</speak>", "line 2, column 9: <s> of line 2, column 5 is not closed"),
        ("<speak>\r\n\r<p>a", "line 3, column 1: <p> is not closed"),
        ("මම</root>", "line 1, column 3: </root> closes no element"),
        ("මම & ඔහු", 'line 1, column 4: "&" starts no reference; write "&amp;"'),
        ("a &amp", 'line 1, column 3: "&" starts no reference'),
        ("1 < 2", 'line 1, column 3: "<" starts no tag; write "&lt;"'),
        ("a&nbsp;", "line 1, column 2: undefined entity &nbsp;"),
        ("a&#0;", "line 1, column 2: reference to invalid character number &#0;"),
        ("a\x1b", "line 1, column 2: XML cannot have the character U+001B"),
        ("a]]>", 'line 1, column 2: "]]>" ends no CDATA section'),
        ("a<![CDATA[b", "line 1, column 2: the CDATA section is not closed"),
        ("a<!-- b", "line 1, column 2: the comment is not closed"),
        ("a<break", "line 1, column 2: the tag is not closed"),
        ('<sub alias="a>b</sub>', "line 1, column 1: a quotation mark in the tag is not closed"),
        ('<sub alias="මම"\n a=b>', "line 2, column 4: the tag <sub"),
        ('<s a="1" a="2"/>', "line 1, column 10: duplicate attribute"),
        ("<speak/> a", "line 1, column 10: text is outside the <speak> element"),
        ('<?xml version="1.0"?><html/>', "line 1, column 22: <html> is outside the <speak>"),
        ('<?xml version="1.0"?>', "line 1, column 22: the document has no <speak> element"),
        ("<?xml version=1?><speak/>", "line 1, column 1: the XML declaration is malformed"),
        ('a<?xml version="1.0"?>', "line 1, column 2: a declaration can only come before"),
        ('<break time="soon"/>', "line 1, column 1: the time of a <break> is like 1.5s"),
        ('<break time="-1s"/>', "line 1, column 1: the time of a <break> is like 1.5s"),
        ('<break time="601s"/>', "line 1, column 1: the time '601s' of a <break> is over the"),
        ('<break strength="big"/>', "line 1, column 1: unknown strength 'big'"),
        ("<sub>a</sub>", "line 1, column 1: <sub> needs the attribute alias"),
        ("<phoneme>a</phoneme>", "line 1, column 1: <phoneme> needs the attribute ph"),
        ('a <phoneme ph="aθːa">a</phoneme>', "line 1, column 3: unknown phoneme 'θː'"),
        ('<phoneme alphabet="x-sampa" ph="a"/>', "line 1, column 1: unknown alphabet 'x-sampa'"),
        ("<a>" * (MAX_DEPTH + 1), f"line 1, column {3 * MAX_DEPTH + 1}: elements are nested"),
        (f"<!--{'>' * MAX_TOKEN_SIZE}-->", "line 1, column 1: the comment is over the limit of 64"),
        (f"<a b='{'>' * MAX_TOKEN_SIZE}'/>", "line 1, column 1: the tag is over the limit of 64"),
        (say_as("digits", "1" * (MAX_CONTENT_SIZE + 1)), "line 1, column 1: the content of <say-"),
    ],
    ids=lambda value: value[:30],
)
def test_an_error_has_its_place_and_its_reason(source, message):
    for chunks in ([source], source):
        _, error = render_chunks(chunks)
        assert str(error).startswith(message)


def test_the_text_before_an_error_stays_and_nothing_is_added():
    renderer = make_renderer(reader_for("si"))
    for chunk in (b"<speak><s>a</s>b & c", b"d</speak>"):
        with pytest.raises(MarkupError, match="column 18"):
            renderer.feed(chunk)
    assert renderer.rendered.text_str == "a\nb"


@pytest.mark.parametrize(
    ("template", "reason"),
    [
        ('<!DOCTYPE speak [<!ENTITY e "private">]><speak>&e;</speak>', "cannot declare entities"),
        ('<!DOCTYPE speak [<!ENTITY e SYSTEM "{text}">]><speak>&e;</speak>', "cannot declare"),
        ('<!DOCTYPE speak [<!ENTITY % e SYSTEM "{dtd}">%e;]><speak>&e;</speak>', "cannot declare"),
        ('<!DOCTYPE speak SYSTEM "{dtd}"><speak>&e;</speak>', "undefined entity"),
        ('<!DOCTYPE speak SYSTEM "{dtd}"><speak><sub alias="&e;"/></speak>', "undefined entity"),
        ('<!DOCTYPE speak SYSTEM "{dtd}"><speak><sub>a</sub></speak>', "needs the attribute"),
        ('<speak><!DOCTYPE speak SYSTEM "{dtd}">&e;</speak>', "can only come before"),
        ('<!ENTITY e "private"><speak>&e;</speak>', "starts no comment"),
    ],
)
def test_no_dtd_or_entity_is_loaded(tmp_path, template, reason):
    dtd = tmp_path / "speak.dtd"
    dtd.write_text('<!ENTITY e "private"><!ATTLIST sub alias CDATA "private">')
    text = tmp_path / "entity.txt"
    text.write_text("private")
    rendered, error = render_chunks([template.format(dtd=dtd.as_uri(), text=text.as_uri())])
    assert reason in error.reason
    assert rendered.text_str == ""


# Properties.

LEAVES = [
    *["මම", "ආවා.", "10", "ක්", "oui", " ", "  ", "\n", "\r\n", "\r", "]", "]] >", "😀", "\ufde1"],
    *["&amp;", "&#x20;", "&#3512;", "<![CDATA[ <a> ]] ]]>", "<!-- > -->", "<?a > ?>"],
    *["<break/>", '<break time="1s" />', '<break strength="none"/>', "<mark name='\">'/>"],
]
LONG_LEAVES = [" " * 9000, f"<!--{'x' * 9000}-->", "été " * 400]
START_TAGS = [
    *["p", "s", "emphasis", "desc", 'sub alias="ලෝක බැංකුව"', 'phoneme ph="mamə aːwaː"'],
    *['lang xml:lang="fr"', 'lang xml:lang="en"', 'say-as interpret-as="cardinal"'],
    *['say-as interpret-as="characters"', 'say-as interpret-as="date" format="d"'],
]
PROLOGS = ["", '\ufeff<?xml version="1.0"?>\r\n', '<!DOCTYPE speak SYSTEM "a>[.dtd"><!-- a -->']


def random_content(rng, depth=0):
    parts = []
    for _ in range(rng.randrange(6)):
        if depth < 3 and rng.random() < 0.35:
            tag = rng.choice(START_TAGS)
            parts.append(f"<{tag}>{random_content(rng, depth + 1)}</{tag.split()[0]}>")
        else:
            parts.append(rng.choice(LONG_LEAVES if rng.random() < 0.02 else LEAVES))
    return "".join(parts)


def random_input(rng):
    if rng.random() < 0.3:
        return "a" + random_content(rng)
    documents = [f"{rng.choice(PROLOGS)}<speak>{random_content(rng)}</speak>" for _ in range(2)]
    return "\n".join(documents)


def damage(rng, source):
    for _ in range(rng.randint(1, 3)):
        start = rng.randrange(len(source) + 1)
        end = start + rng.choice([0, 0, 1, 2, 10, 1000])
        insertion = rng.choice([*"<>&;/\"'=![]?- \r\x00\uffffම", "", "", *LEAVES, *PROLOGS])
        source = source[:start] + insertion + source[end:]
    return source


def random_chunks(rng, source):
    longest = rng.choice([1, 4, 40]) if len(source) < 1000 else 400
    start = 0
    while start < len(source):
        end = start + rng.randint(0, longest)
        yield source[start:end]
        start = end


def outcome(chunks):
    """Return the text, the segments and any error. The source is cut short by an error."""
    rendered, error = render_chunks(chunks)
    _, _, (_, text, segments) = rendered.__reduce__()
    return text, segments, error and str(error)


def test_the_result_is_the_same_wherever_the_chunks_are_cut():
    rng = random.Random(2)
    for _ in range(600):
        source = random_input(rng)
        state = render(source).__reduce__()
        rendered, error = render_chunks(random_chunks(rng, source))
        assert (rendered.__reduce__(), error) == (state, None), source


def test_damage_gives_a_result_or_a_markup_error_wherever_the_chunks_are_cut():
    rng = random.Random(3)
    error_count = 0
    for _ in range(1500):
        source = damage(rng, random_input(rng))
        whole = outcome([source])
        assert outcome(random_chunks(rng, source)) == whole, source
        error_count += whole[-1] is not None
    assert 500 < error_count < 1400
