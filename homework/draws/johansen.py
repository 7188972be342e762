"""Three rates whose one relation shifts its mean, and a table of eigenvalues."""

import numpy as np

import cointeig
from homework.draws.common import Draw, ar, table

NAMES = ["loan", "deposit", "bond"]
CRITICAL = np.array([47.86, 29.80, 15.49, 3.84])


def attempt(rng: np.random.Generator) -> Draw | None:
    rank, rows = int(rng.integers(1, 3)), 120
    steps = rng.uniform([25, 9, 4, 0.5], [50, 30, 10, 3])
    published = table(np.sort(1 - np.exp(-steps / rows))[::-1], ["eigenvalue"])
    trace = np.cumsum(-rows * np.log1p(-published.eigenvalue.to_numpy())[::-1])[::-1]
    margins = (trace - CRITICAL) * np.where(np.arange(4) < rank, 1, -1)
    if margins[: rank + 1].min() < 1:
        return None

    n, share = 300, rng.choice([0.25, 0.5, 0.75])
    deposit, bond = 6 + 0.1 * ar(rng, n, 1), 7 + 0.1 * ar(rng, n, 1)
    error = 0.05 * ar(rng, n, 0.75)
    loan = 2 + share * deposit + (1 - share) * bond + error
    calm = table(np.column_stack([loan, deposit, bond]), NAMES)
    # Phased in at the error's own speed, as the error-correction model has it.
    shift = 0.8 * (1 - 0.75 ** np.maximum(np.arange(n) - 149, 0))
    shifted = table(calm.to_numpy() + np.outer(shift, [1, 0, 0]), NAMES)
    fits = [
        cointeig.fit_johansen(y, lags=0, correction=True, breaks=breaks)
        for y, breaks in ((shifted, None), (shifted, [150]), (calm, None))
    ]
    if [fit.rank for fit in fits] != [0, 1, 1]:
        return None
    tests = [fits[2].restrict([1, -s, s - 1]) for s in (0.25, 0.5, 0.75)]
    if sorted(np.digitize([t.pvalue for t in tests], [0.01, 0.1])) != [0, 0, 2]:
        return None
    key = {
        "trace": trace,
        "rank": rank,
        "statistics": [test.statistic for test in tests],
        "pvalues": [test.pvalue for test in tests],
        "share": share,
        "largest": [fit.eigenvalues[0] for fit in fits[:2]],
    }
    return Draw({"published": published, "rates": calm, "taxed": shifted}, key)
