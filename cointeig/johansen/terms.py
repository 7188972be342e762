"""Seasons, regressors and breaks: the known terms that a user adds to a model."""

from dataclasses import dataclass

import numpy as np

from cointeig._arrays import Matrix


@dataclass(frozen=True, eq=False)
class Terms:
    """The terms of a sample of ``n`` rows. Each matrix has a row for each of them."""

    n: int
    seasons: int = 0
    """The length of the seasonal cycle in rows, or 0."""
    phases: np.ndarray | None = None
    """Each row's season, from 0. Rows absent from the sample make it skip."""
    exog: Matrix | None = None
    """Stationary regressors or pulses, which act on the changes."""
    exog_names: tuple[str, ...] = ()
    breaks: tuple[int, ...] = ()
    """The rows, ascending, from which the relations' means differ."""

    def __bool__(self) -> bool:
        return bool(self.seasons or self.breaks) or self.exog is not None

    def seasonal(self, phases: np.ndarray | None = None) -> Matrix:
        """Centred dummies for all seasons but the last, at these or other phases."""
        if not self.seasons:
            return np.empty((self.n if phases is None else len(phases), 0))
        at = self.phases if phases is None else phases
        return np.eye(self.seasons)[at, :-1] - 1 / self.seasons

    def regressors(self) -> Matrix:
        """``exog``, or a matrix of no columns."""
        return np.empty((self.n, 0)) if self.exog is None else self.exog

    def steps(self) -> Matrix:
        """For each break, a column of zeros that turns to ones at its row."""
        return (np.arange(self.n)[:, None] >= np.array(self.breaks, dtype=int)) * 1.0

    def pulses(self, lags: int) -> Matrix:
        """For each break, an indicator of its row and of each of the next ``lags``."""
        rows = np.add.outer(np.array(self.breaks, dtype=int), np.arange(lags + 1))
        return (np.arange(self.n)[:, None] == rows.ravel()) * 1.0

    def short_run(self, lags: int) -> Matrix:
        """What acts on the change into each row: seasons, regressors and pulses."""
        return np.hstack([self.seasonal(), self.regressors(), self.pulses(lags)])

    def count(self, lags: int) -> int:
        """The number of columns of :meth:`short_run`."""
        regressors = 0 if self.exog is None else self.exog.shape[1]
        return max(self.seasons - 1, 0) + regressors + len(self.breaks) * (lags + 1)

    def most_lags(self) -> int:
        """The most lags that leave each mean one row which no pulse takes."""
        return int(np.diff([0, *self.breaks, self.n]).min()) - 2
