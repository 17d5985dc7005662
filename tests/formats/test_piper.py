"""Tests Piper's training rows, and the checks on the columns that they come from."""

import csv
import io
import json
import subprocess
import unicodedata

import pytest


def test_the_piper_recipe_maps_every_symbol_to_an_id(corpus, metadata, write, tmp_path, examples):
    ids = pytest.importorskip("piper.phoneme_ids")
    _, _, (_, *lang) = corpus
    subprocess.run(
        [examples.parent / "piper.sh", write("m.csv", metadata), tmp_path, *lang], check=True
    )
    id_map = json.loads((tmp_path / "phonemes.json").read_bytes())
    rows = list(
        csv.reader(io.StringIO((tmp_path / "metadata.csv").read_text("utf-8")), delimiter="|")
    )
    assert [name for name, _ in rows] == [f"take{n}.wav" for n in range(metadata.count("\n"))]
    for _, phonemes in rows:
        symbols = list(unicodedata.normalize("NFD", phonemes))
        assert len(ids.phonemes_to_ids(symbols, id_map)) == 2 * len(symbols) + 3


def test_piper_keeps_prenasalised_stops_apart(cli):
    assert cli("phonemize", "--format", "piper", text='a|"කඳ" hello කද') == "a|kaⁿdə kadə\n"
    assert {"ᵐ", "ⁿ", "ᵑ"} < json.loads(cli("inventory", "--format", "piper")).keys()


def test_piper_keeps_an_opening_quote_against_its_word(cli):
    assert cli("phonemize", "--format", "piper", text="a|මම 'අද'ආවා") == "a|mamə 'adə' aːwaː\n"


def test_piper_attaches_one_mark_to_a_word_in_the_espeak_set(cli):
    out = cli("phonemize", "--format", "piper", "--phoneset", "espeak", text="a|, මම – ගම ?! ඔහු")
    assert out == "a|mˈɐmə; ɡˈɐmə? ˈohu\n"


def test_piper_names_each_row_that_lacks_a_word(cli):
    text = "".join(f"{n}.wav|මම{' 中文' if n % 2 else ''}\n" for n in range(50))
    _, out, err = cli.run("phonemize", "--format", "piper", text=text)
    assert (out.count("\n"), err.count("cannot say '中文', so the row lacks it")) == (50, 25)
    assert "standard input:50: " in err
    assert "--skip-unsaid" in err
    _, out, err = cli.run("phonemize", "--format", "piper", "--skip-unsaid", "-j", 2, text=text)
    assert out == "".join(f"{n}.wav|mamə\n" for n in range(0, 50, 2))
    assert err.count("so the row is left out") == 25


def test_piper_asks_for_the_audio_column_if_the_speaker_comes_first(cli, write):
    table = write("cv.tsv", f"client_id\tpath\tsentence\tup_votes\n{'c4' * 64}\ta.mp3\tමම\t2\n")
    command = "phonemize", table, "--format", "piper", "--column", "sentence"
    assert "give --audio-column path" in cli.fails(*command)
    assert cli(*command, "--audio-column", "path") == "a.mp3|mamə\n"
    assert cli(*command, "--audio-column", 2, "--speaker-column", "up_votes") == "a.mp3|2|mamə\n"
    assert "no column 'file'" in cli.fails(*command, "--audio-column", "file")


@pytest.mark.parametrize("row", ["anura|a.wav|මම", "|මම", f"{'c4' * 64}|a|මම"])
def test_piper_refuses_what_is_no_file_name(cli, row):
    assert "--audio-column" in cli.fails(
        "phonemize", "--format", "piper", "--delimiter", "bar", text=row
    )


@pytest.mark.parametrize(
    ("row", "flags"),
    [
        ("මම ආවා|take1.wav", ""),
        ("මම ආවා|take.wav", "--english"),
        ("මම ආවා|take1.wav", "--skip-unsaid"),
        ("මම ආවා|take1.wav", "--audio-column 1"),
        ("මම ආවා|my take 1.WAV", ""),
        ("මම ආවා|sin_2241_0329", "--audio-column 1"),
        ("මම|0001", ""),
        ("මම|intro", "--english"),
        ("මම ආවා|clips/a", "--english"),
        ("මම ආවා|කතාව1", ""),
        ("Good morning|take1", "--english"),
        ("Hello|LJ001-0001", "--english"),
        ("uu wdjd|take1", "--from fm-abhaya"),
    ],
)
def test_piper_refuses_swapped_columns(cli, row, flags):
    command = "phonemize", "--format", "piper", *flags.split()
    assert "swapped" in (error := cli.fails(*command, text=row))
    assert "give --column 1 --audio-column 2" in error
    out = cli(*command, "--column", 1, "--audio-column", 2, text=row)
    assert out.startswith(row.partition("|")[2] + "|")


@pytest.mark.parametrize(
    "row",
    [
        "a|2024",
        "take 1|මම",
        "කතාව|මම ආවා",
        "කතාව_1|hello",
        "intro|Hello.",
        "my take.wav|3",
        "a.wav|මම take.wav",
        "a1|COVID-19",
    ],
)
def test_piper_accepts_unusual_names_and_texts(cli, row):
    out = cli("phonemize", "--format", "piper", "--english", text=row)
    assert out.startswith(row.partition("|")[0] + "|")


def test_piper_reads_metadata_from_a_spreadsheet(cli):
    assert cli("phonemize", "--format", "piper", text='"a.wav"|"මම"|\n') == "a.wav|mamə\n"
