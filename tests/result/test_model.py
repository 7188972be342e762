"""``result.model()``, as a user meets it."""

import pickle

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import pytest
from statsmodels.stats.diagnostic import acorr_ljungbox
from statsmodels.tsa.api import VAR
from statsmodels.tsa.vector_ar.vecm import VECM

from cointeig import InputError, UnstableModelWarning, fit, fit_calibrated, fit_johansen
from cointeig.simulation.stress import error_correction, simple

pytestmark = pytest.mark.filterwarnings(
    "ignore::cointeig.exceptions.SpuriousRankWarning",
    "ignore::numpy.exceptions.ComplexWarning",
)
CASES = {
    "none": "n",
    "restricted constant": "ci",
    "constant": "co",
    "drift": "co",
    "restricted trend": "coli",
    "trend": "colo",
    "quadratic": "colo",
}
N = 200
Y = error_correction(N, 3, 2, rng=3).y + 10
X = np.random.default_rng(0).standard_normal((N + 8, 2))
MONTHS = pd.period_range("2000-01", periods=N + 8, freq="M", name="month")
FRAME = pd.DataFrame(Y, MONTHS[:N], ["a", "<b>", "$c^$"])
EXOG = pd.DataFrame(X, MONTHS, ["rain", "heat"])


def close(ours, theirs):
    np.testing.assert_allclose(ours, np.real(theirs), rtol=0, atol=1e-8)


@pytest.mark.parametrize("terms", [False, True])
@pytest.mark.parametrize("rank", [0, 1, 2, 3])
@pytest.mark.parametrize("case", CASES)
def test_johansens_model_is_statsmodels(case, rank, terms):
    given = {"seasons": 4, "exog": X[:N]} if terms else {}
    future = X[N:] if terms else None
    ours = fit_johansen(Y, lags=2, deterministic=case, rank=rank, **given).model()
    theirs = VECM(
        Y, k_ar_diff=2, coint_rank=rank, deterministic=CASES[case], **given
    ).fit()
    made = ours.forecast(8, 0.9, exog=future, estimation_error=False)
    close([made.mean, made.lower, made.upper], theirs.predict(8, 0.1, exog_fc=future))
    close(ours.impulse_responses(3).mean, theirs.orth_ma_rep(3))
    close(ours.impulse_responses(3, orthogonal=False).mean, theirs.ma_rep(3))
    close(ours.covariance, theirs.sigma_u)
    wider = ours.forecast(8, 0.9, exog=future)
    assert (wider.upper > made.upper).all()


@pytest.mark.parametrize(
    "case", ["restricted constant", "constant", "restricted trend"]
)
def test_a_break_is_statsmodels_with_a_step_and_pulses(case):
    rows = np.arange(N + 8)[:, None]
    pulses, step = (rows == [120, 121]) * 1.0, (rows >= 120) * 1.0
    y = Y + step[:N] * [5, 0, 1]
    ours = fit_johansen(y, lags=1, deterministic=case, rank=2, breaks=[120]).model()
    theirs = VECM(
        y, pulses[:N], step[:N], coint_rank=2, deterministic=CASES[case]
    ).fit()
    close(ours.residuals, theirs.resid)
    close(ours.forecast(8).mean, theirs.predict(8, None, pulses[N:], step[N:]))


def test_absent_rows_leave_johansens_residuals_his_own():
    days = pd.bdate_range("2020-01-06", periods=N + 20).delete([9, 33, *range(70, 88)])
    result = fit_johansen(
        FRAME.set_axis(days), lags=1, deterministic="trend", rank=1, seasons=5
    )
    dummies = pd.get_dummies(days.day_of_week).to_numpy(dtype=float)[:, 1:]
    close(result.model().residuals, VECM(Y, dummies, deterministic="colo").fit().resid)


def test_full_rank_is_a_var_in_levels_and_rank_zero_one_in_differences():
    model, var = fit(Y, rank=3).model(1), VAR(Y).fit(2)
    close(model.forecast(8).mean, var.forecast(Y, 8))
    close(model.variance_decomposition(8).shares, var.fevd(8).decomp.swapaxes(0, 1))
    assert model.common_trends.shape == (N, 0)
    model, changes = fit(Y, rank=0).model(2), np.diff(Y, axis=0)
    expected = Y[-1] + VAR(changes).fit(2).forecast(changes, 8).cumsum(axis=0)
    close(model.forecast(8).mean, expected)
    assert model.adjustment.shape == (3, 0)
    assert model.half_lives.shape == (0,)


@pytest.mark.parametrize("method", [fit, fit_calibrated, fit_johansen])
@pytest.mark.parametrize("on", [None, ["$c^$", "a"]])
def test_speeds_are_those_of_the_printed_spreads(method, on):
    result = method(FRAME, rank=2)
    model, spreads = result.model(0, on=on), result.spreads(on)
    x = np.c_[np.ones(N - 1), spreads[:-1]]
    close(model.adjustment.T, np.linalg.lstsq(x, np.diff(Y, axis=0))[0][1:])
    assert list(model.adjustment) == list(model.half_lives.index) == list(spreads)
    assert {*model.common_trends, *spreads} == set(FRAME)
    close(model.forecast(5).upper, result.model(0).forecast(5).upper)


@pytest.mark.parametrize("short_run", ["full", "shrunk"])
@pytest.mark.parametrize("degree", [1, 2, 3])
def test_a_removed_trend_comes_back_in_the_forecast(degree, short_run):
    trend = (np.arange(N + 8)[:, None] / 20) ** degree * [1, -2, 3]
    kept = np.delete(np.arange(N), range(50, 60))
    plain, tilted = (
        fit(y.iloc[kept], rank=2, detrend=degree).model(short_run=short_run).forecast(8)
        for y in (FRAME, FRAME + trend[:N])
    )
    np.testing.assert_allclose(tilted.upper - plain.upper, trend[N:], atol=1e-6)


@pytest.mark.parametrize("short_run", ["full", "shrunk"])
def test_units_and_origins_do_not_matter(short_run):
    units = np.array([1e-6, 1, 1e7])
    first, second = (
        fit_johansen(y, rank=2, lags=1).model(short_run=short_run)
        for y in (Y, (Y + 1e4) * units)
    )
    assert second.forecast(8).upper / units - 1e4 == pytest.approx(
        first.forecast(8).upper
    )
    assert second.half_lives == pytest.approx(first.half_lives)
    assert second.long_run_impact * units / units[:, None] == pytest.approx(
        first.long_run_impact
    )


def test_many_series_are_shrunk_unless_johansens():
    y = simple(N, 8, 2, rng=0).y
    assert fit(y, rank=2).model().short_run == "shrunk"
    assert fit(y, rank=2).model(short_run="full").short_run == "full"
    assert (
        fit_johansen(y, rank=2).model().short_run == fit(Y).model().short_run == "full"
    )


def test_a_shrunk_model_follows_seasons_regressors_and_a_late_break():
    system, rows = simple(N + 8, 6, 2, rng=1), np.arange(N + 8)[:, None]
    known = 40 * (rows % 4 == 1) + 30 * X[:, :1].cumsum(axis=0) + 90 * (rows >= 170)
    y = system.y + known
    result = fit_johansen(y[:N], rank=2, lags=1, seasons=4, exog=X[:N, 0], breaks=[170])
    made = result.model(short_run="shrunk").forecast(8, 0.999, exog=X[N:, 0])
    assert ((made.lower < y[N:]) & (y[N:] < made.upper)).mean() > 0.9


def test_an_order_is_a_reordering_of_the_columns():
    order = ["$c^$", "a", "<b>"]
    told = fit(FRAME, rank=2).model(1).impulse_responses(4, order=order).mean
    moved = fit(FRAME[order], rank=2).model(1).impulse_responses(4).mean
    close(told, moved[told.columns])
    assert told.loc[0, ("$c^$", "a")] == 0


@pytest.mark.parametrize(
    ("exog", "words"),
    [
        (None, "needs their future values.*8 rows.*rain"),
        (X[:5], "has 5 rows"),
        (X[N:, 0], "1 column"),
        (EXOG[N:][["rain"]], "lacks.*heat"),
        (EXOG[N - 8 : N], "must follow the sample's last, 2016-08"),
        (X[N:] * [1, np.nan], "'heat' is missing"),
    ],
)
def test_future_regressors_are_checked(exog, words):
    model = fit_johansen(FRAME, rank=1, exog=EXOG[:N]).model()
    with pytest.raises(InputError, match=words):
        model.forecast(8, exog=exog)


def test_future_regressors_are_matched_by_name():
    model = fit_johansen(FRAME, rank=1, exog=EXOG[:N]).model()
    made = model.forecast(8, exog=EXOG[N:][["heat", "rain"]]).mean
    close(made, model.forecast(8, exog=X[N:]).mean)
    pd.testing.assert_index_equal(made.index, MONTHS[N:])


def test_a_pulse_that_the_lags_use_up_cannot_recur():
    model = fit_johansen(Y, rank=1, lags=2, exog=np.arange(N) == 1).model()
    close(
        model.forecast(2, exog=[0, 0]).mean,
        fit_johansen(Y, rank=1, lags=2).model().forecast(2).mean,
    )
    with pytest.raises(InputError, match="is unknown"):
        model.forecast(2, exog=[0, 1])


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda r: r.model(-1), "lags must"),
        (lambda r: r.model(80), "Too few rows.*fewer lags"),
        (lambda r: r.model(short_run="small"), "short_run must"),
        (lambda r: r.model().forecast(0), "steps must"),
        (lambda r: r.model().forecast(2, 95), "coverage must"),
        (lambda r: r.model().forecast(2, exog=X[:2]), "no regressors"),
        (lambda r: r.model().forecast(2).plot("z"), "no series 'z'"),
        (lambda r: r.model().impulse_responses(2, order=["a"]), "all 3 series"),
        (lambda r: r.model().impulse_responses(2, order=[0, 0, 1]), "none twice"),
        (lambda r: r.model(3).diagnostics(3), "lags must"),
        (lambda r: r.model().plot("spreads"), "no spreads"),
    ],
)
def test_bad_options_are_named(call, words):
    with pytest.raises(InputError, match=words):
        call(fit(FRAME, rank=0))


def test_an_explosive_model_warns():
    y = Y + 1.1 ** np.arange(-N + 80.0, 80)[:, None] * [1, 0, 0]
    with pytest.warns(UnstableModelWarning, match="unstable") as caught:
        model = fit(y, rank=3).model(0)
    assert [w.filename for w in caught if w.category is UnstableModelWarning] == [
        __file__
    ]
    assert np.isinf(model.half_lives).all()
    assert "Warning: The model is unstable" in model.forecast(3).summary()
    with pytest.raises(InputError, match="overflows"):
        model.forecast(10_000)


def test_residual_checks_are_statsmodels_and_find_what_is_there():
    model = fit_johansen(FRAME, rank=2, lags=1).model()
    checks, theirs = (
        model.diagnostics(10),
        VECM(Y, coint_rank=2, deterministic="co").fit(),
    )
    close(
        checks.overall["autocorrelation"],
        theirs.test_whiteness(10, adjusted=True).pvalue,
    )
    squares = acorr_ljungbox(model.residuals["a"] ** 2, [10])
    close(checks.pvalues.loc["a", "volatility"], squares["lb_pvalue"].item())
    assert checks.findings[0].startswith("No autocorrelation")
    assert (
        "more lags" in fit_johansen(Y, rank=2, lags=0).model().diagnostics().findings[0]
    )
    wild = simple(400, 2, 1, rng=0).x * np.c_[np.ones(400), np.repeat([1, 9], 200)]
    assert "wild spells, in y1 " in fit(wild, rank=1).model().diagnostics().findings[1]


@pytest.mark.parametrize(("y", "rank"), [(FRAME, 1), (Y, 0), (Y, 3)])
def test_everything_shows_itself_and_stays_frozen(y, rank):
    model = pickle.loads(pickle.dumps(fit(y, rank=rank).model()))
    parts = [
        model.forecast(4),
        model.impulse_responses(4),
        model.variance_decomposition(4),
    ]
    for shown in [model, *parts, model.diagnostics()]:
        assert "<b>" not in shown._repr_html_()
        assert ("<b>" in shown.summary()) == (y is FRAME)
        if y is FRAME or shown is model:
            figure = shown.plot()
            titles = {ax.get_title("left") for ax in figure.axes}
            assert all("$" not in title.replace(r"\$", "") for title in titles)
            assert titles != {""}
            plt.close(figure)
    arrays = [model.covariance, model.residuals, parts[0].mean, parts[2].shares]
    assert y is FRAME or not any(array.flags.writeable for array in arrays)
    close(parts[1].lower, model.impulse_responses(4).lower)
