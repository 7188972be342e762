"""Seasons, regressors and breaks, as users give them."""

import datetime

import numpy as np
import pandas as pd
import polars as pl
import pytest

from cointeig import InputError
from cointeig.validation.breaks import break_key
from cointeig.validation.sample import check_sample
from cointeig.validation.terms import check_terms

MONTHS = pd.date_range("2000-01-31", periods=120, freq="ME")
NOISE = np.random.default_rng(0).standard_normal((120, 4))
Y = pd.DataFrame(NOISE[:, :2].cumsum(axis=0) + 50, MONTHS, ["a", "b"])
X = pd.Series(NOISE[:, 2], MONTHS, name="x")
T = np.arange(120)


def terms(y=Y, **options):
    return check_terms(check_sample(y, "drop"), **options)


def holed(y, *rows):
    y = y.copy()
    y.iloc[list(rows), 0] = np.nan
    return y


def test_no_terms():
    assert not terms()
    assert not terms(breaks=[])


@pytest.mark.parametrize(
    "exog",
    [
        X,
        X.to_frame(),
        X.to_period(),
        X.tz_localize("UTC"),
        X.reset_index(drop=True),
        X.to_numpy(),
        list(X),
        X.to_xarray(),
        pl.Series("x", X.to_numpy()),
        pl.DataFrame({"x": X.to_numpy()}),
    ],
    ids=lambda exog: type(exog).__name__,
)
def test_regressors_of_any_kind_lose_the_rows_that_the_data_lose(exog):
    found = terms(holed(Y, 0, 7), exog=exog)
    np.testing.assert_array_equal(found.exog[:, 0], np.delete(NOISE[:, 2], [0, 7]))


@pytest.mark.parametrize("kind", [np.array, pd.Series, pl.Series])
def test_a_pulse_may_be_true_and_false(kind):
    np.testing.assert_array_equal(terms(exog=kind(T == 30)).exog[:, 0], T == 30)


def test_a_regressor_may_be_missing_where_the_data_are():
    assert len(terms(holed(Y, 3), exog=holed(X.to_frame(), 3)).exog) == 119


@pytest.mark.parametrize(
    ("exog", "message"),
    [
        (X[1:], "exog has 119 rows and the data have 120"),
        (X.shift(1, freq="ME"), "has 2000-02-29 where they have 2000-01-31"),
        (X[::-1], "not aligned"),
        (X.where(T != 12), "'x' has a missing value at row 2001-01-31"),
        (X.where(T != 12, np.inf), "'x' is infinite"),
        (X * 0 + 3, "'x' is constant"),
        (T == 0, "constant from the second row"),
        (X.to_frame().assign(z=2 * X + 1), "'z' is collinear .* the regressor 'x'"),
        (T % 12 == 5, "collinear with a constant, the seasons"),
        (1990 + T / 12, "a trend in time"),
        (T >= 60, "the break at 2005-01-31"),
        (Y["a"] - Y["b"], "the series 'a', the series 'b'"),
        (Y["b"].diff().fillna(0), "the series 'b', the last value of 'b'"),
        (X.astype(str), "In exog: Column 'x' holds"),
        ("x", "In exog"),
    ],
)
def test_a_faulty_regressor_is_named(exog, message):
    with pytest.raises(InputError, match=message):
        terms(seasons=12, exog=exog, breaks="2005")


@pytest.mark.parametrize("y", [Y, Y.to_period(), Y.tz_localize("Asia/Tokyo")])
@pytest.mark.parametrize(
    "key",
    ["2005", "2005-01", "2005Q1", "Jan 2005", datetime.date(2005, 1, 9), MONTHS[60]],
)
def test_a_break_is_the_first_row_from_its_date(y, key):
    assert terms(y, breaks=[key]).breaks == terms(y, breaks=key).breaks == (60,)


@pytest.mark.parametrize(
    ("index", "key"),
    [
        (MONTHS, "2005-01-31"),
        (pd.RangeIndex(120), 60),
        (pd.RangeIndex(1, 121), 60),
        (pd.RangeIndex(1900, 2020), 1960),
        (pd.RangeIndex(10, 130, name="year"), 70),
        (pd.Index([f"day {t}" for t in T]), "day 60"),
    ],
)
def test_breaks_count_the_rows_that_were_passed(index, key):
    sample = check_sample(holed(Y.set_axis(index), 0, 7), "drop")
    assert check_terms(sample, breaks=[key]).breaks == (58,)
    assert check_terms(sample, breaks=[break_key(sample, 58)]).breaks == (58,)


@pytest.mark.parametrize(
    ("y", "breaks", "message"),
    [
        (Y, ["1999-06"], "1999-06 is outside .* 2000-01-31 to 2009-12-31"),
        (Y, ["2011"], "outside"),
        (Y, ["2000-03"], "too near the start"),
        (Y, ["2009-11"], "too near the end"),
        (Y, ["2005", "2005-01-20"], "repeated"),
        (Y, ["2005-03", "2005-01"], "too close"),
        (Y, [2005], "not a clear date"),
        (Y, ["01/02/2005"], "not a clear date"),
        (Y, ["2005-13-45"], "not a clear date"),
        (Y.to_numpy(), ["2005-01"], "no dates"),
        (Y.to_numpy(), [0.5], "no dates"),
        (Y.to_numpy(), [-20], "outside the sample, which runs from 0 to 119"),
    ],
)
def test_a_faulty_break_is_named(y, breaks, message):
    with pytest.raises(InputError, match=message):
        terms(y, breaks=breaks)


@pytest.mark.parametrize(
    ("index", "seasons"),
    [
        (MONTHS, 12),
        (pd.period_range("1990Q2", periods=120, freq="Q"), 4),
        (pd.bdate_range("2020-01-01", periods=120), 5),
        (pd.date_range("2020-01-01", periods=120), 7),
        (pd.date_range("2020-01-01", periods=120), 30),
        (pd.date_range("2020-01-01", periods=120, freq="h"), 24),
        (pd.RangeIndex(120), 4),
    ],
)
def test_seasons_keep_their_phase_across_absent_rows(index, seasons):
    y, gone = Y.set_axis(index), [9, 40, 41]
    expected = np.delete(T, gone) % seasons
    for short in (y.drop(index[gone]), holed(y, *gone), holed(y, *gone).to_numpy()):
        np.testing.assert_array_equal(terms(short, seasons=seasons).phases, expected)


@pytest.mark.parametrize("seasons", [1, 4.0, True, "4", 50])
def test_faulty_seasons(seasons):
    with pytest.raises(InputError, match="seasons"):
        terms(seasons=seasons)
