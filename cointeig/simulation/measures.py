"""What each of the paper's tables records about one sample.

A value is named ``method/variant/statistic``, with ``/j0=10`` or ``/c0=0.05`` added
where the table varies that setting. The statistics are ``rf_r`` and ``rf_s`` (whether
the rank and the number of I(1) trends are right) and ``d1`` (the distance from the true
cointegration space). The numerical modules are called directly, which gives the
answers of :func:`cointeig.fit` without checking every simulated sample as if it were
a user's.
"""

from collections.abc import Callable, Iterator
from functools import cache
from typing import get_args

import numpy as np

from cointeig._arrays import Matrix
from cointeig.distance import subspace_distance
from cointeig.eigen import eigenanalysis
from cointeig.johansen import regression
from cointeig.rank import Acf, persistence
from cointeig.simulation import perron
from cointeig.simulation.designs import TwoOrderSystem
from cointeig.simulation.processes import System
from cointeig.simulation.runner import Measure
from cointeig.unitroot.rules import Rule
from cointeig.unitroot.sequential import sequential_rank

_J0 = 5
_TABLE_5_J0 = (5, 10, 15, 20, 50, 100)
_THRESHOLDS = [step / 20 for step in range(1, 20)]
_JOHANSEN_LAGS = {"1 lag": 1, "2 lags": 2, "AIC": None}

_Rules = dict[str, Callable[[Matrix], int]]
_ACF: _Rules = {
    "acf/paper": lambda x: Rule(acf="paper")(x).rank,
    "acf/pearson": lambda x: Rule(acf="pearson")(x).rank,
}
_PP: _Rules = {"pp/ct": lambda x: sequential_rank(perron.rejects_unit_root(x))}


def table_1(system: System) -> dict[str, float]:
    """The paper's rule, and Johansen's trace test at two levels and three lags."""
    values = dict(_rank_and_distance(system, _ACF))
    truth = system.space
    for variant, lags in _JOHANSEN_LAGS.items():
        analysis = regression.analyse(system.y, lags)
        for level in (0.05, 0.01):
            r, name = analysis.rank(level=level), f"johansen_{level}/{variant}"
            values[f"{name}/rf_r"] = r == system.rank
            values[f"{name}/d1"] = subspace_distance(analysis.vectors[:, :r], truth)
    return values


def table_2(system: TwoOrderSystem) -> dict[str, float]:
    """Both counts by each rule, and the distances in Example 2's boxplots.

    The estimated I(1) block is measured against the paper's :math:`B_{11}`
    (``d1_b11``) and against its identified part (``d1_a11``).
    """
    basis, x = _components(system.y, _J0)
    values: dict[str, float] = {}
    for name, rule in (_ACF | _PP).items():
        r = rule(x)
        trends = len(basis) - r
        s = rule(np.diff(x[:, :trends], axis=0)) if trends else 0
        values[f"{name}/rf_r"] = r == system.rank
        values[f"{name}/rf_s"] = s == system.s
        if name == "acf/pearson":
            block = basis[:, trends - s : trends]
            values |= {
                f"{name}/d1": subspace_distance(basis[:, trends:], system.space),
                f"{name}/d1_b11": subspace_distance(block, system.order_one_vectors),
                f"{name}/d1_a11": subspace_distance(block, system.order_one_space),
            }
    return values


def table_3(system: System) -> dict[str, float]:
    """The paper's rule and the Phillips-Perron tests, without detrending the data."""
    return dict(_rank_and_distance(system, _ACF | _PP))


def table_4(system: System) -> dict[str, float]:
    """The paper's rule at its default settings."""
    return dict(_rank_and_distance(system, _ACF))


def table_5(system: System) -> dict[str, float]:
    """The paper's rule at six values of ``j0``."""
    return {
        f"{name}/j0={j0}": value
        for j0 in _TABLE_5_J0
        for name, value in _rank_and_distance(system, _ACF, j0)
    }


def tables_6_and_7(system: System) -> dict[str, float]:
    """The paper's rule at nineteen values of ``c0``."""
    _, x = _components(system.y, _J0)
    values = {}
    for acf in get_args(Acf):
        mean_acf = persistence(x, Rule().m, acf)
        for c0 in _THRESHOLDS:
            values[f"acf/{acf}/rf_r/c0={c0}"] = np.sum(mean_acf < c0) == system.rank
    return values


MEASURES: dict[int, Measure] = {
    1: table_1,
    2: table_2,
    3: table_3,
    4: table_4,
    5: table_5,
    6: tables_6_and_7,
    7: tables_6_and_7,
}
"""The measure of each table, by the table's number."""


def describe(name: str) -> dict[str, str | float]:
    """A value's name taken apart: method, variant, statistic and any setting."""
    method, variant, statistic, *settings = name.split("/")
    pairs = (setting.split("=") for setting in settings)
    return {key: float(value) for key, value in pairs} | {
        "method": method,
        "variant": variant,
        "statistic": statistic,
    }


def _components(y: Matrix, j0: int) -> tuple[Matrix, Matrix]:
    basis = eigenanalysis(y, j0).vectors
    return basis, (basis.T @ y.T).T


def _rank_and_distance(
    system: System, rules: _Rules, j0: int = _J0
) -> Iterator[tuple[str, float]]:
    basis, x = _components(system.y, j0)

    @cache  # the rules mostly agree
    def distance(r: int) -> float:
        return subspace_distance(basis[:, len(basis) - r :], system.space)

    for name, rule in rules.items():
        r = rule(x)
        yield f"{name}/rf_r", r == system.rank
        yield f"{name}/d1", distance(r)
