"""Measure the size of Johansen's tests: python scripts/johansen_size.py

Prints how often rank 0 is rejected at level 0.05 on independent random walks, with an
unrestricted constant. "plain" and "corrected" use the default critical values,
"predicted" is the size that the short-sample warning expects of "plain", and "drift"
uses the critical values that presume a drift.

With --study breaks it measures the corrected tests in models with breaks, beside the
trace test against the table without them. With --study bootstrap it sets the wild
bootstrap beside the corrected table, when the volatility is constant and when it falls.
"""

import argparse
from dataclasses import replace
from typing import get_args

import numpy as np
import pandas as pd

from cointeig.johansen import bootstrap
from cointeig.johansen.deterministic import CASES, Deterministic
from cointeig.johansen.regression import analyse
from cointeig.johansen.terms import Terms

SEED = 1995
# Series, rows, lagged changes (None: chosen by AIC), and each series' drift a step.
CELLS = [
    *[
        (p, n, lags, drift)
        for p, n, lags in [(2, 500, None), (13, 2000, 1), (30, 2000, 1)]
        for drift in (0.0, 0.5)
    ],
    (2, 500, None, 0.05),
    (4, 55, 1, 0.0),
    (10, 30, 0, 0.0),
    (13, 200, None, 0.0),
    (30, 300, 2, 0.0),
    (100, 500, 0, 0.0),
]
# Series, and terms.
BROKEN = [
    (2, Terms(300, breaks=(45,))),
    (3, Terms(120, 4, np.arange(120) % 4, breaks=(40, 90))),
    (8, Terms(500, breaks=(250,))),
]
# Series, rows, relations, drift, and the early volatility over the later.
RESAMPLED = [
    (p, n, r, drift, early)
    for p, n, r, drift in [
        (2, 200, 0, 0),
        (2, 200, 0, 0.5),
        (4, 60, 0, 0),
        (5, 300, 2, 0),
    ]
    for early in (1, 3)
]


def measure(
    p: int, n: int, lags: int | None, drift: float, replications: int
) -> dict[str, float]:
    """The share of rejections by each variant of the tests."""
    rng = np.random.default_rng([SEED, p, n])
    records = []
    for _ in range(replications):
        fit = analyse(np.cumsum(drift + rng.standard_normal((n, p)), axis=0), lags)
        records.append(
            {
                "plain": fit.rank() > 0,
                "predicted": fit.sizes()[0],
                "corrected": fit.rank(correction=True) > 0,
                "max plain": fit.rank("max") > 0,
                "max corrected": fit.rank("max", correction=True) > 0,
                "drift": replace(fit, deterministic="drift").rank() > 0,
            }
        )
    return pd.DataFrame(records).mean().to_dict()


def with_breaks(
    deterministic: Deterministic, p: int, terms: Terms, replications: int
) -> dict[str, float]:
    """The share of rejections, on walks that grow if the case presumes so."""
    case, rng = CASES[deterministic], np.random.default_rng([SEED, p, terms.n, 1])
    growth = np.arange(terms.n)[:, None] ** case.free * case.dominant
    records = []
    for _ in range(replications):
        y = growth + rng.standard_normal((terms.n, p)).cumsum(axis=0)
        fit = analyse(y, 1, deterministic, terms=terms)
        records.append(
            {
                "trace": fit.rank(correction=True) > 0,
                "max": fit.rank("max", correction=True) > 0,
                "usual table": replace(fit, breaks=()).rank(correction=True) > 0,
            }
        )
    return pd.DataFrame(records).mean().to_dict()


def resampled(
    p: int, n: int, r: int, drift: float, early: float, replications: int
) -> dict[str, float]:
    """The share of ranks that are too high. The errors are white noise."""
    rng = np.random.default_rng([SEED, p, n, 2])
    volatility = np.where(np.arange(n) < n // 4, early, 1)[:, None]
    records = []
    for _ in range(replications):
        y = drift + volatility * rng.standard_normal((n, p))
        y[:, r:] = y[:, r:].cumsum(axis=0)
        records.append(
            {
                "corrected": analyse(y, 1).rank(correction=True) > r,
                "bootstrap": bootstrap.rank(y, 1, 99, rng=rng, hurry=True) > r,
            }
        )
    return pd.DataFrame(records).mean().to_dict()


def main() -> None:
    """Print one row for each cell."""
    parser = argparse.ArgumentParser(description=__doc__.partition(":")[0])
    parser.add_argument("--replications", type=int, default=1000)
    parser.add_argument("--study", choices=["breaks", "bootstrap"])
    options = parser.parse_args()
    count = options.replications
    if options.study == "breaks":
        rows = {
            f"{case} p={p} n={terms.n}": with_breaks(case, p, terms, count)
            for case in get_args(Deterministic)
            for p, terms in BROKEN
        }
    elif options.study == "bootstrap":
        name = "p={} n={} r={} drift={} early={}"
        rows = {name.format(*cell): resampled(*cell, count) for cell in RESAMPLED}
    else:
        name = "p={} n={} lags={} drift={}"
        rows = {name.format(*cell): measure(*cell, count) for cell in CELLS}
    print(pd.DataFrame(rows).T.round(3).to_string())
    print(f"Standard error at 0.05: {np.sqrt(0.05 * 0.95 / count):.3f}")


if __name__ == "__main__":
    main()
