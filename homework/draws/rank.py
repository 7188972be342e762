"""Six series with one error too slow for the paper's threshold."""

from functools import cache

import numpy as np

import cointeig
from cointeig.rank import autocorrelations
from cointeig.simulation.processes import random_rotation
from cointeig.wmatrix import w_matrix
from homework.draws.common import Draw, ar, table

N = 1000


@cache
def _null(q: int) -> np.ndarray:
    """The least persistence among the components of q walks."""
    rng = np.random.default_rng(q)
    least = []
    for _ in range(1000):
        y = rng.standard_normal((N, q)).cumsum(axis=0)
        components = y @ np.linalg.eigh(w_matrix(y, 5))[1]
        least.append(autocorrelations(components, 20).mean(axis=0).min())
    return np.array(least)


def attempt(rng: np.random.Generator) -> Draw | None:
    fast = int(rng.integers(1, 4))
    phis = [1] * (5 - fast) + [0.91, *rng.uniform(0.2, 0.7, fast)]
    hidden = np.column_stack([ar(rng, N, phi) for phi in phis])
    y = table(hidden @ random_rotation(6, rng), "abcdef")
    fit = cointeig.fit(y)
    ordered = np.sort(fit.persistence)
    slow, null = ordered[fast], _null(6 - fast)
    if (
        fit.rank != fast
        or not 0.33 < slow < min(0.45, np.quantile(null, 0.005))
        or ordered[fast + 1] < np.quantile(_null(5 - fast), 0.25)
        or cointeig.fit_calibrated(y).rank != fast + 1
    ):
        return None
    key = {
        "rule_rank": fast,
        "window": ordered[fast - 1 : fast + 1],
        "null_mean": null.mean(),
        "null_sd": null.std(),
        "next": ordered[fast : fast + 2],
    }
    return Draw({"system": y}, key)
