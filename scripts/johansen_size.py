"""Measure the size of Johansen's tests: python scripts/johansen_size.py

Prints how often rank 0 is rejected at level 0.05 on independent random walks, with an
unrestricted constant. "plain" and "corrected" use the default critical values,
"predicted" is the size that the short-sample warning expects of "plain", and "drift"
uses the critical values that presume a drift.
"""

import argparse
from dataclasses import replace

import numpy as np
import pandas as pd

from cointeig.johansen.regression import analyse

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


def main() -> None:
    """Print one row for each cell."""
    parser = argparse.ArgumentParser(description=__doc__.partition(":")[0])
    parser.add_argument("--replications", type=int, default=1000)
    count = parser.parse_args().replications
    rows = {
        f"p={p} n={n} lags={lags} drift={drift}": measure(p, n, lags, drift, count)
        for p, n, lags, drift in CELLS
    }
    print(pd.DataFrame(rows).T.round(3).to_string())
    print(f"Standard error at 0.05: {np.sqrt(0.05 * 0.95 / count):.3f}")


if __name__ == "__main__":
    main()
