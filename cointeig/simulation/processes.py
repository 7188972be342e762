"""ARIMA processes, and the mixing y = Ax that hides them."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy.signal import lfilter

from cointeig._arrays import Matrix, Seed, Vector
from cointeig.exceptions import InputError
from cointeig.fractional import integrate

_MIN_BURN_IN, _MAX_BURN_IN = 100, 100_000


def arima(
    n: int,
    *,
    ar: float | Sequence[float] = (),
    d: float = 0,
    ma: float | Sequence[float] = (),
    drift: float = 0.0,
    rng: Seed = None,
) -> Vector:
    r"""``n`` values of an ARIMA process with standard normal innovations.

    .. math:: \nabla^d x_t = \text{drift} + u_t, \qquad
        u_t = \sum_i \phi_i u_{t-i} + e_t + \sum_j \theta_j e_{t-j}

    ``ar`` holds the :math:`\phi_i` and ``ma`` the :math:`\theta_j`. The ARMA part is
    run in until it has forgotten its start; the integration, of any real order
    ``d``, starts from zero at the first value.
    """
    if n < 1:
        raise InputError(f"n must be at least 1, not {n}.")
    ar_polynomial = np.append(1.0, np.negative(ar))
    ma_polynomial = np.append(1.0, ma)
    burn_in = _burn_in(ar_polynomial) + len(ma_polynomial)
    shocks = np.random.default_rng(rng).standard_normal(burn_in + n)
    return integrate(drift + lfilter(ma_polynomial, ar_polynomial, shocks)[burn_in:], d)


def _burn_in(ar_polynomial: Vector) -> int:
    """Enough steps for the effect of starting at zero to fall by a factor of 10,000."""
    roots = ar_polynomial[1:] if len(ar_polynomial) <= 2 else np.roots(ar_polynomial)
    decay = float(np.abs(roots).max(initial=0.5))
    if not decay < 1:
        raise InputError("The AR part is not stationary. Put unit roots in d instead.")
    return int(np.clip(np.log(1e-4) / np.log(decay), _MIN_BURN_IN, _MAX_BURN_IN))


@dataclass(frozen=True, eq=False)
class System:
    """Observed series ``y`` with the truth behind them: ``y = x @ mixing.T``."""

    y: Matrix
    x: Matrix
    mixing: Matrix
    rank: int

    @property
    def space(self) -> Matrix:
        """A basis of the true cointegration space: ``y @ space`` are the errors."""
        return np.linalg.inv(self.mixing).T[:, len(self.mixing) - self.rank :]


def mix(
    trends: Sequence[Vector],
    errors: Sequence[Vector],
    *,
    mixing: ArrayLike | None = None,
    rng: Seed = None,
) -> System:
    r"""Hide non-stationary ``trends`` and stationary ``errors`` in :math:`y_t = A x_t`.

    Both are lists of series. Unless ``mixing`` gives :math:`A`, its entries are drawn
    uniformly from (-3, 3), as in the paper's examples. Derived in
    :doc:`/book/01-cointegration`.
    """
    x = np.column_stack([*trends, *errors])
    p = x.shape[1]
    if p != len(trends) + len(errors):
        raise InputError("trends and errors must be lists of one-dimensional series.")
    if mixing is None:
        a = np.random.default_rng(rng).uniform(-3, 3, (p, p))
    else:
        a = np.array(mixing, dtype=float)
        if a.shape != (p, p) or np.linalg.slogdet(a).sign == 0:
            raise InputError(f"mixing must be an invertible {p} by {p} matrix.")
    return System(x @ a.T, x, a, len(errors))


def random_rotation(p: int, rng: Seed = None) -> Matrix:
    """An orthogonal ``p`` by ``p`` matrix, drawn uniformly."""
    q, r = np.linalg.qr(np.random.default_rng(rng).standard_normal((p, p)))
    return q * np.sign(np.diag(r))
