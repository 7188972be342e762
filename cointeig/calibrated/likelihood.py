"""Johansen's tests as a second witness, for the small systems that suit his model.

The waves see only how fast a component is. The likelihood also sees it pull on the
other series, which is most of the evidence in a short sample.
"""

from functools import cached_property

import numpy as np
from scipy.special import ndtri

from cointeig._arrays import Matrix, Vector
from cointeig.calibrated.flips import Flips, restandardise
from cointeig.johansen import null, vecm
from cointeig.johansen.inflation import inflation
from cointeig.johansen.regression import analyse
from cointeig.johansen.terms import Terms

MOST_SERIES, MOST_TRENDS = 12, 6
"""With more series or more trends than these, his tests err too often."""

LAG_COST = 0.9
"""How far a needless lag may lower a normal score. A larger fall means that the lag
was needed, and too few lags are the usual cause of a false rejection."""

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

        The first relation, the claim that there is any, must survive sign flips and
        more lags. In the first score later ones need not, since real relations are
        missed far more often than invented. In the second this one must too.
        """
        p = len(self._vectors)
        if p > MOST_SERIES or q > MOST_TRENDS or not self._scores:
            return None
        # The tests must have rejected every lower rank on their way here.
        usual = min(self._scores[0][: p - q + 1].min(), self._checked(0))
        return usual, min(usual, self._checked(p - q))

    @cached_property
    def _scores(self) -> list[Vector]:
        """For each rank, with BIC's lags and with more; none if they do not fit.

        More is one more, or two if AIC wants several lags and more than BIC does.
        """
        (n, p), terms = self._y.shape, self._terms
        # In the components, near copies of a series keep their digits.
        components = (self._y - self._y[0]) @ self._vectors
        if n < vecm.rows_needed(p, 1, "constant", terms):
            return []
        try:
            bic, aic = (
                vecm.choose_lags(components, criterion=criterion, terms=terms)
                for criterion in ("bic", "aic")
            )
            more = bic + (2 if aic >= 2 and aic > bic else 1)
            if n < vecm.rows_needed(p, more, "constant", terms):
                return []
            fits = [analyse(components, k, terms=terms) for k in (bic, more)]
        except vecm.ExactFitError:
            return []
        return [_score(fit.pvalues(correction=True)) for fit in fits]

    def _checked(self, rank: int) -> float:
        score, longer = (scores[rank] for scores in self._scores)
        if score > 0 and self._flips.volatile:
            q = len(self._vectors) - rank
            factor = inflation(self._flips.rows, q, 0, "trace")[0]
            draws = self._flips.traces(q) / factor
            chances = null.pvalues(draws, np.full(len(draws), q))
            score = restandardise(score, _score(chances))
        return min(score, longer + LAG_COST)


def _score(pvalues: Vector) -> Vector:
    return -ndtri(np.clip(pvalues, 1e-300, 1 - 1e-15))
