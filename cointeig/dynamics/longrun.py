"""Where the model settles and how fast. Derived in :doc:`/book/18-error-correction`."""

from itertools import islice

import numpy as np

from cointeig._arrays import Matrix, Vector
from cointeig.dynamics.ecm import Ecm
from cointeig.dynamics.responses import travel

_FORGOTTEN, _LONGEST = 1e-3, 100_000


def largest_root(model: Ecm) -> float:
    """The largest modulus among the roots other than the p - r that equal 1.

    These drive the spreads and the changes. The model is stable if it is below 1.
    """
    beta, gammas = model.design.beta, model.gammas
    p, r = beta.shape
    change = np.hstack([model.alpha, *gammas])
    size = change.shape[1]
    older = np.eye(size)[r : size - p]
    companion = np.vstack([np.eye(r, size) + beta.T @ change, change, older])[:size]
    return float(np.abs(np.linalg.eigvals(companion)).max(initial=0))


def spread_paths(model: Ecm, steps: int) -> Matrix:
    r"""What is expected to remain of a unit surprise in each spread, at 0 to ``steps``.

    .. math:: g_j(h) = \beta_j' \Psi_h \Omega \beta_j / \beta_j' \Omega \beta_j

    The surprise comes with the moves in all series that usually go with it.
    """
    beta = model.design.beta
    impact = model.covariance @ beta
    impact = impact / (beta * impact).sum(axis=0)
    path = islice(travel(model.alpha, beta, model.gammas, impact), steps + 1)
    return np.array([(beta * level).sum(axis=0) for level in path])


def half_lives(model: Ecm) -> Vector:
    r"""The steps after which each of :func:`spread_paths` stays within one half.

    Between steps the decay is taken to be geometric, so that one relation without
    lagged changes has :math:`\log(1/2) / \log|1 + \beta'\alpha|`. A spread that
    does not settle has an infinite half-life.
    """
    root, r = largest_root(model), model.design.beta.shape[1]
    if root >= 1 or r == 0:
        return np.full(r, np.inf)
    steps = int(np.log(_FORGOTTEN) / np.log(max(root, 0.5))) + 2 * model.design.lags
    sizes = np.abs(spread_paths(model, min(steps, _LONGEST)))
    last = len(sizes) - 1 - np.argmax(sizes[::-1] >= 0.5, axis=0)
    lives = np.full(r, np.inf)
    for j in np.flatnonzero(last < len(sizes) - 1):
        above, below = np.log(np.maximum(sizes[last[j] :, j][:2], 1e-300))
        lives[j] = last[j] + (above - np.log(0.5)) / (above - below)
    return lives


def long_run_impact(model: Ecm) -> Matrix:
    r"""Granger's C: the lasting effect on each series of a unit shock to each.

    .. math:: C = \beta_\perp (\alpha_\perp' \Gamma \beta_\perp)^{-1} \alpha_\perp',
        \qquad \Gamma = I - \sum_i \Gamma_i

    It is a corner of the inverse of Gamma bordered by alpha and beta.
    """
    beta, (p, r) = model.design.beta, model.design.beta.shape
    gamma = np.eye(p) - model.gammas.sum(axis=0)
    bordered = np.block([[gamma, model.alpha], [beta.T, np.zeros((r, r))]])
    return np.linalg.inv(bordered)[:p, :p]


def permanent(model: Ecm) -> Matrix:
    r"""Each series without the part that is expected to fade: a random walk.

    .. math:: C \Big(y_t - \sum_i \Gamma_i y_{t-i}\Big)

    Its steps are :math:`C(\varepsilon_t + \Phi d_t)`, and it is given the mean of its
    series. Before the sample the series are taken to have moved at their mean pace.
    """
    y, k = model.design.y, model.design.lags
    pace = (y[-1] - y[0]) / (len(y) - 1)
    padded = np.vstack([y[0] - np.outer(np.arange(k, 0, -1), pace), y])
    filtered = y - sum(
        padded[k - i : -i] @ gamma.T for i, gamma in enumerate(model.gammas, 1)
    )
    walks = filtered @ long_run_impact(model).T
    return walks + (y - walks).mean(axis=0)
