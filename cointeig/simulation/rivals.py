"""Other ways to forecast cointegrated series, and a rolling contest on real data."""

import warnings
from collections.abc import Callable, Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd

from cointeig._arrays import Matrix
from cointeig.autocov import autocovariances
from cointeig.dynamics.design import Design
from cointeig.dynamics.ecm import estimate
from cointeig.dynamics.forecast import extend

_J0 = 5


def random_walk(y: Matrix, steps: int) -> Matrix:
    """No change."""
    return np.tile(y[-1], (steps, 1))


def var_in_differences(y: Matrix, steps: int, lags: int) -> Matrix:
    """A vector autoregression of the changes, with a constant, by least squares."""
    design = Design.with_constant(y, np.empty((y.shape[1], 0)), lags)
    future = design.known.rows(np.zeros(steps, dtype=int))
    return extend(design, estimate(design).coefficients, future).y[-steps:]


def vecm(y: Matrix, rank: int, lags: int) -> Any:
    """statsmodels' fitted ``VECM``, with a constant in each equation."""
    from statsmodels.tsa.vector_ar.vecm import VECM

    model = VECM(y, k_ar_diff=lags, coint_rank=rank, deterministic="co").fit()
    # From NumPy 2.5 its estimates are of a complex type, with no imaginary part.
    for name, value in vars(model).items():
        if np.iscomplexobj(value):
            setattr(model, name, value.real)
    return model


def factor_model(y: Matrix, steps: int, vectors: Matrix, lags: int) -> Matrix:
    """An error-correction factor model, after Tu, Yao and Zhang.

    The changes are regressed on the last spreads. An eigenanalysis of what is left
    finds the factors, as many as come before the steepest fall in the eigenvalues, and
    a vector autoregression carries them forward.
    """
    design = Design.with_constant(y, vectors, 0)
    model = estimate(design)
    axes, roots, _ = np.linalg.svd(
        np.hstack([*autocovariances(model.residuals, _J0)[1:]])
    )
    half = len(roots) // 2
    loadings = axes[:, : np.argmin(roots[1 : half + 1] / roots[:half]) + 1]
    summed = np.cumsum(model.residuals @ loadings, axis=0)
    ahead = np.vstack([summed[-1], var_in_differences(summed, steps, lags)])
    path = [y[-1]]
    for push in np.diff(ahead, axis=0) @ loadings.T:
        spreads = path[-1] @ vectors - design.known.means[0]
        path.append(path[-1] + np.append(1, spreads) @ model.coefficients + push)
    return np.array(path[1:])


def contest(
    y: Any,
    rank: int,
    ours: Mapping[str, Callable[[Matrix], Any]],
    *,
    horizons: Sequence[int] = (1, 12),
    origins: int = 40,
    lags: Sequence[int] = (0, 1, 2, 3, 4),
) -> pd.DataFrame:
    """Mean squared errors out of sample, as ratios to the random walk's.

    Every method is fitted afresh to the rows before each of ``origins`` dates, spread
    over the second half of ``y``. ``ours`` are functions from rows to a result. The
    ratios are averaged over the series, and each rival gets whichever of ``lags``
    turns out best at each horizon.
    """
    y, steps, at = np.asarray(y, dtype=float), max(horizons), np.subtract(horizons, 1)
    squares: dict[tuple[str, int], Matrix] = {}
    for t in np.unique(np.linspace(len(y) // 2, len(y) - steps, origins).astype(int)):
        past = y[:t]
        made = {("random walk", 0): random_walk(past, steps)}
        for k in lags:
            made["VAR in differences", k] = var_in_differences(past, steps, k)
            made["VECM", k] = vecm(past, rank, k).predict(steps)
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", UserWarning)
            for name, fit in ours.items():
                made[name, 0] = fit(past).model().forecast(steps).mean
        for key, path in made.items():
            squares[key] = squares.get(key, 0) + (path - y[t : t + steps])[at] ** 2
    walk = squares.pop(("random walk", 0))
    ratios = {key: (each / walk).mean(axis=1) for key, each in squares.items()}
    table = pd.DataFrame(ratios, pd.Index(horizons, name="steps")).T
    return table.groupby(level=0, sort=False).min().T
