"""Six series of four kinds, and thirty unrelated walks."""

from itertools import combinations

import numpy as np
from arch.unitroot import ADF

from homework.draws.common import Draw, ar, table

KINDS = ["I(0)", "trend", "I(1)", "I(2)"]


def _series(kind: str, rng: np.random.Generator, n: int = 400) -> np.ndarray:
    x = ar(rng, n, rng.uniform(0.75, 0.9))
    if kind == "trend":
        return x + rng.choice([-1, 1]) * rng.uniform(0.03, 0.06) * np.arange(n)
    if kind == "I(1)":
        return np.cumsum(ar(rng, n, 0.3) + rng.uniform(-0.1, 0.1))
    return np.cumsum(ar(rng, n, 1)) / 50 if kind == "I(2)" else x


def attempt(rng: np.random.Generator) -> Draw | None:
    kinds = rng.permutation(KINDS + list(rng.choice(KINDS[:3], 2))).tolist()
    series = table(np.column_stack([_series(k, rng) for k in kinds]), "abcdef")
    statistics = []
    for kind, x in zip(kinds, series.to_numpy().T, strict=True):
        tests = [ADF(x, 2), ADF(x, 2, "ct"), ADF(np.diff(x), 2)]
        statistics.append([test.stat for test in tests])
        margins = np.array(statistics[-1]) - [-2.87, -3.42, -2.87]
        k = KINDS.index(kind)
        if np.any(margins[:k] < 0.1) or np.any(margins[k : k + 1] > -0.1):
            return None

    names = [f"w{i}" for i in range(1, 31)]
    walks = table(rng.standard_normal((200, 30)).cumsum(axis=0), names)
    shares = []
    for data in (walks.to_numpy(), np.diff(walks, axis=0)):
        r = np.corrcoef(data.T)[np.triu_indices(30, 1)]
        t = np.abs(r) * np.sqrt((len(data) - 2) / (1 - r**2))
        shares.append(np.mean(t > 1.96))
    centred = (walks - walks.mean()).to_numpy().T
    residual = np.array(
        [_unit_root(a - (a @ b) / (b @ b) * b) for a, b in combinations(centred, 2)]
    )
    rates = [np.mean(residual < cut) for cut in (-2.87, -3.37)]
    if residual.min() > -4 or not 0.02 < rates[1] < 0.08 or rates[0] < 0.1:
        return None
    key = {
        "kinds": kinds,
        "statistics": statistics,
        "shares": shares,
        "rates": rates,
        "lowest": residual.min(),
    }
    return Draw({"series": series, "walks": walks}, key)


def _unit_root(x: np.ndarray) -> float:
    r = np.corrcoef(np.diff(x), x[:-1])[0, 1]
    return r * np.sqrt((len(x) - 3) / (1 - r**2))
