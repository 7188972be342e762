"""Read a problem set's Markdown as an nbgrader notebook. See docs/homework.md."""

import re
from pathlib import Path
from typing import Any

import numpy as np
from nbformat import NotebookNode, v4

FOLDER = Path(__file__).parent / "sets"
_FENCE = re.compile(
    r"^```(setup|answer|check|written)(?: (\d+))?\n(.*?)\n```$",
    re.MULTILINE | re.DOTALL,
)
_KERNEL = {"name": "python3", "display_name": "Python 3", "language": "python"}
_OPENING = """\
Problem set {name}, version {version}.

Keep this notebook in one folder with its CSV files. It needs the book's package,
`cointeig`. Replace each `raise NotImplementedError()` with your code, use the names
that the question gives, and do not round. You may add cells.

The check under each answer catches slips. Passing it does not prove you right: the
marks come from further checks that you do not see. Before you hand in the notebook,
restart the kernel and run all cells. No cell should take more than a few seconds."""


def notebook(name: str, version: str, key: dict[str, Any]) -> NotebookNode:
    """The instructor's copy, with each ``{{entry}}`` of a check taken from ``key``."""
    text = (FOLDER / f"{name}.md").read_text(encoding="utf-8")
    title, _, text = text.partition("\n")
    opening = _OPENING.format(name=name, version=version)
    cells = [v4.new_markdown_cell(f"{title}\n\n{opening}")]
    parts, number = _FENCE.split(text), 0
    for prose, kind, points, body in zip(*[iter(parts)] * 4, strict=False):
        if prose.strip():
            cells.append(v4.new_markdown_cell(prose.strip()))
        number += kind in ("answer", "written")
        if kind == "check":
            body = re.sub(r"\{\{(\w+)\}\}", lambda m: _literal(key[m[1]]), body)
        cells.append(_cell(kind, f"{name}_{kind}_{number}", points, body))
    for i, cell in enumerate(cells):
        cell.id = f"cell-{i}"
    return v4.new_notebook(cells=cells, metadata={"kernelspec": _KERNEL})


def _cell(kind: str, label: str, points: str | None, body: str) -> NotebookNode:
    role = {
        "grade_id": label,
        "grade": kind in ("check", "written"),
        "solution": kind in ("answer", "written"),
        "locked": kind in ("setup", "check"),
        "task": False,
        "schema_version": 3,
    } | ({"points": int(points)} if points else {})
    if kind == "answer":
        body = f"### BEGIN SOLUTION\n{body}\n### END SOLUTION"
    if kind == "check":
        shown, hidden = body.split("\n# hidden\n")
        body = f"{shown}\n### BEGIN HIDDEN TESTS\n{hidden}\n### END HIDDEN TESTS"
    new = v4.new_markdown_cell if kind == "written" else v4.new_code_cell
    return new(body, metadata={"nbgrader": role})


def _literal(value: Any) -> str:
    return repr(np.asarray(value).tolist())
