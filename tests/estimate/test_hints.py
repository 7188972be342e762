"""Hints of a shift or of seasons that were not declared."""

import ast
import re
import runpy
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from arch.data import crude
from statsmodels.datasets import interest_inflation

from cointeig import SpuriousRankWarning, fit_johansen
from cointeig.estimate.hints import hints
from cointeig.johansen import shift
from cointeig.johansen.regression import analyse
from cointeig.johansen.terms import Terms
from cointeig.validation.sample import check_sample
from cointeig.validation.terms import check_terms

SCRIPT = runpy.run_path(str(Path(__file__).parents[2] / "scripts/johansen_shift.py"))


def said(y, rank=0, **options):
    sample = check_sample(y, "drop")
    return " ".join(hints(sample, rank, check_terms(sample, **options)))


def shifted(n=400, at=150):
    noise = np.random.default_rng(0).standard_normal((n, 2))
    walk = noise[:, 0].cumsum()
    return np.column_stack([walk + noise[:, 1] + 40 * (np.arange(n) >= at), walk])


def test_the_search_equals_a_regression_with_the_step_in_it():
    y, ones = shifted(101, 41), np.ones(100)
    y[:, 0] -= 37 * (np.arange(101) >= 41)
    (statistic,), (gain,), (row,) = shift.search(y[None], ones[:, None], ones, 0)
    change = np.diff(y, axis=0)
    left = np.linalg.qr(change - change.mean(axis=0))[0]

    def literal(start):
        levels = np.column_stack([y[:-1], np.arange(100) >= start])
        right = np.linalg.qr(levels - levels.mean(axis=0))[0]
        return -100 * np.log(1 - np.linalg.norm(left.T @ right, 2) ** 2)

    assert row == max(range(10, 91), key=literal)
    assert statistic == pytest.approx(literal(row))
    assert statistic - gain == pytest.approx(analyse(y, 0).statistics("max")[0])


def test_the_table_comes_from_its_script():
    again = SCRIPT["critical_value"](2, draws=1500, seed=1)
    assert again == pytest.approx(shift.critical_value(2), rel=0.06)


@pytest.mark.parametrize("scale", [np.log, np.abs], ids=["logs", "levels"])
def test_brent_parts_from_wti_in_2011(scale):
    prices = scale(crude.load())
    assert "breaks=['2011-01-15']" in said(prices)
    assert said(prices * [1e8, 1e-3]) == said(prices)
    assert said(prices, rank=1) == said(prices, breaks="2011") == ""


@pytest.mark.parametrize(
    "index",
    [
        pd.RangeIndex(400),
        pd.RangeIndex(1600, 2000, name="year"),
        pd.period_range("1900Q1", periods=400, freq="Q"),
        pd.date_range("2020", periods=400, freq="h", tz="Europe/Paris"),
        pd.date_range("2020", periods=400).strftime("%d/%m/%Y"),
    ],
    ids=lambda index: str(index[0]),
)
def test_following_the_hint_finds_the_relation(index):
    y = pd.DataFrame(shifted(), index)
    y.iloc[:3, 0] = np.nan
    with pytest.warns(SpuriousRankWarning, match="may hide a relation"):
        missed = fit_johansen(y, missing="trim", level=0.01)
    breaks = ast.literal_eval(re.search(r"breaks=(\[.*?\])", missed.warnings[0])[1])
    found = fit_johansen(y, missing="trim", breaks=breaks, level=0.01)
    assert (missed.rank, found.rank, found.warnings) == (0, 1, ())
    assert found._terms.breaks == (147,)


def test_a_long_sample_is_thinned_and_the_date_is_still_exact():
    y = shifted(20_000, 12_345)
    assert "row 12345" in said(y)
    assert "row 12345" in said(y, seasons=4, exog=np.sin(np.arange(20_000) ** 2))


@pytest.mark.parametrize(
    ("design", "low", "high"),
    [
        ("walks", 0, 0.08),
        ("calming", 0, 0.08),
        ("noisy", 0, 0.08),
        ("no shift", 0, 0.08),
        ("shift of 6, rank 1", 0.8, 1),
    ],
)
def test_how_often_a_shift_is_hinted(design, low, high):
    rng = np.random.default_rng(7)
    samples = [SCRIPT["draw"](design, 300, 3, rng) for _ in range(10 if low else 50)]
    found = [shift.find_shift(y, rank, Terms(300)) is not None for y, rank in samples]
    assert low <= np.mean(found) <= high


def test_german_inflation_is_seasonal_with_or_without_dates():
    y = interest_inflation.load_pandas().data[["Dp", "R"]]
    dated = y.set_axis(pd.period_range("1972Q2", periods=len(y), freq="Q"))
    for data in (y, y * 1e9, dated, dated.drop(dated.index[50])):
        assert re.search("'Dp' is strongly seasonal.*seasons=4 ", said(data))
    assert said(y, 1, seasons=4) == ""
    assert said(y, 1, exog=np.eye(4)[np.arange(len(y)) % 4, :3]) == ""


@pytest.mark.parametrize(("freq", "period"), [("MS", 12), ("B", 5), ("h", 24)])
def test_the_cycle_is_named_only_if_it_is_strong(freq, period):
    rng = np.random.default_rng(1)
    walks = rng.standard_normal((900, 20)).cumsum(axis=0)
    y = pd.DataFrame(walks, pd.date_range("1950", periods=900, freq=freq))
    pattern = rng.standard_normal(period)[np.arange(900) % period]
    assert said(y.add(0.15 * pattern, axis=0)) == ""
    strong = y.add(2 * pattern, axis=0)
    assert f"seasons={period} " in said(strong)
    assert f"seasons={period} " in said(strong.to_numpy())
