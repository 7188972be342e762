"""The wild bootstrap of Johansen's tests (Cavaliere, Rahbek and Taylor, 2014).

To test rank r, fit the model at rank r, and run it forward on its own residuals with
the sign of each date's drawn at random. The new samples have rank r, and the data's
dynamics, terms and volatility, so their statistics show what chance alone produces.

As in the tables, ``"constant"`` does not presume a drift, nor ``"trend"`` quadratic
growth, so the samples have none. The estimate of a drift that is absent is large
enough to make the test reject too often.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from cointeig._arrays import Matrix, Seed, Stack
from cointeig._progress import progress
from cointeig.johansen import vecm
from cointeig.johansen.deterministic import CASES, Deterministic
from cointeig.johansen.moments import moments
from cointeig.johansen.null import RankTest
from cointeig.johansen.regression import Analysis, analyse
from cointeig.johansen.terms import Terms

SEED = 2014

# Samples that grow by more than this factor are collinear to rounding.
_EXPLODES = 1e4
# The numbers held at once, and the fewest that one step of the recursion should give.
_BATCH, _STEP = 2_000_000, 32
_FIRST_DRAWS, _FAR = 19, 6.0


class Model(NamedTuple):
    """The model at one rank, as an autoregression of the canonical components."""

    start: Matrix
    """The first ``lags + 1`` rows."""
    slopes: Matrix
    """From the last ``lags + 1`` rows, oldest first and end to end, to the next."""
    push: Matrix
    """What the deterministic terms and regressors add to each later row."""
    residuals: Matrix
    fixed: vecm.Fixed
    rank: int

    def root(self) -> float:
        """The largest modulus of a root. That of a sound model's trends is 1."""
        size, p = self.slopes.shape
        companion = np.hstack([np.eye(size, size - p, -p), self.slopes])
        return float(np.abs(np.linalg.eigvals(companion)).max())

    def samples(self, signs: Matrix) -> Stack:
        """One sample for each row of ``signs``."""
        (rows, p), past = self.push.shape, len(self.start)
        y = np.empty((len(signs), past + rows, p))
        y[:, :past] = self.start
        np.multiply(signs[:, :, None], self.residuals, out=y[:, past:])
        y[:, past:] += self.push
        flat, known = y.reshape(len(y), -1), past * p
        # With few series, several rows at once: each is linear in the past and shocks.
        ahead = np.eye(known + max(1, _STEP // p) * p)
        for t in range(known, len(ahead), p):
            ahead[:, t : t + p] += ahead[:, t - known : t] @ self.slopes
        step = len(ahead) - known
        for t in range(known, flat.shape[1], step):
            window = flat[:, t - known : t + step]
            size = window.shape[1]
            if step == p:
                window[:, known:] += window[:, :known] @ self.slopes
            else:
                window[:, known:] = window @ ahead[:size, known:size]
        return y

    def statistics(self, samples: Stack) -> Matrix:
        """The trace and maximum-eigenvalue statistics for this rank: two rows."""
        (rows, p), lags = self.push.shape, len(self.start) - 1
        order = vecm.column_order(p, lags, self.fixed)
        gram = moments(samples, np.hstack(self.fixed), lags)[0]
        cleared = self.fixed.free.shape[1] + p * lags
        lower = np.linalg.cholesky(gram[:, order[:, None], order])
        ratio = np.linalg.solve(lower[:, -p:, -p:], lower[:, -p:, cleared:-p])
        odds = np.linalg.eigvalsh(ratio @ ratio.mT)[:, : p - self.rank]
        each = rows * np.log1p(odds)
        return np.array([each.sum(axis=1), each[:, -1]])

    def signs(self, draws: int, seed: int, first: int) -> Iterator[Matrix]:
        """Random signs, in the same however they are batched.

        Batches grow from ``first``. A model whose samples would grow too fast to be
        analysed raises ``LinAlgError``, as their analysis would.
        """
        rows, p = self.push.shape
        if self.root() > _EXPLODES ** (1 / rows):
            raise np.linalg.LinAlgError("The model is explosive.")
        width = p * (len(self.start) + 1) + sum(part.shape[1] for part in self.fixed)
        most = max(1, _BATCH // max(rows * p, width**2))
        ends = [0]
        while (done := ends[-1]) < draws:
            ends.append(min(done + min(max(first, 2 * done), most), draws))
        rng = np.random.default_rng([seed, self.rank])
        for size in progress(np.diff(ends), f"bootstrap at rank {self.rank}"):
            yield np.where(rng.random((size, rows)) < 0.5, -1.0, 1.0)

    def draws(self, draws: int, seed: int) -> Matrix:
        """:meth:`statistics` of so many samples."""
        batches = self.signs(draws, seed, draws)
        return np.hstack([self.statistics(self.samples(signs)) for signs in batches])


def restricted_model(
    y: Matrix, analysis: Analysis, rank: int, terms: Terms | None = None
) -> Model:
    """The maximum-likelihood estimates at ``rank``, in the canonical coordinates.

    The statistics do not depend on the coordinates, and in these the levels are
    uncorrelated, so that moment matrices keep their digits.
    """
    (n, p), lags, case = y.shape, analysis.lags, CASES[analysis.deterministic]
    fixed = vecm.fixed_columns(n, lags, case, terms)
    centre = y.mean(axis=0) * bool(case.free or case.restricted)
    z = (y - centre) @ analysis.vectors
    inside = analysis.shifts
    if analysis.restricted is not None:
        moved = 0 if case.free else centre @ analysis.vectors
        inside = np.vstack([analysis.restricted + moved, inside])
    alpha = analysis.adjustment[:, :rank].T @ analysis.vectors
    pull = fixed.restricted @ inside[:, :rank] @ alpha

    change = np.diff(z, axis=0)
    lagged = [change[lags - i : n - 1 - i] for i in range(1, lags + 1)]
    design, free = np.hstack([fixed.free, *lagged]), fixed.free.shape[1]
    size = np.linalg.norm(design, axis=0)
    target = change[lags:] - z[lags:-1, :rank] @ alpha - pull
    weights = np.linalg.lstsq(design / size, target)[0] / size[:, None]
    residuals = target - design @ weights
    push = pull + fixed.free @ weights[:free]
    if case.free and not (case.restricted or case.dominant):
        # The part of the highest power that the relations cannot absorb is growth.
        top = case.free - 1
        growth = weights[top].copy()
        if top == 0 and terms:
            regressors = slice(1, free - len(terms.breaks) * (lags + 1))
            growth += fixed.free[:, regressors].mean(axis=0) @ weights[regressors]
        growth -= np.linalg.lstsq(alpha.T, growth)[0] @ alpha
        push -= np.outer(fixed.free[:, top], growth)

    gamma = weights[free:].reshape(lags, p, p)
    slopes = np.zeros((lags + 1, p, p))
    slopes[0] = np.eye(p) + np.eye(p, rank) @ alpha
    slopes[:-1] += gamma
    slopes[1:] -= gamma
    residuals -= residuals.mean(axis=0)
    oldest_first = slopes[::-1].reshape(-1, p)
    return Model(z[: lags + 1], oldest_first, push, residuals, fixed, rank)


def rejecting(draws: int, level: float) -> int:
    """A test rejects if fewer draws than this reach its statistic."""
    return int(level * (draws + 1) + 1e-9)


def draw_seed(rng: Seed) -> int:
    """One number, from which each rank's signs follow whatever the others used."""
    return int(np.random.default_rng(SEED if rng is None else rng).integers(2**63))


def rank(
    y: Matrix,
    lags: int | None = None,
    draws: int = 399,
    level: float = 0.05,
    rng: Seed = SEED,
    *,
    deterministic: Deterministic = "constant",
    test: RankTest = "trace",
    terms: Terms | None = None,
    hurry: bool = False,
) -> int:
    """The rank that ``fit_johansen`` finds with ``bootstrap=draws``, for simulations.

    ``lags=None`` chooses them by BIC. Drawing stops once the draws to come cannot
    change a decision. ``hurry`` also rejects a statistic whose cube root lies six
    standard deviations above those of the first 19 draws. That is not exact, but with
    many relations it saves most of the work.
    """
    analysis = analyse(y, lags, deterministic, criterion="bic", terms=terms)
    seed, limit = draw_seed(rng), rejecting(draws, level)
    for r, statistic in enumerate(analysis.statistics(test)):
        model = restricted_model(y, analysis, r, terms)
        try:
            rejected = _rejects(model, statistic, test, draws, limit, seed, hurry)
        except np.linalg.LinAlgError:
            rejected = analysis.pvalues(test, correction=True)[r] < level
        if not rejected:
            return r
    return y.shape[1]


def _rejects(
    model: Model,
    statistic: float,
    test: RankTest,
    draws: int,
    limit: int,
    seed: int,
    hurry: bool,
) -> bool:
    found = np.empty(0)
    for signs in model.signs(draws, seed, _FIRST_DRAWS):
        batch = model.statistics(model.samples(signs))[int(test == "max")]
        found = np.append(found, batch)
        reached = np.sum(found >= statistic)
        if reached >= limit or reached + draws - len(found) < limit:
            break
        roots = np.cbrt(found)
        far = np.cbrt(statistic) > roots.mean() + _FAR * roots.std()
        if hurry and len(found) >= _FIRST_DRAWS and far:
            break
    return bool(reached < limit)
