"""What nbval cannot see: the book is whole, and its stored outputs fit to publish."""

import json
import re

import pytest

from tools import contents, markup
from tools.labels import figure_of
from tools.pdf import outputs
from tools.standalone import Converter

PAGES = contents.pages()
PUBLISHED = """
intro 01-cointegration 02-autocovariances 03-w-matrix 04-eigenanalysis 05-distance
06-rank 07-orders 08-fixed-dimension 09-growing-dimension 10-fractional 11-johansen
12-simulations 13-robustness 14-production 15-failures 16-calibrated 17-your-data
notation proofs differences paper-map instructors command api bibliography
"""
MACHINE_PATH = re.compile(
    r"(?<![\w.])/(?:home|Users|root|tmp|work|var|opt|usr|private)/"
    r"|site-packages|\b[A-Z]:\\\\\w"
)

each_notebook = pytest.mark.parametrize(
    "page", contents.notebooks(), ids=lambda page: page.path.stem
)
each_lesson = pytest.mark.parametrize(
    "page",
    [page for page in PAGES if page.number or page.part == "Groundwork"],
    ids=lambda page: page.path.stem,
)


def prose(page):
    cells = page.read().cells
    return "\n\n".join(cell.source for cell in cells if cell.cell_type == "markdown")


def code_cells(page):
    return [cell for cell in page.read().cells if cell.cell_type == "code"]


def blocks(page, kind):
    texts = [cell.source for cell in page.read().cells if cell.cell_type == "markdown"]
    return [b for text in texts for b in markup.walk(text) if b.kind == kind]


def test_the_contents_list_every_page():
    book = contents.ROOT / "book"
    assert {page.path for page in PAGES} == {*book.glob("*.md"), *book.glob("*.ipynb")}


@each_lesson
def test_a_lesson_ends_on_a_summary_further_reading_and_exercises(page):
    assert not page.number or page.path.match(f"{page.number:02}-*.ipynb")
    titles = [block.body for block in blocks(page, "heading") if block.argument == "##"]
    assert titles[-3:] == ["Summary", "Further reading", "Exercises"]
    reading = (
        prose(page).partition("## Further reading")[2].partition("## Exercises")[0]
    )
    assert "{cite" in reading
    assert 2 <= len(blocks(page, "exercise")) <= 4


def test_no_two_parts_number_their_figures_alike():
    initials = {page.part: page.prefix for page in PAGES if not page.number}
    assert len(set(initials.values())) == len(initials)


def test_published_addresses_still_lead_to_pages():
    assert set(PUBLISHED.split()) <= {page.path.stem for page in PAGES}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.path.stem)
def test_an_optional_section_is_marked_so_that_it_folds(page):
    for heading in blocks(page, "heading"):
        if "(optional" in heading.body.lower():
            assert heading.body.endswith(" (optional)")
            assert heading.argument in ("##", "###")


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.path.stem)
def test_the_reader_of_print_is_not_told_to_click(page):
    assert re.findall(r".{0,30}\b[Cc]lick (?:to|on|the)\b.{0,30}", prose(page)) == []


@each_notebook
def test_no_cell_prints_only_true_or_false(page):
    for cell in code_cells(page):
        texts = [o.get("text") or o.data.get("text/plain", "") for o in cell.outputs]
        words = set(re.findall(r"\w+", " ".join(texts))) - {"np", "array"}
        assert not words or words - {"True", "False", "True_", "False_"}, cell.source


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
def test_html_outputs_become_tables_in_the_pdf(page):
    for cell in code_cells(page):
        for output in cell.outputs:
            data = output.get("data", {})
            if "text/html" in data and "interactive" not in contents.tags(cell):
                html = data["text/html"]
                tables = outputs.latex(html).count(r"\begin{outputtable}")
                assert tables >= html.count("<table"), cell.source
                assert not re.search("<(img|svg|script)", html), cell.source
                # pandas leaves out the middle of a large frame unless told otherwise.
                assert not re.search(r"\.\.\.</t[dh]>", html), cell.source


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
