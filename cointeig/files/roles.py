"""Which columns say when, or count rows, so that none is analysed as a series."""

import re
from collections.abc import Callable

import numpy as np
import pandas as pd

from cointeig._arrays import Vector
from cointeig.files import coded, dates, names
from cointeig.files.numerals import is_number, numeral

Roles = dict[str, list[pd.Series]]
"""Columns by role: "date", "clock", "counter", or a part of a date such as "month"."""

# With fewer rows, a real series could pass for a counter by chance.
_ENOUGH_ROWS = 8
_PROBED = 30
# Names of times that are as often those of series: T for taxes, mm for rainfall.
_ALSO_SERIES = ("T", "data", "Data", "min", "Min", "MIN", "mm", "HR")
_QUARTERS = {
    label: int(n)
    for roman, n in dates.ROMAN.items()
    for label in (roman, f"{n}Q", f"T{n}", f"{n}T", f"K{n}")
}
_RANGES = {
    "quarter": (1, 4),
    "month": (1, 12),
    "week": (1, 53),
    "day": (1, 31),
    "hour": (0, 24),
    "minute": (0, 59),
}


def find_roles(columns: list[pd.Series], wanted: tuple[str, ...]) -> Roles:
    """The columns that are not series. A ``wanted`` one is judged only by its name."""
    roles: Roles = {}
    for position, column in enumerate(columns):
        numeric = is_numeric(column)
        if numeric and column.name in wanted and not names.is_time_name(column.name):
            continue
        judge = _numeric_role if numeric else _text_role
        if role := judge(column, position, roles):
            roles.setdefault(role, []).append(column)
    return roles


def is_numeric(column: pd.Series) -> bool:
    """Whether most of a column's cells are numbers."""
    return column.dtype != object or _mostly(column, is_number)


def has_dates(column: pd.Series) -> bool:
    """Whether a column holds whole dates, in words or in a known code."""
    if is_numeric(column):
        values = _finite(as_numbers(column))
        return len(values) > 0 and coded.coded_dates(values) is not None
    return _mostly(column, dates.is_date)


def as_numbers(column: pd.Series) -> Vector:
    """Numbers and the names of months as floats, with NaN for anything else."""
    if column.dtype != object:
        return column.to_numpy(dtype=float)
    values = pd.to_numeric(column, errors="coerce").to_numpy(dtype=float, copy=True)
    cells = column.to_numpy()
    for t in np.flatnonzero(np.isnan(values) & column.notna()):
        readings = list(numeral(cells[t]).values.values())
        part = dates.month_number(cells[t]) or _QUARTERS.get(cells[t]) or np.nan
        values[t] = readings[0] if readings else part
    return values


def _probe(column: pd.Series) -> pd.Series:
    """A few filled cells from all over the column."""
    cells = column.iloc[:: max(1, len(column) // _PROBED)].dropna()
    return cells if len(cells) > 2 else column.dropna().iloc[:_PROBED]


def _mostly(column: pd.Series, test: Callable[[str], object]) -> bool:
    cells = _probe(column)
    return 2 * sum(bool(test(cell)) for cell in cells) > len(cells)


def _text_role(column: pd.Series, position: int, roles: Roles) -> str | None:
    if _mostly(column, dates.is_date):
        return "date"
    if _mostly(column, dates.CLOCK.match):
        return "clock"
    if _mostly(column, dates.month_number):
        return "month"
    # Under any other name, I to IV or T1 to T4 may as well be sectors or classes.
    timely = names.is_time_name(column.name) or re.match(r"column \d|Q$", column.name)
    if timely and {_QUARTERS.get(cell) for cell in column[:999]} == {1, 2, 3, 4}:
        return "quarter"
    if _mostly(column, re.compile(rf"[FC]Y ?{names.YEAR}$").match):
        return "date"
    # Dates in an unknown form must stop the reading, for the order depends on them.
    if names.is_date_name(column.name):
        return "date"
    if names.is_time_name(column.name) and _mostly(column, re.compile(r"\d").search):
        return "date"
    if position == 0 and _mostly(column, re.compile(r"(19|20)\d\d").search):
        return "date"
    return None


def _numeric_role(column: pd.Series, position: int, roles: Roles) -> str | None:
    name = column.name
    if names.is_date_name(name):
        return "date"
    # A glance at a few rows clears nearly every real series.
    glance = _finite(as_numbers(_probe(column)))
    if not len(glance):
        return None
    if len(glance) >= _ENOUGH_ROWS and _are_stamps(column, glance, position):
        return "date"
    if code := _repeated_dates(column, glance):
        return "year" if code == "years" else "date"
    small = coded.is_whole(glance) and coded.within(glance, 0, 99)
    if position and not (small or _runs_one_way(glance) or names.named_part(name)):
        return None
    values = _finite(as_numbers(column))
    part = _part(values, names.named_part(name), position, roles)
    if part and not names.is_key_name(name):
        return part
    if names.is_time_name(name) and name not in _ALSO_SERIES and _runs_one_way(values):
        return "date"
    if len(values) < 0.9 * len(column):  # a printed table gives each year once
        yearly = coded.are_years(values) and np.all(coded.steps(values) == 1)
        return "year" if yearly and len(values) > 1 else None
    if len(values) >= (3 if position == 0 else _ENOUGH_ROWS):
        # Shuffled dates are recognised in the first column, where dates belong.
        found = np.diff(np.sort(values)).all() and coded.coded_dates(values)
        if found and coded.is_calendar(
            found[0] if position else found[0].sort_values()
        ):
            return "date"
        # Uneven dates are known by a code that a series would soon break.
        if found and _runs_one_way(values) and len(values) >= _ENOUGH_ROWS:
            if found[1] in ("YYYYMM", "YYYYMMDD") and np.ptp(values) > 100:
                return "date"
            recent = found[1] == "years" and coded.within(values, 1700, 2100)
            if recent and (position == 0 or "year" in name.lower()):
                return "date"
    return "counter" if _is_counter(values, name, position) else None


def _are_stamps(column: pd.Series, glance: Vector, position: int) -> bool:
    """Whether a column is Unix time, even if rounded, uneven or in mixed units."""
    if not coded.is_whole(glance) or coded.unix_time(glance) is None:
        return False
    micro = coded.unix_time(_finite(as_numbers(column)))
    if micro is None or not coded.within(micro, 9e14, 2.3e15):  # 1998 to 2042
        return False
    # No series of this size moves one way, and by less than a week's worth a row.
    slow = 0 < np.ptp(micro) < 8 * 86_400e6 * len(micro) and _runs_one_way(micro)
    hinted = position == 0 or re.search("(?i)time|stamp|epoch|unix", column.name)
    return bool(slow and (hinted or (glance.max() > 1e11 and np.ptp(micro) < 3e13)))


def _repeated_dates(column: pd.Series, glance: Vector) -> str | None:
    """The code in which a column gives the same dates for each of several series."""
    plausible = coded.is_whole(glance) or coded.within(glance, 1500, 2200)
    if not (plausible and glance.min() >= 1500 and coded.coded_dates(glance)):
        return None
    distinct, ranks = np.unique(_finite(as_numbers(column)), return_inverse=True)
    if len(distinct) > 0.9 * len(ranks) or not (found := coded.coded_dates(distinct)):
        return None
    if names.is_time_name(column.name) and column.name not in _ALSO_SERIES:
        return found[1]
    step = np.diff(ranks)
    counting = max(np.mean(step == 1), np.mean(step == -1)) >= 0.8
    # Each date may last several rows, and all may begin again for the next series.
    first = np.split(1.0 * ranks, np.flatnonzero(np.abs(step) > 3) + 1)[0]
    grouped = np.ptp(first) >= 5 and _lasts_like_years(first, 0.51)
    return found[1] if (counting or grouped) and coded.is_calendar(found[0]) else None


def _part(values: Vector, named: str | None, position: int, roles: Roles) -> str | None:
    """The part of a date that the values are, going by their name or their pattern."""
    if not coded.is_whole(values):
        return None
    if named == "year":
        return named if coded.are_years(values) or coded.within(values, 0, 99) else None
    if named and coded.within(values, *_RANGES[named]):
        # Without an hour, "min" is more likely a minimum.
        return named if named != "minute" or "hour" in roles else None
    if len(values) < _ENOUGH_ROWS:
        return None
    if length := coded.cycle_length(values):
        return "month" if length == 12 else "quarter"
    if position <= 3 and "year" in roles and coded.within(values, 1, 31):
        change = np.abs(np.diff(values))
        if "month" not in roles and np.isin(change, (0, 1, 11)).all():
            # Unlike a unit or a series' number, a month changes as often as the year.
            years = roles["year"][0].nunique()
            last = values.max() == 12 or (years == 1 and values.max() < 12)
            return "month" if last and np.count_nonzero(change) >= years - 1 else None
        if "month" in roles and np.mean(change == 1) >= 0.7:
            return "day"
    early = position <= 1 and "date" not in roles
    if early and coded.within(values, 0, 99):
        values = dates.full_years(values.astype(int)).astype(float)
    return "year" if coded.are_years(values) and _lasts_like_years(values) else None


def _lasts_like_years(values: Vector, fastest: float = 0.34) -> bool:
    """Whether the values step by one, each after about as many rows as the others."""
    step = coded.steps(values)
    runs = np.diff(np.flatnonzero(step))
    even = len(runs) == 0 or runs.min() >= 0.7 * runs.max()
    return coded.within(step, 0, 1) and 0 < step.mean() <= fastest and even


def _is_counter(values: Vector, name: str, position: int) -> bool:
    if len(values) < 2:
        return False
    hinted = names.is_counter_name(name) or names.is_time_name(name)
    long, whole = len(values) >= _ENOUGH_ROWS, coded.is_whole(values)
    if whole and np.all(coded.steps(values) == 1):
        return (hinted or long) and (position == 0 or hinted or values.min() in (0, 1))
    if not long or not (position == 0 or hinted):
        return False
    # Row numbers survive sorting and filtering, in any order and with holes.
    holes = np.diff(np.sort(values))
    dense = whole and holes.min() >= 1 and np.median(holes) <= 2 and position == 0
    return coded.is_steady(values) or (hinted and bool(dense))


def _runs_one_way(values: Vector) -> bool:
    return bool(np.all(coded.steps(values) >= 0))


def _finite(values: Vector) -> Vector:
    return values[np.isfinite(values)]
