"""Tests the `speak` command, on small models whose audio shows their input."""

import html
import json
import os
import signal
import wave

import pytest

from sinhala_g2p import Voice

TEXT = "මම පොත් 3ක් ගත්තා. ඔහු ආවා ද?\n"


@pytest.fixture
def speak(make_voice):
    """Return the start of a command that speaks with a small voice."""
    return "speak", "--voice", make_voice()


@pytest.fixture
def expected(speak):
    """Return the utterances that the library makes of `TEXT`."""
    return list(Voice(speak[-1]).speak(TEXT))


def read_wav(path):
    with wave.open(str(path)) as file:
        assert file.getparams()[:3] == (1, 2, 400)
        return file.readframes(file.getnframes())


def test_a_wav_file_and_a_raw_one_have_the_audio_of_the_library(cli, speak, expected, tmp_path):
    assert cli.run(*speak, "-o", "out.wav", text=TEXT) == (0, "", "")
    cli(*speak, "-o", "out.raw", text=TEXT)
    audio = b"".join(utterance.audio for utterance in expected)
    assert read_wav(tmp_path / "out.wav") == (tmp_path / "out.raw").read_bytes() == audio


@pytest.mark.parametrize("speaker", ["1", "mala"])
def test_the_options_reach_the_voice(cli, make_voice, tmp_path, speaker):
    path = make_voice(num_speakers=3, speaker_id_map={"mala": 1})
    text = "**நான்** இன்று வந்தேன், அவன் book நாளை வருவான்"
    flags = "--lang ta --markup markdown --speed .5 --volume 2 --max-syllables 6 --no-stress"
    command = "speak", "--voice", path, "--speaker", speaker, "--no-english", *flags.split()
    cli(*command, "-o", "out.wav", text=text)
    options = {"lang": "ta", "markup": "markdown", "stress": False, "english": False}
    voice = Voice(path, speaker=1, speed=0.5, volume=2, max_syllables=6, **options)
    assert read_wav(tmp_path / "out.wav") == b"".join(u.audio for u in voice.speak(text))


def test_a_pipe_gets_audio_before_the_text_ends_and_may_close(cli, speak, expected):
    with cli.start(*speak) as process:
        process.stdin.write(TEXT.strip().encode())
        process.stdin.flush()
        assert process.stdout.read(len(expected[0].audio)) == expected[0].audio
        process.stdout.close()
        process.stdin.close()
        assert (process.stderr.read(), process.wait()) == (b"", 141)


def test_ctrl_c_leaves_the_old_file(cli, speak, write, tmp_path):
    old = write("out.wav", "old")
    os.mkfifo(tmp_path / "times.jsonl")
    # A test run in the background passes on an ignored SIGINT.
    as_in_a_terminal = {"preexec_fn": lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)}
    with cli.start(*speak, "-o", old, "--timings", "times.jsonl", **as_in_a_terminal) as process:
        process.stdin.write(TEXT.encode())
        process.stdin.flush()
        with open(tmp_path / "times.jsonl", "rb") as times:
            assert json.loads(times.readline())["text"] == "මම"
            process.send_signal(signal.SIGINT)
            assert (process.stderr.read(), process.wait()) == (b"interrupted\n", 130)
    assert old.read_text() == "old"
    assert {path.name for path in tmp_path.iterdir()} == {"voice", "out.wav", "times.jsonl"}


def test_a_terminal_is_refused(cli, speak, write):
    controller, terminal = os.openpty()
    _, err = cli.start(*speak, write("a.txt", TEXT), stdout=terminal).communicate()
    os.close(terminal)
    os.close(controller)
    assert b"cannot go to a terminal" in err


def test_json_lines_have_each_item_of_each_file(cli, speak, write, heard, tmp_path):
    texts = {"a.txt": TEXT, "b.txt": "රු. 25"}
    for name, text in texts.items():
        write(name, text)
    cli(*speak, *texts, "-o", "out.wav", "--timings", "times.jsonl", "--no-stress")
    records = [json.loads(line) for line in (tmp_path / "times.jsonl").read_bytes().splitlines()]
    assert all(texts[r["file"]][r["start"] : r["end"]] == r["text"] for r in records)
    assert [r["sentence"] for r in records] == [1] * 5 + [2] * 4 + [3]
    audio = read_wav(tmp_path / "out.wav")
    sounds = [heard(audio, r["start_time"], r["end_time"]) for r in records]
    assert (sounds[2], sounds[-1]) == ("tunak ", "^rupijal wisi paha$")
    assert "".join(sounds) == heard(audio)


def read_cues(path):
    """Return the start, end and text of each cue, as another library reads them."""
    if path.suffix == ".srt":
        subtitles = pytest.importorskip("pysubs2").load(str(path))
        return [(cue.start, cue.end, cue.text.replace("\u2060", "")) for cue in subtitles]

    def milliseconds(time):
        return 1000 * time.in_seconds() + time.milliseconds

    return [
        (milliseconds(cue.start_time), milliseconds(cue.end_time), html.unescape(cue.text))
        for cue in pytest.importorskip("webvtt").read(str(path))
    ]


@pytest.mark.parametrize("name", ["times.srt", "times.vtt"])
def test_subtitles(cli, speak, expected, tmp_path, name):
    def cues(text, *flags):
        cli(*speak, "-o", "out.wav", "--timings", name, *flags, text=text)
        return read_cues(tmp_path / name)

    assert cues(TEXT) == [
        (round(1000 * u.start_time), round(1000 * (u.end_time - u.pause)), u.sentence.text)
        for u in expected
    ]
    assert cues(TEXT, "--word-cues") == [
        (round(1000 * t.start_time), round(1000 * t.end_time), t.item.text)
        for utterance in expected
        for t in utterance.timings
        if t.item.words
    ]
    awkward = "මම <i>අද</i> &lt; --> 3"
    assert [text for *_, text in cues(f"{awkward}\n中文\n25\n")] == [awkward, "25"]
    assert [text for *_, text in cues("**මම**\n3ක්", "--markup", "markdown")] == ["මම තුනක්"]


def test_one_warning_of_each_kind(cli, make_voice, id_map):
    fewer = {symbol: ids for symbol, ids in id_map.items() if symbol not in "ⁿᵐ"}
    command = "speak", "--voice", make_voice(phoneme_id_map=fewer), "-o", "out.wav"
    text = "කඳ 中文.\nඅඹ 日本\n한국\n"
    unsaid, missing = cli.run(*command, text=text)[2].splitlines()
    assert "could not say 3 pieces of text (dropped), such as '中文'" in unsaid
    assert "no sound for ᵐ ⁿ" in missing
    assert cli.run(*command, "-q", text=text) == (0, "", "")


@pytest.mark.parametrize(
    ("flags", "text", "message"),
    [
        ("", "நான்", "nothing to say; check --lang"),
        ("", "", "nothing to say"),
        ("", b"1\n\xff\xff 1", "standard input: line 2"),
        ("--foreign error", "මම.\n中文", "cannot say '中文'"),
        ("--markup ssml", "<s>මම</s>\n</p>", "standard input:2: column"),
        ("--timings times.txt", TEXT, "must end in one of .jsonl, .srt, .vtt"),
        ("--timings none/times.srt", TEXT, "folder does not exist"),
        ("--timings times.srt -o times.srt", TEXT, "this is the output"),
        ("--timings times.jsonl --word-cues", TEXT, "--word-cues goes with"),
        ("-o out.mp3", TEXT, "only as .wav or .raw"),
        ("--speed 0", TEXT, "speed is 0"),
        ("--speaker 1", TEXT, "no speaker 1"),
        ("--voice none.onnx", TEXT, "none.onnx.json: No such file"),
    ],
)
def test_an_error_leaves_no_file(cli, speak, tmp_path, flags, text, message):
    command = *speak, "-o", "out.wav", "--timings", "times.vtt", *flags.split()
    assert message in cli.fails(*command, text=text)
    assert [path.name for path in tmp_path.iterdir()] == ["voice"]


def test_a_voice_with_none_of_the_sounds_is_an_error(cli, make_voice):
    path = make_voice(phoneme_id_map={"_": [0], "^": [1], "$": [2], "ම": [3]})
    assert "no sound for a m" in cli.fails("speak", "--voice", path, text="මම")


def test_a_voice_that_cannot_give_times_says_so(cli, make_voice):
    command = "speak", "--voice", make_voice("no ceil"), "-o", "out.wav"
    assert "cannot give times" in cli.fails(*command, "--timings", "times.srt", text=TEXT)
    assert cli.run(*command, text=TEXT) == (0, "", "")


@pytest.mark.parametrize(
    "flags",
    [
        "-o a.vtt",
        "--timings a.vtt",
        "-o words.tsv",
        "-o voice/small.onnx",
        "-o voice/small.onnx.json",
        "-o voice/weights.bin",
    ],
)
def test_no_input_is_overwritten(cli, make_voice, write, flags):
    text, lexicon = write("a.vtt", TEXT), write("words.tsv", "මම\tm a\n")
    command = "speak", text, "--voice", make_voice(external=True), "--lexicon", lexicon
    assert "this is an input" in cli.fails(*command, *flags.split())
