"""Make the PDF: mystmd writes each page as LaTeX, and pdfLaTeX sets them as a book."""

import base64
import re
import shutil
import subprocess
import sys
from pathlib import Path

from pygments import highlight
from pygments.formatters import LatexFormatter
from pygments.lexers import PythonLexer

from tools import contents
from tools.pdf import api, outputs
from tools.pdf.references import References, slug

FOLDER = contents.ROOT / "_build" / "pdf"
_NAME = "cointeig"
_NO_TEX = """\
The PDF needs pdflatex, bibtex and some common LaTeX packages; {missing} is missing.
  Debian, Ubuntu: sudo apt-get install texlive-latex-extra texlive-fonts-recommended \
lmodern
  macOS:          brew install --cask mactex-no-gui
  Windows:        install MiKTeX or TeX Live"""
_PYTHON = re.compile(r"\\begin\{python\}\n(.*?)\n\\end\{python\}", re.DOTALL)
# What latex.mjs leaves for Python to write, with its source in base 64.
_DEFERRED = re.compile(r"\\deferred\{(html|autodoc)\}\{([^}]*)\}")
_WRITERS = {"html": outputs.latex, "autodoc": api.latex}
_FORMATTER = LatexFormatter(
    style="friendly", verboptions=r"fontsize=\fontsize{9}{11}\selectfont"
)
# What LaTeX only warns of, though it leaves a hole in the book.
_HOLES = re.compile(
    r"^.*(?:(?:Reference|Citation|Hyper reference) .* undefined|multiply.defined"
    r"|Missing character|Float too large"
    r"|\((?:[2-9]\d|\d{3,})\.\d+pt too wide\) in alignment).*$",
    re.MULTILINE,
)


def main() -> None:
    _check_tex()
    shutil.rmtree(FOLDER, ignore_errors=True)
    log = _run("myst", "build", "--tex", cwd=contents.ROOT)
    # mystmd exits 0 whatever an export leaves out, even with --strict.
    if faults := re.findall(r"^.*(?:⛔|⚠|Error: ).*$", log, re.MULTILINE):
        sys.exit("\n".join(["mystmd could not export everything:", *faults]))
    references = References()
    _assemble(references)
    latex = ["pdflatex", "-interaction=nonstopmode", "-halt-on-error"]
    _run(*latex, "-draftmode", _NAME)
    _run("bibtex", _NAME)
    _run(*latex, _NAME)
    _run(*latex, _NAME)
    log = (FOLDER / f"{_NAME}.log").read_text(encoding="latin-1")
    aux = (FOLDER / f"{_NAME}.aux").read_text(encoding="latin-1")
    if holes := _HOLES.findall(log) + references.misnumbered(aux):
        sys.exit("\n".join(["The PDF is incomplete:", *holes]))
    print(f"Wrote {FOLDER / _NAME}.pdf")


def _check_tex() -> None:
    for program in ["pdflatex", "bibtex", "kpsewhich"]:
        if not shutil.which(program):
            sys.exit(_NO_TEX.format(missing=program))
    for package in ["tcolorbox.sty", "fvextra.sty", "lmodern.sty"]:
        if subprocess.run(["kpsewhich", package], capture_output=True).returncode:
            sys.exit(_NO_TEX.format(missing=package))


def _assemble(references: References) -> None:
    """Put the design, the bibliography and the order of the pages beside the pages."""
    shutil.copy(contents.ROOT / "tools" / "myst" / "book.tex", FOLDER / f"{_NAME}.tex")
    shutil.copy(contents.ROOT / "book" / "references.bib", FOLDER)
    config = contents.config()
    title = r"\title{{{title}}}\author{{{author}}}\date{{{copyright}}}"
    _write("title", title.format(**config))
    _write("pygments", _FORMATTER.get_style_defs())

    first, *rest = contents.pages()
    lines = [r"\chapter{Introduction}", _page(first), r"\mainmatter"]
    for previous, page in zip([first, *rest], rest, strict=False):
        if page.part != previous.part:
            depth = page.depth - 1 if page.number else -2
            lines.append(rf"\setcounter{{secnumdepth}}{{{depth}}}\part{{{page.part}}}")
        if page.prefix != previous.prefix:
            lines.append(rf"\countfrom{{{page.prefix}}}")
        lines.append(_page(page))
    _write("pages", references.resolve("\n".join(lines)))


def _page(page: contents.Page) -> str:
    """A page's LaTeX, with its title as a chapter's, its tables and coloured code."""
    tex = (FOLDER / f"page-{slug(page)}.tex").read_text(encoding="utf-8")
    label = rf"\label{{page:{slug(page)}}}"
    if page.part is None:
        tex = f"{label}\n{tex}"
    else:
        title, _, body = tex.partition("\n")
        tex = rf"\chapter{title[title.index('{') :]}{label}" + f"\n{body}"
    tex = _PYTHON.sub(lambda found: _coloured(found[1]), tex)
    return _DEFERRED.sub(_written, tex) + "\n"


def _written(deferred: re.Match[str]) -> str:
    return _WRITERS[deferred[1]](base64.b64decode(deferred[2]).decode())


def _coloured(code: str) -> str:
    verbatim = highlight(code, PythonLexer(), _FORMATTER)
    return f"\\begin{{codebox}}\n{verbatim}\\end{{codebox}}"


def _write(name: str, tex: str) -> None:
    (FOLDER / f"{name}.tex").write_text(tex, encoding="utf-8")


def _run(*command: str, cwd: Path = FOLDER) -> str:
    done = subprocess.run(
        command,
        cwd=cwd,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        encoding="utf-8",
        errors="replace",
    )
    if done.returncode:
        sys.exit(f"{done.stdout[-2000:]}\n{command[0]} failed; its files are in {cwd}.")
    return done.stdout
