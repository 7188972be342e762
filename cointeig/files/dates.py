"""Dates written as text. One form must fit a whole column; cells are never guessed."""

import datetime
import re
import unicodedata
from functools import lru_cache

import numpy as np
import pandas as pd

from cointeig.exceptions import InputError
from cointeig.files.names import YEAR, named_part
from cointeig.files.numerals import place
from cointeig.files.options import DATE_ORDERS, Options

# English, German, French, Spanish, Italian, Portuguese and Dutch, without accents.
_MONTH_NAMES = (
    "january januar janner janvier enero gennaio janeiro januari",
    "february februar fevrier febrero febbraio fevereiro februari",
    "march marz mrz mars marzo marco maart mrt",
    "april avril abril aprile",
    "may mai mayo maggio maio mei",
    "june juni juin junio giugno junho",
    "july juli juillet julio luglio julho",
    "august aout agosto augustus",
    "september septembre septiembre settembre setembro",
    "october oktober octobre octubre ottobre outubro",
    "november novembre noviembre novembro",
    "december dezember decembre diciembre dicembre dezembro",
)
_MONTHS = {
    name[:length]: month
    for month, names in enumerate(_MONTH_NAMES, 1)
    for name in names.split()
    for length in (3, 4, len(name))
    if name[:length] != "jui"
}
_IDLE = re.compile(
    r"(mon|tues?|wed(nes)?|thu(rs?)?|fri|sat(ur)?|sun)(day)?|st|nd|rd|th|de"
)
_ISO = re.compile(r"\d{4}-\d\d-\d\d(?:[T ]\d\d:[\d:.]+)?")
_CUT = re.compile(r"[ T_](?=\d\d?:\d\d)")
CLOCK = re.compile(
    r"(\d\d?):(\d\d)(?::(\d\d(?:[.,]\d+)?))? ?(?:([ap])\.?m\.?)?"
    r" ?(?:(z|utc|gmt)|[a-z]{1,3}t)? ?(?:([-+])(\d\d):?(\d\d)?)?$",
    re.IGNORECASE,
)
# 1960 as YR1960 or X1960, or marked: 1960p, 1960*. Any date may have a remark: [r].
_MARKED = re.compile(rf"(?i:[xyf]|yr|[fc]y) ?({YEAR})|({YEAR})(?: ?[a-z]| \d\))")
_REMARK = re.compile(r"\s*[\[(].*|\*+$")
ROMAN = {"I": "1", "II": "2", "III": "3", "IV": "4"}
_QUARTER = "quarter|qtr|quartal|trimestre|kwartaal|kvartal"
# Two-digit years are put in the century that ends the sample no later than this.
_YEARS_AHEAD = 10

Fields = tuple[int, int, int]


def month_number(cell: str) -> int | None:
    """The month that "Apr" or "M04" names, or with which "Q2" begins."""
    text = _fold(cell).strip(". ")
    text = re.sub(rf"^(\d)\D{{0,4}}(?:{_QUARTER})$|^(?:{_QUARTER})", r"q\1", text)
    if match := re.fullmatch(r"([mqh]) ?(\d\d?)", text):
        return _first_month(match[1], int(match[2]))
    return _MONTHS.get(text)


def undecorated(cell: str) -> str:
    """A date without the prefix, flag or remark that a publisher has given it."""
    cell = " ".join(_REMARK.sub("", cell).split())
    return year[1] or year[2] if (year := _MARKED.fullmatch(cell)) else cell


def is_date(cell: str) -> bool:
    """Whether ``cell`` can be read as a date in some order of day, month and year."""
    return len(cell) < 60 and bool(_readings(_CUT.split(cell)[0]))


def to_dates(column: pd.Series, options: Options, notes: list[str]) -> pd.DatetimeIndex:
    """A column of text as dates."""
    form, order = options.date_format, options.date_order
    if form:
        return _by_format(column, form)
    if order in (None, "ymd") and (dates := _iso(column)) is not None:
        return dates
    if (dates := _short_codes(column)) is not None:
        return dates
    cells = column.tolist()
    # Each distinct day and each distinct time of day is read once.
    cuts = [cut.start() if (cut := _CUT.search(cell)) else len(cell) for cell in cells]
    codes, days = _distinct([cell[:i] for cell, i in zip(cells, cuts, strict=True)])
    readings = [_readings(day) for day in days]
    orders = [order] if order else list(DATE_ORDERS)
    for code, reading in enumerate(readings):
        orders = [candidate for candidate in orders if candidate in reading]
        if not orders:
            problem = "is not written like the dates above it" if reading else ""
            if reading and order:
                problem = f"does not fit date_order={order!r}"
            raise not_a_date(
                column, np.argmax(codes == code), problem or "cannot be read as a date"
            )
    clocks = [cell[i + 1 :] for cell, i in zip(cells, cuts, strict=True)]
    clock = time_of_day(column, clocks, notes, options.joining)
    candidates = {}
    for candidate in orders:
        year, month, day = np.array([reading[candidate] for reading in readings]).T
        candidates[candidate] = from_fields(full_years(year), month, day)[codes] + clock
    chosen = _choose(column, candidates, notes)
    if any(reading[chosen][0] < 100 for reading in readings):
        check_century(column, candidates[chosen], notes)
    return candidates[chosen]


def time_of_day(
    column: pd.Series, clocks: list[str], notes: list[str], universal: bool = False
) -> np.ndarray:
    """Local time, or UTC for times of day if the offset changes or UTC is wanted."""
    codes, texts = _distinct(clocks)
    seconds, offsets = np.zeros(len(texts)), np.full(len(texts), np.nan)
    for code, text in enumerate(texts):
        if reading := _clock(text):
            seconds[code], offsets[code] = reading
        elif text:
            raise not_a_date(
                column, np.argmax(codes == code), "has no valid time of day"
            )
    shifted = universal and np.nan_to_num(offsets).any()
    if np.ptp(seconds) > 0 and (shifted or len(np.unique(offsets)) > 1):
        if np.isnan(offsets).any():
            t = np.argmax(np.isnan(offsets)[codes])
            raise not_a_date(column, t, "lacks the offset that other times have")
        notes.append("The times have offsets and were converted to UTC.")
        seconds -= offsets
    return np.round(seconds * 1e6).astype("timedelta64[us]")[codes]


def from_fields(
    year: np.ndarray, month: np.ndarray | int = 1, day: np.ndarray | int = 1
) -> pd.DatetimeIndex:
    """Dates from whole numbers, with NaT where there is no such day."""
    months = np.asarray((year - 1970) * 12 + month - 1).astype("datetime64[M]")
    days = months.astype("datetime64[D]") + np.asarray(day - 1).astype("timedelta64[D]")
    real = (days.astype("datetime64[M]") == months) & (month >= 1) & (month <= 12)
    dates = pd.DatetimeIndex(days.astype("datetime64[us]"))
    return dates.where(real)


def from_weeks(year: np.ndarray, week: np.ndarray) -> pd.DatetimeIndex:
    """The weeks' Mondays, under the numbering that leaves the fewest gaps and repeats.

    Week 1 holds 4 January (ISO), the first Monday, or 4 January in weeks from Sunday.
    """
    readings = []
    for day in (4, 7, 5):
        anchor = from_fields(year, 1, day)
        readings.append(
            anchor + pd.to_timedelta(7 * week - 7 - anchor.day_of_week, "D")
        )
    seven = np.timedelta64(7, "D")
    return max(readings, key=lambda days: np.sum(np.diff(np.unique(days)) == seven))


def full_years(year: np.ndarray) -> np.ndarray:
    """Give two-digit years the centuries that keep neighbouring rows close."""
    if year.min() >= 100:
        return year
    unwrapped = np.unwrap(year % 100, period=100).astype(int)
    if year.max() >= 100:
        t = int(np.argmax(year >= 100))
        return np.where(year >= 100, year, unwrapped + year[t] - unwrapped[t])
    latest = datetime.date.today().year + _YEARS_AHEAD
    return unwrapped + (latest - unwrapped.max()) // 100 * 100


def check_century(column: pd.Series, dates: pd.DatetimeIndex, notes: list[str]) -> None:
    """Report the centuries given to two-digit years, which rest on the rows' order."""
    if not in_order(dates):
        raise InputError(
            f"Column {column.name!r} has two-digit years and is not in order of time, "
            "so its centuries cannot be told. Sort the rows, write the years in full, "
            "or describe the dates with date_format=."
        )
    notes.append(
        f"Two-digit years were read as {dates.min().year} to {dates.max().year}."
    )


def in_order(times: pd.Index) -> bool:
    """Whether ``times`` first appear in order, forwards or backwards."""
    times = times.unique()
    return times.is_monotonic_increasing or times.is_monotonic_decreasing


def not_a_date(column: pd.Series, t: int | np.integer, problem: str) -> InputError:
    """The error for one cell of a column of dates."""
    return InputError(
        f"{place(column, t)}, which {problem}. Correct the cell, ignore the line "
        f"with skip_lines={column.index[t]}, describe the dates as in "
        "date_format='%d/%m/%Y', or keep the rows in the file's order with "
        "date_column=False."
    )


def _iso(column: pd.Series) -> pd.DatetimeIndex | None:
    """The quick way, for ISO dates of one length and without offsets."""
    cells = column.to_numpy()
    # pandas would also take a stray "2020", or "now", for an ISO date.
    if not _ISO.fullmatch(cells[0]) or len(set(map(len, cells))) > 1:
        return None
    try:
        return pd.to_datetime(cells, format="ISO8601", cache=False)
    except ValueError:
        return None


def _short_codes(column: pd.Series) -> pd.DatetimeIndex | None:
    """Forms that look like months in one cell: 1990:4, 2008/09, 2008-13 (a week)."""
    form = r"^(\d{4})[-/:. ](\d{1,4}|I{1,3}|IV)$"
    if not re.match(form, column.iloc[0]):
        return None
    fields = column.str.extract(form)
    if fields.isna().any(axis=None):
        return None
    year, part = fields.replace(ROMAN).to_numpy().astype(np.int64).T
    if len(column) > 1 and np.all(part % 100 == (year + 1) % 100):
        return from_fields(year)
    if len(column) > 4 and set(part) == {1, 2, 3, 4}:
        return from_fields(year, 3 * part - 2)
    weekly = len(set(part[part > 12])) > 1 or named_part(column.name) == "week"
    if weekly and part.max() <= 53:
        return from_weeks(year, part)
    return None


def _by_format(column: pd.Series, form: str) -> pd.DatetimeIndex:
    try:
        dates = pd.to_datetime(
            column.to_numpy(), format=form, errors="coerce", utc=True
        )
    except (ValueError, re.error):
        raise InputError(
            f"date_format={form!r} is not a valid format. Write it like '%d/%m/%Y'."
        ) from None
    if dates.hasnans:
        raise not_a_date(
            column, np.argmax(dates.isna()), f"does not fit the format {form!r}"
        )
    dates = dates.tz_localize(None)
    if "%y" in form:
        years = full_years(dates.year.to_numpy() % 100)
        days = from_fields(years, dates.month.to_numpy(), dates.day.to_numpy())
        return days + (dates - dates.normalize())
    return dates


def _fold(text: str) -> str:
    letters = unicodedata.normalize("NFKD", text.lower())
    return "".join(letter for letter in letters if not unicodedata.combining(letter))


def _distinct(texts: list[str]) -> tuple[np.ndarray, np.ndarray]:
    """Each text's place among the distinct ones, which keep their order."""
    return pd.factorize(np.array(texts, dtype=object))


def _clock(text: str) -> tuple[float, float] | None:
    """The seconds since midnight, and the offset in seconds or NaN."""
    if not (match := CLOCK.match(text)):
        return None
    hour, minute, second, half, zone, sign, hours, minutes = match.groups("")
    if int(hour) > (12 if half else 24) or int(minute) > 59:
        return None
    hour24 = int(hour) % 12 + 12 * (half in "pP") if half else int(hour)
    seconds = 3600 * hour24 + 60 * int(minute) + float(second.replace(",", ".") or 0)
    offset = float(f"{sign}{3600 * int(hours or 0) + 60 * int(minutes or 0)}")
    return seconds, offset if sign or zone else np.nan


def _first_month(unit: str, number: int) -> int | None:
    month = (number - 1) * {"m": 1, "q": 3, "h": 6}[unit] + 1
    return month if 1 <= month <= 12 else None


@lru_cache(maxsize=4096)
def _readings(text: str) -> dict[str, Fields]:
    """(year, month, day) under each order of the fields that gives a real date."""
    text = re.sub("[年月日]", "-", _fold(text))
    if re.search(r"[^a-z0-9 ,./:_'-]|^-", text):
        return {}
    tokens = [t for t in re.findall(r"[a-z]+|\d+", text) if not _IDLE.fullmatch(t)]
    numbers = [token for token in tokens if token.isdigit()]
    words = [token for token in tokens if token.isalpha()]
    if len(numbers) == 1 and len(numbers[0]) == 8 and not words:
        numbers = [numbers[0][:4], numbers[0][4:6], numbers[0][6:]]
    named = _MONTHS.get(words[0]) if len(words) == 1 else None
    if len(numbers) == 3 and not words:
        a, b, c = numbers
        found = {"dmy": (c, b, a), "mdy": (c, a, b), "ymd": (a, b, c)}
        if len(a) == 4:
            found = dict.fromkeys(DATE_ORDERS, found["ymd"])
    elif len(numbers) == 2 and named:
        a, b = numbers
        found = dict.fromkeys(("dmy", "mdy"), (b, str(named), a))
        if len(a) == 4:
            found = dict.fromkeys(DATE_ORDERS, (a, str(named), b))
    elif len(numbers) == 1 and named:
        found = dict.fromkeys(DATE_ORDERS, (numbers[0].zfill(2), str(named), "1"))
    elif len(numbers) == 2 and len(words) <= 1:
        found = dict.fromkeys(DATE_ORDERS, _period(numbers, "".join(words)))
    else:
        return {}
    return {order: date for order, texts in found.items() if (date := _real(*texts))}


def _period(numbers: list[str], unit: str) -> tuple[str, str, str]:
    """The first day of a month, quarter, half or week: 1990-01, 1990Q1, 1Q90."""
    part, year = sorted(numbers, key=len)
    if len(part) == len(year):
        year, part = numbers
    unit = re.sub(f"^(t|k|{_QUARTER})$", "q", {"s": "h", "mm": "m"}.get(unit, unit))
    if unit == "w" and len(year) == 4:
        try:
            monday = datetime.date.fromisocalendar(int(year), int(part), 1)
        except ValueError:
            return "", "", ""
        return str(monday.year), str(monday.month), str(monday.day)
    if unit in ("m", "q", "h"):
        return year, str(_first_month(unit, int(part)) or 0), "1"
    return (year, part, "1") if len(year) == 4 and not unit else ("", "", "")


def _real(year: str, month: str, day: str) -> Fields | None:
    if len(year) not in (2, 4) or max(len(month), len(day)) > 2:
        return None
    fields = int(year), int(month), int(day)
    try:
        datetime.date(fields[0] + (2000 if len(year) == 2 else 0), *fields[1:])
    except ValueError:
        return None
    return fields if len(year) == 2 or fields[0] >= 1000 else None


def _choose(
    column: pd.Series, candidates: dict[str, pd.DatetimeIndex], notes: list[str]
) -> str:
    """The one order of day, month and year that makes a sensible calendar."""
    first = next(iter(candidates))
    if all(dates.equals(candidates[first]) for dates in candidates.values()):
        return first
    if "dmy" in candidates and re.match(r"\d\d?\.\d\d?\.\d{4}", column.iloc[0]):
        return "dmy"  # nobody puts the month first between dots
    sensible = {order: d for order, d in candidates.items() if in_order(d)}
    if not _agree(sensible):
        sensible = {order: d for order, d in sensible.items() if _is_even(d)}
    shown = sensible if len(sensible) > 1 else candidates
    one = next(iter(shown.values()))
    t = int(np.argmax(np.any([dates != one for dates in shown.values()], axis=0)))
    if _agree(sensible):
        order = next(iter(sensible))
        notes.append(
            f"The date {column.iloc[t]!r} was read as {sensible[order][t]:%d %B %Y}, "
            "since only that order gives a regular calendar. If not, set date_order=."
        )
        return order
    ways = [f"date_order={order!r} for {d[t]:%d %B %Y}" for order, d in shown.items()]
    raise InputError(
        f"{place(column, t)}, and the order of day and month is "
        f"ambiguous. Pass {' or '.join(ways)}."
    )


def _agree(candidates: dict[str, pd.DatetimeIndex]) -> bool:
    return len({dates.to_numpy().tobytes() for dates in candidates.values()}) == 1


def _is_even(dates: pd.DatetimeIndex) -> bool:
    steps = np.abs(np.diff(dates.unique().to_numpy()).astype(float))
    return len(steps) > 0 and steps.max() <= 5 * np.median(steps)
