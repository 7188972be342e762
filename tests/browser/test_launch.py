"""Binder and Colab buttons, on a one-chapter site with and without a repository."""

import nbformat
import pytest
from bs4 import BeautifulSoup
from nbformat.v4 import new_code_cell, new_markdown_cell

URL = "https://github.com/example/cointeig"
TOC = """\
format: jb-book
root: book/intro
parts: [{caption: Part, numbered: 2, chapters: [{file: book/01-one}]}]
"""


@pytest.fixture
def build(build_book):
    def build(url):
        cells = [new_markdown_cell("# One"), new_code_cell("import cointeig")]
        html = build_book(TOC, {"intro": "# Book\n", "01-one": cells}, url)
        page = (html / "book" / "01-one.html").read_text(encoding="utf-8")
        buttons = BeautifulSoup(page, "html.parser").select(".header-article-item a")
        download = nbformat.read(html / "_sources" / "book" / "01-one.ipynb", 4)
        return {a.get_text().strip(): a["href"] for a in buttons}, download.cells

    return build


def test_no_repository_means_no_buttons(build):
    links, cells = build("")
    assert list(links) == [".ipynb"]
    assert [cell.source for cell in cells] == ["# 1. One", "import cointeig"]


def test_one_url_gives_both_buttons_and_a_notebook_that_installs_the_package(build):
    links, cells = build(URL)
    assert links["Binder"] == (
        "https://mybinder.org/v2/gh/example/cointeig/main"
        "?urlpath=lab/tree/book/01-one.ipynb"
    )
    assert links["Colab"] == (
        "https://colab.research.google.com/github/example/cointeig"
        "/blob/gh-pages/_sources/book/01-one.ipynb"
    )
    assert f'%pip install --quiet mpmath "git+{URL}@main"' in cells[1].source
    assert cells[2].source == "import cointeig"
