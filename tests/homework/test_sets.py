"""Every set gives right, blank, mistaken and borrowed answers the marks they merit."""

import re

import matplotlib.pyplot as plt
import nbformat
import pytest

from homework import grade, source
from homework.draws import SETS, draw

# For each question in turn, a piece of the solution and a likely slip in its place.
MISTAKES = {
    "01-unit-roots": [
        ("len(t) - X.shape[1]", "len(t)"),
        ("dickey_fuller(x, 2, True)", "dickey_fuller(x, 2)"),
        ("abs(line.slope / line.stderr)", "line.slope / line.stderr"),
        ("np.polyval(np.polyfit(b, a, 1), b)", "b"),
    ],
    "02-eigenanalysis": [
        ("z = np.where(", "z = y[complete] - y[complete].mean(0); np.where("),
        ("np.diag(B @ B.T)", "2 * B[:, 0] ** 2"),
        ("-np.linalg.solve", "np.linalg.solve"),
        ("space(holed.to_numpy(), 2)", "space(holed.dropna().to_numpy(), 2)"),
    ],
    "03-rank": [
        ("(1 - s) * np.mean", "1 / (1 + s) * np.mean"),
        ("ordered[rule_rank - 1],", "0,"),
        ("simulate(6 - rule_rank,", "simulate(6,"),
        ("tested[-1]) + 1) / 200", "tested[-1])) / 199"),
    ],
    "04-theory": [
        ("gamma, gamma, gamma - 1", "gamma, gamma / 2, gamma / 2 - 1"),
        ("[1][0, 0]", "[1][1, 0]"),
        ("logs = np.log(", "logs = np.log10("),
        ("np.exp((np.log(0.001)", "np.exp((np.log(0.01)"),
    ],
    "05-johansen": [
        ("-sum(A[i:])", "-A[i]"),
        ("terms[r:].sum()", "terms[r]"),
        ("chi2.sf(statistics, 2)", "chi2.sf(statistics, 1)"),
        ("breaks=[150]", "breaks=[151]"),
    ],
    "06-error-correction": [
        ("speed = beta @ alpha", "speed = alpha[0]"),
        ("conf_int(0.95)", "conf_int(0.9)"),
        ("(z - z.mean())[:-1]", "(z - z.mean())[1:]"),
        (" - 2 * V[1, 2]", ""),
    ],
    "07-forecasts": [
        ("w @ np.linalg.matrix_power(step, j)", "np.linalg.matrix_power(step, j) @ w"),
        ("fit_johansen(y[:t],", "fit_johansen(y[: t + 1],"),
        ("(1 - k / h) * g[k]", "0.5 * g[k]"),
        ("compare(d, 4)", "compare(d, 1)"),
    ],
}
# The questions that ask for a function alone, and so are the same for every class.
GENERAL = {
    "01-unit-roots": [1],
    "02-eigenanalysis": [],
    "03-rank": [1],
    "04-theory": [1, 2],
    "05-johansen": [1],
    "06-error-correction": [1],
    "07-forecasts": [1, 3],
}

pytestmark = [
    pytest.mark.parametrize("name", SETS),
    # Set 5 has students ignore a break, and the fit rightly says so.
    pytest.mark.filterwarnings("ignore::cointeig.SpuriousRankWarning"),
]


def copy_of(folder, reader, name):
    return nbformat.read(folder / reader / name / f"{name}.ipynb", as_version=4)


def filled_in(folder, name):
    """The students' copy with the solutions typed into it."""
    notebook = copy_of(folder, "students", name)
    solutions = copy_of(folder, "instructor", name).cells
    for cell, solution in zip(notebook.cells, solutions, strict=True):
        if cell.metadata.get("nbgrader", {}).get("solution"):
            cell.source = solution.source
    return notebook


def replace(notebook, old, new):
    [cell] = [c for c in notebook.cells if c.cell_type == "code" and old in c.source]
    cell.source = cell.source.replace(old, new)
    return notebook


def marked(notebook, folder, tmp_path):
    nbformat.write(notebook, tmp_path / "work.ipynb")
    return grade.grade(tmp_path / "work.ipynb", grade.masters(folder), 120)


def failures(notebook):
    """The questions that raise, when run here without the cost of a kernel."""
    plt.switch_backend("agg")
    names, failed = {}, {}
    for cell in notebook.cells:
        if cell.cell_type == "code":
            try:
                exec(cell.source, names)
            except Exception as error:
                failed[int(cell.metadata.nbgrader.grade_id[-1])] = error
    plt.close("all")
    return failed


def test_the_solution_earns_full_marks(name, kit, tmp_path):
    report = marked(filled_in(kit(name), name), kit(name), tmp_path)
    assert (sum(report.marks), report.out_of, report.notes) == (10, 10, [])


def test_a_blank_earns_none(name, kit, tmp_path):
    report = marked(copy_of(kit(name), "students", name), kit(name), tmp_path)
    assert (report.marks, report.written) == ([0, 0, 0, 0], "YOUR ANSWER HERE")


def test_a_slip_in_the_last_question_costs_only_that_question(name, kit, tmp_path):
    notebook = replace(filled_in(kit(name), name), *MISTAKES[name][-1])
    report = marked(notebook, kit(name), tmp_path)
    assert list(map(bool, report.marks)) == [True, True, True, False]


@pytest.mark.parametrize("question", [1, 2, 3])
def test_a_slip_in_an_earlier_question_is_caught(name, question, kit, monkeypatch):
    monkeypatch.chdir(kit(name) / "instructor" / name)
    notebook = copy_of(kit(name), "instructor", name)
    replace(notebook, *MISTAKES[name][question - 1])
    labels = [c.metadata.get("nbgrader", {}).get("grade_id") for c in notebook.cells]
    del notebook.cells[labels.index(f"{name}_check_{question}") + 1 :]
    failed = failures(notebook)
    assert list(failed) == [question]
    assert isinstance(failed[question], AssertionError)


def test_another_class_s_answers_fail(name, kit, monkeypatch):
    monkeypatch.chdir(kit(name, "other") / "students" / name)
    failed = failures(copy_of(kit(name), "instructor", name))
    assert sorted({1, 2, 3, 4} - set(failed)) == GENERAL[name]


def test_the_solution_holds_for_other_seeds(name, request, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for seed in range(request.config.getoption("--seeds")):
        drawn = draw(name, str(seed))
        for stem, table in drawn.tables.items():
            table.to_csv(f"{stem}.csv", index=False)
        assert failures(source.notebook(name, "0", drawn.key)) == {}, seed


def test_a_seed_always_gives_the_same_data(name, kit):
    for stem, table in draw(name, "marmot-quince").tables.items():
        written = kit(name) / "students" / name / f"{stem}.csv"
        assert table.to_csv(index=False, lineterminator="\n") == written.read_text()


def test_the_students_copy_gives_nothing_away(name, kit):
    folders = [kit(name) / "students" / name, kit(name, "other") / "students" / name]
    texts = [(folder / f"{name}.ipynb").read_text("utf-8") for folder in folders]
    ours, theirs = (re.sub(r"version \w{8}", "", text) for text in texts)
    # So nothing in it but the version depends on the seed: not even a checksum.
    assert ours == theirs
    assert not any(b"marmot" in path.read_bytes() for path in folders[0].iterdir())
    master = copy_of(kit(name), "instructor", name)
    given = copy_of(kit(name), "students", name)
    for full, cell in zip(master.cells, given.cells, strict=True):
        if cell.metadata.get("nbgrader", {}).get("solution"):
            stubs = (
                "# YOUR CODE HERE\nraise NotImplementedError()",
                "YOUR ANSWER HERE",
            )
            assert cell.source in stubs
        elif cell.cell_type == "code":
            assert cell.source == full.source.partition("\n### BEGIN HIDDEN")[0]
            assert not cell.outputs
