"""The result of Johansen's method."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Literal

import numpy as np
import pandas as pd

from cointeig._arrays import Matrix, Vector
from cointeig.johansen.deterministic import CASES
from cointeig.johansen.null import RankTest
from cointeig.johansen.regression import Analysis
from cointeig.rank import autocorrelations
from cointeig.result.base import Result
from cointeig.result.frozen import Frozen
from cointeig.result.report import Report
from cointeig.validation.options import check_choice

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_TITLES: dict[RankTest, str] = {"trace": "trace", "max": "maximum-eigenvalue"}
_PLOTTED_LAGS = 20


@dataclass(frozen=True, eq=False)
class RankTestResult(Frozen):
    """One sequence of tests. Entry r of each array tests that the rank is r."""

    rank: int
    """The first rank that is not rejected, or p if all are."""

    statistics: Vector
    """The statistics, after the small-sample correction if that was asked for."""

    critical_values: Vector
    """The values above which the statistics reject."""

    pvalues: Vector
    """The p-values. Below about 0.0002 they give an order of magnitude only."""


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class JohansenResult(Result):
    """What :func:`cointeig.fit_johansen` returns.

    Its ``eigenvalues`` are squared canonical correlations. Large ones mark relations,
    so ``vectors`` are the start of ``basis``, where the paper's method takes the end.
    The canonical vectors in ``basis`` are not orthogonal.
    """

    trace: RankTestResult
    """The trace tests: each rank against full rank."""

    max: RankTestResult
    """The maximum-eigenvalue tests: each rank against the next."""

    _analysis: Analysis
    _test: RankTest
    _level: float
    _correction: bool
    _lag_choice: str

    @property
    def lags(self) -> int:
        """The number of lagged differences in the model."""
        return self._analysis.lags

    @property
    def adjustment(self) -> Any:
        """How each series' next change responds to each of ``errors``: p by r."""
        alpha = _frozen(self._analysis.adjustment[:, : self.rank])
        return self._labels.by_series(alpha, self._relation_names())

    @property
    def restricted(self) -> Vector | None:
        """Each relation's weight on a restricted constant or trend, or ``None``.

        ``errors`` leave this term out. Time counts the rows used, from 0.
        """
        weights = self._analysis.restricted
        return None if weights is None else _frozen(weights[: self.rank])

    def plot(self, kind: Literal["tests", "components"] = "tests") -> "Figure":
        """Draw both tests' statistics against their critical values, or the components.

        The components are drawn in reverse, trends first, as :func:`cointeig.fit`
        draws its own.
        """
        from cointeig import plotting

        if check_choice("kind", kind, ["tests", "components"]) == "tests":
            return self._plot_tests()
        reverse = self._components[:, ::-1]
        return plotting.plot_components(
            reverse,
            autocorrelations(reverse, min(_PLOTTED_LAGS, self.n - 2)),
            self.rank,
            index=self._labels.index,
            names=self._component_names()[::-1],
        )

    def _plot_tests(self) -> "Figure":
        import matplotlib.pyplot as plt
        from matplotlib.ticker import MaxNLocator

        from cointeig.plotting import ERROR_COLOUR, TREND_COLOUR, styled

        with styled():
            figure, axes = plt.subplots(1, 2, sharey=True)
            for ax, (name, title) in zip(axes, _TITLES.items(), strict=True):
                test = getattr(self, name)
                ratio = test.statistics / test.critical_values
                rejected = test.pvalues < self._level
                for chosen, marker, colour, label in [
                    (rejected, "s", ERROR_COLOUR, "rejected"),
                    (~rejected, "o", TREND_COLOUR, "not rejected"),
                ]:
                    ranks = np.flatnonzero(chosen)
                    ax.vlines(ranks, 0, ratio[chosen], color=colour)
                    ax.plot(ranks, ratio[chosen], marker, color=colour, label=label)
                line = f"critical value at level {self._level:g}"
                ax.axhline(1, color="black", linestyle="--", label=line)
                ax.set_title(f"{title} test: rank {test.rank}")
                ax.set_xlabel("rank under test")
                ax.xaxis.set_major_locator(MaxNLocator(integer=True))
            axes[0].set_ylabel("statistic / critical value")
            handles = axes[0].get_legend_handles_labels()
            figure.legend(*handles, loc="outside upper center", ncols=3)
        return figure

    def _report(self) -> Report:
        corrected = ", corrected for sample size" if self._correction else ""
        settings = {
            "Lagged changes": f"{self.lags}{self._lag_choice}",
            "Deterministic": CASES[self._analysis.deterministic].description,
            "Rule": f"{_TITLES[self._test]} tests at level {self._level:g}{corrected}",
        }
        tables = {}
        for name, title in _TITLES.items():
            test = getattr(self, name)
            columns = {
                "eigenvalue": [f"{value:.4f}" for value in self.eigenvalues],
                "statistic": [f"{value:.2f}" for value in test.statistics],
                "critical value": [f"{value:.2f}" for value in test.critical_values],
                "p-value": [_pvalue(value, self._level) for value in test.pvalues],
                "rejected": np.where(test.pvalues < self._level, "yes", "no"),
            }
            index = [f"r = {r}" for r in range(self.p)]
            tables[f"{title.capitalize()} tests"] = pd.DataFrame(columns, index)
        title = "Cointegration by Johansen's method"
        return self._compose(title, settings, tables, self._remarks())

    def _remarks(self) -> tuple[str, ...]:
        remarks = []
        if {self.trace.rank, self.max.rank} != {self.rank}:
            remarks.append(
                f"The trace tests give rank {self.trace.rank} and the "
                f"maximum-eigenvalue tests rank {self.max.rank}."
            )
        if self.rank and self._errors_may_trend():
            remarks.append(
                "Stationary here means stationary around a linear trend, which the "
                "errors still contain."
            )
        return tuple(remarks)

    def _errors_may_trend(self) -> bool:
        case = CASES[self._analysis.deterministic]
        return case.free + case.restricted > 1

    def _remainder(self, subjects: list[int]) -> tuple[Vector, str]:
        if self._errors_may_trend():
            return np.zeros(self.rank), "trend + error"
        if self._analysis.deterministic == "none":
            return np.zeros(self.rank), "error"
        if self.restricted is not None:
            return np.linalg.solve(self._vectors[subjects].T, -self.restricted), "error"
        return super()._remainder(subjects)

    def _component_names(self) -> list[str]:
        return [f"z{i}" for i in range(1, self.p + 1)]


def _pvalue(value: float, level: float) -> str:
    """The p-value, with enough digits to stand on the right side of the level."""
    if value < 0.001 <= level:
        return "<0.001"
    shown = (f"{value:.{digits}f}" for digits in range(3, 18))
    fair = (s for s in shown if float(s) and (float(s) < level) == (value < level))
    return next(fair, f"{value:.1e}")


def _frozen(array: Matrix) -> Matrix:
    view = array.view()
    view.flags.writeable = False
    return view
