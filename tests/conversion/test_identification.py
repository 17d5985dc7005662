"""Text in a legacy font is named rightly, or said to be in an unknown one, and is never spoken."""

import pytest

from sinhala_g2p import G2PError, Phonemizer, convert
from sinhala_g2p.phonemizer import reader_of

FM = "Y%S ,xld m%cd;dka;%sl iudcjd§ ckrch"
BAMINI = ",yq;if rdehaf Nrhryprf; FbauR"
# நான் இன்று காலை பள்ளிக்கு வந்தேன், in two encodings.
TSCII = "¿¡ý þýÚ ¸¡¨Ä ÀûÇ¢ìÌ Åó§¾ý"
TAB = "ï£ù¢ Þù¢Á è£¬ô ð÷¢÷¤è¢° õï¢«îù¢"
KAPUTA = "|~YW lAk`@v~ pYj`w`n~wYQk sm`jv`qW jnrjy @k`L@B~ pQhQt` a#w"
UNKNOWN = "an unknown legacy font or encoding"


def font_warnings(cli, *arguments, text=""):
    status, _, err = cli.run(*arguments, text=text)
    assert status == 0
    return [line for line in err.splitlines() if ": the text " in line]


@pytest.mark.parametrize("english", [False, True])
@pytest.mark.parametrize(
    ("line", "font"),
    [
        (TSCII, "tscii"),
        (TAB, "unknown"),
        (KAPUTA, "unknown"),
        (FM, "fm-abhaya"),
        (BAMINI, "bamini"),
    ],
)
def test_a_line_is_named_and_is_foreign_as_a_whole(english, line, font):
    g2p = Phonemizer("ta", english=english)
    assert reader_of(g2p).legacy_fonts(line) == (font, (font,))
    assert [(item.kind, item.text) for item in g2p.analyze(line)] == [("foreign", line)]


@pytest.mark.parametrize("word", ["¾Á¢ú", "«¨¾", "¸¨¼"])
def test_one_word_of_tscii_is_not_read_as_a_fraction(word):
    assert Phonemizer("ta", foreign="drop").phonemize(word) == ""


def test_misdecoded_utf8_is_in_no_named_font(g2p):
    line = "මම පොත් තුනක් ගත්තා".encode().decode("cp1252", "replace")
    assert reader_of(g2p).legacy_font(line) == "unknown"


@pytest.mark.parametrize(
    "line",
    [
        "« Où êtes-vous allé cet été ? » demanda-t-il à l'élève.",
        "Größere Änderungen müssen geprüft werden.",
        "Tôi không biết đường đến đó.",
        "for (int i = 0; i < n; ++i) { xs[i] = f(ys[i]); }",
        "2H2 + O2 → 2H2O, H2SO4 + 2NaOH",
        "½ ¼ ¾ 1½ 25°C ±0.5 m² £5",
        "SLPP UNP SJB JVP TNA",
        "mama gedara yanawa oya enawada",
    ],
)
def test_other_text_is_not_taken_for_a_font(g2p, line):
    assert reader_of(g2p).legacy_font(line) is None


@pytest.mark.parametrize(("line", "name"), [(TSCII, "TSCII"), (TAB, UNKNOWN)])
def test_an_error_names_the_font(cli, line, name):
    with pytest.raises(G2PError, match=name):
        Phonemizer("ta", foreign="error").phonemize(line)
    for flags in (), ("--sentences",), ("--markup", "markdown"):
        assert name in cli.fails("phonemize", *flags, text=f"{line}\n".encode("cp1252"))


def test_bytes_of_tscii_are_not_spoken_by_a_run_that_keeps_going(cli):
    text = f"«\n{TSCII} ÀÂ¼\n".encode("cp1252")
    status, out, err = cli.run("phonemize", "--keep-going", "--foreign", "drop", text=text)
    assert (status, out) == (0, "\n\n")
    assert "input:2: the line is not UTF-8, and seems to be in the legacy encoding TSCII" in err


def test_the_lines_after_a_short_one_name_its_encoding(cli, write):
    path = write("old.txt", f"«\n{TSCII}\n".encode("cp1252"))
    assert "old.txt:1: the line is not UTF-8, and seems to be in the legacy encoding TSCII" in (
        cli.fails("phonemize", path)
    )


@pytest.mark.parametrize("data", [b"\xff\xff", b"\xe0\xb6", "déjà vu à Noël".encode("cp1252")])
def test_other_bad_bytes_are_not_taken_for_a_font(cli, data):
    assert "save the file as UTF-8" in cli.fails("phonemize", text=data + b"\n")


@pytest.mark.parametrize("flags", [(), ("--column", 1, "--delimiter", "tab")])
def test_each_font_of_a_file_is_named_with_its_first_line(cli, flags):
    text = "".join(f"{line}\n" for line in ["මම", FM, FM, BAMINI, TSCII, FM, TAB])
    warnings = font_warnings(cli, "phonemize", *flags, text=text)
    expected = {2: "FM Abhaya", 4: "Bamini", 5: "TSCII", 7: UNKNOWN}
    for warning, (line, name) in zip(warnings, expected.items(), strict=True):
        assert f"input:{line}: " in warning
        assert name in warning


def test_sentences_name_each_font(cli):
    warnings = font_warnings(cli, "phonemize", "--sentences", text=f"{BAMINI}\n\n{TSCII}\n")
    assert ["Bamini" in warnings[0], "TSCII" in warnings[1]] == [True, True]


@pytest.mark.parametrize("command", ["phonemize", "convert"])
@pytest.mark.parametrize(
    ("line", "name"), [(TSCII, "TSCII"), (KAPUTA, UNKNOWN), (BAMINI, "Bamini")]
)
def test_a_line_that_does_not_fit_the_source_is_kept_with_a_warning(cli, command, line, name):
    status, out, err = cli.run(command, "--from", "fm-abhaya", text=f"{FM}\n{line}\n")
    assert (status, out.splitlines()[1]) == (0, line)
    assert "input:2: the text does not fit --from fm-abhaya" in err
    assert name in err


@pytest.mark.parametrize(("sample", "name"), [("si-damidu", UNKNOWN), ("ta-tscii", "TSCII")])
@pytest.mark.parametrize("flags", [(), ("--from", "fm-abhaya"), ("--from", "bamini")])
def test_a_real_sample_that_we_cannot_convert_is_named(cli, data, sample, name, flags):
    path = data / f"legacy/{sample}.txt"
    [warning] = font_warnings(cli, "phonemize", path, "--keep-going", *flags)
    assert name in warning


@pytest.mark.parametrize(
    ("font", "typed", "text"),
    [
        ("fm-abhaya", "nq`O Y%`Odj isoaê hq`Ofha", "බුද්‍ධ ශ්‍රද්‍ධාව සිද්ධි යුද්‍ධයේ"),
        ("fm-abhaya", "Y=`êh `jdrh w`Gl:dj f`jaIh", "ශුද්‍ධිය ද්‍වාරය අට්‍ඨකථාව ද්‍වේෂය"),
        ("fm-abhaya", "i|yd i\\ lS;s_ wdpdhH_", "සඳහා සඳා කීර්‍ති ආචාර්‍ය්‍ය"),
        ("fm-abhaya", "² fmd;a 3 « 4 ¬ 5 ñ,", "• පොත් 3 × 4 + 5 මිල"),
        ("bamini", "A{iy a{iy G{kp g{kp E{y; Xa;t{jpak;", "யூலை யூலை பூமி பூமி நூல் ஓய்வூதியம்"),
        ("bamini", "[{iy khjk; [{{d; `{ird;", "ஜுலை மாதம் ஜூன் ஹுசைன்"),
    ],
)
def test_rare_glyphs_are_converted(font, typed, text):
    assert convert(typed, font) == text
