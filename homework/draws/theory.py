"""An error that nears a unit root as the sample grows."""

import numpy as np
import pandas as pd
from scipy.signal import lfilter
from scipy.stats import linregress

from homework.draws.common import Draw

SIZES = [250, 500, 1000, 2000, 4000]


def attempt(rng: np.random.Generator) -> Draw | None:
    gamma, stream = round(rng.uniform(0.25, 0.5), 2), int(rng.integers(10**9))
    logs = []
    for n in SIZES:
        shocks = np.random.default_rng([stream, n]).standard_normal((200, n, 2))
        w = shocks[..., 0].cumsum(axis=1)
        u = lfilter([1], [1, n**-gamma - 1], shocks[..., 1])
        cross = np.mean(w * u, axis=1) - w.mean(axis=1) * u.mean(axis=1)
        # The principal axes of a 2 by 2 covariance matrix, in closed form.
        angle = np.arctan2(2 * cross, w.var(axis=1) - u.var(axis=1)) / 2
        logs.append(np.log(np.abs(np.sin(angle))))
    line = linregress(np.repeat(np.log(SIZES), 200), np.ravel(logs))
    if abs(line.slope - (gamma - 1)) > 2 * line.stderr:
        return None
    key = {
        "means": np.mean(logs, axis=1),
        "slope": line.slope,
        "stderr": line.stderr,
        "needed": np.exp((np.log(0.001) - line.intercept) / line.slope),
    }
    return Draw({"settings": pd.DataFrame({"gamma": [gamma], "stream": [stream]})}, key)
