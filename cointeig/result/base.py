"""What the results of all three estimators have in common."""

from abc import abstractmethod
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from cointeig._arrays import Matrix, Vector
from cointeig.exceptions import InputError
from cointeig.johansen.terms import Terms
from cointeig.result import normalize
from cointeig.result.inference import Inference, infer
from cointeig.result.means import (
    Estimated,
    Means,
    fit_means,
    place,
    weekly_phases,
)
from cointeig.result.model import Model
from cointeig.result.modelling import ShortRun, build
from cointeig.result.report import Report, count
from cointeig.result.shown import Shown
from cointeig.validation.clock import Clock, stamps
from cointeig.validation.convert import Table
from cointeig.validation.labels import Labels
from cointeig.validation.match import match_columns

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_RELATIONS = "Relations, each solved for one series (weights; spreads() has the errors)"


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Result(Shown):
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
        """The data times ``vectors``: n rows, r columns.

        Their scale is that of ``vectors``, and they keep their means. For the
        ``error`` of each printed equation, in its series' units, see :meth:`spreads`.
        """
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
        solved = normalize.solve_for(self._vectors, subjects)
        return self._labels.by_series(solved, self._subject_names(subjects))

    def equations(self, on: Any = None) -> list[str]:
        """The columns of :meth:`normalized` in words, with each error's mean.

        A term such as ``0.2 [from 2011-01]`` is the shift at a break. ``trend`` and
        ``season`` stand for a fitted polynomial and fitted seasonal means, and
        ``error`` is a column of :meth:`spreads`.
        """
        subjects = self._subjects(on)
        solved = normalize.solve_for(self._vectors, subjects)
        constants, rest = self._remainder(subjects)
        names = self._labels.names(self.p)
        sizes = self._solved(self._errors, subjects).std(axis=0)
        starts = [f"[from {start}]" for start in self._break_names()]
        shifts = self._solved(self._means().shifts, subjects)
        return [
            normalize.equation(
                names,
                subject,
                solved[:, k],
                constants[k],
                rest,
                sizes[k],
                list(zip(shifts[:, k], starts, strict=True)),
            )
            for k, subject in enumerate(subjects)
        ]

    def spreads(
        self, on: Any = None, y: Any = None, *, start: int | None = None
    ) -> Any:
        """The ``error`` of each of :meth:`equations`: a row a date, a column each.

        It is the series on the left less everything else on the right: the other
        series, the constant, shifts at breaks, the trend and the seasonal means. What
        ``exog`` did to the series stays in it.

        Parameters
        ----------
        on
            The series to solve for, as in :meth:`normalized`.
        y
            Other rows than the fitted ones. Nothing is estimated again. Labelled
            columns are matched by name, and a row with a missing value gives NaN.
        start
            With a trend, seasons or breaks, the rows of ``y`` must be placed in time.
            Dates do that, and so does passing the fitted table or a longer one.
            Otherwise give the place of the first: 0 at the first row used in the fit,
            n just after its last.
        """
        if len(getattr(on, "shape", ())) > 1:
            raise InputError("To find the spreads of other rows, pass them as y=.")
        subjects, means = self._subjects(on), self._means()
        times: Vector
        if y is not None:
            new = self._match(y)
            values, labels, times = new.values, new.labels, np.zeros(len(new.values))
            if means.varies or start is not None:
                times = place(new, start, means.clock, self._values[[0, -1]])
            phases = weekly_phases(labels.index, self._labels.index, self._terms)
        elif start is None:
            values, labels, times = self._values, self._labels, means.clock.times
            phases = self._terms.phases
        else:
            raise InputError("start places the rows of y. Pass y too, or omit start.")
        left = values @ self._vectors - means.at(times, phases)
        errors = self._solved(left, subjects)
        return labels.by_time(errors, self._subject_names(subjects))

    def infer(self, on: Any = None) -> Inference:
        """Standard errors, intervals and tests for :meth:`normalized`'s weights.

        They need no model of the short run, and allow for the fit's trend, seasons,
        regressors and breaks, and for changing volatility. They assume that the rank
        is right and the trends are I(1). The weights are estimated afresh, so all fits
        with the same rank and terms agree. See :doc:`/book/19-inference`.

        Raises
        ------
        InputError
            If the rank is 0 or p, or there are too few rows.

        Warns
        -----
        DoubtfulIntervalWarning
            If the sample is short for its errors, or ``on`` may have no weight.
        """
        return infer(self, on)

    def transform(self, new_y: Any) -> Any:
        """The cointegrating errors of new rows, using the vectors already estimated.

        Labelled columns are matched by name. A row with a missing value gives NaN.
        """
        values, labels, _ = self._match(new_y)
        return labels.by_time(values @ self._vectors, self._relation_names())

    def model(
        self, lags: int | None = None, *, on: Any = None, short_run: ShortRun = "auto"
    ) -> Model:
        """The error-correction model with these vectors: speeds, forecasts, responses.

        It keeps the fit's trend, seasons, regressors and breaks. If it is unstable it
        comes with an ``UnstableModelWarning``.

        Parameters
        ----------
        lags
            The number of lagged changes. By default Johansen's result keeps its own,
            and the others choose.
        on
            The series to solve for, as in :meth:`spreads`. It leaves forecasts alone.
        short_run
            ``"full"`` is least squares. ``"shrunk"`` pulls the coefficients towards a
            few that the series share, as far as the data advise. ``"auto"`` shrinks
            from six series up, except for Johansen's result.
        """
        return build(self, lags, on=on, short_run=short_run)

    @abstractmethod
    def plot(self) -> "Figure":
        """Draw the evidence for the rank."""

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
        tables = dict(evidence)
        if 0 < self.rank < self.p:
            names = self._labels.names(self.p)
            subjects = self._subjects(None)
            tables[_RELATIONS] = pd.DataFrame(
                normalize.solve_for(self._vectors, subjects) + 0.0,
                index=names,
                columns=[names[i] for i in subjects],
            ).map(lambda weight: f"{weight:.4g}")
        findings = (self._finding(), *remarks, *self.notes)
        facts = {"Sample": self._sample(), **settings, **self._term_facts()}
        return Report(title, facts, findings, tables, self.warnings)

    def _sample(self) -> str:
        sample = f"{self.n} rows of {self.p} series"
        if self._labels.index is not None:
            sample += f", {self._labels.row(0)} to {self._labels.row(-1)}"
        return sample

    def _term_facts(self) -> dict[str, str]:
        terms = self._terms
        facts = {
            "Seasons": f"a cycle of {terms.seasons} rows" if terms.seasons else "",
            "Regressors": ", ".join(terms.exog_names),
            "Breaks": ", ".join(f"from {start}" for start in self._break_names()),
        }
        return {name: fact for name, fact in facts.items() if fact}

    def _break_names(self) -> list[str]:
        index = self._labels.index
        numbered = index is None or isinstance(index, pd.RangeIndex)
        return ["row " * numbered + self._labels.row(t) for t in self._terms.breaks]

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

    def _subject_names(self, subjects: list[int]) -> Any:
        columns = self._labels.columns
        return subjects if columns is None else columns[subjects]

    def _solved(self, rows: Matrix, subjects: list[int]) -> Matrix:
        """Turn a column for each of ``vectors`` into one for each equation."""
        return np.linalg.solve(self._vectors[subjects].T, rows.T).T

    def _degree(self) -> int:
        """The degree of the polynomial in time around which the errors move."""
        return 0

    def _estimated(self) -> Estimated:
        """The method's own estimates of the errors' means, if it has any."""
        return Estimated()

    def _clock(self) -> Clock:
        return Clock(stamps(self._labels, np.arange(self.n)))

    def _means(self) -> Means:
        errors, own = self._values @ self._vectors, self._estimated()
        return fit_means(errors, self._clock(), self._terms, self._degree(), own)

    def _remainder(self, subjects: list[int]) -> tuple[Vector, str]:
        """Each normalised relation's constant, and words for what else is left."""
        rest = "season + error" if self._terms.seasons else "error"
        if self._degree():
            return np.zeros(self.rank), f"trend + {rest}"
        return self._solved(self._means().constant, subjects), rest

    def _match(self, new_y: Any) -> Table:
        """New data with its columns in the order of the fitted ones."""
        return match_columns(new_y, self._labels, self.p)
