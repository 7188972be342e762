"""A cell's HTML output as LaTeX: a DataFrame, or a result's paragraphs and tables."""

import re

from bs4 import BeautifulSoup, Comment, Tag
from bs4.element import PageElement

from tools.pdf import tables
from tools.pdf.text import escape

_FORMS = {
    "br": "\\newline{{}}",
    "p": "{}\\par\n",
    "li": "{}\\par\n",
    "strong": "\\textbf{{{}}}",
    "b": "\\textbf{{{}}}",
    "em": "\\emph{{{}}}",
    "i": "\\emph{{{}}}",
    "code": "\\texttt{{{}}}",
    "style": "",
    "script": "",
}


def latex(html: str) -> str:
    """The output as a ``richoutput`` environment."""
    body = _node(BeautifulSoup(html, "html.parser")).strip()
    return f"\\begin{{richoutput}}\n{body}\n\\end{{richoutput}}\n"


def _node(node: PageElement) -> str:
    if isinstance(node, Comment):
        return ""
    if not isinstance(node, Tag):
        return escape(re.sub(r"\s+", " ", str(node)))
    if node.name == "table":
        caption = _node(node.caption) + "\\par\\nopagebreak\n" if node.caption else ""
        return caption + tables.latex(node)
    text = _FORMS.get(node.name, "{}").format("".join(map(_node, node.children)))
    following = node.next_sibling
    heads_a_table = isinstance(following, Tag) and following.name == "table"
    return text + "\\nopagebreak\n" if heads_a_table and text else text
