"""The designs are the processes that Section 5 of the paper describes."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal
from statsmodels.tsa.arima_process import arma_acovf

from cointeig import InputError, fit, subspace_distance
from cointeig.autocov import autocovariances
from cointeig.fractional import difference
from cointeig.simulation.designs import (
    example_1,
    example_2,
    example_3,
    example_4,
    small_system,
    table_cells,
)

N = 200_000
WALK, NOISE, TREND = (0, 1, 0), (0, 0, 0), (0.6, 1, 0.8)


def assert_arima(x, ar, d, ma):
    expected = arma_acovf([1, -ar], [1, ma], nobs=3)
    found = autocovariances(difference(x, d)[:, None], 2).ravel()
    assert_allclose(found, expected, atol=0.025 * expected[0])


@pytest.mark.parametrize(
    ("design", "settings", "processes"),
    [
        (example_1, (6, 3), [WALK, TREND, TREND, NOISE, NOISE, (0.5, 0, 0)]),
        (
            example_2,
            (4, 2, 2),
            [(0.55, 1, 0.5), (0.8, 1, 0.8), (0.1, 0, 0), (0.6, 0, 0)],
        ),
        (example_4, (3, 2, 0.75), [(0, 0.75, 0), (0.2, 0, 0), (0.4, 0, 0)]),
        (small_system, (2, 0), [(0.6, 1, 0.4), (0.8, 1, 0)]),
        (small_system, (2, 1), [(0.6, 1, 0.4), (0.6, 0, 0)]),
        (small_system, (2, 2), [(0.6, 0, 0), (0.6, 0, 0.4)]),
        (small_system, (3, 0), [(0.6, 1, 0), (0.3, 1, 0.7), (0.8, 1, 0.4)]),
        (small_system, (3, 1), [(0.5, 1, 0), (0.8, 1, 0.4), (0.6, 0, 0)]),
        (small_system, (3, 2), [(0.8, 1, 0.4), (0.6, 0, 0), (0.5, 0, 0.5)]),
    ],
)
def test_components_have_the_papers_coefficients(design, settings, processes):
    for x, process in zip(design(N, *settings, rng=1).x.T, processes, strict=True):
        assert_arima(x, *process)


def test_example_1_starts_from_the_printed_system():
    small = example_1(50, 3, 2, rng=1)
    x1, x2, x3 = small.x.T
    assert_allclose(small.y.T, [x1 + x2, x1 / 2 + x3, x2])
    large = example_1(50, 9, 3, rng=1)
    assert_array_equal(large.mixing[:3, [0, 6, 7]], small.mixing)
    assert len(np.unique(large.mixing)) == 81 - 9 + 3


def test_example_2_has_twice_integrated_moving_averages():
    shocks = np.diff(example_2(20_000, 20, 0, 0, rng=1).x, 2, axis=0)
    variance, first, second = autocovariances(shocks, 2).diagonal(axis1=1, axis2=2)
    theta = first  # the innovations have variance 1
    assert_allclose(variance, 1 + theta**2, atol=0.1)
    assert_allclose(second, 0, atol=0.06)
    assert -1 < theta.min() < -0.5 < 0.5 < theta.max() < 1


def test_example_2_names_the_space_that_the_order_one_block_estimates():
    system = example_2(50_000, 6, 2, 2, rng=1)
    assert_allclose(system.y @ system.order_one_vectors, system.x[:, 2:4], atol=1e-5)
    block = fit(system.y, j0=0, rank=2).basis[:, 2:4]
    assert subspace_distance(block, system.order_one_space) < 0.01
    assert subspace_distance(block, system.order_one_vectors) > 0.1


def test_example_3_has_a_line_in_the_trends_alone():
    x = example_3(N, 6, 3, rng=1).x
    assert_allclose(x[-1] / N, [0.5, 0.5, 0.5, 0, 0, 0], atol=0.06)


@given(st.sampled_from(table_cells(*range(1, 8))), st.integers(0, 1000))
def test_the_true_space_turns_the_data_into_the_errors(cell, seed):
    system = cell.sample(seed)
    n, p, r = (cell.parameters[name] for name in "npr")
    assert system.y.shape == (n, p)
    assert system.rank == r
    assert_allclose(system.y @ system.space, system.x[:, p - r :], atol=1e-5)
    assert np.abs(system.mixing).max() <= 3


def test_the_tables_have_their_cells():
    assert [len(table_cells(t)) for t in range(1, 8)] == [42, 30, 48, 48, 3, 12, 12]
    assert len(set(table_cells(1, 2, 3, 4))) == 168


@pytest.mark.parametrize(
    ("design", "arguments", "culprit"),
    [
        (example_1, (100, 3, 1), "r"),
        (example_1, (100, 3, 3), "r"),
        (example_2, (100, 6, 4, 3), "s"),
        (example_3, (100, 3, 4), "r"),
        (example_3, (0, 3, 1), "n"),
        (example_3, (10.5, 3, 1), "n"),
        (example_4, (100, 9, 5, 0.8), "r"),
        (example_4, (100, 3, 2, 0), "d"),
        (small_system, (100, 4, 1), "p"),
        (table_cells, (8,), "table"),
    ],
)
def test_impossible_settings_are_refused(design, arguments, culprit):
    with pytest.raises(InputError, match=f"^{culprit} must"):
        design(*arguments)
