"""Simulated processes have the moments that theory gives them."""

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from statsmodels.tsa.arima_process import arma_acovf

from cointeig import InputError
from cointeig.autocov import autocovariances
from cointeig.simulation.processes import arima, mix, random_rotation


@pytest.mark.parametrize(
    ("ar", "ma"), [([0.6], [0.8]), ([], [-0.5]), ([0.5, -0.3], [])]
)
def test_autocovariances_match_theory(ar, ma):
    x = arima(200_000, ar=ar, ma=ma, rng=8)
    expected = arma_acovf(np.append(1, np.negative(ar)), np.append(1, ma), nobs=4)
    sample = autocovariances(x[:, None], 3).ravel()
    assert_allclose(sample, expected, atol=0.02 * expected[0])


def test_a_slow_autoregression_starts_at_its_stationary_variance():
    rng = np.random.default_rng(9)
    first = [arima(1, ar=0.998, rng=rng)[0] for _ in range(600)]
    assert np.var(first) == pytest.approx(1 / (1 - 0.998**2), rel=0.2)


def test_drift_is_the_mean_of_the_differences():
    x = arima(50, ar=0.5, d=2, drift=3, rng=10)
    assert_allclose(np.diff(x, 2), 3 + arima(50, ar=0.5, rng=10)[2:])


def test_the_true_space_recovers_the_errors():
    x = np.random.default_rng(11).normal(size=(3, 40))
    system = mix([x[0]], [x[1], x[2]], rng=11)
    assert system.rank == 2
    assert_allclose(system.y[7], system.mixing @ x[:, 7])
    assert_allclose(system.y @ system.space, x[1:].T)
    assert mix(list(x), [], rng=11).space.shape == (3, 0)


def test_rotations_are_orthogonal_and_seeded():
    q = random_rotation(5, 12)
    assert_allclose(q @ q.T, np.eye(5), atol=1e-14)
    assert_array_equal(q, random_rotation(5, 12))


def test_bad_input():
    with pytest.raises(InputError, match="not stationary"):
        arima(10, ar=[0.7, 0.5])
    with pytest.raises(InputError, match="invertible 2 by 2"):
        mix([np.ones(5)], [np.ones(5)], mixing=np.ones((2, 2)))
