"""Forecasts and their variances. Derived in :doc:`/book/20-forecasts`."""

from dataclasses import replace

import numpy as np
from scipy.linalg import solve_triangular
from scipy.special import ndtri, stdtrit

from cointeig._arrays import Matrix, Stack, Vector, triangle_of
from cointeig.dynamics.design import Design, Known
from cointeig.dynamics.ecm import Ecm
from cointeig.dynamics.responses import responses

_SETTLED = 24


def extend(design: Design, coefficients: Matrix, future: Known) -> Design:
    """The sample's last ``lags + 1`` rows, run on without shocks through ``future``."""
    k, beta = design.lags, design.beta
    last = design.known.rows(slice(-k - 1, None))
    known = Known(*map(np.vstack, zip(last, future, strict=True)))
    y = np.vstack([design.y[-k - 1 :], np.empty((len(future.free), len(beta)))])
    for t in range(k + 1, len(y)):
        lagged = np.diff(y[t - k - 1 : t], axis=0)[::-1].ravel()
        spreads = y[t - 1] @ beta - known.means[t - 1]
        y[t] = (
            y[t - 1] + np.concatenate([known.free[t], spreads, lagged]) @ coefficients
        )
    return replace(design, y=y, known=known)


def forecast(
    model: Ecm, future: Known, estimation_error: bool = True
) -> tuple[Matrix, Matrix]:
    r"""The expected levels at the ``future`` dates, and the variances of their errors.

    The shocks to come give the variance :math:`\sum_{i<h} \Psi_i \Omega \Psi_i'`.
    With ``estimation_error``, the delta method adds that of the coefficients and of
    the cointegrating vectors.
    """
    path = extend(model.design, model.coefficients, future)
    mean = path.y[path.lags + 1 :]
    root = np.linalg.cholesky(model.unbiased if estimation_error else model.covariance)
    shocks = responses(model, len(mean) - 1, root)
    variance = np.cumsum((shocks**2).sum(axis=2), axis=0)
    if not (estimation_error and np.isfinite(variance).all()):
        return mean, variance
    if model.prior is not None:
        variance *= 1 + _hidden(model, len(mean))[:, None]

    columns = np.hstack([path.regressors(), path.levels(model.design)])
    leverage = solve_triangular(model.triangle, columns.T, "T", check_finite=False).T
    short, long = np.split(leverage, [path.width], axis=1)
    # An error in the vectors acts only along alpha. So did fitting them, which has
    # taken a degree of freedom from those shocks for each weight.
    along = shocks @ np.linalg.qr(solve_triangular(root, model.alpha, lower=True)).Q
    lost = long.shape[1] / max(model.freedom - long.shape[1], 1)
    variance += lost * np.cumsum((along**2).sum(axis=2), axis=0)
    return mean, variance + _carried(short, shocks) + (1 + lost) * _carried(long, along)


def margins(variance: Matrix, coverage: float, freedom: float = np.inf) -> Matrix:
    """Half the width of each interval, by Student's t or by default the normal."""
    tail = (1 + coverage) / 2
    quantile = stdtrit(freedom, tail) if freedom < np.inf else ndtri(tail)
    return quantile * np.sqrt(variance)


def _carried(leverage: Matrix, shocks: Stack) -> Matrix:
    """The variance from repeating one error in the coefficients at every step."""
    if leverage.shape[1] > len(leverage):
        leverage = triangle_of(leverage.T).T
    return np.array(
        [
            (np.tensordot(leverage[h::-1].T, shocks[: h + 1], 1) ** 2).sum(axis=(0, 2))
            for h in range(len(leverage))
        ]
    )


def _hidden(model: Ecm, steps: int) -> Vector:
    """The share of variance that shrinking hides, at each step.

    Future shocks meet the errors in the coefficients too. Least squares' noise makes
    up for that; shrunk coefficients understate it, by the leverage of h rows together.
    """
    free, m = model.design.free, model.design.width
    rows = model.design.regressors()[:, free:]
    rows = rows - rows.mean(axis=0)
    sums = solve_triangular(model.triangle[free:m, free:m], rows.T, "T").T.cumsum(
        axis=0
    )
    spans = np.minimum(np.arange(1, steps + 1), min(max(len(rows) // 8, 1), _SETTLED))
    shares = [
        ((sums[h:] - sums[:-h]) ** 2).sum(axis=1).mean() / h
        for h in range(1, spans[-1] + 1)
    ]
    return np.array(shares)[spans - 1] * (1 - 1 / np.arange(1, steps + 1))
