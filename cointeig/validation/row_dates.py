"""Row labels that stand for dates, such as text or 199001, read as dates."""

import datetime
import re
from typing import NamedTuple

import numpy as np
import pandas as pd

_FIRST_YEAR, _LAST_YEAR = 1500, 2200
# Two-digit years are put in the century that ends the sample no later than this.
_YEARS_AHEAD = 10
# The forms of a day once `_fields` has tidied it. In a tie, the first wins.
_FULL = ("%Y %m %d", "%m %d %Y", "%d %m %Y", "%d %b %Y", "%b %d %Y", "%Y %b %d")
_MONTHLY = ("%Y %m", "%m %Y", "%b %Y", "%Y %b")
_FORMS: tuple[str, ...] = (*_FULL, *_MONTHLY, "%G w %V %u")
_FORMS += ("%m %d %y", "%d %m %y", "%y %m %d", "%d %b %y", "%b %d %y", "%b %y", "%y %b")
# Numbers: a year times the scale, plus a part of the year of which there are so many.
_CODES = {"YYYYQ": (10, 4), "YYYYMM": (100, 12), "YYYYMMDD": (10_000, 12)}
_DECIMAL_CODES = ("YYYYQ", "YYYYMM")
_ISO = re.compile(r"\d{4}-\d\d-\d\d(?:[T ]\d\d:[\d:.]+)?")
_CLOCK = re.compile(
    r"^(.*?)(?:[ t_,]+(\d\d?):(\d\d)(?::(\d\d(?:\.\d+)?))? ?([ap]m)?"
    r" ?(z|[a-z]{1,3}[tc])? ?(?:([-+]\d\d):?(\d\d)?)?)?$",
    re.DOTALL,
)
_IDLE = r"\b(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*|(?<=\d)(?:st|nd|rd|th)\b"
_MONTHS = "jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec"
_UNITS = {"quarter": "q", "qtr": "q", "half": "h", "week": "w", "month": "m"}


class Dates(NamedTuple):
    """Dates, NaT where a row has none, and the form in which they were written."""

    index: pd.Index
    form: str | None = None


def read_dates(index: pd.Index, form: str | None = None) -> Dates | None:
    """The dates that most of the labels stand for, or ``None`` if they are not dates.

    ``form`` comes from an earlier reading. It settles what a few new rows cannot, such
    as whether 01/02/2020 is in January.
    """
    if isinstance(index, pd.DatetimeIndex | pd.PeriodIndex | pd.TimedeltaIndex):
        return Dates(index)
    if isinstance(index, pd.MultiIndex):
        return _from_levels(index, form)
    if isinstance(index, pd.CategoricalIndex):
        index = pd.Index(np.asarray(index))
    if index.dtype.kind in "iuf":
        return _from_numbers(index.to_numpy(dtype=float, na_value=np.nan), form)
    cells = index.to_numpy(dtype=object)
    kind = pd.api.types.infer_dtype(cells[pd.notna(cells)])
    if kind == "period":
        return Dates(pd.DatetimeIndex([getattr(c, "start_time", None) for c in cells]))
    if kind == "timedelta":
        return Dates(pd.to_timedelta(cells))
    if kind in ("date", "datetime", "datetime64"):
        try:
            return Dates(pd.to_datetime(cells))
        except ValueError:  # several time zones
            pass
    if kind == "string" and (plain := _from_iso(cells)) is not None:
        return plain
    # Reading text is slow, and a stretch of it shows whether it is worth reading.
    middle = len(cells) // 2
    if middle > 1000 and not read_dates(index[middle : middle + 200], form):
        return None
    text = pd.Series(cells).map(str).astype(object).str.strip().str.lower()
    return _from_text(text, form) if len(text) else None


def _from_iso(cells: np.ndarray) -> Dates | None:
    """The quick way, for ISO dates of one length and without offsets."""
    if not _ISO.fullmatch(str(cells[0])) or len({len(str(c)) for c in cells}) > 1:
        return None
    try:
        return Dates(pd.to_datetime(cells, format="ISO8601", cache=False))
    except ValueError:
        return None


def _from_levels(index: pd.MultiIndex, form: str | None) -> Dates | None:
    """(year, quarter), (year, month, day), or dates beside a constant label."""
    levels = [index.get_level_values(k) for k in range(index.nlevels)]
    year, *parts = levels
    if year.dtype.kind in "iu" and _are_years(year.to_numpy()) and len(parts) in (1, 2):
        numbered = len(parts) == 1 and parts[0].dtype.kind in "iu"
        unit = _UNITS.get(str(parts[0].name).lower(), "") if numbered else ""
        text = [" ".join(map(str, (row[0], unit, *row[1:]))).lower() for row in index]
        dates = _from_text(pd.Series(text, dtype=object), form)
        if dates and not dates.index.hasnans:
            return dates
    found = [(level, read_dates(level, form)) for level in levels]
    dated = [dates for _, dates in found if dates]
    constant = all(level.nunique() == 1 for level, dates in found if not dates)
    return dated[0] if len(dated) == 1 and constant else None


def _are_years(values: np.ndarray) -> bool:
    return bool(np.all((values >= _FIRST_YEAR) & (values <= _LAST_YEAR)))


def _from_numbers(values: np.ndarray, form: str | None) -> Dates | None:
    """19904, 199012 and 19901231, or 1990.4 and 1990.12. A year is left as a number."""
    present = ~np.isnan(values)
    values = values[present]
    if not len(values) or not _FIRST_YEAR <= values.min() <= values.max() < 1e8:
        return None
    decimal = _are_years(values)
    codes = _DECIMAL_CODES if decimal else _CODES
    for code in sorted(codes, key=lambda each: each != form):
        scale, parts = _CODES[code]
        whole = np.round(values * scale, 6) if decimal else values
        year, rest = np.divmod(whole, scale)
        part, day = np.divmod(rest, 100) if code == "YYYYMMDD" else (rest, 1)
        if np.any(whole % 1) or not _are_years(year):
            continue
        # Row numbers would not keep to the valid parts from one year into the next.
        if (
            part.min() < 1
            or part.max() > parts
            or (code != form and np.ptp(whole) < 12)
        ):
            continue
        fields = {"year": year, "month": (part - 1) * (12 // parts) + 1, "day": day}
        dates = pd.to_datetime(pd.DataFrame(fields), errors="coerce")
        if not dates.hasnans:
            dates.index = np.flatnonzero(present)
            return Dates(pd.DatetimeIndex(dates.reindex(range(len(present)))), code)
    return None


def _from_text(text: pd.Series, form: str | None) -> Dates | None:
    numbers = pd.to_numeric(text, errors="coerce").to_numpy(dtype=float)
    if np.mean(np.isnan(numbers)) < 0.5:
        known = numbers[~np.isnan(numbers)]
        if _are_years(known) and not np.any(known % 1):
            return Dates(pd.DatetimeIndex(_parse(text, "%Y")))
        if dates := _from_numbers(numbers, form):
            return dates
        if not text.str.fullmatch(r"\d\d\.\d{4}").all():
            return None
    if re.match(r"\d\d?:\d\d(?!\d)", text.iloc[0]):  # a time of day alone
        return None
    # pandas writes a week as its first and last days, and C puts the year last of all.
    text = text.str.replace(r"(?<=-\d\d)/\d{4}-\d\d-\d\d$", "", regex=True)
    text = text.str.replace(r"( \d\d:\d\d:\d\d)( \d{4})$", r"\2\1", regex=True)
    pieces = text.str.extract(_CLOCK)
    codes, days = pd.factorize(pieces[0])
    fields = _fields(pd.Series(days, dtype=object))
    if dates := _not_months(fields, form):
        return Dates(dates.index[codes], dates.form)
    # A few days rule out most forms, and trying a form on every row is slow.
    few = fields.iloc[:: len(fields) // 20 + 1]
    forms = [each for each in _FORMS if _parse(few, each).notna().mean() > 0.3]
    if text.str.match(r"\d\d?\.").any():  # nobody puts the month first between dots
        forms.sort(key=lambda each: not each.startswith("%d"))
    readings = {each: _with_centuries(_parse(fields, each), each) for each in forms}
    if not readings:
        return None
    best = min(readings, key=lambda each: _faults(readings[each], each != form))
    if readings[best].isna().mean() >= 0.5:
        return None
    if best in ("%b %y", "%y %b") and _are_days_of_a_year(readings[best]):
        return None
    return Dates(_with_clock(readings[best][codes], pieces), best)


def _not_months(fields: pd.Series, form: str | None) -> Dates | None:
    """Forms that look like months in one row: quarters as 1990:4, years as 2008/09."""
    if not fields.str.fullmatch(r"\d{4} \d{1,4}").all():
        return None
    year, part = fields.str.split(expand=True).to_numpy().astype(int).T
    several = len(fields) > 4
    if form == "quarters" or (several and set(part) == {1, 2, 3, 4}):
        months = _fields(fields.str.replace(" ", " q "))
        return Dates(_parse(months, "%Y %m %d"), "quarters")
    if form == "years" or (several and np.all(part % 100 == (year + 1) % 100)):
        return Dates(_parse(fields.str[:4], "%Y"), "years")
    return None


def _are_days_of_a_year(dates: pd.DatetimeIndex) -> bool:
    """Whether "Jan 05" is the fifth of January: several months, which seldom change."""
    changes = np.diff(dates.dropna().month) != 0
    return bool(0 < changes.sum() < len(changes) / 2)


def _parse(fields: pd.Series, form: str) -> pd.DatetimeIndex:
    dates = pd.to_datetime(fields.to_numpy(), format=form, errors="coerce")
    return dates.where(dates.year >= 1000)


def _fields(days: pd.Series) -> pd.Series:
    """Days as fields between single spaces, with quarters and halves as months."""
    days = days.str.replace(_IDLE, "", regex=True)
    days = days.str.replace(r"^(\d{4})(\d\d)(\d\d)$", r"\1 \2 \3", regex=True)
    days = days.str.findall(r"[a-z]+|\d+").str.join(" ")
    days = days.str.replace(rf"\b({_MONTHS})[a-z]*", r"\1", regex=True)
    days = days.str.replace(r"^([qhm]) (\d\d?) (\d+)$", r"\3 \1 \2", regex=True)
    days = days.str.replace(r"^(\d) ([qh]) (\d+)$", r"\3 \2 \1", regex=True)
    days = days.str.replace(r"^(\d+) ([qhm]) (\d\d?)$", _first_month, regex=True)
    return days.str.replace(r"^(\d{4} w \d\d?)$", r"\1 1", regex=True)


def _first_month(period: re.Match[str]) -> str:
    year, unit, number = period.groups()
    month = (int(number) - 1) * {"m": 1, "q": 3, "h": 6}[unit] + 1
    if len(year) == 2 and 1 <= month <= 12:  # a name cannot be taken for the year
        return f"{_MONTHS.split('|')[month - 1]} {year}"
    return f"{year} {month} 1"


def _with_centuries(dates: pd.DatetimeIndex, form: str) -> pd.DatetimeIndex:
    """Give two-digit years the centuries that keep neighbouring rows close."""
    if "%y" not in form:
        return dates
    values, known = dates.to_numpy(dtype="datetime64[us]", copy=True), dates.notna()
    years = dates.year[known].to_numpy(dtype=int)
    right = np.unwrap(years, period=100)
    right += (datetime.date.today().year + _YEARS_AHEAD - right.max()) // 100 * 100
    months = values[known].astype("datetime64[M]")
    values[known] = (
        months + 12 * (right - years).astype("m8[M]") + (values[known] - months)
    )
    return pd.DatetimeIndex(values)


def _faults(dates: pd.DatetimeIndex, new_form: bool) -> tuple[float, ...]:
    """What speaks against a reading: lost rows, a new form, disorder, uneven steps."""
    steps = np.diff(dates.dropna().as_unit("s").asi8)
    if not steps.any():
        return dates.isna().sum(), new_form, 0, 0
    turns = min(np.sum(steps > 0), np.sum(steps < 0))
    sizes = np.abs(steps[steps != 0])
    uneven = np.round(np.log(sizes.mean() / np.median(sizes)).clip(0))
    return dates.isna().sum(), new_form, turns, uneven


def _with_clock(days: pd.DatetimeIndex, pieces: pd.DataFrame) -> pd.DatetimeIndex:
    """Add the times of day: local ones, unless the offset changes between them."""
    hour, minute, second, ahead, minutes_ahead = (
        pieces[k].astype(float).fillna(0).to_numpy() for k in (1, 2, 3, 6, 7)
    )
    hour = np.where(pieces[4].isna(), hour, hour % 12 + 12 * (pieces[4] == "pm"))
    seconds = 3600 * hour + 60 * minute + second
    offsets = 3600 * ahead + 60 * np.copysign(minutes_ahead, ahead)
    in_utc = np.ptp(seconds) > 0 and (pieces[6].notna().all())
    elapsed = np.round(1e6 * (seconds - offsets * in_utc)).astype("timedelta64[us]")
    return (days + elapsed).tz_localize("UTC" if in_utc else None)
