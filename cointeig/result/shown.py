"""What the model and all that comes from it share: a summary, and grids of panels."""

from abc import ABC, abstractmethod
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from cointeig.exceptions import InputError
from cointeig.result.frozen import Frozen
from cointeig.result.report import Report
from cointeig.validation.labels import Labels
from cointeig.validation.quote import quote

if TYPE_CHECKING:
    from matplotlib.figure import Figure


class Shown(Frozen, ABC):
    """A frozen result that describes itself in a terminal and in a notebook."""

    def summary(self) -> str:
        """The result in words and tables."""
        return self._report().text()

    @abstractmethod
    def _report(self) -> Report:
        """The content of :meth:`summary` and of the HTML display."""

    def _repr_pretty_(self, printer: Any, cycle: bool) -> None:
        printer.text(self.summary())

    def _repr_html_(self) -> str:
        return self._report().html()

    def __repr__(self) -> str:
        return f"<{self._report().title}>"


def positions(option: str, chosen: Any, labels: Labels, p: int) -> list[int]:
    """The places of one or more different series, given by label or by position."""
    columns = [] if labels.columns is None else list(labels.columns)
    several = np.iterable(chosen) and not isinstance(chosen, str)
    one_label = isinstance(chosen, tuple) and chosen in columns
    numbered = any(isinstance(column, int) for column in columns)
    found = []
    for key in chosen if several and not one_label else [chosen]:
        if np.isscalar(key) or isinstance(key, tuple | pd.Timestamp):
            if key in columns:
                found.append(columns.index(key))
                continue
            if isinstance(key, int | np.integer) and not numbered and 0 <= key < p:
                found.append(int(key))
                continue
        known = f"one of {quote(columns)}" if columns else f"0 to {p - 1}"
        raise InputError(f"In {option}, there is no series {quote(key)}. Give {known}.")
    if not found or len(set(found)) < len(found):
        raise InputError(f"{option} must name at least one series, and none twice.")
    return found


def panels(count: int, columns: int = 2) -> tuple["Figure", list[Any]]:
    """A figure with ``count`` panels that share their horizontal axis."""
    import matplotlib.pyplot as plt

    columns = min(columns, count)
    rows = -(-count // columns)
    size = (7, 0.9 + (2.1 if rows == 1 else 1.6) * rows)
    figure, grid = plt.subplots(rows, columns, figsize=size, sharex=True, squeeze=False)
    axes = list(grid.flat)
    for i in range(count, len(axes)):
        axes[i].remove()
        axes[i - columns].tick_params(labelbottom=True)
    return figure, axes[:count]


def tidy_dates(ax: Any, times: Any) -> None:
    """Keep dates from overlapping on a narrow panel."""
    from matplotlib import dates

    if isinstance(times, pd.DatetimeIndex):
        locator = dates.AutoDateLocator(times.tz, minticks=2, maxticks=6)
        ax.xaxis.set_major_locator(locator)
        ax.xaxis.set_major_formatter(dates.ConciseDateFormatter(locator, times.tz))
