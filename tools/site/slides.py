"""The lectures' decks under slides/ on the site, and links to them."""

from pathlib import Path
from typing import Any

from docutils import nodes
from sphinx.application import Sphinx
from sphinx.util import logging
from sphinx.util.docutils import ReferenceRole

from tools import slides
from tools.slides.library import DeckError

_LOGGER = logging.getLogger(__name__)


def setup(app: Sphinx) -> dict[str, Any]:
    app.add_role("slides", _Link())
    app.config.templates_path = [str(Path(__file__).parent / "templates")]
    app.connect("html-page-context", _link_from_the_menu)
    app.connect("build-finished", _build)
    return {"parallel_read_safe": True, "parallel_write_safe": True}


class _Link(ReferenceRole):
    def run(self) -> tuple[list[nodes.Node], list[nodes.system_message]]:
        decks = [path.stem for path in slides.sources(Path(self.env.srcdir))]
        if self.target not in ["index", *decks]:
            _LOGGER.warning(f"no deck {self.target}", location=self.get_location())
        address = "../" * self.env.docname.count("/") + f"slides/{self.target}.html"
        return [nodes.reference("", self.title, refuri=address, internal=True)], []


def _link_from_the_menu(
    app: Sphinx, page: str, template: str, context: dict[str, Any], doctree: Any
) -> None:
    if slides.sources(Path(app.srcdir)):
        *above, menu = context["sidebars"]
        context["sidebars"] = [*above, "slides-link.html", menu]


def _build(app: Sphinx, error: Exception | None) -> None:
    root = Path(app.srcdir)
    if error or app.builder.name != "html" or not (paths := slides.sources(root)):
        return
    try:
        slides.build(Path(app.outdir, "slides"), paths, root)
    except DeckError as fault:
        _LOGGER.warning(str(fault))
