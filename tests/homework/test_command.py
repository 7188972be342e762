"""The instructor's command, on the sort of folder that a class hands in."""

import csv
import shutil

import nbformat
import pytest
from nbformat.v4 import new_code_cell, new_notebook

from homework import grade
from homework.__main__ import main

NAME = "04-theory"


@pytest.fixture(scope="module")
def rows(kit, tmp_path_factory):
    folder = tmp_path_factory.mktemp("handed-in")

    def hand_in(file, change=None, reader="instructor", seed="marmot-quince"):
        path = kit(NAME, seed) / reader / NAME / f"{NAME}.ipynb"
        notebook = nbformat.read(path, as_version=4)
        if change:
            change(notebook)
        (folder / file).parent.mkdir(exist_ok=True)
        (folder / file).write_text(nbformat.v4.writes(notebook), encoding="utf-8")

    def after_question_1(code):
        return lambda notebook: notebook.cells.insert(6, new_code_cell(code))

    def strip(notebook):
        notebook.metadata.kernelspec.name = "my-laptop"
        for cell in notebook.cells:
            cell.metadata = {}

    def empty_the_checks(notebook):
        notebook.cells[5].source = "pass"
        del notebook.cells[8], notebook.cells[0]
        notebook.cells[-1].source = "=1+1"

    hand_in("Zoë/final (2).txt", strip)
    hand_in("=1+1.ipynb", empty_the_checks, "students")
    hand_in("crash.ipynb", after_question_1("import os; os._exit(1)"))
    hand_in("hang.ipynb", after_question_1("import time; time.sleep(600)"))
    hand_in("last year.ipynb", seed="other")
    hand_in(".ipynb_checkpoints/hang.ipynb")
    (folder / "007").write_bytes(b"%PDF\xff")
    (folder / "list.ipynb").write_text("[]")
    nbformat.write(new_notebook(), folder / "essay.ipynb")
    shutil.copy(kit(NAME) / "students" / NAME / "settings.csv", folder)
    main(["grade", str(folder), "--kit", str(kit(NAME)), "--timeout", "20"])
    with (kit(NAME) / "marks.csv").open(encoding="utf-8-sig", newline="") as file:
        return {row["file"]: row for row in csv.DictReader(file)}


def test_every_submission_has_a_row_and_its_name_stays_text(rows):
    assert {file: row["marks"] for file, row in rows.items()} == {
        "Zoë/final (2).txt": "10",
        "'=1+1.ipynb": "0",
        "crash.ipynb": "3",
        "hang.ipynb": "10",
        "last year.ipynb": "10",
        "'007": "",
        "list.ipynb": "",
        "essay.ipynb": "",
    }
    assert rows["'=1+1.ipynb"]["written answer"] == "'=1+1"


@pytest.mark.parametrize(
    ("file", "note"),
    [
        ("crash.ipynb", "kernel died"),
        ("hang.ipynb", "In an added cell: over 20 s"),
        ("last year.ipynb", "another seed"),
        ("'007", "cannot be read"),
        ("essay.ipynb", "none of the problem sets"),
        ("Zoë/final (2).txt", "written answer's cell is gone"),
    ],
)
def test_the_notes_say_what_went_wrong(rows, file, note):
    assert note in rows[file]["notes"]


def test_a_cell_that_ignores_the_interrupt_is_stopped(tmp_path):
    deaf = "import signal, time; signal.signal(2, signal.SIG_IGN); time.sleep(600)"
    cells = [grade.Cell("code", deaf, "a_answer_1", 0)]
    cells.append(grade.Cell("code", "pass", "a_check_1", 1))
    notes = []
    assert grade._run(cells, tmp_path, 2, notes) == set()
    assert "would not stop" in notes[-1]


def test_bad_arguments_are_named(kit, tmp_path):
    built = ["--kit", str(kit(NAME))]
    for arguments, message in [
        ([str(tmp_path), "--kit", str(tmp_path)], "no problem sets"),
        ([str(tmp_path / "absent"), *built], "not a folder"),
        ([str(tmp_path), *built], "no submissions"),
        ([str(tmp_path), *built, "--timeout", "0"], "at least 1"),
        ([str(tmp_path), *built, "--output", "work.ipynb"], "a .csv file"),
    ]:
        with pytest.raises(SystemExit, match=message):
            main(["grade", *arguments])
