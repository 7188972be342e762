"""The Monte Carlo runner: a measurement repeated over cells, in parallel, resumably."""

import math
import os
import threading
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from os import PathLike
from pathlib import Path
from typing import Any, TypeAlias

import numpy as np
import pandas as pd
from joblib import Parallel, delayed
from threadpoolctl import ThreadpoolController
from tqdm import tqdm

from cointeig._arrays import Vector
from cointeig.exceptions import InputError
from cointeig.simulation.cells import Cell
from cointeig.simulation.orphans import end_with
from cointeig.simulation.store import Store
from cointeig.validation.options import check_integer
from cointeig.validation.quote import quote

Measure: TypeAlias = Callable[[Any], Mapping[str, float]]
"""A function from one sample to named numbers. True and False count as 1 and 0."""

_BLOCK = 50
"""Replications in one task: enough to repay sending it, few enough to share a cell."""

_SUMMARY = ("design", "statistic", "mean", "se")


@dataclass(frozen=True, eq=False)
class Results:
    """Every replication of a run: ``values[cell][statistic]`` is an array."""

    values: dict[Cell, dict[str, Vector]]
    replications: int
    seed: int

    def summary(self) -> pd.DataFrame:
        """A row for each cell and statistic, with its ``mean`` and standard error.

        The columns are ``design``, the cells' parameters, ``statistic``, ``mean`` and
        ``se``. One NaN makes a mean NaN: no replication is left out unseen.
        """
        rows = [
            {"design": cell.design.__name__, **cell.parameters, "statistic": name}
            | {"mean": column.mean(), "se": standard_error(column)}
            for cell, columns in self.values.items()
            for name, column in columns.items()
        ]
        parameters = {key: None for cell in self.values for key in cell.parameters}
        return pd.DataFrame(rows, columns=["design", *parameters, *_SUMMARY[1:]])


def standard_error(values: Vector) -> float:
    """The standard error of the mean of independent values; NaN for a single one."""
    if len(values) < 2 or not np.isfinite(values).all():
        return math.nan
    return float(values.std(ddof=1)) / math.sqrt(len(values))


def run(
    measure: Measure,
    cells: Iterable[Cell],
    *,
    replications: int,
    seed: int,
    workers: int = 1,
    store: str | PathLike[str] | None = None,
    progress: bool | None = None,
) -> Results:
    """Apply ``measure`` to ``replications`` samples from each of the ``cells``.

    Replication ``i`` of a cell is ``measure(cell.sample(seed, i))``, computed on one
    BLAS thread. Its value is therefore the same to the last bit for any number of
    workers, any other cells and any number of replications.

    Parameters
    ----------
    measure
        Takes a sample and returns a dict of numbers, with the same keys for every
        sample of a cell. Bind any settings with ``functools.partial``.
    workers
        The number of processes, or -1 for one on each core. To use a Dask cluster,
        pass -1 and call this inside ``joblib.parallel_config(backend="dask")``.
    store
        A folder in which each cell is saved as it finishes, so that an interrupted
        run resumes. A saved cell is reused only with the same seed, replications,
        measure, design, library versions and code of this package. Changes to other
        files that your measure or design imports are not seen: use a new folder.
    progress
        Whether to show a progress bar. By default it is shown in a terminal.

    Examples
    --------
    >>> from cointeig.simulation.designs import example_1
    >>> cells = [Cell(example_1, n=n, p=3, r=2) for n in (200, 500)]
    >>> rows = run(lambda s: {"rows": len(s.y)}, cells, replications=3, seed=1)
    >>> rows.summary()["mean"].tolist()
    [200.0, 500.0]
    """
    cells = _check_cells(cells)
    if not callable(measure):
        raise InputError(
            f"measure must be a function of one sample, not {quote(measure)}."
        )
    replications = check_integer("replications", replications, 1)
    seed = check_integer("seed", seed, 0)
    if workers != -1:
        workers = check_integer("workers (unless -1, for every core)", workers, 1)

    saved = None if store is None else Store(Path(store), measure, replications, seed)
    values = {cell: found for cell in cells if saved and (found := saved.load(cell))}
    waiting = [cell for cell in cells if cell not in values]
    blocks = [
        range(replications)[i : i + _BLOCK] for i in range(0, replications, _BLOCK)
    ]
    tasks = [(cell, block) for cell in waiting for block in blocks]
    with tqdm(
        total=len(cells) * replications,
        initial=len(values) * replications,
        unit=" samples",
        disable=None if progress is None else not progress,
    ) as bar:
        # Cells differ a hundredfold in cost, which misleads joblib's own batching.
        parallel = Parallel(
            workers,
            return_as="generator",
            batch_size=1,
            initializer=end_with,
            initargs=(os.getpid(),),
        )
        finished = parallel(delayed(_replicate)(measure, *task, seed) for task in tasks)
        rows: list[dict[str, float]] = []
        for new_rows, (cell, _) in zip(finished, tasks, strict=True):
            rows += new_rows
            bar.update(len(new_rows))
            if len(rows) == replications:
                values[cell], rows = _columns(cell, rows), []
                if saved:
                    saved.save(cell, values[cell])
    return Results({cell: values[cell] for cell in cells}, replications, seed)


def _check_cells(cells: Iterable[Cell]) -> list[Cell]:
    listed = list(cells) if isinstance(cells, Iterable) else []
    if not listed or not all(isinstance(cell, Cell) for cell in listed):
        raise InputError("cells must be a list of one or more Cell objects.")
    for cell, count in Counter(listed).items():
        if count > 1:
            raise InputError(
                f"{count} cells are named {cell} and would share their random numbers. "
                "Drop the copies, or give different designs different names."
            )
        if taken := [name for name in _SUMMARY if name in cell.parameters]:
            raise InputError(
                f"The summary has its own column {taken[0]!r}. Rename that parameter "
                f"of {cell}."
            )
    return listed


def _replicate(
    measure: Measure, cell: Cell, block: range, seed: int
) -> list[dict[str, float]]:
    rows = []
    with _one_blas_thread():
        for replication in block:
            try:
                rows.append(_numbers(measure(cell.sample(seed, replication))))
            except Exception as error:
                error.add_note(f"In replication {replication} of {cell}, seed {seed}.")
                raise
    return rows


def _numbers(measured: Any) -> dict[str, float]:
    if isinstance(measured, Mapping) and measured:
        kinds = [np.asarray(value) for value in measured.values()]
        numeric = all(v.ndim == 0 and v.dtype.kind in "biuf" for v in kinds)
        if numeric and all(isinstance(name, str) for name in measured):
            return {name: float(value) for name, value in measured.items()}
    raise InputError(
        "measure must return a dict from names to single real numbers, such as "
        f"{{'hit': True, 'distance': 0.1}}, not {quote(measured)}."
    )


def _columns(cell: Cell, rows: list[dict[str, float]]) -> dict[str, Vector]:
    for i, row in enumerate(rows):
        if row.keys() != rows[0].keys():
            raise InputError(
                f"In {cell}, measure returned {list(rows[0])} for replication 0 but "
                f"{list(row)} for replication {i}. Return NaN for a missing value."
            )
    return {name: np.array([row[name] for row in rows]) for name in rows[0]}


_lock = threading.Lock()
_limit = ExitStack()
_tasks_running = 0


@contextmanager
def _one_blas_thread() -> Iterator[None]:
    """Sums round differently on different numbers of threads, so always use one.

    The limit belongs to the process, and a Dask worker runs several tasks at once:
    the first to start sets it and the last to finish lifts it.
    """
    global _tasks_running
    with _lock:
        if _tasks_running == 0:
            _limit.enter_context(ThreadpoolController().limit(limits=1))
        _tasks_running += 1
    try:
        yield
    finally:
        with _lock:
            _tasks_running -= 1
            if _tasks_running == 0:
                _limit.close()
