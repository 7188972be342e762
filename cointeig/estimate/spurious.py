"""The words in which :func:`cointeig.fit` doubts its own answer."""

import math

from cointeig._arrays import Matrix
from cointeig.unitroot import spurious
from cointeig.unitroot.rules import Rule
from cointeig.validation.labels import Labels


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
