"""Johansen's tests as a second witness, for the small systems that suit his model.

The waves see only how fast a component is. The likelihood also sees it pull on the
other series, which is most of the evidence in a short sample.
"""

from functools import cached_property

import numpy as np
from scipy.special import ndtri

from cointeig._arrays import Matrix, Vector
from cointeig.calibrated.flips import Flips, restandardise
from cointeig.johansen import null, regression, vecm
from cointeig.johansen.inflation import inflation
from cointeig.johansen.terms import Terms

MOST_SERIES, MOST_TRENDS = 12, 6
"""With more series or more trends than these, his tests err too often."""

_ROWS, _LOOSEST = 150, 0.9


def consent(n: int) -> float:
    """The largest p-value by the waves at which the likelihood is asked.

    The longer the sample, the more surely a real error shows some speed, and the more
    likely it is that a claim for a slow component is a fault of the model.
    """
    return min(_LOOSEST, _ROWS / n)


class Likelihood:
    """The corrected trace tests, with lags chosen by BIC."""

    def __init__(self, y: Matrix, vectors: Matrix, terms: Terms, flips: Flips) -> None:
        self._y, self._vectors, self._terms, self._flips = y, vectors, terms, flips
        self.consent = -ndtri(consent(len(y)))
        """:func:`consent` as a normal score."""

    def scores(self, q: int) -> tuple[float, float] | None:
        """Two normal scores against q trends, or None if the tests are not asked.

        Sign flips guard the first relation, the claim that there is any. In the first
        score they leave later ones alone, since real relations are missed far more
        often than invented. In the second they correct this one too.
        """
        p = len(self._vectors)
        if p > MOST_SERIES or q > MOST_TRENDS or (scores := self._scores) is None:
            return None
        # The tests must have rejected every lower rank on their way here.
        usual = min(scores[: p - q + 1].min(), self._flipped(scores[0], p))
        return usual, min(usual, self._flipped(scores[p - q], q))

    @cached_property
    def _scores(self) -> Vector | None:
        n, p = self._y.shape
        if n < vecm.rows_needed(p, 1, "constant", self._terms):
            return None
        # In the components, near copies of a series keep their digits.
        components = (self._y - self._y[0]) @ self._vectors
        try:
            fit = regression.analyse(components, criterion="bic", terms=self._terms)
        except vecm.ExactFitError:
            return None
        return _score(fit.pvalues(correction=True))

    def _flipped(self, score: float, q: int) -> float:
        if score <= 0 or not self._flips.volatile:
            return score
        draws = self._flips.traces(q) / inflation(self._flips.rows, q, 0, "trace")[0]
        return restandardise(score, _score(null.pvalues(draws, np.full(len(draws), q))))


def _score(pvalues: Vector) -> Vector:
    return -ndtri(np.clip(pvalues, 1e-300, 1 - 1e-15))
