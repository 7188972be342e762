"""Johansen's reduced-rank regression, and his two tests of the rank."""

from dataclasses import dataclass

import numpy as np
from scipy.linalg import solve_triangular

from cointeig._arrays import Matrix, Vector
from cointeig.eigen import fix_signs
from cointeig.johansen import null, vecm
from cointeig.johansen.deterministic import CASES, Deterministic
from cointeig.johansen.inflation import inflation
from cointeig.johansen.null import RankTest
from cointeig.johansen.terms import Terms
from cointeig.johansen.vecm import Criterion


@dataclass(frozen=True, eq=False)
class Analysis:
    """The canonical correlations of changes with lagged levels, and what follows.

    Columns stand in descending order of eigenvalue, so that at rank r the
    cointegration space is ``vectors[:, :r]``. Entry r of a statistic, p-value or
    critical value belongs to the hypothesis that the rank is r.
    """

    lags: int
    deterministic: Deterministic
    rows: int
    """T, the rows left after differencing and lagging."""
    odds: Vector
    """lambda / (1 - lambda), which keeps its digits as an eigenvalue nears 1."""
    vectors: Matrix
    """beta, scaled so that beta' S_11 beta = I."""
    restricted: Vector | None
    """Each vector's weight on the restricted constant or trend, if there is one."""
    shifts: Matrix
    """Each vector's weight on the step at each break: a row for each break."""
    adjustment: Matrix
    """alpha = S_01 beta."""
    scale: Vector
    """The typical change in each series."""
    triangle: Matrix
    """R of the restricted terms, lagged levels and changes, cleared of the rest."""
    breaks: tuple[float, ...]
    """The fraction of the rows that lies before each break."""
    extra: int
    """The number of seasonal dummies, regressors and pulses."""

    @property
    def eigenvalues(self) -> Vector:
        """The squared canonical correlations."""
        return self.odds / (1 + self.odds)

    def statistics(self, test: RankTest = "trace", correction: bool = False) -> Vector:
        r"""The likelihood ratio statistics for r = 0, ..., p - 1.

        .. math:: \text{trace}(r) = -T \sum_{i > r} \log(1 - \hat\lambda_i), \qquad
            \text{max}(r) = -T \log(1 - \hat\lambda_{r+1})

        With ``correction`` they are divided by :meth:`inflation`.
        """
        terms = self.rows * np.log1p(self.odds)
        plain = np.cumsum(terms[::-1])[::-1] if test == "trace" else terms
        return plain / self.inflation(test) if correction else plain

    def pvalues(self, test: RankTest = "trace", correction: bool = False) -> Vector:
        """The statistics' p-values, from their limit distributions."""
        found = self.statistics(test, correction)
        return null.pvalues(
            found, self._trends(), self.deterministic, test, self.breaks
        )

    def critical_values(self, test: RankTest = "trace", level: float = 0.05) -> Vector:
        """The values above which the statistics reject."""
        trends = self._trends()
        return null.critical_values(
            trends, level, self.deterministic, test, self.breaks
        )

    def rank(
        self, test: RankTest = "trace", level: float = 0.05, correction: bool = False
    ) -> int:
        """The first of r = 0, 1, ... that is not rejected, or p if all are."""
        return int(np.cumprod(self.pvalues(test, correction) < level).sum())

    def inflation(self, test: RankTest = "trace") -> Vector:
        """The factor by which a sample this short inflates each statistic."""
        return inflation(self.rows, len(self.odds), self.lags, test, self.extra)

    def sizes(self, test: RankTest = "trace", level: float = 0.05) -> Vector:
        """How often each uncorrected test would reject a true rank.

        This is close for independent random walks, and on the high side for r > 0.
        """
        bar = self.critical_values(test, level) / self.inflation(test)
        return null.pvalues(bar, self._trends(), self.deterministic, test, self.breaks)

    def _trends(self) -> np.ndarray:
        return np.arange(len(self.odds), 0, -1)


def analyse(
    y: Matrix,
    lags: int | None = None,
    deterministic: Deterministic = "constant",
    *,
    criterion: Criterion = "aic",
    max_lags: int | None = None,
    tolerance: float = vecm.EXACT,
    terms: Terms | None = None,
) -> Analysis:
    r"""Solve :math:`S_{10} S_{00}^{-1} S_{01} v = \lambda S_{11} v` without forming it.

    Cleared of the short-run terms, the lagged levels are :math:`Q_1 R_{11}` and the
    changes :math:`Q_1 R_{10} + Q_0 R_{00}`. If :math:`R_{10} R_{00}^{-1} = U D V'`
    then :math:`\lambda_i = d_i^2 / (1 + d_i^2)`, and the vectors are the columns of
    :math:`\sqrt{T} R_{11}^{-1} U`. ``lags=None`` chooses the lags by ``criterion``.

    Derived in :doc:`/book/11-johansen`.
    """
    n, p = y.shape
    if lags is None:
        lags = vecm.choose_lags(y, deterministic, criterion, max_lags, tolerance, terms)
    case, rows = CASES[deterministic], n - 1 - lags
    fixed = vecm.fixed_columns(n, lags, case, terms)
    cleared = fixed.free.shape[1] + p * lags
    triangle = vecm.factor(y, lags, fixed, tolerance)[cleared:, cleared:].copy()
    r11, r10, r00 = triangle[:-p, :-p], triangle[:-p, -p:], triangle[-p:, -p:]
    ratio = solve_triangular(r00, r10.T, trans="T", check_finite=False).T
    left, singular, _ = np.linalg.svd(ratio, full_matrices=False)
    weights = np.sqrt(rows) * solve_triangular(r11, left, check_finite=False)
    change = np.diff(y, axis=0)
    change -= (y[-1] - y[0]) / (n - 1)
    scale = np.sqrt(np.einsum("ti,ti->i", change, change) / (n - 1))
    vectors = fix_signs(weights[-p:], scale)
    signs = np.sign(np.sum(vectors * weights[-p:], axis=0))
    return Analysis(
        lags=lags,
        deterministic=deterministic,
        rows=rows,
        odds=singular**2,
        vectors=vectors,
        restricted=weights[0] * signs if case.restricted else None,
        shifts=weights[case.restricted : -p] * signs,
        adjustment=r10.T @ left * signs / np.sqrt(rows),
        scale=scale,
        triangle=triangle,
        breaks=_fractions(terms, lags) if terms else (),
        extra=fixed.free.shape[1] - case.free,
    )


def _fractions(terms: Terms, lags: int) -> tuple[float, ...]:
    """Where the breaks lie among the rows that neither lags nor pulses use up."""
    ends = np.cumsum(np.diff([0, *terms.breaks, terms.n]) - lags - 1)
    exact = ends[:-1] / ends[-1]
    # Rounded fractions recur, which saves simulating their limits again.
    rounded = exact.round(2)
    distinct = np.diff([0, *rounded, 1]).min() > 0.015
    return tuple((rounded if distinct else exact).tolist())
