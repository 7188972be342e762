"""The CSV of marks."""

import csv
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

from homework.grade import Master, Report


@contextmanager
def writer(
    path: Path, masters: dict[str, Master]
) -> Iterator[Callable[[str, Report], None]]:
    """A function that adds a row at once, so an interrupted run keeps its marks."""
    most = max(len(master.labelled("check")) for master in masters.values())
    questions = [f"q{i}" for i in range(1, most + 1)]
    columns = ["file", "set", "marks", "out of", *questions, "written answer", "notes"]
    path.parent.mkdir(parents=True, exist_ok=True)
    # Without the byte-order mark, Excel garbles accented names.
    with path.open("w", encoding="utf-8-sig", errors="replace", newline="") as file:
        table = csv.DictWriter(file, columns, quoting=csv.QUOTE_NONNUMERIC)
        table.writeheader()

        def write(name: str, report: Report) -> None:
            row: dict[str, str | int] = {
                "file": _text(name),
                "set": report.name,
                "written answer": _text(report.written),
                "notes": " ".join(report.notes),
            }
            if report.name:
                row |= {"marks": sum(report.marks), "out of": report.out_of}
                row |= dict(zip(questions, report.marks, strict=False))
            table.writerow(row)
            file.flush()

        yield write


def _text(value: str) -> str:
    """Stop a spreadsheet from reading a student's text as a formula or a number."""
    return f"'{value}" if value and not value[0].isalpha() else value
