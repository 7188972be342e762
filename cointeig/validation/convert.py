"""From whatever the user passed to an array of floats and its labels."""

from decimal import Decimal
from functools import lru_cache
from numbers import Real
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from cointeig._arrays import Matrix, Vector
from cointeig.exceptions import InputError
from cointeig.validation.frames import EXPECTED, to_pandas
from cointeig.validation.labels import Labels
from cointeig.validation.quote import quote
from cointeig.validation.row_dates import read_dates


class Table(NamedTuple):
    """Floats (NaN where missing), their labels, and each column's own precision."""

    values: Matrix
    labels: Labels
    epsilon: Vector


def to_table(y: Any, date_form: str | None = None) -> Table:
    """Convert ``y`` without changing it, or name the column that is not numeric.

    ``date_form`` says how an earlier table of the same series wrote its dates.
    """
    y = to_pandas(y)
    if isinstance(y, pd.DataFrame):
        labels = _labels(y, date_form)
        if not y.columns.is_unique:
            repeated = labels.column(int(np.argmax(y.columns.duplicated())))
            raise InputError(
                f"Two columns are named {repeated}. Drop or rename one of them."
            )
        dtypes = list(y.dtypes)
        if all(dtype.kind in "iuf" for dtype in dtypes):
            values = y.to_numpy(dtype=float, na_value=np.nan)
        else:
            values = _by_column([y.iloc[:, i] for i in range(y.shape[1])], labels)
        return Table(values, labels, np.array([_epsilon(d) for d in dtypes]))

    array = _as_array(y)
    if array.dtype.kind in "iuf":
        values = array.astype(float, copy=False)
    else:
        values = _by_column([pd.Series(column) for column in array.T], Labels())
    if np.ma.isMaskedArray(y):
        values = np.where(np.ma.getmaskarray(y), np.nan, values)
    return Table(values, Labels(), np.full(array.shape[1], _epsilon(array.dtype)))


def _labels(y: pd.DataFrame, date_form: str | None) -> Labels:
    columns, rows = y.columns.copy(), y.index.copy()
    dates = None if isinstance(rows, pd.RangeIndex) else read_dates(rows, date_form)
    if dates is None or dates.index is rows:
        return Labels(columns, rows)
    name = None if isinstance(rows, pd.MultiIndex) else rows.name
    return Labels(columns, dates.index.rename(name), rows, dates.form)


def _as_array(y: Any) -> np.ndarray:
    try:
        array = np.asarray(y)
    except ValueError as error:
        raise InputError(f"The rows differ in length. {EXPECTED}") from error
    except TypeError:
        array = np.array(None)
    if array.ndim == 0:
        raise InputError(f"Cannot analyse a {type(y).__name__}. {EXPECTED}")
    if array.ndim == 1:
        raise InputError(
            f"The data have one dimension; at least two series are needed. {EXPECTED}"
        )
    if array.ndim > 2 or array.size == 0:
        raise InputError(f"The data have shape {array.shape}. {EXPECTED}")
    # NumPy turns every number into text when a list holds one string.
    return np.asarray(y, dtype=object) if array.dtype.kind in "US" else array


@lru_cache(maxsize=32)
def _epsilon(dtype: Any) -> float:
    dtype = getattr(dtype, "numpy_dtype", dtype)
    is_float = isinstance(dtype, np.dtype) and dtype.kind == "f"
    return float(np.finfo(dtype if is_float else float).eps)


def _by_column(columns: list[pd.Series], labels: Labels) -> Matrix:
    return np.column_stack([_numbers(c, i, labels) for i, c in enumerate(columns)])


def _numbers(column: pd.Series, i: int, labels: Labels) -> np.ndarray:
    if column.dtype.kind in "iuf":
        return column.to_numpy(dtype=float, na_value=np.nan)
    if column.dtype.kind in "mM" or isinstance(column.dtype, pd.PeriodDtype):
        raise InputError(
            f"Column {labels.column(i)} holds dates or times, which are not a series. "
            "Make it the index with set_index, or drop it."
        )
    numbers = np.full(len(column), np.nan)
    for t, (cell, absent) in enumerate(zip(column, column.isna(), strict=True)):
        if absent:
            continue
        if isinstance(cell, bool) or not isinstance(cell, Real | Decimal):
            what = "the text " if isinstance(cell, str) else ""
            raise InputError(
                f"Column {labels.column(i)} holds {what}{quote(cell)} at row "
                f"{labels.row(t)}, which is not a real number. Convert the column "
                "with pandas.to_numeric, make it the index if it is dates, or drop it."
            )
        numbers[t] = float(cell)
    return numbers
