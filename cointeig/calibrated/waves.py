"""The calibrated eigenanalysis: this book's extension, which is not in the paper.

Derived in :doc:`/book/16-calibrated`.
"""

from itertools import combinations_with_replacement
from typing import NamedTuple

import numpy as np
from scipy.fft import dct
from scipy.linalg import solve_triangular

from cointeig._arrays import Matrix, Vector
from cointeig.calibrated import null
from cointeig.eigen import fix_signs
from cointeig.exceptions import InputError

LEVEL = 0.02
"""The default level of the tests."""

_LIMIT = 2.0
"""Neither roughness nor smoothness may change a speed by more than this factor."""

_RIDGE, _TINY = 1e-12, 1e-200


class Analysis(NamedTuple):
    """The components, slowest first, before any rank is chosen."""

    eigenvalues: Vector
    vectors: Matrix
    allowances: Vector
    statistics: Vector
    waves: int
    scale: Vector


class Decision(NamedTuple):
    """The rank. A component is an error exactly when its p-value is below the level,
    which is exactly when its statistic exceeds its critical value."""

    rank: int
    critical_values: Vector
    pvalues: Vector


def band(n: int, p: int) -> int:
    """How many slow waves are used: :math:`K = \\min(n - 1, 12 p + 40)`."""
    return min(n - 1, 12 * p + 40)


def slow_waves(y: Matrix, waves: int) -> Matrix:
    r"""The weights of the slowest sine waves in each column of :math:`\nabla y`.

    .. math:: z_k = \sqrt{2/n} \sum_{t=1}^{n-1} \sin(\pi k t / n) (y_{t+1} - y_t)

    The transform is orthonormal, so a Gaussian random walk has independent weights.
    """
    # Summing by parts gives the cosine transform of the levels, which is quicker.
    cosines = dct(y - y[0], norm="ortho", axis=0, overwrite_x=True)[1 : waves + 1]
    return -np.sqrt(gain(len(y), waves))[:, None] * cosines


def wave_eigenanalysis(z: Matrix) -> tuple[Vector, Matrix]:
    r"""Solve :math:`L v = \lambda C v`, largest eigenvalue first, with :math:`v'Cv=1`.

    .. math:: L = \sum_{k=1}^{K} z_k z_k' / k^2, \qquad C = \sum_{k=1}^{K} z_k z_k'
    """
    # With z = QR the problem is an ordinary one in Q, and C is never formed.
    q, r = np.linalg.qr(z)
    if not np.diag(r).all():
        raise InputError(
            "Some combination of the series has no slow movement at all. Drop any "
            "purely periodic column, such as a seasonal dummy."
        )
    levels = q / np.arange(1, len(z) + 1)[:, None]
    values, rotation = np.linalg.eigh(levels.T @ levels)
    return values[::-1], solve_triangular(r, rotation[:, ::-1], check_finite=False)


def speed(eigenvalues: Vector, waves: int) -> Vector:
    r""":math:`\pi^2 / (2 K \lambda)`: about :math:`n(1 - \phi)` for a slow AR(1)."""
    return np.pi**2 / (2 * waves * eigenvalues)


def roughness(all_waves: Vector, slow: Vector) -> Vector:
    """How much rougher than a random walk a series is, held between 1 and 2.

    The arguments are the mean squares of all its waves' weights and of the slow ones.
    """
    return np.clip(np.sqrt(all_waves / slow), 1.0, _LIMIT)


def momentum(changes: Matrix) -> Vector:
    """Each column's two slopes on its own past changes, summed.

    The regression also has a constant and the level, as in a Dickey-Fuller test.
    """
    x = changes.T
    last, previous = x[:, 1:-1], x[:, :-2]
    terms = [last, previous, last.cumsum(axis=1), np.ones(last.shape[1]), x[:, 2:]]
    moments = np.empty((len(x), 5, 5))
    for i, j in combinations_with_replacement(range(5), 2):
        moments[:, i, j] = moments[:, j, i] = np.vecdot(terms[i], terms[j])
    # The slight ridge lets a straight line through, whose changes are all the same.
    normal = moments[:, :4, :4] * (1 + _RIDGE * np.eye(4)) + _TINY * np.eye(4)
    return np.linalg.solve(normal, moments[:, :4, 4:])[:, :2, 0].sum(axis=1)


def smoothness(momenta: Vector, n: int, waves: int) -> Vector:
    """How much momentum has lowered each component's speed, held between 1/2 and 1.

    This is the root of the mean, over the band, of an AR(1) spectrum that starts at 1.
    """
    # Only momentum beyond one standard error, and beyond what the search among q
    # walks produces by itself, is believed.
    q = np.arange(1, len(momenta) + 1)
    gamma = np.clip(momenta - np.sqrt(2 / n) - 3 * q / n, 0, 0.99)[:, None]
    spectrum = 1 / (1 + gamma * gain(n, waves) / (1 - gamma) ** 2)
    return np.maximum(np.sqrt(spectrum.mean(axis=1)), 1 / _LIMIT)


def gain(n: int, waves: int) -> Vector:
    """The factor by which differencing multiplies the square of each wave's weight."""
    return 4 * np.sin(np.pi * np.arange(1, waves + 1) / (2 * n)) ** 2


def analyse(y: Matrix) -> Analysis:
    """Order the combinations of the columns of ``y`` from slowest to fastest."""
    n, p = y.shape
    waves = band(n, p)
    eigenvalues, vectors = wave_eigenanalysis(slow_waves(y, waves))
    steps = np.diff(y, axis=0)
    scale = np.sqrt(_mean_square(steps))
    steps = (vectors.T @ steps.T).T  # each component contiguous in memory
    # The steps have the same sum of squares as all their waves, and v'Cv = 1.
    allowances = roughness(_mean_square(steps), np.full(p, 1 / waves))
    allowances *= smoothness(momentum(steps), n, waves)
    # The allowance must not rank a component behind a slower one.
    statistics = np.maximum.accumulate(speed(eigenvalues, waves) / allowances)
    vectors = fix_signs(vectors, scale)
    return Analysis(eigenvalues, vectors, allowances, statistics, waves, scale)


def decide(analysis: Analysis, level: float = LEVEL) -> Decision:
    """Hold component q against the fastest combination of q walks, for q = 1, 2, ...

    The first to exceed its critical value is an error, and so are all after it. They
    keep that critical value, and each p-value is the smallest met so far.
    """
    statistics, p = analysis.statistics, len(analysis.statistics)
    critical = null.critical_values(p, analysis.waves, level)
    pvalues = null.pvalues(statistics, analysis.waves)
    exceeds = np.flatnonzero(statistics > critical)
    trends = int(exceeds[0]) if len(exceeds) else p
    critical = critical[np.minimum(np.arange(p), trends)]
    return Decision(p - trends, critical, np.minimum.accumulate(pvalues))


def _mean_square(x: Matrix) -> Vector:
    return np.einsum("ti,ti->i", x, x) / len(x)
