"""What the site calls each labelled thing, for notebooks that are read without it."""

from collections import Counter
from dataclasses import dataclass
from pathlib import Path

from nbformat import NotebookNode
from pybtex.database import Entry, parse_file
from pybtex.richtext import Text

from tools import contents, markup

_NOUNS = {
    "math": "",
    "exercise": "Exercise",
    "figure": "Fig.",
    "table": "Table",
    "list-table": "Table",
}


@dataclass(frozen=True)
class Label:
    """A numbered or titled thing, such as Theorem 6.1 or a section."""

    noun: str
    number: str
    title: str = ""

    def __str__(self) -> str:
        return f"{self.noun} {self.number}" if self.noun else f"({self.number})"

    @property
    def is_heading(self) -> bool:
        return self.noun in ("Chapter", "Section")


class Outline:
    """Numbers the headings of one page as they go by."""

    def __init__(self, page: contents.Page) -> None:
        self._page = page
        self._counts: list[int] = []

    def enter(self, heading: markup.Block) -> str:
        """The next heading's number, or nothing if it has none."""
        level = len(heading.argument)
        if not self._page.number or level > self._page.depth:
            return ""
        *above, last = [*self._counts, *[0] * level][:level]
        self._counts = [*above, last + 1] if above else [self._page.number]
        return self.current

    @property
    def current(self) -> str:
        """The number of the innermost numbered heading so far."""
        return ".".join(map(str, self._counts))


def figure_of(cell: NotebookNode) -> dict[str, str]:
    """The name and caption of a code cell's figure; empty if it has none."""
    return cell.metadata.get("mystnb", {}).get("figure", {})


def read_labels(root: Path) -> dict[str, Label]:
    """Every label in the book, and each page under its file's stem."""
    labels: dict[str, Label] = {}
    # Counts restart in each chapter, and run on through a part without chapter numbers.
    counts: Counter[tuple[str, str]] = Counter()
    for page in contents.pages(root):
        waiting, outline = [page.path.stem], Outline(page)
        for block in _page_blocks(page):
            if block.kind == "target" and block.label:
                waiting.append(block.label)
                continue
            noun = _noun(block)
            if noun is None:
                continue
            if block.kind == "heading":
                outline.enter(block)
                label = Label(noun, outline.current, block.body)
            else:
                counts[page.prefix, noun] += 1
                number = f"{page.prefix}.{counts[page.prefix, noun]}".lstrip(".")
                label = Label(noun, number, block.argument)
            labels |= dict.fromkeys(filter(None, [*waiting, block.label]), label)
            waiting = []
    return labels


def read_citations(root: Path) -> dict[str, tuple[str, str]]:
    """The authors and year of each work in the bibliography."""
    entries = parse_file(root / "book" / "references.bib", encoding="utf-8").entries
    return {key: (_authors(e), e.fields.get("year", "")) for key, e in entries.items()}


def _page_blocks(page: contents.Page) -> list[markup.Block]:
    found: list[markup.Block] = []
    for cell in page.read().cells:
        if cell.cell_type == "markdown":
            found += markup.walk(cell.source)
        elif figure := figure_of(cell):
            found.append(markup.Block("figure", slice(0), options=figure))
    return found


def _noun(block: markup.Block) -> str | None:
    """The count that a block belongs to, or None if it is not counted."""
    if block.kind == "heading":
        return "Chapter" if block.argument == "#" else "Section"
    if block.kind == "prf:proof" or "nonumber" in block.options:
        return None
    if block.kind == "math" and not block.label:
        return None
    if block.kind.startswith("prf:"):
        return block.kind.removeprefix("prf:").capitalize()
    return _NOUNS.get(block.kind)


def _authors(entry: Entry) -> str:
    people = entry.persons.get("author") or entry.persons.get("editor", [])
    names = [
        str(Text.from_latex(" ".join(person.prelast_names + person.last_names)))
        for person in people
    ]
    return f"{names[0]} et al." if len(names) > 2 else " and ".join(names)
