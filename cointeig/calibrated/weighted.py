"""Johansen's trace test with the calm dates counting for more than the wild ones.

A date's weight depends on the sizes of the shocks and not on their signs, so random
signs give the statistic's null. Derived in :doc:`/book/16-calibrated`.
"""

import numpy as np

from cointeig._arrays import Matrix, Stack, Vector
from cointeig.calibrated.flips import ROWS, flipped_walks
from cointeig.calibrated.waves import clear
from cointeig.johansen import null, vecm
from cointeig.johansen.deterministic import CASES
from cointeig.johansen.inflation import inflation
from cointeig.johansen.terms import Terms

_DEGREES, _DRAWS = 4, 200
# Or a spell of fixed prices would outweigh the rest of the sample.
_CALMEST = 0.1


def variances(shocks: Matrix) -> Vector:
    r"""The variance at each date, relative to the sample's.

    .. math:: v_t = \frac{4 \bar m_t + p \, m_t}{4 + p}

    :math:`m_t` is the mean square of the date's standardised shocks, and
    :math:`\bar m_t` its average over the :math:`\sqrt{T}` dates on either side. These
    are the weights of Student's t with four degrees of freedom and a moving scale.
    """
    from scipy.ndimage import uniform_filter1d

    rows, p = shocks.shape
    own = rows * np.mean(np.linalg.qr(shocks).Q ** 2, axis=1)
    near = uniform_filter1d(own, 2 * int(np.sqrt(rows)) + 1)
    return np.maximum((_DEGREES * near + p * own) / (_DEGREES + p), _CALMEST)


def scores(components: Matrix, lags: int, terms: Terms, weigh: bool = True) -> Vector:
    """The normal score against each rank from 0. The slowest components come first."""
    n, p = components.shape
    free, steps = vecm.fixed_columns(n, lags, CASES["constant"], terms)
    change, rows = np.diff(components, axis=0), n - 1 - lags
    short_run = np.hstack([free, *(change[lags - i : -i] for i in range(1, lags + 1))])
    # A regressor may be in any units.
    short_run /= np.linalg.norm(short_run, axis=0)
    shocks = clear(change[lags:], short_run)
    weights = (variances(shocks) ** -0.5 if weigh else np.ones(rows))[:, None]
    levels, changes = (
        np.linalg.qr(clear(weights * x, weights * short_run)).Q
        for x in (np.hstack([steps, components[lags:-1]]), change[lags:])
    )
    squares = np.linalg.svdvals(levels.T @ changes) ** 2
    traces = -rows * np.log1p(-np.minimum(squares, 1 - 1e-15))[::-1].cumsum()[::-1]
    traces /= inflation(rows, p, lags, "trace", free.shape[1] - 1)

    some = slice(None, None, max(1, rows // ROWS))
    draws = _draws(shocks[some], weights[some], steps[some])
    found = []
    for q, trace in zip(range(p, 0, -1), traces, strict=True):
        # The limit serves only to make the draws nearly normal.
        every = null.scores(np.append(trace, draws[q - 1]), np.full(_DRAWS + 1, q))
        found.append((every[0] - every[1:].mean()) / every[1:].std())
    return np.array(found)


def _draws(shocks: Matrix, weights: Matrix, steps: Matrix) -> Matrix:
    """Row q - 1: the corrected statistic of q walks made by flipping the shocks."""
    (rows, p), breaks = shocks.shape, steps.shape[1]
    constant = weights / np.linalg.norm(weights)

    def basis(x: Stack) -> Stack:
        x = weights * x
        return np.linalg.qr(x - constant @ (constant.T @ x)).Q

    batches = []
    for walks in flipped_walks(shocks, _DRAWS):
        known = np.broadcast_to(steps, (len(walks), rows, breaks))
        levels = np.concatenate([known, walks.mT[:, :-1]], axis=-1)
        batches.append(basis(np.diff(walks).mT).mT @ basis(levels))
    correlations, found = np.concatenate(batches), []
    for q in range(1, p + 1):
        part = correlations[:, :q, : breaks + q]
        trace = -rows * np.linalg.slogdet(np.eye(q) - part @ part.mT).logabsdet
        found.append(trace / inflation(rows, q, 0, "trace")[0])
    return np.array(found)
