"""The calibrated eigenanalysis, against literal formulas and fresh simulations."""

import json
import runpy
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.linalg import eigh

from cointeig import subspace_distance
from cointeig.calibrated import null
from cointeig.calibrated import waves as calibrated
from cointeig.calibrated.power import reach
from cointeig.simulation.processes import arima
from cointeig.simulation.stress import error_correction, simple, walks

ROOT = Path(__file__).parents[2]
seeds = st.integers(0, 2**32 - 1)


def rank(y, level=calibrated.LEVEL):
    return calibrated.decide(calibrated.analyse(y), level).rank


@pytest.mark.parametrize("n", [30, 211])
def test_the_analysis_is_the_literal_formula(n):
    y = simple(n, 4, 2, trend_ar=0.7, rng=n).y
    waves = min(n - 1, 88)
    k, t = np.arange(1, waves + 1)[:, None], np.arange(1, n)
    changes = y[1:] - y[:-1]
    z = np.sqrt(2 / n) * np.sin(np.pi * k * t / n) @ changes
    values, vectors = eigh(z.T @ (z / k**2), z.T @ z)
    values, vectors = values[::-1], vectors[:, ::-1]
    rough = np.mean((changes @ vectors) ** 2, 0) / np.mean((z @ vectors) ** 2, 0)
    allowances = np.clip(np.sqrt(rough), 1, 2)
    for i, x in enumerate((y @ vectors).T):
        step = np.diff(x)
        regressors = np.c_[step[1:-1], step[:-2], x[2:-1], np.ones(n - 3)]
        slope = np.linalg.lstsq(regressors, step[2:])[0][:2].sum()
        gamma = np.clip(slope - np.sqrt(2 / n) - 3 * (i + 1) / n, 0, 0.99)
        spectrum = np.abs((1 - gamma) / (1 - gamma * np.exp(1j * np.pi * k / n))) ** 2
        allowances[i] *= max(np.sqrt(spectrum.mean()), 0.5)
    assert allowances.min() < 1
    statistics = np.pi**2 / (2 * waves * values) / allowances

    found = calibrated.analyse(y)
    assert found.waves == waves
    np.testing.assert_allclose(found.eigenvalues, values)
    np.testing.assert_allclose(np.abs(found.vectors), np.abs(vectors), rtol=1e-6)
    np.testing.assert_allclose(found.allowances, allowances)
    np.testing.assert_allclose(found.statistics, np.maximum.accumulate(statistics))


@given(seeds, st.integers(2, 7), st.integers(12, 400))
def test_mixing_and_shifting_change_nothing(seed, p, n):
    rng = np.random.default_rng(seed)
    y = simple(n, p, p // 2, rng=rng).y
    mixing = rng.standard_normal((p, p)) * 10 ** rng.uniform(-8, 8, p)
    first, second = calibrated.analyse(y), calibrated.analyse((y + 7) @ mixing)
    np.testing.assert_allclose(second.statistics, first.statistics, rtol=1e-5)
    back = mixing @ second.vectors
    assert subspace_distance(back[:, p // 2 :], first.vectors[:, p // 2 :]) < 1e-5


@given(seeds, st.integers(1, 4), st.integers(1, 4))
def test_errors_cannot_make_the_trends_look_faster(seed, q, r):
    system = simple(150, q + r, r, ar=-0.5, rng=seed)
    found = calibrated.analyse(system.y)
    z = calibrated.slow_waves(system.x[:, :q], found.waves)
    fastest = calibrated.speed(calibrated.wave_eigenanalysis(z)[0], found.waves)[-1]
    speeds = calibrated.speed(found.eigenvalues, found.waves)
    assert speeds[q - 1] <= fastest * (1 + 1e-9)


@given(seeds, st.integers(2, 12), st.integers(13, 150), st.floats(0.001, 0.5))
def test_rank_statistics_and_pvalues_always_agree(seed, p, n, level):
    analysis = calibrated.analyse(simple(n, p, seed % (p + 1), rng=seed).y)
    decision = calibrated.decide(analysis, level)
    errors = np.arange(p) >= p - decision.rank
    assert np.array_equal(decision.pvalues < level, errors)
    assert np.array_equal(analysis.statistics > decision.critical_values, errors)


@pytest.mark.parametrize("level", [0.001, 0.013, 0.025, 0.5])
@pytest.mark.parametrize(("p", "waves"), [(2, 9), (7, 54), (150, 1840)])
def test_a_critical_value_has_the_level_as_its_pvalue(p, waves, level):
    critical = null.critical_values(p, waves, level)
    np.testing.assert_allclose(null.pvalues(critical, waves), level)


@pytest.mark.parametrize("waves", [9, 20, 63, 299, 300, 1840])
def test_critical_values_are_finite_and_rise_with_the_walks(waves):
    critical = null.critical_values(min(waves, 150), waves, 0.025)
    assert np.isfinite(critical).all()
    assert np.all(np.diff(critical) >= 0)


@pytest.mark.parametrize(
    ("q", "waves", "draws"),
    [(1, 9, 3000), (1, 1000, 2000), (5, 12, 2000), (10, 29, 1500), (23, 199, 500)],
)
def test_pvalues_are_uniform_between_the_grid_points(q, waves, draws):
    rng = np.random.default_rng([q, waves])
    z = rng.standard_normal((draws, waves, q))
    orthonormal = np.linalg.qr(z).Q / np.arange(1, waves + 1)[:, None]
    smallest = np.linalg.svd(orthonormal, compute_uv=False)[:, -1] ** 2
    for level in (0.025, 0.3):
        critical = null.critical_values(q, waves, level)[-1]
        share = np.mean(np.pi**2 / (2 * waves * smallest) > critical)
        assert abs(share - level) < 4 * np.sqrt(level * (1 - level) / draws)


def test_one_walk_in_a_wide_band_has_the_cramer_von_mises_limit():
    from scipy.stats._hypotests import _cdf_cvm_inf

    critical = null.critical_values(1, 10**6, 0.025)[0]
    assert _cdf_cvm_inf(1 / (2 * critical)) == pytest.approx(0.025, abs=0.004)


def test_the_script_agrees_with_the_stored_table():
    script = runpy.run_path(str(ROOT / "scripts/calibrated_null.py"))
    stored = json.loads(script["OUTPUT"].read_text())
    assert stored["replications"] == list(map(script["replications"], stored["walks"]))
    rng = np.random.default_rng(0)
    draws = np.array([script["fastest"](6, rng) for _ in range(800)])
    table = np.array(stored["quantiles"][stored["walks"].index(6)])
    medians = table[:, stored["scores"].index(0)]
    np.testing.assert_allclose(np.mean(draws > medians, axis=0), 0.5, atol=0.06)


@pytest.mark.parametrize("drift", [0.0, 0.5])
def test_false_relations_are_rare(drift):
    ranks = [rank(walks(100, 5, drift, rng=seed).y) for seed in range(600)]
    assert 0.005 < np.mean(np.array(ranks) > 0) <= 0.05


def test_a_slow_error_is_found_in_a_long_sample():
    assert [rank(simple(50_000, 3, 1, ar=0.997, rng=s).y) for s in range(3)] == [1] * 3


@pytest.mark.parametrize(
    "options",
    [{"d": 2}, {"d": 1, "ar": 0.6}, {"d": 1, "ma": 0.6}, {"d": 1, "ar": (0.5, -0.3)}],
)
def test_smooth_trends_are_not_taken_for_errors(options):
    rng = np.random.default_rng(0)
    samples = ([arima(100, **options, rng=rng) for _ in range(5)] for _ in range(200))
    assert np.mean([rank(np.column_stack(series)) > 0 for series in samples]) <= 0.05


def test_smooth_errors_get_credit_for_their_momentum(monkeypatch):
    samples = [error_correction(200, 8, 3, rng=seed).y for seed in range(60)]
    with_credit = np.mean([rank(y) == 3 for y in samples])
    monkeypatch.setattr(calibrated, "momentum", lambda steps: np.zeros(8))
    assert with_credit > np.mean([rank(y) == 3 for y in samples]) + 0.15


def test_a_straight_line_counts_as_a_trend():
    y = np.c_[np.arange(200.0), arima(200, rng=0)]
    assert rank(y) == 1
    assert np.isfinite(calibrated.momentum(np.c_[np.ones(50), np.zeros(50)])).all()


def test_noisy_trends_are_not_taken_for_errors():
    systems = (simple(1000, 4, 1, trend_ma=-0.8, rng=seed) for seed in range(50))
    assert np.mean([rank(system.y) == 1 for system in systems]) >= 0.9


@pytest.mark.parametrize(("n", "p"), [(55, 4), (200, 10), (1000, 3)])
def test_an_error_at_the_reach_is_found_about_half_the_time(n, p):
    waves = calibrated.band(n, p)
    critical = null.critical_values(p, waves, calibrated.LEVEL)[-1]
    phi = reach(n, waves, p - 1, critical)
    found = [rank(simple(n, p, 1, ar=phi, rng=seed).y) > 0 for seed in range(150)]
    assert 0.35 < np.mean(found) < 0.65
