"""The comparison study: its designs, comparators, command and stored results."""

import json
from pathlib import Path

import numpy as np
import pytest
from scipy.linalg import eigvals

import cointeig
from cointeig.simulation import comparators, stress, study
from cointeig.simulation.cells import Cell
from cointeig.simulation.runner import run

TABLES = [f"Table {k}" for k in range(1, 5)]


def lag_one(x):
    return np.corrcoef(x[1:], x[:-1])[0, 1]


def test_simple_has_the_dynamics_and_units_it_says():
    system = stress.simple(20_000, 10, 1, ar=0.8, trend_ma=-0.5, decades=4, rng=0)
    assert lag_one(np.diff(system.x[:, 0])) == pytest.approx(-0.4, abs=0.02)
    assert lag_one((system.y @ system.space)[:, 0]) == pytest.approx(0.8, abs=0.02)
    assert np.ptp(np.log10(system.y.std(axis=0))) > 3


def test_shocks_are_what_they_are_called():
    def steps(kind):
        return np.diff(stress.shocked(8000, 2, 0, kind, rng=0).x, axis=0).T

    assert np.abs(steps("t3")).max() > 10
    assert lag_one(steps("garch")[0] ** 2) > 0.1
    assert np.corrcoef(steps("correlated"))[0, 1] == pytest.approx(0.5, abs=0.03)
    broken = steps("break")
    assert broken[:, :1990].std() / broken[:, 2000:].std() == pytest.approx(3, rel=0.05)


@pytest.mark.parametrize("path", ["wandering", "crisis", "spikes"])
def test_shared_volatility_is_shared(path):
    steps = np.diff(stress.shared_volatility(20_000, 2, 0, path, rng=0).x, axis=0).T
    assert abs(np.corrcoef(steps)[0, 1]) < 0.06
    assert np.corrcoef(np.abs(steps))[0, 1] > 0.15


def test_unequal_walks_differ_in_their_noise():
    steps = np.diff(stress.unequal_walks(5000, 30, rng=0).x, axis=0).T
    first = [lag_one(x) for x in steps]
    assert -0.53 < min(first) < -0.4
    assert 0.25 < max(first) < 0.44


def test_a_study_stored_by_the_release_still_loads():
    hits = study.load("hit", Path(__file__).with_name("study-released.json"))
    assert hits.iloc[0].tolist() == [0.0, 0.98, 0.974, 0.904, 1.0, 0.906]


def test_error_correction_is_johansens_model_with_one_lag():
    system = stress.error_correction(20_000, 3, 1, rng=0)
    result = cointeig.fit_johansen(system.y, criterion="bic", level=0.01)
    assert (result.lags, result.rank) == (1, 1)


@pytest.mark.parametrize("seed", range(5))
def test_cheng_phillips_minimises_the_literal_criterion(seed):
    y = stress.simple(120, 4, 2, ar=0.7, rng=seed).y
    changes, levels = (x - x.mean(axis=0) for x in (np.diff(y, axis=0), y[:-1]))
    fitted = levels @ np.linalg.lstsq(levels, changes)[0]
    squares = np.sort(eigvals(fitted.T @ fitted, changes.T @ changes).real)[::-1]
    criterion = [
        np.log(1 - squares[:r]).sum() + (8 * r - r * r) * np.log(119) / 119
        for r in range(5)
    ]
    assert comparators.cheng_phillips_rank(y) == np.argmin(criterion)


def test_the_variance_ratio_is_the_literal_formula_and_holds_its_level():
    y = stress.simple(100, 3, 1, rng=0).y
    centred = y - y.mean(axis=0)
    totals = centred.cumsum(axis=0)
    values = np.sort(eigvals(centred.T @ centred, totals.T @ totals).real)
    found = comparators.variance_ratio_statistics(y)
    np.testing.assert_allclose(found, 100**2 * values.cumsum())
    samples = (stress.walks(300, 4, rng=seed).y for seed in range(1000))
    share = np.mean([comparators.variance_ratio_rank(y) > 0 for y in samples])
    assert 0.03 < share < 0.07


@pytest.mark.filterwarnings("ignore::cointeig.SpuriousRankWarning")
@pytest.mark.parametrize("seed", range(6))
def test_the_study_measures_the_public_estimators(seed):
    system = stress.simple(200, 5, 2, ar=0.7, decades=1, rng=seed)
    values, y = study.measure(system), system.y
    results = {
        "paper": cointeig.fit(y),
        "calibrated": cointeig.fit_calibrated(y),
        "Johansen 1%": cointeig.fit_johansen(y, level=0.01),
        "Johansen": cointeig.fit_johansen(y, criterion="bic", correction=True),
        "Johansen AIC": cointeig.fit_johansen(y, level=0.01, correction=True),
    }
    for method, result in results.items():
        assert values[f"{method}/hit"] == (result.rank == 2)
        assert values[f"{method}/over"] == (result.rank > 2)
    said = "".join(results["paper"].warnings)
    assert values["paper/warned"] == ("may be too high" in said)
    assert values["paper/units"] == ("scales differ" in said)
    given = cointeig.fit_calibrated(y, rank=2).vectors
    distance = cointeig.subspace_distance(given, system.space)
    assert values["calibrated/distance"] == pytest.approx(distance)


def test_the_command_writes_a_study_that_loads(tmp_path, capsys, monkeypatch):
    cell = Cell(stress.simple, n=300, p=2, r=1)
    monkeypatch.setattr(stress, "STRESS_CELLS", {cell: "plain"})
    path = tmp_path / "study.json"
    study.main(["--output", str(path), "--groups", "stress", "--replications", "4"])
    assert "calibrated" in capsys.readouterr().out
    assert study.load("distance", path).shape == (1, 4)
    assert list(study.load("hit", path)) == list(study.METHODS)
    with pytest.raises(cointeig.InputError, match="statistic must be"):
        study.load("speed", path)
    with pytest.raises(SystemExit):
        study.main(["--output", str(path), "--replications", "0"])


def test_the_stored_study_is_complete_and_comes_from_this_code():
    record = json.loads(study.STORED.read_text())
    assert (record["seed"], record["replications"]) == (study.SEED, 500)
    stored = {row["cell"]: row["means"] for row in record["cells"]}
    assert list(stored) == [cell.name for cell in study.cells()]
    cell = Cell(stress.error_correction, n=60, p=3, r=1)
    values = run(study.measure, [cell], replications=500, seed=study.SEED).values[cell]
    means = {name: column.mean() for name, column in values.items()}
    assert means == pytest.approx({k: stored[cell.name][k] for k in means}, abs=1e-5)


def test_the_stored_study_supports_the_books_claims():
    hits = study.load("hit")
    by_group = hits.groupby("group").mean()
    tables = hits[hits.index.isin(TABLES, level="group")]
    assert len(tables) == 168
    assert tables["calibrated"].mean() >= 0.87
    assert (by_group["calibrated"] > by_group["paper"])[TABLES].all()
    assert by_group.loc["stress"].idxmax() == "calibrated"
    assert (
        hits.xs(("Table 1", 30, 500), level=("group", "p", "n")).calibrated.item()
        >= 0.95
    )
    assert by_group.loc["real"].idxmax() == "calibrated"
    assert list(by_group.loc["short"].nlargest(2).index) == [
        "Johansen 5%",
        "calibrated",
    ]
    false = study.load("over")["calibrated"]
    assert max(false.xs("noisy").mean(), false.xs("volatility").max()) <= 0.06
    assert study.load("unwarned")["calibrated"].xs("unequal").mean() <= 0.07
    assert study.load("over").xs("walks")["calibrated"].max() <= 0.05
    assert study.load("distance").loc[tables.index, "calibrated"].mean() <= 0.05
