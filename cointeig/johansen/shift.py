"""The search for one shift in the mean that hides a relation.

A step is tried in the relations at each of 81 dates, and the date is kept at which the
likelihood of rank r + 1 is greatest. Rows are weighted by their local volatility, lest
a turbulent stretch drown the rest. The shift explains a missing relation if

1. the maximum-eigenvalue statistic for rank r is then beyond what the same search finds
   in random walks, by the table that ``scripts/johansen_shift.py`` simulates;
2. the step itself adds clearly to the likelihood, so that a relation which was missed
   for another reason is not put down to it; and
3. the statistic is also rare under the wild bootstrap, since the table holds only for
   constant volatility. This is the costly step, and few samples get as far.
"""

import json
from dataclasses import replace
from functools import cache
from importlib.resources import files

import numpy as np
from scipy.special import chdtri

from cointeig._arrays import Matrix, Stack, Vector
from cointeig.johansen import bootstrap, vecm
from cointeig.johansen.regression import Analysis, analyse
from cointeig.johansen.terms import Terms

LEVEL = 0.03
MOST_SERIES, MOST_TRENDS = 12, 6

_FRACTIONS = np.linspace(0.1, 0.9, 81)
_MOST_ROWS, _FEWEST_ROWS, _MOST_LAGS = 600, 50, 4
_DRAWS = 99
_REVERSAL = -1.0  # in standard errors
# As a single test. After the search it is a level of about 1%.
_STEP_LEVEL = 0.0003


def find_shift(y: Matrix, rank: int, terms: Terms) -> int | None:
    """The row from which a shift would explain one more relation, if there is one.

    Long samples are thinned to 600 rows. That keeps both relations and shifts, and
    what a test of a unit root learns comes from the span more than from the rows.
    """
    n, p = y.shape
    if p > MOST_SERIES or not 0 < p - rank <= MOST_TRENDS:
        return None
    if n < max(_FEWEST_ROWS, 10 * p) + terms.count(0):
        return None
    stride = -(-n // _MOST_ROWS)
    thin = np.ascontiguousarray(y[::stride])
    known = Terms(len(thin))
    if terms:
        between = terms.short_run(0).cumsum(axis=0)[::stride]
        known = Terms(len(thin), exog=np.diff(between, axis=0, prepend=0))
    if len(thin) < 10 * p + known.count(0):
        return None
    fit = _with_enough_lags(thin, known)
    model = bootstrap.restricted_model(thin, fit, rank, known)
    free, weights = model.fixed.free, _weights(model.residuals)

    components = (thin - thin.mean(axis=0)) @ fit.vectors
    (statistic,), (gain,), (row,) = search(components[None], free, weights, rank)
    if statistic / fit.inflation("max")[rank] < critical_value(p - rank):
        return None
    if gain < chdtri(rank + 1, _STEP_LEVEL):
        return None
    reached = 0
    for signs in model.signs(_DRAWS, bootstrap.SEED, _DRAWS // 4):
        drawn = search(model.samples(signs), free, weights, rank)[0]
        reached += np.sum(drawn >= statistic)
        if reached >= bootstrap.rejecting(_DRAWS, LEVEL):
            return None
    broken = replace(known, breaks=(int(row),))
    again = analyse(thin, min(fit.lags, broken.most_lags()), terms=broken)
    return _sharpen(y @ again.vectors[:, : rank + 1], row * stride)


def search(
    samples: Stack, free: Matrix, weights: Vector, rank: int
) -> tuple[Vector, Vector, np.ndarray]:
    """For each sample: the statistic, the step's likelihood ratio, and the row.

    ``free`` holds the unrestricted terms on the rows that the lags leave. A step's
    products with the model's columns are their sums from its row on, so one
    factorisation serves every date.
    """
    (count, n, p), rows = samples.shape, len(free)
    lags, change = n - 1 - rows, np.diff(samples, axis=1)
    lagged = [change[:, lags - i : n - 1 - i] for i in range(1, lags + 1)]
    fixed = np.broadcast_to(free, (count, *free.shape))
    z = np.concatenate([fixed, *lagged, samples[:, lags:-1], change[:, lags:]], axis=2)
    z *= weights[:, None]
    lower = np.linalg.cholesky(z.mT @ z)
    z *= weights[:, None]
    starts = np.unique((_FRACTIONS * rows).round().astype(int))
    sums = np.add.reduceat(z, starts, axis=1)[:, ::-1].cumsum(axis=1)[:, ::-1]
    shares = sums @ np.linalg.inv(lower).mT
    length = np.sqrt(
        (weights[::-1] ** 2).cumsum()[::-1][starts]
        - np.sum(shares[..., :-p] ** 2, axis=2)
    )

    # The changes' correlations with the levels, and with what is new in each step.
    changes = lower[:, -p:, -2 * p :]
    white = np.linalg.solve(np.linalg.cholesky(changes @ changes.mT), changes)
    levels, step = white[..., :p], shares[..., -p:] @ white[..., p:].mT
    step /= length[..., None]
    step = np.concatenate([step, np.zeros((count, 1, p))], axis=1)  # and with none
    explained = (levels @ levels.mT)[:, None] + step[..., None] * step[..., None, :]
    each = -rows * np.log1p(-np.linalg.eigvalsh(explained)[..., p - rank - 1 :])
    best = each[:, :-1].sum(axis=2).argmax(axis=1)
    chosen = each[np.arange(count), best]
    return chosen[:, 0], (chosen - each[:, -1]).sum(axis=1), starts[best] + lags


@cache
def critical_value(trends: int) -> float:
    """What the search exceeds in a share ``LEVEL`` of samples of so many walks."""
    table = json.loads((files(__package__) / "shift.json").read_text())
    return table["critical_values"][trends - 1]


def _with_enough_lags(y: Matrix, terms: Terms) -> Analysis:
    """BIC's lags, and more while the residuals tend to reverse at the next lag.

    Reversals that the lags miss make noisy walks look stationary. Pooled over the
    series, they show long before a criterion would pay for another matrix.
    """
    p = y.shape[1]
    most = min(_MOST_LAGS, vecm.default_max_lags(len(y), p, terms))
    fit = analyse(y, criterion="bic", max_lags=most, terms=terms)
    while (lag := fit.lags + 1) <= most:
        white = np.linalg.qr(bootstrap.restricted_model(y, fit, p, terms).residuals)[0]
        if np.sum(white[lag:] * white[:-lag]) * np.sqrt(fit.rows / p) > _REVERSAL:
            break
        fit = analyse(y, lag, terms=terms)
    return fit


def _weights(residuals: Matrix) -> Vector:
    """One over the residuals' size in the quarter of the sample around each row."""
    rows = len(residuals)
    squares = np.sum(np.linalg.qr(residuals)[0] ** 2, axis=1)
    window = np.bartlett(rows // 8 * 2 + 3)
    near = np.convolve(np.ones(rows), window, "same")
    return np.sqrt(near / np.convolve(squares, window, "same"))


def _sharpen(errors: Matrix, near: int) -> int:
    """The row near this one at which a change in the errors' means fits best."""
    n = len(errors)
    sums = np.linalg.qr(errors - errors.mean(axis=0))[0].cumsum(axis=0)
    rows = np.arange(max(near - n // 10, n // 10), min(near + n // 10, n - n // 10) + 1)
    fit = np.sum(sums[rows - 1] ** 2, axis=1) / (rows * (n - rows))
    return int(rows[fit.argmax()])
