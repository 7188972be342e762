"""Both autocorrelations against their definitions, and the rules built on them."""

import numpy as np
import pytest
from arch.unitroot import PhillipsPerron
from numpy.testing import assert_allclose
from statsmodels.tsa.stattools import acf, adfuller

import cointeig
from cointeig.rank import acf_rank, autocorrelations, persistence
from cointeig.unitroot.sequential import sequential_rank

pytestmark = pytest.mark.filterwarnings("ignore::cointeig.SpuriousRankWarning")


@pytest.mark.parametrize("m", [1, 2, 20, 997])
def test_papers_definition_equals_statsmodels(system, m):
    expected = [acf(x, nlags=m, adjusted=True, fft=False)[1:] for x in system.x.T]
    assert_allclose(autocorrelations(system.x, m).T, expected, atol=1e-12)


@pytest.mark.parametrize("m", [1, 2, 20, 997])
def test_pearson_equals_corrcoef(system, m):
    expected = [
        [np.corrcoef(x[k:], x[:-k])[0, 1] for x in system.x.T] for k in range(1, m + 1)
    ]
    assert_allclose(autocorrelations(system.x, m, "pearson"), expected, atol=1e-9)


def test_pearson_refuses_a_correlation_that_does_not_exist():
    with pytest.raises(cointeig.InputError, match="constant apart from"):
        autocorrelations(np.eye(50)[:, :1], 5, "pearson")


def test_the_threshold_is_strict(system):
    lowest = persistence(system.x, 20).min()
    assert acf_rank(system.x, 20, lowest) == 0
    assert acf_rank(system.x, 20, lowest + 1e-9) == 1
    assert acf_rank(system.x, 20, 0.3) == 2


@pytest.mark.parametrize(
    ("stationary", "rank"),
    [([0, 0, 0], 0), ([1, 1, 0], 0), ([1, 0, 1], 1), ([0, 1, 1], 2), ([1, 1, 1], 3)],
)
def test_testing_stops_at_the_first_failure(stationary, rank):
    assert sequential_rank(np.array(stationary, dtype=bool)) == rank


@pytest.mark.parametrize("trend", ["c", "ct"])
@pytest.mark.parametrize(
    ("rule", "library"),
    [
        ("pp", lambda x, trend: PhillipsPerron(x, trend=trend)),
        ("adf", lambda x, trend: adfuller(x, regression=trend, result_object=True)),
    ],
)
def test_unit_root_rules_report_the_libraries_pvalues(system, rule, library, trend):
    result = cointeig.fit(system.y, rule=rule, test_trend=trend)
    expected = [library(x, trend).pvalue for x in result.components.T]
    assert_allclose(result.pvalues, expected, rtol=1e-6)
    assert result.rank == 2


@pytest.mark.parametrize("rule", ["acf", "pp", "adf"])
def test_every_rule_can_return_both_extremes(system, rule):
    assert cointeig.fit(system.x[:, :2], rule=rule).rank == 0
    assert cointeig.fit(system.x[:, 2:], rule=rule).rank == 2


@pytest.mark.parametrize("n", [4096, 4097, 8200])
def test_long_series_lose_no_pair_between_blocks(n):
    x = np.random.default_rng(n).normal(size=(n, 1)).cumsum(axis=0)
    expected = acf(x[:, 0], nlags=30, adjusted=True)[1:]
    assert_allclose(autocorrelations(x, 30)[:, 0], expected, atol=1e-12)
