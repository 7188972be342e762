r"""A prior that pulls the coefficients of many series towards a few shared ones.

Its centre is a model with 2k + 1 numbers: all spreads close at one speed, and at each
lag all spreads repeat one share of their change and all trends another. How far the
coefficients may stray from it is chosen by the marginal likelihood.

Explained in :doc:`/book/20-forecasts`.
"""

from collections.abc import Callable
from functools import cache
from itertools import product
from typing import NamedTuple

import numpy as np
from scipy.linalg import block_diag, cholesky, solve_triangular

from cointeig._arrays import Matrix, triangle_of
from cointeig.dynamics.design import Design

# The logarithms of the rows of data that the prior is worth, for the drift, the
# spreads and the first lag; the power of the lag by which that grows; and a tilt. At a
# tilt of 2 all combinations of the series count alike. Lower ones trust the large
# principal components more, which in the limit is a factor model.
_START, _LOWEST, _HIGHEST = (4, 6, 6, 2, 2), (-12, -4, -4, 0, -6), (10, 12, 14, 8, 2)


class Prior(NamedTuple):
    r"""The penalty :math:`\|W (B - M)\|^2` on the coefficients B."""

    weights: Matrix
    centre: Matrix


def choose_prior(design: Design) -> Prior:
    """The likeliest prior. Seasons, regressors and trends in time are not shrunk."""
    p, r = design.beta.shape
    z, changes = design.regressors(), design.changes()
    rows, free, drift = len(z), design.free, int(design.drift)
    # With the drift after the other free terms, dropping rows clears those out.
    order = [*range(drift, free), *range(drift), *range(free, design.width)]
    triangle = triangle_of(np.hstack([z[:, order], changes]))
    spare = free - drift
    x, y = triangle[spare:, spare:-p], triangle[spare:, -p:]
    covariance = y[drift:].T @ y[drift:] / rows
    centre = np.zeros((design.width, p))
    centre[free:] = _pooled(design, x[drift:, drift:], y[drift:], covariance)
    y = y - x[:, drift:] @ centre[free:]

    scale = np.sqrt(covariance.diagonal())
    sizes, axes = np.linalg.eigh(covariance / np.outer(scale, scale))
    # Spreads are measured against a typical change in them, and lagged changes along
    # the principal axes of their correlations.
    spreads = triangle_of(cholesky(covariance) @ design.beta)
    units = block_diag(np.eye(drift), spreads, *[axes.T * scale] * design.lags)
    x = np.linalg.solve(units.T, x.T).T
    gram, cross, total = x.T @ x, x.T @ y, y.T @ y
    log_lags = np.log(np.arange(design.lags) + 1)[:, None]
    log_sizes = np.log(np.maximum(sizes, 1e-14))

    def worth(point: tuple[int, ...]) -> np.ndarray:
        on_drift, on_spreads, on_lags, decay, tilt = point
        short_run = on_lags + decay * log_lags + tilt * log_sizes / 2
        # Beyond this a coefficient is at its centre anyway, and more would cost digits.
        short_run = np.minimum(short_run, log_sizes + np.log(1e4 * rows))
        return np.exp([*[on_drift] * drift, *[on_spreads] * r, *short_run.ravel()])

    @cache
    def surprise(point: tuple[int, ...]) -> float:
        """Minus twice the logarithm of the marginal likelihood, up to a constant."""
        prior = worth(point)
        root = cholesky(gram + np.diag(prior), lower=True, check_finite=False)
        explained = solve_triangular(root, cross, lower=True, check_finite=False)
        misfit = np.linalg.slogdet(total - explained.T @ explained).logabsdet
        return (rows - spare) * misfit + p * np.log(root.diagonal() ** 2 / prior).sum()

    weights = np.zeros((len(units), design.width))
    weights[:, order[spare:]] = np.sqrt(worth(_descend(surprise)))[:, None] * units
    return Prior(weights, centre)


def _pooled(design: Design, x: Matrix, y: Matrix, covariance: Matrix) -> Matrix:
    """The shared coefficients, by generalised least squares."""
    beta, (p, r) = design.beta, design.beta.shape
    # The change in the series that goes with a unit change in each spread.
    pull = np.linalg.solve(beta.T @ covariance @ beta, beta.T @ covariance)
    parts = [beta @ pull] * (r > 0) + [np.eye(p) - beta @ pull] * (r < p)
    blocks = [(0, pull)] * (r > 0)
    blocks += [(r + i * p, part) for i in range(design.lags) for part in parts]
    shapes = np.zeros((len(blocks), x.shape[1], p))
    for shape, (row, block) in zip(shapes, blocks, strict=True):
        shape[row : row + len(block)] = block
    whiten = solve_triangular(cholesky(covariance), np.eye(p))
    fitted = (x @ shapes @ whiten).reshape(len(blocks), y.size)
    return np.tensordot(np.linalg.lstsq(fitted.T, (y @ whiten).ravel())[0], shapes, 1)


def _descend(cost: Callable[[tuple[int, ...]], float]) -> tuple[int, ...]:
    """Walk downhill on whole numbers, so that rounding cannot move the answer."""
    point: tuple[int, ...] = _START
    for size, i, sign in product((2, 2, 1), range(len(point)), (1, -1)):
        while _LOWEST[i] <= point[i] + sign * size <= _HIGHEST[i]:
            moved = (*point[:i], point[i] + sign * size, *point[i + 1 :])
            if not cost(moved) < cost(point) - 1e-3:
                break
            point = moved
    return point
