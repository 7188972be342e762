"""The study of forecasts: ``python -m cointeig.simulation.forecasting``.

Every method sees the same samples and futures. Discussed in :doc:`/book/20-forecasts`.
"""

import warnings
from collections.abc import Sequence
from pathlib import Path

import numpy as np
import pandas as pd

from cointeig._arrays import Matrix, Vector
from cointeig.estimate.calibrated import fit_calibrated
from cointeig.estimate.johansen import fit_johansen
from cointeig.estimate.paper import fit
from cointeig.exceptions import InputError
from cointeig.simulation import futures, records, rivals
from cointeig.simulation.cells import Cell
from cointeig.simulation.futures import STEPS, Branching
from cointeig.simulation.runner import run, standard_error
from cointeig.simulation.store import versions

SEED = 20_261_221
"""Not used while the model was being designed."""

STORED = Path(__file__).with_name("results") / "forecasts.json"
DESIGNS = (futures.walks, futures.pairs, futures.paper, futures.dense, futures.factors)
SIZES = {(100, 3, 1): 100, (400, 4, 2): 50, (400, 20, 5): 40, (400, 50, 12): 24}
"""The replications at each (n, p, r). Each has 200 futures."""

_FORMAT = 1
_HORIZONS = (1, STEPS)
_VAR, _VECM = "VAR in differences", "VECM"


def measure(sample: Branching) -> dict[str, float]:
    """Each method's mean squared ``error`` and its 95% intervals' ``coverage``.

    The names are ``statistic/steps/method/lags``. Ranks are the true one, but for the
    methods that say "own rank".
    """
    y, r, p = sample.y, sample.rank, sample.y.shape[1]
    values: dict[str, float] = {}

    def score(method: str, lags: int, mean: Matrix, *limits: Matrix) -> None:
        for h in _HORIZONS:
            outcomes, name = sample.futures[:, h - 1], f"{h}/{method}/{lags}"
            values[f"error/{name}"] = np.mean((outcomes - mean[h - 1]) ** 2)
            if limits:
                lower, upper = (limit[h - 1] for limit in limits)
                inside = (lower < outcomes) & (outcomes < upper)
                values[f"coverage/{name}"] = inside.mean()

    with warnings.catch_warnings():
        warnings.simplefilter("ignore", UserWarning)
        results = {
            "fit": fit(y, rank=r),
            "fit_calibrated": fit_calibrated(y, rank=r),
            "fit_johansen": fit_johansen(y, rank=r),
            "fit, own rank": fit(y),
            "fit_calibrated, own rank": fit_calibrated(y),
        }
        for method, result in results.items():
            made = result.model().forecast(STEPS)
            score(method, 0, made.mean, made.lower, made.upper)
    score("random walk", 0, rivals.random_walk(y, STEPS))
    vectors = results["fit_calibrated"].vectors
    for k in range(3 if p > 20 else 5):
        score(_VAR, k, rivals.var_in_differences(y, STEPS, k))
        score(_VECM, k, *rivals.vecm(y, r, k).predict(STEPS, alpha=0.05))
        if k < 3:
            score("factor model", k + 1, rivals.factor_model(y, STEPS, vectors, k + 1))
    return values


def summarise(cell: Cell, values: dict[str, Vector]) -> list[dict[str, object]]:
    """A row for each horizon and method, at the lags that turned out best for it.

    Errors become ratios to the VAR's, with the standard errors of paired samples.
    """
    rows = []
    for h in _HORIZONS:
        names = [name for name in values if name.startswith(f"error/{h}/")]
        worst_first = sorted(names, key=lambda name: -values[name].mean())
        best = {name.split("/")[2]: name for name in worst_first}
        yardstick = values[best[_VAR]]
        for method in dict.fromkeys(name.split("/")[2] for name in names):
            errors = values[best[method]]
            ratio = errors.mean() / yardstick.mean()
            se = standard_error(errors - ratio * yardstick) / yardstick.mean()
            found = {"error": ratio, "error_se": se}
            covered = values.get(best[method].replace("error", "coverage", 1))
            if covered is not None:
                found |= {
                    "coverage": covered.mean(),
                    "coverage_se": standard_error(covered),
                }
            rows.append(
                {"design": cell.design.__name__, **cell.parameters, "steps": h}
                | {"method": method, "replications": len(errors)}
                | {name: round(float(value), 4) for name, value in found.items()}
            )
    return rows


def load(statistic: str = "error", path: Path = STORED) -> pd.DataFrame:
    """``error``, ``coverage`` or either's ``_se``: a column for each method.

    Rows are indexed by ``steps``, ``p``, ``n`` and ``design``.
    """
    record = records.read(path, _FORMAT)
    known = ["error", "error_se", "coverage", "coverage_se"]
    if statistic not in known:
        raise InputError(f"statistic must be one of {known}, not {statistic!r}.")
    rows = pd.DataFrame(record["rows"]).dropna(subset=statistic)
    keys = ["steps", "p", "n", "design"]
    table = rows.pivot(index=keys, columns="method", values=statistic)
    return table[rows["method"].unique()].rename_axis(columns=None)


def main(argv: Sequence[str] | None = None) -> None:
    """Run the study, save it and print its errors and coverages."""
    parser = records.parser(
        "forecasting",
        "Compare forecasts and their intervals on simulated data.",
        STORED,
        SEED,
    )
    series = [p for _, p, _ in SIZES]
    parser.add_argument("--series", nargs="+", type=int, choices=series, default=series)
    parser.add_argument(
        "--replications", type=int, help="by default, 24 to 100 by size"
    )
    options = parser.parse_args(argv)
    if options.replications is not None and options.replications < 2:
        parser.error("a standard error needs at least 2 replications")
    rows = []
    for (n, p, r), replications in SIZES.items():
        if p not in options.series:
            continue
        try:
            results = run(
                measure,
                [Cell(design, n=n, p=p, r=r) for design in DESIGNS],
                replications=options.replications or replications,
                seed=options.seed,
                workers=options.workers,
                store=options.store,
            )
        except InputError as error:
            parser.error(str(error))
        for cell, values in results.values.items():
            rows += summarise(cell, values)
    record = {
        "format": _FORMAT,
        "seed": options.seed,
        "versions": versions(),
        "rows": rows,
    }
    records.write(record, options.output, "design")
    for statistic in ("error", "coverage"):
        print(statistic, load(statistic, options.output).round(3).to_string(), sep="\n")


if __name__ == "__main__":
    main()
