"""Tests of what the model assumes of its shocks."""

from typing import NamedTuple

import numpy as np
from scipy import stats

from cointeig._arrays import Matrix, Vector
from cointeig.autocov import autocovariances
from cointeig.dynamics.ecm import Ecm


class Checks(NamedTuple):
    """P-values for each series' residuals. A small one speaks against the model."""

    autocorrelation: Vector
    """Ljung and Box's test."""
    volatility: Vector
    """The same test on the squares, which finds calm and wild spells."""
    normality: Vector
    """Jarque and Bera's test."""


def check_series(model: Ecm, lags: int) -> Checks:
    """Test each series alone, looking ``lags`` rows back."""
    residuals = model.residuals / model.residuals.std(axis=0)
    return Checks(
        _ljung_box(residuals, lags, model.design.lags),
        _ljung_box(residuals**2, lags, 0),
        stats.jarque_bera(residuals, axis=0).pvalue,
    )


def portmanteau(model: Ecm, lags: int) -> float:
    r"""The p-value of "no residual foretells any other", for least squares.

    .. math:: T^2 \sum_{j=1}^{h} \|C_j\|^2 / (T - j) \sim \chi^2(p^2 (h - k) - p r)

    :math:`C_j` are the autocovariances of the whitened residuals, and h is ``lags``.
    """
    (rows, p), r = model.residuals.shape, model.design.beta.shape[1]
    white = np.linalg.qr(model.residuals - model.residuals.mean(axis=0)).Q
    sizes = (autocovariances(white * np.sqrt(rows), lags)[1:] ** 2).sum(axis=(1, 2))
    statistic = rows**2 * np.sum(sizes / (rows - np.arange(1, lags + 1)))
    return float(stats.chi2.sf(statistic, p**2 * (lags - model.design.lags) - p * r))


def _ljung_box(series: Matrix, lags: int, fitted: int) -> Vector:
    from statsmodels.stats.diagnostic import acorr_ljungbox

    tests = (acorr_ljungbox(column, [lags], model_df=fitted) for column in series.T)
    return np.array([test["lb_pvalue"].item() for test in tests])
