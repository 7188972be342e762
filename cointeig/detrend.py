"""Least-squares removal of a polynomial trend (Remark 2 of the paper)."""

from dataclasses import dataclass

import numpy as np
from numpy.polynomial.legendre import legvander

from cointeig._arrays import Matrix, Vector


@dataclass(frozen=True, eq=False)
class PolynomialTrend:
    """A polynomial for each series, fitted on times from 0 to ``end``."""

    coefficients: Matrix
    end: float

    @property
    def degree(self) -> int:
        """The highest power of time."""
        return len(self.coefficients) - 1

    def remove(self, y: Matrix, times: Vector | None = None) -> Matrix:
        """Subtract the trend from rows at the given times, by default 0, 1, 2, ..."""
        t = np.arange(len(y), dtype=float) if times is None else times
        return y - _powers(t, self.end, self.degree) @ self.coefficients


def fit_trend(y: Matrix, degree: int, times: Vector | None = None) -> PolynomialTrend:
    r"""Regress each column on :math:`1, t, \dots, t^{\text{degree}}`.

    Derived in :doc:`/book/07-orders`.
    """
    t = np.arange(len(y), dtype=float) if times is None else times
    coefficients, *_ = np.linalg.lstsq(_powers(t, t[-1], degree), y, rcond=None)
    return PolynomialTrend(coefficients, float(t[-1]))


def _powers(t: Vector, end: float, degree: int) -> Matrix:
    # Legendre polynomials on [-1, 1] span the same space as the powers of t, which
    # are nearly collinear.
    return legvander(2 * t / end - 1, degree)
