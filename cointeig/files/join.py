"""Several files as one table, on the dates that they share."""

import numpy as np
import pandas as pd

from cointeig.exceptions import InputError
from cointeig.files.calendar import as_periods, frequency
from cointeig.validation.labels import Labels

_PERIODS = {"annual": "Y", "quarterly": "Q", "monthly": "M"}
_RULES = {"annual": "YS", "quarterly": "QS", "monthly": "MS", "weekly": "W"}


def join(frames: dict[str, pd.DataFrame], notes: list[str]) -> pd.DataFrame:
    """Join each file's sorted table to the others, and note the rows that it loses."""
    for file, frame in frames.items():
        if not isinstance(frame.index, pd.DatetimeIndex):
            raise InputError(
                f"{file}: No dates were read, and files are joined on their dates. "
                "Give it a column of dates, or name that column with date_column=."
            )
    rates = {file: frequency(frame.index) for file, frame in frames.items()}
    if len(set(rates.values())) > 1:
        found = ", ".join(f"{file} is {rate}" for file, rate in rates.items())
        rule = next((_RULES[rate] for rate in _RULES if rate in rates.values()), "D")
        raise InputError(
            f"The files differ in frequency: {found}. Download them at one frequency, "
            f"or convert each in Python: read_series(file).resample({rule!r}).mean()"
            ".to_csv(new_file)."
        )
    first = next(iter(frames.values())).index
    if not all(frame.index.isin(first).all() for frame in frames.values()):
        frames = {
            file: frame.set_axis(_keys(frame.index, rates[file], file, notes))
            for file, frame in frames.items()
        }
    joined = pd.concat(frames.values(), axis=1, join="inner").sort_index()
    if joined.empty:
        spans = ", ".join(f"{file} has {_span(f.index)}" for file, f in frames.items())
        raise InputError(
            f"The files have no date in common: {spans}. Download them for the same "
            "period, and weekly data for the same day of the week."
        )
    for file, frame in frames.items():
        lost = frame.index.difference(joined.index)
        early, late = np.sum(lost < joined.index[0]), np.sum(lost > joined.index[-1])
        where = {"before": early, "within": len(lost) - early - late, "after": late}
        said = ", ".join(f"{count} {when}" for when, count in where.items() if count)
        notes.append(
            f"{file} lost {len(lost) or 'none'} of its {len(frame)} dates in the join"
            + (f": {said} the span that the files share." if said else ".")
        )
    return joined


def _keys(dates: pd.DatetimeIndex, rate: str, file: str, notes: list[str]) -> pd.Index:
    """Dates without what publishers differ in: the time of day, the day of a month."""
    days = dates.normalize()
    # Midnight in Tokyo or Berlin is the evening before in UTC. Weekends show it.
    evenings = dates.hour.min() >= 12 and not np.any(days.day_of_week.isin((4, 5)))
    if rate == "daily" and evenings and np.any(days.day_of_week == 6):
        notes.append(f"{file}: Times from Sunday to Thursday stand for the next day.")
        days += pd.Timedelta(days=1)
    if rate in _PERIODS:
        days = days.to_period(_PERIODS[rate]).to_timestamp().as_unit("us")
    if rate.startswith("every"):
        return dates
    if not days.is_unique:
        raise InputError(
            f"{file}: It is {rate}, but has two rows for "
            f"{days[days.duplicated()][0].date()}. Delete one of them."
        )
    return days


def _span(index: pd.Index) -> str:
    labels = Labels(index=as_periods(index))
    return f"{labels.row(0)} to {labels.row(-1)}"
