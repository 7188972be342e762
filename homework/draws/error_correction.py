"""A pump price that follows its cost up faster than down."""

import numpy as np
from statsmodels.regression.linear_model import OLS

import cointeig
from homework.draws.common import Draw, ar, table


def attempt(rng: np.random.Generator) -> Draw | None:
    n, slope = 600, rng.choice([1, rng.uniform(0.75, 0.9)])
    up, down = rng.uniform(0.35, 0.5), rng.uniform(0.06, 0.12)
    cost = 100 + ar(rng, n, 1)
    pump = np.full(n, 60 + slope * cost[0])
    for t, shock in enumerate(0.5 * rng.standard_normal(n - 1)):
        gap = pump[t] - 60 - slope * cost[t]
        pump[t + 1] = pump[t] - (down if gap > 0 else up) * gap + shock
    fuel = table(np.column_stack([pump, cost]), ["pump", "cost"])

    fit = cointeig.fit_calibrated(fuel)
    if fit.rank != 1:
        return None
    inference = fit.infer("pump")
    lower, upper = (-end.loc["cost", "pump"] for end in inference.conf_int()[::-1])
    estimate = -inference.weights.loc["cost", "pump"]
    pvalue = inference.test([1, -1]).pvalue
    spread = (fuel.pump - estimate * fuel.cost).to_numpy()
    z, changes = (spread - spread.mean())[:-1], np.diff(fuel, axis=0).T
    ones = np.ones(n - 1)
    linear = [OLS(change, np.column_stack([ones, z])).fit() for change in changes]
    # With z and its positive part, the second coefficient is the difference in speeds.
    kinked = OLS(changes[0], np.column_stack([ones, z, np.maximum(z, 0)])).fit()
    if (
        inference.warnings
        or not lower < slope < upper
        or not (pvalue > 0.1 if slope == 1 else pvalue < 0.01)
        or abs(linear[1].tvalues[1]) > 1.6
        or kinked.tvalues[2] < 3
    ):
        return None
    key = {
        "interval": [lower, estimate, upper],
        "complete": slope == 1,
        "alpha": [line.params[1] for line in linear],
        "t_ratios": [line.tvalues[1] for line in linear],
        "speeds": [kinked.params[1] + kinked.params[2], kinked.params[1]],
        "t_difference": kinked.tvalues[2],
    }
    return Draw({"fuel": fuel}, key)
