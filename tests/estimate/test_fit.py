"""What `fit` finds, and the changes to the data that must not matter."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose

import cointeig
from cointeig.detrend import fit_trend
from cointeig.eigen import fix_signs
from cointeig.simulation.processes import arima, mix, random_rotation

pytestmark = pytest.mark.filterwarnings("ignore::cointeig.SpuriousRankWarning")
seeds = st.integers(0, 2**32)


def draw(seed, orders=(1, 1), n=400):
    rng = np.random.default_rng(seed)
    trends = [arima(n, d=d, rng=rng) for d in orders]
    errors = [arima(n, ar=0.3, rng=rng) for _ in range(2)]
    return mix(trends, errors, mixing=random_rotation(len(orders) + 2, rng))


def test_finds_the_true_space(system):
    result = cointeig.fit(system.y)
    assert result.rank == 2
    assert cointeig.subspace_distance(result.vectors, system.space) < 0.05
    assert_allclose(result.basis.T @ result.basis, np.eye(4), atol=1e-14)
    assert_allclose(result.components, system.y @ result.basis)
    assert_allclose(result.errors, result.components[:, 2:])
    assert np.all(np.diff(result.eigenvalues) < 0)


def test_j0_zero_is_principal_components(system):
    variances, axes = np.linalg.eigh(np.cov(system.y.T, bias=True))
    result = cointeig.fit(system.y, j0=0)
    assert_allclose(result.eigenvalues, variances[::-1] ** 2)
    assert_allclose(result.basis, fix_signs(axes[:, ::-1]), atol=1e-9)


@given(seeds)
def test_rotating_the_data_rotates_the_basis(seed):
    y, q = draw(seed).y, random_rotation(4, seed)
    before, after = cointeig.fit(y), cointeig.fit(y @ q.T)
    assert after.rank == before.rank
    assert_allclose(after.basis, fix_signs(q @ before.basis), atol=1e-8)


@given(seeds, st.permutations(range(4)))
def test_permuting_the_columns_permutes_the_basis(seed, order):
    y = draw(seed).y
    before, after = cointeig.fit(y), cointeig.fit(y[:, order])
    assert after.rank == before.rank
    assert_allclose(after.basis, fix_signs(before.basis[order]), atol=1e-8)


@given(seeds, st.floats(-1e6, 1e6), st.integers(-30, 30), st.sampled_from([-1, 1]))
def test_a_shift_and_a_common_scale_change_nothing(seed, shift, power, sign):
    y = draw(seed).y
    before = cointeig.fit(y)
    after = cointeig.fit((y + shift * np.arange(4)) * sign * 10.0**power)
    assert after.rank == before.rank
    assert_allclose(after.basis, before.basis, atol=1e-7)


@pytest.mark.parametrize("rule", ["acf", "pp", "adf"])
@pytest.mark.parametrize("scale", [1e-30, 1e30])
def test_extreme_scales(system, rule, scale):
    result = cointeig.fit(system.y * scale, rule=rule)
    assert result.rank == 2
    assert_allclose(result.vectors, cointeig.fit(system.y).vectors, atol=1e-10)


def test_trend_equals_least_squares_on_powers_of_time(system):
    t = np.arange(1200)
    fitted = np.vander(t, 3) @ np.polyfit(t[:1000], system.y, 2)
    trend = fit_trend(system.y, 2)
    assert_allclose(trend.remove(system.y), system.y - fitted[:1000], atol=1e-8)
    assert_allclose(
        trend.remove(np.zeros((200, 4)), t[1000:]), -fitted[1000:], atol=1e-8
    )


@given(seeds, st.integers(1, 3))
def test_detrending_ignores_any_polynomial_of_that_degree(seed, degree):
    y = draw(seed).y
    weights = np.random.default_rng(seed).normal(size=(degree + 1, 4))
    polynomial = np.vander(np.arange(len(y)) / 10, degree + 1) @ weights
    before = cointeig.fit(y, detrend=degree)
    after = cointeig.fit(y + polynomial, detrend=degree)
    assert_allclose(after.components, before.components, atol=1e-6)


@pytest.mark.parametrize(
    ("true", "j0", "orders", "sizes"),
    [
        ((2, 2, 1), 5, (1, 2), (1, 2)),
        # With j0 > 0 the method itself fails on such a gap in orders: see chapter 7.
        ((3, 1, 1), 0, (1, 3), (2, 1)),
        ((2,), 5, (2,), (1,)),
        ((), 5, (), ()),
    ],
)
def test_integration_orders(true, j0, orders, sizes):
    system = draw(0, true, n=3000)
    found = cointeig.integration_orders(system.y, j0=j0)
    assert (found.rank, found.orders, found.sizes) == (2, orders, sizes)
    assert found.component_orders == (*true, 0, 0)
    assert ("j0=0" in found.summary()) == (true == (2, 2, 1))
    for order, block in zip(orders, found.blocks, strict=True):
        truth = system.mixing[:, np.flatnonzero(np.array(true) == order)]
        assert cointeig.subspace_distance(block, truth) < 0.05


def test_orders_by_a_unit_root_test():
    found = cointeig.integration_orders(draw(0, (2, 1), n=2000).y, rule="adf")
    assert found.component_orders == (2, 1, 0, 0)


def test_orders_keep_labels(frame):
    found = cointeig.integration_orders(frame)
    assert list(found.blocks[0].index) == list(frame.columns)
    assert "2 components of order 0, 2 components of order 1" in found.summary()


def test_orders_beyond_the_limit_are_refused_not_guessed():
    with pytest.raises(cointeig.InputError, match="raise max_order"):
        cointeig.integration_orders(draw(0, (3,), n=1000).y, max_order=2)


def test_a_shift_that_hides_a_relation_is_dated():
    rng = np.random.default_rng(0)
    walk = rng.normal(size=400).cumsum()
    y = np.column_stack([walk + rng.normal(size=400), walk])
    y[250:, 0] += 8
    with pytest.warns(cointeig.SpuriousRankWarning, match="shift .* row 2(49|50|51)"):
        assert cointeig.fit(y).rank == 0
    assert cointeig.fit(y, rank=0).warnings == ()
