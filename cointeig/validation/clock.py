"""Where each row lies in time, so that a deterministic trend can cross a gap."""

from dataclasses import dataclass
from typing import Literal

import numpy as np
import pandas as pd

from cointeig._arrays import Vector
from cointeig.exceptions import InputError
from cointeig.validation.labels import Labels

_DAY = 86_400.0
# A step this much longer than the median has rows missing from it. In daily and finer
# data, up to a week is an ordinary pause: a night, a weekend, a holiday.
_GAP, _PAUSE = 1.5, 7 * _DAY


@dataclass(frozen=True, eq=False)
class Stamps:
    """An increasing number for each row, and what it was read from."""

    values: Vector
    kind: Literal["seconds", "labels", "positions"]


def stamps(labels: Labels, positions: np.ndarray) -> Stamps:
    """Rows' dates, or else their increasing numbers, or else their ``positions``."""
    index = labels.index
    if isinstance(index, pd.PeriodIndex):
        index = index.to_timestamp()
    if isinstance(index, pd.DatetimeIndex):
        return Stamps(index.as_unit("us").asi8 / 1e6, "seconds")
    if isinstance(index, pd.TimedeltaIndex):
        return Stamps(index.as_unit("us").asi8 / 1e6, "labels")
    numbered = index is not None and index.dtype.kind in "iuf" and index.is_unique
    if index is not None and numbered and index.is_monotonic_increasing:
        return Stamps(index.to_numpy(dtype=float, copy=True), "labels")
    return Stamps(positions.astype(float), "positions")


class Clock:
    """Counts time in rows of a sample, including the rows that are absent from it."""

    def __init__(self, sample: Stamps) -> None:
        self.stamps = sample
        lengths = np.diff(sample.values)
        typical = float(np.median(lengths))
        pauses = sample.kind == "seconds" and typical <= _DAY
        self._longest = _PAUSE if pauses else _GAP * typical
        self._unit = lengths[lengths <= self._longest].mean()
        self.times = self._elapsed(sample.values)

    def place(self, new: Stamps) -> Vector:
        """The times of rows that are stamped on the same scale as the sample's."""
        known, values = self.stamps.values, new.values
        times = np.interp(values, known, self.times)
        if self._longest != _PAUSE:  # months in a gap differ in length, but count alike
            times = np.where(abs(times - times.round()) < 0.2, times.round(), times)
        early, late = values < known[0], values > known[-1]
        before = self._elapsed(np.append(values[early], known[0]))
        times[early] = before[:-1] - before[-1]
        after = self._elapsed(np.append(known[-1], values[late]))
        times[late] = self.times[-1] + after[1:]
        return times

    def count_from(self, start: int, new: Stamps) -> Vector:
        """The times of rows that begin at row ``start`` of the sample, or beyond it."""
        nearest = min(max(start, 0), len(self.times) - 1)
        same_scale = new.kind == self.stamps.kind
        steps = np.diff(new.values)
        if (
            same_scale
            and new.kind == "labels"
            and len(steps)
            and steps.min() > self._longest
        ):
            raise InputError(
                "The new rows are numbered in larger steps than the fitted ones. "
                "Number them alike, or pass an array if they are consecutive."
            )
        elapsed = (
            self._elapsed(new.values) if same_scale else np.arange(len(new.values))
        )
        return self.times[nearest] + (start - nearest) + elapsed

    def _elapsed(self, values: Vector) -> Vector:
        lengths = np.diff(values)
        steps = np.where(lengths <= self._longest, 1, np.round(lengths / self._unit))
        return np.append(0.0, np.cumsum(steps))[: len(values)]
