r"""The regressions of the vector error-correction model, as one triangular factor.

.. math:: \nabla y_t = \Pi y_{t-1} + \sum_{i=1}^{k} \Gamma_i \nabla y_{t-i}
    + \text{deterministic terms} + \varepsilon_t

Seasons and regressors enter freely. A break at row b adds a step, lagged like the
levels, to the relations, and frees rows b to b + k with a pulse each. That is Johansen,
Mosconi and Nielsen's model for a shift in level.
"""

from collections.abc import Sequence
from typing import Literal, NamedTuple, TypeAlias

import numpy as np
from scipy.linalg import lapack

from cointeig._arrays import Matrix, Vector
from cointeig._progress import progress
from cointeig.exceptions import InputError
from cointeig.johansen.deterministic import CASES, Case, Deterministic
from cointeig.johansen.moments import moments
from cointeig.johansen.terms import Terms

Criterion: TypeAlias = Literal["aic", "hqic", "bic"]

EXACT = 1e-13
"""A residual below this fraction of the data's size is rounding, not noise."""

_MOST_LAGS = 12
_BLOCK = 16_384
# Moments cost less than a QR decomposition above this many rows times columns squared.
_WORTH_MOMENTS = 4e6
# They square the condition number, so this limit leaves about eleven digits.
_WELL_CONDITIONED = 300.0


class ExactFitError(InputError):
    """The model's other terms leave one series without any noise of its own."""

    def __init__(
        self, series: int, name: str | None = None, exog: tuple[str, ...] = ()
    ) -> None:
        super().__init__(series, name, exog)
        self.series, self.name, self.exog = series, name or f"y[:, {series}]", exog

    def __str__(self) -> str:
        if self.exog:
            return (
                f"Column {self.name} or one of its lags is collinear with the model's "
                f"other columns, among them the regressors {list(self.exog[:6])}. Drop "
                "it, or any regressor that is made from it."
            )
        return (
            f"Column {self.name} is fitted exactly by time, its own past and the other "
            "columns, so Johansen's likelihood has no maximum. It may be a date, a "
            "dummy, or a lag, difference or moving average of another column. Drop it."
        )


class Fixed(NamedTuple):
    """The model's columns that do not come from the series, on the rows it fits."""

    free: Matrix
    """The free powers of time, then :func:`short_run`."""
    restricted: Matrix
    """The power of time in the relations, if any, then the lagged steps."""


def fixed_columns(n: int, lags: int, case: Case, terms: Terms | None = None) -> Fixed:
    """The deterministic terms and the user's, for rows ``lags + 1`` to ``n - 1``."""
    powers = np.arange(lags + 1.0, n)[:, None] ** np.arange(case.free + case.restricted)
    free, restricted = powers[:, : case.free], powers[:, case.free :]
    if not terms:
        return Fixed(free, restricted)
    return Fixed(
        np.hstack([free, short_run(terms, lags, case)]),
        np.hstack([restricted, terms.steps()[lags:-1]]),
    )


def short_run(terms: Terms, lags: int, case: Case) -> Matrix:
    """``terms.short_run`` on the fitted rows, less any regressor that adds nothing.

    A user's pulse may fall on a row that the lags use up, or that a break frees.
    """
    columns = terms.short_run(lags)[lags + 1 :]
    if terms.exog is None:
        return columns
    first = max(terms.seasons - 1, 0)
    own = np.arange(first, first + terms.exog.shape[1])
    powers = np.arange(lags + 1.0, terms.n)[:, None] ** np.arange(case.free)
    basis = np.linalg.qr(np.hstack([powers, np.delete(columns, own, axis=1)]))[0]
    idle = []
    for i in own:
        new = columns[:, i] - basis @ (basis.T @ columns[:, i])
        new -= basis @ (basis.T @ new)
        if np.linalg.norm(new) <= EXACT * np.linalg.norm(columns[:, i]):
            idle.append(i)
        else:
            basis = np.column_stack([basis, new / np.linalg.norm(new)])
    return np.delete(columns, idle, axis=1)


def rows_needed(
    p: int, lags: int, deterministic: Deterministic, terms: Terms | None = None
) -> int:
    """The fewest rows that leave the residuals a covariance matrix of full rank."""
    case = CASES[deterministic]
    extra = terms.count(lags) + len(terms.breaks) if terms else 0
    return lags + 2 + case.free + case.restricted + p * (lags + 2) + extra


def default_max_lags(n: int, p: int, terms: Terms | None = None) -> int:
    """The cube root of n, but at most 12, and at most half the rows in regressors."""
    most = max(0, min(int(np.cbrt(n + 0.5)), _MOST_LAGS, n // (2 * p) - 2))
    if terms:
        room = (n - terms.count(most)) // (2 * p) - 2
        most = max(0, min(most, room, terms.most_lags()))
    return most


def choose_lags(
    y: Matrix,
    deterministic: Deterministic = "constant",
    criterion: Criterion = "aic",
    max_lags: int | None = None,
    tolerance: float = EXACT,
    terms: Terms | None = None,
) -> int:
    r"""The number of lagged differences that minimises an information criterion.

    .. math:: \log\det \hat\Omega_k + c_T \, k p^2 / T

    :math:`\hat\Omega_k` is the residual covariance matrix with :math:`\Pi` left free,
    and :math:`c_T` is 2, :math:`2 \log\log T` or :math:`\log T`. Every candidate is
    fitted to the same T rows, so one QR decomposition serves them all.
    """
    n, p = y.shape
    most = default_max_lags(n, p, terms) if max_lags is None else max_lags
    if most == 0:
        return 0
    rows = n - 1 - most
    fixed = fixed_columns(n, most, CASES[deterministic], terms)
    changes = factor(y, most, fixed, tolerance, levels_first=True)[:, -p:]
    # What k lags leave unexplained lies in the rows below those of the k-th lag.
    residual, log_det = changes[:0], np.empty(most + 1)
    for k, block in enumerate(changes[-p * (most + 1) :].reshape(-1, p, p)[::-1]):
        residual = _triangle(np.vstack([residual, block]))
        log_det[most - k] = 2 * np.log(np.abs(residual.diagonal())).sum()
    price = {"aic": 2, "hqic": 2 * np.log(np.log(rows)), "bic": np.log(rows)}[criterion]
    return int(np.argmin(log_det + price * np.arange(most + 1) * p**2 / rows))


def factor(
    y: Matrix, lags: int, fixed: Fixed, tolerance: float, *, levels_first: bool = False
) -> Matrix:
    """R of the QR decomposition of the model's columns.

    They stand in the order: free terms, lagged changes, restricted terms, lagged
    levels, changes. ``levels_first`` puts the lagged changes after the lagged levels.
    """
    n, p = y.shape
    known = np.hstack(fixed)
    order = column_order(p, lags, fixed, levels_first=levels_first)
    triangle = None
    if n * len(order) ** 2 > _WORTH_MOMENTS:
        triangle = _from_moments(y, known, lags, order)
    if triangle is None:
        change = np.diff(y, axis=0)
        lagged = [change[lags - i : n - 1 - i] for i in range(1, lags + 1)]
        levels = [fixed.restricted, y[lags:-1]]
        middle = levels + lagged if levels_first else lagged + levels
        triangle = _blocked_triangle([fixed.free, *middle, change[lags:]])

    # The series behind each column; the fixed columns count as series p.
    series = np.append([p] * known.shape[1], np.tile(np.arange(p), lags + 2))[order]
    # A change carries the rounding of the levels, so it is judged against their size.
    squares = np.tile(np.einsum("ti,ti->i", y, y), lags + 2)
    size = np.sqrt(np.append(np.einsum("ti,ti->i", known, known), squares))[order]
    size[size == 0] = 1.0
    identity = _first_identity(triangle / size, tolerance)
    if identity is not None:
        identity[series == p] = 0
        if identity.any():
            raise ExactFitError(int(series[identity >= 0.01 * identity.max()][-1]))
        raise InputError(
            "On the rows that the lags leave, the regressors in exog make up a "
            "constant, a trend or a break's step. Drop one, or use fewer lags."
        )
    return triangle


def column_order(
    p: int, lags: int, fixed: Fixed, *, levels_first: bool = False
) -> np.ndarray:
    """Where each column of :func:`factor` stands in the matrix of ``moments``."""
    free = fixed.free.shape[1]
    known = free + fixed.restricted.shape[1]
    start = known + p * lags
    lagged, levels = np.arange(known, start), np.r_[free:known, start : start + p]
    middle = [levels, lagged] if levels_first else [lagged, levels]
    return np.concatenate([np.arange(free), *middle, start + p + np.arange(p)])


def _from_moments(
    y: Matrix, known: Matrix, lags: int, order: np.ndarray
) -> Matrix | None:
    """R as a Cholesky factor, or None if that would cost digits.

    The series are first centred and roughly whitened, by a triangular matrix so that
    R stays triangular when that is undone.
    """
    (n, p), d = y.shape, known.shape[1]
    ones = np.flatnonzero((known == 1).all(axis=0))[:1]
    some = y[:: max(1, n // (3 * p + 20))]
    centre = some.mean(axis=0) * len(ones)
    colour = _triangle(some - centre)
    whiten, singular = lapack.dtrtri(colour)
    if singular or not np.isfinite(whiten).all():
        return None
    (gram,), (padded,) = moments(((y - centre) @ whiten)[None], known, lags)
    size = np.sqrt(padded)[order]
    if not size.all():
        return None
    triangle, failed = lapack.dpotrf(gram[np.ix_(order, order)] / np.outer(size, size))
    if failed or np.abs(lapack.dtrtri(triangle)[0]).max() > _WELL_CONDITIONED:
        return None
    columns = (triangle * size)[:, np.argsort(order)]
    columns[:, d:] = (columns[:, d:].reshape(-1, p) @ colour).reshape(len(order), -1)
    columns[:, -2 * p : -p] += columns[:, ones].sum(axis=1, keepdims=True) * centre
    return columns[:, order]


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
    for start in progress(range(0, len(parts[0]), _BLOCK), "blocks of rows"):
        block = np.concatenate([part[start : start + _BLOCK].T for part in parts]).T
        triangle = _triangle(np.vstack([triangle, block]) if start else block)
    return triangle


def _triangle(matrix: Matrix) -> Matrix:
    # LAPACK's recursive QR is the quickest on tall matrices.
    columns = matrix.shape[1]
    packed, _, _ = lapack.dgeqrt(min(32, *matrix.shape), matrix)
    return np.triu(packed[:columns])
