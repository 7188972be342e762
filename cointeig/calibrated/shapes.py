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
from cointeig.calibrated.waves import clear, gain

# Dividing by a steeper spectrum would let twice-integrated trends pass for errors.
MOST_MOMENTUM = 0.4
# The slowest of several errors looks a little like a rough trend by selection.
_BENEFIT = 1.5


class Shape(NamedTuple):
    """One spectrum. The default is a random walk's, which is flat."""

    noise: float = 0.0
    order: float = 1.0
    momentum: float = 0.0

    @property
    def rough(self) -> bool:
        """Whether the faster waves are the larger."""
        return self.noise > 0 or self.order < 1

    def spectrum(self, g: Vector) -> Vector:
        """:math:`f` at each gain."""
        return g ** (1 - self.order) * _arma(self.noise, g) / _arma(self.momentum, g)

    def __str__(self) -> str:
        parts = zip(self._fields, self, Shape(), strict=True)
        return ", ".join(f"{k} {v:g}" for k, v, flat in parts if v != flat) or "flat"


_NOISES, _ORDERS = np.arange(0, 19) / 20, np.arange(20, 11, -1) / 20
_MOMENTA = np.arange(10) / 10
_TRENDS = [Shape(float(noise), float(d)) for d in _ORDERS for noise in _NOISES] + [
    Shape(momentum=float(momentum)) for momentum in _MOMENTA[1:]
]
_NOISY = np.flatnonzero([shape.noise and shape.order == 1 for shape in _TRENDS])
# Akaike's price: one unit of log-likelihood for each parameter in use.
_PRICES = np.array([np.not_equal(shape, Shape()).sum() for shape in _TRENDS])
# An error's two autoregressive roots. The smaller is its momentum.
_ROOTS = (1, 0.95, 0.9, 0.85, 0.8, 0.7, 0.6, 0.5, 0.4, 0.3, 0.2, 0.1, 0, -0.3, -0.6)
_ERRORS = np.array([(a, b) for b in _MOMENTA for a in _ROOTS if a >= b or b == 0])


class Fits:
    """How well each shape fits each component's waves, slowest component first."""

    def __init__(self, z: Matrix, n: int, steps: Matrix) -> None:
        # A drift has large slow waves, which would hide any roughness.
        k = np.arange(1, len(z) + 1)[:, None]
        line = k % 2 / np.tan(np.pi * k / (2 * n))
        self._squares = clear(z, np.hstack([line, steps])) ** 2 + 1e-30
        self._spectra = _spectra(n, len(z))
        self._trend, self._error = (whittle(self._squares, f) for f in self._spectra)
        self._pooled = self._trend.cumsum(axis=1) + _PRICES[:, None]

    def slower(self, i: int) -> Shape:
        """The shape that component ``i`` is judged against: that of those before it.

        Momentum is granted only as far as the component has it too, or a plain walk
        among smooth ones would look like an error. The first component has only its
        own shape, and is not called rough if it is better described as an error.
        """
        best = self._pooled[:, max(i - 1, 0)].argmin()
        shape = _TRENDS[best]
        if shape.rough:
            error = self._error[_ERRORS[:, 1] == 0, 0].min() + 1 - _BENEFIT
            return Shape() if i == 0 and error < self._pooled[best, 0] else shape
        own = _ERRORS[np.argmin(self._error[:, i] + (_ERRORS[:, 1] > 0)), 1]
        return Shape(momentum=min(shape.momentum, float(own), MOST_MOMENTUM))

    def lookalike(self, i: int) -> Shape | None:
        """A noisy walk that describes component ``i`` better than any error does.

        The ``i`` slowest waves are left out, since the search has cancelled them.
        """
        squares, (trends, errors) = self._squares[i:, i : i + 1], self._spectra
        noisy = whittle(squares, trends[_NOISY, i:])[:, 0]
        error = whittle(squares, errors[:, i:])[:, 0] + (_ERRORS[:, 1] > 0)
        return _TRENDS[_NOISY[noisy.argmin()]] if noisy.min() < error.min() else None


def whittle(squares: Matrix, log_spectra: Matrix) -> Matrix:
    r"""Minus the log-likelihood of each spectrum (row) for each series (column).

    .. math:: \frac{K}{2} \log \sum_k \frac{z_k^2}{f_k} + \frac12 \sum_k \log f_k

    The weights are taken as independent and normal, each series with its own scale.
    """
    fit = len(squares) * np.log(np.exp(-log_spectra) @ squares)
    return (fit + log_spectra.sum(axis=1, keepdims=True)) / 2


@lru_cache(maxsize=8)
def _spectra(n: int, waves: int) -> tuple[Matrix, Matrix]:
    """The logarithms of the trends' spectra and of the errors', one in each row."""
    g = gain(n, waves)
    trends = np.log([shape.spectrum(g) for shape in _TRENDS])
    return trends, np.log([g / _arma(a, g) / _arma(b, g) for a, b in _ERRORS])


def _arma(root: float, g: Vector) -> Vector:
    """The gain of the filter 1 - root L."""
    return (1 - root) ** 2 + root * g
