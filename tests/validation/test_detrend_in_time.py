"""A removed trend keeps time across gaps, in the fit and in `transform`."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

import cointeig

pytestmark = pytest.mark.filterwarnings("ignore::cointeig.SpuriousRankWarning")

T = np.arange(1000)
INDICES = {
    "months": pd.period_range("1940-01", periods=1000, freq="M"),
    "month ends": pd.date_range("1940-01-31", periods=1000, freq="ME", tz="Asia/Tokyo"),
    "numbers": pd.RangeIndex(1000),
}


@pytest.fixture(params=INDICES)
def y(request, system):
    return pd.DataFrame(system.y + np.outer(T, [5, -3, 2, 1]), INDICES[request.param])


def expected_errors(y, rows, result):
    """Every row's errors, from a line fitted at the true times of `rows`."""
    values = np.asarray(y)
    line = np.vander(T, 2) @ np.polyfit(T[rows], values[rows], 1)
    return (values - line) @ np.asarray(result.vectors)


@pytest.mark.parametrize("form", ["blank", "absent", "array"])
def test_a_gap_is_not_a_step(y, form):
    rows = (T >= 40) & ((T < 400) | (T >= 460))
    blank = y.where(np.tile(rows[:, None], 4))
    data = {"blank": blank, "absent": y[rows], "array": blank.to_numpy()}[form]
    result = cointeig.fit(data, detrend=1, missing="drop")
    expected = expected_errors(y, rows, result)
    assert result.rank == 2
    assert_allclose(result.errors, expected[rows], atol=1e-8)
    whole = y.to_numpy() if form == "array" else y
    assert_allclose(result.transform(whole), expected, atol=1e-8)


def test_transform_extends_the_trend(y):
    result = cointeig.fit(y.iloc[:800], detrend=1)
    expected = expected_errors(y, T < 800, result)
    rows = (T < 820) | (T >= 860)
    assert_allclose(result.transform(y[rows]), expected[rows], atol=1e-8)
    later = rows & (T >= 800)
    assert_allclose(result.transform(y[later], start=800), expected[later], atol=1e-8)
    bare = y.to_numpy()[700:]
    assert_allclose(result.transform(bare, start=700), expected[700:], atol=1e-8)


def test_dates_place_any_rows(system):
    y = pd.DataFrame(system.y + np.outer(T, [5, -3, 2, 1]), INDICES["months"])
    result = cointeig.fit(y.iloc[200:800], detrend=1)
    expected = expected_errors(y, (T >= 200) & (T < 800), result)
    for rows in (slice(900, None), slice(None, None, 5), slice(0, 3), slice(0, 0)):
        assert_allclose(result.transform(y.iloc[rows]), expected[rows], atol=1e-8)
    with pytest.raises(cointeig.InputError, match="out of order"):
        result.transform(y[::-1], start=600)


def test_without_dates_it_never_guesses(system):
    result = cointeig.fit(system.y[:800], detrend=1)
    for unplaced in (system.y[800:], system.y[::2], system.y[5:]):
        with pytest.raises(cointeig.InputError, match="start=800"):
            result.transform(unplaced)
    numbered = pd.DataFrame(system.y)
    with pytest.raises(cointeig.InputError, match="larger steps"):
        cointeig.fit(numbered, detrend=1).transform(numbered[::5], start=0)


def test_weekends_are_not_gaps(system):
    dated = pd.DataFrame(system.y, pd.bdate_range("2020-01-01", periods=1000))
    expected = cointeig.fit(system.y, detrend=2).errors
    assert_allclose(cointeig.fit(dated, detrend=2).errors, expected, atol=1e-10)


def test_johansen_says_that_its_trend_ignores_a_gap(y):
    def doubts(data, terms):
        return " ".join(cointeig.fit_johansen(data, deterministic=terms).warnings)

    gapped = y[(T < 400) | (T >= 460)]
    assert "60 rows absent" in doubts(gapped, "restricted trend")
    assert "absent" not in doubts(gapped, "constant") + doubts(y, "trend")
