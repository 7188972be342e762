"""The checks on ``seasons``, ``exog`` and ``breaks``."""

from typing import Any

import numpy as np
import pandas as pd

from cointeig._arrays import Matrix, Vector
from cointeig.exceptions import InputError
from cointeig.johansen.terms import Terms
from cointeig.validation.breaks import find_breaks
from cointeig.validation.convert import Table, to_table
from cointeig.validation.labels import Labels
from cointeig.validation.options import check_integer, check_rows
from cointeig.validation.sample import Sample
from cointeig.validation.seasons import find_phases, sample_rows

_CYCLES = 3
_MOST_SEASONS, _MOST_DUMMIES = 1000, 50_000_000
_FINEST = 1e-13
_ONE_EACH = "Give exog one row for each row of the data"


def check_terms(
    sample: Sample, seasons: Any = None, exog: Any = None, breaks: Any = None
) -> Terms:
    """The terms for the rows of ``sample``, or an error that names the faulty one."""
    n, p = sample.values.shape
    if seasons is None and exog is None and breaks is None:
        return Terms(n)
    cycle, phases = 0, None
    if seasons is not None:
        most = min(_MOST_SEASONS, max(_MOST_DUMMIES // n, 12))
        cycle = check_integer("seasons", seasons, 2, most)
        check_rows(n, _CYCLES * cycle, f"seasons = {cycle}", "fewer seasons")
        phases = find_phases(sample, cycle)
        if (seen := len(np.unique(phases[1:]))) < cycle:
            raise InputError(
                f"seasons = {cycle}, but the rows fall in only {seen} of them. Give "
                "the number of rows in one cycle, such as 4 for quarters."
            )
    starts = () if breaks is None else find_breaks(sample, breaks)
    if exog is None:
        return Terms(n, cycle, phases, breaks=starts)
    values, names, epsilon = _regressors(sample, exog)
    needed = cycle + len(starts) + len(names) + 2 * p + 3
    check_rows(n, needed, "a model with these regressors", "fewer regressors")
    terms = Terms(n, cycle, phases, values, names, starts)
    _check_distinct(sample, terms, max(epsilon.max(), sample.epsilon.max(), _FINEST))
    return terms


def regressor_table(exog: Any) -> Table:
    """Regressors as floats: one series or a table, with True and False as 1 and 0."""
    try:
        return to_table(_as_numeric_table(exog))
    except InputError as error:
        raise InputError(f"In exog: {error}".replace("y[:, ", "exog[:, ")) from None


def _as_numeric_table(exog: Any) -> Any:
    if getattr(exog, "ndim", None) == 1 and hasattr(exog, "to_series"):
        exog = exog.to_series()
    if isinstance(exog, pd.Series):
        exog = exog.to_frame("exog" if exog.name is None else exog.name)
    if isinstance(exog, pd.DataFrame):
        flags = [name for name, dtype in exog.dtypes.items() if dtype.kind == "b"]
        return exog.astype(dict.fromkeys(flags, float))
    if not isinstance(exog, list | tuple | np.ndarray):
        import narwhals as nw

        exog = nw.from_native(exog, pass_through=True, allow_series=True)
        if isinstance(exog, nw.Series):
            exog = exog.alias(exog.name or "exog").to_frame()
        if isinstance(exog, nw.DataFrame | nw.LazyFrame):
            return exog.with_columns(nw.selectors.boolean().cast(nw.Int8)).to_native()
        if hasattr(exog, "dims") or not hasattr(exog, "__array__"):
            return exog
    try:
        array = np.asanyarray(exog)
    except ValueError:
        return exog  # ragged, which to_table puts into words
    array = array.astype(float) if array.dtype == bool else array
    return array[:, None] if array.ndim == 1 else array


def _regressors(sample: Sample, exog: Any) -> tuple[Matrix, tuple[str, ...], Vector]:
    values, labels, epsilon = regressor_table(exog)
    rows = sample_rows(sample)
    given = len(rows) if sample.kept is None else len(sample.kept)
    if len(values) != given:
        raise InputError(
            f"exog has {len(values)} rows and the data have {given}. {_ONE_EACH}."
        )
    if not values.shape[1]:
        raise InputError("exog has no columns. Omit it.")
    if labels.index is not None and sample.labels.index is not None:
        _check_aligned(sample.labels.index, labels.index, rows)
    numbered = [f"exog[:, {i}]" for i in range(values.shape[1])]
    names = numbered if labels.columns is None else labels.names(len(numbered))
    values = values[rows]
    if not (finite := np.isfinite(values)).all():
        t, i = np.argwhere(~finite)[0]
        row = rows[t] if sample.labels.index is None else sample.labels.row(t)
        fault = "has a missing value" if np.isnan(values[t, i]) else "is infinite"
        raise InputError(
            f"Regressor {names[i]!r} {fault} at row {row}. Fill it in, or leave that "
            "row out of both exog and the data."
        )
    values.flags.writeable = False
    return values, tuple(names), epsilon


def _check_aligned(own: pd.Index, given: pd.Index, rows: np.ndarray) -> None:
    """Refuse row labels that differ, unless one side merely counts its rows."""
    other = given[rows]
    if (own.dtype.kind in "iuf") != (given.dtype.kind in "iuf") and (
        own.equals(pd.Index(rows)) or other.equals(pd.Index(rows))
    ):
        return
    left, right = _comparable(own, other), _comparable(other, own)
    if left.equals(right):
        return
    differ = (t for t, (a, b) in enumerate(zip(left, right, strict=True)) if a != b)
    if (t := next(differ, None)) is not None:
        raise InputError(
            f"exog is not aligned with the data: it has {Labels(None, other).row(t)} "
            f"where they have {Labels(None, own).row(t)}. {_ONE_EACH}, with the same "
            "labels, or pass an array to match them by position."
        )


def _comparable(index: pd.Index, other: pd.Index) -> pd.Index:
    if isinstance(index, pd.DatetimeIndex) and isinstance(other, pd.PeriodIndex):
        return index.tz_localize(None).to_period(other.freq)
    if isinstance(index, pd.DatetimeIndex) and getattr(other, "tz", None) is None:
        return index.tz_localize(None)
    return index


def _check_distinct(sample: Sample, terms: Terms, tolerance: float) -> None:
    """Refuse a regressor that other terms of the model make up exactly.

    The first row has no change, so no model uses its regressors.
    """
    y, labels, n = sample.values, sample.labels, terms.n
    series = [labels.column(i) for i in range(y.shape[1])]
    starts = [f"the break at {labels.row(t)}" for t in terms.breaks]
    known = [
        (np.ones((n - 1, 1)), ["a constant"]),
        (terms.seasonal()[1:], ["the seasons"] * max(terms.seasons - 1, 0)),
        (np.arange(n - 1.0)[:, None], ["a trend in time"]),
        (terms.steps()[1:], starts),
        (y[1:], [f"the series {name}" for name in series]),
        (y[:-1], [f"the last value of {name}" for name in series]),
    ]
    words = [word for _, some in known for word in some]
    basis = np.hstack([columns for columns, _ in known])
    for name, x in zip(terms.exog_names, terms.regressors()[1:].T, strict=True):
        x = x / (np.abs(x).max() or 1.0)
        basis = basis / np.maximum(np.linalg.norm(basis, axis=0), 1e-300)
        weights = np.linalg.lstsq(basis, x, rcond=_FINEST)[0]
        rounding = tolerance * (np.linalg.norm(x) + np.abs(weights).sum())
        if np.linalg.norm(x - basis @ weights) <= min(rounding, 1e-3 * n**0.5):
            used = np.flatnonzero(np.abs(weights) >= 1e-3 * np.abs(weights).max())
            raise InputError(_collinear(name, [words[i] for i in used], np.ptp(x) == 0))
        basis = np.column_stack([basis, x])
        words.append(f"the regressor {name!r}")


def _collinear(name: str, parts: list[str], constant: bool) -> str:
    if constant:
        return (
            f"Regressor {name!r} is constant from the second row on, and the first "
            "row has no change to explain. Drop it."
        )
    listed = ", ".join(list(dict.fromkeys(parts))[:6])
    return f"Regressor {name!r} is collinear with {listed}. Drop it."
