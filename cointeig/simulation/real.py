"""Designs of known rank, built from the real series that statsmodels and arch ship.

Real trends bring what simulated ones lack: jumps, drift, momentum, and calm and wild
years. Taking them from different years, or flipping the signs of their changes, makes
sure that no relation holds among them. Any relation is then one that we planted.
"""

from functools import cache
from importlib import import_module

import numpy as np
import pandas as pd

from cointeig import datasets
from cointeig._arrays import Seed, Vector
from cointeig.exceptions import InputError
from cointeig.simulation.cells import Cell
from cointeig.simulation.processes import System, mix
from cointeig.validation.options import check_choice, check_integer

FREQUENCIES = ("daily", "monthly", "quarterly")


def stretches(n: int, p: int, r: int, frequency: str, rng: Seed = None) -> System:
    """Real trends, each from its own stretch of time, mixed with ``r`` real errors."""
    panel, rng = _panel(n, p, r, frequency), np.random.default_rng(rng)
    spare = len(panel) - (p - r) * n
    if spare < 0:
        raise InputError(
            f"The {len(panel)} {frequency} rows do not hold {p - r} stretches of {n}."
        )
    trends = []
    for i, gap in enumerate(np.sort(rng.integers(0, spare + 1, p - r))):
        window = panel[gap + i * n : gap + (i + 1) * n]
        trends.append(window[:, rng.choice(np.flatnonzero(_is_whole(window)))])
    return _plant(trends, n, r, rng)


def flipped(n: int, p: int, r: int, frequency: str, rng: Seed = None) -> System:
    """Real series over the same dates, their changes given a random sign on each date.

    The trends keep their correlations and their shared volatility. ``r`` real errors
    are mixed in.
    """
    panel, rng = _panel(n, p, r, frequency), np.random.default_rng(rng)
    panel = panel[_is_whole(panel.T)]
    if n > len(panel) or p - r > panel.shape[1]:
        raise InputError(
            f"The {frequency} data have {len(panel)} complete rows of "
            f"{panel.shape[1]} series, too few for {n} rows of {p - r} trends."
        )
    start = rng.integers(len(panel) - n + 1)
    chosen = rng.choice(panel.shape[1], p - r, replace=False)
    return _plant(list(flip_signs(panel[start : start + n, chosen], rng).T), n, r, rng)


def flip_signs(y: np.ndarray, rng: Seed | list[int] = None) -> np.ndarray:
    """``y`` without its drift, and with each date's changes kept or reversed by lot."""
    changes = np.diff(y, axis=0)
    signs = np.random.default_rng(rng).choice([-1.0, 1.0], (len(changes), 1))
    return np.vstack([y[:1], signs * (changes - changes.mean(axis=0))]).cumsum(axis=0)


def _plant(trends: list[Vector], n: int, r: int, rng: np.random.Generator) -> System:
    long_enough = [x for x in _errors() if len(x) >= n]
    if r > len(long_enough):
        raise InputError(f"Only {len(long_enough)} real errors have {n} rows.")
    errors = []
    for i in rng.choice(len(long_enough), r, replace=False):
        start = rng.integers(len(long_enough[i]) - n + 1)
        errors.append(long_enough[i][start : start + n])
    scaled = [(x - x.mean()) / np.diff(x).std() for x in (*trends, *errors)]
    return mix(scaled[: len(trends)], scaled[len(trends) :], rng=rng)


def _is_whole(columns: np.ndarray) -> np.ndarray:
    return np.isfinite(columns).all(axis=0)


def _panel(n: int, p: int, r: int, frequency: str) -> np.ndarray:
    check_integer("n", n, 3)
    check_integer("r", r, 0, check_integer("p", p, 1))
    return _trends(check_choice("frequency", frequency, FREQUENCIES))


@cache
def _trends(frequency: str) -> np.ndarray:
    """Series usually taken to have a unit root, on one calendar; NaN outside theirs."""
    if frequency == "quarterly":
        macro = datasets.us_macro()
        names = ["realgdp", "realcons", "realinv", "realgovt", "realdpi", "cpi", "m1"]
        return np.c_[np.log(macro[names]), macro["tbilrate"]]
    if frequency == "daily":
        oil = _arch("wti").dropna()[:"2018"]
        stocks = [_arch(name)["Close"].asof(oil.index) for name in ("sp500", "nasdaq")]
        return np.log(np.column_stack([oil, *stocks]))
    portfolios = _arch("frenchdata")[["Mkt-RF", "SMB", "HML"]]
    others = [_arch("default")["AAA"], np.log(_arch("core_cpi"))]
    wealth = np.log1p(portfolios / 100).cumsum()
    return np.column_stack([wealth, *(x.reindex(wealth.index) for x in others)])


@cache
def _errors() -> list[Vector]:
    """Real series that nature or arbitrage holds to a level, some of them slowly."""
    from statsmodels.datasets import elnino, nile, sunspots

    sea = elnino.load_pandas().data.drop(columns="YEAR")
    oil, macro = np.log(datasets.crude_oil()[:"2010"]), datasets.us_macro()
    stocks = _arch("sp500")
    series = [
        (sea - sea.mean()).to_numpy().ravel(),
        np.sqrt(sunspots.load_pandas().data["SUNACTIVITY"]),
        nile.load_pandas().data["volume"],
        oil["Brent"] - oil["WTI"],
        macro["realint"][1:],
        np.log(stocks["Close"] / stocks["Open"]),
        np.log(_arch("vix")["vix"].dropna()),
        np.log(np.log(stocks["High"] / stocks["Low"])),
    ]
    return [np.asarray(x, dtype=float) for x in series]


def _arch(name: str) -> pd.DataFrame:
    return import_module(f"arch.data.{name}").load()


_SIZES = {
    "quarterly": [(60, 3, 0), (100, 2, 0), (60, 3, 1), (100, 2, 1), (100, 4, 2)],
    "monthly": [(240, 2, 0), (240, 4, 0), (240, 2, 1), (240, 4, 1), (240, 6, 3)],
    "daily": [(500, 3, 0), (1000, 2, 0), (250, 3, 1), (500, 5, 2), (1000, 4, 1)],
}

CELLS = {
    Cell(design, n=n, p=p, r=r, frequency=frequency): f"{frequency}, {design.__name__}"
    for design in (stretches, flipped)
    for frequency, sizes in _SIZES.items()
    for n, p, r in sizes
} | {
    Cell(stretches, n=500, p=p, r=r, frequency="daily"): "daily, stretches"
    for p, r in [(12, 0), (12, 2)]
}
"""Both designs at three frequencies, with and without relations."""
