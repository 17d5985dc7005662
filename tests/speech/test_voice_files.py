"""Tests that a voice's model and settings are read as Piper reads them."""

import json
import unicodedata

import pytest

from sinhala_g2p import G2PError, Voice

TEXT = "අයියා කඳ, ගෞරවය 3ක් ගත්තා."
CLUSTERS = [["ɐ", "i"], ["a", "ː"], ["ˈ", "ɐ", "u"], ["ˈ", "ɐ"]]


def say(path, text="මම", **options):
    [utterance] = Voice(path, **options).speak(text)
    return utterance


@pytest.mark.parametrize("phoneme_type", ["espeak", "text"])
@pytest.mark.parametrize("clusters", [[], CLUSTERS])
def test_the_ids_are_those_of_piper(make_voice, id_map, heard_ids, phoneme_type, clusters):
    piper = pytest.importorskip("piper")
    from piper import phonemize_espeak

    if not hasattr(phonemize_espeak, "_merge_known_vowel_clusters"):
        pytest.skip("this version of Piper has no vowel clusters")
    ids = id_map | {"".join(cluster): [200 + n] for n, cluster in enumerate(CLUSTERS)}
    ids["k"] = [250, 251]
    del ids["t"]
    path = make_voice(phoneme_type=phoneme_type, phoneme_id_map=ids, vowel_clusters=clusters)
    utterance = say(path, TEXT)

    theirs = piper.PiperVoice.load(path)
    if phoneme_type == "text":
        [symbols] = theirs.phonemize(utterance.phonemes)
    else:
        symbols = list(unicodedata.normalize("NFD", utterance.phonemes))
    if phoneme_type == "espeak" and clusters:
        merge = phonemize_espeak._merge_known_vowel_clusters
        symbols = merge(symbols, theirs.config.vowel_clusters)
        assert {"aː", "ˈɐ"} <= set(symbols)
    assert heard_ids(utterance.audio) == theirs.phonemes_to_ids(symbols)


def test_the_real_voice_gives_the_audio_and_lengths_that_piper_does(voice, write, tmp_path):
    piper = pytest.importorskip("piper")
    with open(f"{voice}.json", "rb") as file:
        settings = json.load(file) | {"inference": {"noise_scale": 0, "noise_w": 0}}
    write("plain.onnx.json", json.dumps(settings))
    (path := tmp_path / "plain.onnx").symlink_to(voice)
    utterance = say(path, "මම ආවා")

    theirs = piper.PiperVoice.load(path, include_alignments=True)
    ids = theirs.phonemes_to_ids(list(utterance.phonemes))
    samples, lengths = theirs.phoneme_ids_to_audio(ids, include_alignments=True)
    ours = memoryview(utterance.audio).cast("h")[: len(samples)]
    assert abs(samples * 32767 - ours).max() < 2
    first_word_ids = 2 * (utterance.phonemes.index(" ") + 2)
    ends = [lengths[:first_word_ids].sum(), lengths.sum()]
    assert [round(t.end_time * utterance.sample_rate) for t in utterance.timings] == ends


@pytest.mark.parametrize(
    ("phoneme_type", "phonemes"),
    [
        ("espeak", "mˈɐmə"),
        ("PhonemeType.ESPEAK", "mˈɐmə"),
        (None, "mˈɐmə"),
        ("text", "ˈmamə"),
        ("PhonemeType.TEXT", "ˈmamə"),
    ],
)
def test_the_settings_choose_the_phone_set(make_voice, phoneme_type, phonemes):
    path = make_voice(phoneme_type=phoneme_type)
    assert say(path).phonemes == phonemes
    assert say(path, phoneset="ipa").phonemes == "ˈmamə"


def test_the_settings_choose_the_language(make_voice):
    path = make_voice(espeak={"voice": "ta"})
    assert say(path, "3").sentence.spoken == "மூன்று"
    assert say(path, "3", lang="si").sentence.spoken == "තුන"


@pytest.mark.parametrize(("speaker", "number"), [(None, 2), (0, 0), ("mala", 1), ("7", 0)])
def test_speakers(make_voice, heard_ids, speaker, number):
    path = make_voice(num_speakers=3, default_speaker_id=2, speaker_id_map={"7": 0, "mala": 1})
    assert {n // 1000 for n in heard_ids(say(path, speaker=speaker).audio)} == {number}


@pytest.mark.parametrize("speaker", [3, -1, "anura"])
def test_an_unknown_speaker_is_an_error_with_the_choices(make_voice, speaker):
    with pytest.raises(G2PError, match=r"no speaker .* 0 to 2, mala"):
        Voice(make_voice(num_speakers=3, speaker_id_map={"mala": 1}), speaker=speaker)


def test_external_weights_give_the_same_sound_and_times(make_voice):
    expected = say(make_voice())
    path = make_voice(external=True)
    files = {file: file.read_bytes() for file in path.parent.iterdir()}
    assert len(files) == 3
    assert say(path) == expected
    assert {file: file.read_bytes() for file in path.parent.iterdir()} == files

    path.with_name("weights.bin").write_bytes(b"cut")
    with pytest.raises(G2PError, match="cannot load it"):
        Voice(path)
    path.with_name("weights.bin").unlink()
    with pytest.raises(G2PError, match=r"weights\.bin, which is missing"):
        Voice(path)


def test_external_weights_behind_links_as_in_the_hugging_face_cache(make_voice, tmp_path):
    expected = say(make_voice())
    path = make_voice(external=True)
    (tmp_path / "blobs").mkdir()
    for number, file in enumerate(list(path.parent.iterdir())):
        file.symlink_to(file.rename(tmp_path / "blobs" / str(number)))
    assert say(path) == expected


def test_the_lengths_are_found_among_several_ceil_nodes(make_voice):
    assert say(make_voice("two ceils")) == say(make_voice())


def test_a_model_that_already_gives_its_lengths(make_voice):
    import onnx

    expected = say(path := make_voice())
    model = onnx.load(str(path))
    model.graph.output.append(onnx.ValueInfoProto(name="rounded"))
    onnx.save(model, str(path))
    assert say(path) == expected


@pytest.mark.parametrize("rounding", ["no ceil", "wrong ceil"])
def test_a_voice_that_cannot_give_times_still_speaks(make_voice, rounding):
    expected = say(make_voice())
    voice = Voice(make_voice(rounding))
    [utterance] = voice.speak("මම")
    assert not voice.has_timings
    assert (utterance.audio, utterance.end_time) == (expected.audio, expected.end_time)
    with pytest.raises(G2PError, match="cannot give times"):
        _ = utterance.timings


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"audio": 3}, "audio.sample_rate is missing"),
        ({"audio": {"sample_rate": 0}}, "audio.sample_rate cannot be 0"),
        ({"phoneme_type": "pinyin"}, "phoneme_type is 'pinyin'"),
        ({"phoneme_id_map": {"a": 1}}, "phoneme_id_map cannot be"),
        ({"phoneme_id_map": {"a": [1]}}, "phoneme_id_map lacks"),
        ({"phoneme_id_map": {"_": [0], "^": [9000], "$": [2]}}, "the model failed"),
        ({"inference": {"length_scale": "slow"}}, "inference.length_scale cannot be"),
        ({"phoneme_type": "espeak", "vowel_clusters": [[1]]}, "vowel_clusters cannot be"),
        ({"num_speakers": 2}, "it has one speaker"),
        ({"num_speakers": 3, "default_speaker_id": 5}, "no speaker 5"),
    ],
)
def test_bad_settings_are_named(make_voice, settings, message):
    with pytest.raises(G2PError, match=message):
        Voice(make_voice(**settings))


@pytest.mark.parametrize(
    ("name", "damage", "message"),
    [
        ("small.onnx", None, "small.onnx: No such file"),
        ("small.onnx", lambda data: b"", "not an ONNX model"),
        ("small.onnx", lambda data: data[:-99], "not an ONNX model"),
        ("small.onnx", lambda data: b"version https://git-lfs", "not an ONNX model"),
        ("small.onnx", lambda data: data.replace(b"CumSum", b"Absent"), "cannot load it"),
        ("small.onnx", lambda data: data.replace(b"scales", b"pixels"), "inputs are .* pixels"),
        ("small.onnx.json", None, "small.onnx.json: No such file"),
        ("small.onnx.json", lambda data: data[:50], "not the settings of a Piper voice"),
        ("small.onnx.json", lambda data: b"\xff\x00\x80", "not the settings of a Piper voice"),
        ("small.onnx.json", lambda data: b'{"model": "vits"}', "not the settings of a Piper voice"),
    ],
)
def test_a_missing_or_damaged_file_is_named(make_voice, name, damage, message):
    file = (path := make_voice()).with_name(name)
    if damage:
        file.write_bytes(damage(file.read_bytes()))
    else:
        file.unlink()
    with pytest.raises(G2PError, match=message):
        Voice(path)


def test_the_settings_are_not_taken_for_the_model(make_voice):
    with pytest.raises(G2PError, match="not its settings"):
        Voice(f"{make_voice()}.json")
