"""The names and dates of a table, kept aside while its numbers are analysed."""

import datetime
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import pandas as pd

from cointeig._arrays import Mask, Matrix
from cointeig.validation.quote import clip, quote


@dataclass(frozen=True, eq=False)
class Labels:
    """Column names and row labels. Both are ``None`` when an array came in."""

    columns: pd.Index | None = None
    index: pd.Index | None = None
    """A DatetimeIndex if the labels stand for dates, however they were written."""
    written: pd.Index | None = None
    """The labels as they came, if ``index`` was read from them. These go out again."""
    date_form: str | None = None

    @property
    def rows(self) -> pd.Index | None:
        """The row labels that came in."""
        return self.index if self.written is None else self.written

    def keep(self, rows: Mask) -> "Labels":
        """The labels of some of the rows."""
        index, written = (
            None if each is None else each[rows] for each in (self.index, self.written)
        )
        return replace(self, index=index, written=written)

    def column(self, i: int) -> str:
        """Column ``i`` as a message names it."""
        return f"y[:, {i}]" if self.columns is None else quote(str(self.columns[i]))

    def row(self, t: int) -> str:
        """Row ``t`` as a message names it."""
        label = t if self.rows is None else self.rows[t]
        # Not normalize(): where summer time starts at midnight, that hour is absent.
        if isinstance(label, pd.Timestamp) and label.time() == datetime.time():
            return str(label.date())
        return clip(str(label))

    def names(self, p: int) -> list[str]:
        """A name for each of the ``p`` series, for tables and equations."""
        if self.columns is None:
            return [f"y{i}" for i in range(p)]
        return [str(name) for name in self.columns]

    def by_series(self, values: Matrix, columns: Sequence[Any]) -> Any:
        """Label a matrix with one row for each series, if labels came in."""
        if self.columns is None:
            return values
        return pd.DataFrame(values, index=self.columns, columns=columns, copy=True)

    def by_time(self, values: Matrix, columns: Sequence[Any]) -> Any:
        """Label a matrix with one row for each observation, if labels came in."""
        if self.index is None:
            return values
        return pd.DataFrame(values, index=self.rows, columns=columns, copy=True)
