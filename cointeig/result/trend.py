"""The trend that a fit removed, carried on to new rows."""

from dataclasses import dataclass

from cointeig._arrays import Matrix
from cointeig.detrend import PolynomialTrend
from cointeig.result.means import place
from cointeig.validation.clock import Clock
from cointeig.validation.convert import Table


@dataclass(frozen=True, eq=False)
class RemovedTrend:
    """A fitted polynomial, its time axis, and the sample's first and last rows."""

    polynomial: PolynomialTrend
    clock: Clock
    ends: Matrix

    def remove(self, new: Table, start: int | None) -> Matrix:
        """Detrend new rows, refusing to guess where they lie in time."""
        times = place(new, start, self.clock, self.ends)
        return self.polynomial.remove(new.values, times)
