"""Each row of Try opens to steps that end in the row's reading."""

import pytest

SIZES = {"desktop": {"width": 1280, "height": 800}, "phone": {"width": 360, "height": 700}}


@pytest.fixture(params=SIZES)
def open_rows(request, serve, page):
    """Return a function that types a text into Try, opens every row, and returns the rows."""
    from playwright.sync_api import expect

    def run(lang, text, row_count):
        size = SIZES[request.param]
        page.set_viewport_size(size)
        page.goto(serve("--lang", lang).url)
        page.click("nav >> text=Try")
        page.fill("#text", text)
        expect(page.locator(".word .written").first).to_have_text(text.split()[0])
        expect(page.locator(".word")).to_have_count(row_count)
        rows = page.locator(".word").all()
        for row in rows:
            row.locator("> summary").click(position={"x": 10, "y": 10})
            last_change = row.locator("li > .ipa").last
            expect(last_change).to_be_visible()
            _, ending = last_change.inner_text().replace(" ", "").split("→")
            reading = row.locator(".syllables").inner_text()
            assert ending == reading.replace(" · ", ".")
        assert page.evaluate("document.documentElement.scrollWidth") == size["width"]
        return rows

    return run


def titles(row):
    return row.locator("li > strong").all_inner_texts()


def test_a_homograph_names_the_neighbour_that_decided_it(open_rows):
    forest, _, _, shoulder, _, _ = open_rows("si", "වන අලි. ඔහු කර මත තැබුවා", 6)
    assert forest.locator(".syllables").inner_text() == "ˈwa · nə"
    assert titles(forest)[0].endswith("“අලි” after it")
    assert shoulder.locator(".syllables").inner_text() == "ˈka · rə"
    assert titles(shoulder)[0].endswith("“මත” after it")


def test_joined_words_and_money_show_their_steps(open_rows):
    that, shop, *money = open_rows("ta", "அந்தக் கடை ரூ. 5", 4)
    assert "The word is joined to “கடை” after it" in titles(that)
    assert "The word is joined to “அந்தக்” before it" in titles(shop)
    assert [titles(row)[0] for row in money] == ["An amount of money is read as words"] * 2


def test_the_route_gives_the_librarys_steps_for_markdown_in_any_spelling(serve, g2p):
    reply = serve()(
        "phonemize", text="**වන** අලි, 3", markup="markdown", spelling="iso15919", explain=True
    )
    steps = [step for item in reply["items"] for word in item["steps"] for step in word]
    assert [(step["rule"], tuple(step["after"])) for step in steps] == [
        (step.rule, step.after) for step in g2p.explain("වන අලි, 3")[1:]
    ]
