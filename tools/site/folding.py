"""Folds each section whose title ends in " (optional)"; folding.js opens it at need."""

from typing import Any

from docutils import nodes
from sphinx.application import Sphinx

# The heading stays outside, where screen readers and the page's contents find it.
_OPEN = (
    '<details class="optional-section">'
    "<summary>Show or hide this optional section</summary>"
)


def setup(app: Sphinx) -> dict[str, Any]:
    app.connect("doctree-resolved", _fold)
    return {"parallel_read_safe": True, "parallel_write_safe": True}


def _fold(app: Sphinx, doctree: nodes.document, page: str) -> None:
    for section in doctree.findall(nodes.section):
        title = section.next_node(nodes.title)
        # An exercise's body is a section without a title.
        if title in section.children and title.astext().endswith(" (optional)"):
            section.insert(
                section.index(title) + 1, nodes.raw("", _OPEN, format="html")
            )
            section.append(nodes.raw("", "</details>", format="html"))
