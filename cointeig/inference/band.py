"""The slow cosine waves of a sample's levels and changes, net of its known terms."""

from typing import NamedTuple

import numpy as np
from scipy.fft import dct, idct

from cointeig._arrays import Matrix

_DEPENDENT = 1e-9


class Band(NamedTuple):
    """A row for each of the slowest waves."""

    levels: Matrix
    """The weights of :math:`y_{t-1}`."""
    changes: Matrix
    """The weights of :math:`y_t - y_{t-1}`."""
    known: Matrix
    """An orthonormal basis of what was projected out of both."""


def weights(x: Matrix, waves: int) -> Matrix:
    r"""The weights of the slowest cosines, the constant apart, in each column.

    .. math:: X_k = \sqrt{2/T} \sum_{t=1}^{T} \cos(\pi k (t - 1/2) / T) \, x_t
    """
    if not x.size:
        return x[:waves]
    return dct(x, norm="ortho", axis=0)[1 : waves + 1].copy()


def paths(wave_weights: Matrix, rows: int) -> Matrix:
    """The series of ``rows`` values that hold these waves and no others."""
    return idct(np.pad(wave_weights, [(1, 0), (0, 0)]), n=rows, norm="ortho", axis=0)


def span(*blocks: Matrix) -> Matrix:
    """An orthonormal basis of the centred columns, whatever their units."""
    x = np.hstack(blocks)
    if not x.size:
        return x
    x = x[:, np.ptp(x, axis=0) > 0]
    x = x - x.mean(axis=0)
    return _orthonormal(x / np.linalg.norm(x, axis=0))


def residual(x: Matrix, basis: Matrix) -> Matrix:
    """What a constant and the centred, orthonormal ``basis`` leave of ``x``."""
    x = x - x.mean(axis=0)
    return x - basis @ (basis.T @ x)


def slow_band(y: Matrix, known: Matrix, waves: int) -> Band:
    """The band of ``y``. ``known`` is a :func:`span` with a row for each change."""
    basis = _orthonormal(weights(known, waves))
    levels, changes = weights(y[:-1], waves), weights(np.diff(y, axis=0), waves)
    levels, changes = (x - basis @ (basis.T @ x) for x in (levels, changes))
    return Band(levels, changes, basis)


def remove_seasons(y: Matrix, dummies: Matrix) -> Matrix:
    """Subtract seasonal means, estimated from the changes, which hold no trend."""
    if not dummies.size:
        return y
    steps = np.diff(dummies, axis=0)
    means = np.linalg.lstsq(steps - steps.mean(axis=0), np.diff(y, axis=0))[0]
    return y - dummies @ means


def _orthonormal(x: Matrix) -> Matrix:
    left, values, _ = np.linalg.svd(x, full_matrices=False)
    return left[:, values > _DEPENDENT]
