"""The command on files: several at once, without dates, and with regressors."""

import json
import shlex
import subprocess
import sys
from pathlib import Path
from typing import get_args

import numpy as np
import pandas as pd
import pytest

from cointeig import InputError
from cointeig.cli import main
from cointeig.cli.arguments import parse
from cointeig.cli.data import prepare
from cointeig.cli.data_options import MISSING_POLICIES
from cointeig.validation.missing import Missing

pytestmark = pytest.mark.filterwarnings("ignore::cointeig.SpuriousRankWarning")
TABLE = pd.DataFrame(
    100 + np.random.default_rng(4).normal(size=(200, 3)).cumsum(axis=0),
    pd.date_range("1980-01-01", periods=200, freq="MS", name="date"),
    list("abc"),
)


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    TABLE.to_csv("y.csv")
    TABLE[["a", "c"]].set_axis(["Close", "Open"], axis=1)[10:].to_csv("A.csv")
    TABLE[["b", "c"]].set_axis(["Close", "Open"], axis=1)[:-5].to_csv("B.csv")

    def run(line):
        main(shlex.split(line))
        return "".join(capsys.readouterr())

    return run


def test_the_options_load_nothing_heavy():
    # Loaded by its path, so that the rest of the command has no part in the outcome.
    code = (
        "import sys, types, cointeig; cli = types.ModuleType('cointeig.cli');"
        "cli.__path__ = [cointeig.__path__[0] + '/cli'];"
        "sys.modules[cli.__name__] = cli;"
        "import cointeig.cli.data_options, cointeig.cli.wording; print(*sys.modules)"
    )
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert "cointeig.files.options" in loaded
    assert not {"numpy", "pandas", "scipy"} & set(loaded)


def test_the_policies_are_those_of_the_fits():
    assert get_args(Missing) == MISSING_POLICIES


def test_several_files(run):
    answer = json.loads(run("A.csv B.csv --columns Close --json"))
    assert (answer["source"], answer["files"]) == ("A.csv + B.csv", ["A.csv", "B.csv"])
    assert answer["series"] == ["A Close", "B Close"]
    assert answer["sample"] == {"rows": 185, "start": "1980-11", "end": "1996-03"}
    assert "B.csv lost 10 of its 195 dates" in " ".join(answer["notes"])


@pytest.mark.parametrize("name", ["A.csv", "B.csv"])
def test_no_input_is_overwritten(run, name):
    before = Path(name).read_bytes()
    assert "never overwritten" in run(f"A.csv B.csv --columns Close --errors {name}")
    assert Path(name).read_bytes() == before


def test_absent_dates_are_said_beside_the_answer(run):
    TABLE.to_csv("bare.csv", index=False)
    assert "No dates were found: see the warning" in " ".join(run("bare.csv").split())
    assert "No dates were found" in json.loads(run("bare.csv --json"))["warnings"][0]
    assert "dates were found" not in run("y.csv") + run("bare.csv --no-dates")


@pytest.mark.parametrize("choice", ["", "--columns a,b", "--exclude c"])
def test_regressors_are_kept_apart(run, choice):
    TABLE.assign(c=TABLE["c"].shift(30) - 200).to_csv("y.csv")
    args = parse(shlex.split(f"y.csv --log --end 1989 {choice}"))
    args.exog = ["c"]
    data = prepare(args)
    assert data.series == ["a", "b"]
    assert data.exog.index.equals(data.frame.index)
    np.testing.assert_allclose(data.exog["c"], TABLE["c"][:90] - 200)
    args.exog = ["z"]
    with pytest.raises(InputError, match="no column 'z'"):
        prepare(args)


@pytest.mark.parametrize("flaw", ["short", "gaps", "redundant"])
def test_a_long_list_of_series_can_be_left_out_at_once(run, flaw):
    wide = pd.DataFrame(np.random.default_rng(0).normal(size=(200, 25)), TABLE.index)
    if flaw == "redundant":
        wide[:] = np.outer(TABLE["a"], np.arange(2, 27))
    else:
        wide.iloc[slice(190) if flaw == "short" else 50] = np.nan
    good = wide.columns[: 25 * (flaw == "short")]
    noise = pd.DataFrame(np.random.default_rng(1).normal(size=wide.shape), wide.index)
    table = pd.concat(
        [TABLE, noise[good].add_prefix("x"), wide.add_prefix("y")], axis=1
    )
    table.to_csv("y.csv")
    assert "pass --prune" in run("y.csv")
    args = parse(["y.csv", "--prune"])
    assert prepare(args).series == [name for name in table if name[0] != "y"]


def test_advice_survives_the_shell(run):
    names = ["Korea, Rep.", "Côte d'Ivoire (US$)"]
    TABLE.assign(**dict.fromkeys(names, 1.5)).to_csv("y.csv")
    advice = run("y.csv").rpartition("pass ")[2].rstrip(".\n")
    assert prepare(parse(shlex.split(f"y.csv {advice}"))).series == ["a", "b", "c"]
