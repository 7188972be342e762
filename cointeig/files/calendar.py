"""How often a sample is observed, and where dates are absent from it."""

import numpy as np
import pandas as pd

from cointeig.validation.labels import Labels

_DAYS = {
    "daily": (0.9, 4),
    "weekly": (6, 8),
    "monthly": (27, 35),
    "quarterly": (85, 97),
    "half-yearly": (175, 190),
    "annual": (355, 375),
}
_DAY = 86_400.0
# Weekends and public holidays close a market for no longer than this.
_LONGEST_CLOSURE = 7 * _DAY


def as_periods(index: pd.Index) -> pd.Index:
    """Monthly, quarterly or yearly dates as periods, which print as 1990Q1."""
    months = _months(index)
    if months is None:
        return index
    period = {3: "Q", 12: "Y"}.get(int(np.gcd.reduce(np.diff(months))), "M")
    return index.to_period(period)


def frequency(dates: pd.DatetimeIndex) -> str:
    """How often sorted dates come: "monthly", say, or "every 5 minutes"."""
    if len(dates) < 2:
        return "a single date"
    steps = np.diff(dates.to_numpy()) / np.timedelta64(1, "D")
    days = float(np.quantile(steps, 0.5, method="lower"))
    for name, (low, high) in _DAYS.items():
        if low <= days <= high:
            return name
    if days < 1:
        return f"every {days * 1440:.3g} minutes"
    return f"every {days:.0f} days" if days < 55 else f"every {days / 30.4:.0f} months"


def describe_gaps(index: pd.Index) -> str | None:
    """A sentence on dates absent from a sorted index, if any are."""
    shown = as_periods(index)
    if len(index) < 3 or not isinstance(shown, pd.DatetimeIndex | pd.PeriodIndex):
        return None
    if isinstance(shown, pd.PeriodIndex):
        steps = np.diff(shown.asi8)
        longest = np.median(steps)
    else:
        steps = np.diff(shown.to_numpy()) / np.timedelta64(1, "s")
        usual = np.median(steps)
        longest = 1.5 * usual
        if np.mean(steps <= longest) < 0.9:  # closed at weekends, or irregular
            longest = max(longest, _LONGEST_CLOSURE)
    count = int(np.sum(steps > longest))
    if not count:
        return None
    t, labels = int(np.argmax(steps)), Labels(index=shown)
    gaps = "a gap" if count == 1 else f"{count} gaps, the longest"
    return (
        f"The dates have {gaps} between {labels.row(t)} and {labels.row(t + 1)}. The "
        "estimators treat the rows on either side of a gap as consecutive."
    )


def _months(index: pd.Index) -> np.ndarray | None:
    """Each date's month, counted from year 0, if no month has two dates."""
    if not isinstance(index, pd.DatetimeIndex) or len(index) < 3:
        return None
    if (index[-1].toordinal() - index[0].toordinal()) < 27 * (len(index) - 1):
        return None
    months = (12 * index.year + index.month).to_numpy()
    return months if np.all(np.diff(months) > 0) else None
