r"""The regressions of the vector error-correction model, as one triangular factor.

.. math:: \nabla y_t = \Pi y_{t-1} + \sum_{i=1}^{k} \Gamma_i \nabla y_{t-i}
    + \text{deterministic terms} + \varepsilon_t
"""

from collections.abc import Sequence
from typing import Literal, TypeAlias

import numpy as np
from scipy.linalg import lapack

from cointeig._arrays import Matrix, Vector
from cointeig.exceptions import InputError
from cointeig.johansen.deterministic import CASES, Case, Deterministic

Criterion: TypeAlias = Literal["aic", "hqic", "bic"]

EXACT = 1e-13
"""A residual below this fraction of the data's size is rounding, not noise."""

_MOST_LAGS = 12
_BLOCK = 16_384


class ExactFitError(InputError):
    """The model's other terms leave one series without any noise of its own."""

    def __init__(self, series: int, name: str | None = None) -> None:
        super().__init__(series, name)
        self.series, self.name = series, name or f"y[:, {series}]"

    def __str__(self) -> str:
        return (
            f"Column {self.name} is fitted exactly by time, its own past and the other "
            "columns, so Johansen's likelihood has no maximum. It may be a date, a "
            "dummy, or a lag, difference or moving average of another column. Drop it."
        )


def rows_needed(p: int, lags: int, deterministic: Deterministic) -> int:
    """The fewest rows that leave the residuals a covariance matrix of full rank."""
    case = CASES[deterministic]
    return lags + 2 + case.free + case.restricted + p * (lags + 2)


def default_max_lags(n: int, p: int) -> int:
    """The cube root of n, but at most 12, and at most half the rows in regressors."""
    return max(0, min(int(np.cbrt(n + 0.5)), _MOST_LAGS, n // (2 * p) - 2))


def choose_lags(
    y: Matrix,
    deterministic: Deterministic = "constant",
    criterion: Criterion = "aic",
    max_lags: int | None = None,
    tolerance: float = EXACT,
) -> int:
    r"""The number of lagged differences that minimises an information criterion.

    .. math:: \log\det \hat\Omega_k + c_T \, k p^2 / T

    :math:`\hat\Omega_k` is the residual covariance matrix with :math:`\Pi` left free,
    and :math:`c_T` is 2, :math:`2 \log\log T` or :math:`\log T`. Every candidate is
    fitted to the same T rows, so one QR decomposition serves them all.
    """
    n, p = y.shape
    most = default_max_lags(n, p) if max_lags is None else max_lags
    if most == 0:
        return 0
    rows = n - 1 - most
    changes = factor(y, most, CASES[deterministic], tolerance, levels_first=True)[
        :, -p:
    ]
    # What k lags leave unexplained lies in the rows below those of the k-th lag.
    residual, log_det = changes[:0], np.empty(most + 1)
    for k, block in enumerate(changes[-p * (most + 1) :].reshape(-1, p, p)[::-1]):
        residual = _triangle(np.vstack([residual, block]))
        log_det[most - k] = 2 * np.log(np.abs(residual.diagonal())).sum()
    price = {"aic": 2, "hqic": 2 * np.log(np.log(rows)), "bic": np.log(rows)}[criterion]
    return int(np.argmin(log_det + price * np.arange(most + 1) * p**2 / rows))


def factor(
    y: Matrix, lags: int, case: Case, tolerance: float, *, levels_first: bool = False
) -> Matrix:
    """R of the QR decomposition of the model's columns.

    They stand in the order: free powers of time, lagged changes, restricted power of
    time, lagged levels, changes. ``levels_first`` puts the lagged changes after the
    lagged levels.
    """
    n, p = y.shape
    powers = np.arange(lags + 1.0, n)[:, None] ** np.arange(case.free + case.restricted)
    change = np.diff(y, axis=0)
    lagged = [change[lags - i : n - 1 - i] for i in range(1, lags + 1)]
    levels = [powers[:, case.free :], y[lags:-1]]
    middle = levels + lagged if levels_first else lagged + levels
    parts = [powers[:, : case.free], *middle, change[lags:]]
    triangle = _blocked_triangle(parts)

    # The series behind each column; the powers of time count as series p.
    series = np.tile(np.arange(p), lags + 2)
    series = np.insert(series, 0 if levels_first else p * lags, [p] * case.restricted)
    series = np.insert(series, 0, [p] * case.free)
    # A change carries the rounding of the levels, so it is judged against their size.
    size = np.append(np.linalg.norm(y, axis=0), 1.0)[series]
    size[size == 0] = 1.0
    size[series == p] = np.linalg.norm(powers, axis=0)
    identity = _first_identity(triangle / size, tolerance)
    if identity is not None:
        identity[series == p] = 0
        raise ExactFitError(int(series[identity >= 0.01 * identity.max()][-1]))
    return triangle


def _first_identity(triangle: Matrix, tolerance: float) -> Vector | None:
    """Absolute weights of the first combination of columns that vanishes, if any."""
    pivots = np.maximum(np.abs(triangle.diagonal()), tolerance / 2)
    np.fill_diagonal(triangle, np.copysign(pivots, triangle.diagonal()))
    weights = np.abs(lapack.dtrtri(triangle)[0])
    sound = weights.max(axis=0) < 1 / tolerance
    return None if sound.all() else weights[:, np.argmin(sound)]


def _blocked_triangle(parts: Sequence[Matrix]) -> Matrix:
    """R of the parts set side by side, without holding all their rows at once."""
    triangle = np.empty((0, sum(part.shape[1] for part in parts)))
    for start in range(0, len(parts[0]), _BLOCK):
        block = np.concatenate([part[start : start + _BLOCK].T for part in parts]).T
        triangle = _triangle(np.vstack([triangle, block]) if start else block)
    return triangle


def _triangle(matrix: Matrix) -> Matrix:
    # LAPACK's recursive QR is the quickest on tall matrices.
    columns = matrix.shape[1]
    packed, _, _ = lapack.dgeqrt(min(32, *matrix.shape), matrix)
    return np.triu(packed[:columns])
