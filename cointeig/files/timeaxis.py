"""The time of each row, put together from the columns that say when."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from cointeig._arrays import Vector
from cointeig.exceptions import InputError
from cointeig.files import coded, dates
from cointeig.files.options import Options
from cointeig.files.roles import Roles, as_numbers, find_roles, has_dates, is_numeric

_DATE_PARTS = ("year", "quarter", "month", "week", "day")
_SECONDS = {"hour": 3600, "minute": 60}


class Axis(NamedTuple):
    """Each row's time, if the file gives it, and the columns that are not series."""

    times: pd.Index | None
    used: list[str]


def find_axis(columns: list[pd.Series], options: Options, notes: list[str]) -> Axis:
    """Read the dates, wherever they are and however they are spread over columns."""
    roles = find_roles(columns, options.columns or ())
    axis = Axis(None, [])
    if options.date_column is not False:
        axis = _days(columns, roles, options, notes)
    if isinstance(axis.times, pd.DatetimeIndex) and axis.times.is_normalized:
        axis = _with_time_of_day(axis.times, axis.used, roles, notes)
    spare = [c.name for role in roles.values() for c in role if c.name not in axis.used]
    if spare:
        notes.append(
            f"Left out as dates or row numbers: {', '.join(map(repr, spare))}."
        )
    return Axis(axis.times, [*axis.used, *spare])


def _days(
    columns: list[pd.Series], roles: Roles, options: Options, notes: list[str]
) -> Axis:
    whole = roles.get("date", [])
    if options.date_column:
        column = next(c for c in columns if c.name == options.date_column)
    elif "year" in roles and not any(map(has_dates, whole)):
        return _from_parts({p: roles[p][0] for p in _DATE_PARTS if p in roles}, notes)
    elif len(whole) > 1:
        column = max(whole, key=lambda c: (has_dates(c), c.nunique()))
        _check_one_calendar(column, whole, columns)
    elif whole:
        column = whole[0]
    else:
        return _from_counter(roles)
    _check_filled(column)
    if is_numeric(column) and not options.date_format:
        return Axis(_from_numbers(column, notes), [column.name])
    text = column if column.dtype == object else column.astype(str).astype(object)
    times = dates.to_dates(text, options.date_format, options.date_order, notes)
    return Axis(times, [column.name])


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
    chosen: pd.Series, candidates: list[pd.Series], columns: list[pd.Series]
) -> None:
    """Some exports give each series its own dates, so that rows do not line up."""
    position = {column.name: i for i, column in enumerate(columns)}
    for other in candidates:
        apart = abs(position[other.name] - position[chosen.name]) > 1
        followed = max(position[other.name], position[chosen.name]) < len(columns) - 1
        alike = is_numeric(other) == is_numeric(chosen)
        varied = other.nunique() > other.count() / 2
        if apart and followed and alike and varied and not other.equals(chosen):
            raise InputError(
                f"Columns {chosen.name!r} and {other.name!r} hold different dates. If "
                "each series has its own, line them up on one column of dates first. "
                f"Otherwise choose, as in date_column={chosen.name!r}."
            )


def _from_numbers(column: pd.Series, notes: list[str]) -> pd.Index:
    values = _numbers(column)
    if found := coded.coded_dates(values):
        if found[1] != "years":
            notes.append(f"The numbers in {column.name!r} were read as {found[1]}.")
        return found[0]
    # Numbers that are no known date may still count time, if they run one way.
    backwards = np.flatnonzero(coded.steps(values) < 0)
    if len(backwards) and not coded.is_steady(np.sort(values)):
        line = column.index[backwards[0] + 1]
        raise dates.not_a_date(column, line, "is out of order and not a known date")
    return _plain_index(values)


def _from_parts(parts: dict[str, pd.Series], notes: list[str]) -> Axis:
    if len(parts) > 1:
        parts["year"] = parts["year"].ffill()  # printed tables give each year once
    fields = {part: _numbers(column).astype(np.int64) for part, column in parts.items()}
    year = dates.full_years(fields["year"])
    month = fields.get("month", 3 * fields.get("quarter", 1) - 2)
    times = dates.from_fields(year, month, fields.get("day", 1))
    if "week" in fields and "day" not in fields:
        fourth = dates.from_fields(year, 1, 4)  # always in the first ISO week
        times = fourth + pd.to_timedelta(7 * fields["week"] - 7 - fourth.weekday, "D")
    if times.hasnans:
        column = list(parts.values())[-1]
        line = column.index[np.argmax(times.isna())]
        raise dates.not_a_date(column, line, "does not make a date")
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
    values = as_numbers(column)
    if not np.isfinite(values).all():
        line = column.index[np.argmin(np.isfinite(values))]
        raise dates.not_a_date(column, line, "cannot be read as a date")
    return values


def _check_filled(column: pd.Series) -> None:
    if column.hasnans:
        line = column.index[np.argmax(column.isna())]
        raise InputError(
            f"Line {line} has no date in column {column.name!r}. Give it one, or "
            f"ignore the line with skip_lines={line}."
        )
