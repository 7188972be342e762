"""What the sets' generators share."""

from collections.abc import Iterable
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from scipy.signal import lfilter


class Draw(NamedTuple):
    tables: dict[str, pd.DataFrame]
    """The CSV files that students get, by stem."""

    key: dict[str, Any]
    """The values that the hidden checks expect."""


def ar(rng: np.random.Generator, n: int, phi: float) -> np.ndarray:
    """An AR(1) series with unit shocks; a random walk if ``phi`` is 1."""
    return lfilter([1], [1, -phi], rng.standard_normal(n))


def table(values: Any, names: Iterable[str]) -> pd.DataFrame:
    """Rounded as in the file, so that the key comes from what students read."""
    return pd.DataFrame(values, columns=list(names)).round(4)
