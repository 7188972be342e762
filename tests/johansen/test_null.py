"""The stored limit distributions, their script, and the size of the tests."""

import runpy
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from scipy import stats
from statsmodels.tsa.adfvalues import mackinnoncrit
from statsmodels.tsa.coint_tables import c_sja, c_sjt

from cointeig import InputError
from cointeig.johansen.deterministic import CASES
from cointeig.johansen.inflation import inflation
from cointeig.johansen.null import critical_values, pvalues
from cointeig.johansen.regression import analyse

SCRIPT = Path(__file__).parents[2] / "scripts" / "johansen_null.py"
TESTS = ["trace", "max"]


def walks(p, n, replications, lags=0, drift=0.0):
    rng = np.random.default_rng([p, n])
    for _ in range(replications):
        yield analyse(np.cumsum(drift + rng.standard_normal((n, p)), axis=0), lags)


def three_errors(level, replications):
    return 3 * np.sqrt(level * (1 - level) / replications)


@pytest.mark.parametrize(("test", "table"), [("trace", c_sjt), ("max", c_sja)])
@pytest.mark.parametrize(
    ("case", "order"), [("none", -1), ("drift", 0), ("quadratic", 1)]
)
def test_critical_values_agree_with_statsmodels(case, order, test, table):
    q = np.arange(1, 13)
    ours = [critical_values(q, level, case, test) for level in (0.1, 0.05, 0.01)]
    np.testing.assert_allclose(
        np.transpose(ours), [table(k, order) for k in q], rtol=0.01
    )


@pytest.mark.parametrize("case", ["drift", "quadratic"])
def test_one_dominated_trend_gives_chi_squared(case):
    x = np.linspace(0.01, 12, 50)
    found = pvalues(x, np.ones(50, dtype=int), case)
    np.testing.assert_allclose(found, stats.chi2.sf(x, 1), atol=0.003)


@pytest.mark.parametrize(("case", "terms"), [("constant", "c"), ("trend", "ct")])
def test_one_trend_gives_the_square_of_dickey_and_fullers_statistic(case, terms):
    ours = [critical_values(1, level, case)[0] for level in (0.01, 0.05, 0.1)]
    np.testing.assert_allclose(ours, mackinnoncrit(1, terms) ** 2, rtol=0.01)


@pytest.mark.parametrize("test", TESTS)
@pytest.mark.parametrize("case", CASES)
def test_pvalues_invert_critical_values_which_rise(case, test):
    q = np.arange(1, 201)
    levels = [0.999, *np.linspace(0.99, 0.01, 50), 1e-3, 1e-4, 1e-9]
    table = np.array([critical_values(q, level, case, test) for level in levels])
    assert (np.diff(table, axis=0) > 0).all()
    assert (np.diff(table[:-1], axis=1) > 0).all()
    for level, row in zip(levels, table, strict=True):
        np.testing.assert_allclose(pvalues(row, q, case, test), level, rtol=1e-8)


@pytest.mark.parametrize("test", TESTS)
def test_the_default_is_not_laxer_than_the_distribution_with_drift(test):
    q = np.arange(1, 13)
    default, drift = (critical_values(q, 0.05, c, test) for c in ("constant", "drift"))
    # The two come together as the trends multiply, and then differ by simulation error.
    assert (default[:4] > drift[:4]).all()
    assert (pvalues(default, q, "drift", test) < 0.051).all()


def test_beyond_the_table_is_refused():
    with pytest.raises(InputError, match="up to 200 series"):
        critical_values(201)
    with pytest.raises(InputError, match="at least one"):
        pvalues(1.0, 0)


def test_the_table_fits_fresh_draws_between_its_grid_points():
    draws = runpy.run_path(str(SCRIPT))["simulate"]([3, 17], 500, seed=1)
    for case, by_test in zip(CASES, draws, strict=True):
        for test, by_trends in zip(TESTS, by_test, strict=True):
            for q, sample in zip([3, 17], by_trends, strict=True):
                found = pvalues(sample, np.full(500, q), case, test)
                assert stats.kstest(found, "uniform").pvalue > 0.01 / 28


@pytest.mark.parametrize("case", CASES)
def test_pvalues_are_uniform_on_the_walks_that_each_case_describes(case):
    rng, n = np.random.default_rng(0), 200
    mean = {"drift": 2, "restricted trend": 2, "quadratic": np.arange(n)[:, None] / 10}
    steps = mean.get(case, 0) + rng.standard_normal((400, n, 2))
    found = [analyse(y, 0, case).pvalues()[0] for y in steps.cumsum(axis=1)]
    assert stats.kstest(found, "uniform").pvalue > 0.01 / 7


@pytest.mark.parametrize("drift", [0.0, 0.5])
@pytest.mark.parametrize(
    ("p", "n", "replications"), [(2, 300, 1000), (13, 1500, 250), (30, 4000, 100)]
)
def test_the_default_keeps_its_size(p, n, replications, drift):
    size = np.mean([fit.rank() > 0 for fit in walks(p, n, replications, drift=drift)])
    assert size < 0.05 + three_errors(0.05, replications)


def test_presuming_a_drift_that_is_not_there_doubles_the_size():
    fits = [replace(fit, deterministic="drift") for fit in walks(2, 300, 1000)]
    assert np.mean([fit.rank() > 0 for fit in fits]) > 0.09


@pytest.mark.parametrize(("p", "n", "lags"), [(2, 40, 2), (13, 150, 1), (30, 300, 0)])
def test_the_correction_restores_the_size_and_predicts_its_loss(p, n, lags):
    fits = list(walks(p, n, 600, lags))
    for test in TESTS:
        plain = np.mean([fit.rank(test) > 0 for fit in fits])
        corrected = np.mean([fit.rank(test, correction=True) > 0 for fit in fits])
        predicted = fits[0].sizes(test)[0]
        assert corrected == pytest.approx(0.05, abs=three_errors(0.05, 600))
        assert plain == pytest.approx(predicted, abs=three_errors(predicted, 600))
        assert plain > corrected


def test_the_correction_is_cautious_at_a_positive_rank():
    fits = []
    for y in np.random.default_rng(0).standard_normal((400, 200, 12)):
        y[:, 2:] = y[:, 2:].cumsum(axis=0)
        fits.append(analyse(y, 1))
    plain = np.mean([fit.rank() > 2 for fit in fits])
    corrected = np.mean([fit.rank(correction=True) > 2 for fit in fits])
    assert corrected < 0.05 < plain < fits[0].sizes()[2]


@pytest.mark.parametrize("test", TESTS)
@pytest.mark.parametrize("rows", [10**3, 10**7])
def test_inflation_tends_to_its_simple_form(rows, test):
    excess = inflation(rows, 5, 2, test)[0] - 1
    assert excess == pytest.approx(rows / (rows - 5 * 2.5) - 1, rel=0.01)
