"""Forecasts with their intervals and dates."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from cointeig._arrays import Matrix
from cointeig.result.lookup import distinct
from cointeig.result.report import Report, count
from cointeig.result.shown import Shown, panels, tidy_dates
from cointeig.validation.labels import Labels

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_MOST_PANELS = 8


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Forecast(Shown):
    """What :meth:`~cointeig.result.model.Model.forecast` returns: a row a date."""

    coverage: float
    """The chance that each interval should have of holding its outcome."""

    warnings: tuple[str, ...]
    """Reasons to doubt the forecasts."""

    notes: tuple[str, ...]
    """What the intervals allow for, and how the dates were guessed."""

    _mean: Matrix
    _lower: Matrix
    _upper: Matrix
    _future: Labels
    _past: Labels
    _values: Matrix

    @property
    def mean(self) -> Any:
        """The expected level of each series: steps by p."""
        return self._table(self._mean)

    @property
    def lower(self) -> Any:
        """The lower end of each interval: steps by p."""
        return self._table(self._lower)

    @property
    def upper(self) -> Any:
        """The upper end of each interval: steps by p."""
        return self._table(self._upper)

    def plot(self, series: Any = None) -> "Figure":
        """Draw the past and the forecast of ``series``, or of the first eight."""
        from cointeig import plotting

        (n, p), steps = self._values.shape, len(self._mean)
        shown = range(min(p, _MOST_PANELS)) if series is None else series
        if series is not None:
            shown = distinct("series", series, self._past, p)
        index, ahead = self._past.index, self._future.index
        both = None
        if index is not None and ahead is not None and ahead.name != "step":
            both = index.append(ahead)
        times, name = plotting.time_axis(both, n + steps)
        first = max(n - max(3 * steps, 40), 0)
        with plotting.styled():
            figure, axes = panels(len(shown))
            for ax, i in zip(axes, shown, strict=True):
                mean, lower, upper = (
                    np.append(self._values[-1, i], part[:, i])
                    for part in (self._mean, self._lower, self._upper)
                )
                ax.plot(times[first:n], self._values[first:, i], label="observed")
                ax.plot(times[n - 1 :], mean, "C1--", label="forecast")
                band = {"color": "C1", "alpha": 0.2, "linewidth": 0}
                label = f"{100 * self.coverage:g}% interval"
                ax.fill_between(times[n - 1 :], lower, upper, label=label, **band)
                ax.set_title(plotting.literal(self._past.names(p)[i]))
                tidy_dates(ax, times)
            some = f" ({len(shown)} of {p} series)" if len(shown) < p else ""
            figure.supxlabel(name + some, fontsize="medium")
            figure.supylabel("level", fontsize="medium")
            handles = axes[0].get_legend_handles_labels()
            figure.legend(*handles, loc="outside upper center", ncols=3)
        return figure

    def _table(self, values: Matrix) -> Any:
        columns: Any = self._future.columns
        return self._future.by_time(values, columns)

    def _report(self) -> Report:
        (steps, p), future = self._mean.shape, self._future
        reach = self._upper - self._mean
        rows = [future.row(t) for t in range(steps)]
        if future.index is None:
            rows = [f"step {t + 1}" for t in range(steps)]
        columns = [_with_margins(self._mean[:, i], reach[:, i]) for i in range(p)]
        table = pd.DataFrame(zip(*columns, strict=True), rows, self._past.names(p))
        facts = {"Ahead": f"{count(steps, 'step')}, {rows[0]} to {rows[-1]}"}
        caption = f"Expected levels, with {100 * self.coverage:g}% intervals"
        return Report("Forecasts", facts, self.notes, {caption: table}, self.warnings)


def _with_margins(values: np.ndarray, margins: np.ndarray) -> list[str]:
    """Each value to the digit that its first margin's third one has."""
    digits = 2 - int(np.floor(np.log10(margins[0])))
    plain = 0 <= digits <= 8 and np.abs(values).max() < 1e12
    form = f"z.{digits}f" if plain else "z.0f" if -8 < digits < 0 else ".6g"
    return [f"{v:{form}} ± {m:{form}}" for v, m in zip(values, margins, strict=True)]
