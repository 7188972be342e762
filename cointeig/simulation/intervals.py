"""The usual standard errors for a cointegrating slope, quick enough to simulate.

Each function returns the first series' slope on the first of the last q series, and its
standard error. The numbers equal statsmodels' and arch's, as the tests check, in a
small part of the time.
"""

import numpy as np
from arch.covariance.kernel import Bartlett

from cointeig._arrays import Matrix, Vector


def vecm_slope(y: Matrix, q: int) -> tuple[float, float]:
    """statsmodels' ``VECM`` with a constant, the true rank and lags chosen by AIC."""
    n, p = y.shape
    r, lags = p - q, vecm_lags(y)
    triangle = _triangle(y, lags, levels_at=lags)[-2 * p :, -2 * p :]
    levels, changes = np.split(triangle, 2, axis=1)
    axes = np.linalg.svd(np.linalg.qr(changes)[0][:p])[0]
    beta = np.linalg.solve(levels[:p], axes[:, :r])
    beta = beta @ np.linalg.inv(beta[:r])
    alpha = np.linalg.lstsq(levels @ beta, changes)[0]
    shocks = changes - levels @ beta @ alpha
    pull = alpha @ np.linalg.solve(shocks.T @ shocks / (n - 1 - lags), alpha.T)
    variance = _corner(levels[:, r:].T @ levels[:, r:]) * _corner(pull)
    return -beta[r, 0], np.sqrt(variance)


def dols_slope(y: Matrix, q: int) -> tuple[float, float]:
    """arch's ``DynamicOLS``, with :func:`dols_leads` and :func:`bandwidth`."""
    target, design = _leads_and_lags(y, q, dols_leads(y, q))
    inverse = np.linalg.inv(design.T @ design)
    slopes = inverse @ (target @ design)
    left = target - design @ slopes
    long_run = Bartlett(left, bandwidth(y, q), center=False).cov.long_run[0, 0]
    rows, columns = design.shape
    return slopes[0], np.sqrt(long_run * inverse[0, 0] * rows / (rows - columns))


def fmols_slope(y: Matrix, q: int) -> tuple[float, float]:
    """arch's ``FullyModifiedOLS``, with :func:`bandwidth`."""
    steps, rows = np.diff(y[:, -q:], axis=0), len(y) - 1
    both = np.column_stack([_static_residual(y, q)[1:], steps])
    kernel = Bartlett(both, bandwidth(y, q), center=False).cov
    long_run, one_sided = np.asarray(kernel.long_run), np.asarray(kernel.one_sided)
    leak = np.linalg.solve(long_run[1:, 1:], long_run[1:, 0])
    bias = rows * (one_sided[0, 1:] - leak @ one_sided[1:, 1:])
    x = y[1:, -q:] - y[1:, -q:].mean(axis=0)
    inverse = np.linalg.inv(x.T @ x)
    slopes = inverse @ ((y[1:, 0] - steps @ leak) @ x - bias)
    variance = (long_run[0, 0] - leak @ long_run[1:, 0]) * rows / (rows - q - 1)
    return slopes[0], np.sqrt(variance * inverse[0, 0])


def vecm_lags(y: Matrix) -> int:
    """The number of lagged changes, chosen by AIC from up to the cube root of n."""
    (n, p), most = y.shape, int(np.cbrt(len(y) + 0.5))
    blocks = _triangle(y, most, levels_at=0)[1 + p :, -p:].reshape(-1, p, p)
    squares = np.cumsum((blocks.mT @ blocks)[::-1], axis=0)[::-1]
    price = 2 * p**2 * np.arange(most + 1) / (n - 1 - most)
    return int(np.argmin(np.linalg.slogdet(squares)[1] + price))


def dols_leads(y: Matrix, q: int) -> int:
    """As many leads as lags, chosen by AIC from up to the cube root of n."""
    most = int(np.cbrt(len(y) + 0.5))
    target, design = _leads_and_lags(y, q, most)
    both = np.column_stack([design, target])
    last = np.linalg.cholesky(both.T @ both)[-1]
    columns = 1 + 2 * q * np.arange(1, most + 2)
    squares = np.cumsum(last[::-1] ** 2)[::-1][columns]
    return int(np.argmin(np.log(squares) + 2 * columns / len(target)))


def bandwidth(y: Matrix, q: int) -> int:
    """The Bartlett kernel's width that suits an AR(1) fitted to the static residual."""
    u = _static_residual(y, q)
    phi = min(float(u[1:] @ u[:-1] / (u[:-1] @ u[:-1])), 0.97)
    return int(np.ceil(np.cbrt(6 * len(y) * (phi / (1 - phi**2)) ** 2)))


def _triangle(y: Matrix, lags: int, levels_at: int) -> Matrix:
    """R for a constant, the lagged changes with the levels among them, the changes."""
    n, steps = len(y), np.diff(y, axis=0)
    blocks = [steps[lags - j : n - 1 - j] for j in range(1, lags + 1)]
    blocks.insert(levels_at, y[lags:-1])
    both = np.column_stack([np.ones(n - 1 - lags), *blocks, steps[lags:]])
    return np.linalg.cholesky(both.T @ both).T


def _static_residual(y: Matrix, q: int) -> Vector:
    y = y - y.mean(axis=0)
    x = y[:, -q:]
    return y[:, 0] - x @ np.linalg.solve(x.T @ x, y[:, 0] @ x)


def _leads_and_lags(y: Matrix, q: int, leads: int) -> tuple[Vector, Matrix]:
    """The first series, and the others' levels, a constant and ever further changes."""
    n, steps = len(y), np.diff(y[:, -q:], axis=0)
    shifts = sorted(range(-leads, leads + 1), key=abs)
    changes = [steps[leads + j : n - 1 - leads + j] for j in shifts]
    used = y[leads + 1 : n - leads]
    return used[:, 0], np.column_stack([used[:, -q:], np.ones(len(used)), *changes])


def _corner(matrix: Matrix) -> float:
    return float(np.linalg.inv(matrix)[0, 0])
