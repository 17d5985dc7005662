"""All of a text is spoken, by the real eSpeak NG or by a real voice."""

import json
import lzma
import os
import shutil
import wave
from pathlib import Path

import pytest

from sinhala_g2p import Phonemizer
from sinhala_g2p.server.narration import narrate_phonemes
from sinhala_g2p.server.synthesizers import WORD_BREAK, find_espeak
from sinhala_g2p.words.language import load_language


@pytest.fixture
def espeak_log(write, monkeypatch):
    """Have the real espeak-ng also write the phonemes that it says, and return a reader of them."""
    program = shutil.which("espeak-ng")
    if not program:
        pytest.skip("eSpeak NG is not installed")
    wrapper = write(
        "bin/espeak-ng",
        f'#!/bin/sh\n"{program}" -x --phonout="$0.last" "$@" && cat "$0.last" >> "$0.log"\n',
    )
    wrapper.chmod(0o755)
    monkeypatch.setenv("PATH", str(wrapper.parent), prepend=os.pathsep)

    def take_words():
        log = Path(f"{wrapper}.log")
        words = log.read_text().split()
        log.unlink()
        return words

    return take_words


def narrate(server, **body):
    status, reply = server.request("narration", body)
    assert status == 200
    return [json.loads(line) for line in reply.splitlines()]


@pytest.mark.parametrize("lang", ["si", "ta"])
def test_espeak_says_each_word_of_the_longest_news_sentences(lang, data, espeak_log):
    g2p, espeak = Phonemizer(lang, english=True), find_espeak(load_language(lang))
    with lzma.open(data / lang / "news.txt.xz", "rt", encoding="utf-8") as news:
        longest_lines = sorted(news, key=len)[-200:]
    sentences = [sentence for line in longest_lines for sentence in g2p.sentences(line)]
    for sentence in sorted(sentences, key=lambda sentence: len(sentence.text))[-3:]:
        words = [said.phonemes for item in sentence.items for said in item.pronunciations]
        assert len(words) > 50
        espeak.speak([phoneme for word in words for phoneme in (*word, WORD_BREAK)])
        assert len(espeak_log()) == len(words)
        assert len(list(narrate_phonemes(sentence.text, g2p, espeak))) > 1
        assert len(espeak_log()) == len(words)


def test_espeak_says_all_of_a_very_long_word(espeak_log):
    find_espeak(load_language("si")).speak(["k", "aː"] * 300)
    assert "".join(espeak_log()).count("k") == 300


def test_a_voice_gives_a_cue_for_each_word_and_says_corrections(voice_server):
    clips = narrate(voice_server, text="මම ආවා. 中文 ගියා")
    spans = [[(cue["start"], cue["end"]) for cue in clip["cues"]] for clip in clips]
    assert spans == [[(0, 2), (3, 6)], [(11, 15)]]
    assert clips[0]["cues"][1]["time"] > clips[0]["cues"][0]["time"] == 0

    voice_server("review", action="correct", word="中文", phonemes="c u ŋ")
    [clip] = narrate(voice_server, text="中文")
    voice_server("review", action="undo")
    assert clip["cues"] == [{"start": 0, "end": 2, "time": 0}]
    status, sound = voice_server.request("audio", {"phonemes": "k a r ə"})
    assert (status, sound[:4]) == (200, b"RIFF")


def test_an_error_comes_after_the_sentences_before_it(serve, write):
    with wave.open(str(write("sounds/a.wav", b"")), "wb") as file:
        file.setparams((1, 1, 8000, 0, "NONE", ""))
    first, last = narrate(serve("--recordings", "sounds"), text="අ! ඉ!")
    assert first["cues"] == [{"start": 0, "end": 2, "time": 0}]
    assert last == {"error": "there is no recording i.wav"}


def test_a_missing_voice_is_an_error_at_the_start(cli):
    pytest.importorskip("uvicorn")
    pytest.importorskip("onnxruntime")
    assert "none.onnx.json" in cli.fails("serve", "--voice", "none.onnx", "--port", 0)
