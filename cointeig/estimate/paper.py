"""The estimator of Zhang, Robinson and Yao, from data to a labelled result."""

import warnings
from typing import Any, get_args

from cointeig.detrend import fit_trend
from cointeig.eigen import eigenanalysis
from cointeig.estimate.hints import hints
from cointeig.estimate.spurious import (
    fast_trend_warning,
    rank_warning,
    scale_warning,
    unchecked_note,
)
from cointeig.exceptions import InputError, SpuriousRankWarning
from cointeig.johansen.terms import Terms
from cointeig.orders import component_orders
from cointeig.rank import Acf
from cointeig.result.orders import OrdersResult
from cointeig.result.paper import EigenResult
from cointeig.result.trend import RemovedTrend
from cointeig.unitroot import sequential
from cointeig.unitroot.rules import Rule, RuleName
from cointeig.unitroot.sequential import TestTrend
from cointeig.validation.collinear import check_independent
from cointeig.validation.missing import Missing
from cointeig.validation.options import (
    check_choice,
    check_fraction,
    check_integer,
    check_rows,
)
from cointeig.validation.sample import check_sample

_MAX_DEGREE = 10
# M is held whole and decomposed in one step, which can show no progress. So many lags
# are always allowed, and more while M has at most so many entries (200 MB).
_ANY_LAGS, _MAX_ENTRIES = 50, 25_000_000
_UNDATED = (
    "The row labels were not read as dates, so the trend takes the rows as equally "
    "spaced. If any are absent, give the table a DatetimeIndex."
)


def fit(
    y: Any,
    *,
    j0: int = 5,
    m: int = 20,
    c0: float = 0.3,
    rank: int | None = None,
    rule: RuleName = "acf",
    acf: Acf = "paper",
    level: float = 0.01,
    test_trend: TestTrend = "c",
    detrend: int | None = None,
    missing: Missing = "raise",
) -> EigenResult:
    """Estimate the cointegration rank and space by the paper's eigenanalysis.

    Parameters
    ----------
    y
        An array or DataFrame with one row for each date, oldest first, and one column
        for each series. It is never changed. A pandas frame has its dates in the
        index, as dates or as text; a polars or pyarrow one has them in any one column.
    j0
        The largest lag in the matrix W. Above 50, it is refused if the autocovariances
        would fill more than 200 MB.
    m, c0
        A component counts as stationary when the mean of its first ``m``
        autocorrelations is below ``c0``.
    rank
        Take this rank instead of estimating one.
    rule
        ``"acf"`` is the paper's rule. ``"pp"`` (Phillips-Perron) and ``"adf"``
        (augmented Dickey-Fuller) test the components from the last backwards and stop
        at the first that is not found stationary. ``"ccy"`` does the same with the
        Chang-Cheng-Yao test of R's HDTSA, whose null hypothesis is stationarity. That
        test depends on the components' scale and allows no trend. HDTSA caps its
        critical value and we do not, so in large units it can find a lower rank.
    acf
        ``"paper"`` is the printed definition of an autocorrelation; ``"pearson"`` is
        the one in R's HDTSA.
    level, test_trend
        The level of the tests, and whether they allow a constant (``"c"``) or also a
        linear trend (``"ct"``).
    detrend
        Remove a polynomial in time of this degree from each series first; 1 removes
        a straight line. Components and errors are then those of the detrended series.
        Time runs on through rows that were dropped and dates that are absent.
    missing
        ``"raise"`` refuses missing values. ``"trim"`` cuts ragged starts and ends and
        drops rows that are empty in every series. ``"drop"`` also drops rows with a
        gap in some series. The result's ``notes`` say what was left out.

    Raises
    ------
    InputError
        If the data or an option cannot be used.

    Warns
    -----
    SpuriousRankWarning
        If the estimated rank r is above 0 and p - r + 1 independent random walks of
        this length would pass the same rule more than about 5% of the time (this is
        not checked for ``"ccy"``); if a component used as a trend is far faster than
        random walks would be; or if one series typically changes by over 20 times
        as much as another; or, without ``detrend``, if the series are strongly seasonal
        or a shift in the mean may hide a relation. The result's ``warnings`` and
        summary repeat the message. See :doc:`/book/15-failures`.
    """
    judge = _check_rule(rule, m, c0, acf, level, test_trend)
    return _analyse(y, j0, judge, rank, detrend, missing)


def integration_orders(
    y: Any,
    *,
    j0: int = 5,
    m: int = 20,
    c0: float = 0.3,
    rank: int | None = None,
    rule: RuleName = "acf",
    acf: Acf = "paper",
    level: float = 0.01,
    test_trend: TestTrend = "c",
    detrend: int | None = None,
    missing: Missing = "raise",
    max_order: int = 4,
) -> OrdersResult:
    """Sort the components into blocks by order of integration (the paper's 2.4).

    After :func:`fit`, whose options these are, the non-stationary components are
    differenced and judged by the same rule, up to ``max_order`` times.
    """
    judge = _check_rule(rule, m, c0, acf, level, test_trend)
    max_order = check_integer("max_order", max_order, 1)
    first = _analyse(y, j0, judge, rank, detrend, missing)
    _check_rule_rows(first.n, judge, differences=max_order)
    orders = component_orders(first._components, first.rank, judge, max_order)
    return OrdersResult(fit=first, component_orders=tuple(orders.tolist()))


def _analyse(
    y: Any, j0: int, rule: Rule, rank: int | None, detrend: int | None, missing: Missing
) -> EigenResult:
    j0 = check_integer("j0", j0, 0)
    sample = check_sample(y, missing)
    values, (n, p) = sample.values, sample.values.shape
    if rank is not None:
        rank = check_integer("rank", rank, 0, p)
    check_rows(n, j0 + 2, f"j0 = {j0}", "lower j0")
    if j0 > (most := max(_ANY_LAGS, _MAX_ENTRIES // p**2)):
        raise InputError(
            f"j0 = {j0} is too many lags for {p} series: their autocovariances alone "
            f"would fill {8e-6 * (j0 + 1) * p**2:,.0f} MB. Lower j0 to {most} or less; "
            "the default of 5 is usually enough."
        )
    _check_rule_rows(n, rule)

    if detrend is not None:
        detrend = check_integer("detrend", detrend, 0, _MAX_DEGREE)
    trend = None
    if detrend:  # the autocovariances remove a mean anyway
        check_rows(n, p + detrend + 1, f"detrend = {detrend}", "lower the degree")
        clock = sample.clock()
        polynomial = fit_trend(values, detrend, clock.times)
        trend = RemovedTrend(polynomial, clock, values[[0, -1]])
        values = polynomial.remove(values, clock.times)
        check_independent(
            values,
            sample.labels,
            sample.epsilon,
            source=sample.values,
            context=" after detrending",
        )

    eigenvalues, basis = eigenanalysis(values, j0)
    components = (basis.T @ values.T).T  # each component contiguous in memory
    verdict = rule(components)
    r = verdict.rank if rank is None else rank
    doubts = sample.warnings + scale_warning(values, sample.labels)
    notes = sample.notes
    if (
        trend
        and trend.clock.stamps.kind == "positions"
        and sample.labels.rows is not None
    ):
        notes += (_UNDATED,)
    if rank is None:
        doubts = rank_warning(rule, n, p, r, detrend) + verdict.warnings + doubts
        doubts += fast_trend_warning(components, verdict.persistence, r, detrend)
        doubts += () if detrend else hints(sample, r, Terms(n))
        notes += unchecked_note(rule, r)
    for doubt in doubts:
        warnings.warn(doubt, SpuriousRankWarning, stacklevel=3)
    return EigenResult(
        rank=r,
        j0=j0,
        warnings=doubts,
        notes=notes,
        eigenvalues=eigenvalues,
        _labels=sample.labels,
        _values=sample.values.copy(order="K"),
        _terms=Terms(n),
        _vectors=basis[:, p - r :],
        _errors=components[:, p - r :],
        _rank_given=rank is not None,
        _basis=basis,
        _components=components,
        _rule=rule,
        _verdict=verdict,
        _trend=trend,
    )


def _check_rule(
    rule: RuleName, m: int, c0: float, acf: Acf, level: float, test_trend: TestTrend
) -> Rule:
    return Rule(
        name=check_choice("rule", rule, ["acf", *sequential.TESTS]),
        m=check_integer("m", m, 1),
        c0=check_fraction("c0", c0),
        acf=check_choice("acf", acf, get_args(Acf)),
        level=check_fraction("level", level),
        test_trend=check_choice("test_trend", test_trend, get_args(TestTrend)),
    )


def _check_rule_rows(n: int, rule: Rule, differences: int = 0) -> None:
    also = f" with max_order = {differences}" if differences else ""
    check_rows(n, rule.m + 3 + differences, f"m = {rule.m}{also}", "lower m")
    if rule.name != "acf":
        needed = sequential.MIN_ROWS + differences
        check_rows(n, needed, f"rule = {rule.name!r}{also}", "choose rule='acf'")
