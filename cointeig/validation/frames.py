"""Other libraries' tables as pandas ones, so that names and dates are never lost."""

from typing import Any

import numpy as np
import pandas as pd

from cointeig.exceptions import InputError
from cointeig.validation.quote import quote
from cointeig.validation.row_dates import read_dates

EXPECTED = "Pass an array or a DataFrame: one row a date, one column a series."

# NumPy would take an object with one of these by position, and drop its labels.
_SIGNS_OF_LABELS = ("columns", "colnames", "column_names", "keys", "__dataframe__")


def to_pandas(y: Any, series: pd.Index | None = None) -> Any:
    """A labelled table as a pandas DataFrame, and an unlabelled one as it came.

    Where a library has no index, its one column of dates becomes the index. If only
    some ``series`` are wanted, other columns are of no account unless they are dates.
    """
    if isinstance(y, np.ndarray) and y.dtype.names:
        raise _refusal(y, "pandas.DataFrame(y)")
    if isinstance(y, pd.DataFrame | pd.Series | np.ndarray | list | tuple):
        return y
    if type(y).__module__.startswith("xarray."):
        return _from_xarray(y)

    import narwhals as nw

    try:
        frame = nw.from_native(y, pass_through=True)
    except nw.exceptions.DuplicateError:
        raise InputError("Two columns have one name. Drop or rename one.") from None
    if isinstance(frame, nw.LazyFrame):
        frame = frame.collect()
    if not isinstance(frame, nw.DataFrame):
        if any(hasattr(y, sign) for sign in _SIGNS_OF_LABELS):
            raise _refusal(
                y, "y.to_pandas()" if hasattr(y, "to_pandas") else "pandas.DataFrame(y)"
            )
        return y
    if frame.implementation.is_polars():  # whose own conversion needs pyarrow
        table = pd.DataFrame({c.name: _column(c) for c in frame.iter_columns()})
    else:
        table = frame.to_pandas()
    return _index_by_dates(table, series)


def _column(column: Any) -> pd.Series:
    if column.dtype.is_numeric() and not column.dtype.is_decimal():
        return pd.Series(column.to_numpy())
    if zone := getattr(column.dtype, "time_zone", None):
        naive = column.dt.convert_time_zone("UTC").dt.replace_time_zone(None)
        return pd.Series(naive.to_numpy()).dt.tz_localize("UTC").dt.tz_convert(zone)
    if column.dtype.is_temporal():
        return pd.Series(column.to_numpy())
    return pd.Series(column.to_list(), dtype=object)


def _index_by_dates(table: pd.DataFrame, series: pd.Index | None) -> pd.DataFrame:
    if table.index.dtype.kind not in "iu" or table.index.name is not None:
        return table
    dated = [
        name
        for name, column in table.items()
        if (series is None or name not in series) and _holds_dates(column)
    ]
    if len(dated) > 1:
        raise InputError(
            f"Columns {quote(dated[0])} and {quote(dated[1])} both hold dates or "
            "times. Keep the one that dates the rows, and drop the other."
        )
    if not dated:
        return table
    index = pd.Index(table[dated[0]])
    if index.inferred_type == "date":
        index = pd.to_datetime(index)
    return table.drop(columns=dated).set_axis(index)


def _holds_dates(column: pd.Series) -> bool:
    """Numbers never do, since prices can look like years."""
    if column.dtype.kind in "iufcb":
        return False
    text_of_numbers = column.dtype.kind == "O" and all(
        pd.to_numeric(column.dropna().map(str), errors="coerce").notna()
    )
    dates = read_dates(pd.Index(column))
    return dates is not None and (
        not text_of_numbers or dates.index.is_monotonic_increasing
    )


def _from_xarray(y: Any) -> Any:
    if not hasattr(y, "ndim"):
        raise _refusal(y, "y.to_pandas()")
    if y.ndim != 2 or not hasattr(y, "to_pandas"):
        return y
    table = y.to_pandas()
    if read_dates(table.columns) and not read_dates(table.index):
        raise InputError(f"Time runs along {quote(y.dims[1])}, the columns. Pass y.T.")
    return table


def _refusal(y: Any, conversion: str) -> InputError:
    return InputError(
        f"Cannot analyse this {type(y).__name__} as it is. Convert it with "
        f"{conversion}, and make any dates the index."
    )
