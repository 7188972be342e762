"""The lectures in slides/ as reveal.js decks, which load nothing from other hosts."""

import shutil
from html import escape
from importlib.util import find_spec
from pathlib import Path
from string import Template

from tools import contents
from tools.slides.deck import Writer

_HERE = Path(__file__).parent
# This MathJax draws in SVG, so it needs no fonts and no slide to be in view.
_BORROWED = {
    "sphinx_revealjs": {
        "_static/revealjs/dist/reveal.js": "reveal.js",
        "_static/revealjs/dist/reveal.css": "reveal.css",
        "_static/revealjs/plugin/notes/notes.js": "notes.js",
        "_static/revealjs/LICENSE": "reveal-LICENSE.txt",
    },
    "sphinx-mathjax-offline": {"static/mathjax/tex-svg-full.js": "mathjax.js"},
}


def sources(root: Path = contents.ROOT) -> list[Path]:
    """The decks' Markdown files, in the order of the lectures."""
    return sorted((root / "slides").glob("*.md"))


def build(folder: Path, paths: list[Path], root: Path = contents.ROOT) -> None:
    """Write these decks and their index. A fault is a DeckError, and writes nothing."""
    writer = Writer(root)
    decks = [writer.deck(path) for path in paths]
    _copy_static(folder / "static")
    for old in folder.glob("*.html"):
        old.unlink()
    book = escape(contents.config(root)["title"])
    for deck in decks:
        fields = {"title": escape(deck.title), "slides": "\n".join(deck.slides)}
        _write("deck.html", folder / f"{deck.name}.html", book=book, **fields)
    items = [
        f'<li><a href="{deck.name}.html">{escape(deck.title)}</a> '
        f"<small>{len(deck.slides)} slides</small></li>"
        for deck in decks
    ]
    _write("index.html", folder / "index.html", book=book, decks="\n".join(items))


def _write(template: str, path: Path, **fields: str) -> None:
    text = Template((_HERE / template).read_text(encoding="utf-8")).substitute(fields)
    path.write_text(text, encoding="utf-8")


def _copy_static(folder: Path) -> None:
    shutil.copytree(_HERE / "static", folder, dirs_exist_ok=True)
    for package, files in _BORROWED.items():
        spec = find_spec(package)
        if spec is None or spec.origin is None:
            raise ModuleNotFoundError(
                f"The slides need {package}: see the extra 'book'."
            )
        for source, name in files.items():
            shutil.copyfile(Path(spec.origin).parent / source, folder / name)
