"""The labels of the rows that follow a sample."""

from typing import Any

import numpy as np
import pandas as pd
from pandas.tseries import offsets

_DAY = pd.Timedelta(days=1)
_UNDATED = "The rows have no dates to continue, so forecasts are numbered by step."
_UNEVEN = "The rows are unevenly spaced, so the future labels are only approximate."
_HOLIDAYS = "The future dates skip no holidays, though the sample seems to."


def future_labels(index: pd.Index, steps: int) -> tuple[pd.Index, tuple[str, ...]]:
    """The next ``steps`` labels, with a note if they are a guess."""
    ahead = np.arange(1, steps + 1)
    if isinstance(index, pd.PeriodIndex):
        step, notes = _usual(np.diff(index.asi8))
        ordinals = index.asi8[-1] + step * ahead
        if index.freqstr == "D" and step == 1:
            days, notes = _dates(index.to_timestamp(), steps)
            return days.to_period("D").rename(index.name), notes
        periods = pd.PeriodIndex.from_ordinals(ordinals, freq=index.freq)
        return periods.rename(index.name), notes
    if isinstance(index, pd.DatetimeIndex):
        try:
            dates, notes = _dates(index, steps)
            return dates.as_unit(index.unit).rename(index.name), notes
        except (OverflowError, pd.errors.OutOfBoundsDatetime):
            pass
    elif (
        index.dtype.kind in "iufm" and index.is_monotonic_increasing and index.is_unique
    ):
        values = index.to_numpy(dtype=int if index.dtype.kind in "iu" else None)
        step, notes = _usual(np.diff(values))
        if index.dtype.kind == "f" and not notes:  # such as months in rounded years
            step = (values[-1] - values[0]) / np.round(np.diff(values) / step).sum()
        return pd.Index(values[-1] + step * ahead, name=index.name), notes
    return pd.Index(ahead, name="step"), (_UNDATED,)


def _usual(gaps: np.ndarray) -> tuple[Any, tuple[str, ...]]:
    """The middle gap, and a note unless nearly all are like it."""
    step = np.sort(gaps)[(len(gaps) - 1) // 2]
    return step, () if np.mean(abs(gaps / step - 1) < 0.15) > 0.9 else (_UNEVEN,)


def _dates(index: pd.DatetimeIndex, steps: int) -> tuple[pd.DatetimeIndex, tuple]:
    if index.freq is not None:
        return pd.date_range(index[-1], periods=steps + 1, freq=index.freq)[1:], ()
    local = index.tz_localize(None)
    if (local[1:] - local[:-1]).median() < _DAY:
        return _within_days(index, steps)
    days = local.normalize()
    dates, notes = _months(days, steps) or _days(days, steps)
    return _in_zone(dates + (local[-1] - days[-1]), index), notes


def _months(
    days: pd.DatetimeIndex, steps: int
) -> tuple[pd.DatetimeIndex, tuple] | None:
    """Rows half a month or whole months apart, on the same kind of day."""
    gaps = np.diff(days.year * 12 + days.month)
    for twice in (offsets.SemiMonthBegin(), offsets.SemiMonthEnd()):
        if gaps.min() < 1 and days.equals(pd.date_range(*days[[0, -1]], freq=twice)):
            return pd.date_range(days[-1], periods=steps + 1, freq=twice)[1:], ()
    if gaps.min() < 1 or ((days[1:] - days[:-1]).days % 28 == 0).all():
        return None
    step, notes = _usual(gaps)
    months = days[-1].to_period("M") + int(step) * np.arange(1, steps + 1)
    firsts = pd.PeriodIndex(months).to_timestamp()
    if np.mean(days.day == days.days_in_month) > 0.9:
        return firsts + offsets.MonthEnd(0), notes
    if ((days + offsets.BMonthEnd(0)) == days).mean() > 0.8:
        return firsts + offsets.BMonthEnd(0), notes
    if days.day.max() > 1 and ((days + offsets.BMonthBegin(0)) == days).mean() > 0.8:
        return firsts + offsets.BMonthBegin(0), notes
    week, weekday = (days.day - 1) // 7, days.day_of_week
    if week.nunique() == weekday.nunique() == 1:  # such as every third Friday
        wait = (weekday[0] - firsts.day_of_week) % 7 + 7 * week[0]
        return firsts + pd.to_timedelta(wait, "D"), notes
    day = int(np.median(days.day))
    if np.mean(days.day == np.minimum(day, days.days_in_month)) <= 0.9:
        notes = (_UNEVEN,)
    return firsts + pd.to_timedelta(
        np.minimum(day, firsts.days_in_month) - 1, "D"
    ), notes


def _days(days: pd.DatetimeIndex, steps: int) -> tuple[pd.DatetimeIndex, tuple]:
    """Rows on every working day, or a usual number of days apart."""
    step, notes = _usual((days[1:] - days[:-1]).days.to_numpy())
    counts = np.bincount(days.day_of_week, minlength=7)
    week = counts > 0.2 * counts.max()
    if step <= 1:
        own = days.to_numpy().astype("datetime64[D]")
        skipped = np.busday_count(own[:-1], own[1:], weekmask=week) > 1
        notes = (
            (_UNEVEN,) if skipped.mean() > 0.1 else (_HOLIDAYS,) * int(skipped.any())
        )
        ahead = np.arange(1, steps + 1)
        return pd.DatetimeIndex(
            np.busday_offset(own[-1], ahead, "backward", week)
        ), notes
    last = days[-1]
    if step % 7 == 0 and week.sum() == 1:  # the last row may have moved for a holiday
        last += ((int(np.argmax(week)) - last.day_of_week + 3) % 7 - 3) * _DAY
    return pd.date_range(last, periods=steps + 1, freq=f"{step}D")[1:], notes


def _within_days(index: pd.DatetimeIndex, steps: int) -> tuple[pd.DatetimeIndex, tuple]:
    """Rows round the clock, or at the same times of each working day."""
    gaps = (index[1:] - index[:-1]).to_numpy()
    step, notes = _usual(gaps)
    local = index.tz_localize(None)
    days = local.normalize().unique()
    counts = (local - local.normalize()).value_counts()
    times = counts.index[counts > len(days) / 2].sort_values()
    pauses = np.sum(gaps > 2 * step)
    if pauses and pauses >= len(days) // 8 and counts[times].sum() > 0.9 * len(index):
        later, notes = _days(days, steps // len(times) + 1)
        grid = np.add.outer(later.insert(0, days[-1]).to_numpy(), times.to_numpy())
        rows = pd.DatetimeIndex(grid.ravel())
        return _in_zone(rows[rows > local[-1]][:steps], index), notes
    return index[-1] + pd.to_timedelta(step * np.arange(1, steps + 1)), notes


def _in_zone(local: pd.DatetimeIndex, index: pd.DatetimeIndex) -> pd.DatetimeIndex:
    summer = np.ones(len(local), dtype=bool)
    return local.tz_localize(index.tz, ambiguous=summer, nonexistent="shift_forward")
