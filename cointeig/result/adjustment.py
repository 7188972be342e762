"""A model's speeds, half-lives and trends, in words, tables and figures."""

from typing import TYPE_CHECKING

import numpy as np
import pandas as pd
from scipy.special import stdtrit

from cointeig._arrays import Matrix
from cointeig.dynamics import longrun
from cointeig.dynamics.ecm import Ecm
from cointeig.result.shown import panels, tidy_dates
from cointeig.validation.labels import Labels

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_MOST_SHOWN, _MOST_STEPS = 8, 10_000


def who_adjusts(ecm: Ecm, names: list[str]) -> str:
    """Which series clearly respond to some spread, allowing for the number of those."""
    r = ecm.alpha.shape[1]
    if not r:
        return "With no relation there is no gap to correct: only changes are modelled."
    bar = stdtrit(ecm.freedom, 1 - 0.025 / r) * ecm.alpha_stderr()
    clear = np.array(names)[(np.abs(ecm.alpha) > bar).any(axis=1)]
    which = "the spread" if r == 1 else "a spread"
    if not len(clear):
        return f"No series responds clearly to {which}, at level 0.05."
    listed = ", ".join(clear) if len(clear) <= _MOST_SHOWN else f"{len(clear)} series"
    rest = " For the rest the data cannot tell." * (len(clear) < len(names))
    return f"Responding to {which}, at level 0.05: {listed}.{rest}"


def adjustment_tables(
    ecm: Ecm, subjects: list[int], names: list[str]
) -> dict[str, pd.DataFrame]:
    """The speeds with their standard errors, and the half-lives."""
    if not subjects:
        return {}
    spreads = [f"{names[i]} spread" for i in subjects]
    errors = np.char.mod(" (%#.2g)", ecm.alpha_stderr())
    speeds = np.char.add(np.char.mod("%#.3g", ecm.alpha), errors)
    lives = {"half-life": [_life(life) for life in longrun.half_lives(ecm)]}
    caption = "Next change in each series for a unit of each spread (standard error)"
    return {
        caption: pd.DataFrame(speeds, names, spreads),
        "Rows until a surprise in a spread has halved": pd.DataFrame(lives, spreads),
    }


def plot_spreads(ecm: Ecm, subjects: list[int], labels: Labels) -> "Figure":
    """What is expected to remain of a surprise in each spread."""
    from matplotlib.ticker import MaxNLocator

    from cointeig.plotting import literal, styled

    lives, names = longrun.half_lives(ecm)[:_MOST_SHOWN], labels.names(len(ecm.alpha))
    longest = lives[np.isfinite(lives)].max(initial=3)
    paths = longrun.spread_paths(ecm, int(min(4 * longest, _MOST_STEPS)))
    with styled():
        figure, axes = panels(len(lives))
        for ax, i, path, life in zip(axes, subjects, paths.T, lives, strict=False):
            ax.axhline(0, color="black", linewidth=0.6)
            ax.axhline(0.5, color="black", linewidth=0.8, linestyle=":")
            ax.plot(path, color="C1")
            ax.set_title(f"{literal(names[i])} spread: half-life {_life(life)}")
            ax.xaxis.set_major_locator(MaxNLocator(5, integer=True))
        figure.supxlabel("rows after a surprise in the spread", fontsize="medium")
        figure.supylabel("share that remains", fontsize="medium")
    return figure


def plot_trends(
    trends: Matrix, values: Matrix, series: list[int], labels: Labels
) -> "Figure":
    """Each common trend over the series that it is named for."""
    from cointeig.plotting import literal, styled, time_axis

    times, name = time_axis(labels.index, len(values))
    with styled():
        figure, axes = panels(min(len(series), _MOST_SHOWN))
        for ax, i, trend in zip(axes, series, trends.T, strict=False):
            ax.plot(times, values[:, i], color="C7", linewidth=0.8, label="series")
            ax.plot(times, trend, color="C0", label="its common trend")
            ax.set_title(literal(labels.names(values.shape[1])[i]))
            tidy_dates(ax, times)
        figure.supxlabel(name, fontsize="medium")
        figure.supylabel("level", fontsize="medium")
        handles = axes[0].get_legend_handles_labels()
        figure.legend(*handles, loc="outside upper center", ncols=2)
    return figure


def _life(rows: float) -> str:
    return f"{rows:.1f}" if np.isfinite(rows) else "infinite"
