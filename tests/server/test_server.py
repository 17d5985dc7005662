import io
import json
import re
import shutil
import wave
from http.client import HTTPConnection

import pytest

from sinhala_g2p import Phonemizer

pytest.importorskip("uvicorn")

BROWSER = shutil.which("chromium") or shutil.which("chromium-browser")
OFFLINE = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--disable-quic",
]
JSON = {"Content-Type": "application/json"}


class Server:
    def __init__(self, process):
        self.process = process
        self.url, self.port = re.search(
            r"(http://127.0.0.1:(\d+)/)", process.stderr.readline().decode()
        ).groups()

    def request(self, route, body=None, headers=JSON):
        connection = HTTPConnection("127.0.0.1", int(self.port))
        data = json.dumps(body) if isinstance(body, dict) else body
        connection.request("POST" if body else "GET", f"/api/{route}", data, headers)
        with connection.getresponse() as response:
            return response.status, response.read()

    def __call__(self, route, **body):
        status, reply = self.request(route, body or None)
        assert status == 200, reply
        return json.loads(reply)


@pytest.fixture
def serve(cli):
    started = []

    def start(*arguments):
        started.append(cli.start("serve", "--port", 0, *arguments))
        return Server(started[-1])

    yield start
    for process in started:
        process.kill()
        assert b"Traceback" not in process.communicate()[1]


@pytest.fixture
def page():
    playwright = pytest.importorskip("playwright.sync_api")
    if not BROWSER:
        pytest.skip("Chromium is not installed")
    with playwright.sync_playwright() as driver:
        page = (
            driver.chromium.launch(executable_path=BROWSER, args=OFFLINE).new_context().new_page()
        )
        errors = []
        page.on("pageerror", errors.append)
        yield page
        assert not errors


def test_a_review_in_the_browser_outlives_the_server(serve, page, write, tmp_path):
    from playwright.sync_api import expect

    words = write("words.tsv", "කර\t9000\nවන\t3000\nකල\t1000\nපොත්\t90\nමල්\t1\n")
    server = serve("--words", words)
    page.goto(server.url)

    def answer(word, *keys):
        expect(page.locator("#word")).to_have_text(word)
        for key in keys:
            page.keyboard.press(key)

    answer("කර", "Enter")
    answer("වන", "u")
    answer("කර", "2", "Enter")
    answer("වන", "s")
    answer("කල", "c")
    page.fill("#typed", "k q")
    page.keyboard.press("Enter")
    expect(page.locator("#message")).to_contain_text("unknown phoneme 'q'")
    page.fill("#typed", "k a:")
    page.click("#palette >> text=/^ල$/")
    page.keyboard.press("Enter")
    answer("පොත්")
    server.process.kill()
    server.process.wait()

    page.goto(serve("--words", words).url)
    answer("පොත්")
    expect(page.locator("#tally")).to_have_text("2 of 5 words reviewed, 1 skipped")
    expect(page.locator("#coverage")).to_have_text("76.4%")
    assert Phonemizer(lexicon=tmp_path / "reviewed.tsv").phonemize("කර කල") == "karə kaːl"

    page.click("nav >> text=Try")
    page.fill("#text", "කර 3ක් <img src=x> book")
    expect(page.locator("#phonemes")).to_contain_text("karə tunak  buk")
    expect(page.locator("#normalized")).to_contain_text("<img")
    page.locator(".word > summary").nth(1).click()
    expect(page.locator("details[open]")).to_contain_text("The model chose each sound")
    assert page.locator("main img").count() == 0


def test_two_readings_in_two_tabs(serve, page, write, tmp_path):
    from playwright.sync_api import expect

    server = serve("--words", write("text.txt", "ඔහු එය කර ගෙන ගියා. කරත්තය කර මත නැත.\nකර\n"))
    stale = page.context.new_page()
    page.goto(server.url)
    expect(page.locator("#examples li")).to_have_text(["ඔහු එය කර ගෙන ගියා.", "කරත්තය කර මත නැත."])
    page.keyboard.press("Shift+Digit2")
    page.keyboard.press("Enter")
    expect(page.locator("#tally")).to_contain_text("1 of 8 words reviewed")
    g2p = Phonemizer(lexicon=tmp_path / "reviewed.tsv")
    assert list(map(str, g2p.alternatives("කර"))) == ["kərə", "karə"]

    stale.goto(server.url)
    expect(stale.locator("#undo")).to_be_enabled()
    page.click("#accept")
    expect(page.locator("#tally")).to_contain_text("2 of 8")
    stale.click("#undo")
    expect(stale.locator("#message")).to_contain_text("nothing was undone")
    expect(stale.locator("#tally")).to_contain_text("2 of 8")
    for left in 1, 0:
        stale.click("#undo")
        expect(stale.locator("#tally")).to_contain_text(f"{left} of 8")
    assert (tmp_path / "reviewed.tsv").read_text("utf-8") == "# version 1\n"


def test_try_on_a_phone(serve, page, write):
    from playwright.sync_api import expect

    word = "தெரிவிக்கப்பட்டுள்ளதாக"
    page.set_viewport_size({"width": 360, "height": 700})
    page.context.grant_permissions(["clipboard-read", "clipboard-write"])
    page.goto(serve("--lang", "ta", "--words", write("words.txt", word)).url)

    def lines_of(selector):
        expect(page.locator(selector)).to_have_text(word)
        return page.locator(selector).evaluate(
            "node => { const r = new Range(); r.selectNodeContents(node); "
            "return new Set([...r.getClientRects()].map(box => box.top)).size; }"
        )

    assert lines_of("#word") == 1
    page.click("nav >> text=Try")
    page.fill("#text", f"{word} 5")
    assert lines_of(".word .written >> nth=0") == 1
    assert page.evaluate("document.documentElement.scrollWidth") == 360
    page.click("[data-copies=normalized]")
    expect(page.locator("[data-copies=normalized]")).to_have_text("Copied")
    assert page.evaluate("navigator.clipboard.readText()") == f"{word} ஐந்து"
    if shutil.which("espeak-ng"):
        with page.expect_response("**/api/audio") as heard:
            page.click("#play-all")
        assert (heard.value.status, heard.value.request.post_data.count("|")) == (200, 1)


def test_the_page_has_its_own_content_types(serve, monkeypatch, write):
    site = write(
        "site/sitecustomize.py", "import mimetypes; mimetypes.add_type('text/plain', '.js')"
    )
    monkeypatch.setenv("PYTHONPATH", str(site.parent))
    connection = HTTPConnection("127.0.0.1", int(serve().port))
    for path, kind in (
        ("/", "text/html"),
        ("/main.js", "text/javascript"),
        ("/no", "application/json"),
    ):
        connection.request("GET", path)
        with connection.getresponse() as response:
            assert response.read()
            assert response.headers.get_content_type() == kind


def test_the_json_route(serve):
    reply = serve("--lang", "ta")("phonemize", text="5 பல")
    assert (reply["normalized"], reply["phonemes"]) == ("ஐந்து பல", "aindɯ pala")
    assert reply["items"][1]["syllables"] == [["pa", "la"]]


def test_the_route_says_english_only_if_asked(serve):
    server = serve()
    assert server("phonemize", text="book")["items"][0]["kind"] == "foreign"
    assert server("phonemize", text="book", english=True)["phonemes"] == "buk"


def test_refusals(serve):
    server, body = serve(), {"text": "මම"}
    for status, request in [
        (403, (body, JSON | {"Origin": "http://other.invalid"})),
        (403, (body, JSON | {"Host": "other.invalid"})),
        (403, (body, JSON | {"Sec-Fetch-Site": "cross-site"})),
        (415, (body, {"Content-Type": "text/plain"})),
        (413, ({"text": "a" * 70_000},)),
        (413, (iter([b" " * 40_000] * 2),)),
        (400, ("{",)),
        (400, ({"text": 5},)),
    ]:
        found, reply = server.request("phonemize", *request)
        assert (found, list(json.loads(reply))) == (status, ["error"])


def frames(sound):
    with wave.open(io.BytesIO(sound)) as file:
        return file.readframes(file.getnframes())


@pytest.mark.skipif(not shutil.which("espeak-ng"), reason="eSpeak NG is not installed")
@pytest.mark.parametrize("lang", ["si", "ta"])
def test_espeak_says_each_phoneme_in_its_own_way(serve, lang):
    server = serve("--lang", lang)
    phonemes = server("language")["phonemes"]
    sounds = {frames(server.request("audio", {"phonemes": f"k a {p} a"})[1]) for p in phonemes}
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
    words, listed = (
        write("words.txt", "\n".join(lexicon)),
        write("phonemes.txt", " ".join(phonemes)),
    )
    server = serve("--words", words, "--phonemes", listed, "--recordings", "sounds")
    state, guesses = server("review"), []
    while word := state["word"]:
        guesses.append(" ".join(state["candidates"][0]["phonemes"]) == lexicon[word])
        state = server("review", action="accept", word=word, phonemes=lexicon[word])
    assert (len(guesses), state["coverage"]) == (20, 1)
    assert sum(guesses[10:]) >= 8
    assert server("phonemize", text="Cera")["phonemes"] == "tʃera"
    assert frames(server.request("audio", {"phonemes": "d a"})[1]) == b"\1\1\0\0"
    assert server("review", action="undo")["reviewed"] == 19


def test_one_server_to_a_file(serve, cli, write):
    words = write("words.txt", "මම")
    server = serve("--words", words)
    assert "another server" in cli.fails("serve", "--words", words, "--port", 0)
    assert "cannot listen" in cli.fails("serve", "--port", server.port)
