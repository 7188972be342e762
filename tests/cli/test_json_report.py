"""The JSON: what the release wrote is still there, and what was added is right."""

import json
from pathlib import Path

import numpy as np
import pytest

import cointeig

pytestmark = pytest.mark.filterwarnings("ignore::cointeig.SpuriousRankWarning")
# What commit ce61737 printed for each of these lines.
RELEASED = {
    "ratios": ("--example", 0),
    "oil": ("--example oil --method johansen --on WTI", 0),
    "refused": ("--example oil --m 500", 3),
}
# Sentences may be reworded, and the calibrated estimator has been improved.
FREE = ("/warnings", "/notes", "/refusal", "/cointeig_version")
FREE += ("/calibrated/rank", "/calibrated/eigenvalues")


def assert_holds(new, old, path=""):
    assert type(new) is type(old), path
    if path.endswith(FREE):
        return
    if isinstance(old, dict):
        for key in old:
            assert_holds(new[key], old[key], f"{path}/{key}")
    elif isinstance(old, list):
        for pair in zip(new, old, strict=True):
            assert_holds(*pair, path)
    else:
        assert new == (pytest.approx(old) if isinstance(old, float) else old), path


@pytest.mark.parametrize("name", RELEASED)
def test_the_json_only_gains_keys(run, name):
    line, status = RELEASED[name]
    old = json.loads((Path(__file__).parent / "released" / f"{name}.json").read_bytes())
    done = run(f"{line} --json")
    assert done.status == status
    assert_holds(done.json, old)
    assert "recommended" in done.json.keys() - old.keys()


def test_the_recommended_answer_is_the_calibrated_one(run, frame):
    answer = run("y.csv --json --c0 0.999").json
    best, fit = answer["recommended"], cointeig.fit_calibrated(frame)
    assert (answer["method"], answer["rank"]) == ("paper", 3)
    assert (best["method"], best["rank"]) == ("calibrated", 1)
    assert best["pvalues"] == pytest.approx(fit.pvalues[::-1])
    (relation,) = best["relations"]
    assert relation["equation"] == fit.equations()[0]
    assert relation["half_life"] == pytest.approx(fit.model().half_lives["a"])
    found = relation["inference"]
    assert found["stderr"] == pytest.approx(fit.infer().stderr["a"].tolist())
    assert found["lower"][1] < -2 < found["upper"][1]


def test_a_given_rank_changes_the_relations_but_not_the_recommendation(run):
    best = run("y.csv --json --rank 2").json["recommended"]
    assert (best["rank"], len(best["relations"])) == (1, 2)


def test_what_is_not_finite_is_null(run, frame):
    frame["a"] += 1.02 ** np.arange(480)
    done = run("y.csv --json --rank 2 --bootstrap 19 --on a,b")
    assert done.status == 0
    assert done.json["recommended"]["relations"][0]["half_life"] is None
    assert "unstable" in " ".join(done.json["recommended"]["warnings"])
    assert "NaN" not in done.out
    assert "Infinity" not in done.out


def test_when_no_method_answers(run, frame):
    done = run("y.csv --json --end 1980-06")
    assert (done.status, done.json["recommended"]) == (
        3,
        {"method": None, "rank": None},
    )
    assert "Recommended rank: none" in run("y.csv --end 1980-06").out
