"""How a shock travels through the model. Derived in :doc:`/book/20-forecasts`."""

from collections.abc import Iterator, Sequence
from itertools import islice

import numpy as np
from scipy.stats import invwishart

from cointeig._arrays import Matrix, Seed, Stack
from cointeig.dynamics.ecm import Ecm, split


def travel(
    alpha: np.ndarray, beta: Matrix, gammas: np.ndarray, impact: np.ndarray
) -> Iterator[np.ndarray]:
    r"""The levels :math:`\Psi_h` ``impact`` at h = 0, 1, ..., of one model or many."""
    level, recent = impact, [impact]
    while True:
        yield level
        change = alpha @ (beta.T @ level)
        for gamma, past in zip(gammas, recent, strict=False):
            change += gamma @ past
        level, recent = level + change, [change, *recent[: len(gammas)]]


def responses(model: Ecm, steps: int, impact: Matrix) -> Stack:
    """Entry (h, i, j) is series i, h steps after the shock ``impact[:, j]``."""
    path = travel(model.alpha, model.design.beta, model.gammas, impact)
    return np.stack(list(islice(path, steps + 1)))


def impacts(covariance: np.ndarray, order: Sequence[int] | None) -> np.ndarray:
    """Uncorrelated shocks of one standard deviation, or unit ones if no ``order``.

    A series' shock moves at once only itself and those after it in ``order``.
    """
    if order is None:
        return np.broadcast_to(np.eye(covariance.shape[-1]), covariance.shape)
    back = np.argsort(order)
    root = np.linalg.cholesky(covariance[..., order, :][..., order])
    return root[..., back, :][..., back]


def bands(
    model: Ecm,
    steps: int,
    order: Sequence[int] | None,
    coverage: float,
    draws: int,
    rng: Seed,
) -> tuple[Stack, Stack]:
    """Quantiles of the responses of models drawn around the estimate.

    The covariance matrix is inverse Wishart and the coefficients, given it, normal.
    The cointegrating vectors are held.
    """
    rng = np.random.default_rng(rng)
    (m, p), freedom = model.coefficients.shape, model.freedom
    scale = np.sqrt(model.unbiased.diagonal())
    units = np.outer(scale, scale)
    drawn = invwishart.rvs(freedom, freedom * model.unbiased / units, draws, rng)
    covariances = drawn.reshape(draws, p, p) * units
    noise = rng.standard_normal((draws, m, p)) @ np.linalg.cholesky(covariances).mT
    alpha, gammas = split(model.design, model.coefficients + model.root() @ noise)
    path = travel(alpha, model.design.beta, gammas, impacts(covariances, order))
    tails = [(1 - coverage) / 2, (1 + coverage) / 2]
    limits = np.stack(
        [np.quantile(at, tails, axis=0) for at in islice(path, steps + 1)]
    )
    return limits[:, 0], limits[:, 1]


def variance_shares(model: Ecm, steps: int, order: Sequence[int]) -> Stack:
    """Entry (h, i, j) is shock j's share of series i's forecast variance at h + 1."""
    paths = responses(model, steps - 1, impacts(model.covariance, order))
    variances = np.cumsum(paths**2, axis=0)
    return variances / variances.sum(axis=2, keepdims=True)
