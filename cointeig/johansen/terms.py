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
