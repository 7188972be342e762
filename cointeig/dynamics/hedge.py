"""How far a forecast should trust relations that were found among many series.

The vectors were chosen to make the spreads return in the sample, so they return less
well after it, and those of too high a rank not at all. Trial forecasts measure the
loss. Explained in :doc:`/book/20-forecasts`.
"""

from dataclasses import dataclass, replace

import numpy as np

from cointeig._arrays import Matrix
from cointeig.dynamics.design import Known
from cointeig.dynamics.ecm import Ecm, estimate
from cointeig.dynamics.forecast import forecast

_TRIALS, _HELD_BACK = 16, 0.3


@dataclass(frozen=True, eq=False)
class Hedge:
    """The same model without relations, and the weight left on the one with them."""

    plain: Ecm
    trust: float

    def mix(
        self, mean: Matrix, variance: Matrix, future: Known, estimation_error: bool
    ) -> tuple[Matrix, Matrix]:
        """The weighted means of the two models' forecasts and of their variances."""
        other, its = forecast(self.plain, _without_relations(future), estimation_error)
        w = self.trust
        return w * mean + (1 - w) * other, w * variance + (1 - w) * its


def hedge(model: Ecm) -> Hedge | None:
    """The hedge of a shrunk model, or ``None`` if it needs none or can have none."""
    design = model.design
    rows, p = model.residuals.shape
    first = int((1 - _HELD_BACK) * rows)
    if model.prior is None or not design.beta.size or first <= design.free + p + 1:
        return None
    bare = replace(
        design, beta=design.beta[:, :0], known=_without_relations(design.known)
    )
    plain = estimate(bare, shrink=True)
    cuts = np.unique(np.linspace(first, rows, _TRIALS + 1).astype(int))
    scale = design.changes().std(axis=0)
    found = _slope(_trials(model, cuts) / scale, _trials(plain, cuts) / scale)
    # These rows may suit the relations better or worse than most. In the sample too.
    fitted = np.stack([model.residuals, plain.residuals]) / scale
    luck = _slope(*fitted[:, first:]) - _slope(*fitted)
    trust = round(float(np.clip(found - luck, 0, 1)), 2)
    return Hedge(plain, trust) if trust < 1 else None


def _slope(errors: Matrix, plain: Matrix) -> float:
    """The weight on the first model that would have made the errors least."""
    gain = plain - errors
    return float(np.sum(plain * gain) / np.sum(gain**2))


def _trials(model: Ecm, cuts: np.ndarray) -> Matrix:
    """One-step errors between each cut and the next, from the rows before it alone.

    The vectors are fitted again too: each spread loses whatever the trends explain
    of it before the cut, which over the whole sample is nothing.
    """
    design, r = model.design, model.design.beta.shape[1]
    assert model.prior is not None
    weights, centre = model.prior
    z, changes = design.regressors(), design.changes()
    spreads = slice(design.free, design.free + r)
    known, levels = z[:, : spreads.stop], design.levels(design)
    levels = levels - known @ _solve(known.T @ known, known.T @ levels)
    columns = np.hstack([z, levels, changes])
    m, p = centre.shape
    trends = np.r_[: design.free, m : m + levels.shape[1]]
    gram, errors = columns[: cuts[0]].T @ columns[: cuts[0]], []
    for block in np.split(columns, cuts)[1:-1]:
        regressors = np.eye(len(gram), m)
        regressors[trends, spreads] -= _solve(
            gram[trends][:, trends], gram[trends, spreads]
        )
        cross = regressors.T @ gram
        own = cross @ regressors
        step = _solve(own + weights.T @ weights, cross[:, -p:] - own @ centre)
        errors.append(block[:, -p:] - block @ regressors @ (centre + step))
        gram += block.T @ block
    return np.vstack(errors)


def _solve(gram: Matrix, cross: Matrix) -> Matrix:
    """Normal equations in any units. A pulse that is yet to come gets no weight."""
    scale = np.sqrt(gram.diagonal())[:, None]
    scale[scale == 0] = 1
    unit = gram / scale / scale.T + 1e-12 * np.eye(len(gram))
    return np.linalg.solve(unit, cross / scale) / scale


def _without_relations(known: Known) -> Known:
    return known._replace(means=known.means[:, :0])
