"""Sample autocovariance matrices (Section 2.2 of the paper)."""

import numpy as np

from cointeig._arrays import Matrix, Stack
from cointeig._progress import progress
from cointeig.exceptions import InputError


def autocovariances(y: Matrix, max_lag: int) -> Stack:
    r"""Sample autocovariance matrices at lags 0 to ``max_lag``.

    .. math:: \hat\Sigma_j = n^{-1} \sum_{t=1}^{n-j} (y_{t+j} - \bar y)(y_t - \bar y)'

    Derived in :doc:`/book/02-autocovariances`.
    """
    n = len(y)
    if not 0 <= max_lag < n:
        raise InputError(f"With {n} rows the lag must be 0 to {n - 1}, not {max_lag}.")
    centred = y - y.mean(axis=0)
    lags = progress(range(max_lag + 1), "Autocovariances")
    return np.stack([centred[j:].T @ centred[: n - j] for j in lags]) / n
