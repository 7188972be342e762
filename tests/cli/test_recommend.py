"""The one answer: its rank, how firm it is, its relations, and the second opinions."""

import re

import numpy as np
import pandas as pd
import pytest

import cointeig
from cointeig.cli import relations
from cointeig.cli.recommend import _margins
from cointeig.result.base import Result

pytestmark = pytest.mark.filterwarnings("ignore::cointeig.SpuriousRankWarning")


def test_the_text_leads_with_the_rank_and_its_relations(run, frame):
    done = run("y.csv")
    order = ["Recommended rank: 1", "\nRelations", "half-life", "Second opinions"]
    assert sorted(order, key=done.out.index) == order
    assert max(map(len, done.out.splitlines())) <= 79
    assert done.out.count("\n") < 30
    slope, error = map(float, re.search(r"\) +b (\S+) \((\S+)\)", done.out).groups())
    expected = cointeig.fit_calibrated(frame).infer()
    assert slope == pytest.approx(-expected.weights.loc["b", "a"], abs=error / 10)
    assert error == pytest.approx(expected.stderr.loc["b", "a"], rel=0.05)


def test_a_half_life_is_in_the_datas_unit(run):
    life = cointeig.fit_calibrated(cointeig.datasets.crude_oil(), rank=1).model()
    expected = f"half-life {life.half_lives['Brent']:.1f} months"
    assert expected in run("--example oil --rank 1").words
    assert "half-life less than a month" in run("y.csv").words


@pytest.mark.parametrize(
    ("pvalues", "rank", "points", "words"),
    [
        ([0.0006, 0.5], 1, 0, "the relation is strong (p < 0.001)"),
        ([0.001, 0.01, 0.5], 2, 1, "the weakest relation is moderate (p = 0.01)"),
        ([0.07, 0.5], 1, 2, "is weak (p = 0.07)"),
        ([0.001, 0.15], 1, 2, "some sign of another (p = 0.15)"),
        ([0.3, 0.5], 0, 0, "little sign of a relation (p = 0.3)"),
        ([0.001, 0.001], 2, 0, "full rank is strong"),
    ],
)
def test_both_sides_of_the_cut_count(pvalues, rank, points, words):
    costs, sentences = zip(*_margins(pvalues, rank), strict=True)
    assert sum(costs) == points
    assert words in " ".join(sentences)


@pytest.mark.parametrize(
    ("line", "firmness", "reason"),
    [
        ("", "firm", "Both other methods agree"),
        ("--c0 0.999", "fairly firm", "the paper's rule finds 3"),
        ("--columns b,c", "fairly firm", "Finding no relation does not show"),
        ("--columns b,c --c0 0.999", "uncertain", "the paper's rule finds 2"),
        ("--end 1981", "uncertain", "warns of its own answer"),
    ],
)
def test_firmness(run, line, firmness, reason):
    best = run(f"y.csv --json {line}").json["recommended"]
    assert best["firmness"] == firmness
    assert reason in " ".join(best["reasons"])


def test_johansen_at_his_best_is_shown_only_if_he_differs_and_was_left_alone(run):
    ratios = np.log(cointeig.datasets.us_macro()[["realgdp", "realcons", "realinv"]])
    usual = cointeig.fit_johansen(ratios).rank
    best = cointeig.fit_johansen(ratios, criterion="bic", correction=True).rank
    both = f"test {usual} Johansen's test with --criterion bic --correction {best}"
    assert both in run("--example").words
    assert "--criterion bic" not in run("--example --test trace").words
    assert "--criterion bic" not in run("y.csv").words


def test_johansen_stands_in_and_the_advice_for_his_relations_works(run, frame):
    line = "y.csv --level 0.0005"
    done = run(line)
    assert "By Johansen's test with --criterion bic --correction" in done.words
    assert "The calibrated estimator: no answer. --level must" in done.words
    advice = re.search(r"there, pass (.*?)\.", done.words)[1]
    answer = run(f"{line} --json {advice}").json
    fit = cointeig.fit_johansen(frame, level=0.0005, criterion="bic", correction=True)
    assert answer["recommended"]["method"] == "johansen"
    assert answer["relations"][0]["equation"] == fit.equations()[0]
    assert fit.equations()[0] in done.words
    assert run(f"{line} {advice}").out.count("+ error") == 1


def test_the_paper_stands_in_last_and_a_wide_answer_stays_short(run):
    walks = np.random.default_rng(0).normal(size=(260, 201)).cumsum(axis=0)
    done = run(
        "y.csv --no-dates", pd.DataFrame(walks).add_prefix("s").to_csv(index=False)
    )
    assert done.status == 0
    assert "(uncertain) By the paper's rule" in done.words
    assert "left out of so large a system" in done.words
    assert done.out.count("\n") < 80


def test_the_text_says_whose_relations_the_files_hold(run, frame):
    (paper,) = cointeig.fit(frame).equations()
    assert paper not in run("y.csv").words
    done = run("y.csv --errors e.csv")
    assert "--errors, --plot and the JSON's rank follow the paper's rule" in done.words
    assert paper in done.words
    assert paper in run("y.csv --method paper").words


def test_on_serves_whichever_relations_it_suits(run):
    # The paper's rule finds three relations here, and the calibrated estimator one.
    line = "y.csv --c0 0.999"
    assert "Relations b = " in run(f"{line} --on b").words
    done = run(f"{line} --on a,b,c")
    assert done.status == 0
    assert "--on was not applied here" in done.words
    for option in ("--json", "--errors e.csv", "--method paper"):
        refused = run(f"{line} --on b {option}")
        assert (refused.status, refused.out) == (1, "")
    advice = re.search(r"pass (.*)\.", refused.err)[1]
    assert (
        run(f"{line} --on b --json {advice}").json["relations"][0]["solved_for"] == "b"
    )


@pytest.mark.parametrize(
    "error", [cointeig.InputError("Too few."), MemoryError(), np.linalg.LinAlgError()]
)
def test_a_failure_beyond_the_rank_does_not_cost_the_rank(run, monkeypatch, error):
    def fail(*args, **options):
        raise error

    monkeypatch.setattr(Result, "infer", fail)
    monkeypatch.setattr(Result, "model", fail)
    done = run("y.csv")
    assert done.status == 0
    for words in ("rank: 1 (firm)", "+ error", "No standard errors.", "No half-lives."):
        assert words in done.words
    done = run("y.csv --json --forecast 2 --errors e.csv")
    assert (done.status, done.json["rank"], done.json["forecast"]) == (4, 1, None)
    assert done.err.startswith("cointeig: No forecasts.")
    assert len(pd.read_csv("e.csv")) == 480


def test_a_large_system_fits_no_model_unless_asked(run, monkeypatch):
    monkeypatch.setattr(relations, "_MOST_VALUES", 1000)
    assert "Forecasts with" in run("y.csv --forecast 1").out
    calls = []
    monkeypatch.setattr(Result, "model", lambda *args, **options: calls.append(args))
    assert "left out of so large a system" in run("y.csv").words
    assert calls == []
