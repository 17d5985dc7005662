"""The legacy fonts and drawn order. Text is put into a font by asking another converter."""

import lzma
import pydoc_data.topics
import re
import unicodedata
from functools import cache
from itertools import islice, product

import pandukabhaya
import pytest
import sinhalanorm
from hypothesis import given
from hypothesis import strategies as st
from tamil_legacy_fonts import tamil_bamini_to_unicode

from sinhala_g2p import G2PError, Phonemizer, convert
from sinhala_g2p.conversion.sources import ENCODINGS, as_utf8, read_glyphs
from sinhala_g2p.phonemizer import reader_of

GLYPHS = bytes(range(33, 256)).decode("cp1252", "ignore")
PEERS = {
    "fm-abhaya": [pandukabhaya.Converter("fm_abhaya").convert, sinhalanorm.legacy_to_unicode],
    "bamini": [tamil_bamini_to_unicode],
}
# What is typed before a letter, after it, and after that.
AFFIXES = {
    "fm-abhaya": (["", "f", "ff"], ["", "%", "H"], ["", *"adeEsSqQD!", "da", "DD"]),
    "bamini": (["", *"nNi"], [""], ["", *";hpP{+}s"]),
}
SYLLABLE = re.compile("(?:[ක-ෆ]්\u200d)*[^\\s][ා-ෳ්ா-்]?")
FM_LINE = "uu fmd;a 3la .;a;d'"
BAMINI_LINE = "ehd; Gj;jfk; thq;fpNdd;."


@cache
def keyboard(font):
    """Return, for each syllable, the shortest way to type it that the peer understands."""
    before, *after = AFFIXES[font]
    ways = sorted(map("".join, product(before, GLYPHS, *after)), key=len, reverse=True)
    return {PEERS[font][0](typed): typed for typed in ways}


def typed_in(source, line):
    """Return a line of Unicode as it would be in a legacy font or in drawn order."""
    if source == "drawn":
        parts = unicodedata.normalize("NFD", line)
        return re.sub("((?:[ක-ෆ]්\u200d)*[ක-ෆக-ஹ])([ෙෛெேை])", r"\2\1", parts)
    keys = keyboard(source)

    def type_syllable(match):
        parts = re.findall(".්?\u200d|.[ා-ෳ්ா-்]?", match[0])
        return keys.get(match[0]) or "".join(keys.get(p.strip("\u200d"), p) for p in parts)

    return SYLLABLE.sub(type_syllable, line)


@pytest.mark.parametrize(
    ("source", "typed", "text"),
    [
        ("fm-abhaya", FM_LINE, "මම පොත් 3ක් ගත්තා."),
        ("fm-abhaya", "fm%aufha ffjoH f.!rjh T!IO ft;sydisl", "ප්‍රේමයේ වෛද්‍ය ගෞරවය ඖෂධ ඓතිහාසික"),
        ("fm-abhaya", "ls%hd l%shd i`oyd ldh_ wOHlaI", "ක්‍රියා ක්‍රියා සඳහා කාර්‍ය අධ්‍යක්ෂ"),
        ("fm-abhaya", "ñ, : re' 1,500.50 ^m%;sY;h 5]&", "මිල : රු. 1,500.50 (ප්‍රතිශතය 5%)"),
        ("fm-abhaya", "uu Facebook tlg wdjd", "මම Facebook එකට ආවා"),
        (
            "fm-abhaya",
            "n,kak www.a.lk/b fyda kamal@gmail.com",
            "බලන්න www.a.lk/b හෝ kamal@gmail.com",
        ),
        ("fm-abhaya", "ඔහු ආවා, 3.5 (CID).\nuu hkjd", "ඔහු ආවා, 3.5 (CID).\nමම යනවා"),
        ("fm-abhaya", "<b>uu wdfo\u0303</b>", "<b>මම ආවේ</b>"),
        ("bamini", BAMINI_LINE, "நான் புத்தகம் வாங்கினேன்."),
        ("bamini", "mth; mtH mtu; ghhpa nfsutk; ntsp", "அவர் அவர் அவர் பாரிய கௌரவம் வெளி"),
        ("bamini", "g+kp G+kp E}y; m/J Mz;/ngz; 1,000>", "பூமி பூமி நூல் அஃது ஆண்/பெண் 1,000,"),
        ("bamini", "mth; University of Jaffna nrd;whh;", "அவர் University of Jaffna சென்றார்"),
        ("drawn", "ෙකාළඹ ෙප්\u200dර්ම ෙෙවද්\u200dය ෙයෝජනා", "කොළඹ ප්‍රේම වෛද්‍ය යෝජනා"),
        ("drawn", "ெகாழும்பு ேகாயில் மைழ", "கொழும்பு கோயில் மழை"),
        ("drawn", "තෙල් මිල ගෙදර දැනේ\nதலைவர் கைது", "තෙල් මිල ගෙදර දැනේ\nதலைவர் கைது"),
    ],
)
def test_text_is_converted_and_the_rest_is_kept(source, typed, text):
    assert convert(typed, source) == text


@pytest.mark.parametrize("source", ENCODINGS)
def test_english_passes_through(source):
    text = "The report, as it stands, is on the table; see page 3.5 of the Act."
    assert convert(text, source) == text


@pytest.mark.parametrize("text", ["මම", "நான்"])
def test_damaged_utf8_is_not_taken_for_windows_1252(text):
    data = text.encode() + b" \xf5"
    assert as_utf8(data) == data
    assert as_utf8(b"wdf\xf5") == "wdfõ".encode()


def test_an_unknown_source_is_named():
    with pytest.raises(G2PError, match=r"'abhaya'.*fm-abhaya"):
        convert("uu", "abhaya")


@pytest.mark.parametrize("font", PEERS)
def test_each_letter_is_what_a_peer_says(font):
    letters = {typed: drawn for typed, drawn in read_glyphs(font).items() if drawn[0].isalpha()}
    differing = {
        typed
        for typed, drawn in letters.items()
        if all(peer(typed) != drawn for peer in PEERS[font])
    }
    # The peers have no reading of these by themselves.
    unread = {"fm-abhaya": {"_", "`:", "`M", "¿E", "\\"}, "bamini": {"~", "a{", "g{", "t{"}}
    assert differing == unread[font]


@pytest.mark.parametrize("source", ENCODINGS)
@given(st.text(st.sampled_from(GLYPHS + " \t\n\r\0ෙකා්\u200dெகை\ud800😀"), max_size=40))
def test_lines_and_spaces_stay(source, text):
    converted = convert(text, source)
    assert re.findall("[ \t\n\r\0😀]", converted) == re.findall("[ \t\n\r\0😀]", text)
    assert converted.split("\n") == [convert(line, source) for line in text.split("\n")]


@pytest.mark.parametrize("source", ENCODINGS)
def test_a_combining_accent_changes_no_other_line(source):
    lines = [unicodedata.normalize("NFD", line) for line in ("පොත මේසය", "wdfõ")]
    assert convert("\n".join(lines), source) == "\n".join(convert(line, source) for line in lines)


def news(data, lang, count):
    """Return so many lines of the news, taking every tenth."""
    with lzma.open(data / lang / "news.txt.xz", "rt", encoding="utf-8") as file:
        return [line.strip() for line in islice(file, 0, count * 10, 10)]


@pytest.mark.parametrize(
    ("source", "lang"), [("fm-abhaya", "si"), ("bamini", "ta"), ("drawn", "si"), ("drawn", "ta")]
)
def test_news_comes_back(data, source, lang):
    g2p = Phonemizer(lang)
    words = same = 0
    for line in news(data, lang, 3000):
        # An English word stays as it is, as it would in another font.
        typed = (w if re.search("[A-Za-z]", w) else typed_in(source, w) for w in line.split())
        back = convert(" ".join(typed), source).split()
        for pair in zip(line.split(), back, strict=True):
            first, second = (re.sub(r"\W", "", g2p.phonemize(word)) for word in pair)
            words += 1
            if first == second:
                same += 1
    print(f"{100 * same / words:.2f}% of {words}")
    assert same >= 0.995 * words


@pytest.mark.parametrize("source", ENCODINGS)
@pytest.mark.parametrize("lang", ["si", "ta"])
def test_clean_news_passes_through(data, source, lang):
    lines = news(data, lang, 3000)
    same = sum(convert(line, source) == line for line in lines)
    print(f"{100 * same / len(lines):.2f}%")
    assert same >= 0.98 * len(lines)


def test_the_real_sample_has_real_words(data, lines):
    known = {row.split("\t")[0] for row in lines("si/word-counts.tsv")}
    text = convert("\n".join(lines("legacy/si-fm-abhaya.txt")), "fm-abhaya")
    words = re.findall("[ඁ-ෳ\u200d]+", text)
    print(f"{100 * sum(word in known for word in words) / len(words):.1f}%")
    assert sum(word in known for word in words) >= 0.9 * len(words)


@pytest.mark.parametrize("english", [False, True])
@pytest.mark.parametrize("line", [FM_LINE, BAMINI_LINE, f"2018 {FM_LINE}"])
def test_a_line_in_a_font_is_foreign_as_a_whole(english, line):
    g2p = Phonemizer(english=english, foreign="drop")
    items = g2p.analyze(f"මම 3\n {line} \nමම")
    assert [(item.kind, item.text) for item in items[2:]] == [("foreign", line), ("word", "මම")]
    assert g2p.phonemize(f"{line}\nමම") == "\nmamə"


def test_a_passage_in_a_font_leaves_the_unicode_beside_it(g2p):
    passage = "Y%S ,xldfõ md¾,sfïka;=j úiska mkjkq ,efí"
    assert g2p.phonemize(f"මම {passage} මම") == f"mamə {passage} mamə"


def test_the_error_names_the_font():
    with pytest.raises(G2PError, match="legacy font bamini"):
        Phonemizer("ta", foreign="error").phonemize(BAMINI_LINE)


def test_english_is_not_taken_for_a_font(g2p):
    lines = [line for text in pydoc_data.topics.topics.values() for line in text.split("\n")]
    lines = [line for line in lines if re.search("[a-z]{2}", line)]
    taken = list(filter(reader_of(g2p).legacy_font, lines))
    print(len(taken), len(lines), taken[:20])
    assert len(lines) > 5000
    assert len(taken) < len(lines) / 1000


@pytest.mark.parametrize(("font", "lang"), [("fm-abhaya", "si"), ("bamini", "ta")])
def test_news_in_a_font_is_found(g2p, data, font, lang):
    lines = [typed_in(font, line) for line in news(data, lang, 3000) if line]
    found = sum(reader_of(g2p).legacy_font(line) == font for line in lines)
    print(f"{100 * found / len(lines):.2f}%")
    assert found >= 0.99 * len(lines)


@pytest.mark.parametrize("word", ["විදɕාව", "ǎනට", "ශúƯමƮ"])
@pytest.mark.parametrize("english", [False, True])
def test_a_word_with_a_stand_in_glyph_is_foreign(word, english):
    g2p = Phonemizer(english=english)
    assert g2p.phonemize(f"{word} මම") == f"{word} mamə"
    assert [item.kind for item in g2p.analyze(word)] == ["foreign"]
