"""Chapters as notebooks that read well in plain Jupyter and on Colab.

``python -m tools.standalone FOLDER`` writes the students' copies, without solutions.
"""

import argparse
import re
import textwrap
from pathlib import Path

import nbformat
from nbformat import NotebookNode
from nbformat.v4 import new_code_cell, new_markdown_cell

from tools import contents, markup
from tools.labels import Outline, figure_of, read_citations, read_labels

_ROLE = re.compile(r"\{([\w:]+)\}`([^`]+)`")
_TITLED = re.compile(r"(.*?)\s*<([^<>]+)>", re.DOTALL)
_INSTALL = """\
# Installs the book's package where it is missing, as on Colab.
from importlib.util import find_spec

if find_spec("cointeig") is None:
    %pip install --quiet mpmath "git+{url}@{branch}"
"""


class Converter:
    """Rewrites MyST as plain Markdown, with the numbers that the site shows."""

    def __init__(self, root: Path = contents.ROOT, *, solutions: bool) -> None:
        self.solutions = solutions
        self.labels = read_labels(root)
        self.citations = read_citations(root)
        self.repository = contents.config(root)["repository"]

    def notebook(self, page: contents.Page) -> NotebookNode:
        """A page's notebook. Without solutions it has no outputs either."""
        notebook, outline = page.read(), Outline(page)
        cells = [new for cell in notebook.cells for new in self._cell(cell, outline)]
        if self.repository["url"]:
            install = _INSTALL.format(**self.repository).strip()
            cells.insert(1, new_code_cell(install))
        for k, cell in enumerate(cells):
            cell.id = f"cell-{k}"
        notebook.cells = cells
        return notebook

    def _cell(self, cell: NotebookNode, outline: Outline) -> list[NotebookNode]:
        tags = contents.tags(cell)
        if "interactive" in tags or ("solution" in tags and not self.solutions):
            return []
        if cell.cell_type == "markdown":
            return self._markdown_cells(cell.source, outline)
        cells = [new_code_cell(cell.source)]
        if self.solutions:
            cells[0].update(outputs=cell.outputs, execution_count=cell.execution_count)
        if figure := figure_of(cell):
            caption = f"**{self.labels[figure['name']]}** {figure['caption']}"
            cells.append(new_markdown_cell(self.inline(caption)))
        return cells

    def _markdown_cells(self, text: str, outline: Outline) -> list[NotebookNode]:
        """The text, with an empty cell for the student in place of each solution."""
        lines, start, cells = text.splitlines(), 0, []
        for block in markup.blocks(text):
            if block.kind == "solution" and not self.solutions:
                before = "\n".join(lines[start : block.lines.start])
                cells.append(new_markdown_cell(self.text(before, outline)))
                cells.append(new_code_cell("# Your answer"))
                start = block.lines.stop
        cells.append(new_markdown_cell(self.text("\n".join(lines[start:]), outline)))
        return [cell for cell in cells if cell.source]

    def text(self, text: str, outline: Outline | None = None) -> str:
        """MyST as plain Markdown. An outline puts numbers on the headings."""
        lines, start, parts = text.splitlines(), 0, []
        for block in markup.blocks(text):
            parts.append(self.inline("\n".join(lines[start : block.lines.start])))
            source = lines[block.lines]
            indent = source[0].removesuffix(source[0].lstrip())
            new = self._block(block, textwrap.dedent("\n".join(source)), outline)
            parts.append(textwrap.indent(new, indent))
            start = block.lines.stop
        parts.append(self.inline("\n".join(lines[start:])))
        return "\n\n".join(part.strip("\n") for part in parts if part.strip())

    def _block(self, block: markup.Block, source: str, outline: Outline | None) -> str:
        if block.kind == "code":
            return source
        if block.kind == "target":
            return ""
        if block.kind == "heading":
            number = outline.enter(block) if outline else ""
            title = f"{number}. {block.body}" if number else block.body
            return f"{block.argument} {self.inline(title)}"
        if block.kind == "math":
            tag = rf" \tag{{{self.labels[block.label].number}}}" if block.label else ""
            # On one line, since Jupyter takes a quotation's ">" for part of the maths.
            return f"$${' '.join(block.body.split())}{tag}$$"
        if block.kind == "solution" and not self.solutions:
            return ""
        box = f"**{self.inline(self.title(block))}**\n\n"
        box += self.text(block.body)
        return "\n".join(f"> {line}".rstrip() for line in box.splitlines())

    def title(self, block: markup.Block) -> str:
        """The heading of a box, such as "Theorem 2.1: Rates"."""
        if block.kind == "solution":
            return f"Solution to {self.labels[block.argument]}"
        if block.kind in ("admonition", "dropdown"):
            return block.argument
        name = block.kind.removeprefix("prf:").capitalize()
        name = str(self.labels.get(block.label or "", name))
        return f"{name}: {block.argument}" if block.argument else name

    def inline(self, text: str) -> str:
        """Text with its roles written out. An unknown label is a KeyError."""
        return _ROLE.sub(lambda found: self._role(found[1], found[2]), text)

    def _role(self, role: str, content: str) -> str:
        if role.startswith("cite"):
            works = [self.citations[key.strip()] for key in content.split(",")]
            if role.startswith("cite:t"):
                return ", ".join(f"{who} ({year})" for who, year in works)
            return "(" + "; ".join(f"{who}, {year}" for who, year in works) + ")"
        if role == "math":
            return f"${content}$"
        titled = _TITLED.fullmatch(content)
        text, target = titled.groups() if titled else ("", content)
        if role in ("term", "slides"):
            return text or target
        if role not in ("ref", "numref", "eq", "prf:ref", "doc"):
            return f"`{text or target.lstrip('~')}`"
        label = self.labels[target.rpartition("/")[2]]
        if text:
            return re.sub(r"%s|\{number\}", label.number, text)
        if label.is_heading and not label.number:
            return f"“{label.title}”"
        return str(label)


def main() -> None:
    parser = argparse.ArgumentParser(description="Write the students' notebooks.")
    parser.add_argument("folder", type=Path)
    folder = parser.parse_args().folder
    pages = contents.notebooks()
    if any(folder.resolve() == page.path.parent for page in pages):
        parser.error("that would overwrite the book itself; name another folder")
    folder.mkdir(parents=True, exist_ok=True)
    converter = Converter(solutions=False)
    for page in pages:
        nbformat.write(converter.notebook(page), folder / page.path.name)
    print(f"Wrote {len(pages)} notebooks to {folder}")


if __name__ == "__main__":
    main()
