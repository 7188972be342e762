"""Two further model-free rank estimators, for comparison in the study."""

from functools import cache

import numpy as np
from scipy.linalg import solve_triangular

from cointeig._arrays import Matrix, Vector
from cointeig.johansen import regression

_SEED, _DRAWS = 2002, 2000
_TERMS_PER_WALK = 20
_SIZES = (10, 30, 50, 100, 150)


def cheng_phillips_rank(y: Matrix) -> int:
    r"""The rank that minimises BIC in a reduced-rank regression with no lagged changes.

    .. math:: \log\det\hat\Omega(r) + (2 p r - r^2) \log(T) / T

    The regression is of the T changes on a constant and the previous levels.
    """
    p, analysis = y.shape[1], regression.analyse(y, lags=0)
    r, rows = np.arange(p + 1), analysis.rows
    fit = -np.append(0, np.log1p(analysis.odds).cumsum())
    return int(np.argmin(fit + (2 * p * r - r**2) * np.log(rows) / rows))


def variance_ratio_statistics(y: Matrix) -> Vector:
    r"""Breitung's statistic for q = 1, ..., p trends, from the centred series.

    It is :math:`n^2` times the sum of the q smallest eigenvalues of :math:`A B^{-1}`,
    where :math:`A` holds the sums of squares of the series and :math:`B` those of
    their running totals.
    """
    orthonormal = np.linalg.qr(y - y.mean(axis=0)).Q
    totals = orthonormal.cumsum(axis=0) / len(y)
    return np.cumsum(1 / np.linalg.eigvalsh(totals.T @ totals)[::-1])


def variance_ratio_rank(y: Matrix, level: float = 0.05) -> int:
    """Test q = p, p - 1, ... trends, and stop at the first that is not rejected."""
    p = y.shape[1]
    size = next((size for size in _SIZES if size >= p), p)
    rejected = variance_ratio_statistics(y) > _critical_values(size, level)[:p]
    return int(np.cumprod(rejected[::-1]).sum())


@cache
def _critical_values(size: int, level: float) -> Vector:
    """For 1 to ``size`` walks, from the cosine expansion of centred Brownian motion."""
    rng = np.random.default_rng([_SEED, size])
    frequency = np.pi * np.arange(1, _TERMS_PER_WALK * (size + 5) + 1)[:, None]
    draws = []
    for _ in range(min(_DRAWS, 30 * _DRAWS // size)):
        levels = rng.standard_normal((len(frequency), size)) / frequency
        totals = levels / frequency
        # Being triangular, the factors serve the first q walks for every q at once.
        a, b = (np.linalg.cholesky(x.T @ x) for x in (levels, totals))
        draws.append(np.sum(solve_triangular(b, a, lower=True) ** 2, axis=1).cumsum())
    return np.quantile(draws, 1 - level, axis=0)
