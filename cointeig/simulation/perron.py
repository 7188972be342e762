"""The Phillips-Perron test of Tables 2 and 3, for all components at once.

The tables call it "PP.test", the name of an R function whose manual gives these
settings: a constant and a trend, and a short Bartlett window. Testing half a million
components one by one with arch would take longer than all the rest of the tables.
"""

from functools import cache

import numpy as np

from cointeig._arrays import Mask, Matrix, Vector


def short_window(n: int) -> int:
    """R's default number of lags in the long-run variance."""
    return int(4 * (n / 100) ** 0.25)


def statistics(x: Matrix, lags: int) -> Vector:
    r"""Each column's corrected t-statistic, allowing a constant and a trend.

    .. math:: Z_t = \frac{\gamma}{\lambda} t
        - \frac{(\lambda^2 - \gamma^2) \, T}{2 \lambda \sqrt{Q}}

    Here :math:`t` is the Dickey-Fuller statistic from :math:`T` differences,
    :math:`\gamma^2` and :math:`\lambda^2` are the residuals' variance and long-run
    variance, and :math:`Q` is the sum of squares of the detrended lagged level.
    """
    level, change = _detrended(x[:-1].T), _detrended(np.diff(x.T))
    rows = level.shape[1]
    squares = np.vecdot(level, level)
    slope = np.vecdot(level, change) / squares
    residuals = change - slope[:, None] * level
    covariances = [
        np.vecdot(residuals[:, k:], residuals[:, : rows - k]) / rows
        for k in range(lags + 1)
    ]
    bartlett = 1 - np.arange(lags + 1) / (lags + 1)
    variance = covariances[0]
    long_run = 2 * bartlett @ covariances - variance
    t = slope * np.sqrt(squares * (rows - 3) / (rows * variance))
    correction = (long_run - variance) * rows / (2 * np.sqrt(long_run * squares))
    return np.sqrt(variance / long_run) * t - correction


def rejects_unit_root(x: Matrix) -> Mask:
    """Whether each column looks stationary at the 1% level."""
    return statistics(x, short_window(len(x))) < _critical_value(len(x) - 1)


@cache
def _critical_value(rows: int) -> float:
    from statsmodels.tsa.adfvalues import mackinnoncrit

    return float(mackinnoncrit(regression="ct", nobs=rows)[0])


def _detrended(series: Matrix) -> Matrix:
    """Each row less its least-squares line."""
    time = np.arange(series.shape[1]) - (series.shape[1] - 1) / 2
    centred = series - series.mean(axis=1, keepdims=True)
    return centred - np.outer(centred @ time / (time @ time), time)
