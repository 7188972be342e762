"""The time of each row, put together from the columns that say when."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd

from cointeig._arrays import Vector
from cointeig.exceptions import InputError
from cointeig.files import coded, dates
from cointeig.files.calendar import describe_gaps
from cointeig.files.options import Options
from cointeig.files.roles import Roles, as_numbers, find_roles, has_dates, is_numeric
from cointeig.validation.labels import Labels

_DATE_PARTS = ("year", "quarter", "month", "week", "day")
_DAY = np.timedelta64(1, "D")
_SECONDS = {"hour": 3600, "minute": 60}


class Axis(NamedTuple):
    """Each row's time, if the file gives it, and the columns that are not series."""

    times: pd.Index | None
    used: list[str]
    spare: Sequence[str] = ()
    """Further dates, and row numbers."""


def find_axis(
    columns: list[pd.Series], options: Options, notes: list[str], from_1904: bool
) -> Axis:
    """Read the dates, wherever they are and however they are spread over columns."""
    wanted = options.columns or ()
    roles = find_roles(columns, wanted)
    axis = Axis(None, [])
    if options.date_column is not False:
        axis = _days(columns, roles, options, notes, from_1904)
    spare = [column.name for role in roles.values() for column in role]
    if isinstance(axis.times, pd.DatetimeIndex):
        if axis.times.is_normalized:
            axis = _with_time_of_day(axis.times, axis.used, roles, notes)
        rest = [c for c in columns if c.name not in (*spare, *wanted)]
        spare += [column.name for column in rest if _echoes(column, axis.times)]
    return axis._replace(spare=[name for name in spare if name not in axis.used])


def read_dates(
    column: pd.Series, options: Options, notes: list[str], from_1904: bool = False
) -> pd.Index:
    """One column as dates, or as plain numbers if it only counts time."""
    _check_filled(column)
    column = column if options.date_format else _undecorated(column)
    if not is_numeric(column) or options.date_format:
        text = column if column.dtype == object else column.astype(str).astype(object)
        return dates.to_dates(text, options, notes)
    values = _numbers(column)
    if np.all(values % 100 == 13) and coded.are_years(values // 100):
        values = values // 100  # a year's total, as its thirteenth month
    if found := coded.coded_dates(values):
        if found[1] != "years":
            notes.append(f"The numbers in {column.name!r} were read as {found[1]}.")
        late = from_1904 and found[1] == coded.DAY_NUMBERS
        return found[0] + pd.Timedelta(days=1462 * late)
    # Numbers that are no known date may still count time, if they run one way.
    backwards = np.flatnonzero(coded.steps(values) < 0)
    if len(backwards) and not coded.is_steady(np.unique(values)):
        problem = "is out of order and not a known date"
        raise dates.not_a_date(column, backwards[0] + 1, problem)
    return _plain_index(values)


def in_time(
    frame: pd.DataFrame, times: pd.Index, lines: pd.Index, notes: list[str]
) -> pd.DataFrame:
    """``frame`` with its ``times``, oldest first."""
    dated = isinstance(times, pd.DatetimeIndex)
    times = times.as_unit("us").rename("date") if dated else times.rename("time")
    if not times.is_unique:
        raise repeated(times, lines, times)
    frame.index = times
    if not times.is_monotonic_increasing:
        frame = frame.sort_index()
        if times.is_monotonic_decreasing:
            notes.append("The newest row came first, so the order was reversed.")
        else:
            t = int(np.argmax(np.diff(times[1:] > times[:-1]))) + 2
            notes.append(
                f"The dates were out of order, near line {lines[t]}, and were sorted."
            )
    if gaps := describe_gaps(frame.index):
        notes.append(gaps)
    return frame


def trimmed(frame: pd.DataFrame) -> pd.DataFrame:
    """``frame`` without the empty dates with which a publisher pads it at each end."""
    return frame.loc[frame.first_valid_index() : frame.last_valid_index()]


def repeated(times: pd.Index, lines: pd.Index, keys: pd.Index) -> InputError:
    """The error for the first row whose key is that of an earlier one."""
    twice = keys.duplicated()
    t = int(np.argmax(twice))
    first, count = lines[np.argmax(keys == keys[t])], twice.sum()
    date = f"The date {Labels(index=times).row(t)} is repeated"
    if first == lines[t]:
        return InputError(f"{date} on line {first}. Give each date one column.")
    remedy = f"Ignore one with skip_lines={lines[t]}."
    if count > 1:
        remedy = (
            f"In all, {count:,} rows repeat a date. Delete them or, if they belong to "
            "other series, add a column that names each row's series. If they follow "
            "each other in time, keep them as they are with date_column=False."
        )
    return InputError(f"{date}, on lines {first} and {lines[t]}. {remedy}")


def _days(
    columns: list[pd.Series],
    roles: Roles,
    options: Options,
    notes: list[str],
    from_1904: bool,
) -> Axis:
    whole = roles.get("date", [])
    if "year" in roles:
        roles["year"].sort(key=pd.Series.nunique, reverse=True)
        # The day on which the file was published dates none of its rows.
        years = roles["year"][0].nunique()
        whole = [c for c in whole if has_dates(c) and c.nunique() >= years]
    if named := [c for c in columns if c.name == options.date_column]:
        column = named[0]
    elif len(whole) > 1:
        column = max(whole, key=lambda c: (has_dates(c), c.nunique(), _is_exact(c)))
        _check_one_calendar(column, whole, columns, options)
    elif whole:
        column = whole[0]
    elif "year" in roles:
        return _from_parts({p: roles[p][0] for p in _DATE_PARTS if p in roles}, notes)
    else:
        return _from_counter(roles)
    return Axis(read_dates(column, options, notes, from_1904), [column.name])


def _is_exact(column: pd.Series) -> bool:
    """False for stamps that a spreadsheet has rounded, as in 1.61585E+12."""
    if column.dtype == object or not column.iloc[:50].min() > 1e8:
        return True
    stamps = column.iloc[:50].dropna().to_numpy().astype(np.int64)
    unit = np.gcd.reduce(stamps)
    return bool(unit % 3 == 0 or stamps.max() > 1e7 * unit)


def _echoes(column: pd.Series, times: pd.DatetimeIndex) -> bool:
    """Whether numbers give each row's time again, as nearly as their rounding lets."""
    rows = np.linspace(0, len(column) - 1, min(len(column), 200)).astype(int)
    if len(rows) < 8 or (column.dtype == object and not is_numeric(column)):
        return False
    values = as_numbers(column.iloc[rows])
    if not values.min() > 1000 or not np.isfinite(values).all():
        return False
    known = times[rows]
    if coded.within(values, 1000, 2200):
        apart = values - (known.year + known.day_of_year / 366).to_numpy()
        return bool(np.abs(apart).max() < 1.01 and np.ptp(apart) < np.ptp(values))
    if not (found := coded.coded_dates(values)):
        return False
    slack = 31.0 if found[1].startswith("YYYY") else 1.0
    if found[1] == coded.UNIX:
        units = [10.0**k for k in range(19) if not np.any(values % 10.0**k)]
        # About 20,000 days have passed since 1970. Three digits are the fewest kept.
        slack += min(max(units, default=0) / values.min(), 0.007) * 20_000
    return bool(np.abs((found[0] - known) / _DAY).to_numpy().max() <= slack)


def _with_time_of_day(
    days: pd.DatetimeIndex, used: list[str], roles: Roles, notes: list[str]
) -> Axis:
    """Add a time of day from other columns, if the days need one to differ."""
    if days.is_unique:
        return Axis(days, used)
    if "clock" in roles:
        column = roles["clock"][0]
        _check_filled(column)
        times = days + dates.time_of_day(column, column.tolist(), notes)
        return Axis(times, [*used, column.name])
    for part in _SECONDS.keys() & roles.keys():
        column = roles[part][0]
        days += (_SECONDS[part] * _numbers(column)).astype("timedelta64[s]")
        used = [*used, column.name]
    return Axis(days, used)


def _check_one_calendar(
    chosen: pd.Series,
    candidates: list[pd.Series],
    columns: list[pd.Series],
    options: Options,
) -> None:
    """Some exports give each series its own dates, so that rows do not line up."""
    position = {column.name: i for i, column in enumerate(columns)}
    for other in candidates:
        apart = abs(position[other.name] - position[chosen.name]) > 1
        followed = max(position[other.name], position[chosen.name]) < len(columns) - 1
        alike = is_numeric(other) == is_numeric(chosen)
        varied = other.nunique() > other.count() / 2
        rival = apart and followed and alike and varied
        if rival and not _agree(chosen, other, options):
            raise InputError(
                f"Columns {chosen.name!r} and {other.name!r} hold different dates. If "
                "each series has its own, save each in a file of its own and pass them "
                f"all. Otherwise choose, as in date_column={chosen.name!r}."
            )


def _agree(one: pd.Series, other: pd.Series, options: Options) -> bool:
    """Whether two columns give the same period on every row: its start and end, say."""
    if one.equals(other) or not (_is_exact(one) and _is_exact(other)):
        return True
    try:
        a, b = (read_dates(c, options, []).to_numpy("M8[us]") for c in (one, other))
    except InputError:
        return False
    step = np.median(np.diff(np.unique(a))) if np.any(a != a[0]) else _DAY
    # Months differ in length, so there the calendar decides.
    months = a.astype("M8[M]") == b.astype("M8[M]")
    return bool(np.all(months if 27 < step / _DAY < 32 else np.abs(a - b) < step))


def _from_parts(parts: dict[str, pd.Series], notes: list[str]) -> Axis:
    if len(parts) > 1:
        parts["year"] = parts["year"].ffill()  # printed tables give each year once
    fields = {part: _numbers(column).astype(np.int64) for part, column in parts.items()}
    year = dates.full_years(fields["year"])
    month = fields.get("month", 3 * fields.get("quarter", 1) - 2)
    times = dates.from_fields(year, month, fields.get("day", 1))
    if "week" in fields and "day" not in fields:
        times = dates.from_weeks(year, fields["week"])
    if times.hasnans:
        column = list(parts.values())[-1]
        raise dates.not_a_date(column, np.argmax(times.isna()), "does not make a date")
    if fields["year"].min() < 100:
        dates.check_century(parts["year"], times, notes)
    return Axis(times, [column.name for column in parts.values()])


def _from_counter(roles: Roles) -> Axis:
    """Row numbers, weeks or times of day that count down mean the newest is first."""
    for role, (column, *_) in roles.items():
        if role == "clock":
            clocks = dates.time_of_day(column, column.fillna("").tolist(), [])
            values = clocks / np.timedelta64(1, "s")
        else:
            values = as_numbers(column)
        if len(values) > 1 and np.all(np.diff(values) < 0):
            return Axis(_plain_index(values), [column.name])
    return Axis(None, [])


def _plain_index(values: Vector) -> pd.Index:
    small = coded.is_whole(values) and coded.within(values, -(2**53), 2**53)
    return pd.Index(values.astype(np.int64) if small else values)


def _numbers(column: pd.Series) -> Vector:
    _check_filled(column)
    values = as_numbers(_undecorated(column))
    if not np.isfinite(values).all():
        raise dates.not_a_date(
            column, np.argmin(np.isfinite(values)), "cannot be read as a date"
        )
    return values


def _undecorated(column: pd.Series) -> pd.Series:
    """Dates without their flags, which show at an end if there are any."""
    ends = [*column.iloc[:3], *column.iloc[-3:]] if column.dtype == object else []
    if all(dates.undecorated(cell) == cell for cell in ends):
        return column
    return column.map(dates.undecorated).astype(object)


def _check_filled(column: pd.Series) -> None:
    if column.hasnans:
        line = column.index[np.argmax(column.isna())]
        raise InputError(
            f"Line {line} has no date in column {column.name!r}. Give it one, or "
            f"ignore the line with skip_lines={line}."
        )
