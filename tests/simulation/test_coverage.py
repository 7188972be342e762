"""The coverage study: its rivals are the libraries', and its stored numbers hold."""

import json

import numpy as np
import pytest
from arch.unitroot.cointegration import DynamicOLS, FullyModifiedOLS
from numpy.testing import assert_allclose
from statsmodels.tsa.vector_ar.vecm import VECM, select_order

from cointeig import InputError
from cointeig.simulation import coverage, intervals
from cointeig.simulation.runner import run


@pytest.mark.filterwarnings("ignore::numpy.exceptions.ComplexWarning")
@pytest.mark.parametrize(("q", "phi"), [(1, 0.8), (3, 0.3), (2, (0.9, 0.3))])
def test_the_rivals_equal_their_libraries(q, phi):
    system = coverage.relation(n=200, q=q, phi=phi, short_run="rough", rng=1)
    y, r = system.y, system.rank
    lags = select_order(y, 5, deterministic="co").aic
    fit = VECM(y, k_ar_diff=lags, coint_rank=r, deterministic="co").fit()
    expected = np.real([-fit.beta[r, 0], fit.stderr_beta[r, 0]])
    assert_allclose(intervals.vecm_slope(y, q), expected, rtol=1e-7)

    options = {"bandwidth": intervals.bandwidth(y, q), "df_adjust": True}
    pair = y[:, 0], y[:, r:]
    dols = DynamicOLS(*pair, common=True, max_lag=5, max_lead=5, method="aic")
    for ours, theirs in [
        (intervals.dols_slope, dols.fit(**options)),
        (intervals.fmols_slope, FullyModifiedOLS(*pair).fit(**options)),
    ]:
        expected = theirs.params.iloc[0], theirs.std_errors.iloc[0]
        assert_allclose(ours(y, q), expected, rtol=1e-7)


def test_every_true_slope_is_one():
    for cell in coverage.cells():
        system = cell.sample(0)
        solved = system.space @ np.linalg.inv(system.space[: system.rank])
        assert_allclose(solved[system.rank :], -1)


def test_the_stored_study_meets_its_targets():
    rates, widths = (coverage.load(name).loc["main"] for name in ("coverage", "width"))
    assert len(rates) == 36
    assert 0.93 <= rates["infer"].mean() <= 0.97
    assert rates["infer"].min() >= 0.87
    assert (widths["infer"] / widths["VECM"]).mean() <= 1.4
    with pytest.raises(InputError, match="statistic must be"):
        coverage.load("length")


def test_a_stored_cell_is_what_the_code_gives(tmp_path):
    cell, path = list(coverage.cells())[-1], tmp_path / "coverage.json"
    settings = {"replications": coverage.REPLICATIONS, "seed": coverage.SEED}
    coverage.save(run(coverage.measure, [cell], **settings), path)
    again, stored = (
        json.loads(file.read_text())["cells"][-1] for file in (path, coverage.STORED)
    )
    assert again["values"] == pytest.approx(stored["values"], rel=2e-3)
