"""Breaks, and the other terms where they meet the lags."""

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from cointeig import InputError, SpuriousRankWarning, fit_johansen
from cointeig.johansen.deterministic import CASES
from cointeig.johansen.null import critical_values
from cointeig.johansen.regression import analyse
from cointeig.johansen.terms import Terms

T = np.arange(300)
NOISE = np.random.default_rng(0).standard_normal((300, 3))
WALK = NOISE[:, 0].cumsum()
PAIR = pd.DataFrame(
    {"a": 2 * WALK + 5 + NOISE[:, 1] + 20 * (T >= 120), "b": WALK},
    pd.period_range("2001-01", periods=300, freq="M"),
)


@pytest.mark.parametrize("case", ["restricted constant", "constant"])
def test_the_equation_shows_the_shift_and_spreads_are_its_error(case):
    result = fit_johansen(PAIR, breaks="2011-01", deterministic=case, rank=1)
    words = result.equations()[0].split()
    assert words[-4:] == ["[from", "2011-01]", "+", "error"]
    slope, constant, shift = (float(words[i]) for i in (2, 5, 7))
    np.testing.assert_allclose([slope, constant, shift], [2, 5, 20], atol=0.4)
    error = PAIR["a"] - slope * PAIR["b"] - constant - shift * (T >= 120)
    np.testing.assert_allclose(result.spreads()["a"], error, atol=0.03)


@pytest.mark.parametrize("case", CASES)
def test_the_size_of_a_declared_shift_changes_nothing(case):
    y, terms = PAIR.to_numpy(), Terms(300, breaks=(120, 200))
    moved = y + terms.steps() @ [[70, -30], [5, 9]]
    one, two = (analyse(z, None, case, terms=terms) for z in (y, moved))
    np.testing.assert_allclose(one.eigenvalues, two.eigenvalues, atol=1e-10)


def test_one_dominated_trend_gives_chi_squared():
    for level in (0.2, 0.05, 0.01):
        found = critical_values(1, level, "drift", breaks=(0.3, 0.6))[0]
        assert stats.chi2.sf(found, 3) == pytest.approx(level, rel=0.15)


@pytest.mark.parametrize(
    ("case", "p"),
    [("restricted constant", 2), ("restricted trend", 2), ("constant", 6)],
)
def test_the_tests_keep_their_level(case, p):
    rng, terms = np.random.default_rng(p), Terms(400, breaks=(100, 280))
    walks = rng.standard_normal((600, 400, p)).cumsum(axis=1)
    fits = [analyse(y, 0, case, terms=terms) for y in walks]
    for test in ("trace", "max"):
        found = np.array([fit.statistics(test, correction=True)[0] for fit in fits])
        size = np.mean(found > fits[0].critical_values(test)[0])
        assert size == pytest.approx(0.05, abs=0.027)
        assert np.mean(found > critical_values(p, 0.05, case, test)[0]) > 0.12


def test_a_pulse_that_adds_nothing_is_harmless():
    plain = fit_johansen(PAIR, lags=2, breaks="2011-01")
    pulses = np.column_stack([T == 1, T == 121])
    same = fit_johansen(PAIR, lags=2, breaks="2011-01", exog=pulses)
    np.testing.assert_allclose(same.eigenvalues, plain.eigenvalues)


def test_lags_make_room_for_a_break():
    assert "from 0 to 4 by" in fit_johansen(PAIR, breaks="2001-07").summary()
    with pytest.raises(InputError, match=r"too near an end .* Lower lags to 4"):
        fit_johansen(PAIR, breaks="2001-07", lags=5)


def test_a_lagged_change_among_the_regressors_is_refused():
    with pytest.raises(InputError, match=r"'b' .* collinear .* \['old'\]"):
        fit_johansen(
            PAIR, lags=1, exog=PAIR["b"].diff().shift().fillna(0).rename("old")
        )


@pytest.mark.parametrize("x", [T >= 120, NOISE[:, 2].cumsum() + T])
def test_a_regressor_that_is_not_stationary_is_doubted(x):
    with pytest.warns(SpuriousRankWarning, match="looks like a trend or a step"):
        fit_johansen(PAIR, exog=x, rank=1)


def test_too_many_lags_are_refused_at_once():
    y = np.random.default_rng(0).standard_normal((20_000, 2)).cumsum(axis=0)
    with pytest.raises(InputError, match="Lower max_lags to 1498"):
        fit_johansen(y, max_lags=5000)
