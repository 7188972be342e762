"""The check of the released notebooks can fail, and says why."""

import nbformat
import pytest

from tools import released


def test_an_error_counts_and_a_stale_output_does_not(tmp_path):
    stale = nbformat.v4.new_output("stream", text="2")
    cells = [nbformat.v4.new_code_cell("print(1)", outputs=[stale])]
    cells += [nbformat.v4.new_code_cell("from cointeig import gone")]
    nbformat.write(nbformat.v4.new_notebook(cells=cells), tmp_path / "old.ipynb")
    assert "cannot import name 'gone'" in released.failure(tmp_path / "old.ipynb")


def test_a_clone_without_the_release_is_explained(tmp_path, monkeypatch):
    monkeypatch.setattr(released, "RELEASE", "0" * 40)
    with pytest.raises(SystemExit, match="git fetch --unshallow"):
        released.export(tmp_path)
