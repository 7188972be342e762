"""What a relation's error moves around: a constant, a trend, shifts and seasons."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import pandas as pd
from numpy.polynomial.legendre import legvander

from cointeig._arrays import Matrix, Vector
from cointeig.exceptions import InputError
from cointeig.johansen.terms import Terms
from cointeig.validation.clock import Clock, stamps
from cointeig.validation.convert import Table
from cointeig.validation.dates import check_dates
from cointeig.validation.options import check_integer
from cointeig.validation.seasons import within_week


class Estimated(NamedTuple):
    """The parts of the mean of the data times ``vectors`` that a method estimates.

    Each has a column for each relation. Least squares finds any that is ``None``.
    """

    constant: Vector | None = None
    slope: Vector | None = None
    """For each row, counted from 0."""
    shifts: Matrix | None = None
    """A row for each break: what is added to the mean from there on."""


@dataclass(frozen=True, eq=False)
class Means:
    """The deterministic part of each relation, at any time on the sample's clock."""

    clock: Clock
    terms: Terms
    constant: Vector
    slope: Vector
    shifts: Matrix
    trend: Matrix
    """Weights on the Legendre polynomials of degree 1 and above."""
    seasonal: Matrix

    @property
    def varies(self) -> bool:
        """Whether it matters where in time a row lies."""
        parts = (self.slope, self.shifts, self.trend, self.seasonal)
        return any(part.any() for part in parts)

    def at(self, times: Vector, phases: np.ndarray | None = None) -> Matrix:
        """The means at these times: a row for each, and a column for each relation.

        Unless their ``phases`` are given, the seasons advance with the clock.
        """
        known, terms = self.clock.times, self.terms
        last = np.maximum(np.searchsorted(known, times, side="right") - 1, 0)
        beyond = times - np.clip(times, 0, known[-1])
        rows = np.interp(times, known, np.arange(len(known))) + beyond
        means = self.constant + np.outer(rows, self.slope)
        means += powers(times, known[-1], len(self.trend))[:, 1:] @ self.trend
        means += (last[:, None] >= np.array(terms.breaks, dtype=int)) @ self.shifts
        if terms.seasons and terms.phases is not None:
            if phases is None:
                phases = terms.phases[last] + np.round(times - known[last]).astype(int)
            means += terms.seasonal(phases % terms.seasons) @ self.seasonal
        return means


def powers(times: Vector, end: float, degree: int) -> Matrix:
    """Polynomials of degree 0 to ``degree``, far from collinear from 0 to ``end``."""
    return legvander(2 * times / end - 1, degree)


def fit_means(
    errors: Matrix, clock: Clock, terms: Terms, degree: int, own: Estimated
) -> Means:
    """Complete a method's ``own`` estimates by least squares on its ``errors``."""
    n, r = errors.shape
    polynomials = powers(clock.times, clock.times[-1], degree)
    blocks = {
        "constant": polynomials[:, :1],
        "slope": np.arange(n, dtype=float)[:, None],
        "shifts": terms.steps(),
        "trend": polynomials[:, 1 + (own.slope is not None) * degree :],
        "seasonal": terms.seasonal(),
    }
    found = {"slope": np.zeros((1, r))} | {
        name: np.atleast_2d(part)
        for name, part in own._asdict().items()
        if part is not None
    }
    left = errors - sum(blocks[name] @ part for name, part in found.items())
    free = {name: block for name, block in blocks.items() if name not in found}
    weights = np.linalg.lstsq(np.hstack(list(free.values())), left)[0]
    cuts = np.cumsum([block.shape[1] for block in free.values()])[:-1]
    found |= zip(free, np.split(weights, cuts), strict=True)
    constant, slope = found.pop("constant")[0], found.pop("slope")[0]
    return Means(clock, terms, constant, slope, **found)


def place(new: Table, start: int | None, clock: Clock, ends: Matrix) -> Vector:
    """The times of new rows, never guessed. ``ends`` are the sample's outer rows."""
    check_dates(new.labels)
    own, fitted = stamps(new.labels, np.arange(len(new.values))), clock.stamps
    if start is not None:
        return clock.count_from(check_integer("start", start, 0), own)
    at_ends = np.isin(own.values, fitted.values[[0, -1]])
    holds_sample = np.array_equal(new.values[at_ends], ends)
    if own.kind == fitted.kind and (own.kind == "seconds" or holds_sample):
        return clock.place(own)
    n = len(clock.times)
    if new.labels.index is None and clock.times[-1] == n - 1:
        # An array does not say how many of its first rows were trimmed.
        first, last = ((new.values == end).all(axis=1) for end in ends)
        found = np.flatnonzero(first[: 1 - n] & last[n - 1 :])
        if len(found) == 1:
            return np.arange(len(first), dtype=float) - found[0]
    raise InputError(
        "The fit has a trend, seasons or breaks, so it must know where the new rows "
        "lie in time. Give both samples dates, or pass "
        f"start={len(clock.times)} if they follow straight on from the fit."
    )


def weekly_phases(
    new: pd.Index | None, fitted: pd.Index | None, terms: Terms
) -> np.ndarray | None:
    """The seasons of new daily or finer rows, in which a holiday counts as a row."""
    dated = pd.DatetimeIndex | pd.PeriodIndex
    if terms.phases is None or not (
        isinstance(new, dated) and isinstance(fitted, dated)
    ):
        return None
    if within_week(fitted, terms.seasons) is None:
        return None
    fitted, new = (
        index.to_timestamp()
        if isinstance(index, pd.PeriodIndex)
        else index.tz_localize(None)
        for index in (fitted, new)
    )
    both = fitted.append(new).unique().sort_values()
    times = within_week(both, terms.seasons)
    if times is not None:
        phases = (times - times[both.get_loc(fitted[0])]) % terms.seasons
        if np.array_equal(phases[both.get_indexer(fitted)], terms.phases):
            return phases[both.get_indexer(new)]
    raise InputError(
        "The new rows fall on days or hours that the fitted seasons do not have. "
        "Drop those rows."
    )
