"""Experiments that measure how a statistic changes as the sample grows."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from cointeig._arrays import Matrix, Seed, Vector
from cointeig.distance import subspace_distance
from cointeig.exceptions import InputError
from cointeig.fractional import integrate

if TYPE_CHECKING:
    from matplotlib.axes import Axes


class Estimate(NamedTuple):
    """A Monte Carlo estimate and its standard error."""

    value: float
    error: float

    def __str__(self) -> str:
        return f"{self.value:z5.2f} ± {self.error:.2f}"


@dataclass(frozen=True, eq=False)
class Curve:
    """Independent draws of one statistic: a row of ``draws`` for each of ``sizes``."""

    sizes: Vector
    draws: Matrix

    @property
    def means(self) -> list[Estimate]:
        """The mean at each size. For a true-or-false statistic, how often it held."""
        return list(map(Estimate, *_mean_and_error(self.draws)))

    @property
    def counts(self) -> list[str]:
        """How often a true-or-false statistic held at each size, as "19 of 20".

        Unlike a standard error, which is zero when every draw agrees, a count shows
        how much evidence there is.
        """
        if not np.isin(self.draws, (0, 1)).all():
            raise InputError("Only a true-or-false statistic has counts. Use .means.")
        return [f"{row.sum():.0f} of {len(row)}" for row in self.draws]

    @property
    def typical(self) -> Vector:
        """The geometric mean of the statistic's absolute value at each size."""
        return np.exp(self._logs().mean(axis=1))

    @property
    def slope(self) -> Estimate:
        """The least-squares slope of log ``typical`` on log size.

        The standard error measures Monte Carlo noise alone. It does not allow for a
        curve that has yet to straighten.
        """
        spread = np.log(self.sizes) - np.log(self.sizes).mean()
        if np.ptp(spread) == 0:
            raise InputError("A slope needs at least two different sizes.")
        weights = spread / (spread @ spread)
        mean, error = _mean_and_error(self._logs())
        return Estimate(float(weights @ mean), float(np.linalg.norm(weights * error)))

    def plot(
        self,
        ax: "Axes",
        label: str,
        *,
        stated: float | None = None,
        marker: str = "o",
        **style: Any,
    ) -> None:
        """Draw ``typical`` on log-log axes, with bars of two standard errors.

        ``stated`` adds a dashed line of that slope through the first point.
        ``style`` goes to Matplotlib's ``errorbar``.
        """
        typical = self.typical
        factor = np.exp(2 * _mean_and_error(self._logs())[1])
        bars = [typical - typical / factor, typical * factor - typical]
        drawn = ax.errorbar(
            self.sizes, typical, bars, marker=marker, label=label, **style
        )
        if stated is not None:
            line = typical[0] * (self.sizes / self.sizes[0]) ** stated
            ax.plot(self.sizes, line, "--", color=drawn.lines[0].get_color())
        ax.set_yscale("log")
        self._mark_sizes(ax)

    def plot_means(self, ax: "Axes", label: str, *, marker: str = "o") -> None:
        """Draw ``means`` against log size, with bars of two standard errors."""
        mean, error = _mean_and_error(self.draws)
        ax.errorbar(self.sizes, mean, 2 * error, marker=marker, label=label)
        self._mark_sizes(ax)

    def _mark_sizes(self, ax: "Axes") -> None:
        ax.set_xscale("log")
        ax.set_xticks(self.sizes, [f"{size:.0f}" for size in self.sizes])
        ax.set_xticks([], minor=True)

    def _logs(self) -> Matrix:
        if not self.draws.all():
            raise InputError("A draw is zero and has no logarithm. Use .means instead.")
        return np.log(np.abs(self.draws))


def measure(
    statistics: Callable[[int, np.random.Generator], Mapping[str, ArrayLike]],
    sizes: Sequence[int],
    replications: int,
    *,
    rng: Seed = None,
) -> dict[str, Curve]:
    """Call ``statistics(size, rng)`` ``replications`` times at each size.

    It returns numbers by name, and each name gets a :class:`Curve`. Every call draws
    afresh, so the points of a curve are independent, as its standard errors assume.

    Used from :doc:`/book/08-fixed-dimension` on.
    """
    if replications < 2:
        raise InputError(f"A standard error needs 2 replications, not {replications}.")
    if len(sizes) == 0 or min(sizes) < 1:
        raise InputError("sizes must hold at least one size, all of them positive.")
    generator = np.random.default_rng(rng)
    rows = [[statistics(n, generator) for _ in range(replications)] for n in sizes]
    names = rows[0][0].keys()
    if any(draw.keys() != names for row in rows for draw in row):
        raise InputError("statistics must return the same names every time.")
    curves = {}
    for name in names:
        draws = np.array([[draw[name] for draw in row] for row in rows], dtype=float)
        if draws.ndim != 2 or not np.isfinite(draws).all():
            raise InputError(f"{name!r} must be a single finite number every time.")
        curves[name] = Curve(np.array(sizes, dtype=float), draws)
    return curves


def slopes(curves: Mapping[str, Curve], **expected: Sequence[float]) -> pd.DataFrame:
    """A table of the curves' slopes, after a column for each list of ``expected``."""
    columns = {name: [f"{v:g}" for v in values] for name, values in expected.items()}
    if any(len(column) != len(curves) for column in columns.values()):
        raise InputError(f"Each list needs one slope for each of {list(curves)}.")
    columns["measured slope"] = [str(curve.slope).strip() for curve in curves.values()]
    return pd.DataFrame(columns, index=list(curves))


def latent(
    n: int, orders: Sequence[float], rng: Seed = None, *, drift: float = 0.0
) -> Matrix:
    """Independent standard normal noises, column ``i`` integrated to ``orders[i]``.

    ``drift`` is added to the first column's noise before it is integrated.
    """
    if n < 1 or len(orders) == 0:
        raise InputError("latent needs at least one row and at least one order.")
    noise = np.random.default_rng(rng).standard_normal((len(orders), n))
    noise[0] += drift
    return np.array([integrate(e, d) for e, d in zip(noise, orders, strict=True)]).T


def block_distance(basis: Matrix, columns: Sequence[int]) -> float:
    """The distance from some ``columns`` of ``basis`` to the same coordinate axes.

    When ``basis`` is estimated from the latent series themselves, the true mixing
    matrix is the identity and this is the estimation error of that block.
    """
    block = list(columns)
    return subspace_distance(basis[:, block], np.eye(len(basis))[:, block])


def _mean_and_error(draws: Matrix) -> tuple[Vector, Vector]:
    return draws.mean(axis=1), draws.std(axis=1, ddof=1) / np.sqrt(draws.shape[1])
