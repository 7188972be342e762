"""Critical values and p-values of Johansen's tests, from their limit distributions.

``scripts/johansen_null.py`` simulates the quantiles in ``null.json``. Here
they are interpolated: by a cubic spline across the number of common trends, and
linearly between a statistic's cube root and its normal score. The last segment is
extended into each tail, so p-values below about 0.0002 give an order of magnitude only.

Breaks change the limits, according to where in the sample they lie. ``limit.py``
simulates those when they are needed.
"""

import json
from functools import cache, lru_cache
from importlib.resources import files
from typing import Any, Literal, TypeAlias

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import ndtr, ndtri

from cointeig._arrays import Matrix, Vector
from cointeig.exceptions import InputError
from cointeig.johansen import limit
from cointeig.johansen.deterministic import CASES, Deterministic

RankTest: TypeAlias = Literal["trace", "max"]


def pvalues(
    statistics: ArrayLike,
    trends: ArrayLike,
    deterministic: Deterministic = "constant",
    test: RankTest = "trace",
    breaks: tuple[float, ...] = (),
) -> Vector:
    """The chance of a larger statistic when there are ``trends`` = p - r trends.

    ``breaks`` holds the fraction of the sample that lies before each break.
    """
    return ndtr(-scores(statistics, trends, deterministic, test, breaks))


def scores(
    statistics: ArrayLike,
    trends: ArrayLike,
    deterministic: Deterministic = "constant",
    test: RankTest = "trace",
    breaks: tuple[float, ...] = (),
) -> Vector:
    """The standard normal values that have the same :func:`pvalues`."""
    roots, grid = _rows(trends, deterministic, test, breaks)
    return _polyline(np.cbrt(np.atleast_1d(statistics)), roots, grid)


def critical_values(
    trends: ArrayLike,
    level: float = 0.05,
    deterministic: Deterministic = "constant",
    test: RankTest = "trace",
    breaks: tuple[float, ...] = (),
) -> Vector:
    """The statistic whose p-value is ``level``, for each number of common trends.

    ``breaks`` holds the fraction of the sample that lies before each break.
    """
    roots, grid = _rows(trends, deterministic, test, breaks)
    return _polyline(np.full(len(roots), -ndtri(level)), grid, roots) ** 3


def check_trends(trends: int) -> None:
    """Refuse more common trends, and so more series, than the table covers."""
    most = _stored()["trends"][-1]
    if trends > most:
        raise InputError(
            f"Johansen's tests are tabulated for up to {most} series, and there are "
            f"{trends}. Use fewer series, or cointeig.fit."
        )


def _rows(
    trends: ArrayLike, deterministic: str, test: str, breaks: tuple[float, ...]
) -> tuple[Matrix, Matrix]:
    """Cube roots of the quantiles, and their normal scores; a row for each entry."""
    q = np.atleast_1d(trends)
    check_trends(q.max())
    if q.min() < 1:
        raise InputError(f"A test needs at least one common trend, not {q.min()}.")
    table = _cube_roots(deterministic, test)
    if breaks:
        table = _with_breaks(deterministic, test, breaks, int(q.max()))
    roots = table[q - 1]
    return roots, np.broadcast_to(_stored()["scores"], roots.shape)


def _polyline(at: Vector, x: Matrix, y: Matrix) -> Vector:
    """Linear interpolation along each row, extending the first and last segments."""
    row = np.arange(len(x))
    i = np.sum(x[:, 1:-1] <= at[:, None], axis=1)
    slope = (y[row, i + 1] - y[row, i]) / (x[row, i + 1] - x[row, i])
    return y[row, i] + slope * (at - x[row, i])


@lru_cache(maxsize=32)
def _with_breaks(
    deterministic: str, test: str, breaks: tuple[float, ...], most: int
) -> Matrix:
    """The cube roots for 1 to ``most`` trends, in a model with these breaks."""
    plain, scores = _cube_roots(deterministic, test), np.array(_stored()["scores"])
    grid, added = [], []
    for q, draws in limit.simulated(CASES[deterministic], breaks, most):
        without, broken = np.cbrt(draws[:, int(test == "max")])
        if q <= limit.FEW:
            roots = limit.smoothed(np.quantile(broken, ndtr(scores)), scores, 2)
        else:
            # The same noise drives both, so few draws tell how breaks move the table.
            stretch = broken.std() / without.std()
            roots = broken.mean() + stretch * (plain[q - 1] - without.mean())
        grid.append(q)
        added.append(roots**3 - plain[q - 1] ** 3)
    every = np.arange(1, most + 1)
    between = [np.interp(every, grid, column) for column in np.transpose(added)]
    return np.cbrt(plain[:most] ** 3 + np.transpose(between))


@cache
def _cube_roots(deterministic: str, test: str) -> Matrix:
    from scipy.interpolate import CubicSpline

    grid = np.array(_stored()["trends"])
    quantiles = np.array(_stored()["quantiles"][deterministic][test])
    every = np.arange(1, grid[-1] + 1)
    # Divided by q, the quantiles of both statistics are almost linear in q.
    spline = CubicSpline(grid, quantiles / grid[:, None])
    return np.cbrt(spline(every) * every[:, None])


@cache
def _stored() -> dict[str, Any]:
    return json.loads((files(__package__) / "null.json").read_text())
