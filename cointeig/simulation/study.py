"""The comparison of rank estimators: ``python -m cointeig.simulation.study``.

Every method sees the same samples. Discussed in :doc:`/book/16-calibrated`.
"""

import argparse
import json
from collections.abc import Sequence
from pathlib import Path

import pandas as pd

from cointeig.calibrated import waves as calibrated
from cointeig.distance import subspace_distance
from cointeig.eigen import eigenanalysis
from cointeig.exceptions import InputError
from cointeig.files.atomic import write_atomically
from cointeig.johansen import regression
from cointeig.simulation import comparators, stress
from cointeig.simulation.cells import Cell
from cointeig.simulation.designs import table_cells
from cointeig.simulation.processes import System
from cointeig.simulation.runner import Results, run
from cointeig.simulation.store import versions
from cointeig.unitroot import spurious
from cointeig.unitroot.rules import Rule

SEED = 20_261_220
"""Not used while the calibrated estimator was being designed."""

REPLICATIONS = 500
STORED = Path(__file__).with_name("results") / "study.json"
METHODS = (
    "paper",
    "calibrated",
    "Johansen 1%",
    "Johansen 5%",
    "Cheng-Phillips",
    "variance ratio",
)

_FORMAT = 1
_J0 = 5


def cells() -> dict[Cell, tuple[str, str]]:
    """Every cell of the study, with its group and the name of its design."""
    groups = {
        "stress": stress.STRESS_CELLS,
        "walks": stress.WALK_CELLS,
        "further": stress.FURTHER_CELLS,
    } | {
        f"Table {k}": dict.fromkeys(table_cells(k), f"Example {k}") for k in range(1, 5)
    }
    return {
        cell: (group, name)
        for group, named in groups.items()
        for cell, name in named.items()
    }


def measure(system: System) -> dict[str, float]:
    """What each method makes of one sample, under names ``method/statistic``.

    ``hit`` and ``over`` say whether the rank is right or too high, and ``distance`` is
    from the true space with the true rank given. ``paper/warned`` and ``paper/units``
    say whether :func:`cointeig.fit` would doubt its rank or the columns' scales.
    """
    y, r, truth = system.y, system.rank, system.space
    (n, p), rule = y.shape, Rule()
    basis = eigenanalysis(y, _J0).vectors
    waves, likelihood = calibrated.analyse(y), regression.analyse(y)
    ranks = {
        "paper": rule((basis.T @ y.T).T).rank,
        "calibrated": calibrated.decide(waves).rank,
        "Johansen 1%": likelihood.rank(level=0.01),
        "Johansen 5%": likelihood.rank(level=0.05),
        "Cheng-Phillips": comparators.cheng_phillips_rank(y),
        "variance ratio": comparators.variance_ratio_rank(y),
    }
    spaces = {
        "paper": basis[:, p - r :],
        "calibrated": waves.vectors[:, p - r :],
        "Johansen 1%": likelihood.vectors[:, :r],
    }
    found = ranks["paper"]
    values: dict[str, float] = {
        "paper/warned": found > 0 and spurious.is_fooled(rule, n, p - found + 1),
        "paper/units": spurious.unequal_scales(y) is not None,
    }
    for method, rank in ranks.items():
        values |= {f"{method}/hit": rank == r, f"{method}/over": rank > r}
    for method, space in spaces.items():
        values[f"{method}/distance"] = subspace_distance(space, truth)
    return values


def save(results: Results, path: Path) -> None:
    """Write each cell's means, one cell a line."""
    named = cells()
    rows = [
        {"cell": cell.name, "group": named[cell][0], "design": named[cell][1]}
        | {key: cell.parameters.get(key, 0) for key in ("n", "p", "r")}
        | {"means": {name: round(float(v.mean()), 5) for name, v in values.items()}}
        for cell, values in results.values.items()
    ]
    record = {
        "format": _FORMAT,
        "seed": results.seed,
        "replications": results.replications,
        "versions": versions(),
        "cells": rows,
    }
    text = json.dumps(record).replace('{"cell"', '\n{"cell"').replace(" \n", "\n")
    write_atomically(path, f"{text}\n".encode())


def load(statistic: str = "hit", path: Path = STORED) -> pd.DataFrame:
    """The mean of one of :func:`measure`'s statistics: a row a cell, a column a method.

    Rows are indexed by ``group``, ``design``, ``p``, ``r``, ``n`` and ``cell``.
    """
    record = json.loads(Path(path).read_bytes())
    if record.get("format") != _FORMAT:
        raise InputError(f"{path} is not a study in format {_FORMAT}. Run it again.")
    rows = pd.DataFrame(record["cells"])
    keys = pd.MultiIndex.from_frame(rows[["group", "design", "p", "r", "n", "cell"]])
    means = pd.DataFrame(list(rows["means"]), index=keys)
    columns = {f"{m}/{statistic}": m for m in METHODS if f"{m}/{statistic}" in means}
    if not columns:
        known = sorted({name.split("/")[1] for name in means})
        raise InputError(f"statistic must be one of {known}, not {statistic!r}.")
    return means[list(columns)].rename(columns=columns)


def main(argv: Sequence[str] | None = None) -> None:
    """Run the study, save it and print the mean hit rates."""
    named = cells()
    groups = list(dict.fromkeys(group for group, _ in named.values()))
    parser = argparse.ArgumentParser(
        prog="python -m cointeig.simulation.study",
        description="Compare the rank estimators on simulated data.",
    )
    parser.add_argument("--output", type=Path, default=Path("study.json"))
    parser.add_argument("--groups", nargs="+", choices=groups, default=groups)
    parser.add_argument("--replications", type=int, default=REPLICATIONS)
    parser.add_argument("--seed", type=int, default=SEED)
    parser.add_argument("--workers", type=int, default=1, help="-1 for every core")
    parser.add_argument("--store", help="a folder of finished cells, to resume from")
    options = parser.parse_args(argv)
    if options.output.is_dir() or not options.output.parent.is_dir():
        parser.error(f"{options.output} must be a file in a folder that exists")
    try:
        results = run(
            measure,
            [cell for cell, (group, _) in named.items() if group in options.groups],
            replications=options.replications,
            seed=options.seed,
            workers=options.workers,
            store=options.store,
        )
    except InputError as error:
        parser.error(str(error))
    save(results, options.output)
    print(load("hit", options.output).groupby("group").mean().round(3).to_string())


if __name__ == "__main__":
    main()
