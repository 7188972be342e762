"""Which season each row falls in, even where rows are absent."""

import numpy as np
import pandas as pd

from cointeig.validation.sample import Sample

_DAY = 86_400 * 10**6
_REGULAR = 0.9


def sample_rows(sample: Sample) -> np.ndarray:
    """The position of each row of the sample among those that the user passed."""
    if sample.kept is None:
        return np.arange(len(sample.values))
    return np.flatnonzero(sample.kept)


def find_phases(sample: Sample, seasons: int) -> np.ndarray:
    """Each row's place in a cycle of ``seasons`` rows, with the first row at 0."""
    times = within_week(sample.labels.index, seasons)
    if times is None:
        steps = np.maximum(np.diff(sample.clock().times), np.diff(sample_rows(sample)))
        times = np.append(0, np.cumsum(steps)).round().astype(int)
    return (times - times[0]) % seasons


def within_week(index: pd.Index | None, seasons: int) -> np.ndarray | None:
    """Times of daily or finer rows, in which a holiday or a lost hour counts too."""
    if isinstance(index, pd.PeriodIndex):
        index = index.to_timestamp()
    if not isinstance(index, pd.DatetimeIndex):
        return None
    wall = index.tz_localize(None).as_unit("us").asi8
    lengths = np.diff(wall)
    typical = np.median(lengths)
    if not 0 < typical <= _DAY:
        return None
    for cycle in (_DAY, 7 * _DAY):
        slots, slot = np.unique(wall % cycle, return_inverse=True)
        if len(slots) == seasons:
            return slot
    if np.mean(lengths == typical) >= _REGULAR:
        return np.round((wall - wall[0]) / typical).astype(int)
    return None
