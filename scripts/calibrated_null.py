"""Simulate the critical values of fit_calibrated: python scripts/calibrated_null.py

The wave weights of Gaussian random walks are independent standard normals, so no
walk need be drawn. Takes about three minutes of one core.
"""

import json
from pathlib import Path

import numpy as np
from scipy.linalg import eigh
from scipy.special import ndtr

from cointeig._arrays import Vector
from cointeig.calibrated.null import MAX_SERIES, SHIFT
from cointeig.calibrated.waves import speed

SEED = 1977
WALKS = [1, 2, 3, 4, 6, 8, 12, 18, 28, 44, 66, 100, MAX_SERIES]
RATIOS = [2, 3, 4, 5, 7, 10, 16, 40]
SCORES = np.arange(-13, 14) / 4
OUTPUT = Path(__file__).parents[1] / "cointeig" / "calibrated" / "null.json"


def replications(q: int) -> int:
    return min(25_000, 150_000 // q)


def fastest(q: int, rng: np.random.Generator) -> Vector:
    """The largest speed among q walks, at each ratio, from one draw."""
    bands = [ratio * (q + SHIFT) - 2 * SHIFT for ratio in RATIOS]
    z = rng.standard_normal((bands[-1], q))
    x = z / np.arange(1, len(z) + 1)[:, None]
    changes, levels, speeds = np.zeros((q, q)), np.zeros((q, q)), []
    for start, end in zip([0, *bands], bands, strict=False):
        changes += z[start:end].T @ z[start:end]
        levels += x[start:end].T @ x[start:end]
        smallest = eigh(
            levels,
            changes,
            eigvals_only=True,
            subset_by_index=[0, 0],
            check_finite=False,
        )
        speeds.append(speed(smallest, end)[0])
    return np.array(speeds)


def quantiles(q: int) -> list[list[float]]:
    """A row for each ratio and a column for each score, to five digits."""
    rng = np.random.default_rng([SEED, q])
    draws = [fastest(q, rng) for _ in range(replications(q))]
    rows = np.quantile(draws, ndtr(SCORES), axis=0).T
    return [[float(f"{value:.5g}") for value in row] for row in rows]


def main() -> None:
    table = {
        "format": 1,
        "script": "scripts/calibrated_null.py",
        "seed": SEED,
        "numpy": np.__version__,
        "walks": WALKS,
        "replications": [replications(q) for q in WALKS],
        "ratios": RATIOS,
        "scores": SCORES.tolist(),
        "quantiles": [quantiles(q) for q in WALKS],
    }
    OUTPUT.write_text(json.dumps(table).replace("]], ", "]],\n") + "\n")


if __name__ == "__main__":
    main()
