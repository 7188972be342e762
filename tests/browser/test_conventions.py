"""What authors rely on, in a small book: references, folds, terms and room for code."""

import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell
from playwright.sync_api import expect

from tools import contents

TOC = """\
format: jb-book
root: book/intro
parts:
  - {caption: First, numbered: 2, chapters: [{file: book/one}]}
  - {caption: Groundwork, chapters: [{file: book/primer}, {file: book/terms}]}
  - {caption: Second, numbered: 3, chapters: [{file: book/two}]}
"""
INTRO = """\
# Book

{ref}`ch-two`, {ref}`sec-fine`, {ref}`sec-finer`, {ref}`sec-deep`, {doc}`two`,
{ref}`these words <ch-two>`, {ref}`primer`, {eq}`eq-primer`, {eq}`eq-terms`,
{ref}`ex-primer`, {eq}`eq-folded`, {term}`walks <random walk>`
"""
PRIMER = """\
(primer)=
# A primer

$$ x $$ (eq-primer)

```{exercise}
:label: ex-primer
Why?
```
"""
TERMS = """\
# Terms

$$ y $$ (eq-terms)

```{glossary}
Random walk
: A running total
  of *shocks*.
```
"""
TWO = """\
(ch-two)=
# Two

## Core

See {eq}`eq-folded`.

$$ a + b $$ (eq-shown)

(sec-fine)=
## A fine point (optional)

$$ a + b $$ (eq-folded)

(sec-finer)=
### A finer one (optional)

A zeugma.
"""


@pytest.fixture(scope="module")
def html(build_book):
    cells = contents.Page(contents.ROOT / "book/02-autocovariances.ipynb").read().cells
    figure = next(cell for cell in cells if "interactive" in contents.tags(cell))
    end = [new_markdown_cell("## Summary\n\nThe end."), new_code_cell("# " + "x" * 86)]
    pages = {
        "intro": INTRO,
        "one": "# One\n\n## Shallow\n\n(sec-deep)=\n### Deep\n",
        "primer": PRIMER,
        "terms": TERMS,
        "two": [new_markdown_cell(TWO), figure, *end],
    }
    return build_book(TOC, pages)


def test_references_read_as_numbers_or_else_as_titles(page, site):
    page.goto(f"{site}book/intro.html")
    assert " ".join(page.locator("article p").first.inner_text().split()) == (
        "Chapter 2, Section 2.2, Section 2.2.1, Section 1.1, Chapter 2, "
        "these words, A primer, (G.1), (G.2), Exercise G.1, (2.2), walks"
    )
    page.get_by_role("link", name="walks").click()
    expect(page.locator("dt:target + dd")).to_have_text("A running total of shocks.")


def test_an_optional_section_is_folded_whole_and_opens_from_the_keyboard(screen, site):
    screen.goto(f"{site}book/two.html")
    screen.evaluate("MathJax.startup.promise.then(() => document.fonts.ready)")
    expect(screen.get_by_role("heading", name="A fine point")).to_be_visible()
    expect(screen.get_by_text("The end.")).to_be_visible()
    figure = screen.locator(".interactive-figure")
    shown, folded = (
        screen.locator(f"#equation-eq-{name} mjx-mi").first
        for name in ["shown", "folded"]
    )
    expect(folded).to_be_hidden()
    for summary in screen.locator("details.optional-section > summary").all():
        expect(figure).to_be_hidden()
        summary.press("Enter")
    assert folded.bounding_box()["width"] == pytest.approx(
        shown.bounding_box()["width"], rel=0.02
    )
    before = figure.locator(".readout").inner_text()
    figure.locator("input").fill("120")
    assert figure.locator(".readout").inner_text() != before
    assert figure.locator("svg").first.bounding_box()["width"] > 200


@pytest.mark.parametrize(
    ("link", "inside"),
    [("(2.2)", "#equation-eq-folded"), ("Section 2.2.1", "p:text('A zeugma')")],
)
def test_a_link_from_another_page_opens_the_fold(page, site, link, inside):
    page.goto(f"{site}book/intro.html")
    page.get_by_role("link", name=link).click()
    expect(page.locator(inside)).to_be_in_viewport()


def test_a_link_on_the_page_opens_the_fold_each_time(page, site):
    page.goto(f"{site}book/two.html")
    for _ in range(2):
        expect(page.locator("#equation-eq-folded")).to_be_hidden()
        page.get_by_role("link", name="(2.2)").click()
        expect(page.locator("#equation-eq-folded")).to_be_visible()
        page.locator("details.optional-section > summary").first.click()


def test_a_search_opens_the_fold_that_holds_the_word(page, site):
    page.goto(f"{site}search.html?q=zeugma")
    page.locator("#search-results a[href*='two.html']").first.click()
    expect(page.locator("article.bd-article span.highlighted")).to_be_visible()


def test_a_fold_opens_without_javascript(browser, site):
    with browser.new_context(java_script_enabled=False) as context:
        page = context.new_page()
        page.goto(f"{site}book/two.html")
        for summary in page.locator("details.optional-section > summary").all():
            summary.press("Enter")
        assert page.get_by_text("A zeugma").is_visible()


def test_88_columns_fit_on_one_line_in_legible_type(page, site):
    page.goto(f"{site}book/two.html")
    code = page.locator("article pre").last
    assert code.evaluate("pre => pre.scrollWidth - pre.clientWidth") == 0
    assert code.evaluate("pre => getComputedStyle(pre).whiteSpace") == "pre"
    assert code.evaluate("pre => parseFloat(getComputedStyle(pre).fontSize)") >= 13
