r"""A prior that pulls the coefficients of many series towards a few shared ones.

Its centre is a model with 2k + 1 numbers: all spreads close at one speed, and at each
lag all spreads repeat one share of their change and all trends another. How far the
coefficients may stray from it is chosen by the marginal likelihood.

Explained in :doc:`/book/20-forecasts`.
"""

from collections.abc import Callable
from functools import cache
from itertools import product

import numpy as np
from scipy.linalg import block_diag, cholesky, solve_triangular

from cointeig._arrays import Matrix
from cointeig.dynamics.design import Design

# The logarithms of the rows of data that the prior is worth, for the drift, the
# spreads and the first lag, and the power of the lag by which that grows.
_START, _LOWEST, _HIGHEST = (4, 6, 6, 2), (-12, -4, -4, 0), (10, 12, 12, 6)


def choose_prior(design: Design) -> tuple[Matrix, Matrix]:
    r"""Rows W and a centre M, for the penalty :math:`\|W (B - M)\|^2` on coefficients.

    Seasons, regressors and trends in time are not shrunk.
    """
    p, r = design.beta.shape
    z, changes = design.regressors(), design.changes()
    rows, free, drift = len(z), design.free, int(design.drift)
    # With the drift after the other free terms, dropping rows clears those out.
    order = [*range(drift, free), *range(drift), *range(free, design.width)]
    triangle = np.linalg.qr(np.hstack([z[:, order], changes]), mode="r")
    spare = free - drift
    x, y = triangle[spare:, spare:-p], triangle[spare:, -p:]
    covariance = y[drift:].T @ y[drift:] / rows
    centre = np.zeros((design.width, p))
    centre[free:] = _pooled(design, x[drift:, drift:], y[drift:], covariance)
    y = y - x[:, drift:] @ centre[free:]

    # Each regressor is measured against a typical change in it.
    spreads = np.linalg.qr(cholesky(covariance) @ design.beta, mode="r")
    lagged = [np.diag(np.sqrt(covariance.diagonal()))] * design.lags
    units = block_diag(np.eye(drift), spreads, *lagged)
    x = solve_triangular(units, x.T, trans="T").T
    gram, cross, total = x.T @ x, x.T @ y, y.T @ y
    log_lags = np.repeat(np.log(np.arange(design.lags) + 1), p)

    def worth(point: tuple[int, ...]) -> np.ndarray:
        short_run = point[2] + point[3] * log_lags
        return np.exp(np.concatenate([[point[0]] * drift, [point[1]] * r, short_run]))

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
    return weights, centre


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
    for size, i, sign in product((2, 1), range(len(point)), (1, -1)):
        while _LOWEST[i] <= point[i] + sign * size <= _HIGHEST[i]:
            moved = (*point[:i], point[i] + sign * size, *point[i + 1 :])
            if not cost(moved) < cost(point) - 1e-3:
                break
            point = moved
    return point
