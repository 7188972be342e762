"""The words in which :func:`cointeig.fit` doubts its own answer."""

import math

import numpy as np

from cointeig._arrays import Matrix, Vector
from cointeig.calibrated import rule as calibrated
from cointeig.calibrated.null import MAX_SERIES
from cointeig.exceptions import InputError
from cointeig.unitroot import spurious
from cointeig.unitroot.rules import Rule
from cointeig.validation.labels import Labels

_FAR = 0.005


def rank_warning(
    rule: Rule, n: int, p: int, rank: int, detrend: int | None
) -> tuple[str, ...]:
    """A warning if the last relation found is one that random walks would also give."""
    walks, degree = p - rank + 1, detrend or 0
    if rank == 0 or not spurious.is_checked(rule):
        return ()
    if not spurious.is_fooled(rule, n, walks, degree):
        return ()
    subject = "A random walk" if walks == 1 else f"{walks} independent random walks"
    cure = ""
    if rule.name == "acf":
        rows = _two_digits_up(spurious.safe_rows(rule, walks, degree))
        cure = f" To rule that out it needs about {rows} rows."
    return (
        f"Rank {rank} may be too high. {subject} of {n} rows would pass the same rule "
        f"more than 5% of the time.{cure} Compare with cointeig.fit_calibrated, which "
        "allows for the number of series and rows.",
    )


def fast_trend_warning(
    components: Matrix, persistence: Vector, rank: int, detrend: int | None
) -> tuple[str, ...]:
    """A warning if a component that is used as a trend is far faster than walks are.

    The least persistent trend is screened cheaply, and the calibrated test confirms.
    """
    n, p = components.shape
    q = p - rank
    if q == 0 or p > MAX_SERIES:
        return ()
    i = int(persistence[:q].argmin())
    steps = np.diff(components[:, i])
    speed = steps @ steps / (2 * components[:, i].var())
    # The fastest combination of q walks passes this a few times in a thousand.
    if speed < 10 * (q + (detrend or 0)) + 15:
        return ()
    try:
        found = calibrated.decide(calibrated.analyse(components), _FAR).rank
    except InputError:
        return ()
    if found <= rank:
        return ()
    walks = "a random walk" if q == 1 else f"any combination of {q} random walks"
    return (
        f"Rank {rank} may be too low. Component x{i + 1} is used as a trend, but it "
        f"returns to its mean far faster than {walks} of {n} rows would. It may be a "
        "slow error. Compare with cointeig.fit_calibrated, which finds those.",
    )


def unchecked_note(rule: Rule, rank: int) -> tuple[str, ...]:
    """A note if :func:`rank_warning` was silent only because it cannot tell."""
    if rank == 0 or spurious.is_checked(rule):
        return ()
    return (
        f"With rule={rule.name!r} no check was made of how often independent random "
        "walks would give this rank. Compare with cointeig.fit_calibrated.",
    )


def scale_warning(values: Matrix, labels: Labels) -> tuple[str, ...]:
    """A warning if the columns' units differ enough to steer the eigenanalysis."""
    found = spurious.unequal_scales(values)
    if found is None:
        return ()
    large, small, ratio = found
    return (
        f"The columns' scales differ: {labels.column(large)} typically changes "
        f"by {float(f'{ratio:.2g}'):g} times as much as {labels.column(small)}, "
        "and the paper's rank and vectors depend on the units. Put the series in like "
        "units, or use cointeig.fit_calibrated, which ignores units.",
    )


def _two_digits_up(number: int) -> int:
    unit = 10 ** max(len(str(number)) - 2, 0)
    return unit * math.ceil(number / unit)
