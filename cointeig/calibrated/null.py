"""How fast the fastest combination of q random walks looks, seen through K waves.

The distribution depends on q and K alone. ``scripts/calibrated_null.py`` simulates
its quantiles on a grid, and this module interpolates between them.
"""

import json
from functools import cache, lru_cache
from importlib.resources import files
from typing import Any

import numpy as np
from scipy.special import ndtr, ndtri

from cointeig._arrays import Matrix, Vector

MAX_SERIES = 150
LEVELS = (0.001, 0.5)
"""The smallest and largest level that the table supports."""

SHIFT = 4
"""The grid has K + 2 * SHIFT = ratio * (q + SHIFT): in this ratio the distribution
changes at much the same pace for every q, and ratio 2 is K = 2q."""

SURE = 3.25
"""The table's largest normal score, beyond the critical value at every level."""


class Scores:
    """Speeds of q walks as normal scores, and back. The tails go on straight."""

    def __init__(self, walks: int, waves: int) -> None:
        self.walks, self._waves = walks, waves
        self._rows, self._scores = _log_quantiles(walks, waves), _table()["scores"]

    def can_test(self, q: int) -> bool:
        """Whether there are the two waves for each walk that a test needs."""
        return 2 * q <= self._waves

    def score(self, speeds: Any, q: int) -> Vector:
        """How many standard deviations above the median these speeds would be."""
        return _line(np.log(speeds), self._rows[q - 1], self._scores)

    def speed(self, score: float, q: int) -> float:
        """The speed that has this score."""
        return float(np.exp(_line(score, self._scores, self._rows[q - 1])))


def _line(at: Any, x: Vector, y: Vector) -> Vector:
    # The outermost quantiles are noisy, so each tail takes the slope of its last nine.
    low, high = ((y[j] - y[i]) / (x[j] - x[i]) for i, j in [(0, 8), (-9, -1)])
    beyond = low * np.minimum(at - x[0], 0) + high * np.maximum(at - x[-1], 0)
    return np.interp(at, x, y) + beyond


def critical_values(p: int, waves: int, level: float) -> Vector:
    """The value that q walks exceed with chance ``level``, for q = 1, ..., p."""
    scores = _table()["scores"]
    place = np.interp(-ndtri(level), scores, np.arange(len(scores)))
    weights = np.maximum(1 - np.abs(np.arange(len(scores)) - place), 0)
    return np.exp(_log_quantiles(p, waves) @ weights)


def pvalues(statistics: Vector, waves: int) -> Vector:
    """The chance that q walks exceed the qth statistic, for q = 1, 2, ...

    Chances beyond the table's reach are reported as 0.0006 or 0.9994.
    """
    scores, rows = _table()["scores"], _log_quantiles(len(statistics), waves)
    pairs = zip(np.log(statistics), rows, strict=True)
    return ndtr([-np.interp(value, row, scores) for value, row in pairs])


@lru_cache(maxsize=256)
def _log_quantiles(p: int, waves: int) -> Matrix:
    """One row for each q up to p, one column for each normal score."""
    from scipy.interpolate import CubicSpline

    table, q = _table(), np.arange(1, p + 1)
    if p > MAX_SERIES:
        raise ValueError(f"The table ends at {MAX_SERIES} series.")
    by_q = CubicSpline(np.log(table["walks"]), np.log(table["quantiles"]))(np.log(q))
    nodes = -1 / table["ratios"]
    spline = CubicSpline(nodes, np.eye(len(nodes)), bc_type=("not-a-knot", "natural"))
    weights = spline(-(q + SHIFT) / (waves + 2 * SHIFT))
    rows = np.sort(np.einsum("qr,qrs->qs", weights, by_q), axis=1)
    # With under two waves for each walk, even white noise is slower than the walks'
    # fastest combination. No test is made: the statistic cannot pass pi^2 K / 2.
    rows[2 * q > waves] = np.log(np.pi**2 * waves / 2) + 1e-6
    return rows


@cache
def _table() -> dict[str, Any]:
    stored = json.loads((files(__package__) / "null.json").read_text())
    keys = ("walks", "ratios", "scores", "quantiles")
    return {key: np.array(stored[key]) for key in keys}
