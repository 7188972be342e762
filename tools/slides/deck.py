"""A deck's Markdown as the HTML of its slides. docs/slides.md gives the rules."""

import re
from dataclasses import dataclass
from html import escape
from pathlib import Path
from typing import Any

from markdown_it import MarkdownIt
from mdit_py_plugins.dollarmath import dollarmath_plugin
from nbformat import NotebookNode
from pygments import highlight
from pygments.formatters import HtmlFormatter
from pygments.lexers import PythonLexer

from tools import markup
from tools.slides.library import DeckError, Figure, Library
from tools.standalone import Converter

_PULL = re.compile(r"^\{\{ *(.*?) *\}\} *$", re.MULTILINE)
_CELL = re.compile(r'(output|code) +(\S+) +"(.+?)"(?: +part +"(.+)")?')
_NOTES = re.compile(r"^Notes:", re.MULTILINE)
_COLUMN = re.compile(r"^\|\|\| *$", re.MULTILINE)


@dataclass(frozen=True)
class Deck:
    name: str
    title: str
    slides: list[str]


class Writer:
    """Writes decks, taking from the book whatever they name."""

    def __init__(self, root: Path) -> None:
        self._library = Library(root)
        self._converter = Converter(root, solutions=False)
        self._markdown = MarkdownIt("commonmark", {"typographer": True})
        self._markdown.enable(["table", "smartquotes"])
        self._markdown.use(dollarmath_plugin, renderer=_maths, double_inline=True)
        self._markdown.options["highlight"] = _coloured

    def deck(self, path: Path) -> Deck:
        """Each ``#`` or ``##`` heading of the file starts a slide."""
        text = path.read_text(encoding="utf-8")
        lines = text.splitlines()
        headings = [
            block
            for block in markup.blocks(text)
            if block.kind == "heading" and block.argument in ("#", "##")
        ]
        if not text.startswith("# "):
            raise DeckError(f"{path.name}: the first line must be '# ' and the title")
        ends = [heading.lines.start for heading in headings[1:]] + [len(lines)]
        slides: list[str] = []
        for heading, end in zip(headings, ends, strict=True):
            where = f"{path.name}, slide {len(slides) + 1} ({heading.body})"
            body = "\n".join(lines[heading.lines.stop : end])
            try:
                slides.append(self._slide(heading, body))
            except KeyError as label:
                raise DeckError(f"{where}: the book has no label {label}") from None
            except DeckError as error:
                raise DeckError(f"{where}: {error}") from None
        return Deck(path.stem, headings[0].body, slides)

    def _slide(self, heading: markup.Block, text: str) -> str:
        shown, *notes = _NOTES.split(text, maxsplit=1)
        if not "".join(notes).strip():
            raise DeckError("it needs speaker's notes, on a line that starts 'Notes:'")
        level = len(heading.argument)
        columns = "".join(
            f'<div class="column">{self._column(column)}</div>'
            for column in _COLUMN.split(shown)
        )
        return (
            f'<section class="{"title" if level == 1 else "content"}">'
            f'<div class="frame"><h{level}>{self._inline(heading.body)}</h{level}>'
            f'<div class="columns">{columns}</div></div>'
            f'<aside class="notes">{self._prose(notes[0].strip())}</aside></section>'
        )

    def _column(self, text: str) -> str:
        parts = _PULL.split(text)
        if any(re.search(r"(?<![\w}])\{\{ *[a-z]+[- ]", prose) for prose in parts[::2]):
            raise DeckError("each {{...}} must stand alone on its line")
        return "".join(
            self._pulled(part) if k % 2 else self._prose(part)
            for k, part in enumerate(parts)
        )

    def _pulled(self, request: str) -> str:
        if found := _CELL.fullmatch(request):
            cell = self._library.cell(found[2], found[3])
            if found[4]:
                return _part(cell, found[1], found[4])
            if found[1] == "code":
                return f"<pre><code>{_coloured(cell.source, 'python')}</code></pre>"
            return _outputs(cell)
        label, _, option = request.partition(" ")
        thing = self._library.labelled(label)
        if option and (option != "bare" or not isinstance(thing, Figure)):
            raise DeckError(
                f"only 'bare' may follow a label, and a figure's: {request}"
            )
        if isinstance(thing, Figure):
            caption = "" if option else self._inline(thing.caption)
            return (
                f'<figure><img src="data:image/png;base64,{thing.png.strip()}" '
                f'alt="{escape(thing.alt)}"><figcaption>'
                f"<b>{self._converter.labels[label]}</b> {caption}"
                "</figcaption></figure>"
            )
        if thing.kind == "math":
            return self._prose(f"$$\n{thing.body}\n$$ ({label})")
        return (
            f'<div class="box {thing.kind.removeprefix("prf:")}">'
            f"<p><b>{self._inline(self._converter.title(thing))}</b></p>"
            f"{self._prose(thing.body)}</div>"
        )

    def _prose(self, text: str) -> str:
        return self._markdown.render(self._converter.text(text))

    def _inline(self, text: str) -> str:
        return self._markdown.renderInline(self._converter.inline(text))


def _outputs(cell: NotebookNode) -> str:
    parts = []
    for output in cell.outputs:
        data = output.get("data", {})
        if "image/png" in data:
            raise DeckError("that cell draws a figure: ask for it by its name")
        parts.append(data.get("text/html") or f"<pre>{escape(_plain(output))}</pre>")
    if not parts:
        raise DeckError("that cell has no output")
    return f'<div class="output mathjax_ignore">{"".join(parts)}</div>'


def _part(cell: NotebookNode, kind: str, words: str) -> str:
    """The one paragraph of a cell's printed output that holds these words."""
    if kind != "output":
        raise DeckError("only an output can be shown in part")
    text = "\n".join(_plain(output) for output in cell.outputs)
    found = [paragraph for paragraph in text.split("\n\n") if words in paragraph]
    if len(found) != 1:
        raise DeckError(f"{len(found)} paragraphs hold {words!r}, and one must")
    return f'<div class="output mathjax_ignore"><pre>{escape(found[0])}</pre></div>'


def _plain(output: NotebookNode) -> str:
    return (output.get("text") or output.get("data", {}).get("text/plain", "")).rstrip()


def _maths(tex: str, options: dict[str, Any]) -> str:
    return rf"\[{escape(tex)}\]" if options["display_mode"] else rf"\({escape(tex)}\)"


def _coloured(code: str, language: str, attributes: str = "") -> str:
    if language != "python":
        return escape(code)
    formatter = HtmlFormatter(style="friendly", nowrap=True, noclasses=True)
    return highlight(code, PythonLexer(), formatter)
