"""What to do about missing values. Nothing is ever filled in, or dropped unsaid."""

from typing import Literal, TypeAlias

import numpy as np

from cointeig._arrays import Mask
from cointeig.exceptions import InputError
from cointeig.validation.labels import Labels

Missing: TypeAlias = Literal["raise", "trim", "drop"]

_NAMED = 10
_NEARLY_ALL = 0.85
# A sample that short series cut below this is refused with their names, which the
# estimators' own complaints of too few rows could not give.
_TOO_SHORT = 25


def usable_rows(
    absent: Mask, labels: Labels, missing: Missing
) -> tuple[Mask, tuple[str, ...]]:
    """The rows to keep under a policy, and sentences that report the others.

    ``"raise"`` refuses any missing value. ``"trim"`` cuts ragged starts and ends and
    drops rows that are empty in every series, but refuses a gap inside one series.
    ``"drop"`` also drops the rows that have such gaps. The first sentence gives the
    sample used; a second names any series that cost most of it.
    """
    if missing == "raise":
        raise InputError(
            f"{_first(absent, labels)}. Pass missing='trim' to cut ragged starts and "
            "ends and drop empty rows, or missing='drop' to drop every incomplete row."
        )
    if (dead := absent.all(axis=0)).any():
        raise InputError(
            f"There are only missing values in {_columns(np.flatnonzero(dead), labels)}"
            f". Leave {'it' if dead.sum() == 1 else 'them'} out."
        )
    complete = absent.sum(axis=1) == 0
    costly = _costly_series(absent, labels)
    if not complete.any():
        worst = labels.column(int(absent.sum(axis=0).argmax()))
        remedy = costly or f"Column {worst} has the most missing values. Leave it out."
        raise InputError(f"No row has a value for every series. {remedy}")
    if costly and complete.sum() < max(_TOO_SHORT, absent.shape[1] + 1):
        raise InputError(f"Too few rows have a value for every series. {costly}")

    inside = _inside(absent)
    empty = inside & absent.all(axis=1)
    gaps = inside & ~complete & ~empty
    holes = absent & gaps[:, None]
    gapped = _columns(np.flatnonzero(holes.any(axis=0)), labels)
    if missing == "trim" and gaps.any():
        raise InputError(
            f"{_first(holes, labels)}, inside the sample. Pass missing='drop' to drop "
            f"the incomplete rows ({gaps.sum()} in all), fill the gaps yourself, or "
            f"leave {gapped} out. {costly}".rstrip()
        )
    dropped = {
        "trimmed from ragged starts and ends": np.sum(~inside),
        "empty in every series": empty.sum(),
        f"with a gap in {gapped}": gaps.sum(),
    }
    reasons = "; ".join(f"{count} {why}" for why, count in dropped.items() if count)
    first, last = np.flatnonzero(complete)[[0, -1]]
    used = (
        f"Used {complete.sum()} of {len(absent)} rows, {labels.row(first)} to "
        f"{labels.row(last)}. Left out: {reasons}."
    )
    return complete, (used, costly) if costly else (used,)


def incomplete_series(absent: Mask, missing: Missing) -> list[int]:
    """The columns without which ``usable_rows`` neither refuses nor names any."""
    unwanted = absent.sum(axis=0) >= (1 if missing == "raise" else len(absent))
    while (rest := absent[:, ~unwanted]).any():
        named = _costly(rest)[0]
        if not len(named) and rest.any(axis=1).all():
            named = rest.sum(axis=0).argmax(keepdims=True)
        elif not len(named) and missing == "trim":
            named = np.flatnonzero(rest[_inside(rest) & ~rest.all(axis=1)].any(axis=0))
        if not len(named):
            break
        unwanted[np.flatnonzero(~unwanted)[named]] = True
    return np.flatnonzero(unwanted).tolist()


def _inside(absent: Mask) -> Mask:
    """The rows at which every series has begun and none has ended."""
    starts, ends = absent.argmin(axis=0), len(absent) - absent[::-1].argmin(axis=0)
    rows = np.arange(len(absent))
    return (rows >= starts.max()) & (rows < ends.min())


def _costly(absent: Mask) -> tuple[np.ndarray, np.ndarray]:
    """The few series that cost over half the sample, if any do, emptiest first.

    With them comes the number of complete rows without the first 0, 1, 2, ... series.
    """
    order = np.argsort(-absent.sum(axis=0), kind="stable")
    spoilt = np.logical_or.accumulate(absent[:, order[::-1]], axis=1)[:, ::-1]
    rows = (~spoilt).sum(axis=0)[: len(order) // 2 + 1]
    k = np.argmax(rows >= _NEARLY_ALL * rows[-1]) if rows[-1] > 2 * rows[0] else 0
    return order[:k], rows


def _costly_series(absent: Mask, labels: Labels) -> str:
    order, rows = _costly(absent)
    if not (k := len(order)):
        return ""
    spans = []
    for i in order[:_NAMED].tolist():
        first, last = np.flatnonzero(~absent[:, i])[[0, -1]]
        spans.append(f"{labels.column(i)} ({labels.row(first)} to {labels.row(last)})")
    more = f" and {k - _NAMED} more" if k > _NAMED else ""
    return (
        f"Most of the sample is lost to missing values in {', '.join(spans)}{more}. "
        f"To have {rows[k]} complete rows instead of {rows[0]}, leave "
        f"{'it' if k == 1 else 'them'} out."
    )


def _columns(positions: np.ndarray, labels: Labels) -> str:
    names = ", ".join(labels.column(i) for i in positions[:_NAMED].tolist())
    extra = len(positions) - _NAMED
    return names + (f" and {extra} more" if extra > 0 else "")


def _first(absent: Mask, labels: Labels) -> str:
    t, i = np.argwhere(absent)[0]
    return f"Column {labels.column(i)} has a missing value at row {labels.row(t)}"
