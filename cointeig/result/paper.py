"""The result of the paper's eigenanalysis."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Literal

import numpy as np
import pandas as pd

from cointeig._arrays import Vector
from cointeig.rank import autocorrelations, persistence
from cointeig.result.base import Result
from cointeig.result.report import Report
from cointeig.result.trend import RemovedTrend
from cointeig.unitroot.rules import Rule, Verdict
from cointeig.validation.clock import Clock
from cointeig.validation.options import check_choice

if TYPE_CHECKING:
    from matplotlib.figure import Figure


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class EigenResult(Result):
    """What :func:`cointeig.fit` returns. Its ``vectors`` are the end of ``basis``.

    That holds the orthonormal eigenvectors of W, largest eigenvalue first.
    """

    j0: int
    """The largest lag in W."""

    _rule: Rule
    _verdict: Verdict
    _trend: RemovedTrend | None

    @property
    def persistence(self) -> Vector:
        """The mean of each component's first m autocorrelations."""
        return self._verdict.persistence

    @property
    def pvalues(self) -> Vector | None:
        """Each component's p-value if the rule is a test, and otherwise ``None``."""
        return self._verdict.pvalues

    def transform(self, new_y: Any, *, start: int | None = None) -> Any:
        """The cointegrating errors of new rows, using the vectors already estimated.

        Labelled columns are matched by name. A row with a missing value gives NaN.

        After ``detrend=``, the fitted trend is extended to the new rows. Dates place
        them in time, and so does passing the fitted table itself, or a longer one.
        Otherwise ``start`` must place the first of them: 0 at the first row used in
        the fit, n just after its last.
        """
        if self._trend is None:
            return super().transform(new_y)
        table = self._match(new_y)
        errors = self._trend.remove(table, start) @ self._vectors
        return table.labels.by_time(errors, self._relation_names())

    def plot(
        self, kind: Literal["components", "persistence"] = "components"
    ) -> "Figure":
        """Draw the components beside their autocorrelations, or their persistence.

        Of more than twelve components, the twelve around the cut between trends and
        errors are drawn. The persistence chart always shows them all.
        """
        from cointeig import plotting

        rule = self._rule
        if check_choice("kind", kind, ["components", "persistence"]) == "persistence":
            c0 = rule.c0 if rule.name == "acf" else None
            return plotting.plot_persistence(self.persistence, self.rank, c0)
        return plotting.plot_components(
            self._components,
            autocorrelations(self._components, rule.m, rule.acf),
            self.rank,
            index=self._labels.index,
        )

    def _report(self) -> Report:
        settings = {"Lags in W": f"0 to j0 = {self.j0}", "Rule": str(self._rule)}
        if self._trend is not None:
            degree = self._trend.polynomial.degree
            settings["Removed"] = f"a polynomial trend of degree {degree}"
        evidence = pd.DataFrame(index=self._component_names())
        evidence["eigenvalue"] = [f"{value:.3g}" for value in self.eigenvalues]
        evidence["persistence"] = [f"{value:z.3f}" for value in self.persistence]
        if self.pvalues is not None:
            evidence["p-value"] = [f"{value:.4f}" for value in self.pvalues]
        evidence["looks"] = np.where(self._verdict.stationary, "stationary", "trending")
        evidence["used as"] = ["trend"] * (self.p - self.rank) + ["error"] * self.rank
        title = "Cointegration by eigenanalysis"
        return self._compose(title, settings, {"Components": evidence}, self._remarks())

    def _remarks(self) -> tuple[str, ...]:
        remarks = self._on_the_rule()
        if self.rank and self._degree():
            remarks += ("Stationary here means around a deterministic trend.",)
        if self._may_leak():
            remarks += (
                "The first component still trends after differencing. With trends of "
                "different orders, lags in W can spoil the errors however long the "
                "sample. Compare with j0=0.",
            )
        return remarks

    def _may_leak(self) -> bool:
        """Whether there are lags, an I(2) trend, and room for a weaker trend."""
        steps, rule = np.diff(self._components[:, :1], axis=0), self._rule
        if self.j0 == 0 or self.p - self.rank < 2 or not np.ptp(steps):
            return False
        return bool(persistence(steps, rule.m)[0] >= rule.c0)

    def _on_the_rule(self) -> tuple[str, ...]:
        names = np.array(self._component_names())
        passed, used = names[self._verdict.stationary], names[self.p - self.rank :]
        if self._rank_given and self._verdict.rank != self.rank:
            return (f"The rule itself would give rank {self._verdict.rank}.",)
        if list(passed) == list(used):
            return ()
        if self._rule.name != "acf":
            return (
                f"Taken alone, {', '.join(passed)} look stationary, but testing stops "
                f"at {names[self.p - self.rank - 1]}, which does not.",
            )
        return (
            f"The components under the threshold ({', '.join(passed)}) are not the "
            f"last {self.rank} ({', '.join(used)}), which the method uses. The "
            "eigenvalues have not separated trends from errors, so treat the vectors "
            "with caution and see whether they change with j0.",
        )

    def _degree(self) -> int:
        if self._trend is not None:
            return self._trend.polynomial.degree
        return int(self._rule.name != "acf" and self._rule.test_trend == "ct")

    def _clock(self) -> Clock:
        return super()._clock() if self._trend is None else self._trend.clock
