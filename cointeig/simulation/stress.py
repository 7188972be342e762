"""Designs that the paper does not try, and the groups of cells in the comparison study.

Unless a design says otherwise, trends are Gaussian random walks, errors are AR(1), and
the entries of the mixing matrix are uniform on (-3, 3).
"""

from typing import Any

import numpy as np
from scipy.signal import lfilter

from cointeig._arrays import Matrix, Seed
from cointeig.simulation.cells import Cell
from cointeig.simulation.processes import System, arima, mix
from cointeig.validation.options import check_choice, check_integer

_BURN_IN = 100


def walks(n: int, p: int, drift: float = 0.0, rng: Seed = None) -> System:
    """Independent random walks, unmixed, each rising by ``drift`` a step on average."""
    shape = check_integer("n", n, 1), check_integer("p", p, 1)
    y = (drift + np.random.default_rng(rng).standard_normal(shape)).cumsum(axis=0)
    return System(y, y, np.eye(p), 0)


def simple(
    n: int,
    p: int,
    r: int,
    *,
    ar: float | tuple[float, ...] = 0.5,
    trend_ar: float | tuple[float, ...] = 0.0,
    trend_ma: float = 0.0,
    decades: float = 0.0,
    rng: Seed = None,
) -> System:
    """``r`` errors with AR coefficients ``ar``, and I(1) trends with ARMA changes.

    Each column is then multiplied by 10 to a power uniform within ``decades`` of 0.
    """
    r = check_integer("r", r, 0, check_integer("p", p, 1))
    rng = np.random.default_rng(rng)
    trends = [arima(n, ar=trend_ar, d=1, ma=trend_ma, rng=rng) for _ in range(p - r)]
    errors = [arima(n, ar=ar, rng=rng) for _ in range(r)]
    units = 10 ** rng.uniform(-decades, decades, (p, 1))
    return mix(trends, errors, mixing=units * rng.uniform(-3, 3, (p, p)))


def shocked(n: int, p: int, r: int, shocks: str, rng: Seed = None) -> System:
    """Walks and AR(0.5) errors driven by shocks that are not independent normals.

    ``"t3"`` is Student's t with 3 degrees of freedom; ``"garch"`` is GARCH(1,1) with
    coefficients 0.1 and 0.85; ``"correlated"`` has every correlation 0.5; and under
    ``"break"`` the standard deviation falls to a third after a quarter of the sample.
    """
    check_choice("shocks", shocks, ["t3", "garch", "correlated", "break"])
    r = check_integer("r", r, 0, check_integer("p", p, 1))
    rng = np.random.default_rng(rng)
    e: Matrix = rng.standard_normal((_BURN_IN + check_integer("n", n, 1), p))
    if shocks == "t3":
        e = rng.standard_t(3, e.shape)
    elif shocks == "garch":
        e = _garch(e)
    elif shocks == "correlated":
        e += rng.standard_normal((len(e), 1))
    else:
        e[_BURN_IN + n // 4 :] /= 3
    trends = e[_BURN_IN:, : p - r].cumsum(axis=0)
    errors = lfilter([1], [1, -0.5], e, axis=0)[_BURN_IN:, p - r :]
    return mix(list(trends.T), list(errors.T), rng=rng)


def error_correction(n: int, p: int, r: int, rng: Seed = None) -> System:
    """Johansen's own model, with one lagged change.

    The errors are corrected at the rate 0.3 and pull on the trends with weights
    uniform on (-0.2, 0.2). Every change repeats 0.3 of the one before.
    """
    r = check_integer("r", r, 0, check_integer("p", p, 1))
    rng = np.random.default_rng(rng)
    e = rng.standard_normal((_BURN_IN + check_integer("n", n, 1), p))
    errors = lfilter([1], [1, -1.0, 0.3], e[:, p - r :], axis=0)
    pushes = e[1:, : p - r] + errors[:-1] @ rng.uniform(-0.2, 0.2, (r, p - r))
    trends = lfilter([1], [1, -0.3], pushes, axis=0).cumsum(axis=0)
    return mix(list(trends[-n:].T), list(errors[-n:].T), rng=rng)


def unequal_walks(n: int, p: int, rng: Seed = None) -> System:
    """Walks whose changes are MA(1), each with its own coefficient from -0.8 to 0.5."""
    rng = np.random.default_rng(rng)
    thetas = rng.uniform(-0.8, 0.5, check_integer("p", p, 1))
    return mix([arima(n, d=1, ma=theta, rng=rng) for theta in thetas], [], rng=rng)


def shared_volatility(n: int, p: int, r: int, path: str, rng: Seed = None) -> System:
    """Walks and AR(0.5) errors whose shocks all swell and shrink together.

    Under ``"wandering"`` the logarithm of the volatility is AR(0.97) with a standard
    deviation of 0.5. Under ``"crisis"`` the volatility is four times its usual size
    in a random tenth of the sample. Under ``"spikes"`` it is new at each date, and
    makes the shocks Student's t with 4 degrees of freedom.
    """
    check_choice("path", path, ["wandering", "crisis", "spikes"])
    r = check_integer("r", r, 0, check_integer("p", p, 1))
    rng = np.random.default_rng(rng)
    if path == "wandering":
        size = np.exp(0.5 * np.sqrt(1 - 0.97**2) * arima(n, ar=0.97, rng=rng))
    elif path == "crisis":
        since = np.arange(n) - rng.integers(n - n // 10)
        size = np.where((since >= 0) & (since < n // 10), 4.0, 1.0)
    else:
        size = np.sqrt(4 / rng.chisquare(4, n))
    e = size * rng.standard_normal((p, n))
    errors = lfilter([1], [1, -0.5], e[p - r :])
    return mix(list(e[: p - r].cumsum(axis=1)), list(errors), rng=rng)


def _garch(e: Matrix) -> Matrix:
    shocks, variance = np.empty_like(e), np.ones(e.shape[1])
    for t, row in enumerate(e):
        shocks[t] = np.sqrt(variance) * row
        variance = 0.05 + 0.1 * shocks[t] ** 2 + 0.85 * variance
    return shocks


_STRESS: dict[str, dict[str, Any]] = {
    "ten walks": {"p": 10, "r": 0},
    "plain": {"p": 10, "r": 3},
    "errors AR(0.8)": {"p": 5, "r": 2, "ar": 0.8},
    "error AR(0.95)": {"p": 3, "r": 1, "ar": 0.95},
    "trends MA(-0.5)": {"p": 6, "r": 2, "trend_ma": -0.5},
    "trends MA(-0.8)": {"p": 4, "r": 1, "trend_ma": -0.8, "ar": 0.3},
    "mixed units": {"p": 6, "r": 2, "decades": 2},
    "all stationary": {"p": 6, "r": 6, "ar": 0.7},
}

STRESS_CELLS = {
    Cell(simple, n=n, **settings): name
    for name, settings in _STRESS.items()
    for n in (200, 500, 1000)
}
"""Eight designs at three lengths, each cell with its design's name."""

WALK_CELLS = {
    Cell(walks, n=rows * p, p=p, drift=drift): "drift" if drift else "no drift"
    for drift in (0.0, 0.5)
    for p in (2, 3, 5, 10, 20, 30, 50)
    for rows in ((20, 100) if p <= 10 else (20,))
}
"""Independent walks with at least 20 rows for each."""

FURTHER_CELLS = {
    Cell(shocked, n=300, p=5, r=2, shocks="t3"): "heavy tails",
    Cell(shocked, n=300, p=5, r=2, shocks="garch"): "GARCH",
    Cell(shocked, n=300, p=5, r=2, shocks="correlated"): "correlated shocks",
    Cell(shocked, n=300, p=5, r=2, shocks="break"): "variance break",
    Cell(error_correction, n=60, p=4, r=1): "error correction",
    Cell(shared_volatility, n=300, p=5, r=2, path="wandering"): "shared volatility",
    Cell(error_correction, n=300, p=8, r=3): "error correction",
    Cell(simple, n=60, p=3, r=1): "plain",
    Cell(simple, n=100, p=3, r=1, trend_ma=-0.5): "trends MA(-0.5)",
    Cell(simple, n=200, p=5, r=2, ar=(1.3, -0.45), trend_ar=0.5): "smooth errors",
    Cell(simple, n=300, p=12, r=0, trend_ar=(0.5, -0.3)): "cyclical trends",
    Cell(simple, n=10_000, p=3, r=1, ar=0.99): "error AR(0.99)",
    Cell(simple, n=1000, p=100, r=30, ar=0.0): "white-noise errors",
}
"""Other processes and sizes, some chosen to favour Johansen's method."""

SHORT_CELLS = {
    Cell(error_correction, n=n, p=p, r=r): "error correction"
    for n, p, r in [(60, 3, 1), (100, 2, 1), (120, 4, 1), (200, 4, 2)]
}
"""Short samples of Johansen's own model."""

NOISY_CELLS = {
    Cell(simple, n=n, p=p, r=0, trend_ma=ma): f"walks MA({ma})"
    for ma in (-0.5, -0.8)
    for p in (2, 4)
    for n in (200, 500)
}
"""Unrelated walks, all measured with the same noise."""

UNEQUAL_CELLS = {
    Cell(unequal_walks, n=n, p=p): "unequal walks"
    for p in (2, 4)
    for n in (200, 500, 2000)
}
"""Unrelated walks, some noisy and some smooth."""

VOLATILITY_CELLS = {
    Cell(shared_volatility, n=n, p=p, r=0, path=path): path
    for path in ("wandering", "crisis", "spikes")
    for n, p in [(200, 3), (500, 10), (500, 30)]
} | {
    Cell(shared_volatility, n=500, p=p, r=0, path="wandering"): "wandering"
    for p in (60, 100)
}
"""Unrelated walks that share their volatility."""
