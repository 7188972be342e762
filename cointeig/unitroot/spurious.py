"""When independent random walks, or the units of the data, would fool the paper's rule.

``scripts/spurious_null.py`` simulates the table behind these checks, with ``j0 = 5``
and the paper's autocorrelations. Neither setting matters much to random walks, so one
table serves for all. Derived in :doc:`/book/15-failures`.
"""

import json
from bisect import bisect_left
from collections.abc import Sequence
from functools import cache, lru_cache
from importlib.resources import files
from typing import Any

import numpy as np
from scipy.special import ndtr

from cointeig._arrays import Matrix, Vector
from cointeig.unitroot.rules import Rule

CHANCE = 0.05
"""A rule is fooled when walks pass it more often than this."""

SHIFT = 2
"""Persistence depends on n and q mainly through the rows per walk, n / (q + SHIFT)."""

MAX_SCALE_RATIO = 20.0
"""Beyond this ratio between two series' typical changes, units begin to cost hits."""

# Fitting one more power of time uses up about as much slow movement as 0.8 of a walk.
_WALKS_PER_DEGREE = 0.8
_MOST_ROWS = 10**9
_GLANCE = 64


def is_checked(rule: Rule) -> bool:
    """Whether the table covers this rule."""
    return rule.name == "acf" or f"{rule.name} {rule.test_trend}" in _table()


@lru_cache(maxsize=4096)
def is_fooled(rule: Rule, n: int, walks: int, degree: int = 0) -> bool:
    """Whether the rule finds a relation among independent walks over 5% of the time.

    ``degree`` is that of the polynomial removed from the walks first.
    """
    if rule.name == "acf":
        return (
            lowest_persistence(n, walks + _WALKS_PER_DEGREE * degree, rule.m) < rule.c0
        )
    table = _table()
    unexpected = max(degree - (rule.test_trend == "ct"), 0)
    score = _interpolate(
        table[f"{rule.name} {rule.test_trend}"],
        [table["test_walks"], table["test_rows"]],
        [walks + _WALKS_PER_DEGREE * unexpected, n],
    )
    return bool(ndtr(score) < 0.99 * rule.level)  # a test at exactly 5% is not fooled


def lowest_persistence(n: int, walks: float, m: int) -> float:
    """The persistence that some component of the walks falls below 5% of the time."""
    table, rows_per_walk = _table(), n / (walks + SHIFT)
    return _interpolate(
        table["persistence"],
        [table["walks"], table["rows_per_walk"], table["loads"]],
        [walks, rows_per_walk, (m + 1) / rows_per_walk],
    )


@lru_cache(maxsize=1024)
def safe_rows(rule: Rule, walks: int, degree: int = 0) -> int:
    """The length from which the walks no longer fool the autocorrelation rule."""
    lengths = range(1, _MOST_ROWS)
    return 1 + bisect_left(
        lengths, True, key=lambda n: not is_fooled(rule, n, walks, degree)
    )


def unequal_scales(y: Matrix) -> tuple[int, int, float] | None:
    """The columns with the largest and smallest changes and their ratio, if it matters.

    Changes are compared rather than levels, because a trend is rightly far larger
    than an error that is measured in the same units.
    """
    # A few rows clear most data. They are spread out, and the margin is wide.
    step = max(1, len(y) // _GLANCE)
    size = _spread(y[1::step] - y[:-1:step])
    if size.max() < 0.5 * MAX_SCALE_RATIO * size.min():
        return None
    size = _spread(np.diff(y, axis=0))
    if size.max() <= MAX_SCALE_RATIO * size.min():
        return None
    return int(size.argmax()), int(size.argmin()), float(size.max() / size.min())


def _spread(changes: Matrix) -> Vector:
    return np.sqrt(np.einsum("ti,ti->i", changes, changes))


def _interpolate(values: Any, grids: Sequence[Any], point: Sequence[float]) -> float:
    """Multilinear interpolation in nested lists, level beyond the ends of each grid."""
    if not grids:
        return float(values)
    grid, x = grids[0], min(max(point[0], grids[0][0]), grids[0][-1])
    i = max(bisect_left(grid, x), 1)
    low, high = (_interpolate(v, grids[1:], point[1:]) for v in values[i - 1 : i + 1])
    return low + (high - low) * (x - grid[i - 1]) / (grid[i] - grid[i - 1])


@cache
def _table() -> dict[str, Any]:
    return json.loads((files(__package__) / "spurious.json").read_text())
