"""The weighted trace test, against literal formulas, and when the likelihood speaks."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.linalg import eigh

import cointeig
from cointeig.calibrated import flips, likelihood, rule, weighted
from cointeig.calibrated.shapes import Shape
from cointeig.johansen import regression
from cointeig.johansen.inflation import inflation
from cointeig.johansen.terms import Terms
from cointeig.simulation.processes import arima
from cointeig.simulation.stress import shared_volatility, simple


def rank(y):
    return rule.decide(rule.analyse(y)).rank


def literal_traces(changes, levels, others, variances):
    """Johansen's statistics from weighted moments, by explicit inverses."""
    w = np.diag(1 / variances)
    m = w - w @ others @ np.linalg.inv(others.T @ w @ others) @ others.T @ w
    s00, s01, s11 = (
        changes.T @ m @ changes,
        changes.T @ m @ levels,
        levels.T @ m @ levels,
    )
    values = eigh(s01 @ np.linalg.inv(s11) @ s01.T, s00, eigvals_only=True)
    return -len(changes) * np.log(1 - values).cumsum()[::-1]


def observed(monkeypatch, *model, **options):
    """The corrected statistics that ``weighted.scores`` holds against its draws."""
    seen, scores = [], weighted.null.scores
    monkeypatch.setattr(
        weighted.null, "scores", lambda x, q: seen.append(x[0]) or scores(x, q)
    )
    weighted.scores(*model, **options)
    return np.array(seen)


def test_the_variances_follow_their_formula():
    shocks = np.random.default_rng(0).standard_t(4, (100, 3))
    inverse = np.linalg.inv(shocks.T @ shocks / 100)
    own = np.array([e @ inverse @ e / 3 for e in shocks])
    literal = [
        (4 * own[t - 10 : t + 11].mean() + 3 * own[t]) / 7 for t in range(10, 90)
    ]
    np.testing.assert_allclose(weighted.variances(shocks)[10:90], literal)


def test_the_statistic_is_that_of_weighted_least_squares(monkeypatch):
    y = shared_volatility(90, 3, 1, "crisis", rng=1).y
    change = np.diff(y, axis=0)
    others = np.c_[np.ones(87), change[1:-1], change[:-2]]
    shocks = change[2:] - others @ np.linalg.lstsq(others, change[2:])[0]
    literal = literal_traces(change[2:], y[2:-1], others, weighted.variances(shocks))
    found = observed(monkeypatch, y, 2, Terms(90)) * inflation(87, 3, 2, "trace")
    np.testing.assert_allclose(found, literal)


@pytest.mark.parametrize("lags", [0, 2])
def test_without_weights_it_is_johansens_with_every_term(monkeypatch, lags):
    rng = np.random.default_rng(2)
    y, x = simple(120, 3, 1, rng=rng).y, 1e-9 * rng.standard_normal((120, 1))
    terms = Terms(
        120,
        seasons=4,
        phases=np.arange(120) % 4,
        exog=x,
        exog_names=("x",),
        breaks=(50,),
    )
    theirs = regression.analyse(y, lags, terms=terms).statistics(correction=True)
    np.testing.assert_allclose(
        observed(monkeypatch, y, lags, terms, weigh=False), theirs
    )


def test_a_draw_is_analysed_as_the_sample_is():
    rng = np.random.default_rng(3)
    shocks, variances = rng.standard_t(4, (80, 3)), rng.uniform(0.2, 3, 80)
    step = (np.arange(80) >= 30)[:, None] * 1.0
    walk = next(flips.flipped_walks(shocks, 8))[7, :2].T
    literal = literal_traces(
        np.diff(walk, axis=0), np.c_[step, walk[:-1]], np.ones((80, 1)), variances
    )[0]
    found = weighted._draws(shocks, variances[:, None] ** -0.5, step)[1, 7]
    assert found * inflation(80, 2, 0, "trace")[0] == pytest.approx(literal)


@settings(max_examples=15)
@given(st.integers(0, 2**32 - 1))
def test_mixing_changes_nothing_when_the_volatility_varies(seed):
    rng = np.random.default_rng(seed)
    y = shared_volatility(100, 3, 1, "crisis", rng=rng).y
    mixing = rng.standard_normal((3, 3)) * 10 ** rng.uniform(-6, 6, 3)
    first, second = rule.analyse(y), rule.analyse(y @ mixing)
    np.testing.assert_allclose(second.statistics, first.statistics, rtol=1e-5)


def wild_start(phi, seed, n=300):
    """A walk and an AR(1), with shocks five times as large in the first fifth."""
    shocks = np.random.default_rng(seed).standard_normal((n, 2))
    shocks[: n // 5] *= 5
    y = np.zeros((n, 2))
    for t in range(1, n):
        y[t] = y[t - 1] * [1, phi] + shocks[t]
    return y


def test_the_scores_are_near_standard_normal_among_volatile_walks():
    found = [weighted.scores(wild_start(1, i), 0, Terms(300))[0] for i in range(150)]
    assert abs(np.mean(found)) < 0.25
    assert 0.8 < np.std(found) < 1.2


def test_the_weights_find_a_spread_that_a_wild_spell_hides():
    samples = [wild_start(0.85, seed) for seed in range(50)]
    with_weights, without = (
        np.mean([weighted.scores(y, 0, Terms(300), weigh)[0] > 2 for y in samples])
        for weigh in (True, False)
    )
    assert with_weights > without + 0.3


def test_a_spell_of_fixed_prices_does_not_take_all_the_weight():
    shocks = np.random.default_rng(4).standard_normal((200, 2))
    shocks[100:] = 0
    assert weighted.variances(shocks)[150] == 0.1


@pytest.mark.parametrize(
    ("shape", "waves", "asked"),
    [
        (Shape(), 0.0, True),
        (Shape(noise=0.3), 0.0, False),
        (Shape(noise=0.3), 1.5, True),
        (Shape(noise=0.4, order=0.8), 1.5, True),
        (Shape(noise=0.65), 1.5, False),
    ],
)
def test_rough_trends_need_the_waves_support(shape, waves, asked):
    y = simple(200, 2, 1, rng=0).y
    tests = likelihood.Likelihood(y, np.eye(2), Terms(200), flips.Flips(y, np.eye(2)))
    assert (tests.scores(2, waves, shape) is not None) == asked


def test_the_likelihood_helps_among_mildly_noisy_trends(monkeypatch):
    samples = [simple(200, 6, 2, trend_ma=-0.5, rng=seed).y for seed in range(60)]
    asked = np.mean([rank(y) == 2 for y in samples])
    monkeypatch.setattr(likelihood, "ROUGHEST", 0)
    assert asked > np.mean([rank(y) == 2 for y in samples]) + 0.1


@pytest.mark.filterwarnings("ignore::cointeig.SpuriousRankWarning")
def test_a_relation_that_only_the_likelihood_sees_among_rough_trends_is_doubted():
    said = []
    for seed in range(80):
        rng = np.random.default_rng(seed)
        y = np.column_stack([arima(200, d=0.75, rng=rng) for _ in range(4)])
        result = cointeig.fit_calibrated(y)
        if "The waves alone give rank 0" in str(result.summary()):
            said.append(" ".join(result.warnings))
    assert len(said) >= 3
    assert all("may be too high" in warning for warning in said)
    assert any("noisy or fractional" in warning for warning in said)
