"""Runs the recipes in pipelines/ on its examples. The cluster's tests run `cluster.sh`."""

import ast
import importlib.util
import json
import shlex
import subprocess
import sys
import unicodedata
import wave
from pathlib import Path

import numpy as np
import pytest

from sinhala_g2p import Phonemizer

FOUR_COLUMNS = "a_1|mama|මම|anura\na_2|ohu|ඔහු|mala\na_3|ada|අද|mala\n"
AWKWARD = "මම\xa0ආවා ^ මම_මම ]] “කඳ” ~ ගඟ | අඹ… book\n"


@pytest.fixture
def recipe(examples, tmp_path):
    def run(name, *arguments, text="", fails=False):
        interpreter = [sys.executable] if name.endswith(".py") else []
        command = [*interpreter, examples.parent / name, *arguments]
        done = subprocess.run(command, input=text.encode(), capture_output=True, cwd=tmp_path)
        assert b"Traceback" not in done.stderr, done.stderr
        assert (done.returncode != 0) == fails, done.stderr
        return done.stdout.decode(), done.stderr.decode()

    return run


def settings_of(voice):
    with open(f"{voice}.json", "rb") as file:
        return json.load(file)


def samples(path):
    with wave.open(str(path)) as file:
        assert (file.getnchannels(), file.getframerate()) == (1, 22050)
        return np.frombuffer(file.readframes(file.getnframes()), "<i2")


@pytest.mark.parametrize(("lang", "name", "count"), [("si", "news", 4), ("ta", "tamil", 1)])
def test_speak(recipe, voice, examples, tmp_path, lang, name, count):
    text = (examples / f"{name}.txt").read_text("utf-8")
    assert recipe("speak.py", voice, "out.wav", "--lang", lang, text=text) == ("", "")
    sound = samples(tmp_path / "out.wav")
    assert 8 < len(Phonemizer(lang).pronounce(text).phonemes) / (len(sound) / 22050) < 20
    assert sound.std() > 1000
    # Each sentence ends in a pause, which is a long run of samples that are zero.
    gaps = np.diff(np.flatnonzero(np.append(sound, 1)))
    assert np.count_nonzero(gaps > 6000) == count


def test_speak_with_a_voice_that_has_our_symbols(recipe, voice, examples, write, tmp_path):
    """The weights are the English voice's, under the id map that training would have had."""
    recipe("piper.sh", examples / "metadata.csv", ".")
    ours = {"phoneme_type": "text", "phoneme_id_map": settings_of(voice)["phoneme_id_map"]}
    (tmp_path / "own.onnx").symlink_to(voice)
    write("own.onnx.json", json.dumps(settings_of(voice) | ours))
    assert "no sound for ⁿ" in recipe("speak.py", "own.onnx", "out.wav", text="කඳ")[1]
    ours["phoneme_id_map"] = json.loads((tmp_path / "phonemes.json").read_bytes())
    write("own.onnx.json", json.dumps(settings_of(voice) | ours))
    assert recipe("speak.py", "own.onnx", "out.wav", text="කඳ සහ කද.") == ("", "")
    assert samples(tmp_path / "out.wav").any()


def test_speak_names_what_is_wrong(recipe, voice, write, tmp_path):
    def error(*arguments, text="මම"):
        return recipe("speak.py", *arguments, text=text, fails=True)[1]

    assert "none.onnx.json: No such file" in error("none.onnx", "out.wav")
    write("bad.onnx", "text")
    write("bad.onnx.json", json.dumps(settings_of(voice)))
    assert "not an ONNX model" in error("bad.onnx", "out.wav")
    assert "--speaker" in error(voice, "out.wav", "--speaker", "1")
    assert "check --lang" in error(voice, "out.wav", text="நான்")
    assert not (tmp_path / "out.wav").exists()


def test_stream(recipe, examples):
    tamil = (examples / "tamil.txt").read_text("utf-8")
    assert recipe("stream.py", "--lang", "ta", text=tamil)[0].startswith("[[ nˈaːn mˈuːnrʉ ")
    out, err = recipe("stream.py", text=AWKWARD + tamil.replace("3", "") + "...\n")
    assert out == "[[ mˈɐmə ˈaːwaː mˈɐmə mˈɐmə kˈɐndə ɡˈɐŋɡə ˈɐmbə. ]]\n[[ bˈuk ]]\n"
    assert "line 2: cannot say" in err


@pytest.mark.parametrize("lang", ["si", "ta"])
def test_the_espeak_set_has_only_what_a_voice_knows(voice, lang):
    g2p = Phonemizer(lang, phoneset="espeak", foreign="drop", english=True, aspirates=True)
    written = "".join([g2p.phonemize(AWKWARD.strip()), *g2p.inventory])
    known = set(settings_of(voice)["phoneme_id_map"]) - set("^_$")
    assert set(unicodedata.normalize("NFD", written)) <= known


def test_piper(recipe, examples, tmp_path):
    recipe("piper.sh", examples / "metadata.csv", "out")
    rows = (tmp_path / "out/metadata.csv").read_text("utf-8").splitlines()
    assert rows[0] == "take1.wav|ˈmamə ˈpot ˈtunak ˈɡatˌtaː."
    assert set(rows[1].partition("|")[2]) <= set(
        json.loads((tmp_path / "out/phonemes.json").read_bytes())
    )


def test_piper_prints_a_command_with_the_flags_that_piper_has(recipe, write, tmp_path):
    spec = importlib.util.find_spec("piper") or pytest.skip("piper-tts is not installed")
    dataset = Path(spec.origin).parent / "train/vits/dataset.py"
    if not dataset.exists() or "phonemes_path" not in dataset.read_text("utf-8"):
        pytest.skip("training needs piper-tts 1.5")
    # Importing the module would need PyTorch, so its parameters are read from its source.
    [parameters] = [
        node.args
        for node in ast.walk(ast.parse(dataset.read_bytes()))
        if isinstance(node, ast.FunctionDef) and "csv_path" in [a.arg for a in node.args.args]
    ]
    names = [f"--data.{parameter.arg}" for parameter in parameters.args[1:]]

    err = recipe("piper.sh", write("m.csv", FOUR_COLUMNS), "my voice", "--speaker-column", "4")[1]
    _, *words = shlex.split(err.partition("piper.train")[2].replace("\\\n", ""))
    flags = dict(zip(words[::2], words[1::2], strict=True))
    assert flags.pop("--model.num_speakers") == "2"
    assert set(names[: -len(parameters.defaults)]) <= flags.keys() <= set(names)
    rows = (tmp_path / flags["--data.csv_path"]).read_text("utf-8").splitlines()
    assert rows == ["a_1|anura|ˈmamə", "a_2|mala|ˈohu", "a_3|mala|ˈadə"]
    assert "num_speakers" not in recipe("piper.sh", "m.csv", "out")[1]


def transcripts(folder):
    paths = (folder / "corpus").rglob("*.lab")
    return {p.relative_to(folder / "corpus").as_posix(): p.read_text("utf-8") for p in paths}


def test_aligner(recipe, examples, write, tmp_path):
    recipe("aligner.sh", examples / "metadata.csv", "out")
    assert transcripts(tmp_path / "out")["take1.lab"] == "මම පොත් තුනක් ගත්තා\n"
    write("m.csv", "wavs/a1.wav|මම 中文 book\nc.OGG|මම\nclips\\d.1.flac|මම\nLJ.2|මම\n")
    recipe("aligner.sh", "m.csv", ".")
    assert transcripts(tmp_path).keys() == {"a1.lab", "c.lab", "d.1.lab", "LJ.2.lab"}
    assert transcripts(tmp_path)["a1.lab"] == "මම 中文 book\n"
    assert (tmp_path / "dictionary.txt").read_text("utf-8") == "book\tb u k\nමම\tm a m ə\n"


@pytest.mark.parametrize("options", [["--phoneset", "ascii"], ["--aspirates", "--phoneset=ascii"]])
def test_aligner_with_a_phone_set(recipe, cli, write, tmp_path, options):
    recipe("aligner.sh", write("m.csv", "a.wav|ධර්ම\n"), ".", *options, "--lang", "si")
    expected = cli("dictionary", "--format", "mfa", "--variants", 2, *options, text="ධර්ම\n")
    assert (tmp_path / "dictionary.txt").read_text("utf-8") == expected
    assert transcripts(tmp_path) == {"a.lab": "ධර්ම\n"}


def test_aligner_names_the_rows_that_it_cannot_use(recipe, write, tmp_path):
    err = recipe("aligner.sh", write("m.csv", "a.wav|මම|\n||\nb.wav|...|\n"), ".")[1]
    assert transcripts(tmp_path) == {"a.lab": "මම\n"}
    assert "line 3 is left out: the row has no words" in err
    assert "a bar" in recipe("aligner.sh", write("m.csv", "මම\n"), ".", fails=True)[1]


@pytest.mark.parametrize(
    ("table", "options", "text"),
    [
        (FOUR_COLUMNS, [], "මම"),
        (FOUR_COLUMNS, ["--column", "2"], "mama"),
        ("id|roman|text|speaker\n" + FOUR_COLUMNS, [], "මම"),
        ("id|roman|text|speaker\n" + FOUR_COLUMNS, ["--column=roman"], "mama"),
        ("client\tpath\tsentence\tvotes\nc4\ta_1.mp3\tමම\t2\n", [], "මම"),
        ('a_1,"මම,\nඔහු",anura\n', [], "මම ඔහු"),
        ("a_1|nāṉ|நான்|mala\n", ["--lang", "ta"], "நான்"),
    ],
)
def test_aligner_finds_the_transcript(recipe, write, tmp_path, table, options, text):
    recipe("aligner.sh", write("m.csv", table), ".", *options)
    found = transcripts(tmp_path)
    assert found["a_1.lab"].split() == text.split()
    assert "id.lab" not in found
    dictionary = (tmp_path / "dictionary.txt").read_text("utf-8").splitlines()
    assert {line.split("\t")[0] for line in dictionary} == set("".join(found.values()).split())


def test_aligner_with_stems_that_repeat(recipe, write, tmp_path):
    recipe("aligner.sh", write("m.csv", "w/anura/1.wav|මම\nw/mala/1.wav|ඔහු\n"), ".")
    assert transcripts(tmp_path) == {"anura/1.lab": "මම\n", "mala/1.lab": "ඔහු\n"}
    assert (tmp_path / "text").read_text("utf-8") == "anura_1 මම\nmala_1 ඔහු\n"
    twice = write("m.csv", "1.wav|මම\n1.mp3|ඔහු\n")
    assert "1.lab" in recipe("aligner.sh", twice, ".", fails=True)[1]


def test_the_recipe_for_chunks_says_the_same_in_plain_and_async_code(recipe):
    lines = recipe("chunks.py")[0].splitlines()
    assert [line.split("\t")[0] for line in lines[:3]] == ["exclamation", "statement", "question"]
    assert lines[3:] == lines[:3]
