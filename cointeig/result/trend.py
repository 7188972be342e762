"""The trend that a fit removed, carried on to new rows."""

from dataclasses import dataclass

import numpy as np

from cointeig._arrays import Matrix
from cointeig.detrend import PolynomialTrend
from cointeig.exceptions import InputError
from cointeig.validation.clock import Clock, Stamps, stamps
from cointeig.validation.convert import Table
from cointeig.validation.dates import check_dates
from cointeig.validation.options import check_integer


@dataclass(frozen=True, eq=False)
class RemovedTrend:
    """A fitted polynomial, its time axis, and the sample's first and last rows."""

    polynomial: PolynomialTrend
    clock: Clock
    ends: Matrix

    def remove(self, new: Table, start: int | None) -> Matrix:
        """Detrend new rows, refusing to guess where they lie in time."""
        check_dates(new.labels)
        positions = np.arange(len(new.values))
        own = stamps(new.labels, positions)
        if start is not None:
            start = check_integer("start", start, 0)
            times = self.clock.count_from(start, own)
        elif own.kind == self.clock.stamps.kind == "seconds" or self._holds(new, own):
            times = self.clock.place(own)
        else:
            raise InputError(
                "The fit removed a trend, so it must know where the new rows lie in "
                "time. Give both samples dates, or pass start="
                f"{len(self.clock.times)} if they follow straight on from the fit."
            )
        return self.polynomial.remove(new.values, times)

    def _holds(self, new: Table, own: Stamps) -> bool:
        """Whether the fitted sample lies in the new rows, under the same numbers."""
        fitted = self.clock.stamps
        at_ends = np.isin(own.values, fitted.values[[0, -1]])
        return own.kind == fitted.kind and np.array_equal(
            new.values[at_ends], self.ends
        )
