"""What nbval cannot see: the book is whole, and its stored outputs fit to publish."""

import json
import re

import pytest

from tools import contents, markup
from tools.labels import figure_of
from tools.standalone import Converter

PAGES = contents.pages()
MACHINE_PATH = re.compile(
    r"(?<![\w.])/(?:home|Users|root|tmp|work|var|opt|usr|private)/"
    r"|site-packages|\b[A-Z]:\\\\\w"
)

each_notebook = pytest.mark.parametrize(
    "page", contents.notebooks(), ids=lambda page: page.path.stem
)


def code_cells(page):
    return [cell for cell in page.read().cells if cell.cell_type == "code"]


def blocks(page, kind):
    texts = [cell.source for cell in page.read().cells if cell.cell_type == "markdown"]
    return [b for text in texts for b in markup.walk(text) if b.kind == kind]


def test_the_contents_list_every_page():
    book = contents.ROOT / "book"
    assert {page.path for page in PAGES} == {*book.glob("*.md"), *book.glob("*.ipynb")}


def test_the_book_has_15_chapters_and_40_exercises():
    chapters = [page for page in PAGES if page.number]
    assert len(chapters) >= 15
    assert sum(len(blocks(page, "exercise")) for page in chapters) >= 40
    for page in chapters:
        assert page.path.match(f"{page.number:02}-*.ipynb")
        assert len(blocks(page, "exercise")) >= 2, page.path.name


@each_notebook
def test_cells_ran_in_order_from_a_fresh_kernel(page):
    counts = [cell.execution_count for cell in code_cells(page)]
    assert counts
    assert counts == list(range(1, len(counts) + 1)), "run `make notebooks`"


@each_notebook
def test_outputs_hold_no_error_warning_or_path(page):
    for cell in code_cells(page):
        assert not {"nbval-skip", "nbval-ignore-output"} & set(contents.tags(cell))
        assert not re.search("NBVAL_", cell.source)
        for output in cell.outputs:
            assert output.output_type != "error", cell.source
            assert output.get("name") != "stderr", cell.source
            output.get("data", {}).pop("image/png", None)
            assert not MACHINE_PATH.search(json.dumps(output)), cell.source


@each_notebook
def test_every_figure_has_a_name_a_caption_and_alt_text(page):
    for cell in code_cells(page):
        images = [o for o in cell.outputs if "image/png" in o.get("data", {})]
        if images or figure_of(cell):
            # MyST-NB would give a second output the same caption.
            assert len(images) == len(cell.outputs) == 1, cell.source
            assert figure_of(cell).get("name"), cell.source
            assert figure_of(cell).get("caption"), cell.source
            assert cell.metadata.mystnb.get("image", {}).get("alt"), cell.source


@each_notebook
def test_rich_outputs_have_a_plain_form_for_the_pdf(page):
    for cell in code_cells(page):
        for output in cell.outputs:
            data = output.get("data", {})
            if "text/html" in data and "interactive" not in contents.tags(cell):
                assert "\n" in data["text/plain"], cell.source


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.path.stem)
def test_every_exercise_has_a_folded_solution(page):
    solutions = blocks(page, "solution")
    exercises = [exercise.label for exercise in blocks(page, "exercise")]
    assert [solution.argument for solution in solutions] == exercises
    for solution in solutions:
        assert solution.body
        assert solution.options.get("class") == "dropdown"


@each_notebook
def test_code_that_follows_a_solution_is_folded_and_kept_from_students(page):
    answering = False
    for cell in page.read().cells:
        if cell.cell_type == "markdown":
            kinds = [block.kind for block in markup.blocks(cell.source)]
            answering = kinds[-1] == "solution" if kinds else answering
        elif answering or "solution" in contents.tags(cell):
            assert {"solution", "hide-cell"} <= set(contents.tags(cell)), cell.source


@pytest.fixture(scope="module")
def students():
    return Converter(solutions=False)


@each_notebook
def test_student_copies_keep_the_exercises_and_show_no_myst(page, students):
    cells = students.notebook(page).cells
    prose = "\n".join(cell.source for cell in cells if cell.cell_type == "markdown")
    assert not re.search(r"(```|:::)\{|\{[\w:]+\}`|^\(.*\)=$", prose, re.MULTILINE)
    exercises = len(blocks(page, "exercise"))
    assert len(re.findall(r"^> \*\*Exercise ", prose, re.MULTILINE)) == exercises
    assert sum(cell.source == "# Your answer" for cell in cells) == exercises
    assert "**Solution" not in prose
