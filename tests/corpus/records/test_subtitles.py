"""Tests that only the spoken text of subtitles changes, and that tags are silent."""

import json
import re

import pysubs2
import pytest
import webvtt

SUBRIP = """1
00:00:01,000 --> 00:00:02,500
<i>මම පොත් 3ක්</i> ගත්තා.
{\\an8}<font color="#ff0000">ඔහු</font> ආවා

2
00:00:03,000 --> 00:00:04,000 X1:10 X2:20
12

3
00:00:05,000 --> 00:00:06,000
中文
"""
WEBVTT = """WEBVTT - 1 film
Kind: captions

NOTE 2 lines
that are no cue

STYLE
::cue { color: red }

intro-1
00:01.000 --> 00:02.500 align:start line:0
<v Nimal Silva>මම <c.loud>පොත්</c> <00:02.000>3ක් &lt; ගත්තා.</v>

00:03.000 --> 00:04.000
中文
"""


def times(subtitles):
    return [(cue.start, cue.end) for cue in subtitles]


@pytest.mark.parametrize("encode", [str.encode, lambda t: t.replace("\n", "\r\n").encode("utf-16")])
def test_subrip_keeps_its_times_and_tags(cli, write, encode):
    out = cli("phonemize", write("film.srt", encode(SUBRIP)), "--foreign", "drop")
    before, after = map(pysubs2.SSAFile.from_string, (SUBRIP, out))
    assert times(after) == times(before)
    assert [cue.plaintext for cue in after] == ["mamə pot tunak ɡattaː.\nohu aːwaː", "dolaha", "-"]
    assert "<i>mamə pot tunak</i> ɡattaː." in out


def test_webvtt_keeps_its_header_times_and_voices(cli):
    out = cli("normalize", "--foreign", "drop", text=WEBVTT)
    before, after = map(webvtt.from_string, (WEBVTT, out))
    assert times(after) == times(before)
    assert [cue.text for cue in after] == ["මම පොත් තුනක් &lt; ගත්තා.", "-"]
    assert out.split("\n")[:11] == WEBVTT.split("\n")[:11]
    assert after[0].voice == "Nimal Silva"


@pytest.mark.parametrize(("text", "further_words"), [(SUBRIP, ["ඔහු", "ආවා", "දොළහ"]), (WEBVTT, [])])
def test_other_outputs_have_only_the_text(cli, text, further_words):
    first = json.loads(cli("phonemize", "--format", "jsonl", text=text).split("\n")[0])
    assert first["text"].startswith("මම පොත් 3ක් ")
    assert "3ක්" in text.split("\n")[first["line"] - 1]
    words = {row.split("\t")[0] for row in cli("dictionary", text=text).splitlines()[2:]}
    assert words == {"මම", "පොත්", "තුනක්", "ගත්තා", *further_words}


def test_cues_with_too_many_or_too_few_blank_lines_are_read(cli):
    text = "\n1\n0:0:1.5 --> 0:0:2.0\n\n5\n2\n0:0:3.0 --> 0:0:4.0\n6\n"
    assert cli("normalize", text=text) == text.replace("\n5\n", "\nපහ\n").replace("6", "හය")


@pytest.mark.parametrize("separator", ["\n", " \n\n", " \n"])
def test_automatic_captions_have_a_space_for_a_line(cli, write, separator):
    cue = "00:01.000 --> 00:02.000\n \nපොත්<00:01.500><c> 3ක්</c>\n \n5\n" + separator
    text = "WEBVTT\n\n" + cue * 30_000
    out = cli("normalize", write("a.vtt", text), "-j", 2)
    assert out.split("\n") == text.replace("3ක්", "තුනක්").replace("\n5", "\nපහ").split("\n")


def test_spaces_between_cues_leave_notes_and_identifiers_alone(cli):
    times = "00:01.000 --> 00:02.000"
    text = f"WEBVTT\n\n{times}\n5\n \nNOTE 7\n \n{times}\n5\n\t\nscene 8\n{times}\n5\n"
    assert cli("normalize", text=text) == text.replace("5", "පහ")


@pytest.mark.parametrize(
    ("written", "read"),
    [
        ("ක්&zwj;රම", "ක්\u200dරම"),
        ("&ldquo;මම&rdquo;&hellip;", "“මම”…"),
        ("5&deg;", "අංශක පහ"),
        ("&#X0DB8;&#3512;&#9;මම&NewLine;මම&#13;මම", "මම\tමම මම මම"),
    ],
)
def test_character_references_in_a_cue_are_decoded(cli, written, read):
    start = "WEBVTT\n\n00:01.000 --> 00:02.000\n"
    assert cli("normalize", text=start + written) == f"{start}{read}\n"


@pytest.mark.parametrize("ending", ["\n", "\r\n"])
def test_sbv_keeps_its_times(cli, ending):
    text = "0:00:01.000,0:00:02.500\nපොත් 3ක්\n5\n\n0:00:03.000,0:00:04.000\n5 < මම\n"
    expected = text.replace("3ක්", "තුනක්").replace("\n5", "\nපහ")
    assert cli("normalize", text=text.replace("\n", ending)) == expected


@pytest.mark.parametrize(
    ("format", "name"),
    [("ass", "ASS"), ("ssa", "SSA"), ("microdvd", "MicroDVD"), ("ttml", "TTML")],
)
def test_other_subtitles_are_refused_by_name(cli, write, format, name):
    path = write("film.txt", pysubs2.SSAFile.from_string(SUBRIP).to_string(format, fps=25))
    assert re.search(f"film.txt: these are .*{name}.* subtitles", cli.fails("phonemize", path))


def test_lyrics_are_refused_but_not_text_that_starts_with_a_bracket(cli):
    assert "LRC" in cli.fails("phonemize", text="[ti:මම]\n[00:12.30]මම\n")
    assert cli("normalize", text="[5] මම\n") == "[පහ] මම\n"


def test_a_long_file_in_a_legacy_font_is_converted(cli, write):
    cue = "{}\n00:00:01.000 --> 00:00:02.000\n<i>uu fmd;a</i>\n.;a;d'\n\n"
    text = "WEBVTT\n\n" + "".join(map(cue.format, range(20_000)))
    status, out, err = cli.run("convert", write("a.vtt", text), "--from", "fm-abhaya", "-j", 2)
    assert (status, "warning" in err) == (0, False)
    assert out == text.replace("uu fmd;a", "මම පොත්").replace(".;a;d'", "ගත්තා.")


@pytest.mark.parametrize(
    "text",
    [
        "<i>මම</i>",
        "<B>මම</B><br/>",
        "<b>මම</b>&nbsp;",
        '<p class="a b" data-id=5>මම</p>',
        '<a href="https://a.lk/b?c=1">මම</a>',
        "<h1><font color=#fff>මම</font></h1>",
    ],
)
def test_a_tag_is_silent_in_any_text(g2p, text):
    assert (g2p.phonemize(text), g2p.normalize(text)) == ("mamə", text)
    assert {item.kind for item in g2p.analyze(text)} == {"word", "punctuation"}


def test_what_is_no_tag_is_said(g2p):
    assert g2p.phonemize("මම<br>මම ම<b>ම</b>").startswith("mamə-mamə ")
    assert g2p.normalize("<CID> 2<3") == "<සී අයි ඩී> දෙක තුනට වඩා අඩුයි"


@pytest.mark.parametrize(
    ("written", "read"),
    [
        ("මම &amp; ඔබ", "මම සහ ඔබ"),
        ("R&amp;D", "ආර් ඇන්ඩ් ඩී"),
        ("&quot;මම&#8221; &#39;ඔබ&rsquo;", "\"මම\" 'ඔබ'"),
        ("මම&nbsp;ඔබ &gt;", "මම-ඔබ >"),
        ("&#3520; &#xDC0;", "&#3520; &#xDC0;"),
        ("\x1b[1;31mරතු\x1b[0m 5", "\x1b[1;31mරතු\x1b[0m පහ"),
        ("මම & ඔබ; [5m]", "මම සහ ඔබ; [මීටර් පහ]"),
    ],
)
def test_references_and_colour_codes_are_not_spelt_out(g2p, written, read):
    assert g2p.normalize(written) == read


def test_no_format_passes_a_tag_to_a_voice(cli):
    assert "&lt;" not in cli("phonemize", "--format", "ssml", text="<i>මම</i>\n")
    assert cli("phonemize", "--format", "piper", text='a.wav|<a b="c.">මම</a>\n') == "a.wav|mamə\n"
