"""The study of forecasts, its designs and its rivals."""

import numpy as np
import pytest
from statsmodels.tsa.api import VAR

from cointeig import InputError, fit_johansen
from cointeig.simulation import forecasting, futures, rivals
from cointeig.simulation.cells import Cell

pytestmark = pytest.mark.filterwarnings("ignore::numpy.exceptions.ComplexWarning")


@pytest.mark.parametrize("design", forecasting.DESIGNS)
def test_a_design_has_its_rank_and_futures_that_continue_it(design):
    sample = design(1500, 4, 2, rng=1)
    result = fit_johansen(sample.y, level=0.001)
    assert result.rank == sample.rank == 2
    made = result.model().forecast(1, 0.5)
    expected = sample.futures[:, 0].mean(axis=0)
    assert ((made.lower < expected) & (expected < made.upper)).all()


def test_the_var_is_statsmodels():
    y = futures.dense(100, 3, 1, rng=0).y
    changes = np.diff(y, axis=0)
    expected = y[-1] + VAR(changes).fit(2).forecast(changes, 5).cumsum(axis=0)
    assert rivals.var_in_differences(y, 5, 2) == pytest.approx(expected)


def test_the_factor_model_finds_factors():
    errors = []
    for seed in range(5):
        sample = futures.factors(1000, 20, 1, rng=seed)
        made = rivals.factor_model(sample.y, 1, np.empty((20, 0)), 1)
        expected = sample.futures[:, 0].mean(axis=0)
        errors.append([np.sum((f - expected) ** 2) for f in (made, sample.y[-1])])
    assert np.sum(errors, axis=0)[0] < 0.5 * np.sum(errors, axis=0)[1]


def test_a_contest_shows_no_method_its_future():
    y, seen = futures.paper(120, 2, 1, rng=0).y, []

    def ours(past):
        seen.append(len(past))
        return fit_johansen(past, lags=1, rank=1)

    table = rivals.contest(y, 1, {"ours": ours}, origins=3, lags=[1])
    assert seen == [60, 84, 108]
    assert table["ours"].to_numpy() == pytest.approx(table["VECM"].to_numpy())


def test_rivals_get_their_best_lags_at_each_horizon():
    sizes = {"1/VECM/0": 3, "1/VECM/1": 1, "12/VECM/0": 4, "12/VECM/1": 6}
    sizes |= {f"{h}/VAR in differences/0": 2 for h in (1, 12)}
    values = {f"error/{name}": np.full(2, size) for name, size in sizes.items()}
    rows = forecasting.summarise(Cell(futures.walks, n=9, p=2, r=1), values)
    assert [row["error"] for row in rows if row["method"] == "VECM"] == [0.5, 2]


def test_the_study_runs_and_its_stored_results_meet_their_targets(tmp_path):
    path = tmp_path / "few.json"
    forecasting.main(["--series", "3", "--replications", "2", "--output", str(path)])
    assert list(forecasting.load("error", path)) == list(forecasting.load())
    ours = ["fit", "fit_calibrated", "fit_calibrated, own rank"]
    assert forecasting.load("coverage")[ours].stack().between(0.92, 0.97).all()
    many = forecasting.load().query("p >= 20")
    assert (many[ours] < 1).all(axis=None)
    # With the paper's vectors the VECM wins one of the twenty, as the book says.
    assert many[ours].ge(many["VECM"], axis=0).sum().tolist() == [1, 0, 0]
    with pytest.raises(InputError, match="statistic must"):
        forecasting.load("bias")
