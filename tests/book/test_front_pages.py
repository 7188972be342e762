"""The code on the landing page and in the README runs, and does what they say."""

import re
from pathlib import Path

import numpy as np
from numpy.testing import assert_allclose

import cointeig

ROOT = Path(__file__).parents[2]


def block(page, language):
    text = (ROOT / page).read_text(encoding="utf-8")
    return re.search(rf"```{language}\n(.*?)```", text, re.DOTALL)[1]


def test_the_five_lines_are_the_method(system):
    names = {"np": np, "y": system.y, "n": len(system.y)}
    exec(block("book/intro.md", "python"), names)
    result = cointeig.fit(system.y)
    assert names["rank"] == result.rank
    assert_allclose(np.mean(names["rho"], axis=0), result.persistence)


def test_the_readme_example_prints_what_it_shows(capsys):
    exec(block("README.md", "python"), {})
    assert capsys.readouterr().out == block("README.md", "text")
