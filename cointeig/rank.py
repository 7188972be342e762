"""The autocorrelation rule for the rank (Section 2.3 of the paper)."""

from typing import Literal, TypeAlias

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from cointeig._arrays import Matrix, Vector
from cointeig._progress import progress
from cointeig.exceptions import InputError

Acf: TypeAlias = Literal["paper", "pearson"]

_BLOCK = 4096


def autocorrelations(x: Matrix, m: int, acf: Acf = "paper") -> Matrix:
    r"""Autocorrelations of each column at lags 1 to ``m``, one row for each lag.

    ``acf="paper"`` uses the mean and variance of the whole sample:

    .. math:: \hat\rho(k) =
        \frac{(n-k)^{-1} \sum_{t=1}^{n-k} (x_{t+k} - \bar x)(x_t - \bar x)}
             {n^{-1} \sum_{t=1}^{n} (x_t - \bar x)^2}

    ``acf="pearson"`` is the ordinary correlation of ``x[k:]`` with ``x[:-k]``, which
    is what R's HDTSA computes.

    Derived in :doc:`/book/06-rank`.
    """
    n = len(x)
    if not 1 <= m <= n - 2:
        raise InputError(f"With {n} rows m must be 1 to {n - 2}, not {m}.")
    if acf not in ("paper", "pearson"):
        raise InputError(f"acf must be 'paper' or 'pearson', not {acf!r}.")
    return _paper(x, m) if acf == "paper" else _pearson(x, m)


def persistence(x: Matrix, m: int, acf: Acf = "paper") -> Vector:
    r"""The mean of each column's first ``m`` autocorrelations.

    .. math:: S_i(m) / m = m^{-1} \sum_{k=1}^{m} \hat\rho_i(k)
    """
    return autocorrelations(x, m, acf).mean(axis=0)


def acf_rank(x: Matrix, m: int, c0: float, acf: Acf = "paper") -> int:
    r"""The number of columns whose persistence is below ``c0``.

    .. math:: \hat r = \sum_{i=1}^{p} I\{S_i(m)/m < c_0\}
    """
    return int(np.sum(persistence(x, m, acf) < c0))


def _paper(x: Matrix, m: int) -> Matrix:
    pairs = len(x) - np.arange(m + 1)[:, None]
    covariances = _lagged_products(x, m) / pairs
    return covariances[1:] / covariances[0]


def _pearson(x: Matrix, m: int) -> Matrix:
    pairs = len(x) - np.arange(1, m + 1)[:, None]
    products, centred = _lagged_products(x, m), x - x.mean(axis=0)

    def moments(z: Matrix) -> tuple[Matrix, Matrix]:
        """Mean and variance of z[k:] for k = 1, ..., m: the whole less its start."""
        mean = (z.sum(axis=0) - z[:m].cumsum(axis=0)) / pairs
        return mean, (products[0] - (z[:m] ** 2).cumsum(axis=0)) / pairs - mean**2

    late_mean, late_variance = moments(centred)
    early_mean, early_variance = moments(centred[::-1])
    if np.any(np.minimum(late_variance, early_variance) <= 1e-12 * products[0] / pairs):
        raise InputError(
            f"A series is constant apart from its first or last {m} rows, so its "
            "Pearson autocorrelations do not exist. Lower m, or use acf='paper'."
        )
    covariance = products[1:] / pairs - late_mean * early_mean
    return covariance / np.sqrt(late_variance * early_variance)


def _lagged_products(x: Matrix, m: int) -> Matrix:
    """Row k holds each column's sum over t of (x[t + k] - mean) (x[t] - mean)."""
    mean = x.mean(axis=0)
    total = np.zeros((x.shape[1], m + 1))
    # A block of rows stays in the processor's cache while all its lags are summed.
    for start in progress(range(0, len(x), _BLOCK), "Autocorrelations"):
        rows = x[start : start + _BLOCK + m]
        length = min(_BLOCK, len(rows))
        padded = np.zeros((x.shape[1], length + m))
        np.subtract(rows, mean, out=padded.T[: len(rows)])
        shifted = sliding_window_view(padded, length, axis=1)  # series, lag, time
        total += np.vecdot(shifted, shifted[:, :1])
    return total.T
