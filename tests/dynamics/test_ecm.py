"""The model's numerics against literal formulas, statsmodels and simulation."""

from dataclasses import replace

import numpy as np
import pytest
import statsmodels.api as sm
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.linalg import null_space

from cointeig.dynamics import longrun, responses
from cointeig.dynamics.design import Design, choose_lags, independent
from cointeig.dynamics.ecm import estimate
from cointeig.dynamics.forecast import extend, forecast
from cointeig.dynamics.hedge import hedge
from cointeig.eigen import eigenanalysis
from cointeig.exceptions import InputError
from cointeig.simulation import futures
from cointeig.simulation.stress import error_correction, simple, walks


def model_of(n=300, p=4, r=2, lags=2, seed=0, shrink=False):
    system = error_correction(n, p, r, rng=seed)
    return estimate(Design.with_constant(system.y, system.space, lags), shrink)


def ahead(model, steps):
    return model.design.known.rows(np.zeros(steps, dtype=int))


def test_each_equation_is_least_squares():
    model = model_of()
    y, beta = model.design.y, model.design.beta
    d = np.diff(y, axis=0)
    x = sm.add_constant(np.hstack([y[2:-1] @ beta, d[1:-1], d[:-2]]))
    for i in range(4):
        ols = sm.OLS(d[2:, i], x).fit()
        assert model.alpha[i] == pytest.approx(ols.params[1:3])
        assert model.alpha_stderr()[i] == pytest.approx(ols.bse[1:3])
        assert model.gammas[:, i].ravel() == pytest.approx(ols.params[3:])


@settings(max_examples=20, deadline=None, derandomize=True)
@given(st.integers(0, 4), st.integers(0, 3), st.integers(0, 99), st.booleans())
def test_grangers_representation(r, lags, seed, shrink):
    model = model_of(r=r, lags=lags, seed=seed, shrink=shrink)
    impact = longrun.long_run_impact(model)
    left, right = null_space(model.design.beta.T), null_space(model.alpha.T)
    gamma = np.eye(4) - model.gammas.sum(axis=0)
    literal = left @ np.linalg.inv(right.T @ gamma @ left) @ right.T
    assert impact == pytest.approx(literal, abs=1e-8)
    far = responses.responses(model, 400, np.eye(4))[-1]
    assert far == pytest.approx(impact, abs=1e-7)
    steps = np.diff(longrun.permanent(model)[lags:], axis=0)
    shocks = model.residuals + model.coefficients[0]
    assert steps == pytest.approx(shocks @ impact.T, abs=1e-7)


@pytest.mark.parametrize(("r", "lags"), [(0, 1), (1, 0), (2, 1), (2, 3), (4, 2)])
def test_largest_root_is_that_of_the_levels_beside_the_unit_roots(r, lags):
    model = model_of(r=r, lags=lags)
    pi = model.alpha @ model.design.beta.T
    padded = [-np.eye(4) - pi, *model.gammas, np.zeros((4, 4))]
    top = np.hstack([*np.diff(padded, axis=0)])
    roots = np.linalg.eigvals(np.vstack([top, np.eye(4 * lags, 4 * lags + 4)]))
    others = roots[np.argsort(abs(roots - 1))[4 - r :]]
    assert longrun.largest_root(model) == pytest.approx(abs(others).max())


@pytest.mark.parametrize("ar", [-0.8, 0.1, 0.5, 0.99])
def test_half_life_without_lags_is_the_textbooks(ar):
    system = simple(3000, 2, 1, ar=ar, rng=1)
    model = estimate(Design.with_constant(system.y, system.space, 0))
    kept = abs(1 + (system.space.T @ model.alpha).item())
    assert longrun.half_lives(model) == pytest.approx([np.log(0.5) / np.log(kept)])


def test_half_life_waits_for_the_last_swing_and_tells_relations_apart():
    # With roots 0.9 exp(±i pi/3), a spread runs 1, .9, 0, -.73, -.66, 0, .53, .48.
    model = model_of(p=2, r=2, lags=1)
    coefficients = np.vstack([[0, 0], np.diag([-0.91, -0.1]), np.diag([0.81, 0])])
    design = replace(model.design, beta=np.eye(2))
    made = replace(model, design=design, coefficients=coefficients)
    assert longrun.half_lives(made) == pytest.approx([np.log(0.5) / np.log(0.9)] * 2)
    coefficients[2, 1] = -0.5
    assert longrun.half_lives(made)[1] == pytest.approx(1)


def test_the_allowance_for_coefficients_is_the_delta_method():
    model = model_of(n=80, p=2, r=0, lags=2)
    future, b = ahead(model, 6), model.coefficients
    slopes = [
        extend(model.design, b + step, future).y
        - extend(model.design, b - step, future).y
        for step in 1e-6 * np.eye(b.size).reshape(-1, *b.shape)
    ]
    jacobian = np.array(slopes)[:, 3:] / 2e-6
    z = model.design.regressors()
    covariance = np.kron(np.linalg.inv(z.T @ z), model.unbiased)
    extra = np.einsum("ahi,ab,bhi->hi", jacobian, covariance, jacobian)
    shocks = forecast(model, future, False)[1] * len(z) / model.freedom
    assert forecast(model, future)[1] == pytest.approx(shocks + extra, rel=1e-6)


def test_bands_and_standard_errors_cover_the_truth():
    def fitted(n, seed):
        y = simple(n, 2, 1, rng=seed)
        return estimate(Design.with_constant(y.x @ [[1, 1], [0, 1]], np.c_[[-1, 1]], 1))

    # The second series is the first plus an AR(0.5) error, whose shock fades as 0.5^h.
    truth, hits = np.array([[[1, 0], [1, 0.5**h]] for h in range(1, 5)]), []
    for seed in range(120):
        model = fitted(200, seed)
        lower, upper = responses.bands(model, 4, [0, 1], 0.9, 200, seed)
        near = abs(model.alpha[:, 0] - [0, -0.5]) < 1.645 * model.alpha_stderr()[:, 0]
        hits.append([np.mean((lower[1:] < truth) & (truth < upper[1:])), near.mean()])
    assert np.mean(hits, axis=0) == pytest.approx([0.9, 0.9], abs=0.05)


def test_the_lags_chosen_are_usually_the_true_ones():
    chosen = [choose_lags(model_of(lags=5, seed=seed).design) for seed in range(10)]
    assert chosen.count(1) >= 9


def test_shrunk_coefficients_solve_their_penalised_problem_and_are_nearer_the_truth():
    shrunk, full = (model_of(200, 12, 3, shrink=shrink) for shrink in (True, False))
    z, (weights, centre) = shrunk.design.regressors(), shrunk.prior
    pull = weights.T @ weights @ (shrunk.coefficients - centre)
    assert z.T @ shrunk.residuals == pytest.approx(pull, rel=1e-4, abs=1e-4)
    truth = np.array([0.3 * np.eye(12), np.zeros((12, 12))])
    misses = [np.linalg.norm(model.gammas - truth) for model in (shrunk, full)]
    assert misses[0] < misses[1] / 3


def test_shrinkage_leaves_strong_coefficients_of_a_long_sample_alone():
    y = futures.dense(5000, 6, 1, rng=0).y
    design = Design.with_constant(y, eigenanalysis(y, 5).vectors[:, -1:], 1)
    shrunk, full = estimate(design, True), estimate(design)
    assert np.linalg.norm(shrunk.gammas - full.gammas) < 0.05 * np.linalg.norm(
        full.gammas
    )


def test_false_relations_are_hedged_and_true_ones_trusted():
    def trust(y, r):
        vectors = eigenanalysis(y, 5).vectors[:, -r:]
        found = hedge(estimate(Design.with_constant(y, vectors, 2), True))
        return found.trust if found else 1

    assert np.mean([trust(walks(300, 20, rng=seed).y, 8) for seed in range(4)]) < 0.4
    assert (
        np.mean([trust(simple(2000, 6, 3, rng=seed).y, 3) for seed in range(4)]) > 0.9
    )


def test_a_lag_of_another_series_is_refused():
    y = walks(100, 2, rng=0).y
    with pytest.raises(InputError, match="no shock of its own"):
        estimate(Design.with_constant(np.c_[y[1:], y[:-1, 0]], np.empty((3, 0)), 1))


def test_only_columns_that_add_something_are_kept():
    a, b, c = np.random.default_rng(0).standard_normal((3, 9))
    kept = independent(np.c_[0 * a, a, b, a - b, 1e-20 * c])
    assert kept.tolist() == [False, True, True, False, True]
