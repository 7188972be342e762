"""Run a submission against the instructor's checks, in a kernel of its own."""

import json
import logging
import re
import shutil
import tempfile
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, NamedTuple

from nbclient.exceptions import DeadKernelError
from nbformat import NotebookNode, v4
from nbgrader.preprocessors import Execute

_STAMP = re.compile(r"Problem set ([\w-]+), version (\w+)")


class Cell(NamedTuple):
    kind: str
    source: str
    label: str
    points: int


class Master(NamedTuple):
    """The instructor's copy of a set."""

    folder: Path
    cells: list[Cell]

    def labelled(self, role: str) -> dict[str, Cell]:
        return {cell.label: cell for cell in self.cells if f"_{role}_" in cell.label}


@dataclass
class Report:
    """What one file earned. ``name`` is empty if it could not be marked."""

    name: str = ""
    marks: list[int] = field(default_factory=list)
    out_of: int = 0
    written: str = ""
    notes: list[str] = field(default_factory=list)

    def __str__(self) -> str:
        if not self.name:
            return self.notes[0]
        notes = " (see its notes)" if self.notes else ""
        return f"{self.name}, {sum(self.marks)} of {self.out_of}{notes}"


def read(path: Path) -> list[Cell]:
    """A notebook's cells. Nothing else in the file is used, its kernel included."""
    cells = []
    for cell in json.loads(path.read_bytes())["cells"]:
        role = cell.get("metadata", {}).get("nbgrader", {})
        label, points = str(role.get("grade_id", "")), role.get("points", 0)
        cells.append(Cell(cell["cell_type"], "".join(cell["source"]), label, points))
    return cells


def masters(kit: Path) -> dict[str, Master]:
    paths = sorted(kit.glob("instructor/*/*.ipynb"))
    return {p.stem: Master(p.parent, read(p)) for p in paths if p.stem == p.parent.name}


def submissions(folder: Path, masters: dict[str, Master], output: Path) -> list[Path]:
    """Every file at any depth, except hidden ones, the sets' data and ``output``."""
    data = {path.name for m in masters.values() for path in m.folder.glob("*.csv")}
    return [
        path
        for path in sorted(folder.rglob("*"))
        if path.is_file()
        and path.name not in data
        and path.resolve() != output.resolve()
        and not any(part.startswith(".") for part in path.relative_to(folder).parts)
    ]


def grade(path: Path, masters: dict[str, Master], timeout: int) -> Report:
    try:
        cells = read(path)
    except (OSError, ValueError, LookupError, TypeError, AttributeError):
        return Report(notes=["Not marked: it cannot be read as a notebook."])
    name, version = _stamp(cells)
    if name not in masters:
        return Report(notes=["Not marked: it is none of the problem sets."])
    master = masters[name]
    checks, written = master.labelled("check"), master.labelled("written")
    report = Report(name, out_of=sum(cell.points for cell in checks.values()))
    report.written = "\n\n".join(c.source for c in cells if c.label in written)
    if not report.written:
        report.notes.append("The written answer's cell is gone: look in the notebook.")
    if version and version != _stamp(master.cells)[1]:
        report.notes.append(
            f"It is version {version}, from another seed; it ran on this kit's data."
        )
    passed = _run(_with_checks(cells, checks), master.folder, timeout, report.notes)
    report.marks = [cell.points * (label in passed) for label, cell in checks.items()]
    return report


def _stamp(cells: list[Cell]) -> tuple[str, str]:
    """The set and version in the opening cell or, without it, the set in the labels."""
    for cell in cells:
        if found := _STAMP.search(cell.source):
            return found[1], found[2]
    return next((cell.label.split("_")[0] for cell in cells if cell.label), ""), ""


def _with_checks(cells: list[Cell], checks: dict[str, Cell]) -> list[Cell]:
    """The student's code, with each of our checks at its last copy or else the end."""
    last = {cell.label: i for i, cell in enumerate(cells)}
    merged = []
    for i, cell in enumerate(cells):
        if cell.label in checks and last[cell.label] == i:
            merged.append(checks[cell.label])
        elif cell.kind == "code":
            merged.append(cell._replace(label="") if cell.label in checks else cell)
    return merged + [cell for label, cell in checks.items() if label not in last]


class _Runner(Execute):
    """Judges a cell by the kernel's reply, so that a warning costs no marks."""

    errors: dict[int, str]

    def on_cell_executed(self, **event: Any) -> None:
        reply = event["execute_reply"]["content"]
        error = "" if reply["status"] == "ok" else reply.get("ename", "an error")
        self.errors[event["cell_index"]] = error

    def output(self, *_: Any) -> None:
        """Keep no output: a loop that prints could fill the memory."""


def _run(cells: list[Cell], data: Path, timeout: int, notes: list[str]) -> set[str]:
    """The labels of the cells that ran without an error. Others go to ``notes``."""
    notebook: NotebookNode = v4.new_notebook()
    notebook.cells = [v4.new_code_cell(cell.source) for cell in cells]
    runner = _Runner(
        timeout=timeout,
        iopub_timeout=10,
        kernel_name="python3",
        shutdown_kernel="immediate",
        extra_arguments=["--log-level=CRITICAL", "--HistoryManager.enabled=False"],
        log=logging.Logger("silent", logging.CRITICAL),
    )
    runner.errors, ending = {}, []
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        for path in data.glob("*.csv"):
            shutil.copy(path, folder)
        try:
            runner.preprocess(notebook, {"metadata": {"path": folder}})
        except DeadKernelError:
            ending = ["The kernel died, and later questions earn nothing."]
        except TimeoutError:
            ending = ["A cell would not stop, and later questions earn nothing."]
    for i, error in runner.errors.items():
        if error:
            place = " ".join(cells[i].label.split("_")[1:]) or "an added cell"
            what = f"over {timeout} s" if error == "CellTimeoutError" else error
            notes.append(f"In {place}: {what}.")
    notes += ending
    return {cells[i].label for i, error in runner.errors.items() if not error}
