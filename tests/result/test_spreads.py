"""spreads() is the `error` of each printed equation."""

import re
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

import cointeig
from cointeig import InputError
from cointeig.johansen.terms import Terms

N = 240
SEASON = np.array([3.0, -1.0, 0.5, -2.5])


def system(n=N + 20):
    rng = np.random.default_rng(0)
    walk = rng.standard_normal(n).cumsum()
    noise = 0.3 * rng.standard_normal((2, n))
    columns = {"a": 2 * walk + 5 + noise[0], "b": noise[1] - walk - 3, "c": walk}
    return pd.DataFrame(columns, pd.period_range("1960Q1", periods=n, freq="Q"))


def with_terms(y):
    """A fit of the plain system, given the data with a break and seasons added."""
    rows = np.arange(len(y))
    moved = y.assign(a=y.a + 4 * (rows >= 100) + SEASON[rows % 4])
    terms = Terms(N, 4, rows[:N] % 4, np.ones((N, 1)), ("strike",), (100,))
    fit = cointeig.fit(y[:N], rank=2)
    return moved, replace(fit, _values=moved[:N].to_numpy(), _terms=terms)


@pytest.mark.parametrize("on", [None, ["c", "a"]])
@pytest.mark.parametrize(
    "method", [cointeig.fit, cointeig.fit_calibrated, cointeig.fit_johansen]
)
def test_the_printed_equations_hold(method, on):
    y = system()
    result = method(y[:N], rank=2)
    spreads = result.spreads(on, y)
    assert_allclose(spreads[:N], result.spreads(on), atol=1e-12)
    assert spreads.index.equals(y.index)
    for equation in result.equations(on):
        subject, right = equation.split(" = ")
        right = re.sub(r"(\d) ([abc])", r"\1 * \2", right)
        rebuilt = y.assign(error=spreads[subject]).eval(right)
        assert_allclose(rebuilt, y[subject], atol=0.02)


@pytest.mark.parametrize(
    ("options", "degree"),
    [({"detrend": 2}, 2), ({"rule": "pp", "test_trend": "ct"}, 1)],
)
def test_a_trend_is_removed_and_carried_across_gaps(options, degree):
    y, t = system(), np.arange(N + 20)
    y["a"] += 0.01 * t
    used = np.r_[:50, 70:N]
    result = cointeig.fit(y.iloc[used], rank=2, **options)
    raw = (y @ result.normalized()).to_numpy()
    expected = raw - np.vander(t, degree + 1) @ np.polyfit(used, raw[used], degree)
    assert_allclose(result.spreads(), expected[used], atol=1e-9)
    assert_allclose(result.spreads(y=y), expected, atol=1e-9)
    later = result.spreads(y=y[N:].to_numpy(), start=result.n)
    assert_allclose(later, expected[N:], atol=1e-9)


def test_shifts_and_seasons_are_printed_and_removed():
    y = system()
    moved, result = with_terms(y)
    rows = np.arange(len(y))
    design = np.column_stack([rows >= 100, np.eye(4)[rows % 4]])
    raw = (moved @ result.normalized()).to_numpy()
    weights = np.linalg.lstsq(design[:N], raw[:N])[0]
    expected = raw - design @ weights
    assert_allclose(result.spreads(), expected[:N], atol=1e-10)
    for part in (slice(97, 103), slice(N + 3, None)):
        assert_allclose(result.spreads(y=moved[part]), expected[part], atol=1e-10)
    ending = f" + {weights[1:, 0].mean():.4g} + {weights[0, 0]:.4g} [from 1985Q1]"
    assert result.equations()[0].endswith(f"{ending} + season + error")
    for fact in ("Seasons +a cycle of 4", "Regressors +strike", "Breaks +from 1985Q1"):
        assert re.search(fact, result.summary())


def test_new_rows_are_never_placed_by_guessing():
    moved, result = with_terms(system())
    with pytest.raises(InputError, match=f"start={N}"):
        result.spreads(y=moved[N:].to_numpy())
    with pytest.raises(InputError, match="Pass y too"):
        result.spreads(start=3)


@pytest.mark.parametrize("rank", [0, 3])
def test_the_extreme_ranks(rank):
    y = system().to_numpy()
    spreads = cointeig.fit(y, rank=rank).spreads()
    assert_allclose(spreads, (y - y.mean(axis=0))[:, :rank], atol=1e-10)


def test_weekdays_keep_their_seasons_across_holidays():
    y = system().set_axis(pd.bdate_range("2020-01-06", periods=N + 20))
    y["a"] += 10.0 * y.index.day_of_week
    y = y.drop(y.index[[30, N + 3, N + 9]])
    result = cointeig.fit_johansen(y[:N], rank=2, seasons=5)
    assert np.abs(result.spreads(y=y[N + 1 :])["a"]).max() < 1.5
    saturday = y[-1:].set_axis(pd.DatetimeIndex(["2021-01-09"]))
    with pytest.raises(InputError, match="days or hours"):
        result.spreads(y=saturday)
