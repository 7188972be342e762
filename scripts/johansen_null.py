"""Simulate the limit distributions of Johansen's tests: python scripts/johansen_null.py

Writes cointeig/johansen/null.json. With q common trends the statistics tend to the
trace and the largest eigenvalue of

    (int F dB')' (int F F' dt)^-1 (int F dB'),

where B is a q-dimensional Brownian motion on [0, 1] and F is B with the case's
deterministic terms added or projected out.
cointeig/johansen/limit.py says how the integrals are drawn.
"""

import argparse
import json
from pathlib import Path

import numpy as np
from scipy.special import ndtr
from tqdm import tqdm

from cointeig._arrays import Matrix, Stack, Vector
from cointeig.johansen.deterministic import CASES
from cointeig.johansen.limit import brownian, series_terms, smoothed

SEED = 1991
TARGET = Path(__file__).parents[1] / "cointeig" / "johansen" / "null.json"
SCORES = np.linspace(-3.5, 3.5, 29)
# Numbers of common trends, replications, and the degree of the smoothing polynomial.
GROUPS = [
    ([1, 2, 3, 4], 600_000, None),
    ([5, 6, 7, 8, 9, 10, 11, 12], 150_000, 3),
    ([15, 20, 26, 36, 50], 30_000, 3),
    ([70, 100], 8_000, 2),
    ([140, 200], 3_000, 2),
]


def integrals(noise: Stack, area: Stack) -> list[Stack]:
    """L^-1 (int F dB') with LL' = int F F' dt, after removing 0 to 3 powers of time.

    L is lower triangular, so the leading block serves any smaller number of trends.
    """
    path, gram, ito = brownian(noise, area)
    whitened = []
    for k in range(4):
        whitened.append(np.linalg.solve(np.linalg.cholesky(gram), ito))
        gram = gram - path[:, k, :, None] * path[:, k, None]
        ito = ito - path[:, k, :, None] * noise[:, k, None]
    return whitened


def statistics(noise: Stack, area: Stack, trends: list[int]) -> np.ndarray:
    """Both statistics, indexed by case, test, number of trends and replication."""
    whitened = integrals(noise, area)
    found = np.empty((len(CASES), 2, len(trends), len(noise)))
    for i, case in enumerate(CASES.values()):
        for j, q in enumerate(trends):
            if case.restricted or case.dominant:
                # The next power of time joins the walks, or displaces one of them.
                walks = whitened[case.free + 1][:, : q - case.dominant, :q]
                root = np.concatenate([noise[:, case.free, None, :q], walks], axis=1)
            else:
                root = whitened[case.free][:, :q, :q]
            values = np.linalg.eigvalsh(root.mT @ root)
            found[i, :, j] = values.sum(axis=1), values[:, -1]
    return found


def simulate(trends: list[int], replications: int, seed: int = SEED) -> np.ndarray:
    """The output of ``statistics`` for fresh noise, drawn in batches."""
    q = max(trends)
    terms = series_terms(q)
    rng = np.random.default_rng([seed, q])
    batch = max(1, 200_000 // (terms * q))
    parts = []
    for start in tqdm(range(0, replications, batch), f"up to {q} trends", disable=None):
        size = min(batch, replications - start)
        noise = rng.standard_normal((size, terms, q))
        area = rng.standard_normal((size, q, q))
        parts.append(statistics(noise, area, trends).astype(np.float32))
    return np.concatenate(parts, axis=-1)


def quantiles(draws: Vector, degree: int | None) -> Vector:
    """Quantiles at SCORES, smoothed by a polynomial in the score on the cube root."""
    raw = np.quantile(draws.astype(float), ndtr(SCORES))
    if degree is None:
        return raw
    return smoothed(np.cbrt(raw), SCORES, degree) ** 3


def _rounded(table: Matrix) -> list[list[float]]:
    return [[float(f"{value:.6g}") for value in row] for row in table]


def main() -> None:
    """Simulate every group and write the table."""
    parser = argparse.ArgumentParser(description=__doc__.partition(":")[0])
    parser.add_argument("--share", type=float, default=1.0, help="of the replications")
    parser.add_argument("--output", type=Path, default=TARGET)
    options = parser.parse_args()
    trends, replications, blocks = [], [], []
    for group, full, degree in GROUPS:
        count = round(full * options.share)
        blocks.append(
            np.apply_along_axis(quantiles, -1, simulate(group, count), degree)
        )
        trends += group
        replications += [count] * len(group)
    table = np.concatenate(blocks, axis=2)
    content = {
        "format": 1,
        "script": "scripts/johansen_null.py",
        "seed": SEED,
        "numpy": np.__version__,
        "trends": trends,
        "replications": replications,
        "scores": SCORES.tolist(),
        "quantiles": {
            name: {"trace": _rounded(trace), "max": _rounded(largest)}
            for name, (trace, largest) in zip(CASES, table, strict=True)
        },
    }
    options.output.write_text(json.dumps(content).replace("], ", "],\n") + "\n")


if __name__ == "__main__":
    main()
