"""Tests what a `Voice` says and when, on small models whose audio shows their input."""

import asyncio
import csv
import io
import pickle
import queue
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from dataclasses import FrozenInstanceError

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from sinhala_g2p import G2PError, Phonemizer, Voice

TEXT = "මම පොත් 3ක් ගත්තා. ඔහු ආවා ද? ඔව්, අද ආවා."
AWKWARD = {
    "si": [
        "“කඳ” hello-world (අද) [ඊයේ] – හෙට… මම_මම 中文 ඔහු中ආවා",
        "මම,ඔහු;ඇය/අපි 'අද' ===== covid-19 * 25% ^ ~ | රු. 8.50",
        "– මම , ගම 中 ?! – ඔහු . 'අද' ආවා.",
    ],
    "ta": [
        "அந்தப் பையன் 25ஆம் தேதி “வந்தான்” — ஒரு-நாள் மு.க.ஸ்டாலின்",
    ],
}


def audio_of(utterances):
    return b"".join(utterance.audio for utterance in utterances)


def check_times(utterances):
    """Check that the items and the pauses fill the sound, in order."""
    time = 0
    for utterance in utterances:
        assert utterance.start_time == time
        assert [timing.item for timing in utterance.timings] == list(utterance.sentence.items)
        for timing in utterance.timings:
            assert time == timing.start_time <= timing.end_time
            time = timing.end_time
            assert timing.end_time > timing.start_time or not timing.item.words
        assert utterance.end_time == pytest.approx(time + utterance.pause)
        time = utterance.end_time
    assert time == pytest.approx(sum(len(u.audio) / 2 / u.sample_rate for u in utterances))


@pytest.mark.parametrize(
    ("options", "text", "expected"),
    [
        (
            {},
            "මම. “පොත් 25ක්”, 中 ඔව්",
            [
                ("මම", "^mamə"),
                (".", ".$"),
                ("“", ""),
                ("පොත්", "^pot "),
                ("25ක්", "wisi pahak"),
                ("”", ""),
                (",", ", "),
                ("中", ""),
                ("ඔව්", "ou$"),
            ],
        ),
        ({"lang": "ta"}, "அந்தப் பையன்", [("அந்தப்", "^anda "), ("பையன்", "pːaijan$")]),
        (
            {"markup": "html"},
            "<p>මම <b>3</b>ක්&hellip;</p>",
            [("මම", "^mamə "), ("<b>", ""), ("3</b>ක්", "tunak"), ("&hellip;", ".$")],
        ),
    ],
)
def test_each_item_has_the_time_of_its_own_sound(make_voice, heard, options, text, expected):
    utterances = list(Voice(make_voice(), stress=False, **options).speak(text))
    audio = audio_of(utterances)
    assert expected == [
        (text[t.item.start : t.item.end], heard(audio, t.start_time, t.end_time))
        for utterance in utterances
        for t in utterance.timings
    ]


@pytest.mark.parametrize("markup", [None, "markdown", "html"])
def test_times_fill_the_sound_wherever_the_chunks_are_cut(make_voice, markup):
    voice = Voice(make_voice(), markup=markup, max_syllables=6)
    pieces = [*" \n.,-(“*|`$中😀\x03", "මම", "25", "ක්", "රු.", "book", "<b>", "&amp;", "\n\n"]

    @given(st.lists(st.sampled_from(pieces), max_size=15))
    def check(chunks):
        utterances = list(voice.speak(chunks))
        check_times(utterances)
        assert utterances == list(voice.speak("".join(chunks)))

    check()


@pytest.mark.parametrize("lang", ["si", "ta"])
@pytest.mark.parametrize("phoneset", ["ipa", "espeak"])
@pytest.mark.parametrize("punctuation", ["keep", "separate", "drop"])
def test_a_voice_is_given_what_its_training_rows_have(make_voice, cli, lang, phoneset, punctuation):
    texts = AWKWARD[lang]
    flags = "--lang", lang, "--phoneset", phoneset, "--punctuation", punctuation
    table = "".join(f"a.wav\t{text}\n" for text in texts)
    out = cli(
        "phonemize",
        *("--format", "piper", "--stress", "--english", "--delimiter", "tab", *flags),
        text=table,
    )
    voice = Voice(make_voice(), lang=lang, phoneset=phoneset, punctuation=punctuation)
    spoken = [" ".join(filter(None, (u.phonemes for u in voice.speak(text)))) for text in texts]
    assert spoken == [row[1] for row in csv.reader(io.StringIO(out), delimiter="|")]


@pytest.mark.parametrize("text", ["මම (ඔහු), ආවාද?", ", මම – ඔහු 中 ,; ළමයා ආවාද ?!"])
def test_an_espeak_voice_is_given_the_marks_that_phonemize_writes(make_voice, text):
    [utterance] = Voice(make_voice(), phoneset="espeak").speak(text)
    assert utterance.phonemes == Phonemizer(phoneset="espeak", foreign="drop").phonemize(text)
    assert utterance.phonemes.endswith("?")


def test_a_phone_set_chooses_the_marks(make_voice, write):
    table = "".join(f"{symbol}\t{symbol}\n" for symbol in "maə") + "@marks\t,.\n"
    with pytest.warns(UserWarning, match="no symbol"):
        voice = Voice(make_voice(), phoneset=write("own.tsv", table), stress=False)
    assert [u.phonemes for u in voice.speak("මම-මම; මම!")] == ["mamə mamə, mamə."]


def test_pauses(make_voice):
    def pauses(text, **options):
        utterances = list(Voice(make_voice(), **options).speak(text))
        for utterance in utterances:
            samples = np.frombuffer(utterance.audio, np.int16)
            assert np.count_nonzero(samples == 0) == utterance.pause * utterance.sample_rate
        return [utterance.pause for utterance in utterances]

    assert pauses("මම අද ආවා, ඔහු හෙට එනවා.", max_syllables=8) == [0.1, 0.3]
    assert pauses("මම ආවා.", speed=2) == [0.15]
    ssml = '<s>මම<break time="2s"/>ආවා.</s><break time="0s"/>中<break time="1s"/>ඔහු'
    assert pauses(ssml, markup="ssml", speed=2) == [2, 0, 1, 0.15]


def test_a_sentence_with_nothing_to_say_has_no_sound(make_voice):
    voice = Voice(make_voice())
    assert [(u.sentence.text, u.audio) for u in voice.speak("中文\n...")] == [
        ("中文", b""),
        ("...", b""),
    ]
    assert list(voice.speak(" \n")) == []
    with pytest.raises(G2PError, match="cannot say '中文'"):
        list(Voice(make_voice(), foreign="error").speak("මම 中文"))


def test_speed_and_volume(make_voice):
    def samples(**options):
        [utterance] = Voice(make_voice(), **options).speak("මම")
        return np.frombuffer(utterance.audio, np.int16)

    assert list(samples(speed=0.5)) == list(samples().repeat(2))
    assert list(samples(volume=3)) == list(samples() * 3)
    [loud] = Voice(make_voice(num_speakers=3), speaker=2, volume=100).speak("මම")
    assert set(np.frombuffer(loud.audio, np.int16)) == {0, 32767}


@pytest.mark.parametrize(
    "options", [{"speed": 0}, {"speed": float("nan")}, {"volume": -1}, {"max_syllables": 0}]
)
def test_an_option_out_of_range_is_an_error(make_voice, options):
    with pytest.raises(G2PError, match=f"{next(iter(options))} is"):
        Voice(make_voice(), **options)


def test_a_very_long_item_takes_several_runs_of_the_model(make_voice, heard):
    utterances = list(Voice(make_voice()).speak("7" * 400))
    check_times(utterances)
    runs = heard(audio_of(utterances))[1:-1].split("$^")
    assert len(runs) > 1
    assert all(len(run) <= 1000 and run.endswith(" ") for run in runs[:-1])
    assert "".join(runs) == utterances[0].phonemes


def test_sounds_that_the_voice_lacks_are_left_out_and_named(make_voice, id_map, heard):
    fewer = {symbol: ids for symbol, ids in id_map.items() if symbol not in "ⁿ,"}
    [utterance] = Voice(make_voice(phoneme_id_map=fewer)).speak("කඳ,")
    assert (heard(utterance.audio), utterance.missing_sounds) == ("^ˈkadə$", {"ⁿ"})


def test_threads_share_a_voice(make_voice):
    voice = Voice(make_voice())
    texts = [f"{TEXT} {number}" for number in range(40)]
    with ThreadPoolExecutor(4) as pool:
        together = list(pool.map(lambda text: list(voice.speak(text)), texts))
    assert together == [list(voice.speak(text)) for text in texts]


def test_async_code_feeds_a_queue(make_voice):
    voice = Voice(make_voice())

    async def converse():
        chunks = queue.SimpleQueue()
        utterances = voice.speak(iter(chunks.get, None))
        chunks.put(TEXT)
        first = await asyncio.to_thread(next, utterances, None)
        chunks.put(None)
        return [first, *await asyncio.to_thread(list, utterances)]

    assert asyncio.run(converse()) == list(voice.speak(TEXT))


def test_a_voice_and_its_frozen_utterances_pickle(make_voice):
    voice = Voice(make_voice(num_speakers=3), speaker=1, speed=0.5, lexicon={"මම": "m a"})
    utterances = list(voice.speak(TEXT))
    assert list(pickle.loads(pickle.dumps(voice)).speak(TEXT)) == utterances
    assert pickle.loads(pickle.dumps(utterances)) == utterances
    with pytest.raises(FrozenInstanceError):
        utterances[0].audio = b""


def test_only_making_a_voice_needs_the_extra():
    script = """import sys
from sinhala_g2p import G2PError, Phonemizer, Voice
list(Phonemizer().sentences("1"))
print({"numpy", "onnx", "onnxruntime"} & sys.modules.keys())
sys.modules["onnxruntime"] = sys.modules["onnx"] = None
try:
    Voice("any.onnx")
except G2PError as error:
    print(error)"""
    imported, error = subprocess.check_output([sys.executable, "-c", script]).decode().splitlines()
    assert imported == "set()"
    assert 'pip install ".[speak]"' in error


def test_the_real_voice_is_timed_and_starts_before_the_text_ends(voice):
    chunks = TEXT.replace(" ", " |").split("|")
    unread = iter(chunks)
    utterances = Voice(voice).speak(unread)
    first = next(utterances)
    assert unread.__length_hint__() > 0
    assert np.frombuffer(first.audio, np.int16).std() > 1000
    check_times([first, *utterances])
    assert all(0.1 < t.end_time - t.start_time < 1.5 for t in first.timings if t.item.words)
