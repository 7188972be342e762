"""Slow waves, and the eigenanalysis that orders combinations of series by speed.

Derived in :doc:`/book/16-calibrated`.
"""

import numpy as np
from scipy.fft import dct
from scipy.linalg import eigh, orth, solve_triangular

from cointeig._arrays import Matrix, Vector
from cointeig.exceptions import InputError

# A wider band would cost time and add nothing: an error's speed is by then in hundreds.
_WIDEST = 2000


def band(n: int, p: int) -> int:
    r"""How many slow waves are used: the larger of :math:`12 p + 40` and
    :math:`n^{0.85}`, but at most 2,000 and at most :math:`n - 1`."""
    return min(n - 1, max(12 * p + 40, int(n**0.85)), _WIDEST)


def gain(n: int, waves: int) -> Vector:
    """The factor by which differencing multiplies the square of each wave's weight."""
    return 4 * np.sin(np.pi * np.arange(1, waves + 1) / (2 * n)) ** 2


def slow_waves(y: Matrix, waves: int) -> Matrix:
    r"""The weights of the slowest sine waves in each column of :math:`\nabla y`.

    .. math:: z_k = \sqrt{2/n} \sum_{t=1}^{n-1} \sin(\pi k t / n) (y_{t+1} - y_t)

    The transform is orthonormal, so a Gaussian random walk has independent weights.
    """
    # Summing by parts gives the cosine transform of the levels, which is quicker.
    cosines = dct(y - y[0], norm="ortho", axis=0, overwrite_x=True)[1 : waves + 1]
    return -np.sqrt(gain(len(y), waves))[:, None] * cosines


def step_waves(n: int, waves: int, breaks: tuple[int, ...]) -> Matrix:
    """The weights, up to a factor, of a step that begins at each of these rows."""
    return np.sin(np.pi * np.outer(np.arange(1, waves + 1), breaks) / n)


def clear(z: Matrix, known: Matrix) -> Matrix:
    """What least squares on the ``known`` columns leaves of ``z``."""
    if not known.shape[1]:
        return z
    basis = orth(known)
    return z - basis @ (basis.T @ z)


def wave_moments(z: Matrix, steps: Matrix) -> tuple[Matrix, Matrix]:
    r"""The matrices of the levels and of the changes, each cleared of any steps.

    .. math:: L = \sum_{k=1}^{K} z_k z_k' / k^2, \qquad C = \sum_{k=1}^{K} z_k z_k'
    """
    k = np.arange(1, len(z) + 1)[:, None]
    levels, changes = clear(z / k, steps / k), clear(z, steps)
    return levels.T @ levels, changes.T @ changes


def wave_eigenanalysis(z: Matrix, steps: Matrix | None = None) -> tuple[Vector, Matrix]:
    r"""Solve :math:`L v = \lambda C v`, largest eigenvalue first, with :math:`v'Cv=1`.

    ``steps`` holds the :func:`step_waves` of any breaks in the relations' means.
    """
    steps = z[:, :0] if steps is None else steps
    # With z = QR the problem is an ordinary one in Q, and C is never formed.
    q, r = np.linalg.qr(clear(z, steps))
    if not np.diag(r).all():
        raise InputError(
            "Some combination of the series has no slow movement at all. Drop any "
            "purely periodic column, such as a seasonal dummy."
        )
    k = np.arange(1, len(z) + 1)[:, None]
    levels = clear(q / k, steps / k)
    values, rotation = np.linalg.eigh(levels.T @ levels)
    return values[::-1], solve_triangular(r, rotation[:, ::-1], check_finite=False)


def speed(eigenvalues: Vector, waves: int) -> Vector:
    r""":math:`\pi^2 / (2 K \lambda)`: about :math:`n(1 - \phi)` for a slow AR(1)."""
    return np.pi**2 / (2 * waves * eigenvalues)


def flattened_speeds(z: Matrix, steps: Matrix, spectrum: Vector) -> Vector:
    """The speeds once each wave is divided by the root of ``spectrum``.

    ``z`` must be the waves of the components, whose moments lose no digits.
    """
    root = np.sqrt(spectrum)[:, None]
    moments = wave_moments(z / root, steps / root)
    return speed(eigh(*moments, eigvals_only=True, check_finite=False)[::-1], len(z))
