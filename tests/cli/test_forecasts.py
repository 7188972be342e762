"""Forecasts, printed and saved."""

import csv
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import cointeig

pytestmark = pytest.mark.filterwarnings("ignore::cointeig.SpuriousRankWarning")


@pytest.mark.parametrize(
    ("options", "fit"),
    [("", cointeig.fit_calibrated), ("--method paper", cointeig.fit)],
)
def test_forecasts_are_the_models(run, frame, options, fit):
    line = f"y.csv --forecast 3 {options}"
    done = run(f"{line} --save-forecast f.csv")
    expected = fit(frame).model().forecast(3)
    saved = pd.read_csv("f.csv", index_col="date")
    assert list(saved.index) == ["2020-01", "2020-02", "2020-03"]
    np.testing.assert_allclose(saved["forecast of a"], expected.mean["a"])
    np.testing.assert_allclose(saved["lower 95% limit of b"], expected.lower["b"])
    np.testing.assert_allclose(saved["upper 95% limit of c"], expected.upper["c"])
    assert f"2020-03 {expected.mean['a'].iloc[2]:.2f} ± " in done.words
    assert "logarithms" not in done.out
    ahead = run(f"{line} --json").json["forecast"]
    assert ahead["method"] == ("paper" if options else "calibrated")
    np.testing.assert_allclose(ahead["lower"], expected.lower)


def test_logarithms_are_said(run):
    assert (
        "forecasts are in natural logarithms" in run("y.csv --forecast 1 --log").words
    )
    some = run("y.csv --forecast 1 --log-columns c").words
    assert "series named log(...) are in natural logarithms" in some


@pytest.mark.parametrize("rank", [0, 3])
def test_a_long_forecast_is_cut_in_the_text_only(run, rank):
    done = run(f"y.csv --rank {rank} --forecast 100 --save-forecast f.csv")
    assert "These are 60 of 100 rows" in done.words
    assert len(pd.read_csv("f.csv")) == 100


def test_names_stay_text(run, frame):
    frame.columns = ["=SUM(A1)", '@x,"y"', "-1\x1b[2J"]
    data = frame.set_axis(pd.Index(np.arange(480) * 0.37, name="=t"))
    done = run("y.csv --date-column =t --forecast 2 --save-forecast f.csv", data)
    heading = next(csv.reader(Path("f.csv").read_text().splitlines()))
    assert len(heading) == 10
    assert all(name[0].isalpha() and name.isprintable() for name in heading)
    assert done.out.replace("\n", "").isprintable()


@pytest.fixture
def driven(frame):
    x = np.random.default_rng(2).normal(size=480)
    return frame.assign(c=frame["c"] + 3 * x.cumsum(), x=x)


@pytest.mark.parametrize("dated", [True, False])
@pytest.mark.parametrize("way", ["empty rows", "--end"])
def test_future_regressors_come_from_the_rows_after_the_sample(run, driven, way, dated):
    series, x = driven[["a", "b", "c"]][:-4], driven["x"]
    model = cointeig.fit_calibrated(series, exog=x[:-4]).model()
    expected = model.forecast(4, exog=x[-4:]).mean
    line = "y.csv --json --exog x --forecast 4"
    if way == "--end":
        line += " --end 2019-08" if dated else " --end 476"
    else:
        driven.iloc[-4:, :3] = np.nan
    ahead = run(line, driven.to_csv(index=dated)).json["forecast"]
    np.testing.assert_allclose(ahead["mean"], expected)
    assert ahead["dates"][-1] == ("2019-12" if dated else "480")


def test_without_future_regressors_a_forecast_is_refused(run, driven):
    done = run("y.csv --exog x --forecast 4 --end 2019-10", driven)
    assert (done.status, done.out) == (1, "")
    assert "after 2019-10, and the data have them in 2" in done.err
    assert "or pass --forecast 2." in done.err
    assert run("y.csv --exog x --forecast 2 --end 2019-10", driven).status == 0
    gapped = driven.drop(driven.index[-2])
    assert (
        "skip some dates"
        in run("y.csv --exog x --forecast 2 --end 2019-09", gapped).err
    )


def test_a_report_does_without_forecasts_that_were_not_asked_for(run, driven):
    assert run("y.csv --exog x --report r.html", driven).status == 0
    page = Path("r.html").read_text(encoding="utf-8")
    assert "No forecasts. A forecast of 12 rows needs the values of --exog" in page


def test_the_papers_refusal_does_not_cost_the_report_or_the_forecasts(run):
    done = run("y.csv --m 500 --forecast 2 --save-forecast f.csv --report r.html")
    assert done.status == 3
    assert len(pd.read_csv("f.csv")) == 2
    assert "Recommended rank: 1" in Path("r.html").read_text(encoding="utf-8")
