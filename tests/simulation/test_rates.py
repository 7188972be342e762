import matplotlib.pyplot as plt
import mpmath
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from cointeig import InputError, subspace_distance
from cointeig.eigen import eigenanalysis
from cointeig.simulation.processes import random_rotation
from cointeig.simulation.rates import (
    Curve,
    Estimate,
    block_distance,
    latent,
    measure,
    slopes,
)

SIZES = [10, 100, 1000]


def sample_mean(n, rng):
    return {"mean": rng.standard_normal(n).mean()}


@given(power=st.floats(-3, 3), constant=st.floats(0.01, 100))
def test_an_exact_power_law_gives_its_power_whatever_the_signs(power, constant):
    def law(n, rng):
        return {"x": rng.choice([-1, 1]) * constant * float(n) ** power}

    curve = measure(law, SIZES, 3, rng=0)["x"]
    assert curve.slope == pytest.approx((power, 0), abs=1e-10)
    assert curve.typical == pytest.approx(constant * np.array(SIZES, float) ** power)


def test_slope_is_the_regression_of_every_log_draw_on_log_size():
    curve = measure(sample_mean, SIZES, 20, rng=1)["mean"]
    logs = np.log(np.abs(curve.draws)).ravel()
    expected = np.polyfit(np.log(np.repeat(SIZES, 20)), logs, 1)[0]
    assert curve.slope.value == pytest.approx(expected)


def test_standard_error_is_the_spread_of_repeated_slopes():
    rng = np.random.default_rng(2)
    sizes = np.array([10.0, 30.0, 1000.0])
    spreads = np.array([[2.0], [1.0], [0.2]])  # unequal, which pooling would get wrong
    found = np.array(
        [
            Curve(sizes, rng.lognormal(0, spreads, (3, 50)) / sizes[:, None]).slope
            for _ in range(2000)
        ]
    )
    assert found[:, 0].mean() == pytest.approx(-1, abs=0.01)
    assert found[:, 1].mean() == pytest.approx(found[:, 0].std(), rel=0.05)


def test_a_sample_mean_shrinks_like_the_square_root():
    slope = measure(sample_mean, SIZES, 300, rng=3)["mean"].slope
    assert abs(slope.value + 0.5) < 3 * slope.error < 0.1


def test_means_of_hits_have_binomial_errors():
    curve = Curve(np.array([1.0, 2.0]), np.array([[1.0, 0, 0, 0], [1, 1, 1, 1]]))
    np.testing.assert_allclose(curve.means, [(0.25, np.sqrt(0.25 * 0.75 / 3)), (1, 0)])


def test_counts_show_the_evidence_behind_a_rate_of_one():
    sizes = np.array([1.0, 2.0])
    hits = Curve(sizes, np.array([[1.0, 0, 0], [1, 1, 1]]))
    assert hits.counts == ["1 of 3", "3 of 3"]
    with pytest.raises(InputError, match="true-or-false"):
        _ = Curve(sizes, np.array([[1.0, 0], [1, 2]])).counts


def test_the_table_of_slopes_keeps_each_curve_beside_its_expected_slope():
    curves = measure(lambda n, rng: {"up": n**2, "down": n**-0.5}, SIZES, 2)
    assert slopes(curves, theory=[2, -0.5]).to_dict("index") == {
        "up": {"theory": "2", "measured slope": "2.00 ± 0.00"},
        "down": {"theory": "-0.5", "measured slope": "-0.50 ± 0.00"},
    }
    with pytest.raises(InputError, match="one slope for each"):
        slopes(curves, theory=[2])


def test_a_seed_fixes_the_draws_and_no_draw_is_reused():
    first, again, other = (
        measure(sample_mean, [10, 10], 5, rng=seed)["mean"].draws for seed in (4, 4, 5)
    )
    np.testing.assert_array_equal(first, again)
    assert len(np.unique([first, other])) == 20


def test_estimates_print_without_a_negative_zero():
    assert str(Estimate(-1.014, 0.036)) == "-1.01 ± 0.04"
    assert str(Estimate(-0.001, 0.036)) == " 0.00 ± 0.04"


def test_plot_draws_the_stated_slope_through_the_first_point():
    curve = measure(sample_mean, SIZES, 5, rng=6)["mean"]
    _, ax = plt.subplots()
    curve.plot(ax, "mean", stated=-2)
    points, guide = ax.lines
    assert (ax.get_xscale(), ax.get_yscale()) == ("log", "log")
    np.testing.assert_allclose(np.array(points.get_ydata(), float), curve.typical)
    np.testing.assert_allclose(guide.get_ydata() / curve.typical[0], [1, 1e-2, 1e-4])


def test_plot_means_has_bars_of_two_standard_errors():
    _, ax = plt.subplots()
    Curve(np.array([10.0, 20.0]), np.array([[0.0, 2], [5, 5]])).plot_means(ax, "x")
    bars = ax.collections[0].get_segments()
    np.testing.assert_allclose(bars, [[[10, -1], [10, 3]], [[20, 5], [20, 5]]])
    assert [label.get_text() for label in ax.get_xticklabels()] == ["10", "20"]


@pytest.mark.parametrize(
    ("statistics", "sizes", "replications", "message"),
    [
        (sample_mean, SIZES, 1, "2 replications"),
        (sample_mean, [], 5, "at least one size"),
        (sample_mean, [0, 10], 5, "positive"),
        (sample_mean, [10, 10], 5, "two different sizes"),
        (lambda n, rng: {str(n): 1.0}, SIZES, 5, "same names"),
        (lambda n, rng: {"mean": np.nan}, SIZES, 5, "'mean' must be a single finite"),
        (lambda n, rng: {"mean": [1, 2]}, SIZES, 5, "'mean' must be a single finite"),
        (lambda n, rng: {"mean": 0.0}, SIZES, 5, "no logarithm"),
    ],
)
def test_bad_experiments_are_refused(statistics, sizes, replications, message):
    with pytest.raises(InputError, match=message):
        _ = measure(statistics, sizes, replications, rng=0)["mean"].slope


def test_latent_integrates_each_noise_and_drifts_only_the_first():
    noise = latent(50, [0, 0, 0], 7)
    expected = [(noise[:, 0] + 3).cumsum().cumsum(), noise[:, 1].cumsum(), noise[:, 2]]
    np.testing.assert_allclose(latent(50, [2, 1, 0], 7, drift=3).T, expected)


@pytest.mark.parametrize(("n", "orders"), [(0, [1]), (10, [])])
def test_latent_refuses_an_empty_sample(n, orders):
    with pytest.raises(InputError, match="at least one"):
        latent(n, orders)


@given(seed=st.integers(0, 10_000))
def test_block_distance_is_the_error_under_any_orthogonal_mixing(seed):
    x, mixing = latent(200, [1, 1, 0, 0], seed), random_rotation(4, seed)
    mixed = eigenanalysis(x @ mixing.T, 5).vectors
    assert block_distance(eigenanalysis(x, 5).vectors, [2, 3]) == pytest.approx(
        subspace_distance(mixed[:, 2:], mixing[:, 2:])
    )


def test_the_failure_with_a_triple_unit_root_is_not_rounding():
    """Chapter 8's inconsistent design gives the same vector in 60-digit arithmetic."""
    n = 1000
    x = latent(n, [3, 1, 1, 0], 8)
    with mpmath.workdps(60):
        exact = np.vectorize(mpmath.mpf)(x)
        centred = exact - exact.sum(axis=0) / n
        m = np.hstack([centred[j:].T @ centred[: n - j] for j in range(6)])
        _, vectors = mpmath.eigsy(mpmath.matrix((m @ m.T).tolist()))
    smallest = np.array(vectors[:, 0].tolist(), dtype=float)
    assert subspace_distance(smallest, eigenanalysis(x, 5).vectors[:, -1]) < 1e-6
    assert subspace_distance(smallest, [0, 0, 0, 1]) > 0.05
