"""Runs the recipes in pipelines/ on its examples. The cluster's tests run `cluster.sh`."""

import ast
import importlib.util
import json
import random
import re
import shlex
import subprocess
import sys
import unicodedata
import wave
from itertools import pairwise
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
    recipe("prepare_piper.py", examples / "metadata.csv", ".")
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
    assert "not its folder" in error(".", "out.wav")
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
    assert out == "[[ mˈɐmə ˈaːwaː mˈɐmə mˈɐmə kˈɐndə ɡˈɐŋɡə ˈɐmbə. bˈuk ]]\n"
    assert "line 2: cannot say" in err


@pytest.mark.parametrize("lang", ["si", "ta"])
def test_the_espeak_set_has_only_what_a_voice_knows(voice, lang):
    g2p = Phonemizer(lang, phoneset="espeak", foreign="drop", english=True, aspirates=True)
    written = "".join([g2p.phonemize(AWKWARD.strip()), *g2p.inventory])
    known = set(settings_of(voice)["phoneme_id_map"]) - set("^_$")
    assert set(unicodedata.normalize("NFD", written)) <= known


def test_piper(recipe, examples, tmp_path):
    recipe("prepare_piper.py", examples / "metadata.csv", "out")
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

    err = recipe(
        "prepare_piper.py", write("m.csv", FOUR_COLUMNS), "my voice", "--speaker-column", "4"
    )[1]
    _, *words = shlex.split(err.partition("piper.train")[2].replace("\\\n", ""))
    flags = dict(zip(words[::2], words[1::2], strict=True))
    assert flags.pop("--model.num_speakers") == "2"
    assert set(names[: -len(parameters.defaults)]) <= flags.keys() <= set(names)
    rows = (tmp_path / flags["--data.csv_path"]).read_text("utf-8").splitlines()
    assert rows == ["a_1|anura|ˈmamə", "a_2|mala|ˈohu", "a_3|mala|ˈadə"]
    assert "num_speakers" not in recipe("prepare_piper.py", "m.csv", "out")[1]


def transcripts(folder):
    paths = (folder / "corpus").rglob("*.lab")
    return {p.relative_to(folder / "corpus").as_posix(): p.read_text("utf-8") for p in paths}


def test_aligner(recipe, examples, write, tmp_path):
    recipe("prepare_aligner.py", examples / "metadata.csv", "out")
    assert transcripts(tmp_path / "out")["take1.lab"] == "මම පොත් තුනක් ගත්තා\n"
    write("m.csv", "wavs/a1.wav|මම 中文 book\nc.OGG|මම\nclips\\d.1.flac|මම\nLJ.2|මම\n")
    recipe("prepare_aligner.py", "m.csv", ".")
    assert transcripts(tmp_path).keys() == {"a1.lab", "c.lab", "d.1.lab", "LJ.2.lab"}
    assert transcripts(tmp_path)["a1.lab"] == "මම 中文 book\n"
    assert (tmp_path / "dictionary.txt").read_text("utf-8") == "book\tb u k\nමම\tm a m ə\n"


@pytest.mark.parametrize("options", [["--phoneset", "ascii"], ["--aspirates", "--phoneset=ascii"]])
def test_aligner_with_a_phone_set(recipe, cli, write, tmp_path, options):
    recipe("prepare_aligner.py", write("m.csv", "a.wav|ධර්ම\n"), ".", *options, "--lang", "si")
    expected = cli("dictionary", "--format", "mfa", "--variants", 2, *options, text="ධර්ම\n")
    assert (tmp_path / "dictionary.txt").read_text("utf-8") == expected
    assert transcripts(tmp_path) == {"a.lab": "ධර්ම\n"}


def test_aligner_takes_an_id_before_a_speaker(recipe, write, tmp_path):
    recipe("prepare_aligner.py", write("m.csv", "mala|sin_001|මම\nanura|sin_002|ඔහු\n"), ".")
    assert transcripts(tmp_path) == {"sin_001.lab": "මම\n", "sin_002.lab": "ඔහු\n"}


def test_aligner_names_the_rows_that_it_cannot_use(recipe, write, tmp_path):
    err = recipe("prepare_aligner.py", write("m.csv", "a.wav|මම|\n||\nb.wav|...|\n"), ".")[1]
    assert transcripts(tmp_path) == {"a.lab": "මම\n"}
    assert "line 3 is left out: the row has no words" in err
    assert "a bar" in recipe("prepare_aligner.py", write("m.csv", "මම\n"), ".", fails=True)[1]


@pytest.mark.parametrize(
    ("table", "options", "text"),
    [
        (FOUR_COLUMNS, [], "මම"),
        (FOUR_COLUMNS, ["--column", "2"], "mama"),
        ("id|roman|text|speaker\n" + FOUR_COLUMNS, [], "මම"),
        ("id|roman|text|speaker\n" + FOUR_COLUMNS, ["--column=roman"], "mama"),
        ("client\tpath\tsentence\tvotes\nc4\ta_1.mp3\tමම\t2\n", [], "මම"),
        ('a_1,"මම,\nඔහු",anura\n', [], "මම ඔහු"),
        ('a_1|"මම ""ඔහු"""|anura\n', [], "මම ඔහු"),
        ('a_1\t"මම\tඔහු"\na_2\tඅද\n', [], "මම ඔහු"),
        ("a_1|nāṉ|நான்|mala\n", ["--lang", "ta"], "நான்"),
    ],
)
def test_aligner_finds_the_transcript(recipe, write, tmp_path, table, options, text):
    recipe("prepare_aligner.py", write("m.csv", table), ".", *options)
    found = transcripts(tmp_path)
    assert found["a_1.lab"].split() == text.split()
    assert "id.lab" not in found
    dictionary = (tmp_path / "dictionary.txt").read_text("utf-8").splitlines()
    assert {line.split("\t")[0] for line in dictionary} == set("".join(found.values()).split())


def test_aligner_with_stems_that_repeat(recipe, write, tmp_path):
    recipe("prepare_aligner.py", write("m.csv", "w/anura/1.wav|මම\nw/mala/1.wav|ඔහු\n"), ".")
    assert transcripts(tmp_path) == {"anura/1.lab": "මම\n", "mala/1.lab": "ඔහු\n"}
    assert (tmp_path / "text").read_text("utf-8") == "anura_1 මම\nmala_1 ඔහු\n"
    twice = write("m.csv", "1.wav|මම\n1.mp3|ඔහු\n")
    assert "1.lab" in recipe("prepare_aligner.py", twice, ".", fails=True)[1]


def test_the_recipe_for_chunks_says_the_same_in_plain_and_async_code(recipe):
    lines = recipe("chunks.py")[0].splitlines()
    assert [line.split("\t")[0] for line in lines[:3]] == ["exclamation", "statement", "question"]
    assert lines[3:] == lines[:3]


def table(report):
    """Return the numbers in each row of a recipe's report, by the row's name."""
    rows = [re.split(" {2,}", line) for line in report.splitlines()[1:]]
    return {name: [float(cell.rstrip("%")) for cell in cells] for name, *cells in rows}


@pytest.fixture
def error_rates(recipe, write):
    pytest.importorskip("jiwer")

    def run(references, hypotheses, *options, fails=False):
        files = write("said.txt", references), write("heard.txt", hypotheses)
        out, err = recipe("word_error_rate.py", *files, *options, fails=fails)
        return table(out), err

    return run


@pytest.mark.parametrize(
    ("lang", "reference", "hypothesis"),
    [
        ("si", "රු. 500", "රුපියල් පන් සියය"),
        ("si", "අපේ රට", "අෙප් රට"),
        ("si", "ශ්‍රී ලංකාව", "ශ්රී ලංකාව"),
        ("si", "“මම, ආවා!”", "මම ආවා"),
        ("si", "Bus එක", "බස් එක"),
        ("ta", "3 புத்தகங்கள்.", "மூன்று புத்தகங்கள்"),
    ],
)
def test_another_way_to_write_a_word_is_no_error(error_rates, lang, reference, hypothesis):
    rates, err = error_rates(reference, hypothesis, "--lang", lang)
    assert rates["standard"][0] == 0 < rates["raw"][0]
    assert err == ""


def test_word_errors_are_counted_over_all_the_lines(error_rates):
    references = "\ufeffමම පොත් 3ක්\tගත්තා\r\nඔහු\u2028ආවා\r\n\r\nඅද ගෙදර\r\n"
    rates, _ = error_rates(references, "මම පොත් 4ක් ගත්තා\n\nඅපි\nඅද ගෙදර")
    assert rates["standard"] == rates["raw"] == [50, 8, 1, 2, 1]


def test_foreign_text_is_scored_and_reported(error_rates):
    rates, err = error_rates("මම\nමම நான்\n", "මම\nමම நீ\n")
    assert rates["standard"][1:] == [3, 1, 0, 0]
    assert "said.txt, line 2: cannot say 'நான்'" in err


def test_word_error_rate_names_what_is_wrong(error_rates, recipe):
    assert re.search("2 in .*said.txt and 1 in", error_rates("මම\nඔහු\n", "මම\n", fails=True)[1])
    assert "heard.txt, line 2" in error_rates("මම\nඔහු\n", b"a\n\xff\n", fails=True)[1]
    assert "no words" in error_rates("...\n", "මම\n", fails=True)[1]
    assert "xx" in error_rates("මම", "මම", "--lang", "xx", fails=True)[1]
    assert "none.txt" in recipe("word_error_rate.py", "none.txt", "heard.txt", fails=True)[1]


@pytest.fixture
def recording_script(recipe, write, tmp_path):
    def run(corpus, *options):
        arguments = write("corpus.txt", corpus), "script.txt", "--min-syllables", "2", *options
        report = table(recipe("recording_script.py", *arguments)[0])
        return (tmp_path / "script.txt").read_text("utf-8").splitlines(), report

    return run


@pytest.mark.parametrize(
    ("sentence", "diphones"),
    [("කී සූ", "_k ki is su u_"), ("“කී,” - සූ.", "_k ki i_ _s su u_"), ("කී කී කී", "_k ki ik i_")],
)
def test_diphones_cross_words_but_not_pauses(recording_script, sentence, diphones):
    assert recording_script(sentence)[1]["script"][2] == len(diphones.split())


def test_a_script_has_only_distinct_sentences_that_can_be_read(recording_script):
    corpus = "පොත් 3ක්. පොත් තුනක්!\nමම book\nනෑ\nඅපි හෙට උදේ ගමට යනවා\nඅෙප් රට\n"
    script, report = recording_script(corpus, "--max-syllables", "6")
    assert script == ["පොත් තුනක්.", "අපේ රට"]
    assert report["all usable sentences"][:2] == [2, 7]


def test_a_script_is_what_the_plain_greedy_method_chooses(recording_script, g2p):
    def diphones(line):
        phonemes = [phoneme for word in line.split() for phoneme in g2p.pronounce(word).phonemes]
        return set(pairwise(["_", *phonemes, "_"]))

    rng = random.Random(0)
    words = [consonant + vowel for consonant in "කසමලපද" for vowel in "ාීූේෝ"]
    lines = [" ".join(rng.choices(words, k=rng.randint(2, 6))) for _ in range(150)]
    missing, expected = set().union(*map(diphones, lines)), []
    while missing:
        best = max(lines, key=lambda line: (len(diphones(line) & missing), -len(line)))
        expected.append(best)
        missing -= diphones(best)

    script, report = recording_script("\n".join(lines))
    assert script == expected
    sentences, syllables, _, coverage = report["script"]
    assert coverage == 100 > report["random, as many syllables"][3]
    assert report["random, as many sentences"][0] == sentences
    assert syllables <= report["random, as many syllables"][1] < syllables + 6
    assert recording_script("\n".join(lines))[1] == report
    assert recording_script("\n".join(lines), "--seed", "1")[1] != report
    assert recording_script("\n".join(lines), "--max-sentences", "3")[0] == expected[:3]


def test_recording_script_names_what_is_wrong(recipe, examples, write, tmp_path):
    def error(*arguments):
        return recipe("recording_script.py", *arguments, fails=True)[1]

    news = examples / "news.txt"
    assert "none.txt" in error("none.txt", "script.txt")
    assert "bad.txt, line 2" in error(write("bad.txt", b"a\n\xff\n"), "script.txt")
    assert "overwrite" in error("bad.txt", "./bad.txt")
    assert "check --lang" in error(news, "script.txt", "--lang", "ta")
    assert "must be from 1" in error(news, "script.txt", "--max-syllables", "5")
    assert "at least 1" in error(news, "script.txt", "--max-sentences", "0")
    assert not (tmp_path / "script.txt").exists()


def test_pipe_corpus_gives_each_line_through_several_parts(recipe, write, tmp_path):
    lines = ["මම ආවා.", "", "රු. 5ක් book", "මම ආවා.", "  ඔහු"]
    corpus = write("corpus.txt", "".join(f"{line}\n" for line in lines))
    recipe("pipe_corpus.py", corpus, "out.txt", "--part-size", "2")
    written = (tmp_path / "out.txt").read_text("utf-8")
    assert written.splitlines() == list(map(Phonemizer().phonemize, lines))
    assert "exists" in recipe("pipe_corpus.py", corpus, corpus, fails=True)[1]
