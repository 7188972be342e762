"""The measures of docs/performance.md. Each yields one or more figures."""

import tempfile
import warnings
from collections.abc import Iterator
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd
from statsmodels.tsa.vector_ar.vecm import coint_johansen

import cointeig
from benchmarks.timing import Ratio, peak_bytes, seconds, time_ratio
from cointeig._arrays import Matrix
from cointeig.simulation.cells import Cell
from cointeig.simulation.designs import example_1
from cointeig.simulation.processes import System, arima
from cointeig.simulation.runner import run


def _data(n: int, p: int) -> Matrix:
    return example_1(n, p, max(2, p // 3), rng=0).y


def products() -> Iterator[Ratio]:
    """`fit` against the matrix products that no implementation can avoid."""
    y = _data(10_000, 100)
    basis = cointeig.fit(y).basis

    def bare() -> object:
        return [y[j:].T @ y[: len(y) - j] for j in range(6)], y @ basis

    value, detail = time_ratio(partial(cointeig.fit, y), bare, rounds=41)
    yield Ratio("fit / its seven products, 10,000 x 100", value, 1.5, detail)


def johansen() -> Iterator[Ratio]:
    """statsmodels' Johansen test against ours, each with one lagged difference."""
    for n, p, target, rounds in [(2000, 30, 1.5, 101), (10_000, 100, 2, 11)]:
        y = _data(n, p)
        theirs = partial(coint_johansen, y, det_order=0, k_ar_diff=1)
        ours = partial(cointeig.fit_johansen, y, lags=1)
        value, detail = time_ratio(theirs, ours, rounds)
        measure = f"coint_johansen / fit_johansen, {n:,} x {p}"
        yield Ratio(measure, value, target, detail, at_least=True)


def bootstrap() -> Iterator[Ratio]:
    """Johansen's wild bootstrap, in seconds for each rank that it tests."""
    y = _data(500, 5)
    call = partial(cointeig.fit_johansen, y, criterion="bic", bootstrap=399)
    # Testing stops at the first rank that is not rejected.
    tested, value = min(call().rank + 1, 5), seconds(call, rounds=5)
    measure = "fit_johansen(bootstrap=399), 500 x 5, seconds a rank"
    yield Ratio(measure, value / tested, 1, f"{value:.2f} s / {tested} ranks")


def calibrated() -> Iterator[Ratio]:
    """`fit_calibrated` against `fit`."""
    for n, p in [(10_000, 100), (2000, 30)]:
        y = _data(n, p)
        calls = partial(cointeig.fit_calibrated, y), partial(cointeig.fit, y)
        value, detail = time_ratio(*calls, rounds=41)
        yield Ratio(f"fit_calibrated / fit, {n:,} x {p}", value, 3, detail)


def resampling() -> Iterator[Ratio]:
    """`fit_calibrated` on walks that share their volatility, in seconds."""
    rng = np.random.default_rng(0)
    volatility = np.exp(0.25 * arima(500, ar=0.95, rng=rng))
    y = (volatility[:, None] * rng.normal(size=(500, 100))).cumsum(axis=0)
    call = partial(cointeig.fit_calibrated, y)
    measure = "fit_calibrated, shared volatility, 500 x 100, seconds"
    yield Ratio(measure, seconds(call, rounds=3), 5, f"rank {call().rank}, truly 0")


def rows() -> Iterator[Ratio]:
    """Time and memory when the sample is ten times as long."""
    short, long = _data(100_000, 20), _data(1_000_000, 20)
    # The calibrated estimator takes a Fourier transform, which is not linear in n.
    for name, target in [("fit", 12), ("fit_calibrated", None)]:
        fit = getattr(cointeig, name)
        value, detail = time_ratio(partial(fit, long), partial(fit, short), rounds=9)
        yield Ratio(f"{name}, 1,000,000 / 100,000 rows x 20", value, target, detail)
        extra = peak_bytes(partial(fit, long))
        detail = f"{extra / 1e6:.0f} MB / {long.nbytes / 1e6:.0f} MB"
        yield Ratio(f"{name}, extra memory / input", extra / long.nbytes, 3, detail)


def adf() -> Iterator[Ratio]:
    """The Dickey-Fuller rule on a long sample."""
    y = np.random.default_rng(0).normal(size=(100_000, 2)).cumsum(axis=0)
    call = partial(cointeig.fit, y, rule="adf")
    yield Ratio("rule='adf', 100,000 x 2, seconds", seconds(call, rounds=3), 5, "")
    extra = peak_bytes(call)
    detail = f"{extra / 1e6:.0f} MB / {y.nbytes / 1e6:.1f} MB"
    yield Ratio("rule='adf', extra memory / input", extra / y.nbytes, 20, detail)


def _prices(n: int) -> pd.DataFrame:
    values = 500 + np.random.default_rng(0).normal(0, 0.1, (n, 21)).cumsum(axis=0)
    dates = pd.date_range("1970-01-01", periods=n, freq="h", name="date")
    return pd.DataFrame(values.round(4), dates).add_prefix("series ")


def reading() -> Iterator[Ratio]:
    """`read_series` against a bare `pandas.read_csv`, which leaves dates as text."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "clean.csv"
        _prices(480_000).to_csv(path)
        calls = partial(cointeig.read_series, path), partial(pd.read_csv, path)
        value, detail = time_ratio(*calls, rounds=5)
        size = path.stat().st_size / 1e6
    yield Ratio(f"read_series / read_csv, {size:.0f} MB", value, 3, detail)


def workbook() -> Iterator[Ratio]:
    """`pandas.read_excel`, with its default reader, against `read_series`."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "clean.xlsx"
        _prices(10_000).to_excel(path, engine="openpyxl")
        theirs = partial(pd.read_excel, path, engine="openpyxl")
        value, detail = time_ratio(theirs, partial(cointeig.read_series, path), 5)
    measure = "read_excel / read_series, 10,000 x 21"
    yield Ratio(measure, value, 3, detail, at_least=True)


def _hit(system: System) -> dict[str, float]:
    with warnings.catch_warnings(action="ignore"):  # workers have their own filters
        return {"hit": cointeig.fit(system.y).rank == system.rank}


def runner() -> Iterator[Ratio]:
    """The Monte Carlo runner on one worker against two."""
    cells = [Cell(example_1, n=2000, p=p, r=p // 3) for p in (6, 9, 12, 18)]
    study = partial(run, _hit, cells, replications=200, seed=0, progress=False)
    calls = partial(study, workers=1), partial(study, workers=2)
    value, detail = time_ratio(*calls, rounds=3)
    yield Ratio("runner, one worker / two", value, 1.7, detail, at_least=True)


MEASURES = [
    products,
    johansen,
    bootstrap,
    calibrated,
    resampling,
    rows,
    adf,
    reading,
    workbook,
    runner,
]
