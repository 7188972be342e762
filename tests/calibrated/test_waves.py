"""The waves, shapes and sign flips, against literal formulas."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.linalg import eigh, null_space
from scipy.stats import multivariate_normal, norm

from cointeig.calibrated import flips, rule, shapes
from cointeig.calibrated import waves as wave
from cointeig.johansen.terms import Terms
from cointeig.simulation.processes import arima
from cointeig.simulation.stress import shared_volatility, simple, walks

seeds = st.integers(0, 2**32 - 1)


def literal_waves(y, waves):
    n = len(y)
    k, t = np.arange(1, waves + 1)[:, None], np.arange(1, n)
    return np.sqrt(2 / n) * np.sin(np.pi * k * t / n) @ (y[1:] - y[:-1])


def literal_speeds(z, known=None):
    k = np.arange(1, len(z) + 1)[:, None]
    levels = z / k
    if known is not None:
        levels = levels - known / k @ np.linalg.lstsq(known / k, levels)[0]
        z = z - known @ np.linalg.lstsq(known, z)[0]
    values = eigh(levels.T @ levels, z.T @ z, eigvals_only=True)[::-1]
    return np.pi**2 / (2 * len(z) * values)


@pytest.mark.parametrize(("n", "waves"), [(30, 29), (150, 88), (1000, 354)])
@pytest.mark.parametrize("breaks", [(), (11, 20)])
def test_the_eigenanalysis_is_the_literal_formula(n, waves, breaks):
    y, terms = simple(n, 4, 2, trend_ar=0.7, rng=n).y, Terms(n, breaks=breaks)
    known = literal_waves(terms.steps(), waves) if breaks else None
    found = rule.analyse(y, terms)
    assert found.waves == waves
    expected = literal_speeds(literal_waves(y, waves), known)
    np.testing.assert_allclose(wave.speed(found.eigenvalues, waves), expected)


def test_a_rough_shape_is_divided_out_as_written():
    y = simple(400, 3, 0, trend_ma=-0.7, rng=0).y
    found = rule.analyse(y)
    noise, order, _ = found.evidence[2].shape
    assert found.evidence[2].shape.rough
    lag = np.exp(1j * np.pi * np.arange(1, found.waves + 1) / 400)
    root = np.abs((1 - noise * lag) * (1 - lag) ** (1 - order))
    expected = literal_speeds(literal_waves(y, found.waves) / root[:, None])
    assert found.statistics[2] == pytest.approx(expected[2])


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        ({"d": 1}, (0, 1, 0)),
        ({"d": 1, "ma": -0.6}, (0.6, 1, 0)),
        ({"d": 0.75}, (0, 0.75, 0)),
        ({"d": 1, "ar": 0.3}, (0, 1, 0.3)),
        ({"d": 1, "ar": 0.8}, (0, 1, shapes.MOST_MOMENTUM)),
    ],
)
def test_the_shape_of_long_trends_is_recovered(options, expected):
    rng = np.random.default_rng(0)
    y = np.column_stack([arima(2000, **options, drift=0.0, rng=rng) for _ in range(5)])
    z = wave.slow_waves(y + 0.5 * np.arange(2000)[:, None], 1999)
    found = shapes.Fits(z, 2000, z[:, :0]).slower(4)
    np.testing.assert_allclose(found, expected, atol=0.051)


def test_whittles_criterion_is_the_normal_likelihood():
    rng = np.random.default_rng(0)
    z, spectra = rng.standard_normal(30), rng.uniform(0.2, 5, (2, 30))
    literal = [
        -norm.logpdf(z, 0, np.sqrt(f * np.mean(z**2 / f))).sum() for f in spectra
    ]
    found = shapes.whittle(z[:, None], 1 / spectra, np.empty((30, 0)))[:, 0]
    assert found[0] - found[1] == pytest.approx(literal[0] - literal[1])


def test_known_columns_leave_the_likelihood_of_what_is_orthogonal_to_them():
    rng = np.random.default_rng(1)
    z, known = rng.standard_normal(30), rng.standard_normal((30, 2))
    spectra, rest = rng.uniform(0.2, 5, (2, 30)), null_space(known.T)
    literal = []
    for f in spectra:
        x, covariance = z @ rest, rest.T * f @ rest
        scale = x @ np.linalg.solve(covariance, x) / len(x)
        literal.append(-multivariate_normal(cov=scale * covariance).logpdf(x))
    found = shapes.whittle(z[:, None], 1 / spectra, known)[:, 0]
    assert found[0] - found[1] == pytest.approx(literal[0] - literal[1])


def test_a_draw_of_signs_is_analysed_as_any_sample_would_be():
    y = shared_volatility(120, 4, 1, "crisis", rng=0).y
    flipped = flips.Flips(y, np.eye(4))
    walk = next(flips.flipped_walks(flipped._changes, 8))[7, :3].T
    centred = np.diff(y[:, 0]) - np.diff(y[:, 0]).mean()
    np.testing.assert_allclose(
        np.abs(np.diff(walk[:, 0])), np.abs(centred) / np.linalg.norm(centred)
    )
    fastest = literal_speeds(literal_waves(walk, flipped.waves))[-1]
    assert flipped.speeds(3)[7] == pytest.approx(fastest)


@pytest.mark.parametrize(("n", "p"), [(100, 2), (500, 60)])
def test_steady_volatility_is_seldom_resampled(n, p):
    found = [flips.Flips(walks(n, p, rng=i).y, np.eye(p)).volatile for i in range(100)]
    assert np.mean(found) <= 0.1


@given(seeds, st.integers(1, 4), st.integers(1, 4))
def test_errors_cannot_make_the_trends_look_faster(seed, q, r):
    system = simple(150, q + r, r, ar=-0.5, rng=seed)
    found = rule.analyse(system.y)
    z = wave.slow_waves(system.x[:, :q], found.waves)
    fastest = wave.speed(wave.wave_eigenanalysis(z)[0], found.waves)[-1]
    speeds = wave.speed(found.eigenvalues, found.waves)
    assert speeds[q - 1] <= fastest * (1 + 1e-9)
