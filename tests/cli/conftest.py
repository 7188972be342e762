"""Three monthly series with one relation, and a way to run the command on them."""

import json
import shlex
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pandas as pd
import pytest

from cointeig.cli import main


class Run(NamedTuple):
    status: int
    out: str
    err: str

    @property
    def json(self):
        return json.loads(self.out)

    @property
    def words(self):
        return " ".join(self.out.split())


@pytest.fixture
def frame():
    rng = np.random.default_rng(4)
    b, c = 100 + rng.normal(size=(2, 480)).cumsum(axis=1)
    index = pd.date_range("1980-01-01", periods=480, freq="MS", name="date")
    return pd.DataFrame({"a": 2 * b + 5 + rng.normal(size=480), "b": b, "c": c}, index)


@pytest.fixture
def run(tmp_path, monkeypatch, capsys, frame):
    monkeypatch.chdir(tmp_path)

    def run(line, data=frame):
        text = data if isinstance(data, str) else data.to_csv()
        Path("y.csv").write_text(text, encoding="utf-8")
        return Run(main(shlex.split(line)), *capsys.readouterr())

    return run
