"""Sinhala and Tamil that are typed in Latin letters. The rows of chat-*.tsv are model-labelled."""

import json
import os
import re
import shutil
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from sinhala_g2p import G2PError, convert
from sinhala_g2p.conversion.identification import identify_lines
from sinhala_g2p.conversion.latin_typing import LatinConverter
from sinhala_g2p.conversion.sources import TYPINGS, make_converter
from sinhala_g2p.conversion.typing_model import (
    ENGLISH_PATH,
    Costs,
    read_typing_model,
    typing_folder,
)
from sinhala_g2p.files.loading import FileLoader

ENGLISH = "The committee met on Monday, and a man in the room said that he had no time for me.\n"
PIECES = [*"aaeiknmtyqxA .,-@#<>&;`%{}\\/:5\n\0é😀ම", "th", "www.", ".com", "mama", "\ud800"]


def chat(lang):
    rows = (Path(__file__).parent / f"chat-{lang}.tsv").read_text("utf-8").splitlines()
    return [row.split("\t") for row in rows]


@pytest.mark.parametrize(
    ("typed", "written"),
    [
        ("mama gedara yanawa", "මම ගෙදර යනවා"),
        ("MAMA GEDARA YANAWA", "මම ගෙදර යනවා"),
        ("mn heta krnna ynwa", "මං හෙට කරන්න යනවා"),
        ("hariiii", "හරි"),
        ("aithihasika sthana", "ඓතිහාසික ස්ථාන"),
        ("mage phone eka charge karanna", "මගේ phone එක charge කරන්න"),
        ("api officeta bus eken yanawa", "අපි officeට bus එකෙන් යනවා"),
        ("Rs. 500k saha 5kg", "Rs. 500ක් සහ 5kg"),
        ("A. B. saha SLT", "A. B. සහ SLT"),
        ("café eke මම inne 😀", "café එකේ මම ඉන්නේ 😀"),
        ("diga 54 µm, 2 μm, 5 Ωm «mama»", "දිග 54 µm, 2 μm, 5 Ωm «මම»"),
        (ENGLISH, ENGLISH),
    ],
)
def test_singlish(typed, written):
    assert convert(typed, "singlish") == written


def test_tanglish():
    assert convert("naan officela irukken, call pannu", "tanglish") == (
        "நான் officeல இருக்கேன், call பண்ணு"
    )


@pytest.mark.parametrize(
    "kept",
    [
        *("https://mama.lk/gedara?x=oya", "www.mama.lk", "mama.lk/oya", "mama@gedara.lk", "@mama"),
        *("#gedara", "mama.pdf", '<a title="mama">', "&mama;", "`mama`", "](mama)", "{mama}", ":D"),
    ],
)
def test_addresses_and_markup_are_kept(kept):
    assert convert(f"mama {kept} yanawa", "singlish") == f"මම {kept} යනවා"


def test_a_neighbour_chooses_between_two_words():
    assert convert("giya sathiye mama giya.", "singlish") == "ගිය සතියේ මම ගියා."


@pytest.mark.parametrize("space", [" ", "  ", "\xa0"])
@pytest.mark.parametrize("end", ["", " ", "\xa0", " .", " \r\n", "\t7", " 😀"])
def test_spacing_does_not_change_the_words(space, end):
    typed = space.join(["giya", "sathiye", "mama", "giya"]) + end
    assert convert(typed, "singlish") == space.join(["ගිය", "සතියේ", "මම", "ගියා"]) + end


def test_a_colour_code_is_kept():
    assert convert("\x1b[32mmama\x1b[0m", "singlish") == "\x1b[32mමම\x1b[0m"


def test_tamil_prose_gets_the_doubling_consonant_that_its_typist_left_out():
    assert convert("avar padaththai paarththaar", "tanglish") == "அவர் படத்தைப் பார்த்தார்"
    assert convert("avar padaththai eduththaar", "tanglish") == "அவர் படத்தை எடுத்தார்"


def test_a_word_that_no_text_has_is_read_by_its_letters():
    assert convert("pulundarisippu", "singlish") == "පුළුන්දරිසිප්පු"


@pytest.mark.parametrize("source", TYPINGS)
def test_most_words_of_chat_are_right(source):
    pairs = [
        pair
        for typed, written in chat(TYPINGS[source].lang)
        for pair in zip(convert(typed, source).split(), written.split(), strict=True)
    ]
    assert sum(given == right for given, right in pairs) > 0.85 * len(pairs)


@pytest.mark.parametrize(
    ("lexicon", "written"),
    [
        ({"Nila": "නීලා"}, "නීලා, නීලාට, නිල"),
        ({"nila": "නීලා"}, "නීලා, නීලාට, නීලා"),
        ({"Nila": "n iː l aː"}, "Nila, Nilaට, නිල"),
        ([{"Nila": "නීල"}, {"Nila": "නීලා"}], "නීලා, නීලාට, නිල"),
        ({"Nila, Nilata": "ඔවුන්", "NILA, NILATA, NILA": "අපි"}, "ඔවුන්, නිල"),
    ],
)
def test_a_lexicon_wins(lexicon, written):
    assert convert("Nila, Nilata, nila", "singlish", lexicon=lexicon) == written


def test_the_commands_take_a_lexicon(cli, write):
    options = "--from", "singlish", "--lexicon", write("names.tsv", "Nila\tනීලා\nJorge\thoːheː\n")
    assert cli("convert", *options, text="Nila saha Jorge\n") == "නීලා සහ Jorge\n"
    assert cli("phonemize", *options, text="Nila saha Jorge\n") == "niːlaː saha hoːheː\n"


def test_the_source_implies_its_language_in_records_and_markup(cli):
    record = cli("normalize", "--from", "tanglish", "--field", "t", text='{"t": "naan 2"}\n')
    assert json.loads(record) == {"t": "நான் இரண்டு"}
    marked_up = "**mama** [gedara](oya) yanawa\n"
    said = cli("normalize", "--from", "singlish", "--markup", "markdown", text=marked_up)
    assert said == "මම ගෙදර යනවා\n"


@pytest.mark.parametrize("flags", [(), ("--english",)])
@pytest.mark.parametrize("source", TYPINGS)
def test_a_typed_file_draws_a_warning_that_names_the_flag(cli, write, source, flags):
    path = write("chat.txt", "".join(f"{typed}\n" for typed, _ in chat(TYPINGS[source].lang)))
    assert f"read it with --from {source}" in cli.run("phonemize", path, *flags)[2]
    assert "read it with" not in cli.run("phonemize", path, "--from", source)[2]


def test_a_typed_line_that_looks_like_a_font_does_not_change_the_warning(cli):
    line = "meh oyata mokakd"
    assert identify_lines(line.encode()).certain
    warnings = cli.run("phonemize", text=f"mama gedara yanawa\n{line}\n")[2]
    assert "--from singlish" in warnings
    assert "font" not in warnings


def test_a_font_among_typed_lines_draws_both_warnings(cli):
    typed = "".join(f"{typed}\n" for typed, _ in chat("si"))
    warnings = cli.run("phonemize", text=f"{typed}uu wo fmd;a ;=kla .;a;d\n")[2]
    assert "--from singlish" in warnings
    assert "--from fm-abhaya" in warnings


def test_a_typed_field_draws_the_warning_too(cli):
    text = '{"title": "The weather in the morning", "t": "mama gedara yanawa"}\n'
    assert "--from singlish" in cli.run("phonemize", "--field", "t", text=text)[2]
    assert "--from" not in cli.run("phonemize", "--field", "title", text=text)[2]


def test_a_typed_field_draws_the_warning_beside_escaped_letters(cli):
    text = json.dumps({"typed": "mama gedara yanawa", "written": "මම ගෙදර යනවා"}) + "\n"
    assert "--from singlish" in cli.run("phonemize", "--field", "typed", text=text)[2]
    assert "--from" not in cli.run("phonemize", "--field", "written", text=text)[2]


@pytest.mark.parametrize(
    "text",
    [
        ENGLISH,
        "Saya akan pergi ke pasar bersama keluarga saya pada hari Minggu.\n",
        "මම අද උදේ ගෙදර සිට පාසලට ගියා.\n" * 3 + "mama gedara yanawa\n",
    ],
)
def test_other_text_draws_no_such_warning(cli, text):
    assert "--from" not in cli.run("phonemize", text=text)[2]


@given(st.lists(st.sampled_from(PIECES)).map("".join), st.sampled_from(list(TYPINGS)))
def test_nothing_but_latin_letters_is_ever_changed(text, source):
    def skeleton(text):
        return re.sub("[A-Za-z\u0b80-\u0dff\u200d]", "", text)

    assert skeleton(convert(text, source)) == skeleton(text)


@given(st.binary(), st.sampled_from(list(TYPINGS)))
def test_no_bytes_crash_it(data, source):
    assert make_converter(source, [], FileLoader())(data).count(b"\n") == data.count(b"\n")


def test_a_huge_word_stays_and_a_huge_line_is_converted():
    assert convert("ka" * 100_000, "singlish") == "ka" * 100_000
    assert convert("mama gedara " * 5000, "singlish") == "මම ගෙදර " * 5000


def test_the_result_is_the_same_on_threads_and_after_the_cache_has_filled():
    converter = LatinConverter("si", {})
    lines = [typed.encode() for typed, _ in chat("si")]
    expected = list(map(converter.convert, lines))
    letters = str.maketrans("0123456789", "kmnptrslaq")
    converter.convert(" ".join(map(str, range(140_000))).translate(letters).encode())
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(converter.convert, lines * 20)) == expected * 20


@pytest.mark.parametrize("source", TYPINGS)
def test_a_languages_data_is_under_3_mb(source):
    paths = [*Path(typing_folder(TYPINGS[source].lang)).iterdir(), ENGLISH_PATH]
    assert sum(map(os.path.getsize, paths)) < 3_000_000


def test_native_text_loads_no_typing_model(examples):
    command = [sys.executable, "-X", "importtime", "-m", "sinhala_g2p", "phonemize"]
    done = subprocess.run([*command, examples / "news.txt"], capture_output=True, check=True)
    assert b"typing_hint" in done.stderr
    assert b"transliteration" not in done.stderr


@pytest.mark.parametrize("name", ["channel", "ngrams", "pairs", "reranker"])
def test_a_damaged_model_is_reported(tmp_path, name):
    folder = shutil.copytree(typing_folder("si"), tmp_path / "typing")
    (folder / f"{name}.weights").write_bytes(b"\xff" * 64)
    with pytest.raises(G2PError, match="typing: the"):
        read_typing_model(str(folder), Costs())
