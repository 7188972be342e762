"""The augmented Dickey-Fuller statistic, in time and memory that suit long samples.

It equals that of statsmodels' ``adfuller``, which keeps a whole regression for each lag
that it tries. Here one triangular factor serves them all.
"""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from cointeig._arrays import Matrix, Vector, triangle_of
from cointeig._progress import progress
from cointeig.exceptions import InputError

_BLOCK = 4096


def statistic(x: Vector, degree: int) -> float:
    r"""The t-ratio of :math:`\rho`, with a polynomial in time of ``degree`` 0 or 1.

    .. math:: \Delta x_t = a + b t + \rho x_{t-1}
        + \sum_{j=1}^{k} c_j \Delta x_{t-j} + e_t

    AIC chooses k, up to :math:`12 (n / 100)^{1/4}`, on the rows that every k can use.
    """
    n, fixed = len(x), degree + 2
    most = min(int(np.ceil(12 * (n / 100) ** 0.25)), n // 2 - fixed)
    # Leaving out the last regressors adds their entries' squares to the residual's.
    response = _factor(x, degree, most)[fixed:, -1]
    squares = np.cumsum(response[::-1] ** 2)[::-1]
    with np.errstate(divide="ignore"):
        aic = (n - 1 - most) * np.log(squares) + 2 * np.arange(most + 1)
    lags = int(np.argmin(aic))

    factor = _factor(x, degree, lags)
    order = [*range(fixed - 1), *range(fixed, fixed + lags), fixed - 1, -1]
    level_last = triangle_of(factor[:, order])
    (level, effect), (_, residual) = level_last[-2:, -2:]
    error = abs(residual) / np.sqrt(n - 1 - 2 * lags - fixed)
    if error <= 1e-15 * np.abs(x).max():
        raise InputError(
            "The Dickey-Fuller regression fits a component exactly, so the data hold a "
            "deterministic series. Drop it, or use rule='acf'."
        )
    return float(np.sign(level) * effect / error)


def _factor(x: Vector, degree: int, lags: int) -> Matrix:
    """R in the QR decomposition of (polynomial, level, lagged changes, change)."""
    changes = sliding_window_view(np.diff(x), lags + 1)
    levels, time = x[lags:-1], np.linspace(-1, 1, len(changes))
    factor: Matrix = np.zeros((degree + lags + 3,) * 2)
    for start in progress(range(0, len(changes), _BLOCK), "Dickey-Fuller"):
        rows = slice(start, start + _BLOCK)
        now, before = changes[rows, -1], changes[rows, :-1][:, ::-1]
        polynomial = np.vander(time[rows], degree + 1)
        block = np.column_stack([polynomial, levels[rows], before, now])
        factor = triangle_of(np.vstack([factor, block]))
    return factor
