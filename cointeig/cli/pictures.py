"""The report's pictures, as PNG.

Each is one small panel, so that a page can set them side by side or in a column. None
holds a name from the data: captions do, in the reader's own fonts.
"""

import io
from collections.abc import Callable, Sequence

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from cointeig.plotting import ERROR_COLOUR, TREND_COLOUR, styled, time_axis
from cointeig.result.shown import tidy_dates

_SIZE, _DPI = (3.6, 2.1), 200
_SMALLEST, _MOST_TESTS = 0.001, 20


def series(values: pd.Series) -> bytes:
    """One series against time."""
    return _png(lambda ax: _line(ax, values, TREND_COLOUR))


def spread(values: pd.Series) -> bytes:
    """An equation's error, about the zero to which it should return."""

    def draw(ax: Axes) -> None:
        ax.axhline(0, color="black", linewidth=0.6)
        _line(ax, values, ERROR_COLOUR)

    return _png(draw)


def forecast(
    past: pd.Series, mean: pd.Series, lower: pd.Series, upper: pd.Series
) -> bytes:
    """The recent past, and the forecast in its band."""
    past = past.iloc[-max(3 * len(mean), 40) :]
    index = None if mean.index.name == "step" else past.index.append(mean.index)
    times = time_axis(index, len(past) + len(mean))[0]
    ahead = times[len(past) - 1 :]
    middle, low, high = (np.append(past.iloc[-1], x) for x in (mean, lower, upper))

    def draw(ax: Axes) -> None:
        ax.plot(times[: len(past)], past.to_numpy(), color=TREND_COLOUR)
        ax.plot(ahead, middle, "--", color=ERROR_COLOUR)
        ax.fill_between(ahead, low, high, color=ERROR_COLOUR, alpha=0.2, linewidth=0)
        tidy_dates(ax, times)

    return _png(draw)


def pvalues(values: Sequence[float], rank: int, level: float) -> bytes:
    """The evidence for each further relation, of those nearest to the cut."""
    first = int(np.clip(rank - _MOST_TESTS // 2, 0, max(len(values) - _MOST_TESTS, 0)))
    heights = np.maximum(values, _SMALLEST)[first : first + _MOST_TESTS]
    counts = first + 1 + np.arange(len(heights))

    def draw(ax: Axes) -> None:
        for part, colour, marker in [
            (counts <= rank, ERROR_COLOUR, "s"),
            (counts > rank, TREND_COLOUR, "o"),
        ]:
            ax.vlines(counts[part], 1, heights[part], color=colour)
            ax.plot(counts[part], heights[part], marker, color=colour)
        ax.axhline(level, color="black", linestyle="--", linewidth=1)
        ax.set(yscale="log", ylim=(1.3, 0.6 * min(_SMALLEST, level)), ylabel="p-value")
        ax.set(xlim=(counts[0] - 0.5, counts[-1] + 0.5), xlabel="relation")
        ax.set_yticks([1, 0.1, 0.01, _SMALLEST], ["1", "0.1", "0.01", "≤ 0.001"])
        ax.minorticks_off()
        ax.xaxis.set_major_locator(MaxNLocator(integer=True))

    return _png(draw)


def _line(ax: Axes, values: pd.Series, colour: str) -> None:
    times = time_axis(values.index, len(values))[0]
    ax.plot(times, values.to_numpy(), color=colour, linewidth=0.9)
    tidy_dates(ax, times)


def _png(draw: Callable[[Axes], None]) -> bytes:
    buffer = io.BytesIO()
    with styled():
        figure = Figure(figsize=_SIZE)
        draw(figure.subplots())
        figure.savefig(buffer, format="png", dpi=_DPI)
    return buffer.getvalue()
