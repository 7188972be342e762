"""Designs for judging forecasts: a sample, and many futures that could follow it.

One future would say little about one sample's forecasts. Each design draws its
coefficients afresh, and its shocks are independent standard normals unless it says so.
"""

from dataclasses import dataclass

import numpy as np

from cointeig._arrays import Matrix, Seed, Stack, Vector

STEPS = 12
_FUTURES, _BURN_IN = 200, 100


@dataclass(frozen=True, eq=False)
class Branching:
    """A sample ``y`` of known rank, and ``futures``: draws by steps by series."""

    y: Matrix
    futures: Stack
    rank: int


def paper(n: int, p: int, r: int, rng: Seed = None) -> Branching:
    """Like the paper's Example 3: drifting ARIMA(1,1,1) trends and AR(1) errors."""
    rng, q = np.random.default_rng(rng), p - r
    phi = np.append(rng.uniform(0, 0.8, q), np.zeros(r))
    keep = np.append(np.ones(q), rng.uniform(-0.8, 0.8, r))
    ma = np.append(rng.uniform(0, 0.95, q), np.zeros(r))
    drift = 0.5 * (1 - phi) * (np.arange(p) < q)
    mixing = rng.uniform(-3, 3, (p, p))
    return _run(n, r, np.diag(keep - 1), np.diag(phi), mixing, rng, ma=ma, drift=drift)


def walks(n: int, p: int, r: int, rng: Seed = None) -> Branching:
    """Random walks and AR(0.5) errors, mixed. There is no short run to find."""
    rng = np.random.default_rng(rng)
    pi = np.diag(-0.5 * (np.arange(p) >= p - r))
    return _run(n, r, pi, 0 * pi, rng.uniform(-3, 3, (p, p)), rng)


def dense(n: int, p: int, r: int, rng: Seed = None) -> Branching:
    """Johansen's own model with one lag, all its coefficients different, mixed.

    The errors close at rates from 0.2 to 0.6 and pull on every trend. The short-run
    matrix is a random rotation times 0.4, so there is nothing for series to share.
    """
    rng, q = np.random.default_rng(rng), p - r
    pi = np.zeros((p, p))
    pi[:q, q:] = rng.uniform(-0.3, 0.3, (q, r)) / np.sqrt(r)
    pi[q:, q:] = -np.diag(rng.uniform(0.2, 0.6, r))
    gamma = 0.4 * np.linalg.qr(rng.standard_normal((p, p))).Q
    return _run(n, r, pi, gamma, rng.uniform(-3, 3, (p, p)), rng)


def factors(n: int, p: int, r: int, rng: Seed = None) -> Branching:
    """Tu, Yao and Zhang's kind: error correction, two AR(0.7) factors and noise."""
    rng = np.random.default_rng(rng)
    beta = np.linalg.qr(rng.standard_normal((p, r))).Q
    pi = np.zeros((p + 2, p + 2))
    pi[:p, :p] = -beta * rng.uniform(0.1, 0.6, r) @ beta.T
    impact = np.eye(p + 2)
    impact[:p, p:] = rng.uniform(-1, 1, (p, 2))
    pi[:p, p:] = 0.7 * impact[:p, p:]
    pi[p:, p:] = -0.3 * np.eye(2)
    return _run(n, r, pi, 0 * pi, np.eye(p, p + 2), rng, impact=impact)


def pairs(n: int, p: int, r: int, rng: Seed = None) -> Branching:
    """Unmixed trends with momentum of their own, r of which have a twin.

    A twin is its trend plus a slow error, with an AR coefficient from 0.5 to 0.95. The
    shocks are Student's t with 5 degrees of freedom.
    """
    rng, q = np.random.default_rng(rng), p - r
    phi = np.append(rng.uniform(-0.4, 0.8, q), np.zeros(r))
    keep = np.append(np.ones(q), rng.uniform(0.5, 0.95, r))
    mixing = np.eye(p) + np.eye(p, k=-q) * (np.arange(p) < r)
    return _run(n, r, np.diag(keep - 1), np.diag(phi), mixing, rng, tails=5)


def _run(
    n: int,
    rank: int,
    pi: Matrix,
    gamma: Matrix,
    mixing: Matrix,
    rng: np.random.Generator,
    *,
    ma: Vector | float = 0.0,
    drift: Vector | float = 0.0,
    tails: int | None = None,
    impact: Matrix | None = None,
) -> Branching:
    """Mix x, whose change is drift + pi x + gamma (its last change) + MA(1) shocks."""

    def advance(state: tuple, *shape: int) -> tuple[Stack, tuple]:
        x, change, last = state
        size = (*shape, len(pi))
        shocks = rng.standard_t(tails, size) if tails else rng.standard_normal(size)
        shocks = shocks if impact is None else shocks @ impact.T
        rows = np.empty(size)
        for t, shock in enumerate(shocks):
            change = drift + x @ pi.T + change @ gamma.T + shock + ma * last
            x, last = x + change, shock
            rows[t] = x
        return rows @ mixing.T, (x, change, last)

    y, state = advance((np.zeros(len(pi)),) * 3, _BURN_IN + n)
    futures, _ = advance(state, STEPS, _FUTURES)
    return Branching(y[_BURN_IN:], futures.swapaxes(0, 1), rank)
