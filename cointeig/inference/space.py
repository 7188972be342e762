"""An estimated cointegration space with its uncertainty, and what follows from it."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy.special import fdtrc

from cointeig._arrays import Matrix, Stack, Vector


class FTest(NamedTuple):
    """An F statistic, its two degrees of freedom and its p-value."""

    statistic: float
    df: tuple[int, int]
    pvalue: float


@dataclass(frozen=True, eq=False)
class Space:
    r"""The true space is that of ``first - trends @ d``, for an unknown q by r ``d``.

    ``shift`` estimates ``d``. Its error in column i is :math:`F_i z_i + b_i \xi_i`.
    The :math:`z_i` are standard normal, with ``correlation`` from one column to
    another. The :math:`\xi_i` are independent, and stand for not knowing how
    persistent each error is.
    """

    first: Matrix
    trends: Matrix
    shift: Matrix
    factors: Stack
    """The r matrices :math:`F_i`."""
    doubts: Matrix
    """The r rows :math:`b_i`."""
    correlation: Matrix
    persistence: Vector
    """Each error's AR(1) coefficient, as its slow waves show it."""
    df: int

    @property
    def vectors(self) -> Matrix:
        """A basis of the estimated space."""
        return self.first - self.trends @ self.shift

    def normalized(self, subjects: list[int]) -> tuple[Matrix, Matrix]:
        """The basis with an identity in rows ``subjects``, and its standard errors."""
        inverse = np.linalg.inv(self.vectors[subjects])
        solved = self.vectors @ inverse
        solved[subjects] = np.eye(len(subjects))
        # To first order, an error e in d moves the solved basis by moves @ e @ inverse.
        moves = self.trends - solved @ self.trends[subjects]
        variances = [
            np.sum(inverse * (self._covariance(move) @ inverse), axis=0)
            for move in moves
        ]
        return solved, np.sqrt(variances)

    def strength(self, subjects: list[int]) -> float:
        """The t-ratio of the determinant by which :meth:`normalized` divides."""
        slopes = np.linalg.solve(self.vectors[subjects], self.trends[subjects])
        deviation = np.sqrt(self._covariance(slopes).sum())
        return float(1 / deviation) if deviation else np.inf

    def test(self, s: int) -> FTest:
        """Wald's test that the first s columns of ``d`` are zero.

        For s > 1 it takes the usual F approximation to the Hotelling-Lawley trace.
        """
        q = len(self.shift)
        factors, doubts = self.factors[:s], self.doubts[:s]
        covariance = np.einsum(
            "ij,iac,jbc->iajb", self.correlation[:s, :s], factors, factors
        )
        for i, doubt in enumerate(doubts):
            covariance[i, :, i] += np.outer(doubt, doubt)
        stacked = self.shift[:, :s].T.ravel()
        wald = stacked @ np.linalg.solve(covariance.reshape(q * s, -1), stacked)
        df = q * s, min(q, s) * (self.df - s - 1) + 2
        statistic = float(wald / self.df * df[1] / (min(q, s) * df[0]))
        return FTest(statistic, df, float(fdtrc(*df, statistic)))

    def _covariance(self, rows: Matrix) -> Matrix:
        """That of the r numbers ``rows[i] @ d[:, i]``. One row may serve for all."""
        noise = np.sum(rows[..., None] * self.factors, axis=1)
        doubt = np.sum(rows * self.doubts, axis=1)
        return self.correlation * (noise @ noise.T) + np.diag(doubt**2)
