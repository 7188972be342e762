"""The table of the fastest walk's speed, against fresh simulations."""

import json
import runpy
from pathlib import Path

import numpy as np
import pytest
from scipy.stats import norm

from cointeig.calibrated import null

ROOT = Path(__file__).parents[2]


@pytest.mark.parametrize("level", [0.001, 0.013, 0.025, 0.5])
@pytest.mark.parametrize(("p", "waves"), [(2, 9), (7, 54), (150, 1840)])
def test_a_critical_value_has_the_level_as_its_pvalue(p, waves, level):
    critical = null.critical_values(p, waves, level)
    np.testing.assert_allclose(null.pvalues(critical, waves), level)


@pytest.mark.parametrize("waves", [9, 20, 63, 299, 300, 1840])
def test_critical_values_are_finite_and_rise_with_the_walks(waves):
    critical = null.critical_values(min(waves, 150), waves, 0.025)
    assert np.isfinite(critical).all()
    assert np.all(np.diff(critical) >= 0)


@pytest.mark.parametrize(
    ("q", "waves", "draws"),
    [(1, 9, 3000), (1, 1000, 2000), (5, 12, 2000), (10, 29, 1500), (23, 199, 500)],
)
def test_pvalues_are_uniform_between_the_grid_points(q, waves, draws):
    rng = np.random.default_rng([q, waves])
    z = rng.standard_normal((draws, waves, q))
    orthonormal = np.linalg.qr(z).Q / np.arange(1, waves + 1)[:, None]
    smallest = np.linalg.svd(orthonormal, compute_uv=False)[:, -1] ** 2
    for level in (0.025, 0.3):
        critical = null.critical_values(q, waves, level)[-1]
        share = np.mean(np.pi**2 / (2 * waves * smallest) > critical)
        assert abs(share - level) < 4 * np.sqrt(level * (1 - level) / draws)


def test_one_walk_in_a_wide_band_has_the_cramer_von_mises_limit():
    from scipy.stats._hypotests import _cdf_cvm_inf

    critical = null.critical_values(1, 10**6, 0.025)[0]
    assert _cdf_cvm_inf(1 / (2 * critical)) == pytest.approx(0.025, abs=0.004)


def test_the_script_agrees_with_the_stored_table():
    script = runpy.run_path(str(ROOT / "scripts/calibrated_null.py"))
    stored = json.loads(script["OUTPUT"].read_text())
    assert stored["replications"] == list(map(script["replications"], stored["walks"]))
    rng = np.random.default_rng(0)
    draws = np.array([script["fastest"](6, rng) for _ in range(800)])
    table = np.array(stored["quantiles"][stored["walks"].index(6)])
    medians = table[:, stored["scores"].index(0)]
    np.testing.assert_allclose(np.mean(draws > medians, axis=0), 0.5, atol=0.06)


def test_scores_and_speeds_undo_each_other_beyond_the_table_too():
    table = null.Scores(5, 100)
    for score in (-6.0, 0.3, 2.0, 9.0):
        assert table.score(table.speed(score, 3), 3) == pytest.approx(score)
    critical = null.critical_values(5, 100, 0.02)[2]
    assert table.score(critical, 3) == pytest.approx(norm.isf(0.02))
