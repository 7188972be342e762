"""Future labels: the end of an index must be guessed from the rest of it."""

import numpy as np
import pandas as pd
import pytest

from cointeig.result.future import future_labels

RULES = (
    "D B 2D W-FRI 2W-TUE 4W-MON MS ME BME BMS QS QE-NOV BQE YS YE WOM-3FRI SMS h 5min"
)
DAYS = pd.bdate_range("2021-01-04", periods=60)
HOURS = pd.to_timedelta(np.arange(19, 33) * 30, "min")
INDEXES = {
    **{rule: pd.date_range("1990", periods=60, freq=rule) for rule in RULES.split()},
    **{f"period {f}": pd.period_range("1990", periods=60, freq=f) for f in "DWMQY"},
    "every third month": pd.period_range("1990", periods=180, freq="M")[::3],
    "working days as periods": DAYS.to_period("D"),
    "mid-month": pd.date_range("1990", periods=60, freq="MS") + pd.Timedelta(days=14),
    "Sunday to Thursday": DAYS - pd.Timedelta(days=1),
    "closes into summer time": (DAYS + pd.Timedelta(hours=16)).tz_localize(
        "US/Eastern"
    ),
    "hours into summer time": pd.date_range(
        "2021-03-12", periods=60, freq="h", tz="US/Eastern"
    ),
    "trading hours": pd.DatetimeIndex(
        np.add.outer(DAYS[:11].values, HOURS.values).ravel()
    ),
    "years": pd.Index(range(1950, 2010), name="year"),
    "fifth years": pd.Index(np.arange(1700, 2000, 5, dtype="uint16")).astype(int),
    "quarters as fractions": pd.Index(1990 + np.arange(60) / 4),
    "elapsed": pd.timedelta_range(0, periods=60, freq="10s"),
}


@pytest.mark.parametrize("name", INDEXES)
def test_regular_labels_are_continued(name):
    index = INDEXES[name]
    past = index[np.arange(len(index) - 20)]
    if isinstance(past, pd.DatetimeIndex):
        past = pd.DatetimeIndex(past, freq=None)
    labels, notes = future_labels(past, 20)
    assert list(labels) == list(index[-20:])
    assert (labels.name, notes) == (index.name, ())


@pytest.mark.parametrize(
    "name", ["B", "W-FRI", "MS", "ME", "BME", "QS", "period M", "years"]
)
def test_absent_rows_do_not_disturb_the_calendar(name):
    index = INDEXES[name]
    labels, _ = future_labels(index[:-10].delete([7, 30]), 10)
    assert list(labels) == list(index[-10:])


def test_a_week_cut_short_by_a_holiday_does_not_move_the_weekday():
    fridays = INDEXES["W-FRI"]
    past = fridays[:50].insert(50, fridays[50] - pd.Timedelta(days=1))
    assert list(future_labels(past, 9)[0]) == list(fridays[51:])


@pytest.mark.parametrize("unit", ["s", "h", "D", "W"])
def test_irregular_dates_go_forward_with_a_note(unit):
    gaps = np.random.default_rng(0).integers(1, 12, 80)
    past = pd.Timestamp("2000") + pd.to_timedelta(gaps.cumsum(), unit)
    labels, notes = future_labels(past, 5)
    assert (np.diff(past[-1:].append(labels)) > np.timedelta64(0, "s")).all()
    assert "approximate" in notes[0]


@pytest.mark.parametrize("index", [pd.Index(list("abcde")), pd.Index([3, 1, 2, 0])])
def test_other_labels_give_steps(index):
    labels, notes = future_labels(index, 3)
    assert (labels.name, list(labels)) == ("step", [1, 2, 3])
    assert "numbered by step" in notes[0]
