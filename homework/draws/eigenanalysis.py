"""Five prices with two relations that leave one price out, and a copy with holes."""

import numpy as np

import cointeig
from homework.draws.common import Draw, ar, table

TOWNS = ["north", "south", "east", "west", "centre"]


def attempt(rng: np.random.Generator) -> Draw | None:
    n, outsider = 1000, int(rng.integers(2, 5))
    trends = np.column_stack([ar(rng, n, 1) for _ in range(3)])
    values = np.empty((n, 5))
    others = [i for i in range(2, 5) if i != outsider]
    values[:, [*others, outsider]] = trends
    for i in (0, 1):
        share = rng.uniform(0.2, 0.8)
        values[:, i] = trends[:, :2] @ [share, 1 - share] + 0.5 * ar(rng, n, 0.5)
    prices = table(values + rng.uniform(150, 200, 5), TOWNS)
    holed = prices.mask(rng.random(prices.shape) < 0.1)

    fit = cointeig.fit(prices, rank=2)
    space = fit.vectors.to_numpy()
    weights = np.sum(space**2, axis=1)
    complete = holed.dropna()
    blanked = (complete - complete.mean()).reindex(holed.index).fillna(0)
    distances = [
        cointeig.subspace_distance(cointeig.fit(y, rank=2).vectors, fit.vectors)
        for y in (holed.fillna(holed.mean()), blanked)
    ]
    if weights[outsider] > 0.002 or distances[0] < 4 * distances[1]:
        return None
    key = {
        "projection": space @ space.T,
        "weights": weights,
        "outsider": TOWNS[outsider],
        "slopes": -fit.normalized(["north", "south"]).to_numpy()[2:].T,
        "distances": distances,
    }
    return Draw({"prices": prices, "holed": holed}, key)
