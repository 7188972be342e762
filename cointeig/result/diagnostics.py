"""Checks on a model's residuals, in words."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from cointeig._arrays import Matrix
from cointeig.dynamics.diagnostics import Checks
from cointeig.rank import autocorrelations
from cointeig.result.lookup import distinct
from cointeig.result.report import Report, show_pvalue
from cointeig.result.shown import Shown, panels
from cointeig.validation.labels import Labels

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_LEVEL, _MOST_NAMES, _MOST_PANELS = 0.05, 5, 8
# For each check, the words when it passes and when it fails.
_WORDS = {
    "autocorrelation": (
        "No autocorrelation was found in the residuals",
        "The residuals can still be foretold from their past",
        "Try more lags, or seasons. Forecasts and standard errors may be off.",
    ),
    "volatility": (
        "No sign of changing volatility was found",
        "The shocks come in calm and wild spells",
        "Intervals will be too wide in calm times and too narrow in wild ones, and "
        "standard errors may be too small.",
    ),
    "normality": (
        "The shocks look normal",
        "The shocks are skewed or have heavy tails",
        "Do not rely on intervals of very high coverage, and look for outliers.",
    ),
}


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Diagnostics(Shown):
    """What :meth:`~cointeig.result.model.Model.diagnostics` returns."""

    lags: int
    """How many rows back the tests look."""

    warnings: tuple[str, ...]
    """Reasons to doubt the model."""

    _checks: Checks
    _portmanteau: float | None
    _residuals: Matrix
    _labels: Labels

    @property
    def pvalues(self) -> Any:
        """Each series' p-values for autocorrelation, volatility and normality."""
        return self._labels.by_series(np.column_stack(self._checks), Checks._fields)

    @property
    def overall(self) -> dict[str, float]:
        """One p-value for each check: the smallest of the series', times p.

        Without shrinkage, autocorrelation has the portmanteau test of all series.
        """
        checks = self._checks._asdict().items()
        found = {name: min(float(each.min()) * len(each), 1.0) for name, each in checks}
        if self._portmanteau is not None:
            found["autocorrelation"] = self._portmanteau
        return found

    @property
    def findings(self) -> tuple[str, ...]:
        """A verdict on each check at level 0.05, and what follows from it."""
        names = np.array(self._labels.names(self._residuals.shape[1]))
        findings = []
        for name, pvalue in self.overall.items():
            passed, failed, advice = _WORDS[name]
            evidence = "p < 0.001" if pvalue < 0.001 else f"p = {show_pvalue(pvalue)}"
            if pvalue >= _LEVEL:
                findings.append(f"{passed} ({evidence}).")
                continue
            guilty = names[getattr(self._checks, name) < _LEVEL / len(names)]
            where = f", in {', '.join(guilty[:_MOST_NAMES])}" if len(guilty) else ""
            if len(guilty) > _MOST_NAMES:
                where += f" and {len(guilty) - _MOST_NAMES} more"
            findings.append(f"{failed}{where} ({evidence}). {advice}")
        return tuple(findings)

    def plot(self, series: Any = None) -> "Figure":
        """Draw the residual autocorrelations of ``series``, or of the first eight."""
        from matplotlib.ticker import MaxNLocator

        from cointeig.plotting import literal, styled

        rows, p = self._residuals.shape
        shown = list(range(min(p, _MOST_PANELS)))
        if series is not None:
            shown = distinct("series", series, self._labels, p)
        acf = autocorrelations(self._residuals, self.lags)
        with styled():
            figure, axes = panels(len(shown))
            for ax, i in zip(axes, shown, strict=True):
                ax.axhspan(-1.96 / rows**0.5, 1.96 / rows**0.5, alpha=0.15)
                ax.vlines(np.arange(1, self.lags + 1), 0, acf[:, i])
                ax.set_title(literal(self._labels.names(p)[i]))
                ax.xaxis.set_major_locator(MaxNLocator(5, integer=True))
            figure.supxlabel("lag, with the 95% range of pure noise", fontsize="medium")
            figure.supylabel("autocorrelation", fontsize="medium")
        return figure

    def _report(self) -> Report:
        rows, p = self._residuals.shape
        pvalues = np.column_stack(self._checks)
        text = np.where(pvalues < 0.001, "<0.001", np.char.mod("%.3f", pvalues))
        table = pd.DataFrame(text, self._labels.names(p), Checks._fields)
        facts = {"Residuals": f"{rows} rows of {p} series, tested to lag {self.lags}"}
        tables = {"Each series alone (p-values)": table}
        return Report("Residual checks", facts, self.findings, tables, self.warnings)
