"""The warnings of cointeig.fit, against fresh simulations of what they claim."""

import json
import runpy
import warnings
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import cointeig
from cointeig import SpuriousRankWarning
from cointeig.simulation.designs import example_1
from cointeig.simulation.stress import simple, walks
from cointeig.unitroot import spurious
from cointeig.unitroot.rules import Rule

pytestmark = pytest.mark.filterwarnings("error::cointeig.SpuriousRankWarning")


def quietly(y, **options):
    with warnings.catch_warnings(action="ignore", category=SpuriousRankWarning):
        return cointeig.fit(y, **options)


@pytest.mark.parametrize("estimator", [cointeig.fit, cointeig.integration_orders])
def test_twenty_short_walks_are_warned_of_at_the_callers_line(estimator):
    with pytest.warns(SpuriousRankWarning, match="fit_calibrated") as caught:
        result = estimator(walks(500, 20, rng=0).y)
    assert [warning.filename for warning in caught] == [__file__]
    assert "may be too high" in " ".join(result.summary().split())


def test_the_warning_counts_one_more_walk_than_the_trends_found():
    result = quietly(walks(500, 20, rng=0).y)
    assert (
        f"{20 - result.rank + 1} independent random walks of 500" in result.warnings[0]
    )


def test_rank_zero_and_a_given_rank_are_not_doubted():
    assert cointeig.fit(walks(500, 20, rng=0).y, rank=3).warnings == ()
    assert cointeig.fit(walks(500, 20, rng=0).y, c0=0.001, m=1).warnings == ()


@pytest.mark.parametrize(("p", "r"), [(3, 2), (6, 2), (12, 4), (18, 6)])
def test_example_1_is_not_warned_of(p, r):
    with warnings.catch_warnings(action="ignore", category=SpuriousRankWarning):
        fits = [cointeig.fit(example_1(2000, p, r, rng=seed).y) for seed in range(10)]
    said = [warning for fit in fits for warning in fit.warnings]
    # The hint of a shift is a test of its own, with a few false alarms in a hundred.
    assert [warning for warning in said if not warning.startswith("A shift")] == []
    assert len(said) <= 1


@pytest.mark.parametrize(
    ("q", "options"),
    [
        (5, {}),
        (2, {"m": 5, "c0": 0.5}),
        (3, {"m": 40, "j0": 30, "acf": "pearson"}),
        (7, {"m": 1, "c0": 0.7, "j0": 0}),
        (3, {"detrend": 2}),
    ],
)
def test_walks_pass_about_five_percent_of_the_time_at_the_safe_length(q, options):
    rule = Rule(**{key: options[key] for key in ("m", "c0", "acf") if key in options})
    n = spurious.safe_rows(rule, q, options.get("detrend", 0))
    ranks = [quietly(walks(n, q, rng=seed).y, **options).rank for seed in range(400)]
    assert 0.02 <= np.mean(np.array(ranks) > 0) <= 0.09


def test_the_safe_length_is_the_boundary_and_grows_with_the_walks():
    counts = [1, 2, 5, 20, 100, 2000]
    lengths = [spurious.safe_rows(Rule(), q) for q in counts]
    assert np.all(np.diff(lengths) > 0)
    for q, n in zip(counts, lengths, strict=True):
        assert spurious.is_fooled(Rule(), n - 1, q)
        assert not spurious.is_fooled(Rule(), n, q)


@pytest.mark.parametrize(
    ("q", "level", "fooled"), [(2, 0.001, False), (2, 0.05, True), (4, 0.01, True)]
)
def test_tests_are_checked_too(q, level, fooled):
    samples = (walks(200, q, rng=seed).y for seed in range(120))
    ranks = np.array([quietly(y, rule="pp", level=level).rank for y in samples])
    assert (np.mean(ranks > 0) > 0.05) == fooled
    assert spurious.is_fooled(Rule("pp", level=level), 200, q) == fooled


@pytest.mark.parametrize("name", ["pp", "adf"])
def test_one_walk_fools_a_test_only_above_its_level(name):
    assert not spurious.is_fooled(Rule(name, level=0.05), 300, 1)
    assert spurious.is_fooled(Rule(name, level=0.1), 300, 1)
    assert spurious.is_fooled(Rule(name, level=0.05), 300, 1, degree=1)


def test_a_rule_that_is_not_checked_says_so():
    result = cointeig.fit(simple(500, 3, 2, ar=0.0, rng=0).y, rule="ccy")
    assert result.rank > 0
    assert "no check was made" in result.notes[-1]


@pytest.mark.parametrize("factor", [1e3, 1e12])
def test_unequal_units_are_named(factor):
    y = pd.DataFrame(simple(1000, 3, 1, rng=0).y, columns=["a", "b", "c"])
    with pytest.warns(SpuriousRankWarning, match="'b' typically.*fit_calibrated"):
        result = cointeig.fit(y * [1, factor, 1], rank=1)
    assert "scales differ" in result.summary()
    assert cointeig.fit(y * factor).warnings == ()


def test_a_series_that_seldom_moves_is_measured_on_all_its_rows():
    y = walks(6400, 2, rng=0).y
    y[:, 1] = y[np.arange(6400) // 50 * 50, 1]
    assert spurious.unequal_scales(y) is None


def test_the_script_reproduces_the_stored_table():
    script = runpy.run_path(str(Path(__file__).parents[2] / "scripts/spurious_null.py"))
    stored = json.loads(script["OUTPUT"].read_text())
    row = stored["persistence"][stored["walks"].index(14)][1]
    np.testing.assert_allclose(script["lowest_persistence"](14, 6), row, atol=1e-3)
