"""The names and dates of a table, kept aside while its numbers are analysed."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import pandas as pd

from cointeig._arrays import Matrix


@dataclass(frozen=True, eq=False)
class Labels:
    """Column names and row labels. Both are ``None`` when an array came in."""

    columns: pd.Index | None = None
    index: pd.Index | None = None

    def column(self, i: int) -> str:
        """Column ``i`` as a message names it."""
        return f"y[:, {i}]" if self.columns is None else repr(str(self.columns[i]))

    def row(self, t: int) -> str:
        """Row ``t`` as a message names it."""
        label = t if self.index is None else self.index[t]
        if isinstance(label, pd.Timestamp) and label == label.normalize():
            return str(label.date())
        return str(label)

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
        return pd.DataFrame(values, index=self.index, columns=columns, copy=True)
