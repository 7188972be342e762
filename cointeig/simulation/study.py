"""The comparison of rank estimators: ``python -m cointeig.simulation.study``.

Every method sees the same samples. Discussed in :doc:`/book/16-calibrated`.
"""

import math
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import pandas as pd

from cointeig.calibrated import rule as calibrated
from cointeig.distance import subspace_distance
from cointeig.eigen import eigenanalysis
from cointeig.exceptions import InputError
from cointeig.johansen import bootstrap, regression
from cointeig.simulation import comparators, real, records, stress
from cointeig.simulation.cells import Cell
from cointeig.simulation.designs import table_cells
from cointeig.simulation.processes import System
from cointeig.simulation.runner import run
from cointeig.simulation.store import versions
from cointeig.unitroot import spurious
from cointeig.unitroot.rules import Rule

SEED = 20_270_201
"""Not used while the calibrated estimator was being designed."""

REPLICATIONS = 500
"""The samples in a cell. :func:`replications` says which cells take fewer."""

STORED = Path(__file__).with_name("results") / "study.json"
METHODS = (
    "paper",
    "calibrated",
    "Johansen",
    "bootstrap",
    "Johansen AIC",
    "Johansen 1%",
    "Johansen 5%",
    "Cheng-Phillips",
    "variance ratio",
)
"""``Johansen`` is his trace test as we recommend it: corrected, at 5%, with lags by
BIC. ``bootstrap`` is its wild bootstrap. ``Johansen AIC`` is corrected, at 1%, with
lags by AIC, which suits long simulated samples. The two named by a level alone are
uncorrected, with lags by AIC."""

_FORMAT = 1
_J0 = 5
_DRAWS = 199


def cells() -> dict[Cell, tuple[str, str]]:
    """Every cell of the study, with its group and the name of its design."""
    groups = {
        "stress": stress.STRESS_CELLS,
        "walks": stress.WALK_CELLS,
        "further": stress.FURTHER_CELLS,
        "short": stress.SHORT_CELLS,
        "noisy": stress.NOISY_CELLS,
        "unequal": stress.UNEQUAL_CELLS,
        "volatility": stress.VOLATILITY_CELLS,
        "real": real.CELLS,
    } | {
        f"Table {k}": dict.fromkeys(table_cells(k), f"Example {k}") for k in range(1, 5)
    }
    return {
        cell: (group, name)
        for group, named in groups.items()
        for cell, name in named.items()
    }


def replications(cell: Cell, group: str, most: int = REPLICATIONS) -> tuple[int, int]:
    """How many samples the methods see in a cell, and how many the bootstrap sees.

    The bootstrap costs up to a hundred times as much, so it sees the first few.
    """
    tabled, wide = group.startswith("Table"), cell.parameters["p"] > 30
    shares = (0.4, 0.02) if tabled else (0.4, 0.1) if wide else (1, 0.2)
    return math.ceil(most * shares[0]), math.ceil(most * shares[1])


def measure(system: System) -> dict[str, float]:
    """What each method makes of one sample, under names ``method/statistic``.

    ``hit`` and ``over`` say whether the rank is right or too high, and ``distance`` is
    from the true space with the true rank given. ``paper/warned`` and ``paper/units``
    say whether :func:`cointeig.fit` would doubt its rank or the columns' scales.
    ``calibrated/unwarned`` is a rank too high with no warning that it may be.
    """
    y, r, truth = system.y, system.rank, system.space
    (n, p), rule = y.shape, Rule()
    basis = eigenanalysis(y, _J0).vectors
    waves, likelihood = calibrated.analyse(y), regression.analyse(y)
    by_bic, decision = regression.analyse(y, criterion="bic"), calibrated.decide(waves)
    ranks = {
        "paper": rule((basis.T @ y.T).T).rank,
        "calibrated": decision.rank,
        "Johansen": by_bic.rank(correction=True),
        "Johansen AIC": likelihood.rank(level=0.01, correction=True),
        "Johansen 1%": likelihood.rank(level=0.01),
        "Johansen 5%": likelihood.rank(level=0.05),
        "Cheng-Phillips": comparators.cheng_phillips_rank(y),
        "variance ratio": comparators.variance_ratio_rank(y),
    }
    spaces = {
        "paper": basis[:, p - r :],
        "calibrated": waves.vectors[:, p - r :],
        "Johansen": by_bic.vectors[:, :r],
        "Johansen 1%": likelihood.vectors[:, :r],
    }
    found = ranks["paper"]
    values: dict[str, float] = {
        "paper/warned": found > 0 and spurious.is_fooled(rule, n, p - found + 1),
        "paper/units": spurious.unequal_scales(y) is not None,
        "calibrated/warned": decision.doubt is not None,
        "calibrated/unwarned": decision.rank > r and decision.doubt is None,
    }
    for method, rank in ranks.items():
        values |= {f"{method}/hit": rank == r, f"{method}/over": rank > r}
    for method, space in spaces.items():
        values[f"{method}/distance"] = subspace_distance(space, truth)
    return values


def measure_bootstrap(system: System) -> dict[str, float]:
    """``hit`` and ``over`` for the wild bootstrap of the trace test, at 5%."""
    rank = bootstrap.rank(system.y, draws=_DRAWS, rng=_seed_of(system), hurry=True)
    return {"bootstrap/hit": rank == system.rank, "bootstrap/over": rank > system.rank}


def _seed_of(system: System) -> int:
    """Signs of its own for each sample, so that their luck averages out."""
    return int(1e6 * abs(system.y[-1, 0])) % 2**32


def compute(chosen: list[Cell], most: int, seed: int, **options: Any) -> dict[str, Any]:
    """The study of the chosen cells, as it is stored. ``options`` go to the runner."""
    named = cells()
    counts = {cell: replications(cell, named[cell][0], most) for cell in chosen}
    means: dict[Cell, dict[str, float]] = {cell: {} for cell in chosen}
    for i, function in enumerate([measure, measure_bootstrap]):
        for count in sorted({pair[i] for pair in counts.values()}, reverse=True):
            alike = [cell for cell in chosen if counts[cell][i] == count]
            results = run(function, alike, replications=count, seed=seed, **options)
            for cell, values in results.values.items():
                means[cell] |= {k: round(float(v.mean()), 5) for k, v in values.items()}
    rows = [
        {"cell": cell.name, "group": named[cell][0], "design": named[cell][1]}
        | {key: cell.parameters.get(key, 0) for key in ("n", "p", "r")}
        | {"samples": counts[cell], "means": means[cell]}
        for cell in chosen
    ]
    head = {"format": _FORMAT, "seed": seed, "replications": most}
    return head | {"versions": versions(), "cells": rows}


def save(record: dict[str, Any], path: Path) -> None:
    """Write a study, one cell a line."""
    records.write(record, path, "cell")


def load(statistic: str = "hit", path: Path = STORED) -> pd.DataFrame:
    """The mean of one of :func:`measure`'s statistics: a row a cell, a column a method.

    Rows are indexed by ``group``, ``design``, ``p``, ``r``, ``n`` and ``cell``.
    """
    record = records.read(path, _FORMAT)
    rows = pd.DataFrame(record["cells"])
    keys = pd.MultiIndex.from_frame(rows[["group", "design", "p", "r", "n", "cell"]])
    means = pd.DataFrame(list(rows["means"]), index=keys)
    return records.by_method(means, statistic, METHODS)


def main(argv: Sequence[str] | None = None) -> None:
    """Run the study, save it and print the mean hit rates."""
    named = cells()
    groups = list(dict.fromkeys(group for group, _ in named.values()))
    parser = records.parser(
        "study", "Compare the rank estimators on simulated data.", STORED, SEED
    )
    parser.add_argument("--groups", nargs="+", choices=groups, default=groups)
    parser.add_argument("--replications", type=int, default=REPLICATIONS)
    options = parser.parse_args(argv)
    try:
        record = compute(
            [cell for cell, (group, _) in named.items() if group in options.groups],
            options.replications,
            options.seed,
            workers=options.workers,
            store=options.store,
        )
    except InputError as error:
        parser.error(str(error))
    save(record, options.output)
    print(load("hit", options.output).groupby("group").mean().round(3).to_string())


if __name__ == "__main__":
    main()
