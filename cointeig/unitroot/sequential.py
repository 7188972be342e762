"""The rank by a sequence of unit-root tests (Section 2.3 of the paper)."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal, TypeAlias

import numpy as np

from cointeig._arrays import Mask, Matrix, Vector
from cointeig._progress import progress
from cointeig.exceptions import InputError
from cointeig.unitroot import adf, ccy

TestName: TypeAlias = Literal["pp", "adf", "ccy"]
TestTrend: TypeAlias = Literal["c", "ct"]

MIN_ROWS = 20
"""Below this the tests' lag choices and asymptotic p-values have no meaning."""


def _phillips_perron(x: Vector, trend: TestTrend) -> float:
    from arch.unitroot import PhillipsPerron
    from arch.utility.exceptions import InfeasibleTestException

    try:
        return float(PhillipsPerron(x, trend=trend).pvalue)
    except InfeasibleTestException as error:
        raise InputError(
            "The Phillips-Perron regression fits a component exactly, so the data "
            "hold a deterministic series. Drop it, or use rule='acf'."
        ) from error


def _dickey_fuller(x: Vector, trend: TestTrend) -> float:
    from statsmodels.tsa.adfvalues import mackinnonp

    return float(mackinnonp(adf.statistic(x, degree=int(trend == "ct")), trend))


def _chang_cheng_yao(x: Vector, trend: TestTrend) -> float:
    if trend != "c":
        raise InputError(
            "The Chang-Cheng-Yao test allows a constant but no trend. Leave test_trend "
            "at 'c' and pass detrend=1, or use rule='pp' or 'adf'."
        )
    return ccy.stationarity_test(x).pvalue


@dataclass(frozen=True)
class Test:
    """A test of one series, and which way round its hypotheses are."""

    title: str
    pvalue: Callable[[Vector, TestTrend], float]
    null: Literal["unit root", "stationary"]
    unit_free: bool = True


TESTS: dict[str, Test] = {
    "pp": Test("Phillips-Perron", _phillips_perron, "unit root"),
    "adf": Test("augmented Dickey-Fuller", _dickey_fuller, "unit root"),
    "ccy": Test("Chang-Cheng-Yao", _chang_cheng_yao, "stationary", unit_free=False),
}


def pvalues(x: Matrix, test: TestName, trend: TestTrend = "c") -> Vector:
    """The test's p-value for each column, allowing a constant or also a trend."""
    # Standardising keeps the tests' regressions well conditioned in any units. It
    # would change the answer of a test that depends on them.
    if TESTS[test].unit_free:
        x = (x - x.mean(axis=0)) / x.std(axis=0)
    columns = progress(x.T, f"{TESTS[test].title} tests")
    return np.array([TESTS[test].pvalue(column, trend) for column in columns])


def looks_stationary(pvalue: Vector, test: TestName, level: float) -> Mask:
    """Whether each p-value speaks for stationarity at the given level."""
    return pvalue < level if TESTS[test].null == "unit root" else pvalue >= level


def sequential_rank(stationary: Mask) -> int:
    """Count back from the last component to the first that is not stationary.

    Derived in :doc:`/book/06-rank`.
    """
    return int(np.cumprod(stationary[::-1]).sum())
