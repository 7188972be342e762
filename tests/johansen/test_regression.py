"""Johansen's numerics against R, statsmodels, high precision and literal formulas."""

import json
from pathlib import Path

import mpmath
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.linalg import eigh
from statsmodels.tsa.api import VAR
from statsmodels.tsa.vector_ar.vecm import VECM, coint_johansen

from cointeig import subspace_distance
from cointeig.johansen import vecm
from cointeig.johansen.deterministic import CASES
from cointeig.johansen.regression import analyse
from cointeig.johansen.terms import Terms
from cointeig.simulation.processes import arima, mix

REFERENCE = Path(__file__).parents[1] / "reference"
EXPECTED = json.loads((REFERENCE / "expected.json").read_text())


def load(name):
    return np.loadtxt(REFERENCE / name, delimiter=",", skiprows=1)


def system(seed, n=300):
    rng = np.random.default_rng(seed)
    trends = [arima(n, d=1, ar=0.4, ma=0.5, rng=rng) for _ in range(2)]
    return mix(trends, [arima(n, ar=0.5, rng=rng) for _ in range(2)], rng=rng).y


@pytest.mark.parametrize("lags", [1, 2])
@pytest.mark.parametrize("name", sorted(set(EXPECTED) - {"mixed_orders.csv"}))
def test_equals_urca(name, lags):
    (urca,) = (u for u in EXPECTED[name]["urca"] if u["lagged_differences"] == lags)
    found = analyse(load(name), lags)
    np.testing.assert_allclose(
        found.eigenvalues, urca["eigenvalues"], rtol=0, atol=1e-9
    )
    np.testing.assert_allclose(found.statistics(), urca["trace"], rtol=1e-7)


@pytest.mark.parametrize("lags", [1, 2])
def test_equals_fifty_digits_where_urca_loses_some(lags):
    """This sample has I(2) trends, and urca's eigenvalues are off by up to 3.2e-6."""
    y = load("mixed_orders.csv")
    with mpmath.workdps(50):
        levels = np.vectorize(mpmath.mpf)(y)
        change = np.diff(levels, axis=0)
        past = [change[lags - i : -i] for i in range(1, lags + 1)]
        z = np.column_stack([change[lags:], levels[lags:-1], *past])
        z = z - z.sum(axis=0) / len(z)
        g = mpmath.matrix([[mpmath.fdot(a, b) for a in z.T] for b in z.T])
        s = g[:12, :12] - g[:12, 12:] * g[12:, 12:] ** -1 * g[12:, :12]
        product = s[6:, 6:] ** -1 * s[6:, :6] * s[:6, :6] ** -1 * s[:6, 6:]
        exact = sorted(float(v.real) for v in mpmath.eig(product, right=False))[::-1]
    np.testing.assert_allclose(analyse(y, lags).eigenvalues, exact, rtol=0, atol=1e-11)
    urca = EXPECTED["mixed_orders.csv"]["urca"][lags - 1]["eigenvalues"]
    assert 1e-7 < np.abs(np.subtract(urca, exact)).max() < 4e-6


@pytest.mark.parametrize("lags", [0, 2])
@pytest.mark.parametrize(
    ("deterministic", "free", "inside"),
    [
        ("none", [], []),
        ("restricted constant", [], [0]),
        ("constant", [0], []),
        ("drift", [0], []),
        ("restricted trend", [0], [1]),
        ("trend", [0, 1], []),
        ("quadratic", [0, 1], []),
    ],
)
def test_equals_the_literal_eigenproblem(deterministic, free, inside, lags):
    y = system(1)
    times = range(lags + 1, len(y))
    short = np.array(
        [
            [t**k for k in free]
            + [v for i in range(1, lags + 1) for v in y[t - i] - y[t - i - 1]]
            for t in times
        ]
    )
    r0 = np.array([y[t] - y[t - 1] for t in times])
    r1 = np.array([[*y[t - 1], *(t**k for k in inside)] for t in times])
    if short.size:
        r0, r1 = (r - short @ np.linalg.lstsq(short, r)[0] for r in (r0, r1))
    s00, s01, s11 = (a.T @ b / len(r0) for a, b in [(r0, r0), (r0, r1), (r1, r1)])
    values, vectors = eigh(s01.T @ np.linalg.solve(s00, s01), s11)
    values, vectors = values[::-1][:4], vectors[:, ::-1][:, :4]

    found = analyse(y, lags, deterministic)
    ours = np.vstack([found.vectors, found.restricted]) if inside else found.vectors
    np.testing.assert_allclose(found.eigenvalues, values, atol=1e-9)
    np.testing.assert_allclose(ours, vectors * np.sign(vectors[0] * ours[0]), atol=1e-6)
    np.testing.assert_allclose(found.adjustment, s01 @ ours, atol=1e-7)
    np.testing.assert_allclose(found.statistics("max"), -len(r0) * np.log(1 - values))


@pytest.mark.filterwarnings("ignore::numpy.exceptions.ComplexWarning")  # statsmodels'
@pytest.mark.parametrize(("deterministic", "order"), [("none", -1), ("drift", 0)])
def test_statistics_equal_statsmodels(deterministic, order):
    y = system(2)
    theirs, ours = coint_johansen(y, order, 2), analyse(y, 2, deterministic)
    np.testing.assert_allclose(ours.statistics("trace"), theirs.trace_stat, rtol=1e-7)
    np.testing.assert_allclose(ours.statistics("max"), theirs.max_eig_stat, rtol=1e-7)


@pytest.mark.parametrize(
    ("deterministic", "code"),
    [("restricted constant", "ci"), ("restricted trend", "coli"), ("trend", "colo")],
)
def test_long_run_matrix_equals_statsmodels(deterministic, code):
    y = system(3)
    theirs = VECM(y, k_ar_diff=1, coint_rank=2, deterministic=code).fit()
    ours = analyse(y, 1, deterministic)
    pi = ours.adjustment[:, :2] @ ours.vectors[:, :2].T
    np.testing.assert_allclose(pi, theirs.alpha @ theirs.beta.T, atol=1e-6)


@pytest.mark.parametrize("criterion", ["aic", "hqic", "bic"])
def test_lag_choice_equals_that_of_an_autoregression_in_levels(criterion):
    samples = [system(seed, n=100 + 80 * seed) for seed in range(8)]
    ours = [vecm.choose_lags(y, "constant", criterion, 5) for y in samples]
    assert ours == [getattr(VAR(y).select_order(6), criterion) - 1 for y in samples]
    assert len(set(ours)) > 1


@pytest.mark.parametrize(
    ("restricted", "free"),
    [("restricted constant", "constant"), ("restricted trend", "trend")],
)
def test_restrictions_do_not_bind_when_choosing_lags(restricted, free):
    for y in map(system, range(4)):
        assert vecm.choose_lags(y, restricted) == vecm.choose_lags(y, free)


def test_blocks_of_rows_give_the_same_answer(monkeypatch):
    y = system(4)
    whole = analyse(y)
    monkeypatch.setattr(vecm, "_BLOCK", 7)
    np.testing.assert_allclose(analyse(y).vectors, whole.vectors, atol=1e-9)


@given(st.integers(0, 10_000), st.sampled_from(sorted(CASES)))
def test_any_invertible_mixing_leaves_the_answer(seed, deterministic):
    y = system(seed, n=150)
    mixing = np.random.default_rng(seed).standard_normal((4, 4))
    one, two = analyse(y, None, deterministic), analyse(y @ mixing, None, deterministic)
    assert one.lags == two.lags
    np.testing.assert_allclose(one.eigenvalues, two.eigenvalues, atol=1e-7)
    assert subspace_distance(one.vectors[:, :2], mixing @ two.vectors[:, :2]) < 1e-5


@pytest.mark.parametrize("lags", [None, 0, 3])
@pytest.mark.parametrize("case", CASES)
def test_moments_give_the_same_answer_as_qr(monkeypatch, case, lags):
    y, x = system(5), np.sin(np.arange(300.0) ** 2)[:, None]
    terms = Terms(300, 4, np.arange(300) % 4, x, ("x",), (100,))
    monkeypatch.setattr(vecm, "_WORTH_MOMENTS", np.inf)
    slow = analyse(y, lags, case, terms=terms)
    monkeypatch.setattr(vecm, "_WORTH_MOMENTS", 0)
    monkeypatch.delattr(vecm, "_blocked_triangle")
    quick = analyse(y, lags, case, terms=terms)
    np.testing.assert_allclose(quick.eigenvalues, slow.eigenvalues, atol=1e-11)
    for name in ("vectors", "shifts", "adjustment"):
        np.testing.assert_allclose(getattr(quick, name), getattr(slow, name), atol=1e-8)
    assert quick.restricted == pytest.approx(slow.restricted, abs=1e-8)


@pytest.mark.parametrize("lags", [1, 6])
def test_moments_are_used_only_where_they_keep_the_digits(monkeypatch, lags):
    y = load("mixed_orders.csv")
    monkeypatch.setattr(vecm, "_WORTH_MOMENTS", np.inf)
    slow = analyse(y, lags).eigenvalues
    monkeypatch.setattr(vecm, "_WORTH_MOMENTS", 0)
    np.testing.assert_allclose(analyse(y, lags).eigenvalues, slow, rtol=0, atol=1e-11)
