"""Figures and tables that set our numbers beside the paper's."""

import math
from collections.abc import Sequence

import matplotlib.pyplot as plt
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from cointeig.exceptions import InputError
from cointeig.plotting import styled

_SYMBOLS = {"j0": "$j_0$", "c0": "$c_0$", "n": "$n$"}
_STATISTICS = {"rf_r": "hit rate", "rf_s": "hit rate", "d1": "mean $D_1$"}
_WORDS = {
    "acf": "rule",
    "pp": "Phillips-Perron",
    "johansen": "Johansen",
    "johansen_0.05": "Johansen 5%",
    "johansen_0.01": "Johansen 1%",
    "rf_r": "hit rate",
    "rf_s": "hit rate for s",
    "d1": "distance",
}


def plot_comparison(
    comparison: pd.DataFrame,
    *,
    panels: Sequence[str],
    lines: str,
    x: str = "n",
    columns: int = 4,
) -> Figure:
    """Ours as lines and the printed numbers as dots, with a cross for each miss.

    A panel is drawn for each combination of the columns ``panels``, and in it a line
    for each value of the column ``lines``. The band about a line is three standard
    errors of the difference wide on each side.
    """
    groups = comparison.groupby(list(panels), sort=False)
    rows = math.ceil(len(groups) / columns)
    colours = {name: f"C{k}" for k, name in enumerate(comparison[lines].unique())}
    with styled():
        figure, axes = plt.subplots(
            rows, columns, figsize=(7, 1 + 1.7 * rows), sharey=True, squeeze=False
        )
        for ax in axes.flat[len(groups) :]:
            ax.remove()
        for ax, (setting, panel) in zip(axes.flat, groups, strict=False):
            for name, line in panel.groupby(lines, sort=False):
                _draw(ax, line, x, colours[name])
            pairs = zip(panels, setting, strict=True)
            title = " ".join(f"{k}={v:.3g}" for k, v in pairs if k != "statistic")
            ax.set_title(title, fontsize="small")
        label = " or ".join(comparison["statistic"].map(_STATISTICS).unique())
        figure.supxlabel(_SYMBOLS.get(x, x), fontsize="medium")
        figure.supylabel(label, fontsize="medium")
        _add_legend(figure, colours)
    return figure


def _draw(ax: Axes, line: pd.DataFrame, x: str, colour: str) -> None:
    low, high = ((line["ours"] + k * line["se"]).clip(0, 1) for k in (-3, 3))
    ax.fill_between(line[x], low, high, color=colour, alpha=0.2, linewidth=0)
    ax.plot(line[x], line["ours"], color=colour, linewidth=1)
    for within, points in line.groupby("within"):
        marker, size = ("o", 3) if within else ("x", 6)
        ax.plot(points[x], points["printed"], marker, color=colour, markersize=size)
    if x != "c0":
        ax.set_xscale("log")
        ticks = sorted(line[x])
        ticks = [ticks[0], ticks[len(ticks) // 2 - 1], ticks[-1]]
        ax.set_xticks(ticks, [f"{tick:g}" for tick in ticks])
        ax.minorticks_off()
    ax.tick_params(labelsize="small")


def _add_legend(figure: Figure, colours: dict[object, str]) -> None:
    entries = [
        plt.Line2D([], [], color=colour, label=str(name))
        for name, colour in colours.items()
    ]
    entries += [
        plt.Line2D([], [], color="black", linestyle="", marker=marker, label=label)
        for marker, label in [("o", "printed"), ("x", "printed, a miss")]
    ]
    figure.legend(
        handles=entries, loc="outside upper center", ncols=6, columnspacing=1.2
    )


def in_words(table: pd.DataFrame) -> pd.DataFrame:
    """The table with plain names for the methods and statistics in its index."""
    return table.rename(index=_WORDS)


def paired_table(comparison: pd.DataFrame, table: int) -> pd.DataFrame:
    """One of the paper's tables, with entries "printed / ours" in thousandths.

    A star marks a gap of more than three standard errors.
    """
    numbers = comparison[comparison["table"] == table]
    if numbers.empty:
        raise InputError(f"The comparison holds no numbers of Table {table}.")
    across = "j0" if table == 5 else "n"
    settings = ("method", "statistic", "d", "p", "r", "s", "c0")
    down = [name for name in settings if numbers[name].nunique() > 1] or ["method"]
    entries = [
        f"{1000 * theirs:.0f} / {1000 * ours:.0f}{'' if within else '*'}"
        for theirs, ours, within in numbers[["printed", "ours", "within"]].to_numpy()
    ]
    wide = numbers.assign(entry=entries).pivot(
        index=down, columns=across, values="entry"
    )
    wide.columns = [f"{across} = {value:g}" for value in wide.columns]
    return in_words(wide).rename(
        index=lambda v: v if isinstance(v, str) else f"{v:.2g}"
    )


def side_by_side(comparison: pd.DataFrame, table: int) -> str:
    """One of the paper's tables with our number under each of its own.

    A star marks a gap of more than three standard errors.
    """
    numbers = comparison[comparison["table"] == table].dropna(axis=1, how="all")
    across = "j0" if table == 5 else "n"
    down = [name for name in ("d", "p", "r", "s", "c0") if name in numbers]
    blocks = []
    for (method, statistic), block in numbers.groupby(["method", "statistic"]):
        heads = "".join(f"{value:>6g} " for value in block[across].unique())
        names = "".join(f"{name:<5}" for name in down)
        lines = [
            f"Table {table}: {method}, {statistic}",
            f"{names}{across:>3} ={heads}",
        ]
        for setting, row in block.groupby(down, sort=False):
            place = "".join(f"{value:<5.2g}" for value in setting)
            theirs = "".join(f"{value:6.3f} " for value in row["printed"])
            marked = zip(row["ours"], row["within"], strict=True)
            ours = "".join(f"{v:6.3f}{' ' if within else '*'}" for v, within in marked)
            lines += [f"{place}paper{theirs}", f"{'':{len(place)}}ours {ours}"]
        blocks.append("\n".join(line.rstrip() for line in lines))
    return "\n\n".join(blocks)
