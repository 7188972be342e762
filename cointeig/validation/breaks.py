"""From the dates or positions of breaks to rows of the sample, and back."""

import datetime
import re
from itertools import pairwise
from numbers import Integral
from typing import Any

import numpy as np
import pandas as pd

from cointeig.exceptions import InputError
from cointeig.validation.labels import Labels
from cointeig.validation.quote import clip, quote
from cointeig.validation.sample import Sample
from cointeig.validation.seasons import sample_rows

SHORTEST = 5
"""The fewest rows before, between and after breaks."""

_TIME_NAME = re.compile(r"\s*(date|time|period|year|yr)\s*", re.IGNORECASE)
# In "01/02/2011" the day and the month cannot be told apart.
_CLEAR_DATE = re.compile(r"\d{4}|.*[A-Za-z]{3}.*\d{4}")


def find_breaks(sample: Sample, breaks: Any) -> tuple[int, ...]:
    """The first row of the sample at or after each break, in ascending order."""
    several = np.iterable(breaks) and not isinstance(breaks, str)
    n, labels = len(sample.values), sample.labels
    found = []
    for key in breaks if several else [breaks]:
        key = key.item() if isinstance(key, np.integer | np.str_) else key
        row, name = _row(sample, key), clip(str(key))
        if not 0 < row < n:
            ends = sample_rows(sample)[[0, -1]]
            first, last = map(labels.row, (0, -1)) if labels.index is not None else ends
            raise InputError(
                f"The break at {name} is outside the sample, which runs from {first} "
                f"to {last}. Give the first row of the new mean, or drop the break."
            )
        if min(row, n - row) < SHORTEST:
            end = "start" if 2 * row < n else "end"
            raise InputError(
                f"The break at {name} is too near the {end} of the sample: each mean "
                f"needs at least {SHORTEST} rows. Drop it, and leave those rows out."
            )
        found.append((row, name))
    for (row, name), (later, other) in pairwise(sorted(found)):
        if row == later:
            raise InputError(
                f"A break is repeated: {name} and {other} are the same row. Drop one."
            )
        if later - row < SHORTEST:
            raise InputError(
                f"The breaks at {name} and {other} are too close: each mean needs at "
                f"least {SHORTEST} rows. For a few odd rows, put pulses in exog."
            )
    return tuple(sorted(row for row, _ in found))


def break_key(sample: Sample, row: int) -> str | int:
    """What a user would put in ``breaks`` to have one at this row of the sample."""
    index = sample.labels.index
    if index is None or isinstance(index, pd.MultiIndex):
        return int(sample_rows(sample)[row])
    if isinstance(index, pd.DatetimeIndex):
        return Labels(None, index).row(row)
    if index.dtype.kind not in "iuf":
        return sample.labels.row(row)
    if index.dtype.kind != "f" and _row(sample, int(index[row])) == row:
        return int(index[row])
    return int(sample_rows(sample)[row])


def _row(sample: Sample, key: Any) -> int:
    index, written = sample.labels.index, sample.labels.written
    if written is not None:
        for t, label in enumerate(written):
            if str(label) == str(key):
                return t
    if isinstance(index, pd.DatetimeIndex | pd.PeriodIndex):
        return _dated_row(index, key)
    numbered = index is None or index.dtype.kind in "iuf"
    if numbered and isinstance(key, str) and re.fullmatch(r"-?\d{1,18}", key):
        key = int(key)
    if isinstance(key, Integral) and not isinstance(key, bool):
        rows = sample_rows(sample)
        # A number is a position, unless it can only be a label or the labels are years.
        if index is not None and numbered and index.is_monotonic_increasing:
            timed = _TIME_NAME.fullmatch(str(index.name))
            if timed or (int(key) > rows[-1] and key >= index[0]):
                return int(index.searchsorted(key))
        return int(np.searchsorted(rows, int(key)))
    if index is not None and isinstance(key, str | tuple | float):
        matches = [t for t, label in enumerate(index) if label == key]
        if len(matches) == 1:
            return matches[0]
    raise InputError(
        f"The break {quote(key)} names no row. The data have no dates, so give the "
        "position of a row, counting from 0."
    )


def _dated_row(index: pd.DatetimeIndex | pd.PeriodIndex, key: Any) -> int:
    moment = _moment(key)
    if pd.isna(moment):
        raise InputError(
            f"The break {quote(key)} is not a clear date. The data have dates, so give "
            "one as text with the year first, such as '2011-01'."
        )
    if isinstance(index, pd.PeriodIndex):
        return int(index.searchsorted(moment.tz_localize(None).to_period(index.freq)))
    if index.tz is None or moment.tz is None:
        index, moment = index.tz_localize(None), moment.tz_localize(None)
    reached = np.asarray(index >= moment)
    return int(reached.argmax()) if reached.any() else len(index)


def _moment(key: Any) -> Any:
    if isinstance(key, pd.Period):
        return key.start_time
    clear = isinstance(key, str) and _CLEAR_DATE.match(key)
    if clear or isinstance(key, datetime.date | np.datetime64):
        try:
            quarter = isinstance(key, str) and "Q" in key.upper()
            return pd.Period(key).start_time if quarter else pd.Timestamp(key)
        except ValueError:
            pass
    return pd.NaT
