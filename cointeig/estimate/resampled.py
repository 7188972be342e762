"""Johansen's two sequences of tests, with p-values from the wild bootstrap."""

from typing import Any, get_args

import numpy as np

from cointeig._arrays import Matrix, Seed
from cointeig.exceptions import InputError
from cointeig.johansen import bootstrap
from cointeig.johansen.null import RankTest
from cointeig.johansen.regression import Analysis
from cointeig.johansen.terms import Terms
from cointeig.result.johansen import RankTestResult
from cointeig.validation.options import check_integer, check_rng

_MOST_DRAWS = 1_000_000
# An explosive root matters once it multiplies a shock by this much over the sample.
_GROWS = 2.0


def check_draws(draws: Any, level: float, rng: Any) -> int:
    """The number of draws, which is 0 if there is to be no bootstrap."""
    if draws is None:
        return 0
    count = check_integer("bootstrap", draws, 0, _MOST_DRAWS)
    if count and not bootstrap.rejecting(count, level):
        raise InputError(
            f"With bootstrap = {count} no test could reject at level {level:g}. That "
            f"takes at least {np.ceil(1 / level - 1e-9) - 1:.0f} draws, and 399 or "
            "more are usual."
        )
    check_rng(rng)
    return count


def resampled_tests(
    y: Matrix,
    analysis: Analysis,
    terms: Terms,
    level: float,
    correction: bool,
    draws: int,
    rng: Seed,
    through: int,
) -> tuple[dict[RankTest, RankTestResult], tuple[str, ...]]:
    """Both tests and any warnings, up to rank ``through`` and until both stop."""
    names, p = get_args(RankTest), y.shape[1]
    statistics = np.array([analysis.statistics(name) for name in names])
    factors = np.array([analysis.inflation(name) for name in names])
    pvalues, bars = np.full((2, 2, p), np.nan)
    seed, limit = bootstrap.draw_seed(rng), bootstrap.rejecting(draws, level)
    ranks, doubts = np.zeros(2, dtype=int), []
    for r in range(p):
        if r > max(ranks.max(), through):
            break
        model = bootstrap.restricted_model(y, analysis, r, terms)
        root = model.root()
        try:
            found = model.draws(draws, seed)
        except np.linalg.LinAlgError:
            doubts.append(_unstable(r, root, simulated=False))
            for i, name in enumerate(names):
                pvalues[i, r] = analysis.pvalues(name, correction=True)[r]
                bars[i, r] = analysis.critical_values(name, level)[r] * factors[i, r]
        else:
            if root > _GROWS ** (1 / analysis.rows):
                doubts.append(_unstable(r, root, simulated=True))
            reached = np.sum(found >= statistics[:, r, None], axis=1)
            pvalues[:, r] = (reached + 1) / (draws + 1)
            bars[:, r] = np.sort(found)[:, -limit]
        ranks += (ranks == r) & (statistics[:, r] > bars[:, r])
    if correction:
        statistics, bars = statistics / factors, bars / factors
    tests = {
        name: RankTestResult(int(ranks[i]), statistics[i], bars[i], pvalues[i])
        for i, name in enumerate(names)
    }
    return tests, tuple(doubts)


def _unstable(rank: int, root: float, *, simulated: bool) -> str:
    outcome = (
        "so the bootstrap's p-values for that rank are doubtful"
        if simulated
        else "too unstable to simulate, so that rank was tested against the corrected "
        "table and not by the bootstrap"
    )
    return (
        f"The model fitted at rank {rank} has a root of modulus {root:.4f}, {outcome}. "
        "The series may be explosive or I(2): try logarithms, changes or other lags."
    )
