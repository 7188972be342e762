"""Two prices of which one does the adjusting, and a contest of forecasts."""

import numpy as np
from statsmodels.regression.linear_model import OLS

import cointeig
from homework.draws.common import Draw, ar, table

HORIZON, ORIGINS = 4, range(200, 297)


def attempt(rng: np.random.Generator) -> Draw | None:
    hub = 80 + 0.6 * ar(rng, 300, 1)
    local = 5 + rng.uniform(0.8, 1.2) * hub + ar(rng, 300, rng.uniform(0.4, 0.65))
    gas = table(np.column_stack([local, hub]), ["local", "hub"])
    y = gas.to_numpy()
    if cointeig.fit_calibrated(y[:200]).rank != 1:
        return None
    outcomes, last = y[[t + HORIZON - 1 for t in ORIGINS]], y[[t - 1 for t in ORIGINS]]
    fits = (cointeig.fit_johansen(y[:t], lags=0, rank=1) for t in ORIGINS)
    means = [
        fit.model().forecast(HORIZON, estimation_error=False).mean[-1] for fit in fits
    ]
    model, naive = (outcomes - means) ** 2, (outcomes - last) ** 2
    bartlett = {"maxlags": HORIZON - 1, "use_correction": False}
    statistics = [
        OLS(d, np.ones(len(d))).fit(cov_type="HAC", cov_kwds=bartlett).tvalues[0]
        for d in (model - naive).T
    ]
    if statistics[0] > -2.2 or abs(statistics[1]) > 1.7:
        return None
    key = {
        "ratios": np.sqrt(model.mean(axis=0) / naive.mean(axis=0)),
        "statistics": statistics,
    }
    return Draw({"gas": gas}, key)
