"""Impulse responses and variance decompositions, with their labels."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from cointeig._arrays import Stack
from cointeig.result.lookup import distinct
from cointeig.result.report import Report
from cointeig.result.shown import Shown, panels
from cointeig.validation.labels import Labels

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_MOST_RESPONSES, _MOST_SHARES, _MOST_COLOURS = 4, 8, 7


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class _ByShock(Shown):
    warnings: tuple[str, ...]
    """Reasons to doubt the model."""

    _values: Stack
    _labels: Labels
    _order: list[int] | None

    def _names(self) -> list[str]:
        return self._labels.names(self._values.shape[1])

    def _table(self, values: Stack, first: int) -> Any:
        columns = self._labels.columns
        if columns is None:
            return values
        flat = columns.to_flat_index()
        pairs = pd.MultiIndex.from_product([flat, flat], names=["series", "shock"])
        steps = pd.RangeIndex(first, first + len(values), name="step")
        return pd.DataFrame(values.reshape(len(values), -1), steps, pairs, copy=True)

    def _chosen(self, option: str, chosen: Any, most: int) -> list[int]:
        p = self._values.shape[1]
        if chosen is None:
            return list(range(min(p, most)))
        return distinct(option, chosen, self._labels, p)

    def _shocks(self) -> tuple[dict[str, str], list[str]]:
        if self._order is None:
            return {"Shocks": "one unit in one series, and none in the others"}, []
        facts = {
            "Shocks": "uncorrelated, of one standard deviation",
            "Order": ", ".join(self._names()[i] for i in self._order),
        }
        return facts, [
            "What the series' shocks share is credited to the earliest in the order. "
            "That is an assumption, which the data cannot test: try another order=."
        ]


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Responses(_ByShock):
    """What :meth:`~cointeig.result.model.Model.impulse_responses` returns.

    Entry ``[h, i, j]`` is the response of series i, h steps after a shock to series j.
    With labels, the rows are steps from 0 and the columns are pairs (series, shock).
    """

    coverage: float
    """The chance that each band should have of holding its response, step by step."""

    _lower: Stack
    _upper: Stack

    @property
    def mean(self) -> Any:
        """The change in each expected level."""
        return self._table(self._values, 0)

    @property
    def lower(self) -> Any:
        """The lower edge of each band."""
        return self._table(self._lower, 0)

    @property
    def upper(self) -> Any:
        """The upper edge of each band."""
        return self._table(self._upper, 0)

    def plot(self, series: Any = None, shocks: Any = None) -> "Figure":
        """Draw the responses of ``series`` to ``shocks``, by default the first four."""
        from matplotlib.ticker import MaxNLocator

        from cointeig.plotting import literal, styled

        rows = self._chosen("series", series, _MOST_RESPONSES)
        columns = self._chosen("shocks", shocks, _MOST_RESPONSES)
        names, steps = self._names(), np.arange(len(self._values))
        with styled():
            figure, axes = panels(len(rows) * len(columns), len(columns))
            grid = np.reshape(axes, (len(rows), len(columns)))
            for (a, b), ax in np.ndenumerate(grid):
                at = np.s_[:, rows[a], columns[b]]
                ax.axhline(0, color="black", linewidth=0.6)
                ax.plot(steps, self._values[at])
                ax.fill_between(steps, self._lower[at], self._upper[at], alpha=0.2)
                ax.xaxis.set_major_locator(MaxNLocator(5, integer=True))
                if b:
                    ax.sharey(grid[a, 0])
                    ax.tick_params(labelleft=False)
                grid[0, b].set_title(f"shock to {literal(names[columns[b]])}")
                grid[a, 0].set_ylabel(literal(names[rows[a]]))
            for ax in grid[:, 0]:
                ax.autoscale(axis="y")
            label = f"steps after the shock, with {100 * self.coverage:g}% bands"
            figure.supxlabel(label, fontsize="medium")
        return figure

    def _report(self) -> Report:
        names, last = self._names(), len(self._values) - 1
        tables = {}
        for h, when in {0: "at once", last: f"at step {last}"}.items():
            clear = (self._lower[h] > 0) | (self._upper[h] < 0)
            text = np.char.add(
                np.char.mod("%.3g", self._values[h] + 0.0), np.where(clear, "*", " ")
            )
            caption = f"Response of each row to a shock in each column, {when}"
            tables[caption] = pd.DataFrame(text, names, names)
        facts, findings = self._shocks()
        findings.append(f"A star marks a {100 * self.coverage:g}% band clear of zero.")
        return Report("Impulse responses", facts, findings, tables, self.warnings)


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class VarianceDecomposition(_ByShock):
    """What :meth:`~cointeig.result.model.Model.variance_decomposition` returns."""

    @property
    def shares(self) -> Any:
        """Entry ``[h - 1, i, j]``: shock j's share of series i's variance at step h.

        With labels, rows are steps from 1 and columns are pairs (series, shock).
        """
        return self._table(self._values, 1)

    def plot(self, series: Any = None) -> "Figure":
        """Stack the shares in the variance of ``series``, or of the first eight."""
        from matplotlib.ticker import MaxNLocator

        from cointeig.plotting import literal, styled

        shown, names = self._chosen("series", series, _MOST_SHARES), self._names()
        weights = self._values[:, shown].sum(axis=(0, 1))
        main = np.sort(np.argsort(-weights, kind="stable")[:_MOST_COLOURS])
        labels = [literal(names[j]) for j in main] + ["others"] * (
            len(main) < len(names)
        )
        edges = np.arange(len(self._values) + 1) + 0.5
        with styled():
            figure, axes = panels(len(shown))
            for ax, i in zip(axes, shown, strict=True):
                shares = self._values[:, i, main].T
                layers = np.vstack([shares, 1 - shares.sum(axis=0)])[: len(labels)]
                drawn = ax.stackplot(edges, np.c_[layers, layers[:, -1]], step="post")
                ax.set(title=literal(names[i]), ylim=(0, 1), xlim=edges[[0, -1]])
                ax.xaxis.set_major_locator(MaxNLocator(5, integer=True))
            figure.supxlabel("steps ahead", fontsize="medium")
            figure.supylabel("share of variance", fontsize="medium")
            shocks = [f"shock to {label}" for label in labels]
            figure.legend(drawn, shocks, loc="outside upper center", ncols=4)
        return figure

    def _report(self) -> Report:
        names, caption = (
            self._names(),
            "Share of each row's variance due to each column",
        )
        tables = {
            f"{caption}, at step {h}": pd.DataFrame(
                np.char.mod("%.2f", self._values[h - 1]), names, names
            )
            for h in (1, len(self._values))
        }
        return Report("Variance decomposition", *self._shocks(), tables, self.warnings)
