"""Seasons, regressors and restrictions against R's urca and statsmodels."""

import json
import pickle
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from statsmodels.tsa.vector_ar.vecm import VECM

from cointeig import InputError, datasets, fit_johansen

pytestmark = pytest.mark.filterwarnings("ignore::cointeig.SpuriousRankWarning")

REFERENCE = Path(__file__).parents[1] / "reference"
URCA = json.loads((REFERENCE / "urca_terms.json").read_text())
Y = np.loadtxt(REFERENCE / "unit_roots.csv", delimiter=",", skiprows=1)[:, :5]
T = np.arange(len(Y))
X = np.column_stack([np.sin(T**2), T == 100])
H = np.array([[1, 0, 0], [-1, 1, 0], [0, 2, 0], [0, 0, 1], [0.5, 0, -1]])
A = np.array([[1, 0, 0], [0, 1, 0], [0, 0, 0], [0, 1, 1], [2, 0, 1]])
CASE = {"none": "constant", "const": "restricted constant", "trend": "restricted trend"}
NAMES = ["a", "<b>", "c", "d", "e"]


@pytest.fixture(scope="module")
def fitted():
    y = pd.DataFrame(Y, columns=NAMES)
    return fit_johansen(y, lags=1, rank=2, deterministic="restricted constant")


@pytest.mark.parametrize("urca", URCA, ids=lambda u: f"{u['ecdet']}-{u['lags']}")
def test_equals_urca(urca):
    fit = fit_johansen(
        Y,
        lags=urca["lags"],
        rank=2,
        deterministic=CASE[urca["ecdet"]],
        seasons=urca["season"],
        exog=X if urca["dumvar"] else None,
    )
    np.testing.assert_allclose(fit.eigenvalues, urca["eigenvalues"], rtol=0, atol=1e-8)
    for name, h, a in [("blrtest", H, None), ("alrtest", None, A), ("ablrtest", H, A)]:
        ours, theirs = fit.restrict(h, a), urca[name]
        assert ours.statistic == pytest.approx(theirs["statistic"], abs=1e-6)
        # With a restricted term ablrtest counts too few, so add up the single tests'.
        parts = ["blrtest", "alrtest"] if name == "ablrtest" else [name]
        assert ours.df == sum(urca[part]["df"] for part in parts)
        pi = ours.adjustment @ np.vstack([ours.vectors, ours.restricted]).T
        np.testing.assert_allclose(pi.ravel(), theirs["pi"], atol=1e-6)


def test_danish_money_demand_equals_urca():
    money = datasets.danish_money()[["lrm", "lry", "ibo", "ide"]]
    fit = fit_johansen(
        money, lags=1, seasons=4, deterministic="restricted constant", test="max"
    )
    expected = [0.4331654195, 0.1775836394, 0.1127905215, 0.0434112997]
    np.testing.assert_allclose(fit.eigenvalues, expected, rtol=0, atol=1e-9)
    beta = fit.restrict([[1, 0], [-1, 0], [0, 1], [0, -1]])
    alpha = fit.restrict(exogenous=["lry", "ibo", "ide"])
    np.testing.assert_allclose(
        [beta.statistic, beta.pvalue, alpha.statistic, alpha.pvalue],
        [0.9287906678, 0.6285150320, 6.6604358207, 0.0835455708],
    )
    assert beta.restricted.loc["constant", "lrm"] == pytest.approx(-6.2136713786)


@pytest.mark.parametrize(
    ("deterministic", "code"), [("constant", "co"), ("restricted constant", "ci")]
)
def test_standard_errors_equal_statsmodels(deterministic, code):
    theirs = VECM(Y, k_ar_diff=0, coint_rank=2, deterministic=code).fit()
    fit = fit_johansen(Y, lags=0, rank=2, deterministic=deterministic)
    ours = fit.restrict(on=[0, 1])
    assert (ours.statistic, ours.df, ours.pvalue) == (0, 0, 1)
    np.testing.assert_allclose(ours.vectors, theirs.beta, atol=1e-6)
    # Above rank 1, statsmodels fills by columns what it has computed by rows.
    free = np.vstack([ours.stderr, ours.restricted_stderr])[2:]
    listed = theirs.stderr_coint[2:].ravel(order="F")
    np.testing.assert_allclose(free.ravel(), listed, rtol=1e-5)
    assert not ours.stderr[:2].any()
    np.testing.assert_allclose(ours.adjustment, theirs.alpha, atol=1e-7)
    np.testing.assert_allclose(ours.adjustment_stderr, theirs.stderr_alpha, rtol=1e-5)


def test_restricted_standard_errors_match_the_spread_of_estimates():
    """a = b + 0.5 c + error, with a's and b's weights tied; b does not adjust."""
    rng, found = np.random.default_rng(0), []
    for _ in range(150):
        shocks = rng.standard_normal((400, 3))
        b, c = shocks[:, :2].cumsum(axis=0).T
        y = np.column_stack([b + 0.5 * c + shocks[:, 2] + shocks[:, 0], b, c])
        fit = fit_johansen(y, lags=0, rank=1)
        test = fit.restrict([[1, 0], [-1, 0], [0, 1]], exogenous=1, on=0)
        weight = (test.vectors[2, 0] + 0.5) / test.stderr[2, 0]
        speed = (test.adjustment[0, 0] + 1) / test.adjustment_stderr[0, 0]
        found.append([weight, speed, test.statistic])
    np.testing.assert_allclose(np.std(found, axis=0)[:2], 1, atol=0.18)
    assert np.mean(found, axis=0)[2] == pytest.approx(2, abs=0.5)
    assert test.stderr[1, 0] == test.adjustment_stderr[1, 0] == 0


def test_labels_units_and_short_cuts_change_nothing(fitted):
    plain = fitted.restrict(H, np.eye(5)[:, [0, 2, 3]])
    named = fitted.restrict(pd.DataFrame(H, NAMES)[::-1], exogenous=["e", "<b>"])
    assert named.statistic == pytest.approx(plain.statistic)
    assert (named.adjustment.loc[["e", "<b>"]] == 0).all(axis=None)
    units = np.array([1e9, 1, 1e-6, 1, 1])
    scaled = fit_johansen(
        Y * units, lags=1, rank=2, deterministic="restricted constant"
    )
    again = scaled.restrict(H / units[:, None], A * units[:, None])
    assert again.statistic == pytest.approx(fitted.restrict(H, A).statistic)


def test_a_row_for_the_constant_restricts_it(fitted):
    found = fitted.restrict(np.eye(6, 5))
    without = fit_johansen(Y, lags=1, rank=2, deterministic="none")
    assert found.df == 2
    assert (found.restricted.loc["constant"] == 0).all()
    np.testing.assert_allclose(found.eigenvalues, without.eigenvalues)


def test_the_result_is_frozen_and_keeps_names_as_text(fitted):
    found = pickle.loads(pickle.dumps(fitted.restrict(exogenous="<b>")))
    assert "Weakly exogenous  <b>" in found.summary()
    assert "<b>" not in found._repr_html_()
    assert not found.eigenvalues.flags.writeable


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"beta": H.T}, "beta has 3 rows"),
        ({"alpha": np.eye(6)}, "alpha has 6 rows"),
        ({"beta": H[:, 0]}, "at least 2 columns"),
        ({"beta": H[:, [0, 1, 1]]}, "collinear"),
        ({"beta": H * np.nan}, "finite numbers"),
        ({"beta": "a"}, "finite numbers"),
        ({"beta": pd.DataFrame(H, list("vwxyz"))}, "Relabel"),
        ({"exogenous": "z"}, "no series 'z'"),
        ({"exogenous": NAMES[:4]}, "at most 3"),
        ({"exogenous": "a", "alpha": A}, "only one"),
        ({"beta": np.eye(5)[:, 1:], "on": ["a", "c"]}, "cannot be solved"),
    ],
)
def test_faulty_restrictions(fitted, options, message):
    with pytest.raises(InputError, match=message):
        fitted.restrict(**options)


def test_rank_0_has_nothing_to_restrict():
    with pytest.raises(InputError, match="rank is 0"):
        fit_johansen(Y, rank=0).restrict()
