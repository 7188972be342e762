"""Simulate the paper's rules on random walks: python scripts/spurious_null.py

For the autocorrelation rule the table holds the 5% quantile of the smallest
persistence, and for the unit-root tests that of the last component's p-value, as a
normal score. Takes about four minutes of one core.
"""

import json
from pathlib import Path

import numpy as np
from scipy.special import ndtri

from cointeig._arrays import Matrix, Vector
from cointeig.eigen import eigenanalysis
from cointeig.rank import autocorrelations
from cointeig.unitroot import sequential
from cointeig.unitroot.spurious import CHANCE, SHIFT

SEED = 1974
J0 = 5
WALKS = [1, 2, 3, 4, 6, 9, 14, 22, 40, 80]
ROWS_PER_WALK = [3, 6, 12, 24, 48, 96]
LOADS = [0, 0.02, 0.05, 0.1, 0.15, 0.2, 0.25, 0.3, 0.35, 0.4, 0.5, 0.7, 1, 1.5, 2]
TEST_WALKS = [1, 2, 3, 4, 6, 10]
TEST_ROWS = [50, 400]
TEST_REPLICATIONS = 600
OUTPUT = Path(__file__).parents[1] / "cointeig" / "unitroot" / "spurious.json"


def replications(q: int) -> int:
    return min(4000, 12_000 // q)


def components(n: int, q: int, rng: np.random.Generator) -> Matrix:
    walks = rng.standard_normal((n, q)).cumsum(axis=0)
    return walks @ eigenanalysis(walks, J0).vectors


def lowest_persistence(q: int, rows_per_walk: int) -> Vector:
    """The quantile at each load, which is (m + 1) / rows_per_walk."""
    rng = np.random.default_rng([SEED, q, rows_per_walk])
    n = rows_per_walk * (q + SHIFT)
    m = np.arange(1, min(int(LOADS[-1] * rows_per_walk), n - 2) + 1)
    draws = []
    for _ in range(replications(q)):
        sums = autocorrelations(components(n, q, rng), len(m)).cumsum(axis=0)
        draws.append(sums.min(axis=1) / m)
    quantile = np.quantile(draws, CHANCE, axis=0)
    return np.interp(LOADS, [0, *(m + 1) / rows_per_walk], [1, *quantile])


def lowest_score(
    test: sequential.TestName, trend: sequential.TestTrend, q: int, n: int
) -> float:
    if q == 1:  # by the definition of a p-value
        return float(ndtri(CHANCE))
    rng = np.random.default_rng([SEED, q, n])
    last = [components(n, q, rng)[:, -1] for _ in range(TEST_REPLICATIONS)]
    pvalues = sequential.pvalues(np.column_stack(last), test, trend)
    return float(ndtri(np.quantile(pvalues, CHANCE)))


def main() -> None:
    persistence = [[lowest_persistence(q, s) for s in ROWS_PER_WALK] for q in WALKS]
    table = {
        "format": 1,
        "script": "scripts/spurious_null.py",
        "seed": SEED,
        "numpy": np.__version__,
        "walks": WALKS,
        "replications": [replications(q) for q in WALKS],
        "rows_per_walk": ROWS_PER_WALK,
        "loads": LOADS,
        "persistence": np.round(persistence, 3).tolist(),
        "test_walks": TEST_WALKS,
        "test_rows": TEST_ROWS,
    }
    for test in ("pp", "adf"):
        for trend in ("c", "ct"):
            scores = [
                [lowest_score(test, trend, q, n) for n in TEST_ROWS] for q in TEST_WALKS
            ]
            table[f"{test} {trend}"] = np.round(scores, 4).tolist()
    OUTPUT.write_text(json.dumps(table).replace("]], ", "]],\n") + "\n")


if __name__ == "__main__":
    main()
