"""Tables with a row for each date and series, and grids, which become such tables."""

import re
from collections import Counter
from collections.abc import Sequence
from itertools import product

import numpy as np
import pandas as pd

from cointeig.exceptions import InputError
from cointeig.files import limits, names, parts
from cointeig.files.choice import Labels, Offer, listed, name_series
from cointeig.files.dates import month_number
from cointeig.files.layout import Page
from cointeig.files.numerals import as_frame, without_flags
from cointeig.files.roles import is_numeric
from cointeig.files.timeaxis import Axis, in_time, read_dates, repeated, trimmed

# A wide table with fewer repeated dates than this has a flaw, not another shape.
_REPEATS = 0.1
_ID = re.compile(r"(?i)(?<![a-z])(id|code|permno|gvkey|isin)$")
_LABEL = re.compile(r"(?i)(name|comnam|conm|ticker|symbol|label|country|entity)$")
_ROMAN_MONTHS = set("I II III IV V VI VII VIII IX X XI XII".split())  # noqa: SIM905
_FORMS = {"annual": "{}", "quarterly": "{}Q{quarter}", "monthly": "{}-{month:02}"}


def is_stacked(columns: list[pd.Series], axis: Axis) -> bool:
    """Whether many dates repeat, or one series comes with its codes and labels."""
    if axis.times is None:
        return False
    if not axis.times.is_unique:
        return bool(axis.times.duplicated().mean() > _REPEATS or _value(columns))
    if (value := _value(columns)) is None:
        return False
    rest = [c for c in columns if c.name not in (value, *axis.used, *axis.spare)]
    codes = [c.nunique() == 1 or _is_code(c) for c in rest if is_numeric(c)]
    return len(codes) < len(rest) and all(codes)


def check_not_a_panel(columns: list[pd.Series]) -> None:
    """Stop at an undated table in which a count of time begins again for each label."""
    whole = [c for c in columns[:6] if c.dtype.kind == "i" and c.nunique() >= 8]
    whole.sort(key=lambda c: (not names.is_time_name(c.name), -c.nunique()))
    for when, who in product(whole, columns[:6]):
        cells = when.nunique() * who.nunique()
        if when.nunique() < len(when) <= cells <= 1.25 * len(when) and (
            _groups([when, who], 0).max() + 1 == len(when)
        ):
            raise InputError(
                f"Column {when.name!r} takes the same values again for each "
                f"{who.name!r}. Pass date_column={when.name!r} if it is the time and "
                "the series are stacked, or shape='columns' if each column is a series."
            )


def _may_divide_years(key: pd.Series, times: pd.Index) -> bool:
    """Whether the labels might be quarters or months, and not the names of series."""
    if names.is_time_name(key.name):
        return key.nunique() in (4, 12)
    yearly = isinstance(times, pd.DatetimeIndex) and times.year.is_unique
    return yearly and set(key.unique()) == _ROMAN_MONTHS


def from_stacked(
    columns: list[pd.Series],
    axis: Axis,
    page: Page,
    decimal: str | None,
    notes: list[str],
    shape: str = "stacked",
) -> Offer:
    """Offer a series for each combination of labels and each column of values."""
    assert axis.times is not None
    options = page.options
    value = columns[-1].name if shape == "grid" else _value(columns)
    rest = {c.name: c for c in columns if c.name not in axis.used}
    numeric = [
        name
        for name, column in rest.items()
        if name == value or (name not in axis.spare and is_numeric(column))
    ]
    when, times = pd.factorize(axis.times)
    rest |= _latest_names(rest, axis.times, notes)
    keys = _find_keys(when, rest, numeric, value, options.shape == "stacked")
    for name in () if options.shape else keys:
        if _may_divide_years(rest[name], times):
            raise InputError(
                f"Column {name!r} seems to hold parts of a year, but "
                f"{str(rest[name].iloc[0])!r} is not a known one. Write them as Q1 or "
                "M01, or pass shape='stacked' if they stand for different series."
            )
    group = _groups([rest[name] for name in keys], len(when))
    if (twice := pd.Index(group * len(times) + when)).has_duplicates:
        raise repeated(axis.times, columns[0].index, twice)
    for name in filter(names.is_unit_name, rest):
        # Figures in different units are never one series. A blank is no new unit.
        units = rest[name].groupby(group).ffill().groupby(group).bfill()
        finer = _groups([group, units], 0)
        if group.max() < finer.max() < 4 * (group.max() + 1):
            notes.append(f"A series whose {name!r} changes was split at the change.")
            rest[name], keys, group = units, [*keys, name], finer
    count = group.max() + 1
    if count > 0.8 * len(group) > 2:  # the keys number the rows, and not series
        raise repeated(axis.times, columns[0].index, axis.times)
    steady = [n for n, c in rest.items() if _groups([group, c], 0).max() < count]
    fields = [name for name in numeric if name not in keys]
    varying = [n for n in fields if n not in steady and not _is_code(rest[n])]
    fields = [value] if value and "obs" in value.lower() else varying or fields
    first = np.unique(group, return_index=True)[1]
    about = pd.DataFrame(
        {n: _texts(rest[n].iloc[first]) for n in steady if n not in fields},
        range(count),
        dtype=object,
    )
    titles = name_series(about) if count > 1 else [""]
    labels: Labels = {}
    places = {}
    for g, (title, said) in enumerate(zip(titles, about.to_numpy(), strict=True)):
        for field in fields:
            name = f"{title} {field}".strip() if len(fields) > 1 or not title else title
            name = f"{name} ({g + 1})" if name in labels else name
            labels[name], places[name] = (*said, title, field), (g, field)
    if shape == "stacked":
        by = f", told apart by {listed(keys)}" if keys else ""
        notes.append(f"The series are stacked in {listed(fields)}{by}.")
        if unused := [name for name in rest if name not in (*fields, *keys)]:
            notes.append(f"Left out as flags, units or codes: {listed(unused)}.")

    def take(wanted: list[str]) -> pd.DataFrame:
        rows = pd.Series(group).groupby(group).indices
        found = [(name, rows[places[name][0]], places[name][1]) for name in wanted]
        series = [rest[field].iloc[at].rename(name) for name, at, field in found]
        used = np.unique(np.concatenate([when[at] for _, at, _ in found]))
        used = used[times[used].argsort()]
        limits.check_bytes(
            8 * len(used) * len(wanted), "The series, side by side, need"
        )
        spots = [pd.Index(used).get_indexer(when[at]) for _, at, _ in found]
        series = without_flags(series, notes)
        frame = as_frame(series, decimal, page.separator, options, notes, spots)
        frame = in_time(frame, times[used], frame.index, notes)
        return trimmed(frame) if shape == "grid" else frame

    others = {n: "labels the series, and is not one" for n in rest if n not in fields}
    return Offer(shape, labels, take, others)


def from_grid(
    years: Sequence[str],
    periods: Sequence[str],
    keys: pd.DataFrame,
    cells: pd.Series,
    page: Page,
    notes: list[str],
    decimal: str | None,
) -> Offer:
    """Offer the ``cells`` of a grid, each with its year, period and labels."""
    notes.append("The table is a grid of years and their parts, read in order of time.")
    rates = {label: parts.rate_of(label) or "" for label in set(periods)}
    filled = cells.notna().to_numpy()
    each = np.array([rates[label] for label in periods], dtype=object)
    sizes = Counter(rate for rate in each[filled] if rate in _FORMS)
    rate = parts.pick_frequency(sizes, page.options, notes)
    months = [month_number(label) or 0 for label in periods]
    dates = [
        _FORMS[rate].format(year, month=month, quarter=month // 3 + 1)
        for year, month in zip(years, months, strict=True)
    ]
    long = [pd.Series(dates, cells.index, object, "date"), *map(keys.get, keys), cells]
    when, *rest = (column[filled & (each == rate)] for column in long)
    axis = Axis(read_dates(when, page.options, notes), [when.name])
    return from_stacked([when, *rest], axis, page, decimal, notes, "grid")


def _value(columns: list[pd.Series]) -> str | None:
    """The column whose name says that it holds every series' values."""
    for form in (r"obs.?value", r"(data_?)?(values?|valeur|valore?|wert)$"):
        for column in columns:
            named = re.match(form, column.name.lower())
            if named and re.search(r"\d", str(column.dropna()[:100].tolist())):
                return column.name
    return None


def _latest_names(
    columns: dict[str, pd.Series], times: pd.Index, notes: list[str]
) -> dict[str, pd.Series]:
    """Columns of names in which a code was renamed, with its latest name throughout."""
    found = {}
    codes = [c for name, c in columns.items() if _ID.search(name) and not c.hasnans]
    labels = [c for name, c in columns.items() if _LABEL.search(name)]
    for code, label in product(codes, labels):
        pairs = _groups([code, label], 0)
        # Each name has one code, and no code has two names at one date.
        renamed = 1 < code.nunique() < pairs.max() + 1 == label.nunique()
        if renamed and len({_groups([by, times], 0).max() for by in (code, pairs)}) < 2:
            order = times.argsort()
            latest = dict(zip(code.iloc[order], label.iloc[order], strict=True))
            found[label.name] = code.map(latest).astype(label.dtype).rename(label.name)
            notes.append(
                f"Where {label.name!r} changes and {code.name!r} does not, the rows "
                "were read as one series, under its latest name."
            )
    return found


def _is_code(column: pd.Series) -> bool:
    return names.is_attribute_name(column.name) or names.is_key_name(column.name)


def _texts(column: pd.Series) -> list[str]:
    return ["" if pd.isna(c) else str(c).removesuffix(".0") for c in column]


def _groups(columns: Sequence[pd.Series | np.ndarray], length: int) -> np.ndarray:
    """A number for each combination of the columns' cells, in order of appearance."""
    group = np.zeros(len(columns[0]) if columns else length, dtype=np.int64)
    for column in columns:
        codes, distinct = pd.factorize(column)
        group = pd.factorize(group * (len(distinct) + 1) + codes + 1)[0]
    return group


def _find_keys(
    when: np.ndarray,
    columns: dict[str, pd.Series],
    numeric: list[str],
    value: str | None,
    forced: bool,
) -> list[str]:
    """The columns that tell the rows of one date apart, as flags and values do not."""
    codes = {n: pd.factorize(c)[0] for n, c in columns.items() if n != value}
    together = np.bincount(when).max()

    def count(keys: list[str], *more: np.ndarray) -> int:
        return _groups([*more, *map(codes.get, keys)], len(when)).max() + 1

    useful = [name for name in codes if count([name], when) > when.max() + 1]
    order = list(columns)
    edge = order.index(value or (numeric or order)[-1])
    words = [name for name in useful if name not in numeric]
    keys = [
        n for n in words if order.index(n) < edge and not names.is_attribute_name(n)
    ]
    # A remark that changes from date to date would cut the series to pieces.
    for name in keys[::-1]:
        fewer = [key for key in keys if key != name]
        if count(keys) > 2 * count(fewer) and count(fewer, when) == len(when):
            keys = fewer
    numbers = [n for n in useful if n in numeric and count([n]) <= 3 * together]
    numbers.sort(key=lambda name: (not _is_code(columns[name]), count([name])))
    for name in [*sorted(words, key=names.is_attribute_name), *numbers]:
        gain = count([*keys, name], when) - count(keys, when)
        if gain > _REPEATS * len(when) or (
            gain
            and not names.is_flag_name(name)
            and (name in words or _is_code(columns[name]))
        ):
            if name in numeric and not (forced or value or _is_code(columns[name])):
                raise InputError(
                    f"Each date has several rows, told apart by the numbers in "
                    f"{name!r}. Pass shape='stacked' if these stand for different "
                    "series, or date_column=False if the rows follow on in time."
                )
            keys.append(name)
    return keys
