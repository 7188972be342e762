"""How persistent an error can be and still be told from a trend.

Derived in :doc:`/book/16-calibrated`.
"""

import numpy as np

from cointeig._arrays import Vector
from cointeig.calibrated.waves import gain, speed

_GRID = 48


def reach(n: int, waves: int, trends: int, critical: float) -> float | None:
    """The largest AR(1) coefficient of an error that is found about half the time.

    The error stands beside ``trends`` random walks and must exceed ``critical``.
    ``None`` means that even white noise would more likely be missed than found.
    """
    gaps = np.geomspace(1 / n, 1, _GRID)
    margin = np.log(_typical_statistic(1 - gaps, n, waves, trends) / critical)
    if margin[-1] <= 0:
        return None
    margin = np.maximum.accumulate(margin)
    return float(1 - np.exp(np.interp(0, margin, np.log(gaps))))


def _typical_statistic(phi: Vector, n: int, waves: int, trends: int) -> Vector:
    """The statistic with each wave's square replaced by the spectrum of the changes."""
    k = np.arange(1.0, waves + 1)
    gains = gain(n, waves)
    spectrum = gains / (((1 - phi) ** 2)[:, None] + np.outer(phi, gains))
    # The slower components, and the search among them, use up the slowest waves.
    kept = 1.0 * (k > min(trends + 1, waves // 2))
    eigenvalue = (spectrum @ (kept / k**2)) / (spectrum @ kept)
    return speed(eigenvalue, waves)
