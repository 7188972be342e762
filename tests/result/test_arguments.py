"""What users pass to spreads(), infer(), restrict() and model(), rightly or not."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

from cointeig import InputError, fit, fit_calibrated, fit_johansen

pytestmark = pytest.mark.filterwarnings("ignore::cointeig.SpuriousRankWarning")

N = 160
NOISE = np.random.default_rng(1).standard_normal((N + 4, 4))
WALKS = NOISE[:N, :2].cumsum(axis=0)
Y = np.column_stack([WALKS[:, 0] + NOISE[:N, 2], WALKS])
MONTHS = pd.date_range("2000-01", periods=N + 4, freq="MS")
FRAME = pd.DataFrame(Y, MONTHS[:N], ["a", "b", "c"])
RAIN = pd.DataFrame({"rain": NOISE[:, 3]}, MONTHS)


@pytest.fixture(scope="module")
def result():
    return fit_johansen(FRAME, rank=1, lags=1)


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda r: r.restrict(exogenous=[False, True, True]), "no series False"),
        (lambda r: r.spreads(on=True), "no series True"),
        (lambda r: r.spreads(on=pd.NA), "no series <NA>"),
        (lambda r: r.spreads(Y), "pass them as y="),
        (lambda r: r.spreads(FRAME), "pass them as y="),
        (lambda r: r.infer(Y), "not a table"),
        (lambda r: r.restrict(beta={"z": 1}), "In beta, there is no series 'z'"),
        (lambda r: r.model().forecast(2, estimation_error="no"), "True or False"),
        (lambda r: r.model().impulse_responses(2, orthogonal="no"), "True or False"),
        (lambda r: r.model().impulse_responses(2, rng=-1), "rng must"),
        (lambda r: r.model().variance_decomposition(2, order=set("abc")), "no order"),
    ],
)
def test_a_wrong_argument_is_named(result, call, words):
    with pytest.raises(InputError, match=words):
        call(result)


@pytest.mark.parametrize(
    ("columns", "on"),
    [
        ([2, 0, 1], 0),
        ([False, True, "c"], True),
        (pd.MultiIndex.from_tuples(["xa", "xb", "ya"]), ("x", "b")),
        (pd.MultiIndex.from_tuples(["xa", "xb", "ya"]), np.array([1])),
    ],
)
def test_labels_of_any_kind_find_their_series(result, columns, on):
    relabelled = fit_johansen(FRAME.set_axis(columns, axis=1), rank=1, lags=1)
    assert_allclose(relabelled.spreads(on), result.spreads("b"))


def test_restrictions_can_be_given_by_name(result):
    named = result.restrict([{"b": -1, "a": 1}, {"c": 1}], {"a": 1})
    plain = result.restrict([[1, 0], [-1, 0], [0, 1]], [1, 0, 0])
    assert (named.statistic, named.df) == (plain.statistic, 3)


def test_a_rejection_is_not_printed_at_the_level(result):
    narrow = replace(result.restrict([1, -1, 0]), pvalue=0.04996)
    assert "p-value 0.04996" in narrow.summary()


def test_future_regressors_must_not_skip_dates():
    ragged = FRAME.assign(a=FRAME.a[:-2])
    model = fit_calibrated(ragged, rank=1, exog=RAIN[:N], missing="trim").model()
    assert model.forecast(2, exog=RAIN[N - 2 : N]).mean.index.equals(MONTHS[N - 2 : N])
    for late in (RAIN[N : N + 2], RAIN[N - 2 : N + 2 : 3]):
        with pytest.raises(InputError, match=r"2013-02-01, but exog skips to 2013-0"):
            model.forecast(2, exog=late)


def test_future_regressors_may_skip_a_holiday():
    days = pd.bdate_range("2020-01-06", periods=N + 4)
    rain = RAIN.set_axis(days)
    model = fit_johansen(FRAME.set_axis(days[:N]), rank=1, exog=rain[:N]).model()
    later = rain[N + 2 :]
    dated, plain = (model.forecast(2, exog=x) for x in (later, later.to_numpy()))
    assert_allclose(dated.mean, plain.mean)


@pytest.mark.parametrize(
    ("fitter", "terms"),
    [(fit, {"detrend": 1}), (fit_calibrated, {"seasons": 4, "breaks": [70]})],
)
def test_a_trimmed_array_has_the_spreads_of_its_fit(fitter, terms):
    ragged = Y.copy()
    ragged[:3, 0] = ragged[-2:, 1] = np.nan
    found = fitter(ragged, rank=1, missing="trim", **terms)
    assert_allclose(found.spreads(y=ragged)[3:-2], found.spreads(), atol=1e-10)


@pytest.mark.filterwarnings("error::RuntimeWarning")
def test_a_column_of_times_is_refused_without_numpys_warnings():
    found = fit_calibrated(FRAME.assign(t=np.arange(N)), rank=1)
    with pytest.raises(InputError, match="no shock of its own"):
        found.model()
