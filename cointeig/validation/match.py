"""New rows, lined up with the series of a fit."""

from typing import Any

import pandas as pd

from cointeig.exceptions import InputError
from cointeig.validation.convert import Table, to_table
from cointeig.validation.frames import to_pandas
from cointeig.validation.labels import Labels
from cointeig.validation.quote import quote
from cointeig.validation.sample import check_finite


def match_columns(new_y: Any, fitted: Labels, p: int) -> Table:
    """New data with its columns in the order of the fitted ones."""
    columns, new_y = fitted.columns, to_pandas(new_y, series=fitted.columns)
    if isinstance(new_y, pd.DataFrame) and columns is not None:
        absent = [name for name in columns if name not in new_y.columns]
        if absent:
            raise InputError(
                f"The new data lack the fitted series {quote(absent)}. Add or "
                "rename them."
            )
        new_y = new_y.loc[:, columns]
    elif isinstance(new_y, pd.Series) or getattr(new_y, "ndim", 2) == 1:
        raise InputError(
            "The new data have one dimension. Pass a single row as a table of one "
            "row, such as y[-1:]."
        )
    table = to_table(new_y, fitted.date_form)
    if table.values.shape[1] != p:
        raise InputError(
            f"The new data have {table.values.shape[1]} columns and the fit has "
            f"{p}. Pass the same series in the same order."
        )
    check_finite(table.values, table.labels)
    return table
