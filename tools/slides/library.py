"""The parts of the book that a slide may show, found by label or by a cell's source."""

from dataclasses import dataclass
from pathlib import Path

from nbformat import NotebookNode

from tools import contents, markup
from tools.labels import figure_of


class DeckError(Exception):
    """A deck asks for what the book does not hold, or is not written as a deck."""


@dataclass(frozen=True)
class Figure:
    png: str
    alt: str
    caption: str


class Library:
    """The book's labelled blocks and figures, and the code cells of each page."""

    def __init__(self, root: Path) -> None:
        self._labelled: dict[str, markup.Block | Figure] = {}
        self._cells: dict[str, list[NotebookNode]] = {}
        for page in contents.pages(root):
            cells = page.read().cells
            self._cells[page.path.stem] = [c for c in cells if c.cell_type == "code"]
            for cell in cells:
                self._note(cell)

    def labelled(self, label: str) -> markup.Block | Figure:
        """A figure, equation, definition, theorem or exercise."""
        if label not in self._labelled:
            raise DeckError(f"the book has no figure, equation or box labelled {label}")
        return self._labelled[label]

    def cell(self, page: str, words: str) -> NotebookNode:
        """The one code cell of a page that holds these words."""
        if page not in self._cells:
            raise DeckError(f"the book has no page {page}")
        found = [cell for cell in self._cells[page] if words in cell.source]
        if len(found) != 1:
            raise DeckError(
                f"{len(found)} cells of {page} hold {words!r}, and one must"
            )
        return found[0]

    def _note(self, cell: NotebookNode) -> None:
        if cell.cell_type == "markdown":
            for block in markup.walk(cell.source):
                if block.label and block.kind.startswith(("math", "prf:", "exercise")):
                    self._labelled[block.label] = block
        elif figure := figure_of(cell):
            alt = cell.metadata.mystnb.get("image", {}).get("alt", "")
            for output in cell.outputs:
                if png := output.get("data", {}).get("image/png"):
                    self._labelled[figure["name"]] = Figure(png, alt, figure["caption"])
