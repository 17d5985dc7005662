"""The page works in a real browser, on a desktop and on a phone."""

import shutil

import pytest

from sinhala_g2p import Phonemizer

expect = pytest.importorskip("playwright.sync_api").expect

COUNTS = "කර\t9000\nවන\t3000\nකල\t1000\nපොත්\t90\nමල්\t1\n"
LONG_SENTENCE = "ඔහු ඊයේ උදේ කොළඹ සිට මහනුවර දක්වා දුම්රියෙන් ගොස් කර " * 6

# Whether the middle of an element is on the screen, with nothing over it.
IS_SEEN = """node => {
    const { x, y, width, height } = node.getBoundingClientRect();
    return node.contains(document.elementFromPoint(x + width / 2, y + height / 2));
}"""
# Collects in `heard` what is highlighted in turn. The sound is stepped through, a number of seconds
# for each frame, so that a busy computer misses no word.
STEP_THROUGH_SOUND = """seconds => {
    window.heard = [];
    new MutationObserver(() => {
        const words = [...document.querySelectorAll(".said")].map(node => node.textContent);
        if (words.length > 0) heard.push(words.join(" "));
    }).observe(document.getElementById("normalized"), { subtree: true, attributes: true });
    Audio.prototype.play = async function () {
        await new Promise(resolve => { this.oncanplay = resolve; });
        const step = () => {
            this.currentTime += seconds;
            if (this.currentTime < this.duration) requestAnimationFrame(step);
        };
        requestAnimationFrame(step);
    };
}"""
EXPOSE_PLAYER = """() => {
    const play = Audio.prototype.play;
    Audio.prototype.play = function () {
        window.player = this;
        return play.call(this);
    };
}"""


def answer(page, word, *keys):
    """Wait until a word can be answered, and then press some keys."""
    expect(page.locator("#word")).to_have_text(word)
    expect(page.locator("#skip")).not_to_have_attribute("aria-disabled", "true")
    for key in keys:
        page.keyboard.press(key)


def is_seen(page, selector):
    return page.locator(selector).evaluate(IS_SEEN)


def expect_message(page, text):
    expect(page.locator("#message")).to_contain_text(text)
    assert is_seen(page, "#message")


def listen_to_the_end(page, seconds_a_frame):
    """Press Listen in Try, and return what is highlighted in turn."""
    page.evaluate(STEP_THROUGH_SOUND, seconds_a_frame)
    with page.expect_request("**/api/narration"):
        page.click("#play-all")
    expect(page.locator("#play-all")).to_contain_text("Listen")
    return page.evaluate("heard")


def open_rows(page, text, row_count):
    """Type a text into Try, and return its rows, opened. Their steps must end in their readings."""
    page.fill("#text", text)
    expect(page.locator(".word .written").first).to_have_text(text.split()[0])
    expect(page.locator(".word")).to_have_count(row_count)
    rows = page.locator(".word").all()
    for row in rows:
        row.locator("> summary").click(position={"x": 10, "y": 10})
        _, ending = row.locator("li > .ipa").last.inner_text().replace(" ", "").split("→")
        assert ending == row.locator(".syllables").inner_text().replace(" · ", ".")
    return rows


def titles(row):
    return row.locator("li > strong").all_inner_texts()


def saved_readings(tmp_path, word):
    return list(map(str, Phonemizer(lexicon=tmp_path / "reviewed.tsv").alternatives(word)))


# Review.


@pytest.mark.parametrize("page", ["desktop"], indirect=True)
def test_a_review_by_keyboard_outlives_the_server(serve, page, write, tmp_path):
    words = write("words.tsv", COUNTS)
    server = serve("--words", words)
    page.goto(server.url)
    answer(page, "කර", "Enter")
    answer(page, "වන", "u")
    answer(page, "කර", "2", "Enter")
    answer(page, "වන", "s")
    answer(page, "කල", "c")
    page.fill("#typed", "k a:")
    page.click("#palette >> text=/^ල$/")
    page.keyboard.press("Enter")
    answer(page, "පොත්")
    server.process.kill()
    server.process.wait()

    page.goto(serve("--words", words).url)
    answer(page, "පොත්")
    expect(page.locator("#tally")).to_have_text("2 of 5 words reviewed, 1 skipped")
    expect(page.locator("#coverage")).to_have_text("76.4%")
    assert Phonemizer(lexicon=tmp_path / "reviewed.tsv").phonemize("කර කල") == "karə kaːl"


def test_the_word_the_buttons_and_each_refusal_stay_in_view(serve, page, write):
    text = "".join(f"{LONG_SENTENCE}{end} {LONG_SENTENCE}.\n" for end in ("අද", "හෙට", "දැන්"))
    server = serve("--words", write("text.txt", text + "කර " * 50))
    page.goto(server.url)
    answer(page, "කර")
    expect(page.locator("#examples li")).to_have_count(3)
    assert all(is_seen(page, each) for each in ("#word", "#candidates .usual", "#accept"))
    page.evaluate("scrollTo(0, document.body.scrollHeight)")
    assert all(is_seen(page, each) for each in ("#word", "#accept"))

    page.click("#correct")
    page.fill("#typed", "k q")
    page.click("#palette button >> nth=-1")
    page.keyboard.press("Enter")
    expect_message(page, "unknown phoneme 'q'")
    page.click("#cancel")

    state = server("review", action="skip", word="කර")  # As another tab would.
    page.click("#accept")
    expect_message(page, "nothing was saved")
    assert is_seen(page, "#accept")
    expect(page.locator("#word")).to_have_text(state["word"])
    server("review", action="skip", word=state["word"])
    page.click("#undo")
    expect_message(page, "nothing was undone")
    expect(page.locator("#tally")).to_contain_text("2 skipped")


def test_hearing_a_ticked_reading_keeps_the_usual_one_and_a_typed_one_can_be_added(
    serve, page, write, tmp_path
):
    page.goto(serve("--words", write("words.tsv", COUNTS)).url)
    answer(page, "කර", "Shift+Digit2", "2")
    if shutil.which("espeak-ng"):
        for button in "#listen", "#candidates .play >> nth=1":
            with page.expect_request("**/api/audio") as exchange:
                page.click(button)
            assert exchange.value.post_data_json == {"phonemes": "k a r ə"}
    page.click("#correct")
    page.fill("#typed", "kaːrə")
    page.click("#add-typed")
    expect(page.locator("#candidates input:checked")).to_have_count(2)
    page.click("#accept")
    answer(page, "වන")
    assert saved_readings(tmp_path, "කර") == ["kərə", "karə", "kaːrə"]
    assert Phonemizer(lexicon=tmp_path / "reviewed.tsv").phonemize("කර මත කර") == "karə matə kərə"


def test_a_new_language_shows_the_letters_that_are_not_taught(serve, page, write):
    phonemes = write("phonemes.txt", "k a s o")
    page.goto(serve("--words", write("words.txt", "casa\n"), "--phonemes", phonemes).url)
    expect(page.locator("#untaught")).to_have_text(
        "Letters not taught yet: c, a, s. The guess has no sound for c."
    )
    expect(page.locator("#word mark")).to_have_text(list("casa"))
    expect(page.locator("#candidates .hint")).to_have_text("a guess")
    page.click("nav >> text=Try")
    page.fill("#text", "Ca")
    expect(page.locator("#untaught-in-text")).to_contain_text("no sound for c.")
    page.click("[aria-label='Correct Ca']")
    page.fill("#typed", "k a")
    page.click("#save-typed")
    expect(page.locator("#phonemes")).to_have_text("ka")
    expect(page.locator("#untaught-in-text")).to_be_hidden()
    page.click("nav >> text=Review")
    expect(page.locator("#word mark")).to_have_text(["s"])


def test_enter_works_after_a_click_and_a_double_press_answers_once(serve, page, write, tmp_path):
    page.clock.install(time=0)
    page.goto(serve("--words", write("words.tsv", COUNTS)).url)
    answer(page, "කර")
    page.clock.pause_at(3600)  # No time now passes between two presses.
    page.click("#candidates li >> nth=1")
    page.click("#candidates input >> nth=0")
    page.keyboard.press("Enter")
    expect(page.locator("#word")).to_have_text("වන")
    page.keyboard.press("Enter")
    page.clock.resume()
    answer(page, "වන", "s")
    expect(page.locator("#tally")).to_have_text("1 of 5 words reviewed, 1 skipped")
    assert saved_readings(tmp_path, "කර") == ["karə", "kərə"]


def test_a_skipped_word_can_be_returned_to_and_no_fragment_is_offered(serve, page, write):
    page.goto(serve("--words", write("text.txt", "පෙ.ව. 10ට රු. 5ක් කර")).url)
    expect(page.locator("#tally")).to_contain_text("of 1 word ")
    page.click("#skip")
    expect(page.locator("#finished")).to_be_visible()
    page.click("#skipped >> text=කර")
    answer(page, "කර", "Enter")
    expect(page.locator("#tally")).to_have_text("1 of 1 word reviewed, 0 skipped")


# Try.


@pytest.mark.skipif(not shutil.which("espeak-ng"), reason="eSpeak NG is not installed")
def test_all_of_a_long_sentence_is_heard_and_the_sound_can_be_stopped(shared_server, page):
    page.goto(shared_server.url)
    sentence = "මම ගෙදර යනවා " * 18  # eSpeak cannot take it in one piece.
    page.fill("#text", sentence)
    page.evaluate(EXPOSE_PLAYER)
    page.click("#play-all")
    page.wait_for_selector(".said")
    page.evaluate("scrollTo(0, document.body.scrollHeight)")
    assert is_seen(page, "#play-all")
    page.click("text=Stop")
    expect(page.locator(".said")).to_have_count(0)
    assert page.evaluate("player.paused && !player.ended")
    expect(page.locator("#message")).to_be_hidden()

    assert " ".join(listen_to_the_end(page, seconds_a_frame=5)) == sentence.strip()


def test_a_voice_speaks_each_sentence_and_its_words_are_highlighted(voice_server, page):
    page.goto(voice_server.url)
    page.check("#markdown")
    page.fill("#text", "😀 **අම්මා** ආවා. රු. 50යි")
    assert listen_to_the_end(page, seconds_a_frame=0.1) == ["අම්මා", "ආවා", "රුපියල් පනහයි"]


def test_a_homograph_names_the_neighbour_that_decided_it(shared_server, page):
    page.goto(shared_server.url)
    forest, _, _, shoulder, _, _ = open_rows(page, "වන අලි. ඔහු කර මත තැබුවා", 6)
    assert forest.locator(".syllables").inner_text() == "ˈwa · nə"
    assert titles(forest)[0].endswith("“අලි” after it")
    assert shoulder.locator(".syllables").inner_text() == "ˈka · rə"
    assert titles(shoulder)[0].endswith("“මත” after it")


def test_joins_and_money_are_explained_and_a_correction_starts_with_no_join(tamil_server, page):
    page.goto(tamil_server.url)
    that, shop, *money = open_rows(page, "அந்தக் கடை ரூ. 5", 4)
    assert "The word is joined to “கடை” after it" in titles(that)
    assert "The word is joined to “அந்தக்” before it" in titles(shop)
    assert [titles(row)[0] for row in money] == ["An amount of money is read as words"] * 2
    assert shop.locator(".syllables").inner_text() == "ˈkːa · ɖai"
    shop.locator(".correct").click()
    expect(page.locator("#typed")).to_have_value("k a ɖ ai")


def test_a_long_text_is_read_whole_or_refused_aloud(shared_server, page):
    page.goto(shared_server.url)
    page.locator("#text").clear()
    page.keyboard.insert_text("මම" + " " * 2000 + "ආවා")  # Unlike `fill`, this obeys `maxlength`.
    expect(page.locator("#phonemes")).to_have_text("mamə aːwaː")
    expect(page.locator("#too-long")).to_be_visible()
    page.fill("#text", "a " * 40_000)
    expect_message(page, "over the limit")
    expect(page.locator("#results")).to_be_hidden()


def test_try_takes_markdown_and_a_source_and_shows_a_spelling(shared_server, page):
    page.goto(shared_server.url)
    page.fill("#text", "**3**ක් <img src=x> book")
    expect(page.locator("#normalized")).to_contain_text("<img")
    assert page.locator("main img").count() == 0
    page.check("#markdown")
    expect(page.locator("#phonemes")).to_have_text("tunak buk")
    page.locator(".word > summary .written").first.click()
    expect(page.locator("details[open]")).to_contain_text("The model chooses each sound")
    page.select_option("#spelling", "iso15919")
    expect(page.locator("#normalized")).to_have_text("tunak buk")

    page.uncheck("#markdown")
    page.select_option("#source", label="FM Abhaya")
    page.fill("#text", "uu fmd; lshjkjd")
    expect(page.locator("#converted")).to_have_text("මම පොත කියවනවා")
    expect(page.locator("#normalized")).to_have_text("mama pota kiyavanavā")

    page.select_option("#source", label="Singlish")
    page.fill("#text", "mama gedara yanawa")
    expect(page.locator("#converted")).to_have_text("මම ගෙදර යනවා")
    expect(page.locator("#phonemes")).to_have_text("mamə ɡedərə janəwaː")


def test_a_word_is_corrected_in_try_by_a_respelling_or_by_phonemes(serve, page, tmp_path):
    page.goto(serve().url)
    page.select_option("#spelling", "iso15919")
    page.fill("#text", "Jorge 3")

    def correct(word, typed):
        page.click(f"[aria-label='Correct {word}']")
        page.fill("#typed", typed)
        page.click("#save-typed")

    correct("Jorge", "හෝහේ")
    expect(page.locator("#phonemes")).to_have_text("hoːheː tunə")
    correct("තුන", "t u n a")
    expect(page.locator("#phonemes")).to_have_text("hoːheː tuna")
    correct("Jorge", "ɟoːɟ")
    expect(page.locator("#phonemes")).to_have_text("ɟoːɟ tuna")
    expect_message(page, "Saved Jorge as ɟ oː ɟ in reviewed.tsv")
    assert saved_readings(tmp_path, "Jorge") == ["ɟoːɟ"]
    page.click("#message-undo")
    expect(page.locator("#phonemes")).to_have_text("hoːheː tuna")
    assert saved_readings(tmp_path, "Jorge") == ["hoːheː"]


@pytest.mark.parametrize("page", ["phone"], indirect=True)
def test_a_long_word_fits_on_a_phone_and_a_result_can_be_copied(serve, page, write):
    word = "தெரிவிக்கப்பட்டுள்ளதாக"
    page.context.grant_permissions(["clipboard-read", "clipboard-write"])
    page.goto(serve("--lang", "ta", "--words", write("words.txt", word)).url)

    def count_lines(selector):
        expect(page.locator(selector)).to_have_text(word)
        return page.locator(selector).evaluate(
            "node => { const r = new Range(); r.selectNodeContents(node); "
            "return new Set([...r.getClientRects()].map(box => box.top)).size; }"
        )

    assert count_lines("#word") == 1
    page.click("nav >> text=Try")
    page.fill("#text", f"{word} 5")
    assert count_lines(".word .written >> nth=0") == 1
    page.click("[data-copies=normalized]")
    expect(page.locator("[data-copies=normalized]")).to_have_text("Copied")
    assert page.evaluate("navigator.clipboard.readText()") == f"{word} ஐந்து"
