"""A fit's trend, seasons, regressors and breaks, as the model takes them."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd

from cointeig._arrays import Mask, Matrix
from cointeig.detrend import PolynomialTrend, fit_trend
from cointeig.dynamics.design import Design, Known, independent
from cointeig.exceptions import InputError
from cointeig.johansen.deterministic import Case
from cointeig.result.means import Means, powers
from cointeig.result.normalize import solve_for
from cointeig.result.report import count
from cointeig.validation.labels import Labels
from cointeig.validation.quote import quote
from cointeig.validation.terms import regressor_table

_LONGEST_HOLIDAY = pd.Timedelta(days=6)


@dataclass(frozen=True, eq=False)
class Setting:
    """The terms at the sample's rows and at any that follow them."""

    values: Matrix
    vectors: Matrix
    subjects: list[int]
    means: Means
    case: Case
    trend: PolynomialTrend | None
    """What the fit took out of the series, and a forecast puts back."""

    @classmethod
    def of(cls, result: Any, subjects: list[int], case: Case | None) -> "Setting":
        """For a result of Johansen's method with its ``case``, or for another."""
        means, degree, trend = result._means(), result._degree(), None
        # The free terms span these parts of the means, and do so across absent rows.
        means = replace(means, seasonal=0 * means.seasonal)
        if case is not None:
            means = replace(means, trend=0 * means.trend)
        elif degree:
            trend = fit_trend(result._values, degree, means.clock.times)
            case = Case(f"a polynomial trend of degree {degree}", degree, True)
        else:
            case = Case("a constant", 1)
        return cls(result._values, result._vectors, subjects, means, case, trend)

    def design(self, lags: int) -> Design:
        """The regression on the sample, without any term that others make up."""
        known = self._known(lags, self.means.terms.regressors())
        known = known._replace(free=known.free[:, self._kept(lags)])
        y = self.values - self.removed()
        beta = solve_for(self.vectors, self.subjects)
        return Design(y, beta, lags, known, self.case.free == 1 and self.trend is None)

    def future(self, lags: int, steps: int, exog: Any, labels: Labels) -> Known:
        """The terms of the next ``steps`` rows."""
        terms, kept = self.means.terms, self._kept(lags)
        given = _future_regressors(exog, steps, terms.exog_names, labels)
        first = self.case.free + terms.seasonal().shape[1]
        for name, used, column in zip(
            terms.exog_names, kept[first:], given.T, strict=False
        ):
            if not used and column.any():
                raise InputError(
                    f"The effect of regressor {quote(name)} is unknown, as it varies "
                    f"only in the first {lags + 1} rows, which the lags use up. Set "
                    "its future values to 0, or use fewer lags."
                )
        known = self._known(lags, np.vstack([terms.regressors(), given]))
        return known._replace(free=known.free[:, kept]).rows(slice(terms.n, None))

    def removed(self, steps: int = 0) -> Matrix:
        """The removed trend, or zeros, at the sample's rows and ``steps`` more."""
        times = self._times(steps)
        zeros = np.zeros((len(times), len(self.vectors)))
        return zeros if self.trend is None else -self.trend.remove(zeros, times)

    def describe(self) -> str:
        """The terms in words."""
        terms = self.means.terms
        also = ["seasons"] * bool(terms.seasons) + list(terms.exog_names)
        also += [count(len(terms.breaks), "break")] * bool(terms.breaks)
        return "; ".join([self.case.description.partition(";")[0], *also])

    def _times(self, steps: int) -> np.ndarray:
        times = self.means.clock.times
        return np.append(times, times[-1] + np.arange(1, steps + 1))

    def _kept(self, lags: int) -> Mask:
        free = self._known(lags, self.means.terms.regressors()).free
        return independent(free[lags + 1 :])

    def _known(self, lags: int, exog: Matrix) -> Known:
        """The terms of as many rows as ``exog`` has, from the sample's first."""
        terms, case = self.means.terms, self.case
        steps = len(exog) - terms.n
        phases = terms.phases
        if phases is not None:
            ahead = phases[-1] + np.arange(1, steps + 1)
            phases = np.append(phases, ahead % terms.seasons)
        terms = replace(terms, n=len(exog), phases=phases, exog=exog)
        time = powers(np.arange(terms.n * 1.0), len(self.values), case.free)
        means = self.means.at(self._times(steps)) - self.removed(steps) @ self.vectors
        return Known(
            np.hstack([time[:, : case.free], terms.short_run(lags)]),
            np.linalg.solve(self.vectors[self.subjects].T, means.T).T,
            np.hstack([time[:, case.free :][:, : int(case.restricted)], terms.steps()]),
        )


def _future_regressors(
    exog: Any, steps: int, names: tuple[str, ...], sample: Labels
) -> Matrix:
    if exog is None and not names:
        return np.empty((steps, 0))
    if not names:
        raise InputError(
            "The fit has no regressors, so a forecast takes none. Omit exog."
        )
    wanted = f"{count(steps, 'row')} for {quote(list(names))}"
    if exog is None:
        raise InputError(
            f"The fit has regressors, so a forecast needs their future values. Pass "
            f"exog with {wanted}; a pulse that will not recur takes zeros."
        )
    values, labels, _ = regressor_table(exog)
    unnamed = names[0] in ("exog", "exog[:, 0]") or (
        isinstance(exog, pd.Series) and exog.name is None
    )
    if labels.columns is not None and not unnamed:
        given = labels.names(values.shape[1])
        if absent := [name for name in names if name not in given]:
            raise InputError(f"exog lacks {quote(absent)}. Add or rename them.")
        values = values[:, [given.index(name) for name in names]]
    if values.shape != (steps, len(names)):
        raise InputError(
            f"exog has {count(len(values), 'row')} and "
            f"{count(values.shape[1], 'column')}. A forecast needs {wanted}."
        )
    if not np.isfinite(values).all():
        name = names[np.argmin(np.isfinite(values).all(axis=0))]
        raise InputError(f"A future value of {quote(name)} is missing or infinite.")
    ahead, past = _as_dates(labels.index), _as_dates(sample.index)
    if ahead is None or past is None:
        return values
    if ahead[0] <= past[-1] or not ahead.is_monotonic_increasing:
        raise InputError(
            f"The rows of exog must follow the sample's last, {sample.row(-1)}, "
            f"oldest first, but run from {labels.row(0)} to {labels.row(-1)}."
        )
    gaps = (ahead - ahead.insert(0, past[-1])[:-1]).to_numpy()
    late = gaps > max(1.5 * (past[1:] - past[:-1]).max(), _LONGEST_HOLIDAY)
    if late.any():
        raise InputError(
            f"The forecasts run on from the last row used, {sample.row(-1)}, but exog "
            f"skips to {labels.row(int(np.argmax(late)))}. Give it a row for each step."
        )
    return values


def _as_dates(index: pd.Index | None) -> pd.DatetimeIndex | None:
    if isinstance(index, pd.PeriodIndex):
        return index.to_timestamp()
    return index.tz_localize(None) if isinstance(index, pd.DatetimeIndex) else None
