"""Finding the series that a user names, by label or by position."""

from collections.abc import Hashable
from numbers import Integral
from typing import Any

import numpy as np
import pandas as pd

from cointeig.exceptions import InputError
from cointeig.validation.labels import Labels
from cointeig.validation.quote import quote

_BOOLEAN = (bool, np.bool_)


def position(option: str, key: Any, labels: Labels, p: int) -> int:
    """Where the series with this label, or else this number, stands."""
    columns = [] if labels.columns is None else list(labels.columns)
    key = int(key) if isinstance(key, np.integer) else key
    if isinstance(key, Hashable) and key is not pd.NA:
        # True equals 1, so a mask would otherwise pass for a list of positions.
        flag = isinstance(key, _BOOLEAN)
        for i, column in enumerate(columns):
            if isinstance(column, _BOOLEAN) == flag and key in [column]:
                return i
        numbered = any(isinstance(column, Integral) for column in columns)
        if isinstance(key, Integral) and not (flag or numbered) and 0 <= int(key) < p:
            return int(key)
    known = f"one of {quote(columns)}" if columns else f"0 to {p - 1}"
    raise InputError(f"In {option}, there is no series {quote(key)}. Give {known}.")


def positions(option: str, chosen: Any, labels: Labels, p: int) -> list[int]:
    """The same for one series or for any number of them."""
    if len(getattr(chosen, "shape", ())) > 1:
        raise InputError(f"{option} takes the names of series, not a table.")
    columns = [] if labels.columns is None else list(labels.columns)
    several = np.iterable(chosen) and not isinstance(chosen, str)
    if not several or (isinstance(chosen, tuple) and chosen in columns):
        chosen = [chosen]
    return [position(option, key, labels, p) for key in chosen]


def distinct(option: str, chosen: Any, labels: Labels, p: int) -> list[int]:
    """The same for one or more different series."""
    found = positions(option, chosen, labels, p)
    if not found or len(set(found)) < len(found):
        raise InputError(f"{option} must name at least one series, and none twice.")
    return found
