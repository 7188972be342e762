"""Decks and numbers drawn from a small book written here."""

import nbformat
import pytest
from bs4 import BeautifulSoup
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook, new_output

from tools import contents, slides
from tools.slides.library import DeckError
from tools.standalone import Converter

TOC = """\
root: book/intro
parts:
- {caption: First, numbered: 2, chapters: [{file: book/one}]}
- {caption: Groundwork, chapters: [{file: book/primer}]}
- {caption: Second, numbered: 2, chapters: [{file: book/two}]}
"""
TWO = """\
# Two

## Core

{ref}`sec-deep`, {ref}`primer`, {eq}`eq-primer`, {term}`walks <random walk>`

## Fine points (optional)

(sec-deep)=
### Deep

```{prf:theorem} Order
:label: thm-a
By {eq}`eq-primer`, $a<b$.
```
"""


@pytest.fixture
def root(tmp_path):
    book = tmp_path / "book"
    book.mkdir()
    (tmp_path / "_config.yml").write_text("{title: Book, repository: {url: ''}}")
    (tmp_path / "_toc.yml").write_text(TOC)
    (book / "references.bib").touch()
    (book / "intro.md").write_text("# Book")
    (book / "one.md").write_text("# One")
    (book / "primer.md").write_text(
        "(primer)=\n# A primer\n\n$$\nx = 1\n$$ (eq-primer)"
    )
    named = {"figure": {"name": "fig-a", "caption": "Walks."}, "image": {"alt": "Two"}}
    image = new_output("display_data", {"image/png": "AAAA"})
    table = new_output("display_data", {"text/html": "<table><tr><td>7</table>"})
    printed = new_output("stream", text="Rank 1\n\nSlope\n  a <b> 2\n\nRank 2\n")
    cells = [
        new_markdown_cell(TWO),
        new_code_cell("draw(y)", metadata={"mystnb": named}, outputs=[image]),
        new_code_cell("tabulate(y)", outputs=[table]),
        new_code_cell('say("all")', outputs=[printed]),
    ]
    nbformat.write(new_notebook(cells=cells), book / "two.ipynb")
    return tmp_path


def slide(root, body):
    (root / "deck.md").write_text(f"# Title\nNotes: Hello.\n\n## Slide\n{body}")
    slides.build(root / "out", [root / "deck.md"], root)
    page = (root / "out" / "deck.html").read_text(encoding="utf-8")
    return BeautifulSoup(page, "html.parser").select("section")[1]


def test_a_notebook_numbers_on_across_an_unnumbered_part(root):
    notebook = Converter(root, solutions=True).notebook(contents.notebooks(root)[0])
    assert notebook.cells[0].source.split("\n\n")[:5] == [
        "# 2. Two",
        "## 2.1. Core",
        "Section 2.2, “A primer”, (G.1), walks",
        "## 2.2. Fine points (optional)",
        "### Deep",
    ]


def test_a_slide_shows_the_books_own_things_with_their_numbers(root):
    shown = slide(
        root,
        '{{fig-a}}\n{{eq-primer}}\n|||\n{{thm-a}}\n{{output two "tabulate"}}\n'
        '{{code two "draw"}}\nNotes: See {numref}`fig-a`.',
    )
    left, right = shown.select(".column")
    assert left.img.attrs == {"src": "data:image/png;base64,AAAA", "alt": "Two"}
    assert left.figcaption.text == "Fig. 2.1 Walks."
    assert left.select_one(".math").text.strip() == r"\[x = 1 \tag{G.1}\]"
    assert right.select_one(".box").text.strip() == (
        r"Theorem 2.1: OrderBy (G.1), \(a<b\)."
    )
    assert (right.td.text, right.code.text) == ("7", "draw(y)\n")
    assert shown.aside.text.strip() == "See Fig. 2.1."


def test_a_slide_shows_one_paragraph_of_a_long_output(root):
    shown = slide(root, '{{output two "say("all")" part "Slope"}}\nNotes: a')
    assert shown.pre.text == "Slope\n  a <b> 2"


@pytest.mark.parametrize(
    ("body", "complaint"),
    [
        ("{{fig-gone}}\nNotes: a", "labelled fig-gone"),
        ("Notes: {ref}`ch-gone`", "no label 'ch-gone'"),
        ('{{output two "(y)"}}\nNotes: a', "2 cells of two hold"),
        ('{{output two "gone"}}\nNotes: a', "0 cells of two hold"),
        ('{{output three "y"}}\nNotes: a', "no page three"),
        ('{{output two "draw"}}\nNotes: a', "draws a figure"),
        ('{{output two "say" part "Rank"}}\nNotes: a', "2 paragraphs hold"),
        ('{{code two "say" part "all"}}\nNotes: a', "only an output"),
        ("{{thm-a bare}}\nNotes: a", "only 'bare'"),
        ("See {{fig-a}}\nNotes: a", "alone on its line"),
        ("Words", "speaker's notes"),
    ],
)
def test_a_fault_names_its_slide_and_writes_nothing(root, body, complaint):
    with pytest.raises(DeckError, match=rf"deck.md, slide 2 \(Slide\): .*{complaint}"):
        slide(root, body)
    assert not (root / "out").exists()
