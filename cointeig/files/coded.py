"""Dates written as numbers, and the patterns by which they differ from series."""

import numpy as np
import pandas as pd

from cointeig._arrays import Vector
from cointeig.files.dates import from_fields, in_order

DAY_NUMBERS, UNIX = "a spreadsheet's day numbers", "Unix time"
_CODES = {1: "years", 10: "YYYYQ", 100: "YYYYMM", 10_000: "YYYYMMDD"}
_FIRST_YEAR, _LAST_YEAR = 1000, 2200
# Spreadsheets count days from here; the range taken for dates is 1927 to 2119.
_DAY_ZERO, _SERIALS = np.datetime64("1899-12-30", "us"), (10_000, 80_000)


def is_whole(values: Vector) -> bool:
    """Whether every value is a whole number."""
    return bool(np.all(values == np.round(values)))


def within(values: Vector, low: float, high: float) -> bool:
    """Whether every value lies from ``low`` to ``high``."""
    return bool(low <= values.min() and values.max() <= high)


def are_years(values: Vector) -> bool:
    """Whether the values could be years written in full."""
    return is_whole(values) and within(values, _FIRST_YEAR, _LAST_YEAR)


def steps(values: Vector) -> Vector:
    """The differences, signed so that a column that runs one way has positive ones."""
    return np.diff(values) * (1 if values[-1] >= values[0] else -1)


def is_steady(values: Vector) -> bool:
    """Whether the values run one way, mostly by the same step, as no series does."""
    step = steps(values)
    if len(step) < 2 or step.min() <= 0:
        return False
    return bool(np.mean(np.abs(step / np.median(step) - 1) < 1e-6) >= 0.7)


def cycle_length(values: Vector) -> int | None:
    """12 if the values go round like months, and 4 if like quarters."""
    for length in (4, 12):
        if is_whole(values) and values.min() == 1 and values.max() == length:
            step = np.diff(values) % length
            if max(np.mean(step == 1), np.mean(step == length - 1)) >= 0.9:
                return length
    return None


def coded_dates(values: Vector) -> tuple[pd.DatetimeIndex, str] | None:
    """Numbers as the dates that they could stand for, and the name of that code."""
    if is_whole(values) and within(values, _FIRST_YEAR, 1e8):
        whole = values.astype(np.int64)
        for size, code in _CODES.items():
            year, rest = np.divmod(whole, size)
            if not are_years(year) or (size == 10 and not cycle_length(rest)):
                continue
            fields = {1: (), 10: (3 * rest - 2,), 100: (rest,)}
            dates = from_fields(year, *fields.get(size, np.divmod(rest, 100)))
            if not dates.hasnans:
                return dates, code
    if within(values, _FIRST_YEAR, _LAST_YEAR):
        return _fractional_years(values)
    if within(values, 1, 13):
        month, year = np.divmod(np.round(values * 1e4, 6), 1e4)
        if is_whole(year) and within(year, 1900, 2100):
            return from_fields(year.astype(int), month.astype(int)), "month.year"
    if within(values, *_SERIALS):
        seconds = np.round(values * 86400).astype("timedelta64[s]")
        return pd.DatetimeIndex(_DAY_ZERO + seconds), DAY_NUMBERS
    if (micro := unix_time(values)) is not None:
        return pd.DatetimeIndex(micro.astype("datetime64[us]")), UNIX
    return None


def unix_time(values: Vector) -> Vector | None:
    """Microseconds, if each value could be Unix time in seconds or a finer unit."""
    if not within(values, 1e8, 5e18):
        return None
    micro = np.round(values * (1e6 / 1000 ** (np.log10(values / 1e8) // 3)))
    return micro if within(micro, 1e14, 5e15) else None


def is_calendar(dates: pd.DatetimeIndex) -> bool:
    """Whether dates run one way, by days, weeks, months or some other usual step."""
    if len(dates) < 3 or not (in_order(dates) and dates.is_unique):
        return False
    if is_steady(dates.as_unit("us").asi8.astype(float)):
        return True
    # A population can grow by about a month's worth of seconds, but not so exactly.
    same_day = np.ptp(dates.day) <= 6 and not np.any(dates.minute + dates.second)
    return same_day and is_steady((12 * dates.year + dates.month).to_numpy(dtype=float))


def _fractional_years(values: Vector) -> tuple[pd.DatetimeIndex, str] | None:
    """1990.4 for a fourth quarter, 1990.12 for December, or 1990.75 as R writes."""
    year = np.floor(values + 1e-6).astype(np.int64)
    fraction = values - year
    for scale, length, code in [(10, 4, "year.quarter"), (100, 12, "year.month")]:
        part = np.round(fraction * scale, 6)
        if is_whole(part) and within(part, 1, length):
            month = (part.astype(np.int64) - 1) * (12 // length) + 1
            return from_fields(year, month), code
    for shift in (0.0, 0.5):  # the start of a month, or its middle
        month = np.round(12 * fraction - shift)
        if np.abs(12 * fraction - shift - month).max() < 0.1:
            return from_fields(year, month.astype(np.int64) + 1), "fractions of years"
    return None
