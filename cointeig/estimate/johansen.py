"""Johansen's estimator, from data to a labelled result."""

import warnings
from typing import Any, get_args

import numpy as np

from cointeig._arrays import Seed
from cointeig.estimate.hints import hints
from cointeig.estimate.resampled import check_draws, resampled_tests
from cointeig.exceptions import InputError, SpuriousRankWarning
from cointeig.johansen import regression, vecm
from cointeig.johansen.bootstrap import SEED
from cointeig.johansen.deterministic import CASES, Deterministic
from cointeig.johansen.null import RankTest, check_trends
from cointeig.johansen.terms import Terms
from cointeig.johansen.vecm import Criterion
from cointeig.result.johansen import JohansenResult, RankTestResult
from cointeig.result.report import count
from cointeig.validation.collinear import check_independent
from cointeig.validation.missing import Missing
from cointeig.validation.options import (
    check_choice,
    check_flag,
    check_fraction,
    check_integer,
    check_rows,
)
from cointeig.validation.sample import Sample, check_sample
from cointeig.validation.terms import check_terms

_LARGE_CORRECTION = 1.25
# Beyond this the moment matrix alone takes hundreds of megabytes.
_MOST_COLUMNS = 3000
# n (1 - autocorrelation) is about 2 for a step and 5 for a random walk.
_SLOW_REGRESSOR = 10


def fit_johansen(
    y: Any,
    *,
    lags: int | None = None,
    rank: int | None = None,
    deterministic: Deterministic = "constant",
    test: RankTest = "trace",
    level: float = 0.05,
    correction: bool = False,
    criterion: Criterion = "aic",
    max_lags: int | None = None,
    missing: Missing = "raise",
    seasons: int | None = None,
    exog: Any = None,
    breaks: Any = None,
    bootstrap: int | None = None,
    rng: Seed = SEED,
) -> JohansenResult:
    """Estimate the cointegration rank and space by Johansen's likelihood method.

    For the rank we recommend ``criterion="bic", correction=True``, and beside it
    ``criterion="bic", bootstrap=399``, which also allows for changing volatility.

    Parameters
    ----------
    y
        An array or DataFrame with one row for each date, oldest first, and one column
        for each of at most 200 series. It is never changed.
    lags
        The number of lagged differences, one less than the order of the
        autoregression in levels. ``None`` chooses it by ``criterion``.
    rank
        Take this rank instead of estimating one.
    deterministic
        ``"constant"`` puts a constant in every equation. Its critical values are those
        of series without drift, and are cautious if there is one. ``"drift"`` is the
        same model with the smaller critical values that hold only if the series do
        drift; statsmodels uses these. ``"restricted constant"`` allows a mean in the
        relations and no drift, ``"restricted trend"`` a drift and a linear trend in
        the relations, and ``"none"`` nothing. ``"trend"`` puts a constant and a trend
        in every equation, and ``"quadratic"`` is to it as ``"drift"`` is to
        ``"constant"``.
    test, level
        The tests that decide the rank, ``"trace"`` or ``"max"`` (maximum eigenvalue),
        and their level. The result holds both.
    correction
        Divide the statistics by the factor by which a short sample inflates them.
        This restores the level at rank 0, and errs towards too few relations above it.
        Without it the result's ``warnings`` say when the level is in doubt.
    criterion, max_lags
        With ``lags=None``: ``"aic"``, ``"hqic"`` or ``"bic"``, and the most lags to
        try. By default that is the cube root of n, at most 12, and fewer if the
        regressors would otherwise number more than half the rows.
    missing
        As for :func:`cointeig.fit`.
    seasons
        The rows in a seasonal cycle, such as 4 for quarters. It adds centred dummies.
    exog
        Stationary regressors or pulses, which act on the change into their row: one
        series or a table, with a row for each row of ``y``.
    breaks
        Dates, or row positions if there are none, from which the relations' means
        differ. They must be known beforehand: the tests allow for where they lie, but
        not for a search. Drifts and slopes do not break.
    bootstrap, rng
        The number of draws of the wild bootstrap, such as 399, and their seed. The
        draws then give the p-values and critical values. Ranks are tested in turn, and
        those above where both tests stop, and above ``rank``, get NaN. ``correction``
        divides the statistic and its draws alike, so it changes no p-value. Where the
        model fitted at some rank is too explosive to simulate, the corrected table
        decides that rank, with a warning.

    Raises
    ------
    InputError
        If the data or an option cannot be used.

    Warns
    -----
    SpuriousRankWarning
        If the sample is too short for the tests to keep their level, a regressor does
        not look stationary, or the data seem to have a shift or seasons that were not
        declared. A shift is sought among at most 12 series with at most 6 trends.
    """
    check_choice("deterministic", deterministic, CASES)
    check_choice("test", test, get_args(RankTest))
    check_choice("criterion", criterion, get_args(Criterion))
    level = check_fraction("level", level)
    check_flag("correction", correction)
    draws = check_draws(bootstrap, level, rng)
    sample = check_sample(y, missing)
    p = sample.values.shape[1]
    check_trends(p)
    if rank is not None:
        rank = check_integer("rank", rank, 0, p)
    terms = check_terms(sample, seasons, exog, breaks)
    most = _check_lags(p, lags, max_lags, deterministic, terms)
    analysis = _analyse(sample, lags is None, most, deterministic, criterion, terms)

    if draws:
        tests, cautions = resampled_tests(
            sample.values, analysis, terms, level, correction, draws, rng, rank or 0
        )
    else:
        tests = {
            name: _tabulated(analysis, name, level, correction)
            for name in get_args(RankTest)
        }
        cautions = _short_sample(analysis, test, level, correction)
    r = tests[test].rank if rank is None else rank
    components = sample.values @ analysis.vectors
    chosen = f", chosen from 0 to {most} by {criterion.upper()}"
    doubts = (
        *sample.warnings,
        *_broken_trend(sample, deterministic),
        *_slow_regressors(terms),
        *cautions,
        *(hints(sample, r, terms) if rank is None else ()),
    )
    for doubt in doubts:
        warnings.warn(doubt, SpuriousRankWarning, stacklevel=2)
    return JohansenResult(
        rank=r,
        eigenvalues=analysis.eigenvalues,
        warnings=doubts,
        notes=sample.notes + (_lag_limit(analysis.lags, most) if lags is None else ()),
        trace=tests["trace"],
        max=tests["max"],
        _labels=sample.labels,
        _values=sample.values.copy(order="K"),
        _terms=terms,
        _basis=analysis.vectors,
        _vectors=analysis.vectors[:, :r],
        _errors=components[:, :r],
        _rank_given=rank is not None,
        _scale=analysis.scale,
        _analysis=analysis,
        _components=components,
        _test=test,
        _level=level,
        _correction=bool(correction),
        _draws=draws,
        _lag_choice=chosen if lags is None else "",
    )


def _tabulated(
    analysis: regression.Analysis, test: RankTest, level: float, correction: bool
) -> RankTestResult:
    pvalues = analysis.pvalues(test, correction)
    return RankTestResult(
        int(np.cumprod(pvalues < level).sum()),
        analysis.statistics(test, correction),
        analysis.critical_values(test, level),
        pvalues,
    )


def _slow_regressors(terms: Terms) -> tuple[str, ...]:
    """A warning for each regressor that is more like a trend or step than noise."""
    return tuple(
        f"Regressor {name!r} looks like a trend or a step, and the tests assume that "
        "it is stationary. It acts on the changes, so pass its own changes instead, or "
        "use breaks for a shift in the relations' means."
        for name, x in zip(terms.exog_names, terms.regressors().T, strict=True)
        if np.sum(np.diff(x) ** 2) < 2 * _SLOW_REGRESSOR * x.var()
    )


def _short_sample(
    analysis: regression.Analysis, test: RankTest, level: float, correction: bool
) -> tuple[str, ...]:
    """A warning if the sample is too short for the test that settled the rank."""
    decisive = max(analysis.rank(test, level, correction) - 1, 0)
    short = (
        f"The sample is short for {len(analysis.odds)} series and "
        f"{count(analysis.lags, 'lagged change')}"
    )
    if correction:
        factor = analysis.inflation(test)[decisive]
        if factor < _LARGE_CORRECTION:
            return ()
        return (
            f"{short}: the correction divides the statistic by {factor:.2f}. It is "
            "rough at that size, and the tests can miss real relations. Use fewer "
            "series or a longer sample.",
        )
    size = analysis.sizes(test, level)[decisive]
    if size < level + min(level, 0.05):
        return ()
    percent = float(f"{100 * size:.2g}")
    return (
        f"{short}: if the rank were {decisive}, the test could reject it up to about "
        f"{percent:g}% of the time instead of {100 * level:g}%, so it may "
        "find too many relations. With correction=True the rank is "
        f"{analysis.rank(test, level, correction=True)}.",
    )


def _broken_trend(sample: Sample, deterministic: Deterministic) -> tuple[str, ...]:
    """A warning if the model has a trend in row numbers, and rows are absent."""
    case, n = CASES[deterministic], len(sample.values)
    if case.free + case.restricted < 2:
        return ()
    absent = int(sample.clock().times[-1]) + 1 - n
    if not absent:
        return ()
    return (
        f"The model's trend counts rows, so it stands still for the "
        f"{count(absent, 'row')} absent from inside the sample. A long gap then looks "
        "like a step and can hide a relation. Use a stretch without gaps.",
    )


def _lag_limit(lags: int, most: int) -> tuple[str, ...]:
    if lags < most or most == 0:
        return ()
    return (
        f"The criterion chose the most lags on offer ({most}). Too few lags distort "
        "the tests, so see whether a larger max_lags changes the answer.",
    )


def _check_lags(
    p: int,
    lags: int | None,
    max_lags: int | None,
    deterministic: Deterministic,
    terms: Terms,
) -> int:
    """The most lags that will be fitted, if the sample is long enough for them."""
    if lags is not None and max_lags is not None:
        raise InputError(
            "max_lags limits the choice of lags. Pass it or lags, not both."
        )
    n, model = terms.n, f"{p} series" + " and these terms" * bool(terms)
    needed = vecm.rows_needed(p, 0, deterministic, terms)
    check_rows(n, needed, f"Johansen's method with {model}", "fewer series")
    if lags is None and max_lags is None:
        return vecm.default_max_lags(n, p, terms)
    name, value = ("max_lags", max_lags) if lags is None else ("lags", lags)
    most = check_integer(name, value, 0)
    needed = vecm.rows_needed(p, most, deterministic, terms)
    check_rows(n, needed, f"{name} = {most} with {model}", f"lower {name}")
    if most > terms.most_lags():
        raise InputError(
            f"With {name} = {most}, a break is too near an end of the sample or "
            f"another break: each mean needs {most + 2} rows. Lower {name} to "
            f"{terms.most_lags()}, or drop the break."
        )
    if p * (most + 2) > _MOST_COLUMNS:
        raise InputError(
            f"{name} = {most} gives each equation {p * (most + 1):,} coefficients, "
            f"too many to fit. Lower {name} to {_MOST_COLUMNS // p - 2} or less."
        )
    return most


def _analyse(
    sample: Sample,
    choose: bool,
    lags: int,
    deterministic: Deterministic,
    criterion: Criterion,
    terms: Terms,
) -> regression.Analysis:
    values, labels = sample.values, sample.labels
    check_independent(
        np.diff(values, axis=0),
        labels,
        sample.epsilon,
        source=values[1:],
        context=" after differencing",
    )
    try:
        return regression.analyse(
            values,
            None if choose else lags,
            deterministic,
            criterion=criterion,
            max_lags=lags,
            tolerance=max(sample.epsilon.min(), vecm.EXACT),
            terms=terms,
        )
    except vecm.ExactFitError as error:
        name = labels.column(error.series)
        raise vecm.ExactFitError(error.series, name, terms.exog_names) from None
