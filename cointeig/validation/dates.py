"""The check that rows run from oldest to newest."""

import re

import numpy as np
import pandas as pd

from cointeig.exceptions import InputError
from cointeig.validation.labels import Labels
from cointeig.validation.row_dates import read_dates

_SUBDIVISION = "quarter|season|month|week|day|hour|time"
_TIME_NAME = re.compile(r"\s*(date|time|period|year|yr)\s*", re.IGNORECASE)


def check_dates(labels: Labels) -> None:
    """Refuse missing, repeated or unsorted dates. Other row labels are left alone."""
    times = None if labels.index is None else _as_times(labels.index)
    if times is None or (times.is_monotonic_increasing and times.is_unique):
        return
    if times.hasnans:
        t = int(np.argmax(times.isna()))
        if labels.written is not None and isinstance(labels.written[t], str):
            raise InputError(
                f"Row {t} (counting from 0) has no date, only {labels.row(t)!r}. "
                "Correct or drop it, or convert the labels with pandas.to_datetime."
            )
        raise InputError(
            f"Row {t} (counting from 0) has no date. Give it one or drop the row."
        )
    if not times.is_unique:
        t = int(np.argmax(times.duplicated()))
        raise InputError(
            f"The date {labels.row(t)} is repeated. Keep one row for each date."
        )
    t = int(np.argmax(times[1:] < times[:-1]))
    raise InputError(
        f"The dates are out of order: {labels.row(t + 1)} comes after {labels.row(t)}. "
        "Put the oldest row first, for example with sort_index() on a DatetimeIndex."
    )


def _from_levels(index: pd.MultiIndex) -> pd.Index | None:
    """Ranks in time of labels such as (year, quarter), if some level is a time."""
    levels = [index.get_level_values(k) for k in range(index.nlevels)]
    for k, level in enumerate(levels):
        if (times := _as_times(level)) is not None:
            keys = [_in_order(other) for other in levels[k + 1 :]]
            found = pd.MultiIndex.from_arrays([times, *keys]).to_flat_index()
            return pd.Index(pd.factorize(found, sort=True)[0])
    return None


def _in_order(level: pd.Index) -> pd.Index:
    """A subdivision of time, such as "Q1" or "Jan", as something that sorts."""
    if level.inferred_type != "string":
        return level
    if level.str.fullmatch(r"[QHMW]?\d{1,4}").all():
        return level.str.lstrip("QHMW").astype(int)
    months = pd.to_datetime(level.str[:3], format="%b", errors="coerce")
    if not months.hasnans:
        return months
    if re.fullmatch(_SUBDIVISION, str(level.name), re.IGNORECASE):
        return pd.Index(pd.factorize(level)[0])  # in order of first appearance
    # Any other names make a panel, whose dates will be found to repeat.
    return pd.Index(np.zeros(len(level)))


def _as_times(index: pd.Index) -> pd.Index | None:
    """The labels as something that sorts in time, if they are times."""
    if isinstance(index, pd.MultiIndex):
        return _from_levels(index)
    if index.dtype.kind in "iuf":
        # Plain numbers may be row numbers left over from sorting, in any order.
        return index if _TIME_NAME.fullmatch(str(index.name)) else None
    dates = read_dates(index)
    return dates.index if dates else None
