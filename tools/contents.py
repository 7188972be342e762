"""The book's pages and settings, as _toc.yml and _config.yml give them."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

import nbformat
import yaml
from nbformat import NotebookNode

ROOT = Path(__file__).resolve().parent.parent


@dataclass(frozen=True)
class Page:
    """A source file, with its chapter number unless it is front or back matter."""

    path: Path
    number: int | None = None
    part: str | None = None
    #: How many levels of its headings are numbered, the title included.
    depth: int = 0

    @property
    def prefix(self) -> str:
        """What its figures' numbers start with: 6 in Chapter 6, G in Groundwork."""
        return str(self.number or (self.part or "")[:1])

    def read(self) -> NotebookNode:
        """The page as a notebook; a Markdown page is one of a single cell."""
        if self.path.suffix == ".ipynb":
            return nbformat.read(self.path, as_version=4)
        cell = nbformat.v4.new_markdown_cell(self.path.read_text(encoding="utf-8"))
        return nbformat.v4.new_notebook(cells=[cell])


def pages(root: Path = ROOT) -> list[Page]:
    """Every page, in reading order."""
    toc = _read_yaml(root / "_toc.yml")
    found, number = [Page(_source(root / toc["root"]))], 0
    for part in toc["parts"]:
        for entry in part["chapters"]:
            depth = part.get("numbered", 0)
            number += bool(depth)
            path = _source(root / entry["file"])
            found.append(Page(path, number if depth else None, part["caption"], depth))
    return found


def notebooks(root: Path = ROOT) -> list[Page]:
    """The pages that are notebooks."""
    return [page for page in pages(root) if page.path.suffix == ".ipynb"]


def config(root: Path = ROOT) -> dict[str, Any]:
    """The settings in _config.yml."""
    return _read_yaml(root / "_config.yml")


def tags(cell: NotebookNode) -> list[str]:
    """A cell's tags, if it has any."""
    return cell.metadata.get("tags", [])


def _source(stem: Path) -> Path:
    notebook = stem.with_suffix(".ipynb")
    return notebook if notebook.exists() else stem.with_suffix(".md")


def _read_yaml(path: Path) -> dict[str, Any]:
    return yaml.safe_load(path.read_text(encoding="utf-8"))
