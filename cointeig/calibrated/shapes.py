r"""The shape of the trends' spectrum, which a faster component is judged against.

With :math:`g` the gain of differencing, the mean square of a trend's wave is taken to
be proportional to

.. math:: f = g^{1-d} \, \frac{(1 - \theta)^2 + \theta g}{(1 - \gamma)^2 + \gamma g} .

A trend is either *rough*, through noise :math:`\theta > 0` or an order :math:`d < 1`,
or has *momentum* :math:`\gamma > 0`. Derived in :doc:`/book/16-calibrated`.
"""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from cointeig._arrays import Matrix, Vector
from cointeig.calibrated.waves import gain

# Dividing by a steeper spectrum would let twice-integrated trends pass for errors.
MOST_MOMENTUM = 0.4
# The slower components were picked for being smooth, so the one on trial has a say.
OWN_WEIGHT = 0.25


class Shape(NamedTuple):
    """One spectrum. The default is a random walk's, which is flat."""

    noise: float = 0.0
    order: float = 1.0
    momentum: float = 0.0

    @property
    def rough(self) -> bool:
        """Whether the faster waves are the larger."""
        return self.noise > 0 or self.order < 1

    @property
    def roughness(self) -> float:
        r""":math:`\theta + 1 - d`: the part of a shock that the next row undoes."""
        return round(self.noise + 1 - self.order, 10)

    def spectrum(self, g: Vector) -> Vector:
        """:math:`f` at each gain."""
        return g ** (1 - self.order) * _arma(self.noise, g) / _arma(self.momentum, g)

    def __str__(self) -> str:
        parts = zip(self._fields, self, Shape(), strict=True)
        return ", ".join(f"{k} {v:g}" for k, v, flat in parts if v != flat) or "flat"


_NOISES, _ORDERS = np.arange(0, 19) / 20, np.arange(20, 11, -1) / 20
_MOMENTA = np.arange(10) / 10
_ROUGH = [Shape(float(noise), float(d)) for d in _ORDERS for noise in _NOISES]
_NOISY = np.flatnonzero([shape.noise and shape.order == 1 for shape in _ROUGH])
# Changes that swing back two rows later have less momentum than one lag would find.
# So smooth trends are fitted as AR(2), with coefficients momentum + swing and -swing.
_SWINGS = (0, 0.15, 0.3, 0.45, 0.6)
_SMOOTH = [(float(m), swing) for m in _MOMENTA for swing in _SWINGS if m or swing]
_TRENDS = _ROUGH + [Shape(momentum=momentum) for momentum, _ in _SMOOTH]
# Akaike's price: one unit of log-likelihood for each parameter in use.
_PRICES = np.append(np.not_equal(_ROUGH, Shape()).sum(1), np.count_nonzero(_SMOOTH, 1))
# An error's two autoregressive roots. The smaller is its momentum.
_ROOTS = (1, 0.95, 0.9, 0.85, 0.8, 0.7, 0.6, 0.5, 0.4, 0.3, 0.2, 0.1, 0, -0.3, -0.6)
_ERRORS = np.array([(a, b) for b in _MOMENTA for a in _ROOTS if a >= b or b == 0])


class Fits:
    """How well each shape fits each component's waves, slowest component first."""

    def __init__(self, z: Matrix, n: int, steps: Matrix) -> None:
        # A drift has large slow waves, which would hide any roughness.
        k = np.arange(1, len(z) + 1)[:, None]
        self._known = np.hstack([k % 2 / np.tan(np.pi * k / (2 * n)) / n, steps])
        self._z, self._weights = z, _weights(n, len(z))
        self._trend, self._error = (
            whittle(z, weights, self._known, logs)
            for weights, logs in zip(self._weights, _logs(n, len(z)), strict=True)
        )
        pooled = self._trend.cumsum(axis=1)
        pooled[:, 1:] -= (1 - OWN_WEIGHT) * self._trend[:, 1:]
        self._pooled = pooled + _PRICES[:, None]

    def together(self, i: int) -> Shape:
        """The rough or flat shape that best suits the components up to ``i``."""
        return _ROUGH[self._pooled[: len(_ROUGH), i].argmin()]

    def slower(self, i: int) -> Shape:
        """The shape that component ``i`` is judged against: that of those before it.

        Momentum is granted only as far as the component has it too, or a plain walk
        among smooth ones would look like an error. The first component has only its
        own shape, and is not called rough if it is better described as an error.
        """
        pooled = self._pooled[:, i]
        best = pooled[: len(_ROUGH)].argmin()
        if (shape := _ROUGH[best]).rough:
            # The slowest of p errors looks like a trend by about (p - 1) / 2.
            selection = (self._z.shape[1] - 1) / 2
            error = self._error[_ERRORS[:, 1] == 0, 0].min() + 1 - selection
            return Shape() if i == 0 and error < pooled[best] else shape
        own = _ERRORS[np.argmin(self._error[:, i] + (_ERRORS[:, 1] > 0)), 1]
        shared = _TRENDS[pooled.argmin()].momentum
        return Shape(momentum=min(shared, float(own), MOST_MOMENTUM))

    def lookalike(self, i: int) -> Shape | None:
        """A noisy walk that describes component ``i`` better than any error does.

        The ``i`` slowest waves are left out, since the search has cancelled them.
        """
        z, known = self._z[i:, i : i + 1], self._known[i:]
        trends, errors = self._weights
        noisy = whittle(z, trends[_NOISY, i:], known)[:, 0]
        error = whittle(z, errors[:, i:], known)[:, 0] + (_ERRORS[:, 1] > 0)
        return _TRENDS[_NOISY[noisy.argmin()]] if noisy.min() < error.min() else None


def whittle(
    z: Matrix, weights: Matrix, known: Matrix, logs: Vector | None = None
) -> Matrix:
    r"""Minus the log-likelihood of each spectrum (row) for each series (column).

    .. math:: \frac{K}{2} \log \sum_k \frac{z_k^2}{f_k} + \frac12 \sum_k \log f_k

    The waves are taken as independent and normal, each series with its own scale.
    ``weights`` holds :math:`1/f`. The ``known`` columns are first fitted by weighted
    least squares, and the likelihood is the restricted one, of what they leave.
    ``logs`` holds the sums of the weights' logarithms, if they are at hand.
    """
    normal = np.tensordot(weights, known[:, :, None] * known[:, None, :], 1)
    normal += 1e-12 * normal * np.eye(known.shape[1])
    cross = np.tensordot(weights, known[:, :, None] * z[:, None, :], 1)
    total = weights @ z**2
    left = total - np.sum(cross * np.linalg.solve(normal, cross), axis=1)
    # A straight line would leave only rounding.
    left = np.maximum(left, 1e-10 * total)
    logs = np.log(weights).sum(axis=1) if logs is None else logs
    size = np.linalg.slogdet(normal).logabsdet - logs
    return ((len(z) - known.shape[1]) * np.log(left) + size[:, None]) / 2


@lru_cache(maxsize=8)
def _weights(n: int, waves: int) -> tuple[Matrix, Matrix]:
    """The reciprocals of the trends' spectra and of the errors', one in each row."""
    g = gain(n, waves)
    trends = np.array(
        [1 / shape.spectrum(g) for shape in _ROUGH]
        + [_ar2(momentum + swing, -swing, g) for momentum, swing in _SMOOTH]
    )
    return trends, np.array([_arma(a, g) * _arma(b, g) / g for a, b in _ERRORS])


@lru_cache(maxsize=8)
def _logs(n: int, waves: int) -> list[Vector]:
    return [np.log(weights).sum(axis=1) for weights in _weights(n, waves)]


def _ar2(a: float, b: float, g: Vector) -> Vector:
    """The gain of the filter 1 - a L - b L^2."""
    return (1 - a - b) ** 2 + (a - a * b + 4 * b) * g - b * g**2


def _arma(root: float, g: Vector) -> Vector:
    """The gain of the filter 1 - root L."""
    return (1 - root) ** 2 + root * g
