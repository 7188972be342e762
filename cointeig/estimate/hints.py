"""Warnings that the data call for a term which was not declared."""

from dataclasses import replace

import numpy as np
import pandas as pd
from scipy.special import fdtrc

from cointeig.exceptions import InputError
from cointeig.johansen.shift import find_shift
from cointeig.johansen.terms import Terms
from cointeig.validation.breaks import break_key
from cointeig.validation.labels import Labels
from cointeig.validation.sample import Sample
from cointeig.validation.seasons import find_phases

_ESTIMATORS = "fit_calibrated or fit_johansen"
_SEASON_ROWS, _CYCLES = 480, 4
_STRONG, _FALSE_SEASONS, _NEARLY = 0.25, 1e-4, 0.8
# The cycles to try, for rows up to so many days apart.
_PERIODS = {0.05: (24,), 1.5: (5, 7), 8: (52,), 32: (12,), 93: (4,), 185: (2,)}
_UNDATED = (4, 5, 7, 12, 24)


def hints(sample: Sample, rank: int, terms: Terms) -> tuple[str, ...]:
    """Sentences on a shift that would explain a missing relation, and on seasons.

    Both checks ignore units, and read a few hundred rows however long the sample. A
    shift is sought only in the middle 80% of a sample of at least 50 rows, and 10 for
    each series, with at most 12 series, at most 6 trends left at this ``rank``, and no
    break declared. Seasons are sought in the last 480 rows.
    """
    shift = () if terms.breaks else _shift(sample, rank, terms)
    return shift + (() if terms.seasons else _seasons(sample, terms))


def _shift(sample: Sample, rank: int, terms: Terms) -> tuple[str, ...]:
    try:
        with np.errstate(divide="raise", invalid="raise"):
            row = find_shift(sample.values, rank, terms)
    except (InputError, np.linalg.LinAlgError, FloatingPointError):
        return ()  # The model fits exactly or explodes, so its likelihood says nothing.
    if row is None:
        return ()
    key = break_key(sample, row)
    when = key if isinstance(key, str) else f"row {key}"
    return (
        f"A shift in the mean at about {when} may hide a relation: "
        f"{'one more' if rank else 'one'} appears with a step there, more clearly than "
        "the search for the date would explain. If something happened then, pass "
        f"breaks=[{key!r}] to {_ESTIMATORS}. Their tests take the date as known, so "
        "they will overstate the evidence.",
    )


def _seasons(sample: Sample, terms: Terms) -> tuple[str, ...]:
    """A hint if seasonal means explain a large and significant share of the changes."""
    recent = _recent(sample)
    change = np.diff(recent.values, axis=0)
    change -= change.mean(axis=0)
    if terms.exog is not None:
        x = terms.exog[-len(change) :] - terms.exog[-len(change) :].mean(axis=0)
        x /= np.maximum(np.linalg.norm(x, axis=0), 1e-300)
        change -= x @ np.linalg.lstsq(x, change)[0]
    rows, p = change.shape
    total = np.einsum("ti,ti->i", change, change)
    total[total == 0] = np.inf
    dated = isinstance(recent.labels.index, pd.DatetimeIndex | pd.PeriodIndex)
    found = []
    for period in _periods(recent.labels.index) if dated else _UNDATED:
        if rows < _CYCLES * period:
            continue
        plain = recent.kept is None and not dated
        phases = np.arange(rows + 1) % period if plain else find_phases(recent, period)
        member = (phases[1:] == np.arange(period)[:, None]) * 1.0
        counts = member.sum(axis=1)
        if not counts.all():
            continue
        shares = (1 / counts) @ (member @ change) ** 2 / total
        i = int(shares.argmax())
        left = max(1 - shares[i], 1e-12) / (rows - period)
        pvalue = fdtrc(period - 1, rows - period, shares[i] / (period - 1) / left)
        share = 1 - left * (rows - 1)  # the adjusted R squared
        if share >= _STRONG and pvalue < _FALSE_SEASONS / p:
            found.append((period, share, i))
    if not found:
        return ()
    # A multiple of the true cycle fits as well as the cycle does.
    best = max(share for _, share, _ in found)
    period, share, i = next(one for one in found if one[1] >= _NEARLY * best)
    return (
        f"Column {sample.labels.column(i)} is strongly seasonal: a cycle of {period} "
        f"rows explains {share:.0%} of the variance of its changes, which can distort "
        f"the rank. Pass seasons={period} to {_ESTIMATORS}, or use adjusted series.",
    )


def _recent(sample: Sample) -> Sample:
    if len(sample.values) <= _SEASON_ROWS:
        return sample
    index, kept = sample.labels.index, sample.kept
    if kept is not None:
        kept = kept[np.flatnonzero(kept)[-_SEASON_ROWS] :]
    labels = Labels(None, None if index is None else index[-_SEASON_ROWS:])
    return replace(
        sample, values=sample.values[-_SEASON_ROWS:], labels=labels, kept=kept
    )


def _periods(index: pd.Index) -> tuple[int, ...]:
    some = index[-15:]
    dates = some.to_timestamp() if isinstance(some, pd.PeriodIndex) else some
    days = np.median(np.diff(dates.as_unit("us").asi8)) / 86_400e6
    return next((found for gap, found in _PERIODS.items() if days <= gap), ())
