"""Draws from the limit distributions of Johansen's tests, with and without breaks.

The limits are made of int B B' dt and int B dB', for a Brownian motion B on [0, 1].

Replacing B by a walk of T steps leaves a relative error of order q/T, which at q = 100
is several standard deviations even for T = 2000. So the white noise dB is expanded in
orthonormal Legendre polynomials instead. Its coefficients e_k are independent standard
normal vectors, and those of B are

    b_0 = e_0 / 2 - a_1 e_1,   b_k = a_k e_(k-1) - a_(k+1) e_(k+1),

with a_k = 1 / (2 sqrt(4 k^2 - 1)). Then int B B' dt = sum b_k b_k', Ito's integral is
int B dB' = sum b_k e_k' - I/2, and projecting out 1 and t drops the first two terms.
The series is cut after 12q + 30 terms, and the remainders are replaced by their mean in
the first sum and by a normal matrix of the right variance in the second.
"""

from collections.abc import Iterator
from functools import lru_cache

import numpy as np
from numpy.polynomial.legendre import legvander
from scipy.special import ndtr

from cointeig._arrays import Matrix, Stack, Vector
from cointeig._progress import progress
from cointeig.johansen.deterministic import Case

FEW = 4
"""Up to this many trends there are draws enough to read quantiles from."""

_SEED = 2000
_BATCH = 200_000
# Numbers of trends, and the draws for them.
_GROUPS = {
    (1, 2): 20_000,
    (3, 4): 10_000,
    (5, 6, 8, 12): 1_000,
    (20, 50): 150,
    (100, 200): 30,
}


def series_terms(q: int) -> int:
    """Where the expansion is cut, with q trends."""
    return 12 * q + 30


def brownian(noise: Stack, area: Stack) -> tuple[Stack, Stack, Stack]:
    """B's coefficients, int B B' dt and int B dB', from standard normal numbers."""
    _, terms, q = noise.shape
    a = 0.5 / np.sqrt(4.0 * np.arange(1, terms + 1) ** 2 - 1)[:, None]
    path = np.zeros((len(noise), terms + 1, q))
    path[:, 0] = noise[:, 0] / 2
    path[:, 1:] += a * noise
    path[:, :-2] -= a[:-1] * noise[:, 1:]
    remainder = 0.25 / (2 * terms - 1)  # twice the sum of a_k^2 over k >= terms
    gram = path.mT @ path + (remainder - a[-1] ** 2) * np.eye(q)
    ito = path[:, :-1].mT @ noise - np.eye(q) / 2
    ito += np.sqrt(remainder / 2) * (area - area.mT)
    return path, gram, ito


def smoothed(roots: Vector, scores: Vector, degree: int) -> Vector:
    """A polynomial in the normal score, through the cube roots of some quantiles."""
    precision = np.exp(-(scores**2) / 2) / np.sqrt(ndtr(scores) * ndtr(-scores))
    return np.polyval(np.polyfit(scores, roots, degree, w=precision), scores)


def simulated(
    case: Case, breaks: tuple[float, ...], most: int
) -> Iterator[tuple[int, Stack]]:
    """Numbers of trends that reach ``most``, each with its draws.

    These are indexed by model (without the breaks, with them), test and draw.
    """
    for trends in _GROUPS:
        yield from zip(trends, _draws(case, breaks, trends), strict=True)
        if trends[-1] >= most:
            return


@lru_cache(maxsize=16)
def _draws(case: Case, breaks: tuple[float, ...], trends: tuple[int, ...]) -> Stack:
    most, count = trends[-1], _GROUPS[trends]
    terms, powers = series_terms(most), case.free + (case.restricted or case.dominant)
    basis = _functions(powers, breaks, terms)
    rng = np.random.default_rng([_SEED, most])
    batch = max(1, _BATCH // (terms * most))
    found = np.empty((len(trends), 2, 2, count))
    for start in progress(range(0, count, batch), "null distribution"):
        size = min(batch, count - start)
        noise = rng.standard_normal((size, len(basis), most))
        area = rng.standard_normal((size, most, most))
        path, gram, ito = brownian(noise[:, :terms], area)
        on_path, on_noise = basis[:terms].T @ path[:, :terms], basis.T @ noise
        for model, used in enumerate([powers, powers + len(breaks)]):
            b, e = on_path[:, :used], on_noise[:, :used]
            walks = np.linalg.solve(np.linalg.cholesky(gram - b.mT @ b), ito - b.mT @ e)
            for i, q in enumerate(trends):
                # Restricted terms join the walks. A dominant one displaces a walk.
                rows = [e[:, case.free :, :q], walks[:, : q - case.dominant, :q]]
                root = np.concatenate(rows, axis=1)
                values = np.linalg.eigvalsh(root.mT @ root)
                found[i, model, :, start : start + size] = values.sum(1), values[:, -1]
    return found


def _functions(powers: int, breaks: tuple[float, ...], terms: int) -> Matrix:
    """Orthonormal coordinates of the powers of time, and then of the steps.

    A step's expansion converges slowly, so what the polynomials miss of the steps gets
    coordinates of its own. The noise has a share in those, and B next to none.
    """
    at, k = np.array(breaks), np.arange(1, terms)
    legendre = legvander(2 * at - 1, terms)
    higher = (legendre[:, k - 1] - legendre[:, k + 1]) / (2 * np.sqrt(2 * k + 1))
    steps = np.vstack([1 - at, higher.T])
    missed = np.linalg.cholesky(1 - np.maximum.outer(at, at) - steps.T @ steps)
    steps = np.vstack([steps, missed.T])
    return np.linalg.qr(np.hstack([np.eye(len(steps), powers), steps]))[0]
