"""The commands on legacy fonts and on text from PDFs."""

import json
import lzma

import pytest

FM = "uu fmd;a 3la .;a;d'\n"
BAMINI = "ehd; Gj;jfk; thq;fpNdd;.\n"
SINHALA = "මම පොත් 3ක් ගත්තා.\n"
SAID = "mamə pot tunak ɡattaː.\n"
DRAWN = "ෙපාත ෙගදර ෙම්සය මත තිෙබනවා\n"
GARBLED = "ිරීෙ සඳහා ොවැම්බර් ෙංගල අොතය ොහනය\n"
STAND_INS = "විදɕාව ǎනට ශúƯය\n"


def warnings_of(cli, *arguments):
    """Run `phonemize`, which must succeed, and return its standard error."""
    status, _, warnings = cli.run("phonemize", *arguments)
    assert status == 0
    return warnings


def test_convert_writes_unicode(cli):
    assert cli.run("convert", "--from", "fm-abhaya", text=FM + SINHALA) == (0, SINHALA * 2, "")
    assert cli("convert", "--from", "drawn", text=DRAWN) == "පොත ගෙදර මේසය මත තිබෙනවා\n"


def test_convert_needs_a_source(cli):
    assert "--from" in cli.fails("convert", text=FM)


def test_the_fonts_are_offered_before_drawn_order(cli):
    assert "{fm-abhaya,bamini,drawn,singlish,tanglish}" in cli("convert", "--help")


def test_every_command_that_reads_text_converts_it(cli, write):
    path = write("old.txt", FM)
    source = "--from", "fm-abhaya"
    assert cli.run("phonemize", path, *source) == (0, SAID, "")
    assert cli("normalize", path, *source) == "මම පොත් තුනක් ගත්තා.\n"
    assert "පොත්\tp o t" in cli("dictionary", path, *source)
    assert "පොත්" in cli("select", path, *source).split()
    assert cli("explain", "fmd;a", *source).startswith("පොත්  pot")
    item = json.loads(cli("phonemize", path, "--format", "jsonl", *source))["items"][1]
    assert (item["start"], item["end"], item["text"]) == (3, 7, "පොත්")


def test_bamini_implies_tamil(cli):
    said = cli("phonemize", "--lang", "ta", text="நான் புத்தகம் வாங்கினேன்.\n")
    assert cli("phonemize", "--from", "bamini", text=BAMINI) == said


@pytest.mark.parametrize("command", ["convert", "normalize"])
def test_only_the_text_of_a_record_is_converted(cli, command):
    source = command, "--from", "fm-abhaya"
    assert cli(*source, "--column", 2, text="fmd;a\tfmd;a\n") == "fmd;a\tපොත්\n"
    line = cli(*source, "--field", "t", "--into", "u", text='{"t": "fmd;a"}\n')
    assert json.loads(line) == {"t": "fmd;a", "u": "පොත්"}


def test_a_field_of_parquet_is_converted(cli, tmp_path):
    pq = pytest.importorskip("pyarrow.parquet")
    table = pytest.importorskip("pyarrow").table
    pq.write_table(table({"t": ["fmd;a", None, "uu\nfmd;a"]}), tmp_path / "in.parquet")
    cli("convert", "--from", "fm-abhaya", "in.parquet", "--field", "t", "-o", "out.parquet")
    assert pq.read_table(tmp_path / "out.parquet")["t"].to_pylist() == ["පොත්", None, "මම\nපොත්"]


def test_a_font_saved_as_windows_1252(cli, write):
    path = write("old.txt", "Y%S ,xldfõ md¾,sfïka;=j\r\n".encode("cp1252"))
    assert cli("convert", "--from", "fm-abhaya", path) == "ශ්‍රී ලංකාවේ පාර්ලිමේන්තුව\n"
    assert "ලංකාවේ" in cli("select", "--from", "fm-abhaya", path).split()
    assert "--from fm-abhaya" in cli.fails("phonemize", path)


@pytest.mark.parametrize(
    ("text", "advice"),
    [
        (FM, "FM Abhaya; read it with --from fm-abhaya\n"),
        (BAMINI, "Bamini; read it with --from bamini --lang ta\n"),
        (DRAWN, "read it with --from drawn\n"),
        (GARBLED, "garbled past repair, with vowel signs"),
        (STAND_INS, "garbled past repair, with stand-in glyphs"),
    ],
)
@pytest.mark.parametrize("flags", [(), ("--english",), ("--column", 1), ("--field", "t")])
def test_a_warning_names_the_location_and_what_to_do(cli, write, text, advice, flags):
    lines = [SINHALA, SINHALA, text]
    if "--field" in flags:
        lines = [json.dumps({"t": line.strip()}) + "\n" for line in lines]
    elif "--column" in flags:
        lines = [line.replace("\n", "\tx\n") for line in lines]
    write("a.txt", "".join(lines))
    write("b.txt", lines[0])
    status, _, err = cli.run("phonemize", "a.txt", "b.txt", *flags)
    [warning] = [line for line in err.splitlines(True) if ": the text " in line]
    assert status == 0
    assert warning.startswith("warning: a.txt:3: ")
    assert advice in warning


def test_damage_is_found_in_the_middle_of_a_block(cli, write):
    clean, garbled = (line * (80_000 // len(line.encode())) for line in (SINHALA, GARBLED))
    stray = "ෙපොත\n"
    err = warnings_of(cli, write("a.txt", stray + clean + garbled + clean))
    assert f"a.txt:{clean.count(chr(10)) + 2}" in err


def test_each_garbled_file_is_named(cli, write):
    for name, text in {"a": GARBLED, "b": SINHALA, "c": SINHALA * 20_000 + GARBLED * 5000}.items():
        write(f"in/{name}.txt", text)
    err = warnings_of(cli, "in", "-o", "out/", "--from", "drawn", "--jobs", 2)
    assert "warning: in/a.txt:1, in/c.txt:2" in err


@pytest.mark.parametrize(
    ("name", "advice"),
    [
        ("si-fm-abhaya", "--from fm-abhaya"),
        ("ta-bamini", "--from bamini"),
        ("si-garbled", "with vowel signs where none can be"),
        ("si-stand-ins", "with stand-in glyphs"),
    ],
)
def test_each_real_sample_gets_one_warning(cli, data, name, advice):
    err = warnings_of(cli, data / f"legacy/{name}.txt", "--lang", name[:2])
    assert advice in err
    assert err.count(": the text ") == 1


@pytest.mark.parametrize("lang", ["si", "ta"])
def test_clean_text_draws_no_warning(cli, data, write, lang):
    news = write("news.txt", lzma.decompress((data / lang / "news.txt.xz").read_bytes()))
    others = (data / lang).glob("text-*")
    assert ": the text " not in warnings_of(cli, news, *others, "--lang", lang, "-o", "out")
