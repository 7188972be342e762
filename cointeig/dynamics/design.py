r"""The columns of the error-correction regression, and the choice of its lags.

.. math:: \nabla y_t = \Phi d_t + \alpha s_{t-1}
    + \sum_{i=1}^{k} \Gamma_i \nabla y_{t-i} + \varepsilon_t,
    \qquad s_t = \beta' y_t - \mu_t
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from cointeig._arrays import Mask, Matrix, triangle_of

_EXACT = 1e-10


class Known(NamedTuple):
    """What is known of some dates without seeing the series. Each has a row a date."""

    free: Matrix
    """d, the terms that enter every equation: a constant, seasons, regressors."""
    means: Matrix
    """mu, what each relation moves around."""
    restricted: Matrix
    """The terms whose weights in mu were estimated, other than those in d."""

    def rows(self, rows: slice | np.ndarray) -> "Known":
        """The same for some of the dates."""
        return Known(*(part[rows] for part in self))


@dataclass(frozen=True, eq=False)
class Design:
    """A sample, its cointegrating vectors and a number of lagged changes."""

    y: Matrix
    beta: Matrix
    lags: int
    known: Known
    drift: bool = False
    """Whether the first free term is a constant that may be shrunk towards zero."""

    @classmethod
    def with_constant(cls, y: Matrix, beta: Matrix, lags: int) -> "Design":
        """The usual model: a constant in each equation, and spreads of mean zero."""
        ones = np.ones((len(y), 1))
        known = Known(ones, ones * (y @ beta).mean(axis=0), ones[:, :0])
        return cls(y, beta, lags, known, drift=True)

    @property
    def free(self) -> int:
        """The number of free terms."""
        return self.known.free.shape[1]

    @property
    def width(self) -> int:
        """The number of coefficients in each equation."""
        p, r = self.beta.shape
        return self.free + r + p * self.lags

    def changes(self) -> Matrix:
        """The left-hand sides, for all rows but the first ``lags + 1``."""
        return np.diff(self.y[self.lags :], axis=0)

    def regressors(self) -> Matrix:
        """Free terms, last spreads and lagged changes, a row for each change."""
        k, steps = self.lags, np.diff(self.y, axis=0)
        spreads = (self.y @ self.beta - self.known.means)[k:-1]
        lagged = [steps[k - i : -i] for i in range(1, k + 1)]
        return np.hstack([self.known.free[k + 1 :], spreads, *lagged])

    def levels(self, sample: "Design") -> Matrix:
        """What an error in ``sample``'s beta or mu would multiply, for each change."""
        # A constant that is shrunk cannot absorb the origin.
        centred = self.y - self.drift * sample.y.mean(axis=0)
        both = np.hstack([self.known.restricted, centred @ sample.trends()])
        return both[self.lags : -1]

    def trends(self) -> Matrix:
        """Weights that complete beta to a basis, chosen without regard to units."""
        scale = np.diff(self.y, axis=0).std(axis=0)[:, None]
        basis = np.linalg.qr(self.beta * scale, mode="complete").Q
        return basis[:, self.beta.shape[1] :] / scale

    def rows_needed(self, shrunk: bool) -> int:
        """The fewest rows that leave the shocks a covariance matrix of full rank."""
        unshrunk = self.free if shrunk else self.width
        return (
            self.lags + 2 + unshrunk + self.known.restricted.shape[1] + len(self.beta)
        )


def choose_lags(longest: Design) -> int:
    r"""The lags, up to those of ``longest``, with the least corrected AIC.

    .. math:: \log\det \hat\Omega + \frac{2 m p + p (p + 1)}{T - m - p - 1}

    An equation has m coefficients, and every candidate is fitted to the same T rows.
    The plain AIC divides by T, and takes too many lags when m is not small beside it.
    """
    changes = longest.changes()
    rows, p = changes.shape
    triangle = triangle_of(np.hstack([longest.regressors(), changes]))
    scores = []
    for m in longest.width - p * np.arange(longest.lags, -1, -1):
        left = triangle[m:, -p:]
        price = (2 * m * p + p * (p + 1)) / max(rows - m - p - 1, 1e-9)
        scores.append(np.linalg.slogdet(left.T @ left).logabsdet + price)
    return int(np.argmin(scores))


def independent(columns: Matrix) -> Mask:
    """Which columns are not combinations of those before them."""
    kept = np.ones(columns.shape[1], dtype=bool)
    while True:
        some = columns[:, kept]
        pivots = np.zeros(some.shape[1])
        pivots[: len(some)] = np.abs(triangle_of(some).diagonal())
        exact = pivots <= _EXACT * np.linalg.norm(some, axis=0)
        if not exact.any():
            return kept
        kept[np.flatnonzero(kept)[np.argmax(exact)]] = False
