"""The result of the calibrated eigenanalysis."""

import math
from dataclasses import dataclass
from typing import TYPE_CHECKING, Literal

import numpy as np
import pandas as pd

from cointeig._arrays import Vector
from cointeig.calibrated import null
from cointeig.calibrated.rule import Analysis, Decision
from cointeig.rank import autocorrelations
from cointeig.result.base import Result
from cointeig.result.report import Report, show_pvalue
from cointeig.validation.options import check_choice

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_PLOTTED_LAGS = 20
_NEAR_MISS = 0.1


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class CalibratedResult(Result):
    """What :func:`cointeig.fit_calibrated` returns. Its ``vectors`` end ``basis``.

    That runs from slowest to fastest, each vector scaled to give a variance of 1.
    The test takes a component as an error exactly when its p-value is below ``level``,
    which is exactly when its statistic exceeds its critical value.
    """

    level: float
    """The level of the tests."""

    _analysis: Analysis
    _decision: Decision
    _reach: float | None

    @property
    def statistics(self) -> Vector:
        """How fast each component returns to its mean, beside the slower ones.

        Where Johansen's test is the stronger evidence, this is the speed that has the
        same p-value.
        """
        return self._analysis.statistics

    @property
    def critical_values(self) -> Vector:
        """What each statistic had to exceed. All errors share the first error's."""
        return self._decision.critical_values

    @property
    def pvalues(self) -> Vector:
        """For the qth component, the p-value of "there are at least q trends".

        They stop at 0.0006 and 0.9994, where the table of critical values ends.
        """
        return self._decision.pvalues

    def plot(self, kind: Literal["tests", "components"] = "tests") -> "Figure":
        """Draw the statistics against their critical values, or the components."""
        from cointeig import plotting

        if check_choice("kind", kind, ["tests", "components"]) == "tests":
            return self._plot_tests()
        acf = autocorrelations(self._components, min(_PLOTTED_LAGS, self.n // 2))
        return plotting.plot_components(
            self._components, acf, self.rank, index=self._labels.index
        )

    def _plot_tests(self) -> "Figure":
        import matplotlib.pyplot as plt
        from matplotlib.ticker import MaxNLocator

        from cointeig.plotting import ERROR_COLOUR, TREND_COLOUR, styled

        position, trends = np.arange(1, self.p + 1), self.p - self.rank
        groups = [
            (slice(0, trends), "used as a trend", TREND_COLOUR, "o"),
            (slice(trends, None), "used as an error", ERROR_COLOUR, "s"),
        ]
        with styled():
            figure, ax = plt.subplots()
            for part, label, colour, marker in groups:
                if len(position[part]):
                    values = self.statistics[part]
                    ax.plot(position[part], values, marker, color=colour, label=label)
            label = f"critical value at {100 * self.level:g}%"
            ax.plot(position, self.critical_values, "k--", label=label)
            ax.set_xlabel("component, from slowest to fastest")
            ax.set_ylabel("statistic")
            ax.set_ylim(bottom=0)
            ax.xaxis.set_major_locator(MaxNLocator(integer=True))
            figure.legend(loc="outside upper center", ncols=3)
        return figure

    def _report(self) -> Report:
        settings = {
            "Waves": f"the slowest {self._analysis.waves} of {self.n - 1}",
            "Rule": f"faster than as many trends, at level {self.level:g}",
        }
        if self._analysis.flipped:
            cause = "breaks" if self._terms.breaks else "changing volatility"
            settings["Null"] = f"from random signs, to allow for the {cause}"
        weighed = self._analysis.evidence
        evidence = pd.DataFrame(index=self._component_names())
        evidence["shape"] = [str(one.shape) for one in weighed]
        evidence["statistic"] = [f"{value:.1f}" for value in self.statistics]
        evidence["critical value"] = [f"{value:.1f}" for value in self.critical_values]
        evidence["p-value"] = [_pvalue(value, self.level) for value in self.pvalues]
        if self._by_likelihood():
            evidence["by"] = [
                "waves" if one.statistic == one.waves else "likelihood"
                for one in weighed
            ]
        evidence["used as"] = ["trend"] * (self.p - self.rank) + ["error"] * self.rank
        title = "Cointegration by calibrated eigenanalysis"
        return self._compose(title, settings, {"Components": evidence}, self._remarks())

    def _remarks(self) -> tuple[str, ...]:
        found = self._decision.rank
        if self._rank_given:
            differs = found != self.rank
            return (f"The test itself would give rank {found}.",) if differs else ()
        remarks = []
        if extra := self._by_likelihood():
            remarks.append(
                f"The waves alone give rank {found - extra}; Johansen's corrected "
                f"trace test adds {extra}."
            )
        loose = int(np.sum(self.pvalues < _NEAR_MISS))
        if loose > found:
            remarks.append(f"At level {_NEAR_MISS:g} the rank would be {loose}.")
        if self._reach is not None and not self.warnings:
            digits = 1 - math.floor(math.log10(1 - self._reach) + 0.3)
            remarks.append(
                f"{'A further' if found else 'An'} error would probably be missed if "
                "it were more persistent than an AR(1) with coefficient "
                f"{self._reach:.{max(digits, 2)}f}."
            )
        return tuple(remarks)

    def _by_likelihood(self) -> int:
        """How many of the errors the waves alone would have missed."""
        errors = slice(self.p - self._decision.rank, None)
        waves = np.array([one.waves for one in self._analysis.evidence[errors]])
        critical = null.critical_values(self.p, self._analysis.waves, self.level)
        return int(np.cumprod(waves <= critical[errors]).sum())


def _pvalue(value: float, level: float) -> str:
    """As printed. The table ends short of 1, so its last value is a bound."""
    return ">0.999" if value > 0.999 else show_pvalue(value, level)
