"""What the results of all three estimators have in common."""

from abc import ABC, abstractmethod
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from cointeig._arrays import Matrix, Vector
from cointeig.johansen.terms import Terms
from cointeig.result import normalize
from cointeig.result.frozen import Frozen
from cointeig.result.report import Report, Summary, count
from cointeig.validation.convert import Table
from cointeig.validation.labels import Labels
from cointeig.validation.match import match_columns

if TYPE_CHECKING:
    from matplotlib.figure import Figure


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Result(Frozen, ABC):
    """An estimated cointegration rank and space.

    Matrices come back as labelled DataFrames if a DataFrame went in, and otherwise
    as read-only arrays.
    """

    rank: int
    """The number of cointegrating relations, r."""

    eigenvalues: Vector
    """The method's p eigenvalues, in descending order."""

    warnings: tuple[str, ...] = ()
    """Reasons to doubt the result."""

    notes: tuple[str, ...] = ()
    """What was done to the sample, such as rows left out."""

    _labels: Labels
    _values: Matrix
    _terms: Terms
    _basis: Matrix
    _components: Matrix
    _vectors: Matrix
    _errors: Matrix
    _rank_given: bool
    # A typical size for each series, from methods whose answer ignores units.
    _scale: Vector | None = field(default=None)

    @property
    def n(self) -> int:
        """The number of rows used."""
        return len(self._errors)

    @property
    def p(self) -> int:
        """The number of series."""
        return len(self._vectors)

    @property
    def vectors(self) -> Any:
        """A basis of the cointegration space: p rows, one column for each relation."""
        return self._labels.by_series(self._vectors, self._relation_names())

    @property
    def errors(self) -> Any:
        """The cointegrating errors, the data times ``vectors``: n rows, r columns."""
        return self._labels.by_time(self._errors, self._relation_names())

    @property
    def basis(self) -> Any:
        """All p vectors, in the order of ``eigenvalues``."""
        return self._labels.by_series(self._basis, self._component_names())

    @property
    def components(self) -> Any:
        """The data times ``basis``: n rows, p columns."""
        return self._labels.by_time(self._components, self._component_names())

    def normalized(self, on: Any = None) -> Any:
        """The same space, with each relation solved for one series.

        ``on`` names r series, by label or position. Each has weight 1 in its own
        column and 0 in the others, so the column (1, -0.9) reads "a = 0.9 b + error".
        By default they are the first series that carry substantial weight.
        """
        subjects = self._subjects(on)
        columns = self._labels.columns
        names = subjects if columns is None else columns[subjects]
        solved = normalize.solve_for(self._vectors, subjects)
        return self._labels.by_series(solved, names)

    def equations(self, on: Any = None) -> list[str]:
        """The columns of :meth:`normalized` in words, with each error's mean."""
        subjects = self._subjects(on)
        solved = normalize.solve_for(self._vectors, subjects)
        constants, rest = self._remainder(subjects)
        names = self._labels.names(self.p)
        spreads = np.linalg.solve(self._vectors[subjects].T, self._errors.T).std(axis=1)
        return [
            normalize.equation(
                names, subject, solved[:, k], constants[k], rest, spreads[k]
            )
            for k, subject in enumerate(subjects)
        ]

    def transform(self, new_y: Any) -> Any:
        """The cointegrating errors of new rows, using the vectors already estimated.

        Labelled columns are matched by name. A row with a missing value gives NaN.
        """
        values, labels, _ = self._match(new_y)
        return labels.by_time(values @ self._vectors, self._relation_names())

    def summary(self) -> str:
        """What was found, in words and tables."""
        return Summary(self._report().text())

    @abstractmethod
    def plot(self) -> "Figure":
        """Draw the evidence for the rank."""

    @abstractmethod
    def _report(self) -> Report:
        """The content of :meth:`summary` and of the HTML display."""

    def _repr_pretty_(self, printer: Any, cycle: bool) -> None:
        printer.text(self.summary())

    def _repr_html_(self) -> str:
        return self._report().html()

    def __repr__(self) -> str:
        return f"{type(self).__name__}(rank={self.rank}, n={self.n}, p={self.p})"

    def _compose(
        self,
        title: str,
        settings: dict[str, str],
        evidence: dict[str, pd.DataFrame],
        remarks: tuple[str, ...] = (),
    ) -> Report:
        """A report with the method's own parts set among the common ones."""
        sample = f"{self.n} rows of {self.p} series"
        if self._labels.index is not None:
            sample += f", {self._labels.row(0)} to {self._labels.row(-1)}"
        tables = dict(evidence)
        if 0 < self.rank < self.p:
            names = self._labels.names(self.p)
            subjects = self._subjects(None)
            tables["Relations, each solved for one series (weights)"] = pd.DataFrame(
                normalize.solve_for(self._vectors, subjects) + 0.0,
                index=names,
                columns=[names[i] for i in subjects],
            ).map(lambda weight: f"{weight:.4g}")
        findings = (self._finding(), *remarks, *self.notes)
        facts = {"Sample": sample, **settings}
        return Report(title, facts, findings, tables, self.warnings)

    def _finding(self) -> str:
        r, p = self.rank, self.p
        opening = f"Rank {r}" + (" (given, not estimated)" if self._rank_given else "")
        if r == 0:
            found = "" if self._rank_given else " was found"
            return (
                f"{opening}: no cointegration{found}. No combination of the {p} "
                "series is taken to be stationary."
            )
        if r == p:
            return (
                f"{opening}: full rank. All {p} series are taken to be stationary "
                "already, so there is no common trend for a relation to cancel."
            )
        return (
            f"{opening}: {count(r, 'cointegrating relation')} among the {p} series, "
            f"which leaves {count(p - r, 'common trend')}."
        )

    def _component_names(self) -> list[str]:
        return [f"x{i}" for i in range(1, self.p + 1)]

    def _relation_names(self) -> list[str]:
        return [f"relation {k}" for k in range(1, self.rank + 1)]

    def _subjects(self, on: Any) -> list[int]:
        vectors = self._vectors
        if self._scale is not None:
            vectors = vectors * self._scale[:, None]
        if on is None:
            return normalize.choose_subjects(vectors)
        return normalize.find_subjects(on, self._labels, vectors)

    def _remainder(self, subjects: list[int]) -> tuple[Vector, str]:
        """Each normalised relation's constant, and words for what else is left."""
        means = self._errors.mean(axis=0)
        return np.linalg.solve(self._vectors[subjects].T, means), "error"

    def _match(self, new_y: Any) -> Table:
        """New data with its columns in the order of the fitted ones."""
        return match_columns(new_y, self._labels, self.p)
