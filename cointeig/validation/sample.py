"""The checks that every estimator runs on its data."""

from dataclasses import dataclass
from typing import Any, get_args

import numpy as np

from cointeig._arrays import Mask, Matrix, Vector
from cointeig.exceptions import InputError
from cointeig.validation.calendar_columns import calendar_warnings
from cointeig.validation.clock import Clock, stamps
from cointeig.validation.collinear import check_independent
from cointeig.validation.convert import to_table
from cointeig.validation.dates import check_dates
from cointeig.validation.labels import Labels
from cointeig.validation.missing import Missing, usable_rows
from cointeig.validation.options import check_choice

# The eigenvalues of W are fourth powers of the data, and floats end near 1e±308.
_LARGEST, _SMALLEST = 1e70, 1e-60


@dataclass(frozen=True, eq=False)
class Sample:
    """Data that passed the checks. ``values`` may be the user's own memory."""

    values: Matrix
    labels: Labels
    epsilon: Vector
    notes: tuple[str, ...]
    warnings: tuple[str, ...]
    kept: Mask | None
    """Which of the user's rows these are, if not all."""

    def clock(self) -> Clock:
        """Where the rows lie in time."""
        every = np.arange(len(self.values))
        rows = every if self.kept is None else np.flatnonzero(self.kept)
        return Clock(stamps(self.labels, rows))


def check_sample(y: Any, missing: Missing = "raise") -> Sample:
    """Check that ``y`` is a usable sample, or raise an error that says what to do."""
    check_choice("missing", missing, get_args(Missing))
    values, labels, epsilon = to_table(y)
    _check_shape(values)
    notes: tuple[str, ...] = ()
    keep = None
    # One pass over the data finds missing, infinite and enormous values alike.
    flat = values.ravel(order="K")
    with np.errstate(over="ignore", invalid="ignore"):
        ordinary = flat @ flat < _LARGEST**2
    if not ordinary:
        check_finite(values, labels)
        absent = np.isnan(values)
        if absent.any():
            check_dates(labels.keep(np.asarray(~absent.all(axis=1))))
            keep, notes = usable_rows(absent, labels, missing)
            values, labels = values[keep], labels.keep(keep)
            _check_shape(values, f" {notes[0]}")
        _check_size(values, labels)
    elif np.abs(values[-1]).min() < _SMALLEST:
        _check_size(values, labels)
    check_dates(labels)
    check_independent(values, labels, epsilon)
    doubts = calendar_warnings(values, labels)
    return Sample(values, labels, epsilon, notes, doubts, keep)


def check_finite(values: Matrix, labels: Labels) -> None:
    """Refuse infinite values."""
    infinite = np.isinf(values)
    if infinite.any():
        t, i = np.argwhere(infinite)[0]
        raise InputError(
            f"Column {labels.column(i)} is infinite at row {labels.row(t)}. Look for a "
            "division by zero or the logarithm of zero, and correct or drop the row."
        )


def _check_shape(values: Matrix, after_trimming: str = "") -> None:
    n, p = values.shape
    if n == 0:
        raise InputError("The data have no rows. Check how they were read or selected.")
    if p < 2:
        raise InputError(f"Cointegration needs at least two series; the data have {p}.")
    if p >= n:
        remedy = after_trimming or (
            " Rows must be time: if the data are transposed, pass y.T."
        )
        raise InputError(
            f"There are {p} series but only {n} rows, and rows must outnumber series."
            f"{remedy} Use fewer series or a longer sample."
        )


def _check_size(values: Matrix, labels: Labels) -> None:
    for i, size in enumerate(np.maximum(values.max(axis=0), -values.min(axis=0))):
        if size > _LARGEST or 0 < size < _SMALLEST:
            raise InputError(
                f"Column {labels.column(i)} has values of size {size:.1e}, whose "
                "fourth powers a float cannot hold. Change its units."
            )
