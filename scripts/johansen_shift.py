"""Simulate the search for a shift on random walks: python scripts/johansen_shift.py

Writes cointeig/johansen/shift.json. With --measure it prints instead how often the
hints are given, on other seeds: where they are false, and where they are wanted.
"""

import argparse
import json
from pathlib import Path

import numpy as np
import pandas as pd
from scipy.signal import lfilter

from cointeig._arrays import Matrix
from cointeig.estimate.hints import hints
from cointeig.johansen import shift
from cointeig.johansen.inflation import inflation
from cointeig.johansen.terms import Terms
from cointeig.validation.sample import check_sample

SEED, ROWS, DRAWS, BATCH = 1996, 500, 10_000, 100
TARGET = Path(__file__).parents[1] / "cointeig" / "johansen" / "shift.json"
SIZES = [(60, 2), (200, 2), (200, 4), (500, 6), (5000, 3)]
FALSE = ["walks", "drift", "calming", "shared volatility", "noisy", "no shift"]
WANTED = ["shift of 3", "shift of 6", "shift of 6, rank 1"]


def critical_value(trends: int, draws: int = DRAWS, seed: int = SEED) -> float:
    """The upper quantile of the corrected statistic."""
    rng, ones = np.random.default_rng([seed, trends]), np.ones(ROWS - 1)
    found = []
    for _ in range(draws // BATCH):
        walks = rng.standard_normal((BATCH, ROWS, trends)).cumsum(axis=1)
        found.append(shift.search(walks, ones[:, None], ones, 0)[0])
    point = np.quantile(found, 1 - shift.LEVEL)
    return round(float(point / inflation(ROWS - 1, trends, 0, "max")[0]), 2)


def draw(design: str, n: int, p: int, rng: np.random.Generator) -> tuple[Matrix, int]:
    """A mixed sample, and the rank to pass. Shifts are in s.d. of an AR(0.7) error."""
    steps, t = rng.standard_normal((n, p)), np.arange(n)[:, None]
    if design == "drift":
        steps += 0.3
    elif design == "calming":
        steps *= np.where(t < n // 4, 3, 1)
    elif design == "shared volatility":
        steps *= np.exp(lfilter([0.15], [1, -0.98], rng.standard_normal(n)))[:, None]
    elif design == "noisy":
        steps = lfilter([1, -0.5], [1], steps, axis=0)
    y, rank = steps.cumsum(axis=0), int(design.endswith("rank 1"))
    if "shift" in design:
        errors = steps[:, : rank + 1]
        y[:, : rank + 1] = lfilter([0.51**0.5], [1, -0.7], errors, axis=0)
    if design in WANTED:
        y[:, :1] += int(design[9]) * (t >= rng.uniform(0.2, 0.8) * n)
    return y @ rng.standard_normal((p, p)), rank


def measure(replications: int, seed: int) -> None:
    """Print the share of samples with each hint."""
    table: dict[str, dict[str, float]] = {}
    seasonal = []
    for k, design in enumerate(FALSE + WANTED):
        for n, p in SIZES:
            rng, given = np.random.default_rng([seed, k, n, p]), []
            for _ in range(replications if design in FALSE else replications // 4):
                y, rank = draw(design, n, p, rng)
                text = " ".join(hints(check_sample(y), rank, Terms(n)))
                given.append("breaks=" in text)
                seasonal.append("seasons=" in text)
            table.setdefault(f"{n} x {p}", {})[design] = float(np.mean(given))
    print(pd.DataFrame(table).round(3).to_string())
    print(f"False hints of seasons: {sum(seasonal)} in {len(seasonal)} samples")


def main() -> None:
    """Write the table, or measure."""
    parser = argparse.ArgumentParser(description=__doc__.partition(":")[0])
    parser.add_argument("--measure", type=int, metavar="REPLICATIONS")
    parser.add_argument("--seed", type=int, default=SEED + 1, help="for --measure")
    options = parser.parse_args()
    if options.measure:
        measure(options.measure, options.seed)
        return
    trends = range(1, shift.MOST_TRENDS + 1)
    content = {
        "script": "scripts/johansen_shift.py",
        "seed": SEED,
        "rows": ROWS,
        "replications": DRAWS,
        "level": shift.LEVEL,
        "critical_values": [critical_value(q) for q in trends],
    }
    TARGET.write_text(json.dumps(content, indent=1) + "\n")


if __name__ == "__main__":
    main()
