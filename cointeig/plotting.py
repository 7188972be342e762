"""The book's figure style, and the figures that results draw."""

from collections.abc import Sequence
from contextlib import AbstractContextManager
from pathlib import Path
from typing import Any

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from cointeig._arrays import Matrix, Vector

TREND_COLOUR, ERROR_COLOUR = "#0072B2", "#D55E00"
_STYLE = Path(__file__).with_name("book.mplstyle")
_MAX_PANELS = 12


def use_style() -> None:
    """Give every later figure in this process the book's style."""
    plt.style.use(_STYLE)


def styled() -> AbstractContextManager[None]:
    """The book's style for one figure, leaving the user's settings as they were."""
    return plt.style.context(_STYLE)


def literal(label: object) -> str:
    """A label that Matplotlib prints as written, rather than as mathematics."""
    return str(label).replace("$", r"\$")


def time_axis(index: pd.Index | None, n: int) -> tuple[Any, str]:
    """Horizontal positions for ``n`` rows, and the name of that axis."""
    if isinstance(index, pd.PeriodIndex):
        return index.to_timestamp(), "date"
    if isinstance(index, pd.DatetimeIndex):
        return index, "date"
    if (
        index is not None
        and index.dtype.kind in "iuf"
        and index.is_monotonic_increasing
    ):
        return index, literal(index.name or "time")
    return np.arange(n), "time"


def plot_components(
    components: Matrix,
    acf: Matrix,
    rank: int,
    *,
    index: pd.Index | None = None,
    names: Sequence[str] | None = None,
) -> Figure:
    """Each component beside its autocorrelations; the last ``rank`` are the errors."""
    n, p = components.shape
    names = names or [f"x{i}" for i in range(1, p + 1)]
    first = int(np.clip(p - rank - _MAX_PANELS // 2, 0, max(p - _MAX_PANELS, 0)))
    shown = range(first, min(first + _MAX_PANELS, p))
    time, time_name = time_axis(index, n)
    lags = np.arange(1, len(acf) + 1)
    with styled():
        figure, axes = plt.subplots(
            len(shown),
            2,
            figsize=(7, 0.8 + 0.95 * len(shown)),
            sharex="col",
            width_ratios=[2.2, 1],
            squeeze=False,
        )
        for i, (left, right) in zip(shown, axes, strict=True):
            is_error = i >= p - rank
            colour = ERROR_COLOUR if is_error else TREND_COLOUR
            left.plot(time, components[:, i], color=colour, linewidth=0.8)
            left.set_ylabel(f"{literal(names[i])}\n{'error' if is_error else 'trend'}")
            right.vlines(lags, 0, acf[:, i], color=colour)
            right.axhline(0, color="black", linewidth=0.6)
            right.set_ylim(min(-0.3, acf.min() - 0.05), max(1.05, acf.max() + 0.05))
        some = f" ({len(shown)} of {p})" if len(shown) < p else ""
        axes[0, 0].set_title(f"components{some}")
        axes[0, 1].set_title("autocorrelations")
        axes[-1, 0].set_xlabel(time_name)
        axes[-1, 1].set_xlabel("lag")
        axes[-1, 1].xaxis.set_major_locator(MaxNLocator(5, integer=True))
        figure.align_ylabels()
    return figure


def plot_persistence(persistence: Vector, rank: int, c0: float | None) -> Figure:
    """Each component's mean autocorrelation against the threshold ``c0``."""
    p = len(persistence)
    position = np.arange(1, p + 1)
    groups = [
        (slice(0, p - rank), "used as a trend", TREND_COLOUR, "o"),
        (slice(p - rank, p), "used as an error", ERROR_COLOUR, "s"),
    ]
    with styled():
        figure, ax = plt.subplots()
        for part, label, colour, marker in groups:
            if len(position[part]):
                ax.vlines(position[part], 0, persistence[part], color=colour)
                ax.plot(
                    position[part], persistence[part], marker, color=colour, label=label
                )
        if c0 is not None:
            ax.axhline(c0, color="black", linestyle="--", label=f"$c_0 = {c0:g}$")
        ax.set_xlabel("component, in descending order of eigenvalue")
        ax.set_ylabel("persistence $S_i(m)/m$")
        ax.xaxis.set_major_locator(MaxNLocator(integer=True))
        figure.legend(loc="outside upper center", ncols=3)
    return figure
