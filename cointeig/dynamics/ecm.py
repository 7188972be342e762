"""The error-correction model, estimated by least squares with the vectors held."""

from dataclasses import dataclass

import numpy as np
from scipy.linalg import solve_triangular

from cointeig._arrays import Matrix, Stack, triangle_of
from cointeig.dynamics.design import Design, independent
from cointeig.dynamics.shrinkage import Prior, choose_prior
from cointeig.exceptions import InputError


@dataclass(frozen=True, eq=False)
class Ecm:
    """An estimated model. ``coefficients`` has a column for each series' equation."""

    design: Design
    coefficients: Matrix
    """A row for each of the design's regressors."""
    residuals: Matrix
    covariance: Matrix
    """Omega, the shocks' covariance matrix, with the number of residuals as divisor."""
    unbiased: Matrix
    """The same, allowing for the coefficients that were fitted."""
    freedom: float
    """The residuals' degrees of freedom."""
    triangle: Matrix
    """R of the QR decomposition of the regressors and levels, with a prior's rows."""
    prior: Prior | None

    @property
    def alpha(self) -> Matrix:
        """The adjustment speeds: p by r."""
        return split(self.design, self.coefficients)[0]

    @property
    def gammas(self) -> Stack:
        """The short-run matrices: lags by p by p."""
        return split(self.design, self.coefficients)[1]

    def root(self) -> Matrix:
        """F such that the coefficients' covariance is F F' times the shocks'."""
        m = self.design.width
        return solve_triangular(self.triangle[:m, :m], np.eye(m))

    def alpha_stderr(self) -> Matrix:
        """Standard errors of ``alpha``. The vectors converge fast enough to ignore."""
        spreads = self.root()[self.design.free :][: self.design.beta.shape[1]]
        return np.sqrt(np.outer(self.unbiased.diagonal(), (spreads**2).sum(axis=1)))


def split(design: Design, coefficients: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Alpha and the Gammas out of a matrix of coefficients, or out of a stack."""
    p, r = design.beta.shape
    spreads, lagged = np.split(coefficients[..., design.free :, :], [r], axis=-2)
    gammas = lagged.reshape(*lagged.shape[:-2], design.lags, p, p)
    return spreads.mT, np.moveaxis(gammas.mT, -3, 0)


def estimate(design: Design, shrink: bool = False) -> Ecm:
    """Regress each series' change on the design's regressors.

    With ``shrink``, a prior from ``shrinkage.py`` enters as extra
    rows. Derived in :doc:`/book/18-error-correction`.
    """
    z, changes = design.regressors(), design.changes()
    (rows, m), p = z.shape, changes.shape[1]
    unshrunk = design.free if shrink else m
    if not independent(np.hstack([z[:, :unshrunk], changes])).all():
        raise InputError(
            "Some series is fitted exactly by time and the past of the series, so it "
            "has no shock of its own. It may be a date, a dummy, or a lag, difference "
            "or moving average of another column. Drop it."
        )
    levels = design.levels(design)
    prior = choose_prior(design) if shrink else None
    weights, centre = prior or (z[:0], np.zeros((m, p)))
    padding = np.zeros((len(weights), levels.shape[1]))
    stacked = np.block([[z, levels, changes], [weights, padding, weights @ centre]])
    triangle = triangle_of(stacked)
    coefficients = solve_triangular(triangle[:m, :m], triangle[:m, -p:])
    residuals = changes - z @ coefficients
    left = triangle[m:, -p:]
    freedom = rows - m + len(weights)
    return Ecm(
        design=design,
        coefficients=coefficients,
        residuals=residuals,
        covariance=left.T @ left / rows,
        unbiased=left.T @ left / freedom,
        freedom=freedom,
        triangle=triangle[: m + levels.shape[1], :-p],
        prior=prior,
    )
