"""How often intervals cover a slope: ``python -m cointeig.simulation.coverage``.

Every method sees the same samples, with the true rank. See :doc:`/book/19-inference`.
"""

from collections.abc import Sequence
from itertools import product
from pathlib import Path

import numpy as np
import pandas as pd
from scipy.signal import lfilter
from scipy.special import ndtri, stdtrit

from cointeig._arrays import Seed
from cointeig.exceptions import InputError
from cointeig.inference.regression import estimate
from cointeig.simulation import records
from cointeig.simulation.cells import Cell
from cointeig.simulation.intervals import dols_slope, fmols_slope, vecm_slope
from cointeig.simulation.processes import System
from cointeig.simulation.runner import Results, run
from cointeig.simulation.store import versions

SEED = 19_261_220
"""Not used while the method was being designed."""

REPLICATIONS = 1000
STORED = Path(__file__).with_name("results") / "coverage.json"
RIVALS = {"VECM": vecm_slope, "DOLS": dols_slope, "FM-OLS": fmols_slope}
METHODS = ("infer", *RIVALS)

SHORT_RUNS = {"plain": (0, 0, 0), "smooth": (0.5, 0.4, 0.5), "rough": (0, -0.6, -0.4)}
"""The AR and MA coefficients of the trends' changes, and the error's MA coefficient."""

_FORMAT = 1
_BURN_IN = 100


def relation(
    *,
    n: int,
    q: int,
    phi: float | tuple[float, ...],
    short_run: str = "plain",
    twist: str | None = None,
    rng: Seed = None,
) -> System:
    """A series for each ``phi``, equal to the sum of q further series plus an error.

    The further series are trends. Each error is a mixture of autoregressions with the
    coefficients ``phi``, whose shocks are correlated 0.6 with the first trend's.
    ``twist`` is one of the keys of ``TWISTS``.
    """
    rng, phis = np.random.default_rng(rng), np.atleast_1d(phi)
    r, (ar, ma, error_ma) = len(phis), SHORT_RUNS[short_run]
    shape = _BURN_IN + n, q + r
    if twist is not None and twist not in TWISTS:
        raise InputError(f"twist must be None or one of {list(TWISTS)}, not {twist!r}.")
    shocks = rng.standard_t(3, shape) if twist == "tails" else rng.normal(size=shape)
    if twist == "jump":
        shocks[-n // 4 :] *= 4
    if twist == "waves":
        shocks *= np.exp(lfilter([0.14], [1, -0.98], rng.normal(size=shape[0])))[
            :, None
        ]
    steps = lfilter([1, ma], [1, -ar], shocks[:, :q], axis=0)[_BURN_IN:]
    trends = np.cumsum(steps + 0.3 * (twist == "drift"), axis=0)
    own = 0.6 * shocks[:, :1] + 0.8 * shocks[:, q:]
    errors = np.transpose(
        [lfilter([1, error_ma], [1, -a], e) for a, e in zip(phis, own.T, strict=True)]
    )[_BURN_IN:]
    if twist == "noise":
        errors = errors + 2 * rng.normal(size=errors.shape)
    mixing = np.block([[np.ones((r, q)), np.tri(r).T], [np.eye(q), np.zeros((q, r))]])
    if twist == "reversed":
        mixing[[0, r], q] = 0, -1
    x = np.hstack([trends, errors])
    return System(x @ mixing.T, x, mixing, r)


TWISTS = {
    "drift": "trends that drift",
    "tails": "heavy tails",
    "jump": "volatility that jumps",
    "waves": "volatility that wanders",
    "reversed": "a regressor adjusts",
    "noise": "a noisy error",
}


def cells() -> dict[Cell, tuple[str, str]]:
    """Every cell of the study, with its group and its name."""
    grid = product((200, 1000), (1, 3), (0.3, 0.8, 0.9), SHORT_RUNS)
    main = {
        Cell(relation, n=n, q=q, phi=phi, short_run=short_run): ("main", short_run)
        for n, q, phi, short_run in grid
    }
    further = {
        Cell(relation, n=400, q=2, phi=0.8, twist=twist): name
        for twist, name in TWISTS.items()
    } | {
        Cell(relation, n=400, q=2, phi=(0.9, 0.3)): "two relations",
        Cell(relation, n=400, q=4, phi=(0.8, 0.6, 0.3, 0.0)): "four relations",
        Cell(relation, n=400, q=11, phi=0.5): "twelve series",
        Cell(relation, n=60, q=2, phi=0.5): "sixty rows",
    }
    return main | {cell: ("further", name) for cell, name in further.items()}


def measure(system: System) -> dict[str, float]:
    """Each method's 95% interval for the first slope, which is 1, as ``method/name``.

    ``coverage`` says whether it holds 1, ``width`` is its length and ``miss`` the
    estimate's distance from 1. ``infer/size`` says whether the test of the true space
    rejects at 5%. It is measured where it is at risk: with more than two series and
    fewer than 1,000 rows.
    """
    y, r = system.y, system.rank
    space, regression = estimate(y, r)
    weights, stderr = space.normalized(list(range(r)))
    found = {"infer": (-weights[r, 0], stdtrit(space.df, 0.975) * stderr[r, 0])}
    for method, rival in RIVALS.items():
        slope, deviation = rival(y, y.shape[1] - r)
        found[method] = slope, ndtri(0.975) * deviation
    values: dict[str, float] = {}
    if y.shape[1] > 2 and len(y) < 1000:
        values["infer/size"] = regression.test(system.space).pvalue < 0.05
    for method, (slope, reach) in found.items():
        values[f"{method}/coverage"] = abs(slope - 1) <= reach
        values[f"{method}/width"] = 2 * reach
        values[f"{method}/miss"] = abs(slope - 1)
    return values


def save(results: Results, path: Path) -> None:
    """Write one cell a line: the means of its rates and the medians of its lengths."""
    named, rows = cells(), []
    for cell, values in results.values.items():
        summaries = {
            name: (np.median if name.endswith(("width", "miss")) else np.mean)(column)
            for name, column in values.items()
        }
        rows.append(
            {"cell": cell.name, "group": named[cell][0], "design": named[cell][1]}
            | {key: cell.parameters[key] for key in ("n", "q")}
            | {"phi": float(np.max(cell.parameters["phi"]))}
            | {"values": {name: float(f"{v:.5g}") for name, v in summaries.items()}}
        )
    record = {
        "format": _FORMAT,
        "seed": results.seed,
        "replications": results.replications,
        "versions": versions(),
        "cells": rows,
    }
    records.write(record, path, "cell")


def load(statistic: str = "coverage", path: Path = STORED) -> pd.DataFrame:
    """One of :func:`measure`'s statistics: a row a cell, a column a method.

    Rows are indexed by ``group``, ``design``, ``n``, ``q`` and the largest ``phi``.
    """
    record = records.read(path, _FORMAT)
    rows = pd.DataFrame(record["cells"]).set_index(["group", "design", "n", "q", "phi"])
    values = pd.DataFrame(list(rows["values"]), index=rows.index)
    return records.by_method(values, statistic, METHODS)


def main(argv: Sequence[str] | None = None) -> None:
    """Run the study, save it and print the mean coverage."""
    parser = records.parser(
        "coverage",
        "Compare intervals for a cointegrating slope on simulated data.",
        STORED,
        SEED,
    )
    parser.add_argument("--replications", type=int, default=REPLICATIONS)
    options = vars(parser.parse_args(argv))
    output = options.pop("output")
    try:
        save(run(measure, cells(), **options), output)
    except InputError as error:
        parser.error(str(error))
    print(load("coverage", output).groupby("group").mean().round(3).to_string())


if __name__ == "__main__":
    main()
