"""The error-correction model that goes with a fit."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Literal

import numpy as np
import pandas as pd

from cointeig._arrays import Matrix, Seed
from cointeig.dynamics import diagnostics, longrun, responses
from cointeig.dynamics.ecm import Ecm, estimate
from cointeig.dynamics.forecast import forecast, margins
from cointeig.dynamics.hedge import Hedge
from cointeig.exceptions import InputError
from cointeig.result.adjustment import (
    adjustment_tables,
    plot_spreads,
    plot_trends,
    who_adjusts,
)
from cointeig.result.diagnostics import Diagnostics
from cointeig.result.forecast import Forecast
from cointeig.result.frozen import read_only
from cointeig.result.future import future_labels
from cointeig.result.lookup import distinct
from cointeig.result.report import Report, count
from cointeig.result.responses import Responses, VarianceDecomposition
from cointeig.result.setting import Setting
from cointeig.result.shown import Shown
from cointeig.validation.labels import Labels
from cointeig.validation.options import (
    check_choice,
    check_flag,
    check_fraction,
    check_integer,
    check_rng,
    check_rows,
)

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_MOST_STEPS = 10_000
_DRAWS = 1000
# A further lag is afforded for every so many rows to a series.
_SPARE_LAGS, _ROWS_TO_SPARE = 2, 12


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Model(Shown):
    """What ``result.model()`` returns: how the series move, given the relations.

    Each change is explained by the last ``result.spreads()`` and by recent changes.
    Tables are DataFrames if a DataFrame was fitted, and otherwise read-only arrays.
    """

    short_run: Literal["full", "shrunk"]
    """Whether the coefficients are those of least squares, or shrunk."""

    largest_root: float
    """The largest modulus among the roots other than the trends'. Stable if below 1."""

    warnings: tuple[str, ...]
    """Reasons to doubt the model, besides those of the fit."""

    notes: tuple[str, ...]
    """What was done to the sample, and what the model takes from the fit."""

    _ecm: Ecm
    _hedge: Hedge | None
    _setting: Setting
    _labels: Labels
    _lag_choice: str

    @property
    def lags(self) -> int:
        """The number of lagged changes."""
        return self._ecm.design.lags

    @property
    def adjustment(self) -> Any:
        """How each series' next change responds to each of ``spreads()``: p by r."""
        return self._by_series(self._ecm.alpha, self._setting.subjects)

    @property
    def adjustment_stderr(self) -> Any:
        """Standard errors of ``adjustment``, for shocks of constant variance."""
        return self._by_series(self._ecm.alpha_stderr(), self._setting.subjects)

    @property
    def half_lives(self) -> Any:
        """For each spread, the rows until a surprise in it stays below half its size.

        The surprise comes with the moves in all series that usually go with it, and
        then runs through the whole model. It is infinite if the model is unstable.
        """
        lives = read_only(longrun.half_lives(self._ecm))
        if self._labels.columns is None:
            return lives
        names = self._labels.columns[self._setting.subjects]
        return pd.Series(lives, names, name="half-life", copy=True)

    @property
    def common_trends(self) -> Any:
        """The p - r random walks that drive the series: n rows.

        Each is one of the series that no relation is solved for, in its own units and
        under its name, without the part that is expected to fade.
        """
        others = self._others()
        trends = longrun.permanent(self._ecm) + self._setting.removed()
        return self._labels.by_time(read_only(trends[:, others]), self._names(others))

    @property
    def long_run_impact(self) -> Any:
        """The lasting effect on each row's series of a unit shock to each column's."""
        return self._by_series(longrun.long_run_impact(self._ecm))

    @property
    def lag_coefficients(self) -> tuple[Any, ...]:
        """For each lag, the effect on each row's change of each column's: p by p."""
        return tuple(map(self._by_series, self._ecm.gammas))

    @property
    def covariance(self) -> Any:
        """The shocks' covariance matrix, with the number of residuals as divisor."""
        return self._by_series(self._ecm.covariance)

    @property
    def residuals(self) -> Any:
        """The estimated shocks, for all rows but the first ``lags + 1``."""
        later = self._labels.keep(np.arange(len(self._setting.values)) > self.lags)
        return later.by_time(self._ecm.residuals, self._names())

    def forecast(
        self,
        steps: int,
        coverage: float = 0.95,
        *,
        exog: Any = None,
        estimation_error: bool = True,
    ) -> Forecast:
        """Forecast the levels of all series, 1 to ``steps`` rows ahead.

        Parameters
        ----------
        coverage
            The chance that each interval should have of holding its outcome.
        exog
            The next ``steps`` rows of the regressors, if the fit had any.
        estimation_error
            Whether the intervals allow for the coefficients, vectors and lags being
            estimates. Without it they are the textbook's, and too narrow.
        """
        steps = check_integer("steps", steps, 1, _MOST_STEPS)
        coverage = check_fraction("coverage", coverage)
        check_flag("estimation_error", estimation_error)
        setting, past = self._setting, self._labels
        known = setting.future(self.lags, steps, exog, past)
        with np.errstate(over="ignore", invalid="ignore"):
            mean, variance = forecast(self._ecm, known, estimation_error)
            if self._hedge is not None:
                mean, variance = self._hedge.mix(
                    mean, variance, known, estimation_error
                )
            if estimation_error and self.short_run == "full":
                variance = np.fmax(variance, self._variance_with_more_lags(steps, exog))
        _check_finite(variance)
        freedom = self._ecm.freedom if estimation_error else np.inf
        reach = margins(variance, coverage, freedom)
        mean = mean + setting.removed(steps)[-steps:]
        index, notes = (
            (None, ()) if past.index is None else future_labels(past.index, steps)
        )
        if self._hedge is not None:
            notes += (
                f"These forecasts give weight {self._hedge.trust:.2f} to the model and "
                "the rest to one without its relations, which in trial forecasts did "
                "less than they appear to do in the sample.",
            )
        allowed = " and for errors in the estimates" if estimation_error else " only"
        given = "the rank" if exog is None else "the rank and the regressors"
        return Forecast(
            coverage=coverage,
            warnings=self.warnings,
            notes=(
                f"The intervals allow for shocks to come{allowed}. They take {given} "
                "as known, and the future to be like the past.",
                *notes,
            ),
            _mean=mean,
            _lower=mean - reach,
            _upper=mean + reach,
            _future=Labels(past.columns, index),
            _past=past,
            _values=setting.values,
        )

    def impulse_responses(
        self,
        steps: int,
        coverage: float = 0.95,
        *,
        orthogonal: bool = True,
        order: Any = None,
        rng: Seed = 0,
    ) -> Responses:
        """The effect of a shock to each series on every level, 0 to ``steps`` rows on.

        Parameters
        ----------
        coverage
            That of the bands, which come from models drawn around this one with the
            cointegrating vectors held.
        orthogonal
            Whether the shocks are uncorrelated and of one standard deviation, by
            Cholesky's factor. Otherwise each is one unit in one series.
        order
            All the series, each moved at once only by shocks to itself and to those
            before it. By default, the order of the columns.
        rng
            The seed of the draws.
        """
        steps = check_integer("steps", steps, 1, _MOST_STEPS)
        coverage = check_fraction("coverage", coverage)
        check_flag("orthogonal", orthogonal)
        check_rng(rng)
        if order is not None and not orthogonal:
            raise InputError("Only orthogonal shocks have an order. Omit order=.")
        ranking = self._order(order) if orthogonal else None
        ecm = self._ecm
        # The draws are held together, so that very many series must do with fewer.
        draws = int(
            np.clip(5e6 // max(ecm.coefficients.size, len(ecm.alpha) ** 2), 200, _DRAWS)
        )
        with np.errstate(over="ignore", invalid="ignore"):
            impact = responses.impacts(ecm.covariance, ranking)
            values = responses.responses(ecm, steps, impact)
            lower, upper = responses.bands(ecm, steps, ranking, coverage, draws, rng)
        _check_finite(values)
        return Responses(
            coverage=coverage,
            warnings=self.warnings,
            _values=values,
            _lower=lower,
            _upper=upper,
            _labels=self._labels,
            _order=ranking,
        )

    def variance_decomposition(
        self, steps: int, *, order: Any = None
    ) -> VarianceDecomposition:
        """Each shock's share of the forecast variances, 1 to ``steps`` rows ahead.

        The shocks and their ``order`` are the orthogonal ones of
        :meth:`impulse_responses`.
        """
        steps, ranking = (
            check_integer("steps", steps, 1, _MOST_STEPS),
            self._order(order),
        )
        with np.errstate(over="ignore", invalid="ignore"):
            shares = responses.variance_shares(self._ecm, steps, ranking)
        _check_finite(shares)
        return VarianceDecomposition(
            warnings=self.warnings, _values=shares, _labels=self._labels, _order=ranking
        )

    def diagnostics(self, lags: int | None = None) -> Diagnostics:
        """Test the residuals for autocorrelation, changing volatility and normality.

        By default the tests look 12 rows further back than the model does, or fewer in
        a short sample.
        """
        ecm, rows = self._ecm, len(self._ecm.residuals)
        least = self.lags + 2
        check_rows(
            rows + self.lags + 1, 2 * least + 1, "a test of the residuals", "fewer lags"
        )
        if lags is None:
            lags = max(min(self.lags + 12, rows // 4), least)
        lags = check_integer("lags", lags, least, rows - 2)
        joint = diagnostics.portmanteau(ecm, lags) if self.short_run == "full" else None
        return Diagnostics(
            lags=lags,
            warnings=self.warnings,
            _checks=diagnostics.check_series(ecm, lags),
            _portmanteau=joint,
            _residuals=ecm.residuals,
            _labels=self._labels,
        )

    def plot(self, kind: Literal["spreads", "trends"] | None = None) -> "Figure":
        """Draw how a surprise in each spread fades, or the trends over their series.

        The first is the default unless the rank is 0. Eight are drawn at most.
        """
        subjects = self._setting.subjects
        default = "spreads" if subjects else "trends"
        kind = check_choice("kind", kind or default, ["spreads", "trends"])
        if not (subjects if kind == "spreads" else self._others()):
            raise InputError(f"At rank {len(subjects)} there are no {kind} to draw.")
        if kind == "spreads":
            return plot_spreads(self._ecm, subjects, self._labels)
        trends, values = np.asarray(self.common_trends), self._setting.values
        return plot_trends(trends, values, self._others(), self._labels)

    def _report(self) -> Report:
        ecm, setting = self._ecm, self._setting
        (n, p), r = setting.values.shape, len(setting.subjects)
        shrunk = "shrunk towards coefficients that the series share"
        root = f"{self.largest_root:.3f}, besides {count(p - r, 'unit root')}"
        facts = {
            "Sample": f"{n} rows of {p} series, with {count(r, 'relation')}",
            "Lagged changes": f"{self.lags}{self._lag_choice}",
            "Short run": shrunk
            if self.short_run == "shrunk"
            else "full, by least squares",
            "Other terms": setting.describe(),
            "Largest root": root,
        }
        names = self._labels.names(p)
        findings = (who_adjusts(ecm, names), *self.notes)
        tables = adjustment_tables(ecm, setting.subjects, names)
        return Report("Error-correction model", facts, findings, tables, self.warnings)

    def _variance_with_more_lags(self, steps: int, exog: Any) -> Any:
        """That of a longer model, or 0 if the sample allows no stable one.

        Lags too faint to be chosen do little for a forecast, but they add up in the
        variance of a distant one.
        """
        setting = self._setting
        n, p = setting.values.shape
        lags = self.lags + min(_SPARE_LAGS, n // (_ROWS_TO_SPARE * p))
        if not self.lags < lags <= setting.means.terms.most_lags():
            return 0.0
        design = setting.design(lags)
        if 2 * design.rows_needed(shrunk=False) > len(design.y):
            return 0.0
        try:
            longer = estimate(design)
            known = setting.future(lags, steps, exog, self._labels)
        except InputError:  # the extra lags fit a series exactly, or use up a pulse
            return 0.0
        return forecast(longer, known)[1] if longrun.largest_root(longer) < 1 else 0.0

    def _others(self) -> list[int]:
        return [
            i for i in range(len(self._ecm.alpha)) if i not in self._setting.subjects
        ]

    def _names(self, series: list[int] | None = None) -> Any:
        columns = self._labels.columns
        return columns if columns is None or series is None else columns[series]

    def _by_series(self, values: Matrix, series: list[int] | None = None) -> Any:
        return self._labels.by_series(read_only(values), self._names(series))

    def _order(self, order: Any) -> list[int]:
        p = len(self._ecm.alpha)
        if isinstance(order, set | frozenset):
            raise InputError("A set has no order. Give order as a list.")
        found = (
            list(range(p))
            if order is None
            else distinct("order", order, self._labels, p)
        )
        if len(found) != p:
            raise InputError(f"order must name all {p} series, not {len(found)}.")
        return found


def _check_finite(values: np.ndarray) -> None:
    if not np.isfinite(values).all():
        raise InputError(
            "The model is unstable, and overflows before the last step. Ask for fewer "
            "steps, or try a lower rank."
        )
