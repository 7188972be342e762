"""The designs built from real series, and the scoring of a folder of real systems."""

import numpy as np
import pandas as pd
import pytest

from cointeig import InputError, datasets
from cointeig.simulation import real, stress, systems


def test_flipping_keeps_each_dates_products_of_changes():
    y = np.log(datasets.us_macro()[["realgdp", "realinv"]]).to_numpy()
    before = np.diff(y, axis=0) - np.diff(y, axis=0).mean(axis=0)
    after = np.diff(real.flip_signs(y, 0), axis=0)
    np.testing.assert_allclose(after.prod(axis=1), before.prod(axis=1), atol=1e-12)
    assert 0.35 < np.mean(after[:, 0] * before[:, 0] > 0) < 0.65


@pytest.mark.parametrize("seed", range(5))
def test_stretches_never_share_a_date(monkeypatch, seed):
    monkeypatch.setattr(real, "_trends", lambda _: np.arange(100.0)[:, None])
    monkeypatch.setattr(real, "_plant", lambda trends, *_: np.concatenate(trends))
    dates = real.stretches(30, 3, 0, "daily", rng=seed)
    assert len(set(dates)) == 90


@pytest.mark.parametrize("cell", real.CELLS, ids=str)
def test_the_true_space_gives_back_the_planted_errors(cell):
    system, r = cell.sample(0), cell.parameters["r"]
    assert system.y.shape == (cell.parameters["n"], cell.parameters["p"])
    assert np.isfinite(system.y).all()
    errors = system.x[:, system.x.shape[1] - r :]
    np.testing.assert_allclose(system.y @ system.space, errors, atol=1e-8)


def test_a_design_too_large_for_the_data_is_refused():
    with pytest.raises(InputError, match="do not hold 3 stretches"):
        real.stretches(100, 3, 0, "quarterly")
    with pytest.raises(InputError, match="too few"):
        real.flipped(100, 4, 0, "daily")


@pytest.fixture
def folder(tmp_path):
    for name, r in [("tied", 2), ("free", 0), ("mislabelled", 0)]:
        y = stress.simple(400, 3, r, ar=0.0, rng=1).y
        pd.DataFrame(y, columns=list("abc")).to_csv(
            tmp_path / f"{name}.csv", index=False
        )
    (tmp_path / "index.csv").write_text(
        "name,rank_low,rank_high\ntied,2,2\nfree,0,0\nmislabelled,1,2\n"
    )
    return tmp_path


def test_a_folder_is_scored_and_the_score_loads(folder, capsys):
    systems.main([str(folder), "--output", str(folder / "score.json")])
    assert "mislabelled" in capsys.readouterr().out
    counts = systems.load(folder / "score.json")
    assert counts.loc["calibrated"].tolist() == [2, 0, 1, 0]
    assert counts.loc["always 1"].tolist() == [1, 1, 1, 0]


def test_a_refusal_is_not_counted_as_right():
    table = pd.DataFrame({"rank_low": 0, "rank_high": 1, "m": pd.array([None, 1])})
    assert systems.score(table).loc["m"].tolist() == [1, 0, 0, 1]


@pytest.mark.parametrize(
    ("index", "cause"),
    [
        ("name,rank_low\ntied,2\n", "rank_high"),
        ("name,rank_low,rank_high\ntied,2,1\n", "in that order"),
        ("name,rank_low,rank_high\nabsent,0,0\n", "absent.csv"),
    ],
)
def test_a_bad_index_is_named(folder, index, cause):
    (folder / "index.csv").write_text(index)
    with pytest.raises(InputError, match=cause):
        systems.ranks(folder)


def test_flipping_a_tied_system_leaves_few_relations(folder):
    assert systems.false_relations(pd.read_csv(folder / "tied.csv"), 30, 0) <= 0.1


def test_the_stored_counts_add_up_to_those_in_the_book():
    sets = [systems.load(x) for x in (systems.STORED, systems.FURTHER, systems.HOLDOUT)]
    assert [counts.sum(axis=1).unique().item() for counts in sets] == [17, 26, 20]
    total = sum(sets).loc[["calibrated", "Johansen", "bootstrap"]]
    assert total["in range"].tolist() == [49, 50, 45]
    assert total["too high"].tolist() == [2, 5, 2]
    assert sets[-1].loc["always 1", "in range"] == 10
