"""Every slide of every deck, as the site serves it."""

import pytest
from playwright.sync_api import expect

from tools import slides
from tools.slides.review import visit

DECKS = [path.stem for path in slides.sources()]


@pytest.mark.parametrize("name", DECKS)
def test_every_slide_fits_and_its_maths_is_whole(page, site, name):
    found = list(visit(page, f"{site}slides/{name}.html"))
    assert len(found) > 1
    assert [fault for faults in found for fault in faults] == []


def test_the_menu_leads_to_every_deck(page, site):
    page.goto(f"{site}book/intro.html")
    page.locator("a.slides-link").click()
    expect(page.locator("li a")).to_have_count(len(DECKS))
    page.locator("li a").first.click()
    expect(page.locator("section.present h1")).to_be_visible()
    page.keyboard.press("ArrowRight")
    expect(page.locator("section.present h2")).to_be_visible()


def test_the_speakers_notes_open_from_a_file_with_no_network(browser, html):
    with browser.new_context(offline=True) as context:
        page = context.new_page()
        next(visit(page, (html / "slides" / f"{DECKS[0]}.html").as_uri()))
        notes = page.locator("section.present .notes")
        expect(notes).to_be_hidden()
        with page.expect_popup() as opened:
            page.keyboard.press("s")
        shown = opened.value.locator(".speaker-controls-notes .value")
        expect(shown).to_contain_text(notes.text_content()[:20])


def test_the_check_finds_each_kind_of_fault(browser, tmp_path):
    bodies = {
        "too tall": "- a line\n" * 20,
        "too wide": "$$" + "x + " * 60 + "x$$",
        "broken maths": r"$\nosuchcommand$",
        r"stray markup \alpha": r"An \alpha outside maths",
        "a figure is squeezed too small to read": (
            "- a line\n" * 7 + "\n{{fig-cointegration-geometry}}"
        ),
    }
    text = "".join(f"## Slide\n{body}\n\nNotes: none\n\n" for body in bodies.values())
    (tmp_path / "bad.md").write_text(f"# Bad\n\nNotes: none\n\n{text}")
    slides.build(tmp_path, [tmp_path / "bad.md"])
    with browser.new_context() as context:
        found = list(visit(context.new_page(), (tmp_path / "bad.html").as_uri()))
    expected = [[f"bad, slide {k}: {fault}"] for k, fault in enumerate(bodies, 2)]
    assert found == [[], *expected]
