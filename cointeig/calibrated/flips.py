"""The null distribution when the volatility varies, or the means have breaks.

Giving each date's changes a random sign turns the components into unrelated walks
that keep their calm and wild spells. Derived in :doc:`/book/16-calibrated`.
"""

from collections.abc import Iterator
from functools import cached_property

import numpy as np
from scipy.fft import dct
from scipy.linalg import orth

from cointeig._arrays import Matrix, Stack, Vector
from cointeig.calibrated.waves import band, gain, speed, step_waves

ROWS = 1000
"""The pattern of volatility shows as well in this many evenly spaced rows."""

_SEED, _BATCH = 2010, 500_000
_VARIES = 2.0


class Flips:
    """Walks made from the components' changes. The first q serve for q trends."""

    def __init__(
        self, y: Matrix, vectors: Matrix, breaks: tuple[int, ...] = ()
    ) -> None:
        n, p = y.shape
        stride = max(1, n // max(ROWS, 12 * p + 40))
        changes = np.diff(y[::stride], axis=0) @ vectors
        self.rows, self.waves = len(changes), band(len(changes) + 1, p)
        self._breaks = tuple(min(-(-row // stride), self.rows) for row in breaks)
        ordinary = np.ones(self.rows, dtype=bool)
        ordinary[[row - 1 for row in self._breaks]] = False
        changes -= changes[ordinary].mean(axis=0)
        changes[~ordinary] = 0
        # Being triangular, this keeps the span of the first q columns for every q.
        self._changes = np.linalg.qr(changes).Q
        self._draws = int(np.clip(4000 // p, 60, 200))

    @cached_property
    def volatile(self) -> bool:
        """Whether Mardia's kurtosis of the changes is two standard errors too high."""
        rows, p = self._changes.shape
        kurtosis = rows * np.sum(np.vecdot(self._changes, self._changes) ** 2)
        excess = kurtosis - p * (p + 2) * (rows - 1) / (rows + 1)
        # The usual variance, shrunk as it must be when p nears the number of rows.
        return bool(excess > _VARIES * np.sqrt(8 * p * (p + 2) / rows) * (1 - p / rows))

    def speeds(self, q: int) -> Vector:
        """The speed of the fastest combination of q walks, in each draw."""
        return speed(np.linalg.eigvalsh(self._levels[:, :q, :q])[:, 0], self.waves)

    @cached_property
    def _levels(self) -> Stack:
        """L in coordinates that make C the identity."""
        n, k = self.rows + 1, np.arange(1, self.waves + 1)
        steps = step_waves(n, self.waves, self._breaks)
        found = []
        for walks in flipped_walks(self._changes, self._draws):
            z = dct(walks, norm="ortho")[..., k] * np.sqrt(gain(n, self.waves))
            levels, changes = z / k, z
            if self._breaks:
                a, b = orth(steps / k[:, None]), orth(steps)
                levels, changes = levels - levels @ a @ a.T, z - z @ b @ b.T
            levels = np.linalg.inv(np.linalg.cholesky(changes @ changes.mT)) @ levels
            found.append(levels @ levels.mT)
        return np.concatenate(found)


def flipped_walks(changes: Matrix, draws: int) -> Iterator[Stack]:
    """Batches indexed by draw, component and time; the same at every call."""
    rng, size = np.random.default_rng(_SEED), _BATCH // changes.size + 1
    rows, p = changes.shape
    for start in range(0, draws, size):
        count = min(size, draws - start)
        signs = np.where(rng.random((count, 1, rows)) < 0.5, -1.0, 1.0)
        walks = np.zeros((count, p, rows + 1))
        np.cumsum(signs * changes.T, axis=-1, out=walks[..., 1:])
        yield walks


def restandardise(score: float, draws: Vector) -> float:
    """A normal score measured against the draws' own, if that makes it smaller.

    Matching two moments takes far fewer draws than counting a tail would.
    """
    return min(score, float((score - draws.mean()) / draws.std()))
