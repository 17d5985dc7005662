"""The page works in a real browser."""

import shutil

from sinhala_g2p import Phonemizer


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
    expect(page.locator("details[open]")).to_contain_text("The model chooses each sound")
    assert page.locator("main img").count() == 0


def test_two_readings_are_saved_and_a_stale_tab_cannot_undo(serve, page, write, tmp_path):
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


def test_the_page_fits_and_works_on_a_phone(serve, page, write):
    from playwright.sync_api import expect

    word = "தெரிவிக்கப்பட்டுள்ளதாக"
    page.set_viewport_size({"width": 360, "height": 700})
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
    assert page.evaluate("document.documentElement.scrollWidth") == 360
    page.click("[data-copies=normalized]")
    expect(page.locator("[data-copies=normalized]")).to_have_text("Copied")
    assert page.evaluate("navigator.clipboard.readText()") == f"{word} ஐந்து"
    if shutil.which("espeak-ng"):
        with page.expect_response("**/api/audio") as exchange:
            page.click("#play-all")
        assert (exchange.value.status, exchange.value.request.post_data.count("|")) == (200, 1)
