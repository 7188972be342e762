"""Noticing a year, a month or a row number that was left among the series."""

import re

import numpy as np

from cointeig._arrays import Matrix
from cointeig.validation.labels import Labels

_CALENDAR = re.compile(r"year|yr|quarter|qtr|month|week|day|date|time", re.IGNORECASE)


def calendar_warnings(values: Matrix, labels: Labels) -> tuple[str, ...]:
    """A warning if some columns measure time. They are allowed, as some mean it."""
    if len(values) < 4:
        return ()
    # Four rows clear nearly every column.
    suspects = np.flatnonzero(_is_line(values[:4])).tolist()
    found = {i for i in suspects if _is_line(values[:, i])}
    for i, name in enumerate(() if labels.columns is None else labels.columns):
        if _CALENDAR.fullmatch(str(name)) and not np.any(values[:, i] % 1):
            found.add(i)
    if not found:
        return ()
    named = ", ".join(labels.column(i) for i in sorted(found))
    return (
        f"Analysed as a series, but seemingly a date or a row number: {named}. Such a "
        "column changes the rank. Unless you mean it, make it the index or drop it.",
    )


def _is_line(x: Matrix) -> np.ndarray:
    """Whether nearly all steps equal the first. A few may span absent rows."""
    steps = x[1:] - x[:-1]
    equal = np.abs(steps - steps[0]) < 1e-9 * np.abs(steps[0])
    return equal.sum(axis=0) > 0.9 * len(steps)
