"""How persistent an error is, judged from its slow waves."""

from typing import NamedTuple

import numpy as np
from scipy.special import softmax

from cointeig._arrays import Matrix, Vector

_GRID = 120

_FASTEST = 1.5
"""The largest 1 - phi. Among slow waves, faster errors all look alike."""

_SLOWEST = 3
"""The least n (1 - phi). The rank being right, the error does return in the sample."""


class Averaged(NamedTuple):
    """Averages over each error's possible phi."""

    delay: Vector
    """The mean of 1 / (1 - phi)."""
    deviation: Vector
    """Its standard deviation."""
    squares: Vector
    """The mean of the residual sum of squares."""


def average(levels: Matrix, changes: Matrix, share: Vector, rows: int) -> Averaged:
    r"""Weigh each :math:`\phi` by its likelihood and a prior flat in log(1 - phi).

    ``levels`` and ``changes`` are the two parts of each error's regression residual.
    ``share`` is how much of each wave the regressors left. They take the slowest waves
    most, which would make the error look faster than it is if all counted alike.
    """
    a = np.geomspace(_SLOWEST / rows, _FASTEST, _GRID)[:, None]  # 1 - phi
    squares = (
        np.sum(levels**2, axis=0)
        + 2 * np.sum(levels * changes, axis=0) / a
        + np.sum(changes**2, axis=0) / a**2
    )
    jacobian = np.log(a**2 + (1 - a) * _gain(len(share), rows)) @ share[:, None]
    chance = softmax((jacobian - share.sum() * np.log(a**2 * squares)) / 2, axis=0)
    delay = np.sum(chance / a, axis=0)
    deviation = np.sqrt(np.sum(chance * (1 / a - delay) ** 2, axis=0))
    return Averaged(delay, deviation, np.sum(chance * squares, axis=0))


def noisiness(residuals: Matrix, share: Vector, delay: Vector, rows: int) -> Vector:
    """For each residual of unit length, a z-score against noise on top of the AR(1).

    Noise enlarges the band's faster waves, and so hides how slow the error is. This is
    the score test, net of what another phi would explain.
    """
    gain, root = _gain(len(share), rows), np.sqrt(np.maximum(share, 1e-12))
    scores = []
    for left, a in zip(residuals.T, 1 / delay, strict=True):
        shapes = [np.ones_like(gain), 1 / (a**2 + (1 - a) * gain), gain]
        basis, triangle = np.linalg.qr(np.transpose(shapes * root))
        contrast = np.sign(triangle[2, 2]) * basis[:, 2] / root
        scores.append(share.sum() * (contrast @ left**2) / np.sqrt(2))
    return np.array(scores)


def _gain(waves: int, rows: int) -> Vector:
    return 4 * np.sin(np.pi * np.arange(1, waves + 1) / (2 * rows)) ** 2
