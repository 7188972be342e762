"""Standard errors, intervals and tests for the vectors of any fit."""

import warnings
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd
from scipy.special import stdtrit

from cointeig._arrays import Matrix, Vector
from cointeig.exceptions import DoubtfulIntervalWarning, InputError
from cointeig.inference.regression import Regression, estimate
from cointeig.inference.space import Space
from cointeig.result.means import powers
from cointeig.result.normalize import solve_for
from cointeig.result.report import Report, Summary, count, show_pvalue
from cointeig.result.shown import Shown
from cointeig.result.vectors import check_vectors
from cointeig.validation.labels import Labels
from cointeig.validation.options import check_fraction

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_MAX_PANELS, _MAX_ROWS = 6, 15
_FEW_DF = 10
_WEAK = 3
"""The least t-ratio that the subjects' own weight should have."""


@dataclass(frozen=True, eq=False, repr=False)
class VectorTest:
    """A test that known vectors lie in the cointegration space."""

    statistic: float
    """The F statistic."""

    df: tuple[int, int]
    """Its two degrees of freedom."""

    pvalue: float
    """The chance of a larger statistic if the vectors do lie in the space."""

    def summary(self) -> str:
        """The test in one line."""
        pvalue = "below 0.001" if self.pvalue < 0.001 else show_pvalue(self.pvalue)
        return Summary(f"F{self.df} = {self.statistic:.2f}, p-value {pvalue}")

    def __repr__(self) -> str:
        return str(self.summary())


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Inference(Shown):
    """What ``infer()`` returns: weights with standard errors, intervals and tests."""

    warnings: tuple[str, ...]
    """Reasons to doubt the intervals, after any that the fit had."""

    _labels: Labels
    _subjects: tuple[int, ...]
    _weights: Matrix
    _stderr: Matrix
    _fitted: Matrix
    _persistence: Vector
    _regression: Regression
    _facts: dict[str, str]

    @property
    def weights(self) -> Any:
        """The relations, p by r, laid out as ``normalized(on)``."""
        return self._by_series(self._weights)

    @property
    def stderr(self) -> Any:
        """The standard errors of ``weights``; 0 where a weight is fixed at 1 or 0."""
        return self._by_series(self._stderr)

    @property
    def df(self) -> int:
        """The degrees of freedom of the t distribution behind the intervals."""
        return self._regression.df

    def conf_int(self, coverage: float = 0.95) -> tuple[Any, Any]:
        """The lower and the upper ends of an interval for each of ``weights``."""
        reach = self._reach(coverage)
        lower, upper = self._weights - reach, self._weights + reach
        return self._by_series(lower), self._by_series(upper)

    def test(self, vectors: Any) -> VectorTest:
        """Test that from 1 to r known vectors all lie in the cointegration space.

        One vector is a list of p weights, or a dict or Series from names to weights in
        which absent series have none. Several are the columns of an array or DataFrame,
        or a list of dicts. The answer depends neither on units, nor on the vectors'
        scale, nor on ``on``. It can disagree with an interval near its ends, and
        with dozens of series it rejects less often than its level allows.
        """
        regression = self._regression
        known = check_vectors(vectors, self._labels, regression.scale, regression.rank)
        return VectorTest(*regression.test(known))

    def plot(self, coverage: float = 0.95) -> "Figure":
        """Draw the intervals beside the fit's weights: at most 15 of 6 relations."""
        import matplotlib.pyplot as plt

        from cointeig.plotting import ERROR_COLOUR, TREND_COLOUR, literal, styled

        reach, others = self._reach(coverage), self._others()
        names = [literal(name) for name in self._labels.names(len(reach))]
        subjects, shown = self._subjects[:_MAX_PANELS], others[:_MAX_ROWS]
        rows = np.arange(len(shown))
        with styled():
            height = 0.5 + len(subjects) * (1 + 0.25 * len(shown))
            figure, axes = plt.subplots(
                len(subjects), figsize=(7, height), squeeze=False
            )
            for k, ax in enumerate(axes[:, 0]):
                ax.errorbar(
                    self._weights[shown, k],
                    rows,
                    xerr=reach[shown, k],
                    fmt="o",
                    capsize=3,
                    color=TREND_COLOUR,
                    label=f"estimate and {100 * coverage:g}% interval",
                )
                fitted, low = self._fitted[shown, k], rows + 0.25
                ax.plot(fitted, low, "x", color=ERROR_COLOUR, label="the fit's weight")
                ax.set_yticks(rows, [names[i] for i in shown])
                ax.set_ylim(len(shown) - 0.5, -0.5)
                title = f"relation solved for {names[subjects[k]]}"
                if len(subjects) + len(shown) < len(names):
                    title += (
                        f" ({k + 1} of {len(self._subjects)}; "
                        f"{len(shown)} of {len(others)} weights)"
                    )
                ax.set_title(title)
            ax.set_xlabel("weight")
            handles = ax.get_legend_handles_labels()
            figure.legend(*handles, loc="outside upper center", ncols=2)
        return figure

    def __repr__(self) -> str:
        p, r = self._weights.shape
        return f"Inference(rank={r}, p={p}, df={self.df})"

    def _reach(self, coverage: float) -> Matrix:
        tail = (1 - check_fraction("coverage", coverage)) / 2
        return -stdtrit(self.df, tail) * self._stderr

    def _others(self) -> list[int]:
        return [i for i in range(len(self._weights)) if i not in self._subjects]

    def _by_series(self, values: Matrix) -> Any:
        columns, subjects = self._labels.columns, list(self._subjects)
        names = subjects if columns is None else columns[subjects]
        return self._labels.by_series(values, names)

    def _report(self) -> Report:
        (p, r), others = self._weights.shape, self._others()
        names, reach = self._labels.names(p), self._reach(0.95)
        columns = {
            "weight": self._weights,
            "s.e.": self._stderr,
            "2.5%": self._weights - reach,
            "97.5%": self._weights + reach,
            "fitted": self._fitted,
        }
        tables = {
            f"Relation solved for {names[subject]} (slopes are minus the weights)": (
                pd.DataFrame(
                    {
                        title: [_figure(x[i, k], self._stderr[i, k]) for i in others]
                        for title, x in columns.items()
                    },
                    index=[names[i] for i in others],
                )
            )
            for k, subject in enumerate(self._subjects)
        }
        waves = len(self._regression.band.levels)
        error = "the error" if r == 1 else "the slowest error"
        facts = self._facts | {
            "Waves": f"the slowest {waves}, leaving {self.df} degrees of freedom",
            "Persistence": f"{error} is like an AR(1) with coefficient "
            f"{self._persistence.max():z.2f}",
        }
        findings = (
            "The weights are estimated afresh from slow waves, which removes the bias "
            "that the short run gives to other estimates. So they can differ from the "
            "fit's, from which only the rank and the terms above are taken.",
            f"The intervals assume that the rank is {r}, that the trends are I(1), and "
            "that the weights stay the same throughout the sample.",
        )
        title = "Intervals for the cointegrating vectors"
        return Report(title, facts, findings, tables, self.warnings)


def infer(result: Any, on: Any) -> Inference:
    """See :meth:`cointeig.result.base.Result.infer`."""
    if result.rank in (0, result.p):
        which = "every" if result.rank else "no"
        raise InputError(
            f"The rank is {result.rank}: {which} combination is stationary, so there "
            "are no weights to estimate. To suppose otherwise, fit with a rank= "
            f"above 0 and below {result.p}."
        )
    subjects, terms, degree = result._subjects(on), result._terms, result._degree()
    times = result._clock().times
    trend = powers(times, times[-1], degree)[:, 1:]
    known = np.hstack([trend, terms.steps(), terms.regressors()])
    space, regression = estimate(result._values, result.rank, known, terms.seasonal())
    found = _doubts(space, subjects, result._labels, result.n)
    for doubt in found:
        warnings.warn(doubt, DoubtfulIntervalWarning, stacklevel=3)
    weights, stderr = space.normalized(subjects)
    removed = {"Trend": f"a polynomial of degree {degree}"} if degree else {}
    return Inference(
        warnings=result.warnings + found,
        _labels=result._labels,
        _subjects=tuple(subjects),
        _weights=weights,
        _stderr=stderr,
        _fitted=solve_for(result._vectors, subjects),
        _persistence=space.persistence,
        _regression=regression,
        _facts={"Sample": result._sample(), **removed, **result._term_facts()},
    )


def _doubts(
    space: Space, subjects: list[int], labels: Labels, n: int
) -> tuple[str, ...]:
    """Warnings of a sample that is too short, and of a weak normalisation."""
    found, q = [], len(space.shift)
    returns = n * (1 - space.persistence.max())
    # The fastest combination of q + 1 mere walks reaches about this by chance.
    if returns < 7 + 4 * q:
        found.append(
            f"The sample is short for so slow an error: its {n} rows are only about "
            f"{returns:.0f} times what the error takes to return, with "
            f"{count(q, 'trend')} to tell it from. The intervals may be too narrow, "
            "and the relation may not exist. Check the rank, or use a longer sample."
        )
    elif space.df < _FEW_DF:
        found.append(
            f"The sample is short for {len(space.trends)} series: only {space.df} "
            "degrees of freedom are left. Use fewer series or a longer sample."
        )
    if space.strength(subjects) < _WEAK:
        found.append(
            f"Solving for {', '.join(map(labels.column, subjects))} is weak: some "
            "relation may give no weight there, and the other weights are divided by "
            "it. The intervals can be far off. Choose other series with on=, or use "
            "test(), which needs no such choice."
        )
    return tuple(found)


def _figure(value: float, stderr: float) -> str:
    """The value down to the second digit of its standard error."""
    if not 1e-7 < stderr < 1e7:
        return f"{value:z.6g}"
    return f"{value:z.{max(1 - int(np.floor(np.log10(stderr))), 0)}f}"
