"""The wild bootstrap against a literal version, and what it is for."""

import numpy as np
import pytest

from cointeig import InputError, SpuriousRankWarning, fit_johansen
from cointeig.johansen import bootstrap
from cointeig.johansen.deterministic import CASES
from cointeig.johansen.regression import analyse
from cointeig.johansen.terms import Terms
from cointeig.simulation.processes import arima, mix

pytestmark = pytest.mark.filterwarnings("ignore::cointeig.SpuriousRankWarning")


def system(seed, n=120, phi=0.7, trends=2):
    rng = np.random.default_rng(seed)
    walks = [arima(n, d=1, ar=0.4, rng=rng) for _ in range(trends)]
    return mix(walks, [arima(n, ar=phi, rng=rng)], rng=rng).y + 30


def every_term(n):
    x = np.random.default_rng(1).standard_normal((n, 1))
    return Terms(n, 4, np.arange(n) % 4, x, ("x",), (50,))


@pytest.mark.parametrize("trends", [2, 17])
@pytest.mark.parametrize("rank", [0, 1])
def test_samples_follow_the_literal_recursion(rank, trends):
    y = system(0, trends=trends)
    fit = analyse(y, 1, "drift")
    pi = fit.vectors[:, :rank] @ fit.adjustment[:, :rank].T
    change = np.diff(y, axis=0)
    design = np.column_stack([np.ones(118), change[:-1]])
    weights = np.linalg.lstsq(design, change[1:] - y[1:-1] @ pi)[0]
    residuals = change[1:] - y[1:-1] @ pi - design @ weights
    signs = np.random.default_rng(1).choice([-1.0, 1.0], 118)
    new = [y[0], y[1]]
    for shock in signs[:, None] * residuals:
        short_run = weights[0] + (new[-1] - new[-2]) @ weights[1:]
        new.append(new[-1] + new[-1] @ pi + short_run + shock)
    literal = analyse(np.array(new), 1)
    model = bootstrap.restricted_model(y, fit, rank)
    np.testing.assert_allclose(
        model.statistics(model.samples(signs[None]))[:, 0],
        [literal.statistics(test)[rank] for test in ("trace", "max")],
    )


@pytest.mark.parametrize("lags", [0, 2])
@pytest.mark.parametrize("case", CASES)
def test_batched_statistics_are_those_of_each_sample(case, lags):
    y, terms = system(1), every_term(120)
    fit = analyse(y, lags, case, terms=terms)
    model = bootstrap.restricted_model(y, fit, 1, terms)
    samples = model.samples(next(model.signs(3, 0, 3)))
    each = [analyse(z, lags, case, terms=terms).statistics()[1] for z in samples]
    np.testing.assert_allclose(model.statistics(samples)[0], each)


@pytest.mark.parametrize("case", ["drift", "restricted trend", "quadratic"])
def test_unflipped_residuals_give_back_the_data(case):
    y, terms = system(2), every_term(120)
    fit = analyse(y, 2, case, terms=terms)
    again = bootstrap.restricted_model(y, fit, 1, terms).samples(np.ones((1, 117)))
    np.testing.assert_allclose(again[0], (y - y.mean(axis=0)) @ fit.vectors, atol=1e-8)


@pytest.mark.parametrize("case", CASES)
def test_critical_values_near_the_limit_under_constant_volatility(case):
    growth = np.arange(600.0)[:, None] ** CASES[case].free * CASES[case].dominant
    y = system(3, n=600) + growth
    options = {"lags": 1, "deterministic": case, "rank": 1}
    drawn, limit = fit_johansen(y, bootstrap=599, **options), fit_johansen(y, **options)
    np.testing.assert_allclose(
        drawn.trace.critical_values[:2], limit.trace.critical_values[:2], rtol=0.12
    )


def test_it_keeps_its_level_where_the_table_does_not():
    rng = np.random.default_rng(4)
    volatility = np.where(np.arange(200) < 40, 5, 1)[:, None]
    walks = (volatility * rng.standard_normal((200, 200, 3))).cumsum(axis=1)
    assert np.mean([analyse(y, 0).rank(correction=True) > 0 for y in walks]) > 0.3
    assert np.mean([bootstrap.rank(y, 0, 99) > 0 for y in walks]) < 0.11


@pytest.mark.parametrize("test", ["trace", "max"])
def test_stopping_early_changes_no_decision(test):
    samples = [system(seed, phi=0.75) for seed in range(16)]
    quick = [bootstrap.rank(y, 1, 99, test=test) for y in samples]
    assert quick == [
        fit_johansen(y, lags=1, bootstrap=99, test=test).rank for y in samples
    ]
    assert quick == [bootstrap.rank(y, 1, 99, test=test, hurry=True) for y in samples]
    assert len(set(quick)) > 1


def test_only_the_seed_changes_the_pvalues(monkeypatch):
    y = system(5, n=300)

    def pvalues(data=y, **options):
        return fit_johansen(data, lags=1, bootstrap=99, **options).trace.pvalues

    first = pvalues()
    assert first[0] == 0.01
    assert np.isnan(first[2])
    assert pvalues(rng=1)[1] != first[1]
    np.testing.assert_array_equal(pvalues(correction=True), first)
    np.testing.assert_array_equal(pvalues(y * [1e9, 1, 1e-9] + [0, 1e6, 0]), first)
    np.testing.assert_array_equal(pvalues(rank=2)[:2], first[:2])
    monkeypatch.setattr(bootstrap, "_BATCH", 5000)
    np.testing.assert_array_equal(pvalues(), first)


def test_the_report_shows_the_ranks_that_were_tested():
    result = fit_johansen(system(5, n=300), lags=1, bootstrap=99)
    assert "wild bootstrap, 99 draws" in result.summary()
    assert "r = 1" in result.summary()
    assert "nan" not in result.summary()
    assert len(result.plot().axes) == 2


def test_an_explosive_model_falls_back_on_the_table():
    y = system(6, n=300)
    y[:, 0] += 1.05 ** np.arange(300)
    with pytest.warns(SpuriousRankWarning, match="too unstable to simulate"):
        result = fit_johansen(y, lags=1, bootstrap=99)
    table = fit_johansen(y, lags=1, correction=True)
    assert result.trace.pvalues[1] == table.trace.pvalues[1]
    assert result.rank == bootstrap.rank(y, 1, 99)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"bootstrap": True}, "whole number"),
        ({"bootstrap": 18}, "at least 19 draws"),
        ({"bootstrap": 99, "rng": "seed"}, "rng must be"),
    ],
)
def test_bad_options(options, message):
    with pytest.raises(InputError, match=message):
        fit_johansen(system(0), **options)
