"""The book's Sphinx extension: notebook downloads, launch buttons and two repairs.

It also loads the extensions that stand beside it.
"""

from pathlib import Path
from typing import Any

import nbformat
from sphinx.application import Sphinx
from sphinx.config import Config
from sphinx.util import logging

from tools import contents
from tools.standalone import Converter

# Where .github/workflows/book.yml puts the notebooks for Colab.
_SITE_BRANCH = "gh-pages"
_LOGGER = logging.getLogger(__name__)


def setup(app: Sphinx) -> dict[str, Any]:
    for name in ["numbering", "folding", "glossary", "slides"]:
        app.setup_extension(f"tools.site.{name}")
    app.connect("config-inited", _add_repository_buttons)
    # After the theme, which makes the buttons at priority 501.
    app.connect("html-page-context", _point_colab_at_download, priority=600)
    app.connect("html-page-context", _drop_thebe, priority=600)
    # Before Napoleon.
    app.connect("autodoc-process-docstring", _keep_colons, priority=400)
    app.connect("build-finished", _write_downloads)
    return {"parallel_read_safe": True, "parallel_write_safe": True}


def _add_repository_buttons(app: Sphinx, config: Config) -> None:
    options = config.html_theme_options
    if options["repository_url"]:
        options.update(use_repository_button=True, use_issues_button=True)
        options["launch_buttons"].update(
            binderhub_url="https://mybinder.org",
            colab_url="https://colab.research.google.com",
            notebook_interface="jupyterlab",
        )


def _point_colab_at_download(
    app: Sphinx, page: str, template: str, context: dict[str, Any], doctree: Any
) -> None:
    """Colab reads no MyST and lacks the package, so it gets the standalone notebook."""
    branch = app.config.html_theme_options["repository_branch"]
    for group in context["header_buttons"]:
        for button in group.get("buttons", []):
            if button["text"] == "Colab":
                button["url"] = button["url"].replace(
                    f"/blob/{branch}/", f"/blob/{_SITE_BRANCH}/_sources/"
                )


def _drop_thebe(
    app: Sphinx, page: str, template: str, context: dict[str, Any], doctree: Any
) -> None:
    """Jupyter Book adds Thebe's scripts unasked and twice, which throws an error."""
    context["script_files"][:] = [
        script
        for script in context["script_files"]
        if "thebe" not in f"{script.filename} {script.attributes.get('body')}"
    ]


def _keep_colons(
    app: Sphinx, what: str, name: str, obj: Any, options: Any, lines: list[str]
) -> None:
    """Napoleon takes an attribute's words up to a colon for its type; give it none."""
    if what in ("attribute", "data", "property") and lines and lines[0]:
        lines[0] = f": {lines[0]}"


def _write_downloads(app: Sphinx, error: Exception | None) -> None:
    if error or app.builder.name != "html":
        return
    root = Path(app.srcdir)
    converter = Converter(root, solutions=True)
    for page in contents.notebooks(root):
        download = Path(app.outdir, "_sources", page.path.relative_to(root))
        try:
            nbformat.write(converter.notebook(page), download)
        except KeyError as label:
            _LOGGER.warning(f"{page.path.name}: its download lacks the label {label}")
