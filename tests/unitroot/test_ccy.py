"""The Chang-Cheng-Yao test against HDTSA's outputs, and its size and power."""

import json
from pathlib import Path

import numpy as np
import pytest
from arch.covariance.kernel import QuadraticSpectral
from scipy.optimize import brentq

from cointeig import InputError, SpuriousRankWarning, fit, integration_orders
from cointeig.simulation.processes import arima
from cointeig.unitroot.ccy import long_run_variance, stationarity_test

REFERENCE = Path(__file__).parents[1] / "reference"
EXPECTED = json.loads((REFERENCE / "expected.json").read_text())


def load(name):
    return np.loadtxt(REFERENCE / name, delimiter=",", skiprows=1)


@pytest.mark.filterwarnings("ignore::cointeig.SpuriousRankWarning")
@pytest.mark.parametrize("name", EXPECTED)
def test_statistics_decisions_and_rank_equal_hdtsa(name):
    y, hdtsa = load(name), EXPECTED[name]["hdtsa"]
    found = [stationarity_test(x).statistic for x in (y @ hdtsa["basis"]).T]
    np.testing.assert_allclose(found, hdtsa["ccy_statistic"], rtol=1e-7)
    result = fit(y, rule="ccy")
    assert list(result.pvalues < 0.01) == hdtsa["ccy_rejects_stationarity"]
    assert result.rank == hdtsa["ccy_rank"]


def test_units_that_decide_the_rank_are_reported():
    """These are three random walks, one of which HDTSA takes for stationary."""
    y = load("no_relation.csv")
    with pytest.warns(SpuriousRankWarning, match="depends on the units"):
        small = fit(y, rule="ccy")
    large = fit(100 * y, rule="ccy")
    assert (small.rank, large.rank) == (1, 0)
    assert any("depends on the units" in warning for warning in small.warnings)
    assert large.warnings == ()
    assert "own units" in large.summary()


@pytest.mark.parametrize("factor", [1e-50, 1e60])
def test_an_untruncated_pvalue_ignores_units(factor):
    x = arima(301, ar=0.5, rng=0)
    assert stationarity_test(factor * x).pvalue == pytest.approx(
        stationarity_test(x).pvalue
    )


@pytest.mark.parametrize("process", [{}, {"ar": 0.5}, {"ma": -0.5}])
def test_size(process):
    rng = np.random.default_rng(0)
    found = [stationarity_test(arima(1000, rng=rng, **process)) for _ in range(400)]
    size = np.mean([outcome.pvalue < 0.05 for outcome in found])
    assert size == pytest.approx(0.05, abs=3 * np.sqrt(0.05 * 0.95 / 400))


@pytest.mark.parametrize("d", [1, 2])
def test_power(d):
    rng = np.random.default_rng(0)
    found = [stationarity_test(arima(1000, d=d, rng=rng)) for _ in range(200)]
    assert np.mean([outcome.pvalue < 0.01 for outcome in found]) > 0.95


def archs_variance(x):
    centred = x - x.mean()
    rho = centred[1:] @ centred[:-1] / (centred @ centred)
    bandwidth = 1.3221 * (len(x) * (2 * rho / (1 - rho) ** 2) ** 2) ** 0.2
    return QuadraticSpectral(x, bandwidth=bandwidth).cov.long_run.item()


def test_long_run_variance_equals_archs():
    x = arima(400, ar=0.6, rng=0)
    assert long_run_variance(x) == pytest.approx(archs_variance(x))


@pytest.mark.parametrize("half", [100, 400])
def test_a_series_wanders_from_the_stated_ratio_on(half):
    noise = arima(2 * half, rng=0)
    wave = np.sin(np.linspace(0, 2 * np.pi, 2 * half))

    def excess(height):
        x = noise + height * wave
        centred = x - x.mean()
        level = (centred @ centred + centred[1:] @ centred[:-1]) / (2 * len(x))
        return level / archs_variance(np.diff(x)) - 0.55 * half ** (3 / 5)

    edge = brentq(excess, 0, 100)
    assert not stationarity_test(noise + 0.999 * edge * wave).truncated
    assert stationarity_test(noise + 1.001 * edge * wave).truncated


@pytest.mark.parametrize("half", [100, 400])
def test_a_series_that_wanders_is_rejected_above_a_tenth_of_log_n(half):
    x = arima(2 * half, d=2, rng=0)
    edge = (0.1 * np.log(half) / stationarity_test(x).statistic) ** 0.25
    assert stationarity_test(0.999 * edge * x)[1:] == (1, True)
    assert stationarity_test(1.001 * edge * x)[1:] == (0, True)


def test_unlike_hdtsa_a_large_statistic_alone_does_not_reject():
    outcome = stationarity_test(30 * arima(500, ar=0.5, rng=0))
    assert outcome.statistic > 1e5
    assert outcome.pvalue > 0.01


@pytest.mark.parametrize("x", [np.arange(100.0), np.arange(100.0) % 2])
def test_series_without_noise_get_a_pvalue(x):
    assert 0 <= stationarity_test(x).pvalue <= 1


def test_a_trend_is_refused():
    with pytest.raises(InputError, match="detrend=1"):
        fit(load("unit_roots.csv"), rule="ccy", test_trend="ct")


def test_integration_orders_accepts_the_rule():
    found = integration_orders(load("unit_roots.csv"), rule="ccy")
    assert (found.rank, found.orders) == (2, (1,))
