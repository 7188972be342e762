"""The build helpers, on a small book written here."""

import os
import re
import shutil
import subprocess
import sys
import tomllib

import nbformat
import pytest
import yaml
from nbclient.exceptions import CellExecutionError
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook, new_output
from packaging.specifiers import SpecifierSet

import cointeig
from tools import contents, pdf
from tools.execute import execute
from tools.standalone import Converter

THEORY = """\
(ch-two)=
# Walks

By {cite:t}`three`, {prf:ref}`thm-a` gives {eq}`eq-a` and {numref}`fig-a`
({ref}`ch-two`; {ref}`here <ch-two>`; {func}`~cointeig.fit`) {cite:p}`three,two`.

````{prf:theorem} On $y$
:label: thm-a
Then

$$
a =
b
$$ (eq-a)

```python
print("{eq}`kept`")
```
````
"""
EXERCISE = """\
```{exercise} Add
:label: ex-a
What is 1 + 1?
```

```{solution} ex-a
:class: dropdown
It is two.
```
"""


@pytest.fixture
def chapter(tmp_path):
    (tmp_path / "book").mkdir()
    (tmp_path / "_config.yml").write_text("repository: {url: '', branch: main}")
    (tmp_path / "_toc.yml").write_text(
        "root: book/intro\n"
        "parts:\n"
        "- {caption: A, numbered: 2, chapters: [{file: book/one}]}\n"
        "- {caption: B, numbered: 2, chapters: [{file: book/two}]}\n"
    )
    (tmp_path / "book/intro.md").write_text("# Book")
    (tmp_path / "book/one.md").write_text("# One\n\n$$\nx\n$$ (eq-first)")
    (tmp_path / "book/references.bib").write_text(
        "@misc{three, author={Ab, A. and Cd, C. and Ef, E.}, year={2001}}\n"
        '@misc{two, author={M{\\"u}ller, G. and Ij, I.}, year={2002}}'
    )
    figure = {"mystnb": {"figure": {"name": "fig-a", "caption": "See {eq}`eq-first`."}}}
    cells = [
        new_markdown_cell(THEORY),
        new_code_cell("draw()", metadata=figure, outputs=[new_output("stream")]),
        new_code_cell("play()", metadata={"tags": ["interactive"]}),
        new_markdown_cell(EXERCISE),
        new_code_cell("1 + 1", metadata={"tags": ["hide-cell", "solution"]}),
    ]
    nbformat.write(new_notebook(cells=cells), tmp_path / "book/two.ipynb")
    return contents.notebooks(tmp_path)[0]


def test_myst_becomes_plain_markdown(tmp_path, chapter):
    notebook = Converter(tmp_path, solutions=True).notebook(chapter)
    nbformat.validate(notebook)
    assert [cell.source for cell in notebook.cells] == [
        "# 2. Walks\n\n"
        "By Ab et al. (2001), Theorem 2.1 gives (2.1) and Fig. 2.1\n"
        "(Chapter 2; here; `cointeig.fit`) (Ab et al., 2001; Müller and Ij, 2002).\n\n"
        "> **Theorem 2.1: On $y$**\n>\n> Then\n>\n> $$a = b \\tag{2.1}$$\n>\n"
        '> ```python\n> print("{eq}`kept`")\n> ```',
        "draw()",
        "**Fig. 2.1** See (1.1).",
        "> **Exercise 2.1: Add**\n>\n> What is 1 + 1?\n\n"
        "> **Solution to Exercise 2.1**\n>\n> It is two.",
        "1 + 1",
    ]
    assert notebook.cells[1].outputs


def test_students_get_an_empty_cell_for_each_solution(tmp_path, chapter):
    cells = Converter(tmp_path, solutions=False).notebook(chapter).cells
    assert [cell.source for cell in cells[3:]] == [
        "> **Exercise 2.1: Add**\n>\n> What is 1 + 1?",
        "# Your answer",
    ]
    assert not cells[1].outputs


def test_running_a_notebook_again_changes_only_what_changed(tmp_path):
    path = tmp_path / "a.ipynb"
    cell = new_code_cell("print(1, flush=True)\nprint(2)", metadata={"tags": ["a"]})
    nbformat.write(new_notebook(cells=[cell]), path)
    assert execute(path)
    first, saved = path.read_bytes(), nbformat.read(path, 4)
    assert saved.metadata == {}
    assert saved.cells[0].metadata == {"tags": ["a"]}
    assert [output.text for output in saved.cells[0].outputs] == ["1\n2\n"]
    assert not execute(path)
    assert path.read_bytes() == first


def test_a_failing_notebook_is_left_as_it_was(tmp_path):
    path = tmp_path / "a.ipynb"
    nbformat.write(new_notebook(cells=[new_code_cell("1 / 0")]), path)
    before = path.read_bytes()
    with pytest.raises(CellExecutionError):
        execute(path)
    assert path.read_bytes() == before


def test_without_tex_the_pdf_says_what_to_install(tmp_path, monkeypatch):
    monkeypatch.setenv("PATH", str(tmp_path))
    with pytest.raises(SystemExit, match=r"(?s)pdflatex is missing.*apt-get install"):
        pdf.main()


@pytest.mark.skipif(sys.platform == "win32", reason="the cache cannot be moved there")
def test_without_the_table_its_users_are_skipped_unless_it_is_required(tmp_path):
    shutil.copy(contents.ROOT / "conftest.py", tmp_path)
    (tmp_path / "test_a.py").write_text("def test(production): 1 / 0")
    cells = [new_code_cell("datasets.industrial_production()")]
    nbformat.write(new_notebook(cells=cells), tmp_path / "b.ipynb")
    empty = dict.fromkeys(["COINTEIG_DATA", "XDG_CACHE_HOME", "HOME"], str(tmp_path))
    env = os.environ | empty | {"PYTHONPATH": str(contents.ROOT), "PYTEST_ADDOPTS": ""}

    def run(*options):
        command = [sys.executable, "-m", "pytest", "--nbval", "-rs", *options]
        return subprocess.run(
            command, cwd=tmp_path, env=env, capture_output=True, text=True
        )

    skipped, required = run(), run("--require-data")
    assert skipped.returncode == 0
    assert "2 skipped" in skipped.stdout
    assert skipped.stdout.count("make data") == 2
    assert required.returncode != 0
    assert "make data" in required.stderr


def read(name):
    return (contents.ROOT / name).read_text(encoding="utf-8")


def test_the_conda_environment_takes_its_packages_from_pyproject():
    project = tomllib.loads(read("pyproject.toml"))["project"]
    python, pip, through_pip = yaml.safe_load(read("environment.yml"))["dependencies"]
    assert python.removeprefix("python=") in SpecifierSet(project["requires-python"])
    assert (pip, through_pip) == ("pip", {"pip": ["-e .[dev,lab]"]})
    assert {"dev", "lab"} <= set(project["optional-dependencies"])


def test_the_citation_names_this_book_and_version():
    citation = yaml.safe_load(read("CITATION.cff"))
    assert (
        citation["version"]
        == tomllib.loads(read("pyproject.toml"))["project"]["version"]
    )
    assert citation["title"] == contents.config()["title"]


def test_the_reference_gives_every_public_name():
    stable = read("book/api.md").partition("## Results")[0]
    documented = re.findall(
        r"^\.\. auto\w+:: (?:cointeig\.)?(\w+)$", stable, re.MULTILINE
    )
    assert sorted(documented) == sorted(cointeig.__all__)
