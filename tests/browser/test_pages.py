"""Every page, unfolded, at desktop and phone width."""

import inspect
import io
import re

import numpy as np
import pytest
from bs4 import BeautifulSoup
from PIL import Image

import cointeig
from tools import contents
from tools.labels import figure_of, read_labels

PAGES = {page.path.stem: page for page in contents.pages()}
ILLUSTRATED = [
    name for name, page in PAGES.items() if any(map(figure_of, page.read().cells))
]

UNFOLD = """async () => {
  await window.MathJax?.startup?.promise;
  await document.fonts.ready;
  for (const fold of document.querySelectorAll("article details")) fold.open = true;
  for (const fold of document.querySelectorAll("article .toggle-hidden"))
    fold.classList.remove("toggle-hidden");
}"""
PROSE = """article => {
  const copy = article.cloneNode(true);
  const literal = "pre, code, script, style, .cell_output .output, .sig, mjx-container";
  for (const node of copy.querySelectorAll(literal)) node.remove();
  return copy.textContent;
}"""
IMAGES = """images => images.map(image => ({
  file: image.src.split("/").pop(),
  loaded: image.complete && image.naturalWidth > 0,
  alt: image.getAttribute("alt"),
  inArticle: Boolean(image.closest("article")),
}))"""
# The theme clips what overflows, so the page's own width alone would hide a fault.
OVERHANGS = """article => {
  const edge = document.documentElement.clientWidth + 1;
  const scrolls = node => node !== article && (
    ["auto", "scroll"].includes(getComputedStyle(node).overflowX) ||
    scrolls(node.parentElement));
  return [...article.querySelectorAll(":not(mjx-container *, .headerlink)")]
    .filter(node => node.getBoundingClientRect().right > edge)
    .filter(node => !scrolls(node.parentElement))
    .map(node => node.outerHTML.slice(0, 100));
}"""
# Code and tables with a part out of sight, which a reader would have to scroll to.
CLIPPED = """(article, selector) => [...article.querySelectorAll(selector)]
  .filter(node => {
    for (let box = node; box !== article; box = box.parentElement) {
      const hides = getComputedStyle(box).overflowX !== "visible";
      if (hides && box.scrollWidth > box.clientWidth + 1) return true;
    }
  })
  .map(node => node.textContent.trim().replace(/\\s+/g, " ").slice(0, 70))"""


def visit(screen, site, name):
    screen.goto(f"{site}book/{name}.html")
    screen.evaluate(UNFOLD)
    return screen.locator("article.bd-article")


@pytest.mark.parametrize("name", PAGES)
def test_page(screen, site, name):
    article = visit(screen, site, name)

    unrendered = article.locator(".math:not(:has(mjx-container))")
    assert unrendered.all_text_contents() == []
    # MathJax shows an unknown command in red instead of raising an error.
    broken = article.locator("mjx-merror, mtext[mathcolor=red]")
    assert broken.all_text_contents() == []
    markup = r".{0,30}(?:\\[a-zA-Z(\[]|\$[^\d\s]|\{[\w:]+\}`).{0,30}"
    assert re.findall(markup, article.evaluate(PROSE)) == []

    for image in screen.locator("img").evaluate_all(IMAGES):
        assert image["loaded"], image
        assert image["alt"] is not None, image
        if image["inArticle"]:
            # Lacking alt text, Sphinx puts the file's name there.
            assert image["alt"].strip(), image
            assert image["file"] not in image["alt"], image

    root = screen.locator("html")
    assert root.evaluate("root => root.scrollWidth - root.clientWidth") <= 0
    assert article.evaluate(OVERHANGS) == []
    # On a phone a table or a printed output may scroll in its own box.
    wide = screen.viewport_size["width"] >= 1280
    whole = "pre, table" if wide else ".highlight-ipython3 pre, .highlight-python pre"
    assert article.evaluate(CLIPPED, whole) == []


@pytest.mark.parametrize("name", ILLUSTRATED)
def test_figures_are_dark_ink_on_white_in_the_dark_theme(page, site, name):
    page.emulate_media(color_scheme="dark")
    article = visit(page, site, name)
    assert page.locator("html").get_attribute("data-theme") == "dark"
    figures = article.locator("figure img:visible").all()
    assert figures
    for figure in figures:
        grey = np.asarray(Image.open(io.BytesIO(figure.screenshot())).convert("L"))
        assert np.mean(grey > 240) > 0.1
        assert np.mean(grey < 100) > 0.002


def test_a_line_that_is_too_long_counts_as_clipped(page, site):
    article = visit(page, site, "intro")
    article.locator("pre").first.evaluate("pre => pre.textContent = 'x'.repeat(100)")
    assert article.evaluate(CLIPPED, "pre") == ["x" * 70]


def test_the_reference_shows_defaults_as_values(page, site):
    article = visit(page, site, "api")
    level = inspect.signature(cointeig.fit_calibrated).parameters["level"].default
    assert (
        f"level={level}" in page.locator("[id='cointeig.fit_calibrated']").inner_text()
    )
    defaults = article.locator(".default_value").all_text_contents()
    assert [text for text in defaults if re.search(r"^[\w.]*[A-Z_]{4}$|<", text)] == []


def test_standalone_notebooks_number_things_as_the_site_does():
    labels = read_labels(contents.ROOT)
    shown = {}
    for name in PAGES:
        path = contents.ROOT / "_build" / "html" / "book" / f"{name}.html"
        soup = BeautifulSoup(path.read_text(encoding="utf-8"), "html.parser")
        for number in soup.select("article .caption-number, article .eqno"):
            label = number.find_parent(id=True)["id"].removeprefix("equation-")
            shown[label] = number.get_text().strip(" #")
        for number in soup.select("article :is(h1, h2, h3) > .section-number"):
            section = number.find_parent("section")
            noun = "Chapter" if number.parent.name == "h1" else "Section"
            for named in [section, *section.select(":scope > span[id]")]:
                if named["id"].startswith(("ch-", "sec-")):
                    shown[named["id"]] = f"{noun} {number.get_text().strip('. ')}"
    ours = {name: str(labels[name]) for name in shown if name in labels}
    assert len(ours) > len(PAGES)
    assert ours == {name: shown[name] for name in ours}
