"""The calibrated rule: each component's evidence, and the rank that follows.

Derived in :doc:`/book/16-calibrated`.
"""

from collections.abc import Callable
from functools import cache
from typing import Literal, NamedTuple, TypeAlias

import numpy as np

from cointeig._arrays import Matrix, Vector
from cointeig.calibrated import null
from cointeig.calibrated.flips import Flips, restandardise
from cointeig.calibrated.likelihood import Likelihood
from cointeig.calibrated.shapes import Fits, Shape
from cointeig.calibrated.waves import (
    band,
    flattened_speeds,
    gain,
    slow_waves,
    speed,
    step_waves,
    wave_eigenanalysis,
)
from cointeig.eigen import fix_signs
from cointeig.johansen.terms import Terms

LEVEL = 0.02
"""The default level of the tests."""

Doubt: TypeAlias = Literal["noise", "model", "rough"]


class Evidence(NamedTuple):
    """What speaks against one component being a trend, in units of speed."""

    shape: Shape
    """The spectrum by which the waves were flattened."""
    waves: float
    """Its speed after that, and after any sign flips."""
    likelihood: float | None = None
    """The speed with the same p-value as Johansen's tests, if they were asked."""
    cautious: float | None = None
    """The same, had those tests allowed for volatility and more lags at this rank."""
    excused: float | None = None
    """Its speed if it is flattened by a noisy walk that it resembles, if any."""

    @property
    def statistic(self) -> float:
        """The stronger of the two witnesses."""
        return max(self.waves, self.likelihood or 0.0)


class Analysis(NamedTuple):
    """The components, slowest first, before any level is chosen."""

    eigenvalues: Vector
    vectors: Matrix
    evidence: tuple[Evidence, ...]
    statistics: Vector
    waves: int
    scale: Vector
    flipped: bool


class Decision(NamedTuple):
    """The rank. A component is an error exactly when its p-value is below the level,
    which is exactly when its statistic exceeds its critical value."""

    rank: int
    critical_values: Vector
    pvalues: Vector
    doubt: Doubt | None
    """What else could explain the slowest error."""


def analyse(y: Matrix, terms: Terms | None = None) -> Analysis:
    """Order the combinations of the columns of ``y``, and weigh each in turn."""
    n, p = y.shape
    terms, waves = terms or Terms(n), band(n, p)
    cleaned = without_terms(y, terms)
    z, steps = slow_waves(cleaned, waves), step_waves(n, waves, terms.breaks)
    eigenvalues, vectors = wave_eigenanalysis(z, steps)
    z = z @ vectors

    @cache
    def speeds(shape: Shape) -> Vector:
        if shape == Shape():
            return speed(eigenvalues, waves)
        return flattened_speeds(z, steps, shape.spectrum(gain(n, waves)))

    flips = Flips(cleaned, vectors, terms.breaks)
    flipped = bool(terms.breaks) or flips.volatile
    likelihood = Likelihood(y, vectors, terms, flips)
    evidence = _weigh(
        speeds,
        Fits(z, n, steps),
        flips if flipped else None,
        likelihood,
        null.Scores(p, waves),
    )
    # No component is ranked behind a slower one.
    statistics = np.maximum.accumulate([one.statistic for one in evidence])
    change = np.diff(y, axis=0)
    scale = np.sqrt(np.einsum("ti,ti->i", change, change) / len(change))
    vectors = fix_signs(vectors, scale)
    return Analysis(eigenvalues, vectors, evidence, statistics, waves, scale, flipped)


def _weigh(
    speeds: Callable[[Shape], Vector],
    fits: Fits,
    flips: Flips | None,
    likelihood: Likelihood,
    table: null.Scores,
) -> tuple[Evidence, ...]:
    """The evidence on each component, up to one that is an error at every level."""
    evidence: list[Evidence] = []
    for i in range(table.walks):
        q, shape = i + 1, fits.slower(i)
        fast = speeds(shape)[i]
        if not table.can_test(q):
            evidence.append(Evidence(shape, fast))
            continue
        score = plain = float(table.score(fast, q))
        # A score below 0 is significant at no level, so it need not be corrected.
        if flips and score > 0:
            draws = null.Scores(table.walks, flips.waves).score(flips.speeds(q), q)
            score = restandardise(score, draws)
        found = Evidence(shape, fast if score == plain else table.speed(score, q))
        if score < null.SURE and (
            both := likelihood.scores(q, score, fits.together(i))
        ):
            usual, cautious = (table.speed(min(s, null.SURE), q) for s in both)
            found = found._replace(likelihood=usual, cautious=cautious)
            score = max(score, both[0])
        if score > 0 and (lookalike := fits.lookalike(i)):
            found = found._replace(excused=speeds(lookalike)[i])
        evidence.append(found)
        if score >= null.SURE:
            return (*evidence, *(Evidence(shape, s) for s in speeds(shape)[q:]))
    return tuple(evidence)


def decide(analysis: Analysis, level: float = LEVEL) -> Decision:
    """Hold component q against the fastest combination of q walks, for q = 1, 2, ...

    The first to exceed its critical value is an error, and so are all after it. They
    keep that critical value, and each p-value is the smallest met so far.
    """
    statistics, p = analysis.statistics, len(analysis.statistics)
    critical = null.critical_values(p, analysis.waves, level)
    pvalues = np.minimum.accumulate(null.pvalues(statistics, analysis.waves))
    exceeds = np.flatnonzero(statistics > critical)
    trends = int(exceeds[0]) if len(exceeds) else p
    critical = critical[np.minimum(np.arange(p), trends)]
    doubt = _doubt(analysis.evidence[trends], critical[trends]) if trends < p else None
    return Decision(p - trends, critical, pvalues, doubt)


def _doubt(error: Evidence, critical: float) -> Doubt | None:
    if error.excused is not None and error.excused <= critical:
        return "noise"
    if error.cautious is None or error.waves > critical:
        return None
    if error.cautious <= critical:
        return "model"
    return "rough" if error.shape.rough else None


def without_terms(y: Matrix, terms: Terms) -> Matrix:
    """``y`` less its seasonal means and a multiple of each regressor.

    These are stationary, so removing them changes no relation. They are fitted to the
    changes, where no trend can disturb the fit.
    """
    known = np.hstack([terms.seasonal(), terms.regressors()])
    if not known.shape[1]:
        return y
    known = (known - known.mean(axis=0)) / known.std(axis=0)
    design = np.column_stack([known, terms.steps(), np.arange(len(y))])
    slopes = np.linalg.lstsq(np.diff(design, axis=0), np.diff(y, axis=0))[0]
    return y - known @ slopes[: known.shape[1]]
