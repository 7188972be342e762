"""infer(), as a user meets it."""

import pickle
import tracemalloc

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from scipy import stats

import cointeig
from cointeig import DoubtfulIntervalWarning, InputError
from cointeig.simulation.coverage import relation

pytestmark = pytest.mark.filterwarnings("ignore::cointeig.SpuriousRankWarning")
N = 400
T = np.arange(N)


@pytest.fixture
def y():
    values = relation(n=N, q=2, phi=(0.6, 0.2), rng=0).y
    dates = pd.period_range("1920Q1", periods=N, freq="Q")
    return pd.DataFrame(values, dates, ["a", "b", "c", "d"])


def same(one, other):
    assert_allclose(one.weights, other.weights, atol=1e-7)
    assert_allclose(one.stderr, other.stderr, atol=1e-7)


def test_all_fits_agree_and_keep_their_layout(y):
    on = ["b", "a"]
    result = cointeig.fit(y, rank=2)
    found = result.infer(on)
    for method in (cointeig.fit_johansen, cointeig.fit_calibrated):
        same(method(y, rank=2).infer(on), found)
    same(cointeig.fit(y.to_numpy(), rank=2).infer([1, 0]), found)
    same(pickle.loads(pickle.dumps(found)), found)
    pd.testing.assert_frame_equal(found.weights, result.normalized(on), atol=0.05)
    assert_allclose(found.stderr[:2], 0)
    lower, upper = found.conf_int(0.9)
    assert_allclose(upper - found.weights, stats.t.ppf(0.95, found.df) * found.stderr)
    assert_allclose(upper + lower, 2 * found.weights)
    with pytest.raises(InputError, match="coverage"):
        found.conf_int(95)


def test_long_samples_give_johansens_standard_errors_in_linear_memory():
    y = relation(n=50_000, q=2, phi=(0.8, 0.5), rng=1).y
    fit = cointeig.fit_johansen(y, rank=2, lags=0)
    tracemalloc.start()
    found = fit.infer([0, 1])
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 15 * y.nbytes
    assert_allclose(found.stderr, fit.restrict(on=[0, 1]).stderr, 0.1, 1e-12)


def test_vectors_by_name_or_position(y):
    found = cointeig.fit(y, rank=2).infer()
    first, second = {"a": 1, "c": -1, "d": -1}, {"b": -2, "a": 2}
    one, both = found.test([1, 0, -1, -1]), found.test([first, second])
    assert min(one.pvalue, both.pvalue) > 0.05
    assert one.pvalue == pytest.approx(stats.f.sf(one.statistic, 2, found.df))
    for given in (first, pd.Series(first)[::-1], [-3, 0, 3, 3]):
        assert found.test(given).statistic == pytest.approx(one.statistic)
    table = pd.DataFrame([first, second]).T.fillna(0)
    for given in (table, table.loc[list("abcd")].to_numpy()):
        assert found.test(given).statistic == pytest.approx(both.statistic)
    for wrong in ([1, 0, -1, -0.8], {"c": 1}, [second, {"d": 1}]):
        assert found.test(wrong).pvalue < 1e-4


@pytest.mark.parametrize(
    ("given", "words"),
    [
        ([1, -1], "2 rows"),
        ({"e": 1}, "no series 'e'"),
        ({"a": 1, 0: 2}, "two weights"),
        ([0, 0, 0, 0], "no weight"),
        ([1, np.nan, 0, 0], "finite"),
        ("abcd", "finite"),
        (np.eye(4)[:, :3], "cannot hold 3"),
        ([{"a": 1}, {"a": 2}], "combination"),
    ],
)
def test_bad_vectors(y, given, words):
    with pytest.raises(InputError, match=words):
        cointeig.fit(y, rank=2).infer().test(given)


PULSE = 1.0 * (T == 150)


@pytest.mark.parametrize(
    ("method", "options", "term"),
    [
        (cointeig.fit, {"detrend": 2}, (T / 100) ** 2),
        (cointeig.fit, {"rule": "pp", "test_trend": "ct"}, T / 50),
        (cointeig.fit_johansen, {"deterministic": "restricted trend"}, T / 50),
        (cointeig.fit_johansen, {"seasons": 4}, T % 4),
        (cointeig.fit_johansen, {"breaks": ["1970Q1"]}, T >= 200),
        (cointeig.fit_johansen, {"exog": PULSE}, 20 * PULSE),
    ],
)
def test_a_declared_term_has_no_effect(y, method, options, term):
    moved, on = y + np.outer(term, [9, -4, 2, 0]), ["a", "b"]
    same(*(method(data, rank=2, **options).infer(on) for data in (y, moved)))


def test_refusals(y):
    for rank, words in [(0, "no combination"), (4, "every combination")]:
        with pytest.raises(InputError, match=words):
            cointeig.fit(y, rank=rank).infer()
    with pytest.raises(InputError, match="at least 12, and the data have 11"):
        cointeig.fit(y[:11], rank=1, m=3, j0=1).infer()
    with pytest.raises(InputError, match="no random movement"):
        cointeig.fit(y.assign(d=0.37 * T), rank=1).infer()


def test_warnings(y):
    walks = np.random.default_rng(0).normal(size=(200, 2)).cumsum(axis=0)
    with pytest.warns(DoubtfulIntervalWarning) as caught:
        cointeig.fit(walks, rank=1).infer()
    assert "may not exist" in str(caught[0].message)
    bystander = y[["a", "b", "c"]]
    with pytest.warns(DoubtfulIntervalWarning, match="Solving for 'c' is weak"):
        assert "is weak" in cointeig.fit(bystander, rank=1).infer("c").summary()


def test_names_stay_text(y):
    found = cointeig.fit(y.rename(columns={"c": "<b>$x^$"}), rank=2).infer(["a", "b"])
    assert "<b>" not in found._repr_html_()
    weight = f"{found.weights.iloc[2, 0]:.3f}"
    assert weight[:-1] in found.summary()
    figure = found.plot()
    figure.canvas.draw()
    assert_allclose(figure.axes[0].lines[0].get_xdata(), found.weights["a"][2:])
    plt.close(figure)
