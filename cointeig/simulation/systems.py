"""Score rank estimators on real data: ``python -m cointeig.simulation.systems DIR``.

The folder holds ``index.csv``, with the columns ``name``, ``rank_low`` and
``rank_high``, and for each name a table ``NAME.csv`` of numbers under one header row.
A rank from ``rank_low`` to ``rank_high`` counts as right.
"""

import argparse
import json
import warnings
from collections.abc import Callable, Sequence
from pathlib import Path

import pandas as pd

from cointeig.estimate.calibrated import fit_calibrated
from cointeig.estimate.johansen import fit_johansen
from cointeig.estimate.paper import fit
from cointeig.exceptions import InputError, SpuriousRankWarning
from cointeig.files.atomic import write_atomically
from cointeig.simulation import records
from cointeig.simulation.comparators import cheng_phillips_rank
from cointeig.simulation.real import flip_signs
from cointeig.simulation.store import versions
from cointeig.validation.sample import check_sample

STORED = Path(__file__).with_name("results") / "systems.json"
"""The counts for the book's seventeen systems, whose data may not be passed on."""

FURTHER = STORED.with_name("systems-further.json")
"""The same for the systems of ``scripts/further_systems.py``."""

HOLDOUT = STORED.with_name("systems-holdout.json")
"""The same for those of ``scripts/holdout_systems.py``, which guided no choice."""

METHODS: dict[str, Callable[[pd.DataFrame], int]] = {
    "paper": lambda y: fit(y).rank,
    "calibrated": lambda y: fit_calibrated(y).rank,
    "Johansen": lambda y: fit_johansen(y, criterion="bic", correction=True).rank,
    "bootstrap": lambda y: fit_johansen(y, criterion="bic", bootstrap=399).rank,
    "Johansen AIC": lambda y: fit_johansen(y, level=0.01, correction=True).rank,
    "Cheng-Phillips": lambda y: cheng_phillips_rank(check_sample(y).values),
    "always 1": lambda y: 1,
}

_FORMAT = 1
_RANGE = ["rank_low", "rank_high"]


def ranks(folder: Path) -> pd.DataFrame:
    """Each system's range and each method's rank, which is missing if it refused."""
    index = _read(folder / "index.csv", dtype={"name": str})
    if absent := [name for name in ["name", *_RANGE] if name not in index]:
        raise InputError(f"{folder / 'index.csv'} lacks the column {absent[0]!r}.")
    index = index.set_index("name")[_RANGE]
    whole = all(dtype.kind == "i" for dtype in index.dtypes)
    if not (
        whole and index.index.is_unique and (index.diff(axis=1) >= 0).rank_high.all()
    ):
        raise InputError(
            f"{folder / 'index.csv'} must list each system once, with whole numbers "
            "rank_low and rank_high in that order."
        )
    found = {}
    for name in index.index:
        y = _read(folder / f"{name}.csv")
        try:
            check_sample(y)
        except InputError as error:
            raise InputError(f"In {name}.csv: {error}") from error
        found[name] = {title: _rank(method, y) for title, method in METHODS.items()}
    return index.join(pd.DataFrame(found).T.astype("Int64"))


def score(table: pd.DataFrame) -> pd.DataFrame:
    """How many of :func:`ranks` are in range, too high, too low or refused."""
    found = table.drop(columns=_RANGE)
    high, low = found.gt(table.rank_high, axis=0), found.lt(table.rank_low, axis=0)
    verdicts = {"in range": ~high & ~low, "too high": high, "too low": low}
    counts = {name: verdict.sum() for name, verdict in verdicts.items()}
    return pd.DataFrame(counts | {"refused": found.isna().sum()}).astype(int)


def false_relations(y: pd.DataFrame, draws: int, seed: int) -> float:
    """How often ``fit_calibrated`` finds a relation once signs are flipped."""
    values = check_sample(y).values
    samples = (pd.DataFrame(flip_signs(values, [seed, i])) for i in range(draws))
    return sum(bool(_rank(METHODS["calibrated"], x)) for x in samples) / draws


def load(path: Path = STORED) -> pd.DataFrame:
    """A stored :func:`score`."""
    record = records.read(path, _FORMAT, "score")
    return pd.DataFrame.from_dict(record["score"], orient="index")


def _rank(method: Callable[[pd.DataFrame], int], y: pd.DataFrame) -> int | None:
    with warnings.catch_warnings(action="ignore", category=SpuriousRankWarning):
        try:
            return method(y)
        except InputError:
            return None


def _read(path: Path, dtype: dict[str, type] | None = None) -> pd.DataFrame:
    try:
        return pd.read_csv(path, dtype=dtype)
    except (OSError, ValueError) as error:
        raise InputError(f"{path} cannot be read: {error}") from error


def main(argv: Sequence[str] | None = None) -> None:
    """Print every rank and the counts."""
    parser = argparse.ArgumentParser(
        prog="python -m cointeig.simulation.systems", description=__doc__
    )
    parser.add_argument("folder", type=Path)
    parser.add_argument("--output", type=Path, help="save the counts as JSON")
    parser.add_argument(
        "--flip",
        metavar="NAME",
        help="instead, count false relations in this system with random signs",
    )
    parser.add_argument("--draws", type=int, default=200, help="for --flip")
    parser.add_argument("--seed", type=int, default=20_270_201, help="for --flip")
    options = parser.parse_args(argv)
    if options.draws < 1 or options.seed < 0:
        parser.error("--draws must be positive, and --seed not negative")
    try:
        if options.flip:
            y = _read(options.folder / f"{options.flip}.csv")
            print(f"{false_relations(y, options.draws, options.seed):.1%}")
            return
        table = ranks(options.folder)
        counts = score(table)
        print(table.to_string(), counts.to_string(), sep="\n\n")
        if options.output:
            record = {"format": _FORMAT, "versions": versions()}
            text = json.dumps(record | {"score": counts.to_dict("index")}, indent=1)
            write_atomically(options.output, f"{text}\n".encode())
    except (InputError, OSError) as error:
        parser.error(str(error))


if __name__ == "__main__":
    main()
