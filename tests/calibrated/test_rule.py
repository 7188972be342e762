"""The calibrated rule: its invariances, its level and its power."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from cointeig import subspace_distance
from cointeig.calibrated import flips, likelihood, null, rule, shapes
from cointeig.calibrated import waves as wave
from cointeig.calibrated.power import reach
from cointeig.johansen import regression
from cointeig.johansen.terms import Terms
from cointeig.simulation.processes import arima
from cointeig.simulation.stress import (
    error_correction,
    shared_volatility,
    simple,
    unequal_walks,
    walks,
)

seeds = st.integers(0, 2**32 - 1)


def rank(y, terms=None):
    return rule.decide(rule.analyse(y, terms)).rank


@given(seeds, st.integers(2, 7), st.integers(12, 400))
def test_mixing_and_shifting_change_nothing(seed, p, n):
    rng = np.random.default_rng(seed)
    y = simple(n, p, p // 2, rng=rng).y
    mixing = rng.standard_normal((p, p)) * 10 ** rng.uniform(-8, 8, p)
    first, second = rule.analyse(y), rule.analyse((y + 7) @ mixing)
    np.testing.assert_allclose(second.statistics, first.statistics, rtol=1e-5)
    back = mixing @ second.vectors
    assert subspace_distance(back[:, p // 2 :], first.vectors[:, p // 2 :]) < 1e-5


@given(seeds, st.integers(2, 12), st.integers(13, 150), st.floats(0.001, 0.5))
def test_rank_statistics_and_pvalues_always_agree(seed, p, n, level):
    analysis = rule.analyse(simple(n, p, seed % (p + 1), rng=seed).y)
    decision = rule.decide(analysis, level)
    errors = np.arange(p) >= p - decision.rank
    assert np.array_equal(decision.pvalues < level, errors)
    assert np.array_equal(analysis.statistics > decision.critical_values, errors)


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


def test_a_straight_line_counts_as_a_trend():
    y = np.c_[np.arange(200.0), arima(200, rng=0)]
    assert rank(y) == 1


def test_noisy_trends_are_not_taken_for_errors():
    systems = (simple(1000, 4, 1, trend_ma=-0.8, rng=seed) for seed in range(50))
    assert np.mean([rank(system.y) == 1 for system in systems]) >= 0.9


@pytest.mark.parametrize(("n", "p"), [(55, 4), (200, 10), (1000, 3)])
def test_an_error_at_the_reach_is_found_about_half_the_time(n, p):
    waves = wave.band(n, p)
    critical = null.critical_values(p, waves, rule.LEVEL)[-1]
    phi = reach(n, waves, p - 1, critical)
    found = [rank(simple(n, p, 1, ar=phi, rng=seed).y) > 0 for seed in range(150)]
    assert 0.35 < np.mean(found) < 0.65


def test_smooth_errors_get_credit_for_their_momentum(monkeypatch):
    samples = [error_correction(120, 4, 1, rng=seed).y for seed in range(60)]
    monkeypatch.setattr(likelihood, "MOST_SERIES", 0)
    with_credit = np.mean([rank(y) == 1 for y in samples])
    monkeypatch.setattr(shapes, "MOST_MOMENTUM", 0.0)
    assert with_credit > np.mean([rank(y) == 1 for y in samples]) + 0.15


def test_a_plain_walk_among_smooth_ones_is_not_an_error():
    rng = np.random.default_rng(1)
    kinds = [0.7, 0.7, 0.7, 0.0]
    samples = (
        np.c_[*(arima(150, ar=a, d=1, rng=rng) for a in kinds)] for _ in range(150)
    )
    assert np.mean([rank(y) > 0 for y in samples]) <= 0.06


def test_walks_that_are_all_noisy_pass_as_trends_in_a_short_sample():
    samples = (simple(200, 4, 0, trend_ma=-0.8, rng=seed).y for seed in range(100))
    assert np.mean([rank(y) > 0 for y in samples]) <= 0.1


def test_white_noise_is_not_taken_for_noisy_trends():
    samples = (simple(100, 2, 2, ar=0.0, rng=seed).y for seed in range(50))
    assert np.mean([rank(y) == 2 for y in samples]) >= 0.9


def test_a_slow_noisy_spread_is_found_beside_a_clean_trend():
    rng = np.random.default_rng(2)
    trend = arima(7000, d=1, rng=rng)
    spread = arima(7000, ar=0.995, rng=rng) + 3 * arima(7000, rng=rng)
    assert rank(np.c_[trend, trend + spread]) == 1


def test_most_false_relations_among_unequal_walks_are_doubted():
    found = (rule.analyse(unequal_walks(500, 4, rng=seed).y) for seed in range(120))
    doubts = [d.doubt for d in map(rule.decide, found) if d.rank]
    assert len(doubts) >= 10
    assert np.mean([doubt == "noise" for doubt in doubts]) >= 0.7


def test_clear_errors_are_seldom_doubted():
    found = (rule.analyse(simple(500, 4, 2, rng=seed).y) for seed in range(60))
    assert np.mean([rule.decide(one).doubt is not None for one in found]) <= 0.05


def test_sign_flips_stop_shared_volatility_making_relations(monkeypatch):
    samples = [shared_volatility(300, 25, 0, "crisis", rng=i).y for i in range(25)]
    assert np.mean([rank(y) > 0 for y in samples]) <= 0.12
    monkeypatch.setattr(flips.Flips, "volatile", False)
    assert np.mean([rank(y) > 0 for y in samples]) >= 0.4


def test_the_likelihood_speaks_with_johansens_own_pvalue():
    spoke = 0
    for seed in range(20):
        y = error_correction(60, 3, 1, rng=seed).y
        analysis = rule.analyse(y)
        last = analysis.evidence[-1]
        if last.likelihood and not analysis.flipped:
            theirs = regression.analyse(y, criterion="bic").pvalues(correction=True)[0]
            ours = null.pvalues(np.full(3, last.likelihood), analysis.waves)[-1]
            assert ours >= theirs - 1e-9  # more lags can only weaken it
            spoke += ours == pytest.approx(theirs, abs=7e-4)
    assert spoke >= 5


def test_a_declared_break_keeps_the_level_and_restores_the_relation():
    terms = Terms(150, breaks=(50,))
    free = (walks(150, 2, rng=seed).y for seed in range(150))
    assert np.mean([rank(y, terms) > 0 for y in free]) <= 0.06
    systems = [simple(150, 2, 1, rng=seed) for seed in range(20)]
    shifted = [s.y + 12 * terms.steps() * s.mixing[:, 1] for s in systems]
    assert np.mean([rank(y, terms) == 1 for y in shifted]) >= 0.9
    assert np.mean([rank(y) == 1 for y in shifted]) <= 0.5


@given(seeds)
def test_the_size_of_a_declared_shift_or_season_changes_nothing(seed):
    rng = np.random.default_rng(seed)
    terms = Terms(120, seasons=4, phases=np.arange(120) % 4, breaks=(40,))
    y = simple(120, 3, 1, rng=rng).y
    known = np.hstack([terms.seasonal(), terms.steps()])
    moved = y + known @ rng.normal(0, 20, (4, 3))
    first, second = rule.analyse(y, terms), rule.analyse(moved, terms)
    np.testing.assert_allclose(second.statistics, first.statistics, rtol=1e-5)


def test_a_regressor_is_removed_but_its_running_total_is_not():
    rng = np.random.default_rng(3)
    trend, x, noise = (
        arima(300, d=1, rng=rng),
        arima(300, ar=0.9, rng=rng),
        arima(300, rng=rng),
    )
    terms = Terms(300, exog=x[:, None], exog_names=("x",))
    assert rank(np.c_[trend, trend + 30 * x + noise], terms) == 1
    assert rank(np.c_[trend, trend + x.cumsum() + noise], terms) == 0
