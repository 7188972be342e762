"""Chang, Cheng and Yao's (2022) test of stationarity against unit roots.

A stationary series has much the same autocovariances in both halves of the sample,
while those of an integrated series grow with the sample. The test compares the second
half with the first or, if the series wanders as far as a random walk would, with a
fixed number. That number has no units and the statistic has the fourth power of the
series' units, so the decision can depend on them.

The statistics and decisions equal those of HDTSA on the samples in ``tests/reference``.
The critical values differ. HDTSA takes the smaller of the normal one and a cap, which
is 0.1 log N for a series that wanders and 100,000 otherwise. Here a series that wanders
gets 0.1 log N and any other the normal value, uncapped. On data of about unit scale the
decisions agree; in large units the cap rejects stationarity whatever the series.
"""

from typing import NamedTuple

import numpy as np
from scipy.special import ndtr

from cointeig._arrays import Vector

LAGS = 2
"""The largest lag in the statistic, the authors' K_0, as in HDTSA's ``Coint``."""

_C_KAPPA = 0.55


class Outcome(NamedTuple):
    """The statistic and its p-value, which is 0 or 1 if the test was ``truncated``."""

    statistic: float
    pvalue: float
    truncated: bool


def stationarity_test(x: Vector, lags: int = LAGS) -> Outcome:
    r"""Test that ``x`` is I(0), against I(d) for some d of at least 1.

    With :math:`\hat\gamma_1, \hat\gamma_2` the autocovariances of the two halves, each
    of N rows and centred on its own mean, the statistic is

    .. math:: T_n = \sum_{k=0}^{K_0} \hat\gamma_2(k)^2 .

    Less the same sum for the first half, it is approximately normal under the null. If
    the series wanders, the critical value at every level is :math:`0.1 \log N` instead.

    Described in :doc:`/book/11-johansen`.
    """
    size = x.std()
    z, half = (x - x.mean()) / size, len(x) // 2
    first = np.sum(_autocovariances(z[:half])[: lags + 1] ** 2)
    second = np.sum(_autocovariances(z[half : 2 * half])[: lags + 1] ** 2)
    statistic = float(second * size**4)
    if _wanders(z):
        return Outcome(statistic, float(statistic <= 0.1 * np.log(half)), True)

    # To first order, second - first is the sum of these terms over N.
    t = np.arange(2 * half - lags)
    terms = np.zeros(len(t))
    for k, gamma in enumerate(_autocovariances(z)[: lags + 1]):
        terms += 2 * gamma * (z[t] * z[t + k] - gamma) * np.sign(t + k - half + 0.5)
    error = np.sqrt(len(t) * long_run_variance(terms)) / half
    score = (second - first) / max(error, np.finfo(float).eps)
    return Outcome(statistic, float(ndtr(-score)), False)


def long_run_variance(x: Vector) -> float:
    """The sum of all autocovariances, under the quadratic spectral kernel.

    The bandwidth is the one that would be best for an AR(1) with the same first
    autocorrelation.
    """
    gamma = _autocovariances(x)
    if gamma[0] == 0:
        return 0.0
    rho = gamma[1] / gamma[0]
    bandwidth = 1.3221 * (4 * rho**2 / (1 - rho) ** 4 * len(x)) ** 0.2
    angle = 1.2 * np.pi * np.arange(1, len(x)) / max(bandwidth, 1e-6)
    weights = 3 * (np.sin(angle) / angle - np.cos(angle)) / angle**2
    return max(0.0, float(gamma[0] + 2 * weights @ gamma[1:]))


def _wanders(z: Vector) -> bool:
    """Whether the variance is large beside the long-run variance of the changes.

    Their ratio grows like N for a random walk and far more slowly for a stationary
    series, so N to the power 3/5 comes to lie between the two.
    """
    level = _autocovariances(z)[:2].mean()
    bound = _C_KAPPA * (len(z) // 2) ** 0.6 * long_run_variance(np.diff(z))
    return bool(level >= bound)


def _autocovariances(x: Vector) -> Vector:
    """At every lag from 0 to n - 1, with divisor n; the FFT gives them all at once."""
    n = len(x)
    return np.fft.irfft(np.abs(np.fft.rfft(x - x.mean(), 2 * n)) ** 2)[:n] / n
