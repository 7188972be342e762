"""Johansen's tests as a second witness, for the small systems that suit his model.

The waves see only how fast a component is. The likelihood also sees it pull on the
other series, which is most of the evidence in a short sample.
"""

from functools import cached_property

import numpy as np
from scipy.special import ndtr, ndtri

from cointeig._arrays import Matrix, Vector
from cointeig.calibrated import weighted
from cointeig.calibrated.flips import Flips
from cointeig.calibrated.shapes import Shape
from cointeig.johansen import vecm
from cointeig.johansen.regression import Analysis, analyse
from cointeig.johansen.terms import Terms

MOST_SERIES, MOST_TRENDS = 12, 6
"""With more series or more trends than these, his tests err too often."""

ROUGHEST = 0.6
"""A few lags cannot imitate trends that are rougher than this."""

LAG_COST = 0.9
"""How far a needless lag may lower a normal score. A larger fall means that the lag
was needed, and too few lags are the usual cause of a false rejection."""

_ROWS, _LOOSEST, _LOOSEST_IF_ROUGH = 150, 0.9, 0.1


def consent(n: int, rough: bool = False) -> float:
    """The largest p-value by the waves at which the likelihood is asked.

    The longer the sample, the more surely a real error shows some speed, and the more
    likely it is that a claim for a slow component is a fault of the model.
    """
    return min(_LOOSEST_IF_ROUGH if rough else _LOOSEST, _ROWS / n)


class Likelihood:
    """The corrected trace tests, with lags chosen by BIC."""

    def __init__(self, y: Matrix, vectors: Matrix, terms: Terms, flips: Flips) -> None:
        self._y, self._vectors, self._terms, self._flips = y, vectors, terms, flips

    def scores(self, q: int, waves: float, shape: Shape) -> tuple[float, float] | None:
        """Two normal scores against q trends, or None if the tests are not asked.

        ``waves`` is the waves' own score, and ``shape`` that of the q components.

        The first relation, the claim that there is any, must survive more lags and
        allow for the volatility. In the first score later ones need not, since real
        relations are missed far more often than invented. In the second this one must
        too. Rough trends mislead the tests, so among them every relation must.
        """
        n, p = self._y.shape
        asked = p <= MOST_SERIES and q <= MOST_TRENDS and shape.roughness <= ROUGHEST
        if not (asked and ndtr(-waves) < consent(n, shape.rough) and self._fits):
            return None
        # The tests must have rejected every lower rank on their way here.
        ranks = slice(p - q + 1)
        plain, longer = (scores[ranks] for scores in self._scores)
        steady = self._flipped[ranks] if self._flips.volatile else plain
        if shape.rough:
            both = min(steady.min(), longer.min())
            return both, both
        checked = np.minimum(steady, longer + LAG_COST)
        usual = plain[1:].min(initial=checked[0])
        return usual, min(usual, checked[-1])

    @cached_property
    def _components(self) -> Matrix:
        # In these, near copies of a series keep their digits.
        return (self._y - self._y[0]) @ self._vectors

    @cached_property
    def _scores(self) -> list[Vector]:
        pvalues = (fit.pvalues(correction=True) for fit in self._fits)
        return [-ndtri(np.clip(each, 1e-300, 1 - 1e-15)) for each in pvalues]

    @cached_property
    def _flipped(self) -> Vector:
        """The better of two tests, since some spreads close mostly in wild spells."""
        model = self._components, self._fits[0].lags, self._terms
        even = np.minimum(weighted.scores(*model, weigh=False), self._scores[0])
        return np.maximum(weighted.scores(*model), even)

    @cached_property
    def _fits(self) -> list[Analysis]:
        """With BIC's lags and with more; none if they do not fit.

        More is one more, or two if AIC wants several lags and more than BIC does.
        """
        (n, p), terms = self._y.shape, self._terms
        if n < vecm.rows_needed(p, 1, "constant", terms):
            return []
        try:
            bic, aic = (
                vecm.choose_lags(self._components, criterion=criterion, terms=terms)
                for criterion in ("bic", "aic")
            )
            more = bic + (2 if aic >= 2 and aic > bic else 1)
            if n < vecm.rows_needed(p, more, "constant", terms):
                return []
            return [analyse(self._components, k, terms=terms) for k in (bic, more)]
        except vecm.ExactFitError:
            return []
