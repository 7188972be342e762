r"""The regression among slow waves that estimates the space and its uncertainty.

With u a first estimate of an error and w the common trends, it is

.. math:: u_{t-1} + \nabla u_t / (1 - \phi) = d' w_{t-1} + g' \nabla w_t + e_t,

fitted to the weights of the slowest cosines only. At :math:`\phi = 0` it is Hwang and
Sun's transformed and augmented regression. Here the answers for all :math:`\phi` are
averaged by their likelihood. Derived in :doc:`/book/19-inference`.
"""

from dataclasses import dataclass

import numpy as np
from scipy.special import ndtri

from cointeig._arrays import Matrix, Stack, Vector, triangle_of
from cointeig.exceptions import InputError
from cointeig.inference.band import (
    Band,
    paths,
    remove_seasons,
    residual,
    slow_band,
    span,
    weights,
)
from cointeig.inference.persistence import average, noisiness
from cointeig.inference.space import FTest, Space

_WIDTH = 1.2
"""The band leaves this many times n^(2/3) degrees of freedom, unless it is halved."""

_FEWEST = 12
"""A band is not halved if that would leave fewer degrees of freedom."""

_LEVEL = 0.05
"""The level of the test that halves the band."""

_FAR = 2
"""Vectors whose errors are this many times slower than the best are plainly off."""

_SINGULAR = 1e-11


@dataclass(frozen=True, eq=False)
class Regression:
    """A sample made ready, and the band on which it is judged."""

    y: Matrix
    """The series less their seasonal means, in units of ``scale``."""
    scale: Vector
    known: Matrix
    terms: Matrix
    band: Band
    rank: int
    df: int

    def fit(self, first: Matrix, trends: Matrix) -> tuple[Space, Vector]:
        """Correct a ``first`` estimate. Also each residual's :func:`noisiness`."""
        band, q, rows = self.band, trends.shape[1], len(self.y) - 1
        design, triangle = np.linalg.qr(
            np.hstack([band.changes @ trends, band.levels @ trends])
        )
        # Now the trends' levels, net of their changes, are orthonormal.
        trends = trends @ np.linalg.inv(triangle[q:, q:])
        levels, changes = band.levels @ first, band.changes @ first
        on_levels, on_changes = design.T @ levels, design.T @ changes
        levels, changes = levels - design @ on_levels, changes - design @ on_changes
        design = np.hstack([band.known, design])
        share = 1 - np.sum(design**2, axis=1)
        delay, deviation, squares = average(levels, changes, share, rows)
        left = levels + delay * changes
        left /= np.linalg.norm(left, axis=0)
        factors = _volatility(_shocks(self.y, self.terms, first, trends), design, q)
        space = Space(
            first=first / self.scale[:, None],
            trends=trends / self.scale[:, None],
            shift=(on_levels + delay * on_changes)[q:],
            factors=np.sqrt(squares / self.df)[:, None, None] * factors,
            doubts=(deviation * on_changes[q:]).T,
            correlation=left.T @ left,
            persistence=1 - 1 / delay,
            df=self.df,
        )
        return space, noisiness(left, share, delay, rows)

    def split(self, vectors: Matrix) -> tuple[Matrix, Matrix]:
        """The r fastest combinations, led by any known ``vectors``, and the trends."""
        errors, others = np.split(components(self.band, vectors), [self.rank], axis=1)
        horizon = max(round(len(self.y) / len(self.band.levels)), 1)
        return errors, common_trends(self.y, self.known, errors, others, horizon)

    def test(self, vectors: Matrix) -> FTest:
        """Whether the independent columns of ``vectors`` lie in the space.

        The trends are estimated with the hypothesis imposed, which keeps the level
        when errors are slow. That fails if the vectors give a trend and not an error,
        so vectors that are plainly off are held against the freely estimated trends.
        """
        first, trends = self.split(vectors * self.scale[:, None])
        best, free = self.split(vectors[:, :0])
        if self._slowness(first) > _FAR * self._slowness(best):
            trends = free
        return self.fit(first, trends)[0].test(vectors.shape[1])

    def _slowness(self, errors: Matrix) -> float:
        """The largest ratio of levels' to changes' squares among their combinations."""
        inverse = np.linalg.inv(np.linalg.qr(self.band.changes @ errors, mode="r"))
        return float(np.linalg.norm(self.band.levels @ errors @ inverse, 2) ** 2)


def estimate(
    y: Matrix, rank: int, known: Matrix | None = None, seasonal: Matrix | None = None
) -> tuple[Space, Regression]:
    """Estimate a space of dimension 0 < ``rank`` < p.

    The columns of ``known``, such as a trend, steps and stationary regressors, may act
    on levels or on changes. ``seasonal`` holds dummies. A constant is always allowed.
    The band is halved for as long as an error is too noisy in it to pass as an AR(1).
    """
    n, p = y.shape
    known = np.empty((n, 0)) if known is None else known
    seasonal = np.empty((n, 0)) if seasonal is None else seasonal
    y = remove_seasons(y - y[0], seasonal)
    scale = np.maximum(np.abs(np.diff(y, axis=0)).mean(axis=0), np.finfo(float).tiny)
    y = y / scale
    terms, cycle = span(known[:-1], known[1:]), span(seasonal[1:])
    spent = 2 * (p - rank) + terms.shape[1]
    needed = spent + cycle.shape[1] + rank + 5
    if n < needed:
        raise InputError(
            f"Too few rows: standard errors for {p} series of rank {rank}, with the "
            f"fit's other terms, need at least {needed}, and the data have {n}. Use a "
            "longer sample, or fewer series."
        )
    spare = min(max(int(_WIDTH * n ** (2 / 3)), 2 * rank + 4), n - 2 - spent)
    while True:
        waves = spare + spent
        band = slow_band(y, terms, waves)
        # Seasonal means were fitted to all waves, and cost the band only its share.
        lost = band.known.shape[1] + round(float(np.sum(weights(cycle, waves) ** 2)))
        df = max(waves - 2 * (p - rank) - lost, rank + 2)
        regression = Regression(y, scale, known, terms, band, rank, df)
        space, noise = regression.fit(*regression.split(np.empty((p, 0))))
        spare //= 2
        if noise.max() < -ndtri(_LEVEL / rank) or spare < max(_FEWEST, 2 * rank):
            return space, regression


def components(band: Band, vectors: Matrix) -> Matrix:
    """Combinations of ``vectors``, then of all else, each from fastest to slowest.

    A combination is fast if its changes are large beside its levels. Neither units nor
    any mixing of the series alters the result, and errors of unlike speeds come apart.
    """
    triangle = triangle_of(band.changes)
    if np.abs(triangle.diagonal()).min() < _SINGULAR * np.sqrt(len(band.changes)):
        raise InputError(
            "Some combination of the series has no random movement at long periods, "
            "once the fit's other terms are removed. Drop any column that is a trend, "
            "a dummy or a cycle, or that is also among the regressors."
        )
    axes = np.linalg.qr(triangle @ vectors, mode="complete")[0]
    blocks = np.split(np.linalg.solve(triangle, axes), [vectors.shape[1]], axis=1)
    return np.hstack(
        [
            block @ np.linalg.svd(band.levels @ block, full_matrices=False)[2][::-1].T
            for block in blocks
        ]
    )


def common_trends(
    y: Matrix, known: Matrix, errors: Matrix, others: Matrix, horizon: int
) -> Matrix:
    """The combinations whose moves over ``horizon`` rows no error predicts.

    Regressing on these, and not on some of the series, is what lets any series adjust.
    """
    basis = span(known[:-horizon], known[horizon:])
    response = residual(y[:-horizon] @ errors, basis).T @ (y[horizon:] - y[:-horizon])
    return others - errors @ np.linalg.solve(response @ errors, response @ others)


def _shocks(y: Matrix, terms: Matrix, errors: Matrix, trends: Matrix) -> Matrix:
    """Each error's own news at each date."""
    changes = np.diff(y, axis=0)
    basis = span(terms, changes @ trends)
    past, news = residual(y[:-1] @ errors, basis), residual(changes @ errors, basis)
    return news - past * np.sum(past * news, axis=0) / np.sum(past**2, axis=0)


def _volatility(shocks: Matrix, design: Matrix, q: int) -> Stack:
    """For each error, the root of White's covariance of the last q slopes.

    It is relative to the usual one, so about an identity under constant volatility.
    """
    waves, columns = design.shape
    influence = paths(design, len(shocks))
    leverage, slopes = np.sum(influence**2, axis=1), influence[:, -q:]
    roots = []
    for variance in (shocks**2 / np.mean(shocks**2, axis=0)).T:
        # Residuals understate the variance if the regressors lean on turbulent dates.
        kept = (waves - leverage @ variance) / (waves - columns)
        values, axes = np.linalg.eigh(slopes.T * variance @ slopes / max(kept, 0.5))
        roots.append(axes * np.sqrt(np.maximum(values, 0)) @ axes.T)
    return np.array(roots)
