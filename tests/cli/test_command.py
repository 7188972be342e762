"""The command, from its arguments to what it prints and writes."""

import csv
import inspect
import os
import re
import subprocess
import sys
from pathlib import Path
from typing import get_args

import numpy as np
import pytest

import cointeig
from cointeig.cli import choices
from cointeig.cli.arguments import build_parser
from cointeig.cli.examples import EXAMPLES
from cointeig.cli.methods import METHODS
from cointeig.cli.wording import for_command
from cointeig.johansen.deterministic import CASES
from cointeig.johansen.null import RankTest
from cointeig.johansen.vecm import Criterion
from cointeig.rank import Acf
from cointeig.unitroot import sequential

pytestmark = pytest.mark.filterwarnings("ignore::cointeig.SpuriousRankWarning")
MANUAL = Path(__file__).parents[2] / "book" / "command.md"


def test_the_answer_in_words(run, frame):
    done = run("y.csv")
    assert (done.status, done.err) == (0, "")
    assert "y.csv: 480 rows, 1980-01 to 2019-12 Series 3: a, b, c" in done.words
    assert "Recommended rank: 1 (firm) By the calibrated estimator" in done.words
    assert "on the rank The paper's rule 1 Johansen's test 1" in done.words
    assert cointeig.fit_calibrated(frame).equations()[0] in done.words
    assert "Both other methods agree" in done.words
    assert "persistence" in run("y.csv --details").out


def test_disagreement_is_said_and_a_given_rank_does_not_hide_the_estimates(run):
    done = run("y.csv --c0 0.999 --method johansen --rank 2")
    assert "Recommended rank: 1 (fairly firm)" in done.words
    assert "Johansen's test agrees; the paper's rule finds 3" in done.words
    assert done.words.count("Rank 2 (given, not estimated)") == 2
    said = run("y.csv --c0 0.999 --json").json["warnings"][-1]
    assert "the paper's rule finds 3, while the calibrated estimator and" in said


@pytest.mark.parametrize(
    ("method", "line", "options"),
    [
        ("paper", "--j0 2 --m 9 --detrend 1", {"j0": 2, "m": 9, "detrend": 1}),
        ("calibrated", "--level 0.1 --rank 2", {"level": 0.1, "rank": 2}),
        (
            "johansen",
            "--lags 3 --deterministic restricted-constant --correction",
            {"lags": 3, "deterministic": "restricted constant", "correction": True},
        ),
    ],
)
def test_json_equals_the_function(run, frame, method, line, options):
    answer = run(f"y.csv --json --method {method} {line}").json
    expected = METHODS[method].fit(frame, **options)
    assert (answer["format_version"], answer["rank"]) == (1, expected.rank)
    np.testing.assert_allclose(answer["vectors"], expected.vectors, rtol=1e-7)
    assert [r["equation"] for r in answer["relations"]] == expected.equations()
    assert answer["sample"] == {"rows": 480, "start": "1980-01", "end": "2019-12"}


def test_the_manual_has_every_option_and_key(run):
    pages = MANUAL, MANUAL.with_name("files.md")
    manual = "".join(page.read_text(encoding="utf-8") for page in pages)
    options = set(re.findall(r"--[a-z][\w-]*", build_parser().format_help()))
    assert set(re.findall(r"--[a-z][\w-]*", manual)) == options
    answer = run("y.csv --json --forecast 1").json
    keys = [*answer, *answer["recommended"], *answer["forecast"]]
    assert [key for key in keys if f"`{key}`" not in manual] == []


def test_every_setting_has_an_option():
    options = vars(build_parser().parse_args([])).keys()
    for function in [cointeig.read_series, *(m.fit for m in METHODS.values())]:
        assert list(inspect.signature(function).parameters)[1:] - options == set()


def test_columns_logs_and_dates(run, frame):
    line = "y.csv --json --columns b,a --log --start 1990Q2 --end 2009 --rank 1 --on a"
    answer = run(line).json
    expected = cointeig.fit(np.log(frame.loc["1990-04":"2009-12", ["b", "a"]]), rank=1)
    assert answer["series"] == answer["logged"] == ["b", "a"]
    assert answer["sample"] == {"rows": 237, "start": "1990-04", "end": "2009-12"}
    (relation,) = answer["relations"]
    np.testing.assert_allclose(relation["weights"], expected.normalized("a")["a"])
    assert relation["equation"].startswith("log(a) = ")


def test_rows_without_dates_count_from_one(run, frame):
    answer = run("y.csv --json --start 11 --end 110", frame.to_csv(index=False)).json
    assert answer["sample"] == {"rows": 100, "start": "11", "end": "110"}


def test_missing_values(run, frame):
    frame.iloc[:300, 2] = np.nan
    done = run("y.csv")
    assert "Sample 180 rows, 2005-01 to 2019-12" in done.words
    assert "Warning: Most of the sample is lost to missing values in 'c'" in done.words
    frame.iloc[400, 0] = np.nan
    assert "Pass --missing drop" in run("y.csv").err
    assert "Pass --missing trim" in run("y.csv --missing raise").err
    doubts = run("y.csv --missing drop --json").json["warnings"]
    assert any("a gap between 2013-04 and 2013-06" in doubt for doubt in doubts)


def test_an_absent_month_is_a_warning_only_inside_the_sample(run, frame):
    gapped = frame.drop(frame.index[5])
    assert run("y.csv", gapped).words.count("a gap between 1980-05 and 1980-07") == 1
    assert "gap" not in run("y.csv --start 1981", gapped).out


def test_one_refusal_does_not_hide_the_other_answers(run):
    done = run("y.csv --lags 200")
    assert done.status == 0
    assert "Johansen's test: no answer. Too few rows: --lags 200" in done.words
    done = run("y.csv --m 500 --json --errors e.csv")
    assert (done.status, done.json["rank"]) == (3, None)
    assert done.json["methods"]["johansen"]["rank"] == 1
    assert "lower --m. For relations, try --method calibrated" in done.err
    assert not Path("e.csv").exists()


@pytest.mark.parametrize(
    ("line", "status", "cause"),
    [
        ("", 2, "either a file or --example"),
        ("y.csv --example", 2, "either a file or --example"),
        ("y.csv --columns a b", 2, "a,b,c"),
        ("y.csv --c0 nan", 2, "--c0: must lie"),
        ("y.csv --skip-lines 5-1", 2, "--skip-lines"),
        ("absent.csv", 1, "No such file"),
        ("y.csv --columns a", 1, "at least two series"),
        ("y.csv --columns a,B", 1, "Did you mean 'b'"),
        ("y.csv --log-columns z", 1, "no column 'z'"),
        ("y.csv --rank 4", 1, "--rank must"),
        ("y.csv --on a,b", 1, "--on must name exactly 1"),
        ("y.csv --start 01/02/1990", 1, "--start must be a date"),
        ("y.csv --end 1990-13", 1, "--end must be a date"),
        ("y.csv --start 2030", 1, "1980-01 to 2019-12"),
        ("y.csv --encoding nonsense", 1, "--encoding must"),
        ("y.csv --date-format %Y", 1, "--skip-lines 2, "),
        ("y.csv --plot x.bmp", 1, "must end in .png"),
        ("y.csv --errors nowhere/e.csv", 1, "does not exist"),
        ("y.csv --report r.txt", 1, "must end in .html"),
        ("y.csv --save-forecast f.csv", 2, "needs --forecast"),
        ("y.csv --forecast 10001", 2, "at most 10000"),
        ("y.csv --forecast 1 --save-forecast e.csv --errors ./e.csv", 1, "also the"),
        ("y.csv --seasons 1", 2, "at least 2"),
        ("y.csv --seasons 200", 1, "--seasons 200"),
        ("y.csv --breaks 2030", 1, "outside the sample"),
        ("y.csv --breaks 1990-01,1990-03", 1, "pulses in --exog"),
        ("y.csv --exog z", 1, "no column 'z'"),
        ("--example danish --log", 1, "'lpy' is -0.6"),
    ],
)
def test_errors_are_one_line_in_the_commands_terms(run, line, status, cause):
    done = run(line)
    assert (done.status, done.out, done.err.count("\n")) == (status, "", 1)
    assert cause in done.err
    assert not re.search(r"\w=|[a-z]_[a-z]", done.err)


def test_all_redundant_columns_are_named_at_once(run, frame):
    data = frame.assign(total=frame.sum(axis=1), unit=1.5, gap=frame["a"] - frame["b"])
    advice = "--exclude 'total','unit','gap'"
    assert advice in run("y.csv", data).err
    assert run(f"y.csv {advice}", data).status == 0


def test_rewording_leaves_the_users_text_alone():
    message = """The paper's column 'j0' has "m=3 or fit_calibrated". Lower j0."""
    assert for_command(message) == message.replace("Lower j0", "Lower --j0")


def test_the_advice_for_a_name_with_a_comma_works(run, frame):
    frame["x, y"] = ["oops", *frame["a"][:479]]
    advice = re.search(r"--exclude .*(?=\.$)", run("y.csv").err)[0]
    assert run(f"y.csv --json {advice}").json["series"] == ["a", "b", "c"]


@pytest.mark.parametrize("method", METHODS)
def test_saved_errors_are_those_of_the_equation(run, frame, method):
    answer = run(f"y.csv --json --method {method} --on b --errors e.csv").json
    error = frame @ answer["relations"][0]["weights"]
    saved = cointeig.read_series("e.csv")
    assert list(saved.index) == list(frame.index)
    np.testing.assert_allclose(saved["error in b"], error - error.mean(), atol=1e-9)


def test_the_input_is_never_overwritten(run, frame):
    run("y.csv")
    Path("soft.png").symlink_to("y.csv")
    os.link("y.csv", "hard.csv")
    os.link("y.csv", "hard.html")
    for option in [
        "--errors ./y.csv",
        "--errors hard.csv",
        "--plot soft.png",
        "--report hard.html",
        "--forecast 1 --save-forecast y.csv",
    ]:
        assert "never overwritten" in run(f"y.csv {option}").err
        assert Path("y.csv").read_text(encoding="utf-8") == frame.to_csv()


def test_a_failed_write_leaves_the_old_file_and_nothing_else(run, monkeypatch):
    def full(descriptor):
        raise OSError(28, "No space left on device")

    Path("e.csv").write_text("old")
    monkeypatch.setattr(os, "fsync", full)
    assert "Cannot write 'e.csv': No space" in run("y.csv --errors e.csv").err
    assert Path("e.csv").read_text() == "old"
    assert sorted(os.listdir()) == ["e.csv", "y.csv"]


@pytest.mark.parametrize("method", METHODS)
def test_names_stay_text(run, frame, method):
    names = ["=SUM(A1)", "<b>x</b>\x1b[2J\u202e", "$a_$"]
    frame.columns = names
    line = f"y.csv --method {method} --rank 3 --errors e.csv --plot p.svg --details"
    done = run(line)
    assert (done.status, done.err) == (0, "")
    assert r"=SUM(A1), <b>x</b>\x1b[2J\u202e, $a_$" in done.out
    for text in (done.out, run("y.csv --columns z").err, Path("e.csv").read_text()):
        assert text.replace("\n", "").isprintable()
    heading = next(csv.reader(Path("e.csv").read_text().splitlines()))
    assert heading[:2] == ["date", "error in =SUM(A1)"]
    assert "<b>" not in Path("p.svg").read_text(encoding="utf-8")
    assert run("y.csv --json").json["series"] == names
    html = METHODS[method].fit(frame, rank=1)._repr_html_()
    assert "&lt;b&gt;x" in html
    assert "<b>" not in html


@pytest.mark.parametrize("name", ["", "oil", "danish"])
def test_examples(run, name):
    done = run(f"--example {name}")
    assert (done.status, done.err) == (0, "")
    assert "no answer" not in done.out


def test_as_a_module_on_an_ascii_terminal(tmp_path, frame):
    frame.rename(columns={"a": "café"}).to_csv(tmp_path / "y.csv")
    done = subprocess.run(
        [sys.executable, "-m", "cointeig", tmp_path / "y.csv", "--c0", "0.999"],
        capture_output=True,
        text=True,
        env=os.environ | {"PYTHONIOENCODING": "ascii"},
    )
    assert (done.returncode, done.stderr) == (0, "")
    assert r"caf\xe9, b, c" in done.stdout


def test_the_danish_example_says_how_to_get_the_chapters_series(run):
    advice = re.search(r"add (--exclude \w+)\.", run("--example danish").words)[1]
    answer = run(f"--example danish --json {advice}").json
    assert answer["series"] == ["lrm", "lry", "ibo", "ide"]
    assert "lpy" not in " ".join(answer["notes"])


@pytest.mark.parametrize("option", ["--help", "--version", "--unknown"])
def test_help_loads_nothing_heavy(option):
    line = [sys.executable, "-X", "importtime", "-m", "cointeig", option]
    done = subprocess.run(line, capture_output=True, text=True)
    loaded = set(re.findall(r"\| +([\w.]+)$", done.stderr, re.MULTILINE))
    assert done.returncode == 2 * (option == "--unknown")
    assert "cointeig.cli.arguments" in loaded
    assert not loaded & {"numpy", "pandas", "scipy", "matplotlib"}


def test_the_choices_are_those_of_the_functions():
    assert (*EXAMPLES,) == choices.EXAMPLES
    assert (*METHODS,) == choices.METHODS
    assert (*CASES,) == choices.CASES
    assert ("acf", *sequential.TESTS) == choices.RULES
    assert get_args(Acf) == choices.ACFS
    assert get_args(sequential.TestTrend) == choices.TEST_TRENDS
    assert get_args(Criterion) == choices.CRITERIA
    assert get_args(RankTest) == choices.RANK_TESTS
