"""Integration and differencing of any real order (Sections 2.1 and 4 of the paper).

Everything before the first row counts as zero, as in the paper ("type II").
"""

import numpy as np
from numpy.typing import ArrayLike
from scipy import fft

from cointeig._arrays import Matrix, Vector
from cointeig.exceptions import InputError

_MAX_ORDER = 1000


def weights(d: float, n: int) -> Vector:
    r"""The first ``n`` coefficients of :math:`(1 - L)^{-d}`.

    .. math:: a_0 = 1, \qquad a_j = a_{j-1} \, (j - 1 + d) / j
    """
    j = np.arange(1, n)
    return np.cumprod(np.append(1.0, (j - 1 + d) / j))[:n]


def integrate(x: ArrayLike, d: float) -> Matrix:
    r"""Integrate a series, or each column of a matrix, to order ``d``.

    .. math:: \nabla^{-d} x_t = \sum_{j=0}^{t-1} a_j \, x_{t-j}

    Takes :math:`O(n \log n)` time. Derived in :doc:`/book/10-fractional`.
    """
    series = np.array(x, dtype=float)
    if not abs(d) <= _MAX_ORDER:
        raise InputError(
            f"The order d must be a finite number within ±{_MAX_ORDER}, not {d}."
        )
    if series.ndim == 0 or not np.isfinite(series).all():
        raise InputError("x must be a series with no missing or infinite values.")
    # The FFT's error is relative to the largest value it meets. So it gets only the
    # fraction of d, applied after any differencing and before any summing.
    whole = round(d)
    for _ in range(-whole):
        series = np.diff(series, axis=0, prepend=0.0)
    if d != whole and len(series):
        series = _convolve(series, weights(d - whole, len(series)))
    for _ in range(whole):
        series = np.cumsum(series, axis=0)
    return series


def difference(x: ArrayLike, d: float) -> Matrix:
    r"""Apply :math:`\nabla^d`, the inverse of :func:`integrate`. No row is lost."""
    return integrate(x, -d)


def _convolve(series: Matrix, coefficients: Vector) -> Matrix:
    n = len(series)
    size = fft.next_fast_len(2 * n - 1, real=True)  # padding stops wrap-around
    spectrum = fft.rfft(series.T, size) * fft.rfft(coefficients, size)
    return fft.irfft(spectrum, size).T[:n]
