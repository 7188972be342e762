"""The calibrated estimator, from data to a labelled result."""

import warnings
from typing import Any

from cointeig.calibrated import rule
from cointeig.calibrated.null import LEVELS, MAX_SERIES
from cointeig.calibrated.power import reach
from cointeig.estimate.hints import hints
from cointeig.exceptions import InputError, SpuriousRankWarning
from cointeig.result.calibrated import CalibratedResult
from cointeig.validation.missing import Missing
from cointeig.validation.options import check_fraction, check_integer, check_rows
from cointeig.validation.sample import check_sample
from cointeig.validation.terms import check_terms

_MIN_ROWS = 10
# A sample is too short when it would miss an error that halves at every step.
_QUICK_ERROR = 0.5


def fit_calibrated(
    y: Any,
    *,
    rank: int | None = None,
    level: float = rule.LEVEL,
    missing: Missing = "raise",
    seasons: int | None = None,
    exog: Any = None,
    breaks: Any = None,
) -> CalibratedResult:
    """Estimate the cointegration rank and space by a calibrated eigenanalysis.

    This is the rank that we recommend. It is the book's extension and not the paper's
    method. It orders combinations of the series from slowest to fastest, and takes as
    errors those that are faster than any combination of as many trends would be. In a
    small system Johansen's trace test may add a relation. The answer is the same in
    any units, and under any invertible mixing of the columns. The series may drift,
    but a relation must remove the drift too. See :doc:`/book/16-calibrated`.

    Parameters
    ----------
    y
        An array or DataFrame with one row for each date, oldest first, and one column
        for each of at most 150 series. It is never changed.
    rank
        Take this rank instead of estimating one.
    level
        The level of the tests, from 0.001 to 0.5. Independent random walks yield a
        relation about this often, or up to twice as often if there are at most six,
        since Johansen's test is then made too.
    missing
        As in :func:`fit`.
    seasons, exog, breaks
        As in :func:`fit_johansen`: the length of a seasonal cycle, stationary
        regressors or pulses, and the dates from which the relations' means differ.
        ``errors`` still contain their effects.

    Raises
    ------
    InputError
        If the data or an option cannot be used.

    Warns
    -----
    SpuriousRankWarning
        If the rank may be too low, because the sample is short or a shift hides a
        relation; if it may be too high, because its last relation could be a noisy
        trend or an effect of lags, volatility or rough trends; or if there are
        undeclared seasons.
    """
    level = _check_level(level)
    sample = check_sample(y, missing)
    n, p = sample.values.shape
    check_rows(n, _MIN_ROWS, "the calibrated estimator", "more frequent data")
    if p > MAX_SERIES:
        raise InputError(
            f"The calibrated estimator has critical values for at most {MAX_SERIES} "
            f"series, and the data have {p}. Analyse them in groups."
        )
    if rank is not None:
        rank = check_integer("rank", rank, 0, p)
    terms = check_terms(sample, seasons, exog, breaks)
    if terms:
        known = terms.seasonal().shape[1] + len(terms.exog_names) + len(terms.breaks)
        check_rows(n, p + known + 3, f"{p} series with these terms", "fewer terms")

    analysis = rule.analyse(sample.values, terms)
    decision = rule.decide(analysis, level)
    r = decision.rank if rank is None else rank
    trends, limit, doubts = p - decision.rank, None, [*sample.warnings]
    if trends:
        critical = decision.critical_values[trends - 1]
        limit = reach(n, analysis.waves, trends - 1, critical)
        if rank is None and (limit is None or limit < _QUICK_ERROR):
            doubts.append(_too_short(n, p, r, limit))
    if rank is None:
        if decision.doubt:
            doubts.append(_too_high(r, decision.doubt))
        doubts += hints(sample, r, terms)
    for doubt in doubts:
        warnings.warn(doubt, SpuriousRankWarning, stacklevel=2)

    components = (analysis.vectors.T @ sample.values.T).T  # contiguous columns
    spread = components.std(axis=0)
    components /= spread
    basis = analysis.vectors / spread
    return CalibratedResult(
        rank=r,
        level=level,
        eigenvalues=analysis.eigenvalues,
        warnings=tuple(doubts),
        notes=sample.notes,
        _labels=sample.labels,
        _values=sample.values.copy(order="K"),
        _terms=terms,
        _vectors=basis[:, p - r :],
        _errors=components[:, p - r :],
        _rank_given=rank is not None,
        _scale=analysis.scale,
        _basis=basis,
        _components=components,
        _analysis=analysis,
        _decision=decision,
        _reach=limit,
    )


def _check_level(level: float) -> float:
    level, (low, high) = check_fraction("level", level), LEVELS
    if not low <= level <= high:
        raise InputError(f"level must lie from {low} to {high}, not {level!r}.")
    return level


def _too_high(rank: int, doubt: rule.Doubt) -> str:
    reason = {
        "noise": "resembles a random walk measured with noise, and would not pass as "
        "an error if it were one. The data cannot tell the two apart",
        "model": "rests on Johansen's test alone, and fails once that test allows for "
        "more lags and any change in volatility",
        "rough": "rests on Johansen's test alone, and the trends look noisy or "
        "fractional, which can mislead that test",
    }[doubt]
    which = "The relation" if rank == 1 else "The slowest relation"
    return (
        f"Rank {rank} may be too high. {which} {reason}. Plot it, and keep it only if "
        "you know of something that ties the series together."
    )


def _too_short(n: int, p: int, rank: int, limit: float | None) -> str:
    missed = "white noise" if limit is None else "one that halves at every step"
    return (
        f"The sample is too short to tell: with {n} rows of {p} series a further "
        f"cointegrating error would probably be missed, even {missed}. Rank {rank} "
        "may be too low. Use fewer series or a longer sample."
    )
