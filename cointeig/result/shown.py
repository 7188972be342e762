"""How results show themselves: a summary, and grids of panels."""

from abc import ABC, abstractmethod
from typing import TYPE_CHECKING, Any

import pandas as pd

from cointeig.result.frozen import Frozen
from cointeig.result.report import Report

if TYPE_CHECKING:
    from matplotlib.figure import Figure


class Shown(Frozen, ABC):
    """A frozen result that describes itself in a terminal and in a notebook."""

    def __init_subclass__(cls) -> None:
        # IPython prefers a class's own __repr__ to a display that it inherits.
        cls._repr_pretty_ = Shown._repr_pretty_  # type: ignore[method-assign]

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
