"""The numerical parts, against literal formulas and their invariances."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from scipy.signal import lfilter

from cointeig.inference import band
from cointeig.inference.persistence import average
from cointeig.inference.regression import estimate
from cointeig.simulation.coverage import relation


def cosines(rows, waves):
    angles = np.outer(np.arange(1, waves + 1), np.arange(rows) + 0.5)
    return np.sqrt(2 / rows) * np.cos(np.pi * angles / rows)


def test_weights_and_paths_are_the_cosine_sums():
    x = np.random.default_rng(0).normal(size=(50, 2))
    assert_allclose(band.weights(x, 7), cosines(50, 7) @ x, atol=1e-12)
    assert_allclose(band.paths(x[:7], 50), cosines(50, 7).T @ x[:7], atol=1e-12)


def test_the_estimate_is_least_squares_at_the_mean_delay():
    y = relation(n=300, q=2, phi=0.7, rng=0).y
    space, regression = estimate(y, 1)
    waves = cosines(299, len(regression.band.levels))
    u, w = y @ space.first, y @ space.trends
    target = u[:-1] + np.diff(u, axis=0) / (1 - space.persistence)
    design = waves @ np.hstack([w[:-1], np.diff(w, axis=0)])
    assert_allclose(space.shift, np.linalg.lstsq(design, waves @ target)[0][:2])
    assert space.df == len(waves) - 4


@pytest.mark.parametrize("phi", [0.8, 0.97])
def test_persistence_is_recovered(phi):
    u = lfilter([1], [1, -phi], np.random.default_rng(1).normal(size=(20_001, 1)), 0)
    parts = band.slow_band(u, np.empty((20_000, 0)), 3000)
    found = average(parts.levels, parts.changes, np.ones(3000), 20_000)
    assert found.delay[0] == pytest.approx(1 / (1 - phi), rel=0.12)


def test_standard_errors_follow_from_drawing_the_shift():
    space, _ = estimate(relation(n=3000, q=2, phi=(0.9, 0.3), rng=2).y, 2)
    rng = np.random.default_rng(0)
    z = rng.multivariate_normal([0, 0], space.correlation, (20_000, 2))
    errors = np.einsum("iab,nbi->nai", space.factors, z)
    errors += space.doubts.T * rng.normal(size=(20_000, 1, 2))
    drawn = space.vectors + space.trends @ errors
    drawn = drawn @ np.linalg.inv(drawn[:, [1, 3]])
    assert_allclose(space.normalized([1, 3])[1], drawn.std(axis=0), 0.03, 1e-10)


@settings(max_examples=15, deadline=None, derandomize=True)
@given(st.integers(0, 1000), st.integers(1, 3), st.integers(1, 3))
def test_mixing_and_units_change_nothing(seed, q, r):
    system = relation(n=150, q=q, phi=(0.7, 0.2, 0.5)[:r], rng=seed)
    rng = np.random.default_rng(seed)
    mixing = rng.normal(size=(q + r, q + r)) * 10 ** rng.uniform(-8, 8, q + r)
    one, plain = estimate(system.y, r)
    other, mixed = estimate(system.y @ mixing, r)
    back = mixing @ other.vectors
    solved = one.normalized(list(range(r)))[0]
    assert_allclose(back @ np.linalg.inv(back[:r]), solved, atol=1e-6)
    for s in range(1, r + 1):
        known = system.space[:, :s]
        moved = np.linalg.solve(mixing, known @ rng.normal(size=(s, s)))
        assert_allclose(mixed.test(moved).pvalue, plain.test(known).pvalue, atol=1e-5)


def test_a_noisy_error_narrows_the_band():
    y = relation(n=3000, q=1, phi=0.98, rng=3).y
    noise = np.outer(np.random.default_rng(4).normal(size=3000), [10, 0])
    assert estimate(y + noise, 1)[0].df <= estimate(y, 1)[0].df / 2
