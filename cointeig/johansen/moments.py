"""The moment matrix of the error-correction model, without building its regressors.

Pad the changes with zeros. The product of two of their lags then depends only on how
far apart they are, so k lags need k + 1 matrix products and not k squared. A level is
an earlier level plus changes, which gives the levels' products with every lag from one
more. The few rows that the padding added are taken out again at the end.
"""

import numpy as np

from cointeig._arrays import Matrix, Stack
from cointeig._progress import progress


def moments(y: Stack, fixed: Matrix, lags: int) -> tuple[Stack, Matrix]:
    """Z'Z for each sample in ``y``, and its diagonal before the padding came out.

    A row of Z holds a row of ``fixed``, the changes at lags 1 to ``lags``, the lagged
    levels and the changes. The second result is the scale of the rounding in the first.
    """
    count, n, p = y.shape
    m, d = n - 1, fixed.shape[1]
    change, level = y[:, 1:] - y[:, :-1], y[:, :-1]
    shifts = progress(range(lags + 1), "lags")
    apart = np.stack([change[:, j:].mT @ change[:, : m - j] for j in shifts], axis=1)
    with_level = (level.mT @ change)[:, None] + apart.cumsum(axis=1) - apart

    # Until the end the blocks stand as: changes at lags 0 to k, then levels.
    lag = np.arange(lags + 1)
    both_ways = np.concatenate([apart[:, :0:-1].mT, apart], axis=1)
    blocks = np.zeros((count, lags + 2, lags + 2, p, p))
    blocks[:, :-1, :-1] = both_ways[:, lags + lag - lag[:, None]]
    blocks[:, -1, :-1], blocks[:, :-1, -1] = with_level, with_level.mT
    blocks[:, -1, -1] = level.mT @ level + lags * y[:, -1:].mT @ y[:, -1:]
    width = (lags + 2) * p
    gram = np.empty((count, d + width, d + width))
    gram[:, d:, d:] = blocks.swapaxes(2, 3).reshape(count, width, width)
    parts = [change[:, lags - j : m - j] for j in lag] + [level[:, lags:]]
    gram[:, :d] = np.concatenate(
        [np.broadcast_to(fixed.T @ fixed, (count, d, d))]
        + [fixed.T @ part for part in parts],
        axis=-1,
    )
    gram[:, d:, :d] = gram[:, :d, d:].mT
    padded = gram.diagonal(axis1=1, axis2=2).copy()

    outer = np.r_[:lags, m : m + lags]
    at = outer[:, None] - lag
    added = change[:, at.clip(0, m - 1)] * ((at >= 0) & (at < m))[..., None]
    added = np.concatenate([added, y[:, outer.clip(0, m), None]], axis=2)
    edges = added.reshape(count, 2 * lags, width)
    gram[:, d:, d:] -= edges.mT @ edges
    order = np.r_[:d, d + p : d + width, d : d + p]
    return gram[:, order[:, None], order], padded[:, order]
