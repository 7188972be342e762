"""The result of Johansen's method."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Literal

import numpy as np
import pandas as pd

from cointeig._arrays import Vector
from cointeig.johansen.deterministic import CASES
from cointeig.johansen.null import RankTest
from cointeig.johansen.regression import Analysis
from cointeig.rank import autocorrelations
from cointeig.result.base import Result
from cointeig.result.frozen import Frozen, read_only
from cointeig.result.means import Estimated
from cointeig.result.report import Report, show_pvalue
from cointeig.result.restriction import RestrictionResult, restrict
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
    """The p-values. Below about 0.0002 they give an order of magnitude only.

    The bootstrap's are the share of the draws, with the sample as one more, that reach
    the statistic, and reject if they are at most the level. Ranks that it did not
    test have NaN here and in ``critical_values``.
    """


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
    _draws: int
    _lag_choice: str

    @property
    def lags(self) -> int:
        """The number of lagged differences in the model."""
        return self._analysis.lags

    @property
    def adjustment(self) -> Any:
        """How each series' next change responds to each of ``errors``: p by r."""
        alpha = read_only(self._analysis.adjustment[:, : self.rank])
        return self._labels.by_series(alpha, self._relation_names())

    @property
    def restricted(self) -> Vector | None:
        """Each relation's weight on a restricted constant or trend, or ``None``.

        ``errors`` leave this term out. Time counts the rows used, from 0.
        """
        weights = self._analysis.restricted
        return None if weights is None else read_only(weights[: self.rank])

    def restrict(
        self,
        beta: Any = None,
        alpha: Any = None,
        *,
        exogenous: Any = None,
        on: Any = None,
    ) -> RestrictionResult:
        """Test restrictions on the relations by likelihood ratio, and impose them.

        With no restriction it gives Johansen's standard errors for the fit itself. The
        degrees of freedom of a joint test are the sum of those of its parts; urca's
        ``ablrtest`` counts r fewer if there is a restricted constant or trend.

        Parameters
        ----------
        beta
            The H of beta = H phi: every relation is a combination of its columns. At
            rank 1, ``[1, -1]`` tests that vector. It has a row for each series, matched
            by name if it is labelled. A restricted constant or trend and the breaks
            stay free, unless rows for them follow, in that order. A column may also be
            a dict from names to weights, and several a list of dicts.
        alpha
            The A of alpha = A psi, with a row for each series, or as dicts.
        exogenous
            Instead of ``alpha``: series that do not adjust (are weakly exogenous).
        on
            The series to solve for, as in ``normalized``.
        """
        case = CASES[self._analysis.deterministic]
        terms = ["trend" if case.free else "constant"] * case.restricted
        terms += [f"from {start}" for start in self._break_names()]
        return restrict(
            self._analysis,
            self.rank,
            self._labels,
            terms,
            beta=beta,
            alpha=alpha,
            exogenous=exogenous,
            on=on,
        )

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
                for chosen, marker, colour, label in [
                    (ratio > 1, "s", ERROR_COLOUR, "rejected"),
                    (ratio <= 1, "o", TREND_COLOUR, "not rejected"),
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
        if self._draws:
            settings["P-values"] = f"wild bootstrap, {self._draws} draws for each rank"
        tables = {}
        for name, title in _TITLES.items():
            test = getattr(self, name)
            columns = {
                "eigenvalue": [f"{value:.4f}" for value in self.eigenvalues],
                "statistic": [f"{value:.2f}" for value in test.statistics],
                "critical value": [f"{value:.2f}" for value in test.critical_values],
                "p-value": [show_pvalue(value, self._level) for value in test.pvalues],
                "rejected": np.where(
                    test.statistics > test.critical_values, "yes", "no"
                ),
            }
            index = [f"r = {r}" for r in range(self.p)]
            tested = pd.DataFrame(columns, index)[~np.isnan(test.pvalues)]
            tables[f"{title.capitalize()} tests"] = tested
        title = "Cointegration by Johansen's method"
        return self._compose(title, settings, tables, self._remarks())

    def _remarks(self) -> tuple[str, ...]:
        remarks = []
        if {self.trace.rank, self.max.rank} != {self.rank}:
            remarks.append(
                f"The trace tests give rank {self.trace.rank} and the "
                f"maximum-eigenvalue tests rank {self.max.rank}."
            )
        if self.rank and self._degree():
            remarks.append(
                "Stationary here means stationary around a linear trend, which the "
                "errors still contain."
            )
        return tuple(remarks)

    def _degree(self) -> int:
        case = CASES[self._analysis.deterministic]
        return int(case.free + case.restricted > 1)

    def _estimated(self) -> Estimated:
        shifts = -self._analysis.shifts[:, : self.rank]
        if self._analysis.deterministic == "none":
            return Estimated(constant=np.zeros(self.rank), shifts=shifts)
        if self.restricted is None:
            return Estimated(shifts=shifts)
        if self._degree():
            return Estimated(slope=-self.restricted, shifts=shifts)
        return Estimated(constant=-self.restricted, shifts=shifts)

    def _component_names(self) -> list[str]:
        return [f"z{i}" for i in range(1, self.p + 1)]
