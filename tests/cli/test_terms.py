"""Seasons, regressors, breaks and the bootstrap, and the hints that lead to them."""

import re

import numpy as np
import pandas as pd
import pytest

import cointeig
from cointeig.cli.methods import METHODS

pytestmark = pytest.mark.filterwarnings("ignore::cointeig.SpuriousRankWarning")
PYTHON = re.compile(r"\w=|fit_|\w\(\)|\['")


@pytest.mark.parametrize("method", ["calibrated", "johansen"])
def test_the_terms_reach_the_fit(run, frame, method):
    x = pd.Series(np.random.default_rng(1).normal(size=480), frame.index, name="x")
    line = f"y.csv --json --method {method} --seasons 12 --exog x --breaks 1990,2000-07"
    answer = run(line, frame.join(x)).json
    terms = {"seasons": 12, "breaks": ["1990", "2000-07"]}
    expected = METHODS[method].fit(frame, exog=x, **terms)
    assert answer["series"] == ["a", "b", "c"]
    np.testing.assert_allclose(answer["vectors"], expected.vectors, rtol=1e-6)
    given = terms | {"exog": ["x"]}
    assert given.items() <= answer["methods"][method]["settings"].items()


def test_the_paper_is_said_to_take_no_terms(run):
    line, words = "y.csv --seasons 12", "The paper's method takes no --seasons"
    assert words in run(line).words
    assert words in " ".join(run(f"{line} --json").json["warnings"])
    assert "takes no" not in run("y.csv").words


def test_the_bootstrap_and_its_seed(run, frame):
    done = run("y.csv --method johansen --bootstrap 19 --seed 3 --details")
    expected = cointeig.fit_johansen(frame, bootstrap=19, rng=3)
    assert "wild bootstrap, 19 draws" in done.out
    assert f"{expected.trace.critical_values[0]:.2f}" in done.out
    assert "With --bootstrap 5 no test could" in run("y.csv --bootstrap 5").words


@pytest.mark.parametrize(
    ("index", "options", "start"),
    [
        (pd.date_range("1980", periods=480, freq="MS"), "", "2005-01"),
        (pd.date_range("2020", periods=480, freq="h"), "", "2020-01-13 12:00"),
        (None, "", "row 301"),
        (None, "--start 51", "row 301"),
        (pd.Index(np.arange(1, 481) * 0.37), "--date-column time", "111.37"),
    ],
    ids=["months", "hours", "rows", "later rows", "fractions"],
)
def test_following_the_hint_of_a_shift(run, frame, index, options, start):
    data = frame[["a", "b"]].copy()
    data.iloc[300:, 0] += 25
    text = data.to_csv(index=False)
    if index is not None:
        text = data.set_axis(index.rename("time")).to_csv(float_format="%.10g")
    done = run(f"y.csv {options}", text)
    assert not PYTHON.search(done.out)
    advice = re.search(r"pass (--breaks .*?)\. The", done.words)[1]
    followed = run(f"y.csv {options} {advice}", text)
    assert "Recommended rank: 1" in followed.out
    assert re.search(rf"\[from (row )?{start.removeprefix('row ')}", followed.words)
    assert "A shift in the mean" not in followed.words


def test_following_the_hint_of_seasons(run, frame):
    frame["c"] += 5 * (frame.index.month == 12)
    done = run("y.csv")
    assert done.words.count("is strongly seasonal") == 1
    advice = re.search(r"Pass (--seasons 12), or", done.words)[1]
    assert "strongly seasonal" not in run(f"y.csv {advice}").words


def test_following_the_advice_on_a_useless_regressor(run, frame):
    frame["x"] = 2 * frame["b"]
    assert "Move it from --exog to --exclude" in run("y.csv --exog x").err
    assert run("y.csv --exclude x").status == 0


def test_no_message_speaks_python(run, frame):
    for line in (
        "y.csv --exog c",
        "--example danish",
        "--example --rank 1 --forecast 1",
    ):
        done = run(line)
        assert "Warning:" in done.out
        assert not PYTHON.search(done.out)
