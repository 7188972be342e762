"""How far a short sample inflates Johansen's statistics, and what that does to size.

When the number of trends q is not small beside the number of rows T, the eigenvalues
of independent random walks spread out as Wachter's distribution (Onatski and Wang,
2018), like those of a multivariate regression with q responses, 2q regressors under
test and s q residual degrees of freedom. Comparing that distribution's mean and upper
edge with their values as T grows gives a factor for each test. The lagged changes count
as lost degrees of freedom, which makes this a variant of Reinsel and Ahn's correction.
``scripts/johansen_size.py`` checks it by simulation. The factors are accurate at rank
0. With relations present they are too large, so that the corrected tests are cautious.
"""

import numpy as np
from scipy.special import xlog1py

from cointeig._arrays import Vector
from cointeig.johansen.null import RankTest


def inflation(rows: int, p: int, lags: int, test: RankTest, extra: int = 0) -> Vector:
    """The factor by which the statistic for each r = 0, ..., p - 1 is too large.

    At r = 0 it is close to ``rows / (rows - p * (lags + 0.5))``. ``extra`` counts
    the seasonal dummies, regressors and pulses.

    Described in :doc:`/book/11-johansen`.
    """
    q = np.arange(p, 0, -1)
    s = (rows - p * lags - extra - q) / q
    if test == "trace":
        # The mean of -log(1 - lambda), which tends to 2q / T.
        mean = xlog1py(s + 2, 2 / s) - xlog1py(s + 1, 1 / s) + xlog1py(s - 1, -1 / s)
        return rows * mean / (2 * q)
    edge = ((np.sqrt(2 * s + 2) + np.sqrt(s)) / (s + 2)) ** 2
    return -rows * np.log1p(-edge) / ((1 + np.sqrt(2)) ** 2 * q)
