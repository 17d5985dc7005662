"""The routes answer as documented, and refuse what they should."""

import io
import json
import os
import shutil
import wave
from http.client import HTTPConnection

import pytest


def spoken_frames(server, phonemes):
    """Return the samples that the server gives for phonemes."""
    _, sound = server.request("audio", {"phonemes": phonemes})
    with wave.open(io.BytesIO(sound)) as file:
        return file.readframes(file.getnframes())


def test_phonemize_gives_the_words_phonemes_and_items(tamil_server):
    reply = tamil_server("phonemize", text="5 பல")
    assert (reply["normalized"], reply["phonemes"]) == ("ஐந்து பல", "aindɯ pala")
    assert reply["items"][1]["syllables"] == [["pa", "la"]]


def test_phonemize_gives_sentences_and_phrases_only_if_asked(shared_server):
    text = "මම ආවා, ඔහු ගියා. ඇයි?"
    assert "sentences" not in shared_server("phonemize", text=text)
    sentences = shared_server("phonemize", text=text, sentences=True)["sentences"]
    assert [(each["start"], each["ending"]) for each in sentences] == [
        (0, "statement"),
        (18, "question"),
    ]
    phrases = shared_server("phonemize", text=text, max_syllables=5)["sentences"]
    assert [phrase["text"] for phrase in phrases] == ["මම ආවා,", "ඔහු ගියා.", "ඇයි?"]


def test_phonemize_reads_markup_if_it_is_named(shared_server):
    reply = shared_server("phonemize", text="<p><b>3</b>ක්</p>අද", markup="html", sentences=True)
    assert reply["normalized"] == "තුනක්\nඅද"
    assert [sentence["text"] for sentence in reply["sentences"]] == ["3</b>ක්", "අද"]
    assert shared_server("phonemize", text="**3**")["normalized"] == "**තුන**"
    for markup, reason in ("xml", "choose markdown"), ("ssml", "line 1, column"):
        status, refusal = shared_server.request("phonemize", {"text": "<s>මම", "markup": markup})
        assert status == 400
        assert reason in json.loads(refusal)["error"]


def test_phonemize_writes_a_spelling_and_still_explains_the_words(shared_server):
    reply = shared_server("phonemize", text="මම 3", spelling="pathnirvana", explain=True)
    assert reply["normalized"] == "mama tuna"
    as_written = shared_server("phonemize", text="මම 3", explain=True)
    assert reply["items"][1]["steps"] == as_written["items"][1]["steps"] != [[]]
    assert shared_server.request("phonemize", {"text": "මම", "spelling": "../x"})[0] == 400


def test_phonemize_gives_the_librarys_steps_for_markdown_in_any_spelling(shared_server, g2p):
    reply = shared_server(
        "phonemize", text="**වන** අලි, 3", markup="markdown", spelling="iso15919", explain=True
    )
    steps = [step for item in reply["items"] for word in item["steps"] for step in word]
    assert [(step["rule"], tuple(step["after"])) for step in steps] == [
        (step.rule, step.after) for step in g2p.explain("වන අලි, 3")[1:]
    ]


@pytest.mark.parametrize("limit", [0, "5", 2.5, True])
def test_a_bad_limit_on_syllables_is_refused_by_name(shared_server, limit):
    status, reply = shared_server.request("phonemize", {"text": "මම", "max_syllables": limit})
    assert status == 400
    assert "max_syllables" in json.loads(reply)["error"]


def test_phonemize_refuses_a_language_that_is_not_the_servers(tamil_server):
    assert tamil_server("phonemize", text="5", lang="ta")["normalized"] == "ஐந்து"
    status, reply = tamil_server.request("phonemize", {"text": "5", "lang": "si"})
    assert status == 400
    assert "reads only Tamil" in json.loads(reply)["error"]
    sources = tamil_server("language")["sources"]
    assert sources["bamini"] == "Bamini"
    assert sources.keys().isdisjoint(["fm-abhaya", "drawn"])


def test_a_correction_wins_over_a_lexicon_and_covers_inflected_forms(serve, write):
    server = serve("--lexicon", write("names.tsv", "SLT\tඑස් එල් ටී\n"))
    server("review", action="correct", word="SLT", phonemes="s i l ʈ")
    server("review", action="correct", word="කරවිට", phonemes="k a r a w i ʈ a")
    assert server("phonemize", text="SLT කරවිටට")["phonemes"] == "silʈ karawiʈaʈə"


def test_a_respelling_is_said_as_its_letters_and_a_bad_correction_is_refused(serve, tmp_path):
    server = serve()
    assert server("reading", word="x", typed="සදහා")["phonemes"] == ["s", "a", "d", "ə", "h", "aː"]
    assert server("reading", word="x", typed="ඒ බී")["phonemes"] == ["eː", "b", "iː"]
    for word in "", "#a", '"a', "a\tb", "a\ud800":
        body = {"action": "correct", "word": word, "phonemes": "a"}
        assert server.request("review", body)[0] == 400
    assert server.request("reading", {"word": "x", "typed": " "})[0] == 400
    assert not list(tmp_path.iterdir())


def test_phonemize_says_english_only_if_asked(shared_server):
    assert shared_server("phonemize", text="book")["items"][0]["kind"] == "foreign"
    assert shared_server("phonemize", text="book", english=True)["phonemes"] == "buk"


@pytest.mark.skipif(not shutil.which("espeak-ng"), reason="eSpeak NG is not installed")
@pytest.mark.parametrize("lang", ["si", "ta"])
def test_espeak_says_each_phoneme_in_its_own_way(serve, lang):
    server = serve("--lang", lang)
    phonemes = server("language")["phonemes"]
    sounds = {spoken_frames(server, f"k a {phoneme} a") for phoneme in phonemes}
    assert len(sounds) >= len(phonemes) - 2


def test_a_new_language_is_learned_from_nothing(serve, examples, write, tmp_path):
    lexicon = dict(
        line.split("\t") for line in (examples / "italian.tsv").read_text("utf-8").splitlines()
    )
    phonemes = sorted(set(" ".join(lexicon.values()).split()))
    (tmp_path / "sounds").mkdir()
    for number, phoneme in enumerate(phonemes):
        with wave.open(str(tmp_path / f"sounds/{phoneme}.wav"), "wb") as file:
            file.setparams((1, 1, 8000, 0, "NONE", ""))
            file.writeframes(bytes([number]) * 2)
    words = write("words.txt", "\n".join(lexicon))
    listed = write("phonemes.txt", " ".join(phonemes))
    server = serve("--words", words, "--phonemes", listed, "--recordings", "sounds")
    state = server("review")
    was_right = []
    while word := state["word"]:
        was_right.append(" ".join(state["candidates"][0]["phonemes"]) == lexicon[word])
        state = server("review", action="accept", word=word, phonemes=lexicon[word])
    assert (len(was_right), state["coverage"]) == (20, 1)
    assert was_right[10:].count(True) >= 8
    assert server("phonemize", text="Cera")["phonemes"] == "tʃera"
    assert spoken_frames(server, "d a") == b"\1\1\0\0"
    assert server("review", action="undo")["reviewed"] == 19


def test_content_types_do_not_depend_on_the_system(serve, monkeypatch, write):
    site = write(
        "site/sitecustomize.py", "import mimetypes; mimetypes.add_type('text/plain', '.js')"
    )
    monkeypatch.setenv("PYTHONPATH", str(site.parent), prepend=os.pathsep)
    connection = HTTPConnection("127.0.0.1", serve().port)
    expected = {"/": "text/html", "/main.js": "text/javascript", "/no": "application/json"}
    for path, content_type in expected.items():
        connection.request("GET", path)
        with connection.getresponse() as response:
            assert response.read()
            assert response.headers.get_content_type() == content_type


def test_a_bad_request_is_refused_with_its_reason(shared_server):
    good_body = {"text": "මම"}
    chunked_body = iter([b" " * 40_000] * 2)
    for body, headers, expected_status, reason in [
        (good_body, {"Origin": "http://other.invalid"}, 403, "other sites"),
        (good_body, {"Sec-Fetch-Site": "cross-site"}, 403, "other sites"),
        (good_body, {"Host": "other.invalid"}, 403, "that name"),
        (good_body, {"Content-Type": "text/plain"}, 415, "send JSON"),
        ({"text": "a" * 70_000}, {}, 413, "64 KiB"),
        (chunked_body, {}, 413, "64 KiB"),
        ("{", {}, 400, "not valid JSON"),
        ({"text": 5}, {}, 400, "expected a string"),
    ]:
        status, reply = shared_server.request("phonemize", body, headers)
        assert status == expected_status
        assert reason in json.loads(reply)["error"]


def test_a_second_server_cannot_use_the_same_file(serve, cli, write):
    words = write("words.txt", "මම")
    serve("--words", words)
    assert "another server" in cli.fails("serve", "--words", words, "--port", 0)
    _, refusal = serve().request("review", {"action": "correct", "word": "මම", "phonemes": "m"})
    assert b"another server" in refusal


def test_a_stopped_server_leaves_no_lock_file(serve, write, tmp_path):
    words = write("words.txt", "මම")
    server = serve("--words", words)
    server("review")
    assert len(list(tmp_path.glob(".*.lock"))) == 1
    server.process.terminate()
    server.process.wait()
    assert list(tmp_path.iterdir()) == [words]


def test_a_port_in_use_is_an_error(shared_server, cli):
    assert "cannot listen" in cli.fails("serve", "--port", shared_server.port)
